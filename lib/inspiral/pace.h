/*
 * The progress of a job that makes many mode sums. It stands between those and the caller's
 * callback, and turns what each says of itself into a report on the whole job.
 */
#ifndef GSF_PACE_H
#define GSF_PACE_H

#include "inspiral/flux_functions.h"

/* Work is in the unit of gsf__flux_work(). */
typedef struct {
    gsf_options options; /* For the sums. */
    time_budget budget;
    gsf_progress_callback callback;
    void *user;
    double achieved;       /* The relative error of the job so far. */
    double left, later;    /* The work that is expected in this stage, and in those after it. */
    double current, since; /* That of the sum that is running, and when it began. */
    double done, seconds;  /* That of the sums before it, and their time. */
    double modes, current_modes;
} pace;

/* Starts the clock of a call. The pace must then stay where it is. */
void gsf__pace_start(pace *p, const gsf_options *options);

/* Notes that a sum begins, and takes its work from what is left. Gives the options for it. */
const gsf_options *gsf__pace_next(pace *p, double work, double tolerance);

/* About what the fluxes of an orbit cost, and its strain. */
double gsf__flux_work(const gapped_orbit *orbit, double tolerance);
double gsf__strain_work(const gapped_orbit *orbit, double tolerance);

/* A sum that was cut short has a result, but the job must not go on with it. */
static inline gsf_status check_budget(const gsf_options *options, gsf_error *error)
{
    CHECK(!options->budget->cancelled, GSF_OUT_OF_REACH, "stopped by the progress callback");
    CHECK(!options->budget->spent, GSF_OUT_OF_REACH, "the time budget of %g s ran out",
          options->max_time);
    return GSF_OK;
}

#endif
