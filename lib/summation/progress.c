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

typedef struct {
    monitor *monitor;
    watched_task *task;
    void *context;
    gsf_status status[MAX_TEAM];
    gsf_error error[MAX_TEAM];
} watch;

static void run_task(void *context, int index, int thread)
{
    watch *w = context;
    if (w->status[thread] == GSF_OK)
        w->status[thread] = w->task(w->context, index, thread, &w->error[thread]);
    if (w->status[thread] != GSF_OK)
        atomic_store(&w->monitor->stop, true);
}

/* The calling thread goes on reporting while the others finish their tasks. */
static void keep_watch(void *context)
{
    watch *w = context;
    if (w->status[0] == GSF_OK)
        w->status[0] = monitor_count(w->monitor, 0, true, &w->error[0]);
    if (w->status[0] != GSF_OK)
        atomic_store(&w->monitor->stop, true);
}

gsf_status gsf__run_watched(crew *c, monitor *m, watched_task *task, void *context, int count,
                            gsf_error *error)
{
    watch w;
    w.monitor = m;
    w.task = task;
    w.context = context;
    for (int i = 0; i < MAX_TEAM; i++)
        w.status[i] = GSF_OK;
    gsf__crew_run(c, &(crew_tasks){run_task, keep_watch, &w, count});
    /* The failure that stopped the threads, and not the cancellations that it caused. */
    int failed = -1;
    for (int i = 0; i < MAX_TEAM; i++)
        if (w.status[i] != GSF_OK && (failed < 0 || w.status[failed] == GSF_CANCELLED))
            failed = i;
    return failed < 0 ? GSF_OK : FAIL(w.status[failed], "%s", w.error[failed].message);
}
