/* Progress reports, cancellation and the time budget, shared by the threads of one computation. */
#ifndef GSF_PROGRESS_H
#define GSF_PROGRESS_H

#include "core/crew.h"
#include "core/real.h"

#include <stdatomic.h>

typedef struct {
    const gsf_options *options;
    gsf_progress progress;
    double last_report;
    double expected_end; /* On the clock of gsf__seconds_now(), or 0. */
    atomic_llong modes;
    atomic_bool stop;
} monitor;

static inline void monitor_start(monitor *m, const gsf_options *options)
{
    m->options = options;
    m->progress = (gsf_progress){.quad = IS_QUAD, .achieved = INFINITY, .attainable = INFINITY};
    m->last_report = gsf__seconds_now();
    m->expected_end = 0;
    atomic_init(&m->modes, 0);
    atomic_init(&m->stop, false);
}

/*
 * Reports if it is time, or if `now`. A spent budget is GSF_OUT_OF_REACH, after which a sum settles
 * for what it has. For the calling thread alone.
 */
GSF_PRIVATE gsf_status gsf__monitor_report(monitor *m, bool now, gsf_error *error);

/* Counts modes, and on the thread that `reports` does so. Fails once any thread has set `stop`. */
static inline gsf_status monitor_count(monitor *m, int modes, bool reports, gsf_error *error)
{
    CHECK(!atomic_load(&m->stop), GSF_CANCELLED, "cancelled by the progress callback");
    if (!m->options->progress && m->options->max_time == 0)
        return GSF_OK;
    atomic_fetch_add(&m->modes, modes);
    return reports ? gsf__monitor_report(m, false, error) : GSF_OK;
}

/* Thread 0 is the calling one. */
typedef gsf_status watched_task(void *context, int index, int thread, gsf_error *error);

/* Shares out `count` tasks, and reports meanwhile. The first failure stops the others. */
GSF_PRIVATE gsf_status gsf__run_watched(crew *c, monitor *m, watched_task *task, void *context,
                                        int count, gsf_error *error);

#endif
