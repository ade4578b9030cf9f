/* The six fluxes, against boxes of modes of either spin. */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"

#include <stdio.h>

/* More than the harmonics in the phase that a resonant flux has. */
enum { MAX_PHASES = 128 };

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

static bool resonant_fluxes(job *j, int radial, int polar, int count, const double *q,
                            measured (*fluxes)[FLUXES])
{
    gsf_weyl *weyl;
    gsf_fluxes found[MAX_PHASES];
    const bool ok =
        succeeded(j, gsf_weyl_create(j->orbit, j->options, &weyl, &j->error)) &&
        succeeded(j, gsf_weyl_resonant_flux(weyl, radial, polar, count, q, found, &j->error));
    gsf_weyl_free(weyl);
    for (int i = 0; ok && i < count; i++)
        unpack_fluxes(&found[i], fluxes[i]);
    return ok;
}

/* The mean over the phase has no interference, and q + pi is the mirror image in the equator. */
static void judge_resonance(job *j, measured (*fluxes)[FLUXES])
{
    job plain = start_image(j, 30);
    measured mean[FLUXES];
    const bool ok = compute_fluxes(&plain, mean);
    for (int i = 0; ok && i < FLUXES; i++) {
        measured sum = {0};
        for (int phase = 0; phase < MAX_PHASES; phase++)
            sum = plus(sum, scaled_by(1.0L / MAX_PHASES, fluxes[phase][i]));
        judge_symmetry(j, flux_names[i], sum, scaled_by(i / 2 == 1 ? -1 : 1, mean[i]));
        judge_symmetry(j, flux_names[i], fluxes[0][i], fluxes[MAX_PHASES / 2][i]);
    }
    end_job(&plain);
}

/* At a = 0 no phase may make a difference. */
void audit_flux_resonant(audit_case *c)
{
    const region where = {.inclined = 0.9,
                          .eccentric = 0.95,
                          .e_max = 0.4,
                          .gap_min = 1,
                          .spin_margin = c->index % 2 ? 1 : 0.05};
    elements orbit = draw_orbit(c, where);
    const int polar = 2 + draw_below(c, 5), radial = polar - 1 - draw_below(c, polar / 2);
    const settings chosen = draw_settings(c, 1e-5);
    double q[MAX_PHASES] = {draw_uniform(c, -10, 10)};
    for (int i = 1; i < MAX_PHASES; i++)
        q[i] = q[0] + 2 * PI * i / MAX_PHASES;
    gsf_elements resonant = {{NAN, NAN}, {0, 0}, {0, 0}};
    gsf_elements_of_resonance(orbit.a, orbit.e, orbit.x, radial, polar, &resonant, NULL);
    orbit.p = resonant.p.value;
    job j = start_job(c, "flux", orbit, chosen);
    snprintf(j.flags, sizeof j.flags, " --resonance %d:%d", radial, polar);
    add_flag(&j, "phase-theta", q[0]);
    measured fluxes[MAX_PHASES][FLUXES];
    if (resonant_fluxes(&j, radial, polar, orbit.a == 0 ? 1 : MAX_PHASES, q, fluxes)) {
        if (orbit.a == 0)
            judge_rotated(&j, fluxes[0]);
        else
            judge_resonance(&j, fluxes);
    }
    end_job(&j);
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
