/* Timing for the benchmarks. */
#ifndef GSF_BENCH_TIMER_H
#define GSF_BENCH_TIMER_H

#include <math.h>
#include <time.h>

static inline double wall_time(void)
{
    struct timespec now;
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The best of as many runs as fit in two seconds, and at least one. */
static inline double best_time(void (*work)(void *), void *context)
{
    double best = INFINITY;
    for (const double start = wall_time(); wall_time() - start < 2;) {
        const double before = wall_time();
        work(context);
        best = fmin(best, wall_time() - before);
    }
    return best;
}

#endif
