/* Forecasts the end of a job from the speed of its sums so far. */
#include "inspiral/pace.h"

static int report(const gsf_progress *of_sum, void *context)
{
    pace *p = context;
    gsf_progress whole = *of_sum;
    p->current_modes = fmax(p->current_modes, of_sum->modes);
    whole.modes = p->modes + p->current_modes;
    whole.achieved = p->achieved;
    if (isfinite(of_sum->remaining)) {
        const double elapsed = gsf__seconds_now() - p->since;
        const double expected = p->done > 0 ? p->current * p->seconds / p->done : 0;
        const double this_sum = fmax(expected, elapsed + of_sum->remaining);
        const double seconds_per_work = (p->seconds + this_sum) / (p->done + p->current);
        const bool known = p->done > 0 || of_sum->remaining > 0;
        whole.remaining = known ? this_sum - elapsed + seconds_per_work * (p->left + p->later) : 0;
        /* What one sum could attain says nothing of the job. */
        whole.attainable = INFINITY;
    }
    return p->callback(&whole, p->user);
}

void gsf__pace_start(pace *p, const gsf_options *options)
{
    *p = (pace){.options = gsf__options_or_default(options), .achieved = INFINITY};
    gsf__start_budget(&p->options, &p->budget);
    p->callback = p->options.progress;
    p->user = p->options.user;
    if (p->callback) {
        p->options.progress = report;
        p->options.user = p;
    }
}

const gsf_options *gsf__pace_next(pace *p, double work, double tolerance)
{
    const double now = gsf__seconds_now();
    p->seconds += p->current > 0 ? now - p->since : 0;
    p->done += p->current;
    p->modes += p->current_modes;
    p->current = work;
    p->since = now;
    p->current_modes = 0;
    p->left = fmax(p->left - work, 0);
    p->options.tolerance = tolerance;
    return &p->options;
}

/* The ranges of l, m, k and n all grow with the number of digits, as far as the orbit has them. */
double gsf__flux_work(const gapped_orbit *orbit, double tolerance)
{
    const double digits = -log10(tolerance), digits_of_set_up = 2;
    return pow(digits + digits_of_set_up, 2 + (orbit->e > 0) + (fabs(orbit->x) != 1));
}

/* A flux is a square of amplitudes. */
double gsf__strain_work(const gapped_orbit *orbit, double tolerance)
{
    return gsf__flux_work(orbit, tolerance * tolerance);
}
