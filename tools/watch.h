/* Watches the clock: shows progress on standard error, and ends output that runs past the budget.
 */
#ifndef GSF_CALC_WATCH_H
#define GSF_CALC_WATCH_H

#include "arguments.h"
#include "signals.h"

/* On a clock that never jumps. */
double clock_seconds(void);

/* Starts the clock, and sets the progress callback of the options. */
void watch_start(const arguments *args, gsf_options *options);

/* The place of a row in its sweep. */
typedef struct {
    int number, rows; /* In the table. */
    int left;         /* The rows that no rank has begun, and this one. */
    int ranks;
} row_place;

/* Names the row that the reports are about. */
void watch_row(row_place place);

/*
 * Names the part of a job that the reports are about, and gives the seconds that the parts after
 * it will take: NAN while that is unknown. An empty name is the last part.
 */
void watch_part(const char *name, double later);

/* Takes the report off the terminal, before anything else is printed. */
void watch_clear(void);

/*
 * Whether a loop that evaluates a result for printing is to end, after a signal or for --max-time.
 * The result may have taken the whole budget, so the loop gets a little time in any case.
 */
bool output_must_end(void);

/* Whether it has ended for --max-time. */
bool output_ran_out_of_time(void);

#endif
