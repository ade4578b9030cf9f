/* The six fluxes, against boxes of modes of either spin. */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"

static void check_against_box(audit_case *c, elements orbit, settings chosen)
{
    const int s = (draw_chance(c, 0.5) ? 1 : -1) * (2 - chosen.field);
    job j = start_job(c, "flux", orbit, chosen);
    measured fluxes[FLUXES], oracle[FLUXES];
    if (compute_fluxes(&j, fluxes)) {
        double goal[FLUXES];
        for (int i = 0; i < FLUXES; i++)
            goal[i] = fluxes[i].error;
        const bool ok = fluxes_from_box(c, orbit, s, goal, oracle);
        for (int i = 0; ok && i < FLUXES; i++)
            judge(&j, flux_names[i], fluxes[i], oracle[i]);
    }
    end_job(&j);
}

void audit_flux_circular(audit_case *c)
{
    const elements orbit = draw_orbit(c, (region){.gap_min = 0.01, .spin_margin = 1e-9});
    settings chosen = draw_settings(c, gap_of(orbit) < 0.05 ? 1e-6 : 1e-10);
    chosen.lmax = draw_lmax(c, 0.15, 4, 12);
    check_against_box(c, orbit, chosen);
}

void audit_flux_bound(audit_case *c)
{
    const region where = {
        .inclined = 0.7, .eccentric = 0.8, .e_max = 0.8, .gap_min = 1e-5, .spin_margin = 1e-9};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, 1e-10);
    make_affordable(c, LIKE_FLUX, 1e4, &orbit, &chosen);
    check_against_box(c, orbit, chosen);
}

void audit_flux_charge(audit_case *c)
{
    const region where = {
        .inclined = 0.6, .eccentric = 0.7, .e_max = 0.9, .gap_min = 1e-2, .spin_margin = 1e-9};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, gap_of(orbit) < 0.05 ? 1e-6 : 1e-10);
    chosen.field = draw_chance(c, 0.5) ? SCALAR : ELECTROMAGNETIC;
    make_affordable(c, LIKE_FLUX, 1e4, &orbit, &chosen);
    check_against_box(c, orbit, chosen);
}

void audit_flux_eccentric(audit_case *c)
{
    const region where = {.inclined = 0.2,
                          .eccentric = 1,
                          .e_min = 0.75,
                          .e_max = 0.95,
                          .gap_min = 0.01,
                          .spin_margin = 1e-4};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, 1e-10);
    make_affordable(c, LIKE_FLUX, 5e4, &orbit, &chosen);
    sometimes_raise_eccentricity(c, 0.95, &orbit, &chosen);
    check_against_box(c, orbit, chosen);
}

/* At a = 0, Lz = x L and Q = (1 - x^2) L^2, where L is the Lz of the equatorial orbit. */
static void judge_rotated(job *j, const measured fluxes[FLUXES])
{
    const long double x = j->elements.x, p = j->elements.p, e = j->elements.e;
    const long double factor[] = {1, x, 2 * (1 - x) * (1 + x) * p / sqrtl(p - 3 - e * e)};
    const int source[FLUXES] = {EDOT_INF, EDOT_HOR, LZDOT_INF, LZDOT_HOR, LZDOT_INF, LZDOT_HOR};
    double goal[FLUXES];
    for (int i = 0; i < FLUXES; i++)
        goal[i] = INFINITY;
    for (int i = 0; i < FLUXES; i++)
        goal[source[i]] = fmin(goal[source[i]], fluxes[i].error / fabs((double)factor[i / 2]));
    measured flat[FLUXES];
    if (!fluxes_from_box(j->owner, (elements){0, j->elements.p, j->elements.e, 1}, 2, goal, flat))
        return;
    for (int i = 0; i < FLUXES; i++)
        judge(j, flux_names[i], fluxes[i], scaled_by(factor[i / 2], flat[source[i]]));
}

void audit_flux_rotated(audit_case *c)
{
    const region where = {
        .inclined = 1, .eccentric = 0.8, .e_max = 0.9, .gap_min = 1e-5, .spin_margin = 1};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, 1e-10);
    make_affordable(c, LIKE_FLUX, 6e4, &orbit, &chosen);
    job j = start_job(c, "flux", orbit, chosen);
    measured fluxes[FLUXES];
    if (compute_fluxes(&j, fluxes))
        judge_rotated(&j, fluxes);
    end_job(&j);
}
