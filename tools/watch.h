/* Shows progress on standard error, and turns Ctrl-C into a clean stop. */
#ifndef GSF_CALC_WATCH_H
#define GSF_CALC_WATCH_H

#include "arguments.h"

typedef struct {
    bool terminal, forced, on_screen;
    double start, last;
    char stage[64]; /* Comes before each report. */
} watch;

/* Catches SIGINT and SIGTERM, and makes `w` the progress callback of the options. */
void watch_start(watch *w, const arguments *args, gsf_options *options);

/* Takes the report off the terminal, before anything else is printed. */
void watch_clear(watch *w);

bool interrupted(void);

#endif
