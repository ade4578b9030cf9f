/* The force round eccentric and inclined orbits, at random phases, and its average losses. */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"

enum { PHASES = 4 };

/* u . a = 0, between the phases at which the force was computed too. */
static void judge_orthogonality(job *j, const gsf_force *force)
{
    const gsf_orbit_state state = state_after(j, draw_uniform(j->owner, 0, 30));
    measured a[4], sum = {0};
    if (!evaluate_force(j, force, state.q_r, state.q_theta, a))
        return;
    double size = 0;
    for (int i = 0; i < 4; i++) {
        sum = plus(sum, scaled_by(state.u[i], a[i]));
        size += fabs(state.u[i]) * magnitude(a[i]);
    }
    judge_symmetry(j, "u.a", sum, (measured){0, state_rounding(&state) * size});
}

static void judge_conservation(job *j, const gsf_force *force)
{
    for (int i = 0; i < PHASES; i++)
        judge_orthogonality(j, force);
    gsf_estimate loss[3];
    if (succeeded(j, gsf_force_losses(force, &loss[0], &loss[1], &j->error)) &&
        succeeded(j, gsf_force_carter_loss(force, &loss[2], &j->error)))
        judge_balance(j, loss);
}

/* The partner has the same orbit, or else the equatorial one that the job's is a rotation of. */
static void judge_against_partner(job *j, const gsf_force *force, job *partner)
{
    gsf_force *other = compute_force(partner);
    for (int i = 0; other && i < PHASES; i++) {
        const double q_r = draw_uniform(j->owner, -PI, PI);
        const gsf_orbit_state state = state_after(j, draw_uniform(j->owner, 0, 1));
        measured a[4], expected[4];
        if (!evaluate_force(j, force, q_r, state.q_theta, a) ||
            !evaluate_force(partner, other, q_r, 0, expected))
            break;
        if (j->elements.x != partner->elements.x)
            rotate(j, &state, expected);
        for (int k = 0; k < 4; k++)
            judge_symmetry(j, force_names[k], a[k], expected[k]);
    }
    gsf_force_free(other);
}

/* `partner` may be NULL. */
static void check_force(audit_case *c, elements orbit, settings chosen, job *partner)
{
    job j = start_job(c, "force", orbit, chosen);
    gsf_force *force = compute_force(&j);
    if (force && partner)
        judge_against_partner(&j, force, partner);
    if (force)
        judge_conservation(&j, force);
    gsf_force_free(force);
    end_job(&j);
}

/* The partner has the other basis, and a tighter tolerance that samples other phases. */
void audit_force_eccentric(audit_case *c)
{
    const region where = {.eccentric = 1, .e_max = 0.85, .gap_min = 1e-3, .spin_margin = 1e-6};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_local_settings(c, orbit, 1e-8);
    make_affordable(c, LIKE_REGULARIZED, 4e4, &orbit, &chosen);
    sometimes_raise_eccentricity(c, 0.85, &orbit, &chosen);
    const settings other = {.tolerance = rounded(chosen.tolerance / 5, 3),
                            .gauge = chosen.gauge,
                            .basis = chosen.basis == GSF_BASIS_SPHERICAL ? GSF_BASIS_SPHEROIDAL
                                                                         : GSF_BASIS_SPHERICAL};
    job partner = start_job(c, "force", orbit, other);
    check_force(c, orbit, chosen, &partner);
    end_job(&partner);
}

static elements draw_inclined_case(audit_case *c, double spin_margin, settings *chosen)
{
    const region where = {
        .inclined = 1, .eccentric = 0.6, .e_max = 0.4, .gap_min = 0.01, .spin_margin = spin_margin};
    elements orbit = draw_orbit(c, where);
    *chosen = draw_local_settings(c, orbit, 1e-8);
    make_affordable(c, LIKE_REGULARIZED, 6e4, &orbit, chosen);
    return orbit;
}

void audit_force_inclined(audit_case *c)
{
    settings chosen;
    const elements orbit = draw_inclined_case(c, 1e-6, &chosen);
    check_force(c, orbit, chosen, NULL);
}

void audit_force_rotated(audit_case *c)
{
    settings chosen;
    const elements orbit = draw_inclined_case(c, 1, &chosen);
    const settings tighter = {.tolerance = rounded(chosen.tolerance / 100, 3),
                              .gauge = chosen.gauge,
                              .escalation = orbit.e == 0};
    job partner = start_job(c, "force", (elements){0, orbit.p, orbit.e, 1}, tighter);
    check_force(c, orbit, chosen, &partner);
    end_job(&partner);
}

/* A box of modes would take too long here. */
static void judge_against_fluxes(job *j, const gsf_force *force, job *partner)
{
    static const char *const names[] = {"edot", "lzdot", "qdot"};
    gsf_estimate loss[3];
    measured fluxes[FLUXES];
    if (succeeded(j, gsf_force_losses(force, &loss[0], &loss[1], &j->error)) &&
        succeeded(j, gsf_force_carter_loss(force, &loss[2], &j->error)) &&
        compute_fluxes(partner, fluxes))
        for (int i = 0; i < FLUXES; i += 2)
            judge_symmetry(j, names[i / 2], from_real(loss[i / 2]), plus(fluxes[i], fluxes[i + 1]));
}

/* Where all but the lowest multipoles come from arcs. Every other case is a rotation at a = 0. */
void audit_force_high(audit_case *c)
{
    const bool rotated = c->index % 2;
    const elements orbit = draw_very_eccentric(c, rotated);
    settings chosen = draw_local_settings(c, orbit, 1e-3);
    chosen.tolerance = draw_logarithmic(c, 3e-3, 3e-2);
    const settings tighter = {.tolerance = rounded(chosen.tolerance / 30, 3),
                              .gauge = chosen.gauge};
    job j = start_job(c, "force", orbit, chosen);
    job partner = rotated ? start_job(c, "force", (elements){0, orbit.p, orbit.e, 1}, tighter)
                          : start_job(c, "flux", orbit, tighter);
    gsf_force *force = compute_force(&j);
    if (force && rotated)
        judge_against_partner(&j, force, &partner);
    else if (force)
        judge_against_fluxes(&j, force, &partner);
    for (int i = 0; force && i < PHASES; i++)
        judge_orthogonality(&j, force);
    gsf_force_free(force);
    end_job(&partner);
    end_job(&j);
}
