/*
 * The local quantities of circular equatorial orbits, down to near the light ring. The oracle has
 * l-modes in quadruple precision up to a fixed lmax, and serves several jobs on the same orbit.
 */
#include "draw.h"
#include "families.h"
#include "quad.h"
#include "results.h"
#include "tail.h"

#ifdef GSF_HAVE_QUAD

enum { JOBS = 4, INVARIANTS = GSF_INVARIANTS_DELTA_CHI + 1 };

static double angular_velocity(elements orbit)
{
    return 1 / (pow(orbit.p, 1.5) + orbit.a * orbit.x);
}

/* The l-modes take on their asymptotic form beyond a few times this. */
static double beaming_multipole(elements orbit)
{
    return 1 / gap_of(orbit) + 30 * pow(angular_velocity(orbit), 2);
}

static quad_job start_oracle(audit_case *c, const char *command, elements orbit, settings chosen)
{
    const double reach = fmin(260, 95 / angular_velocity(orbit));
    chosen.lmax = (int)fmin(44 + 10 * beaming_multipole(orbit), reach);
    chosen.tolerance = 1e-25;
    return start_quad_job(c, command, orbit, chosen);
}

static elements draw_circular_orbit(audit_case *c, double gap_min)
{
    return draw_orbit(c, (region){.gap_min = gap_min, .spin_margin = 1e-6});
}

/* Near the light ring a tight tolerance would take more multipoles than the oracle has. */
static settings draw_circular_settings(audit_case *c, elements orbit)
{
    const double beaming = beaming_multipole(orbit);
    const double tightest = beaming > 20 ? 1e-5 : (beaming > 7 ? 1e-7 : 1e-10);
    settings chosen = draw_local_settings(c, orbit, tightest);
    chosen.lmax = draw_lmax(c, 0.15, 10, 40);
    return chosen;
}

static bool redshift_oracle(audit_case *c, elements orbit, measured *delta_u, measured *b)
{
    quad_job q = start_oracle(c, "redshift --precision quad", orbit, (settings){0});
    gsf_quad_redshift *redshift;
    const bool ok = succeeded(
        &q.base, gsf_quad_redshift_create(q.orbit, q.base.options, &redshift, &q.base.error));
    if (ok) {
        lmodes modes = {.lmax = gsf_quad_redshift_lmax(redshift)};
        gsf_quad_estimate mode, completion, z0;
        for (int l = 0; l <= modes.lmax; l++) {
            gsf_quad_redshift_lmode(redshift, l, &mode, NULL);
            modes.value[l] = mode.value;
            modes.error[l] = (double)mode.error;
        }
        gsf_quad_redshift_get(redshift, GSF_REDSHIFT_HUU_COMPLETION, &completion, NULL);
        gsf_quad_orbit_get(q.orbit, GSF_ORBIT_Z0, &z0, NULL);
        *delta_u = scaled_by(-0.5L / (long double)z0.value,
                             plus(regularized_sum(&modes), from_quad(completion)));
        *b = limit_of_modes(&modes);
    }
    gsf_quad_redshift_free(redshift);
    end_quad_job(&q);
    return ok;
}

void audit_redshift_circular(audit_case *c)
{
    const elements orbit = draw_circular_orbit(c, 0.01);
    measured delta_u, b, found[REDSHIFT_QUANTITIES];
    if (!redshift_oracle(c, orbit, &delta_u, &b))
        return;
    for (int i = 0; i < 2 * JOBS; i++) {
        job j = start_job(c, "redshift", orbit, draw_circular_settings(c, orbit));
        if (compute_redshift(&j, found)) {
            judge(&j, "delta_u", found[GSF_REDSHIFT_DELTA_U], delta_u);
            if (j.settings.basis == GSF_BASIS_SPHEROIDAL)
                judge(&j, "huu_b", found[GSF_REDSHIFT_B], b);
        }
        end_job(&j);
    }
}

static measured force_component(const gsf_quad_force *force, int component)
{
    lmodes modes = {.lmax = gsf_quad_force_lmax(force)};
    gsf_quad_vector vector;
    for (int l = 0; l <= modes.lmax; l++)
        for (int side = 0; side < 2; side++) {
            gsf_quad_force_lmode(force, side, l, 0, 0, &vector, NULL);
            modes.value[l] += vector.lower[component].value / 2;
            modes.error[l] += (double)vector.lower[component].error / 2;
        }
    gsf_quad_force_evaluate(force, GSF_FORCE_COMPLETION, 0, 0, &vector, NULL);
    return plus(regularized_sum(&modes), from_quad(vector.lower[component]));
}

static bool force_oracle(audit_case *c, elements orbit, gsf_gauge gauge, measured a[4])
{
    quad_job q = start_oracle(c, "force --precision quad", orbit, (settings){.gauge = gauge});
    gsf_quad_force *force;
    const bool ok =
        succeeded(&q.base, gsf_quad_force_create(q.orbit, q.base.options, &force, &q.base.error));
    for (int i = 0; ok && i < 4; i++)
        a[i] = force_component(force, i);
    gsf_quad_force_free(force);
    end_quad_job(&q);
    return ok;
}

void audit_force_circular(audit_case *c)
{
    const elements orbit = draw_circular_orbit(c, 0.01);
    const gsf_gauge gauge = draw_chance(c, 0.5) ? GSF_GAUGE_IRG : GSF_GAUGE_ORG;
    measured oracle[4], a[4];
    if (!force_oracle(c, orbit, gauge, oracle))
        return;
    for (int i = 0; i < JOBS; i++) {
        settings chosen = draw_circular_settings(c, orbit);
        chosen.gauge = gauge;
        job j = start_job(c, "force", orbit, chosen);
        gsf_force *force = compute_force(&j);
        const bool ok = force && evaluate_force(&j, force, 0, 0, a);
        for (int k = 0; ok && k < 4; k++)
            judge(&j, force_names[k], a[k], oracle[k]);
        gsf_force_free(force);
        end_job(&j);
    }
}

static bool scalar_oracle(audit_case *c, elements orbit, measured oracle[SCALAR_VALUES])
{
    quad_job q = start_oracle(c, "force --precision quad", orbit, (settings){.field = SCALAR});
    gsf_quad_scalar_force *force;
    const bool ok = succeeded(
        &q.base, gsf_quad_scalar_force_create(q.orbit, q.base.options, &force, &q.base.error));
    for (int i = 0; ok && i < SCALAR_VALUES; i++) {
        lmodes modes = {.lmax = gsf_quad_scalar_force_lmax(force)};
        for (int l = 0; l <= modes.lmax; l++)
            for (int side = 0; side < 2; side++) {
                gsf_quad_scalar_value mode;
                gsf_quad_scalar_force_lmode(force, side, l, 0, 0, &mode, NULL);
                const gsf_quad_estimate part = i == FIELD ? mode.field : mode.force[i];
                modes.value[l] += part.value / 2;
                modes.error[l] += (double)part.error / 2;
            }
        oracle[i] = regularized_sum(&modes);
    }
    gsf_quad_scalar_force_free(force);
    end_quad_job(&q);
    return ok;
}

void audit_scalar_circular(audit_case *c)
{
    const elements orbit = draw_circular_orbit(c, 0.01);
    measured oracle[SCALAR_VALUES], found[SCALAR_VALUES];
    if (!scalar_oracle(c, orbit, oracle))
        return;
    for (int i = 0; i < JOBS; i++) {
        settings chosen = draw_circular_settings(c, orbit);
        chosen.field = SCALAR;
        job j = start_job(c, "force", orbit, chosen);
        gsf_scalar_force *force = compute_scalar_force(&j);
        const bool ok = force && evaluate_scalar_force(&j, force, 0, 0, found);
        for (int k = 0; ok && k < SCALAR_VALUES; k++)
            judge(&j, scalar_names[k], found[k], oracle[k]);
        gsf_scalar_force_free(force);
        end_job(&j);
    }
}

/* The API has no l-modes of these, so the tail is the library's, of a much longer sequence. */
static bool invariants_oracle(audit_case *c, elements orbit, gsf_gauge gauge,
                              measured oracle[INVARIANTS])
{
    quad_job q = start_oracle(c, "invariants --precision quad", orbit, (settings){.gauge = gauge});
    gsf_quad_invariants *invariants;
    const bool ok = succeeded(
        &q.base, gsf_quad_invariants_create(q.orbit, q.base.options, &invariants, &q.base.error));
    for (int i = 0; ok && i < INVARIANTS; i++) {
        gsf_quad_estimate value;
        gsf_quad_invariants_get(invariants, i, &value, NULL);
        oracle[i] = from_quad(value);
    }
    gsf_quad_invariants_free(invariants);
    end_quad_job(&q);
    return ok;
}

static void judge_invariants(job *j, const measured oracle[INVARIANTS])
{
    static const char *const names[INVARIANTS] = {
        "delta_u",         "delta_psi",      "delta_lambda_e1", "delta_lambda_e2",
        "delta_lambda_e3", "delta_lambda_b", "delta_chi"};
    gsf_invariants *invariants;
    if (!succeeded(j, gsf_invariants_create(j->orbit, j->options, &invariants, &j->error)))
        return;
    for (int i = 0; i < INVARIANTS; i++) {
        gsf_estimate value;
        if (succeeded(j, gsf_invariants_get(invariants, i, &value, &j->error)))
            judge(j, names[i], from_real(value), oracle[i]);
    }
    gsf_invariants_free(invariants);
}

/* The jobs are in the gauge that the oracle is not. */
void audit_invariants(audit_case *c)
{
    const elements orbit = draw_circular_orbit(c, 0.04);
    const bool outgoing = draw_chance(c, 0.5);
    measured oracle[INVARIANTS];
    if (!invariants_oracle(c, orbit, outgoing ? GSF_GAUGE_IRG : GSF_GAUGE_ORG, oracle))
        return;
    for (int i = 0; i < JOBS / 2; i++) {
        settings chosen = draw_circular_settings(c, orbit);
        chosen.gauge = outgoing ? GSF_GAUGE_ORG : GSF_GAUGE_IRG;
        job j = start_job(c, "invariants", orbit, chosen);
        judge_invariants(&j, oracle);
        end_job(&j);
    }
}
#endif
