/* Progress and interruption. */
#define _POSIX_C_SOURCE 200809L
#include "watch.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static struct {
    bool terminal, forced, advised;
    double start, last, max_time;
    char row[32];
    atomic_bool on_screen, stop_requested;
} watch;

static void request_stop(int signal_number)
{
    (void)signal_number;
    watch.stop_requested = true;
}

bool interrupted(void)
{
    return watch.stop_requested;
}

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void spell_time(double time, char out[32])
{
    const bool hours = time > 7200, minutes = time > 120;
    snprintf(out, 32, "%.0f %s", time / (hours ? 3600 : (minutes ? 60 : 1)),
             hours ? "h" : (minutes ? "min" : "s"));
}

/* Says once, and early, that the tolerance is too tight. The first forecasts are too rough for it.
 */
static void advise(const gsf_progress *progress, double elapsed)
{
    const double patience = watch.max_time > 0 ? 3 * watch.max_time : 3600;
    if (watch.advised || elapsed < 1 || progress->remaining < patience ||
        !(progress->attainable < 0.1))
        return;
    char time[32] = "";
    if (isfinite(progress->remaining))
        spell_time(progress->remaining, time);
    watch_clear();
    complain(0,
             "%snote: at this rate the tolerance %s%s. About --tol %.0g can be had in %s; Ctrl-C "
             "or --max-time gives the best so far",
             watch.row, *time ? "takes another " : "is out of reach", time,
             pow(10, ceil(log10(progress->attainable))),
             watch.max_time > 0 ? "the time budget" : "ten minutes");
    watch.advised = true;
}

static int report(const gsf_progress *progress, void *user)
{
    (void)user;
    const double now = seconds();
    advise(progress, now - watch.start);
    if ((watch.forced || (watch.terminal && now - watch.start > 1)) &&
        now - watch.last > (watch.terminal ? 0.2 : 1)) {
        char left[32] = "";
        if (progress->remaining > 0 && isfinite(progress->remaining))
            spell_time(ceil(progress->remaining), left);
        fprintf(stderr, "%s%s%.0f s, l = %d, %.0f modes%s, relative error %.1g%s%s%s%s",
                watch.terminal ? "\r" : "", watch.row, now - watch.start, progress->l,
                progress->modes, progress->quad ? " in quad" : "", progress->achieved,
                *left ? ", about " : "", left, *left ? " left" : "",
                watch.terminal ? "\033[K" : "\n");
        watch.on_screen = watch.terminal;
        watch.last = now;
    }
    return interrupted();
}

void watch_start(const arguments *args, gsf_options *options)
{
    watch.terminal = isatty(STDERR_FILENO);
    watch.forced = args->given[FLAG_PROGRESS];
    watch.max_time = strtod(args->number[FLAG_MAX_TIME], NULL);
    watch.start = seconds();
    const struct sigaction action = {.sa_handler = request_stop};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    gsf_options_set_progress(options, report, NULL, NULL);
}

void watch_row(int row)
{
    snprintf(watch.row, sizeof watch.row, "row %d: ", row);
}

void watch_clear(void)
{
    if (atomic_exchange(&watch.on_screen, false))
        fputs("\r\033[K", stderr);
}
