#include "results.h"

#include "box.h"
#include "draw.h"

#include <float.h>

const char *const flux_names[FLUXES] = {"edot_inf",  "edot_hor", "lzdot_inf",
                                        "lzdot_hor", "qdot_inf", "qdot_hor"};
const char *const force_names[4] = {"at", "ar_lower", "atheta", "aphi"};
const char *const scalar_names[SCALAR_VALUES] = {"ft", "fr", "ftheta", "fphi", "regular_field"};

void unpack_fluxes(const gsf_fluxes *f, measured fluxes[FLUXES])
{
    const gsf_estimate all[FLUXES] = {f->edot_inf,  f->edot_hor, f->lzdot_inf,
                                      f->lzdot_hor, f->qdot_inf, f->qdot_hor};
    for (int i = 0; i < FLUXES; i++)
        fluxes[i] = from_real(all[i]);
}

bool compute_fluxes(job *j, measured fluxes[FLUXES])
{
    gsf_weyl *weyl;
    gsf_fluxes found;
    const bool ok = succeeded(j, gsf_weyl_create(j->orbit, j->options, &weyl, &j->error)) &&
                    succeeded(j, j->settings.field == GRAVITY
                                     ? gsf_weyl_flux(weyl, &found, NULL, &j->error)
                                     : gsf_weyl_flux_of_spin(weyl, j->settings.field - 2, &found,
                                                             NULL, &j->error));
    gsf_weyl_free(weyl);
    if (ok)
        unpack_fluxes(&found, fluxes);
    return ok;
}

bool compute_redshift(job *j, measured quantities[REDSHIFT_QUANTITIES])
{
    gsf_redshift *redshift;
    bool ok = succeeded(j, gsf_redshift_create(j->orbit, j->options, &redshift, &j->error));
    for (int i = 0; ok && i < REDSHIFT_QUANTITIES; i++) {
        gsf_estimate value = {0};
        ok = succeeded(j, gsf_redshift_get(redshift, i, &value, &j->error));
        quantities[i] = from_real(value);
    }
    gsf_redshift_free(redshift);
    return ok;
}

gsf_force *compute_force(job *j)
{
    gsf_force *force;
    succeeded(j, gsf_force_create(j->orbit, j->options, &force, &j->error));
    return force;
}

static void set_phase_flags(job *j, double q_r, double q_theta)
{
    j->flags[0] = '\0';
    add_flag(j, "phase", q_r);
    if (is_inclined(j->elements))
        add_flag(j, "phase-theta", q_theta);
}

bool evaluate_force(job *j, const gsf_force *force, double q_r, double q_theta, measured a[4])
{
    set_phase_flags(j, q_r, q_theta);
    gsf_vector value;
    if (!succeeded(j, gsf_force_evaluate(force, GSF_FORCE_TOTAL, q_r, q_theta, &value, &j->error)))
        return false;
    for (int i = 0; i < 4; i++)
        a[i] = from_real(value.lower[i]);
    return true;
}

gsf_scalar_force *compute_scalar_force(job *j)
{
    gsf_scalar_force *force;
    succeeded(j, gsf_scalar_force_create(j->orbit, j->options, &force, &j->error));
    return force;
}

bool evaluate_scalar_force(job *j, const gsf_scalar_force *force, double q_r, double q_theta,
                           measured values[SCALAR_VALUES])
{
    set_phase_flags(j, q_r, q_theta);
    gsf_scalar_value at;
    if (!succeeded(j,
                   gsf_scalar_force_evaluate(force, GSF_FORCE_TOTAL, q_r, q_theta, &at, &j->error)))
        return false;
    for (int i = 0; i < SCALAR_VALUES; i++)
        values[i] = from_real(i == FIELD ? at.field : at.force[i]);
    return true;
}

/* A mirror carries as much as its mode. */
static bool add_fluxes(void *context, const mode_list *modes, measured *sums)
{
    (void)context;
    for (size_t i = 0; i < modes->count; i++) {
        measured own[FLUXES];
        unpack_fluxes(&modes->mode[i].flux, own);
        for (int k = 0; k < FLUXES; k++)
            sums[k] = plus(sums[k], scaled_by(is_own_mirror(&modes->index[i]) ? 1 : 2, own[k]));
    }
    return true;
}

bool fluxes_from_box(audit_case *c, elements orbit, int s, const double goal[FLUXES],
                     measured fluxes[FLUXES])
{
    /* Wide circular orbits have so few modes that quadruple precision is affordable. */
    const settings sharpest = {.tolerance = 1e-15,
                               .escalation = is_circular_equatorial(orbit) && gap_of(orbit) > 1.5};
    job oracle = start_job(c, "mode", orbit, sharpest);
    box b = {.oracle = &oracle, .s = s, .count = FLUXES, .add = add_fluxes};
    for (int i = 0; i < FLUXES; i++)
        b.goal[i] = goal[i];
    const bool ok = oracle.orbit && sum_all_multipoles(&b, fluxes);
    end_job(&oracle);
    return ok;
}

void judge_balance(job *j, const gsf_estimate loss[3])
{
    static const char *const names[] = {"edot", "lzdot", "qdot"};
    j->flags[0] = '\0';
    double goal[FLUXES];
    for (int i = 0; i < FLUXES; i++)
        goal[i] = i < QDOT_INF || is_inclined(j->elements) ? loss[i / 2].error : INFINITY;
    measured fluxes[FLUXES];
    if (!fluxes_from_box(j->owner, j->elements, j->settings.field - 2, goal, fluxes))
        return;
    for (int i = 0; i < FLUXES; i += 2)
        judge(j, names[i / 2], from_real(loss[i / 2]), plus(fluxes[i], fluxes[i + 1]));
}

double state_rounding(const gsf_orbit_state *state)
{
    return 64 * DBL_EPSILON * (1 + fabs(state->q_r) + fabs(state->q_theta));
}

void rotate(const job *j, const gsf_orbit_state *state, measured a[4])
{
    const long double p = j->elements.p, e = j->elements.e, r = state->position.r;
    const measured polar_share = {r * r * state->u[THETA] * sqrtl(p - 3 - e * e) / p,
                                  is_inclined(j->elements) ? state_rounding(state) : 0};
    a[THETA] = times(polar_share, a[PHI]);
    a[PHI] = scaled_by(j->elements.x, a[PHI]);
}
