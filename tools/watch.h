/* Shows progress on standard error, and turns Ctrl-C into a clean stop. */
#ifndef GSF_CALC_WATCH_H
#define GSF_CALC_WATCH_H

#include "arguments.h"

/* Catches SIGINT and SIGTERM, and sets the progress callback of the options. */
void watch_start(const arguments *args, gsf_options *options);

/* Names the row of a sweep that the reports are about. */
void watch_row(int row);

/* Takes the report off the terminal, before anything else is printed. */
void watch_clear(void);

bool interrupted(void);

#endif
