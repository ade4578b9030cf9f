#include "draw.h"

#include <stdio.h>
#include <stdlib.h>

#define LARGEST_P 1e6

/* The SplitMix64 generator of Steele, Lea and Flood. */
static uint64_t next_bits(uint64_t *state)
{
    uint64_t z = *state += 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return z ^ z >> 31;
}

uint64_t seed_of_case(uint64_t seed, const char *family, int index)
{
    for (; *family; family++)
        seed = next_bits(&seed) ^ (unsigned char)*family;
    seed = next_bits(&seed) ^ (uint64_t)index;
    return next_bits(&seed);
}

static double draw_unit(audit_case *c)
{
    return (double)(next_bits(&c->random) >> 11) * 0x1p-53;
}

double rounded(double x, int digits)
{
    char text[64];
    snprintf(text, sizeof text, "%.*e", digits < 17 ? digits - 1 : 16, x);
    return strtod(text, NULL);
}

bool draw_chance(audit_case *c, double probability)
{
    return draw_unit(c) < probability;
}

int draw_below(audit_case *c, int limit)
{
    return (int)(draw_unit(c) * limit);
}

double draw_uniform(audit_case *c, double low, double high)
{
    return rounded(low + (high - low) * draw_unit(c), 5);
}

double draw_logarithmic(audit_case *c, double low, double high)
{
    return rounded(low * pow(high / low, draw_unit(c)), 3);
}

static double draw_just_below_one(audit_case *c, double margin)
{
    return rounded(1 - draw_logarithmic(c, margin, 0.1), 16);
}

double with_random_sign(audit_case *c, double x)
{
    return draw_chance(c, 0.5) && x != 0 ? -x : x;
}

static double draw_spin(audit_case *c, double margin)
{
    const double kind = draw_unit(c);
    if (kind < 0.1 || margin >= 1)
        return 0;
    if (kind < 0.15)
        return draw_logarithmic(c, 1e-8, 1e-2);
    return kind < 0.5 ? draw_just_below_one(c, margin) : draw_uniform(c, 0, 0.99);
}

double draw_signed_spin(audit_case *c, double margin)
{
    const double size = draw_spin(c, margin);
    return with_random_sign(c, size);
}

static double draw_inclination_cosine(audit_case *c)
{
    const double kind = draw_unit(c);
    if (kind < 0.15)
        return 0;
    if (kind < 0.35)
        return draw_logarithmic(c, 1e-6, 0.1);
    return kind < 0.5 ? draw_just_below_one(c, 1e-8) : draw_uniform(c, 0.05, 0.95);
}

static double draw_eccentricity(audit_case *c, double low, double high)
{
    const double kind = draw_unit(c);
    if (kind < 0.15 && low == 0)
        return draw_logarithmic(c, 1e-6, high / 10);
    if (kind < 0.25)
        return high;
    return draw_uniform(c, kind < 0.45 ? 0.2 * low + 0.8 * high : low, high);
}

static double draw_gap(audit_case *c, double least, double inner)
{
    const double kind = draw_unit(c), near = fmax(least, 0.1);
    if (kind < 0.3)
        return draw_logarithmic(c, least, 2 * near);
    if (kind < 0.75)
        return draw_logarithmic(c, near, 5);
    return draw_logarithmic(c, 5, LARGEST_P / inner);
}

bool is_inclined(elements orbit)
{
    return fabs(orbit.x) != 1;
}

bool is_circular_equatorial(elements orbit)
{
    return orbit.e == 0 && !is_inclined(orbit);
}

double innermost_p(elements orbit)
{
    if (is_circular_equatorial(orbit))
        return 2 + 2 * cos(2 * acos(-orbit.a * orbit.x) / 3);
    gsf_estimate separatrix = {NAN, NAN};
    gsf_orbit_separatrix(orbit.a, orbit.e, orbit.x, &separatrix, NULL);
    return separatrix.value;
}

double gap_of(elements orbit)
{
    return orbit.p / innermost_p(orbit) - 1;
}

elements with_gap(elements orbit, double gap)
{
    const int digits = 4 + (int)fmax(0, -log10(gap) + 0.5);
    orbit.p = rounded(innermost_p(orbit) * (1 + gap), digits);
    return orbit;
}

elements with_image(elements orbit)
{
    orbit.x = orbit.x == 0 ? 1e-12 : orbit.x;
    return orbit;
}

elements draw_orbit(audit_case *c, region where)
{
    elements orbit = {0};
    orbit.a = draw_signed_spin(c, where.spin_margin);
    orbit.x = draw_chance(c, where.inclined) ? draw_inclination_cosine(c) : 1;
    orbit.x = with_random_sign(c, orbit.x);
    orbit.e = draw_chance(c, where.eccentric) ? draw_eccentricity(c, where.e_min, where.e_max) : 0;
    return with_gap(orbit, draw_gap(c, where.gap_min, innermost_p(orbit)));
}

settings draw_settings(audit_case *c, double tightest)
{
    settings s = {0};
    s.tolerance = draw_logarithmic(c, tightest, 1e-3);
    s.escalation = draw_chance(c, 0.5);
    return s;
}

settings draw_local_settings(audit_case *c, elements orbit, double tightest)
{
    settings s = draw_settings(c, tightest);
    s.gauge = draw_chance(c, 0.5) ? GSF_GAUGE_IRG : GSF_GAUGE_ORG;
    if (draw_chance(c, 0.3))
        s.regularization = GSF_REGULARIZATION_MATCHED;
    if (draw_chance(c, 0.4) && !is_inclined(orbit))
        s.basis = GSF_BASIS_SPHERICAL;
    return s;
}

gsf_frame draw_frame(audit_case *c, elements orbit)
{
    return orbit.a == 0 && is_circular_equatorial(orbit) ? draw_below(c, 3) : GSF_FRAME_NONE;
}

double draw_polar_angle(audit_case *c)
{
    const int kind = draw_below(c, 8);
    if (kind == 0)
        return PI / 2;
    if (kind > 2)
        return draw_uniform(c, 0.1, PI - 0.1);
    const double from_axis = draw_logarithmic(c, 1e-4, 0.1);
    return kind == 1 ? from_axis : rounded(PI - from_axis, 8);
}

gsf_mode_index draw_multipole(audit_case *c, int s, int highest)
{
    const int l = (int)fmin(abs(s) + floor(draw_logarithmic(c, 0.5, highest)), highest);
    return (gsf_mode_index){l, draw_below(c, 2 * l + 1) - l, 0, 0};
}

gsf_mode_index draw_mode(audit_case *c, elements orbit, int s, int highest)
{
    gsf_mode_index mode = draw_multipole(c, s, highest);
    if (is_inclined(orbit))
        mode.k = draw_below(c, 2 * mode.l + 3) - mode.l - 1 + (orbit.x < 0 ? mode.m : -mode.m);
    const int reach = (int)(3 + 3 * mode.l * orbit.e / pow(1 - orbit.e, 1.5));
    mode.n = orbit.e > 0 ? draw_below(c, 2 * reach + 1) - reach : 0;
    return mode;
}

int draw_lmax(audit_case *c, double probability, int low, int high)
{
    return draw_chance(c, probability) ? low + draw_below(c, high - low + 1) : 0;
}
