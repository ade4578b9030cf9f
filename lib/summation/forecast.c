/* The time grows as a power of l, and the error falls exponentially. Both rates are measured. */
#include "summation/forecast.h"

/* The time within which an error counts as attainable, if there is no budget. */
#define PATIENCE 600.0

/* The latest checkpoint that is a third of the way back, or else the first. */
static int earlier_checkpoint(const forecast *f, int first, double l)
{
    int i = f->count - 1;
    while (i > first && f->past[i].l > l / 1.5)
        i--;
    return i;
}

void gsf__forecast(forecast *f, int l, int last_l, double achieved, monitor *m)
{
    const double now = gsf__seconds_now(), seconds = now - f->start;
    f->past[f->count].l = l;
    f->past[f->count].seconds = seconds;
    f->past[f->count++].error = achieved;
    if (f->count < 2)
        return;
    const int i = earlier_checkpoint(f, 0, l);
    const double growth = log(seconds / f->past[i].seconds) / log(l / f->past[i].l);
    const double power = fmin(fmax(growth, 2), 6);
    /* A sum with a fixed lmax ends there, whatever its error. */
    const bool fixed = m->options->lmax > 0;
    if (fixed)
        m->expected_end = f->start + seconds * pow((double)last_l / l, power);
    if (isinf(achieved) || !(achieved > m->options->tolerance))
        return;
    /* Errors above 1 say nothing of the rate to come. */
    int first_useful = 0;
    while (first_useful < f->count - 1 && !(f->past[first_useful].error < 1))
        first_useful++;
    const int j = earlier_checkpoint(f, first_useful, l);
    /* A fit gains fastest at first. In the long run none gains more than this from a multipole. */
    const double fastest = 0.9;
    const double decay = l < f->past[j].l + 3
                             ? fastest
                             : fmin(log(f->past[j].error / achieved) / (l - f->past[j].l), fastest);
    if (!(decay > 0))
        return;
    const double needed = l + log(achieved / m->options->tolerance) / decay;
    if (!fixed)
        m->expected_end =
            needed > 1.2 * last_l ? INFINITY : f->start + seconds * pow(needed / l, power);
    const double allowed = m->options->max_time > 0 ? m->options->budget->deadline - now : PATIENCE;
    const double reached = fmin(l * pow(1 + fmax(allowed, 0) / seconds, 1 / power), last_l);
    m->progress.attainable = achieved * exp(-decay * (reached - l));
}
