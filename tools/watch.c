/* Progress and interruption. */
#define _POSIX_C_SOURCE 200809L
#include "watch.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static atomic_bool stop_requested;

static void request_stop(int signal_number)
{
    (void)signal_number;
    stop_requested = true;
}

bool interrupted(void)
{
    return stop_requested;
}

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int report(const gsf_progress *progress, void *user)
{
    watch *w = user;
    const double now = seconds();
    if ((w->forced || (w->terminal && now - w->start > 1)) &&
        now - w->last > (w->terminal ? 0.2 : 1)) {
        fprintf(stderr, "%s%s%.0f s, l = %d, %.0f modes%s, relative error %.1g%s",
                w->terminal ? "\r" : "", w->stage, now - w->start, progress->l, progress->modes,
                progress->quad ? " in quad" : "", progress->achieved,
                w->terminal ? "\033[K" : "\n");
        w->on_screen = w->terminal;
        w->last = now;
    }
    return interrupted();
}

void watch_start(watch *w, const arguments *args, gsf_options *options)
{
    *w = (watch){.terminal = isatty(STDERR_FILENO),
                 .forced = args->given[FLAG_PROGRESS],
                 .start = seconds()};
    const struct sigaction action = {.sa_handler = request_stop};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    gsf_options_set_progress(options, report, w, NULL);
}

void watch_clear(watch *w)
{
    if (w->on_screen)
        fputs("\r\033[K", stderr);
    w->on_screen = false;
}
