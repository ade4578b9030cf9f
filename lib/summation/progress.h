/* Progress reports and cancellation, shared by the threads of one computation. */
#ifndef GSF_PROGRESS_H
#define GSF_PROGRESS_H

#include "core/real.h"

#include <stdatomic.h>
#include <time.h>

typedef struct {
    const gsf_options *options;
    gsf_progress progress;
    double last_report;
    atomic_llong modes;
    atomic_bool stop;
} monitor;

static inline double seconds_now(void)
{
    struct timespec now = {0};
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline void monitor_start(monitor *m, const gsf_options *options)
{
    m->options = options;
    m->progress = (gsf_progress){.quad = IS_QUAD, .achieved = INFINITY};
    m->last_report = seconds_now();
    atomic_init(&m->modes, 0);
    atomic_init(&m->stop, false);
}

/* For the calling thread alone. */
static inline gsf_status monitor_report(monitor *m, gsf_error *error)
{
    if (!m->options->progress)
        return GSF_OK;
    m->last_report = seconds_now();
    m->progress.modes = (double)atomic_load(&m->modes);
    CHECK(!m->options->progress(&m->progress, m->options->user), GSF_CANCELLED,
          "cancelled by the progress callback");
    return GSF_OK;
}

/* Counts modes, and reports if it is time. Fails once any thread has set `stop`. */
static inline gsf_status monitor_count(monitor *m, int modes, bool reports, gsf_error *error)
{
    CHECK(!atomic_load(&m->stop), GSF_CANCELLED, "cancelled by the progress callback");
    if (!m->options->progress)
        return GSF_OK;
    atomic_fetch_add(&m->modes, modes);
    return reports && fabs(seconds_now() - m->last_report) > 0.1 ? monitor_report(m, error)
                                                                 : GSF_OK;
}

#endif
