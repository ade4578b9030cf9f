/* Calls the progress callback, and watches the clock. */
#include "summation/progress.h"

static void report(void *context)
{
    const monitor *m = context;
    m->options->budget->cancelled = m->options->progress(&m->progress, m->options->user);
}

gsf_status gsf__monitor_report(monitor *m, bool now, gsf_error *error)
{
    const gsf_options *options = m->options;
    time_budget *budget = options->budget;
    const double time = gsf__seconds_now();
    if (options->progress && !budget->spent && (now || time - m->last_report > 0.1)) {
        m->last_report = time;
        m->progress.modes = (double)atomic_load(&m->modes);
        m->progress.remaining = m->expected_end > 0 ? fmax(m->expected_end - time, 0.1) : 0;
        gsf__on_caller(report, m);
        CHECK(!budget->cancelled || options->keep_best, GSF_CANCELLED,
              "cancelled by the progress callback");
    }
    budget->spent = budget->cancelled || time > budget->deadline;
    CHECK(!budget->cancelled, GSF_OUT_OF_REACH, "stopped by the progress callback");
    CHECK(!budget->spent, GSF_OUT_OF_REACH, "the time budget of %g s ran out", options->max_time);
    return GSF_OK;
}
