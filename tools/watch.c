/* Progress, advice and the time budget of the output. */
#define _POSIX_C_SOURCE 200809L
#include "watch.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static struct {
    bool terminal, forced, may_advise, ran_out;
    double max_time;
    double start, last_report, row_start, sum_start,
        output_start; /* On the clock of clock_seconds(). */
    int last_l;
    row_place place; /* All 0 outside a sweep. */
    int rows_at_start;
    char part[96];
    double later;
    atomic_bool on_screen;
} watch;

double clock_seconds(void)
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

/* Says once, and early, that the tolerance is too tight. The first forecasts of a sum are too rough
 * for it. */
static void advise(const gsf_progress *progress, double now)
{
    const double patience = watch.max_time > 0 ? 3 * watch.max_time : 3600;
    if (!watch.may_advise || now - watch.sum_start < 1 || progress->remaining < patience ||
        !(progress->attainable < 0.1))
        return;
    char time[32] = "", row[32] = "";
    if (isfinite(progress->remaining))
        spell_time(progress->remaining, time);
    if (watch.place.rows)
        snprintf(row, sizeof row, "row %d: ", watch.place.number);
    const char *within = watch.max_time > 0 ? " in the time budget" : " in ten minutes";
    watch_clear();
    complain(0,
             "%snote: at this rate the tolerance %s%s. About --tol %.0g can be had%s; Ctrl-C "
             "or --max-time gives the best so far",
             row, *time ? "takes another " : "is out of reach", time,
             pow(10, ceil(log10(progress->attainable))), *time ? within : "");
    watch.may_advise = false;
}

/* From the rows that are done, or else from the forecast for this one. 0 while it is unknown. */
static double time_left_in_sweep(double now, double left_in_row)
{
    const int done = watch.rows_at_start - watch.place.left;
    const double spent_in_row = now - watch.row_start;
    if (done == 0 && left_in_row == 0)
        return 0;
    const double per_row = done > 0 ? (watch.row_start - watch.start) / done
                                    : (spent_in_row + left_in_row) / watch.place.ranks;
    return fmax(per_row * (watch.place.left - 1), 0) +
           (left_in_row > 0 ? left_in_row : fmax(per_row - spent_in_row, 0));
}

static void add_time_left(text *line, double left, const char *of_what)
{
    char time[32];
    if (!(left > 0))
        return;
    spell_time(ceil(left), time);
    text_format(line, ", about %s left%s", time, of_what);
}

/* `progress` is NULL between the rows of a sweep. */
static void show(const gsf_progress *progress, double now)
{
    if (!(watch.forced || (watch.terminal && now - watch.start > 1)) ||
        now - watch.last_report <= (watch.terminal ? 0.2 : 1))
        return;
    double left = progress && isfinite(progress->remaining) ? progress->remaining : 0;
    left = isnan(watch.later) ? 0 : left + watch.later;
    if (watch.max_time > 0)
        left = fmin(left, fmax(watch.row_start + watch.max_time - now, 0));
    text line = {0};
    text_format(&line, "%s%s", watch.part, *watch.part ? ": " : "");
    if (watch.place.rows) {
        text_format(&line, "row %d of %d", watch.place.number, watch.place.rows);
        add_time_left(&line, time_left_in_sweep(now, left), " in all");
        text_format(&line, ": ");
    }
    text_format(&line, "%.0f s", now - watch.start);
    if (progress)
        text_format(&line, ", l = %d, %.0f modes%s, relative error %.1g", progress->l,
                    progress->modes, progress->quad ? " in quad" : "", progress->achieved);
    add_time_left(&line, left, "");
    /* A terminal is told not to wrap the line, which could then not be written over. */
    fprintf(stderr, watch.terminal ? "\r\033[?7l%s\033[K\033[?7h" : "%s\n", line.data);
    text_free(&line);
    watch.on_screen = watch.terminal;
    watch.last_report = now;
}

static int report(const gsf_progress *progress, void *user)
{
    (void)user;
    const double now = clock_seconds();
    /* An inspiral, a field and a sweep make many sums. */
    if (progress->l < watch.last_l)
        watch.sum_start = now;
    watch.last_l = progress->l;
    advise(progress, now);
    show(progress, now);
    return interrupted();
}

void watch_start(const arguments *args, gsf_options *options)
{
    watch.terminal = isatty(STDERR_FILENO);
    watch.forced = args->given[FLAG_PROGRESS];
    /* With a fixed lmax, no other tolerance would end the sum sooner. */
    watch.may_advise = args->integer[FLAG_LMAX] == 0;
    watch.max_time = strtod(args->number[FLAG_MAX_TIME], NULL);
    watch.start = watch.row_start = watch.sum_start = clock_seconds();
    gsf_options_set_progress(options, report, NULL, NULL);
}

void watch_row(row_place place)
{
    watch.row_start = watch.sum_start = clock_seconds();
    const bool first = watch.place.rows == 0;
    watch.place = place;
    if (first)
        watch.rows_at_start = place.left;
    else
        show(NULL, watch.row_start);
}

void watch_part(const char *name, double later)
{
    snprintf(watch.part, sizeof watch.part, "%s", name);
    watch.later = later;
}

bool output_must_end(void)
{
    const double now = clock_seconds(), least_time = fmax(1, watch.max_time / 10);
    if (watch.output_start == 0)
        watch.output_start = now;
    watch.ran_out |= watch.max_time > 0 && now - watch.start > watch.max_time &&
                     now - watch.output_start > least_time;
    return interrupted() || watch.ran_out;
}

bool output_ran_out_of_time(void)
{
    return watch.ran_out;
}

void watch_clear(void)
{
    if (atomic_exchange(&watch.on_screen, false))
        fputs("\r\033[K", stderr);
}
