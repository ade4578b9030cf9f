/* Foresees the time that a sum will take, from the way it has gone so far. */
#ifndef GSF_FORECAST_H
#define GSF_FORECAST_H

#include "summation/progress.h"

typedef struct {
    double start;
    int count;
    struct {
        double l, seconds, error;
    } past[GSF_LMAX + 1];
} forecast;

/* Notes the error at a checkpoint, and sets the monitor's `expected_end` and `attainable`. */
void gsf__forecast(forecast *f, int l, int last_l, double achieved, monitor *m);

#endif
