/* The force round eccentric and inclined orbits, at random phases, and its average losses. */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"

#include <float.h>

enum { PHASES = 4 };

/* The losses of E, Lz and Q are the fluxes through both ends, here from boxes of modes. */
static void judge_balance(job *j, const gsf_force *force)
{
    gsf_estimate edot, lzdot, qdot;
    j->flags[0] = '\0';
    if (!succeeded(j, gsf_force_losses(force, &edot, &lzdot, &j->error)) ||
        !succeeded(j, gsf_force_carter_loss(force, &qdot, &j->error)))
        return;
    const double q_goal = is_inclined(j->elements) ? qdot.error : INFINITY;
    const double goal[FLUXES] = {edot.error, edot.error, lzdot.error, lzdot.error, q_goal, q_goal};
    measured fluxes[FLUXES];
    if (!fluxes_from_box(j->owner, j->elements, -2, goal, fluxes))
        return;
    judge(j, "edot", from_real(edot), plus(fluxes[EDOT_INF], fluxes[EDOT_HOR]));
    judge(j, "lzdot", from_real(lzdot), plus(fluxes[LZDOT_INF], fluxes[LZDOT_HOR]));
    judge(j, "qdot", from_real(qdot), plus(fluxes[QDOT_INF], fluxes[QDOT_HOR]));
}

/* How far the velocity of a state may be from that at its phases, relative to its amplitude. */
static double state_rounding(const gsf_orbit_state *state)
{
    return 64 * DBL_EPSILON * (1 + fabs(state->q_r) + fabs(state->q_theta));
}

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
    judge_balance(j, force);
}

/*
 * At a = 0 an orbit is the equatorial one rotated, and the angular part of its force is along
 * that of its velocity: a_theta and a_phi are r^2 u^theta/L and x times the equatorial a_phi.
 */
static void rotate(const job *j, const gsf_orbit_state *state, measured a[4])
{
    const long double p = j->elements.p, e = j->elements.e, r = state->position.r;
    const measured polar_share = {r * r * state->u[THETA] * sqrtl(p - 3 - e * e) / p,
                                  is_inclined(j->elements) ? state_rounding(state) : 0};
    a[THETA] = times(polar_share, a[PHI]);
    a[PHI] = scaled_by(j->elements.x, a[PHI]);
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
