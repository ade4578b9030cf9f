#include "cost.h"

#include "draw.h"

double harmonic_decay(double e)
{
    const double root = sqrt(1 - e * e);
    return log((1 + root) / e) - root;
}

double whirl_factor(elements orbit)
{
    return 1 + log1p(1 / gap_of(orbit)) / 2;
}

static double multipoles(convergence kind, elements orbit, double tolerance)
{
    const double speed_square = pow(1 + orbit.e, 2) / orbit.p;
    const double flux_decay = log1p(0.35 / speed_square);
    const double beaming = is_circular_equatorial(orbit) ? 1 + 0.1 / gap_of(orbit) : 1;
    const double folds = -log(tolerance) * beaming;
    switch (kind) {
    case LIKE_FLUX:
        return 4 + folds / flux_decay;
    case LIKE_FIELD:
        return 4 + folds / fmin(0.8, flux_decay / 2);
    default:
        return 8 + folds * (0.4 + 3.5 * sqrt(speed_square));
    }
}

/*
 * A mode counts for several if the hole is nearly extremal, where radial solutions take many steps,
 * or if it is one of many harmonics, whose source integrals have many nodes.
 */
static double predicted_modes(convergence kind, elements orbit, double tolerance)
{
    const double l = multipoles(kind, orbit, tolerance), e = orbit.e;
    const double steps = 1 + pow(log10(1 - fabs(orbit.a)) / 4, 2);
    const double modes = steps * l * l / 2 * (is_inclined(orbit) ? 1.3 * l + 6 : 1);
    if (e == 0)
        return modes;
    const double tail = -log(tolerance) / harmonic_decay(e) / (kind == LIKE_FLUX ? 2 : 1);
    const double harmonics = 3 + whirl_factor(orbit) * (4 * e * l / pow(1 - e * e, 1.5) + tail);
    return modes * harmonics * (1 + harmonics / 50);
}

/* Returns false if there is nothing left to give up. */
static bool ease(bool keep_eccentricity, elements *orbit, settings *chosen)
{
    const double gap = gap_of(*orbit);
    const bool may_move_out = gap < 1000;
    if (chosen->tolerance <= 1e-4) {
        chosen->tolerance = rounded(3 * chosen->tolerance, 2);
    } else if (orbit->e > 0.02 && !(keep_eccentricity && may_move_out)) {
        orbit->e = rounded(0.95 * orbit->e, 3);
        *orbit = with_gap(*orbit, gap);
    } else if (may_move_out) {
        *orbit = with_gap(*orbit, 1.7 * gap);
    } else {
        return false;
    }
    return true;
}

void make_affordable(audit_case *c, convergence kind, double modes, elements *orbit,
                     settings *chosen)
{
    const bool keep_eccentricity = draw_chance(c, 0.5);
    c->modes = modes;
    while (predicted_modes(kind, *orbit, chosen->tolerance) > modes)
        if (!ease(keep_eccentricity, orbit, chosen))
            return;
}

void sometimes_raise_eccentricity(audit_case *c, double e, elements *orbit, settings *chosen)
{
    /* Never a case that a sample of every second, fifth or tenth would take. */
    if (c->index % 10 != 9)
        return;
    const elements raised = {orbit->a, 0, e, orbit->x < 0 ? -1 : 1};
    *orbit = with_gap(raised, draw_logarithmic(c, 1e3, 5e4));
    chosen->tolerance = draw_logarithmic(c, 3e-4, 1e-3);
    c->modes = 0;
}

elements draw_very_eccentric(audit_case *c, bool without_spin)
{
    const region where = {.inclined = 1, .gap_min = 0.1, .spin_margin = without_spin ? 1 : 0.03};
    elements orbit = draw_orbit(c, where);
    const double gap = draw_logarithmic(c, 0.1, 10);
    orbit.e = draw_uniform(c, 0.55, 0.8);
    return with_gap(orbit, gap);
}
