/*
 * The regularization of made-up sequences: some powers of L from L^-1 upwards, and then
 *
 *     A L^q/(1 + b L^-step),
 *
 * with q the first power below -1. Each mode is also moved within its error.
 */
#include "draw.h"
#include "families.h"

#include <float.h>

enum { MAX_POWERS = 10, LONGEST = 400 };

typedef struct {
    int power, step, powers;
    double coefficient[MAX_POWERS + 1]; /* The last is A. */
    double b;
} sequence;

static int last_power(const sequence *s)
{
    return s->power - s->powers * s->step;
}

static long double convergent_part(const sequence *s, long double big_l)
{
    return s->coefficient[s->powers] * powl(big_l, last_power(s)) /
           (1 + s->b * powl(big_l, -s->step));
}

/* Term by term, and then by the Euler-Maclaurin formula for the midpoint rule. */
static measured true_total(const sequence *s)
{
    enum { DIRECT = 4000, TERMS = 6 };
    long double sum = 0, factor = s->coefficient[s->powers];
    for (int k = 0, q = last_power(s); k < TERMS; k++, q -= s->step) {
        sum += factor * (q * powl(DIRECT, q - 1) / 24 - powl(DIRECT, q + 1) / (q + 1));
        factor *= -s->b;
    }
    for (int l = DIRECT - 1; l >= 0; l--)
        sum += convergent_part(s, l + 0.5L);
    return (measured){sum, 2e-18 * fabs((double)sum)};
}

static gsf_estimate draw_mode_of(audit_case *c, const sequence *s, int l, double noise)
{
    long double value = convergent_part(s, l + 0.5L), size = fabsl(value);
    for (int k = 0; k < s->powers; k++) {
        const long double term = s->coefficient[k] * powl(l + 0.5L, s->power - k * s->step);
        value += term;
        size += fabsl(term);
    }
    const double error = noise * (double)size;
    return (gsf_estimate){(double)(value + error * draw_uniform(c, -0.5, 0.5)), error};
}

void audit_modesum(audit_case *c)
{
    sequence s = {.power = draw_chance(c, 0.7) ? draw_below(c, 5) - 2 : draw_below(c, 17) - 8};
    s.step = 1 + draw_below(c, 2);
    s.powers = s.power < -1 ? 0 : (s.power + 1) / s.step + 1;
    for (int k = 0; k <= s.powers; k++)
        s.coefficient[k] = with_random_sign(c, draw_logarithmic(c, 0.1, 10));
    s.b = draw_logarithmic(c, 0.1, 4);
    const int lmax = (int)draw_logarithmic(c, 6, LONGEST), count = draw_below(c, s.powers + 1);
    const double noise = draw_logarithmic(c, 2 * DBL_EPSILON, 1e-8);
    gsf_estimate modes[LONGEST + 1], known[MAX_POWERS], found;
    for (int l = 0; l <= lmax; l++)
        modes[l] = draw_mode_of(c, &s, l, noise);
    for (int k = 0; k < count; k++)
        known[k] = (gsf_estimate){s.coefficient[k], 0};

    job j = start_job(c, "modesum", (elements){0, 100, 0, 1}, (settings){.tolerance = noise});
    add_flag(&j, "lmax", lmax);
    add_flag(&j, "power", s.power);
    add_flag(&j, "step", s.step);
    add_flag(&j, "known", count);
    gsf_modesum *sum;
    if (succeeded(&j, gsf_modesum_create(lmax, modes, s.power, s.step, count, count ? known : NULL,
                                         &sum, &j.error))) {
        if (succeeded(&j, gsf_modesum_total(sum, &found, &j.error)))
            judge(&j, "the total", from_real(found), true_total(&s));
        const int k = count + draw_below(c, s.powers + 3 - count);
        const long double truth =
            k < s.powers ? s.coefficient[k] : s.coefficient[s.powers] * powl(-s.b, k - s.powers);
        if (succeeded(&j, gsf_modesum_coefficient(sum, k, &found, &j.error)))
            judge(&j, "a coefficient", from_real(found), (measured){truth, 0});
    }
    gsf_modesum_free(sum);
    end_job(&j);
}
