/* The rates of the elements against boxes of modes, and inspirals against plain steps in time. */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"
#include "tail.h"

#ifdef GSF_HAVE_QUAD
/* The derivatives of p, e and x by E, Lz and Q, from the elements of orbits close by. */
static bool find_jacobian(job *j, double slope[3][3])
{
    const elements o = j->elements;
    gsf_quad_orbit *orbit;
    gsf_quad_estimate constant[3];
    bool ok = succeeded(j, gsf_quad_orbit_create(o.a, o.p, o.e, o.x, &orbit, &j->error));
    for (int i = 0; ok && i < 3; i++)
        gsf_quad_orbit_get(orbit, i, &constant[i], NULL);
    gsf_quad_orbit_free(orbit);
    for (int i = 0; ok && i < (is_inclined(o) ? 3 : 2); i++) {
        const double size[3] = {1 / o.p, sqrt(o.p), (double)constant[2].value};
        const double step = 1e-11 * size[i] * o.e * o.e;
        gsf_quad_elements moved[2] = {0};
        for (int side = 0; ok && side < 2; side++) {
            widest at[3] = {constant[0].value, constant[1].value, constant[2].value};
            at[i] += side ? step : -step;
            ok = succeeded(j, gsf_quad_elements_from_constants(o.a, at[0], at[1], at[2],
                                                               &moved[side], &j->error));
        }
        slope[0][i] = (double)((moved[1].p.value - moved[0].p.value) / (2 * step));
        slope[1][i] = (double)((moved[1].e.value - moved[0].e.value) / (2 * step));
        slope[2][i] = (double)((moved[1].x.value - moved[0].x.value) / (2 * step));
    }
    return ok;
}

static void judge_rates(job *j, const gsf_estimate rate[3], double slope[3][3])
{
    static const char *const names[] = {"pdot", "eccdot", "xdot"};
    double goal[FLUXES];
    for (int k = 0; k < FLUXES; k++) {
        goal[k] = INFINITY;
        for (int i = 0; i < 3; i++)
            goal[k] = fmin(goal[k], rate[i].error / fabs(4 * slope[i][k / 2]));
    }
    measured fluxes[FLUXES];
    if (!fluxes_from_box(j->owner, j->elements, 2, goal, fluxes))
        return;
    for (int i = 0; i < 3; i++) {
        measured sum = {0};
        for (int k = 0; k < FLUXES; k++)
            if (slope[i][k / 2] != 0)
                sum = plus(sum, times((measured){-slope[i][k / 2], 1e-14 * fabs(slope[i][k / 2])},
                                      fluxes[k]));
        judge(j, names[i], from_real(rate[i]), sum);
    }
}

void audit_rates(audit_case *c)
{
    const region where = {.inclined = 0.6,
                          .eccentric = 1,
                          .e_min = 0.02,
                          .e_max = 0.8,
                          .gap_min = 1e-3,
                          .spin_margin = 1e-6};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, 1e-9);
    make_affordable(c, LIKE_FLUX, 1e4, &orbit, &chosen);
    job j = start_job(c, "rates", orbit, chosen);
    gsf_rates rates;
    double slope[3][3] = {{0}};
    if (orbit.e > 0 && succeeded(&j, gsf_rates_average(j.orbit, j.options, &rates, &j.error)) &&
        find_jacobian(&j, slope))
        judge_rates(&j, (gsf_estimate[]){rates.pdot, rates.eccdot, rates.xdot}, slope);
    end_job(&j);
}
#endif

enum { P, E, X, RADIAL, POLAR, AZIMUTHAL, VARIABLES };

static bool drift(job *j, const double y[VARIABLES], double rate[VARIABLES])
{
    const settings sharp = {.tolerance = j->settings.tolerance / 300};
    job here = start_job(j->owner, "rates", (elements){j->elements.a, y[P], y[E], y[X]}, sharp);
    gsf_rates rates = {0};
    const bool ok =
        succeeded(&here, gsf_rates_average(here.orbit, here.options, &rates, &here.error));
    rate[P] = rates.pdot.value;
    rate[E] = rates.eccdot.value;
    rate[X] = rates.xdot.value;
    for (int i = 0; ok && i < 3; i++)
        rate[RADIAL + i] = real_value(orbit_constant(&here, GSF_ORBIT_OMEGA_R + i));
    end_job(&here);
    return ok;
}

/* The classical Runge-Kutta method, at a mass ratio of 1. */
static bool step_through(job *j, double time, int steps, double y[VARIABLES])
{
    const double h = time / steps;
    for (int step = 0; step < steps; step++) {
        double rate[VARIABLES] = {0}, sum[VARIABLES] = {0}, at[VARIABLES];
        for (int stage = 0; stage < 4; stage++) {
            for (int i = 0; i < VARIABLES; i++)
                at[i] = y[i] + h * (stage < 3 ? 0.5 : 1) * rate[i];
            if (!drift(j, at, rate))
                return false;
            for (int i = 0; i < VARIABLES; i++)
                sum[i] += h * rate[i] / (stage % 3 ? 3 : 6);
        }
        for (int i = 0; i < VARIABLES; i++)
            y[i] += sum[i];
    }
    return true;
}

static void judge_state(job *j, const gsf_inspiral_state *state)
{
    static const char *const names[VARIABLES] = {"p",       "e",           "x",
                                                 "phase_r", "phase_theta", "phase_phi"};
    const elements o = j->elements;
    const gsf_estimate found[VARIABLES] = {state->p,       state->e,           state->x,
                                           state->phase_r, state->phase_theta, state->phase_phi};
    const double start[VARIABLES] = {o.p, o.e, o.x};
    double coarse[VARIABLES] = {o.p, o.e, o.x}, fine[VARIABLES] = {o.p, o.e, o.x};
    if (!step_through(j, state->t.value, 4, coarse) || !step_through(j, state->t.value, 8, fine))
        return;
    /* Omega_phi jumps where x changes sign, which these steps do not allow for. */
    for (int i = 0; i < (o.x * fine[X] > 0 ? VARIABLES : AZIMUTHAL); i++) {
        const double correction = (fine[i] - coarse[i]) / 15;
        const double of_rates = fabs(fine[i] - start[i]) * j->settings.tolerance / 200;
        if (found[i].error > 0)
            judge(j, names[i], from_real(found[i]),
                  (measured){fine[i] + correction,
                             2 * fabs(correction) + of_rates + 1e-15 * fabs(fine[i])});
    }
}

/* The state is taken in the first half of the time, where a few plain steps are good enough. */
void audit_inspiral(audit_case *c)
{
    const region where = {
        .inclined = 0.5, .eccentric = 0.5, .e_max = 0.4, .gap_min = 0.3, .spin_margin = 1e-3};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, 1e-6);
    make_affordable(c, LIKE_FLUX, 1e3, &orbit, &chosen);
    job j = start_job(c, "inspiral --mass-ratio 1", orbit, chosen);
    gsf_estimate separatrix;
    gsf_orbit_separatrix(orbit.a, orbit.e, orbit.x, &separatrix, NULL);
    const double gap = rounded((orbit.p - separatrix.value) * draw_logarithmic(c, 1e-3, 0.7), 4);
    add_flag(&j, "end-gap", gap);
    gsf_inspiral *inspiral = NULL;
    gsf_inspiral_state state;
    if (gap > 0 &&
        succeeded(&j, gsf_inspiral_create(j.orbit, NULL, 1, gap, j.options, &inspiral, &j.error)) &&
        succeeded(&j, gsf_inspiral_sample(inspiral, 1, &state, &j.error))) {
        const double t = rounded(state.t.value * draw_uniform(c, 0.05, 0.5), 3);
        add_flag(&j, "t", t);
        if (succeeded(&j, gsf_inspiral_evaluate(inspiral, t, &state, &j.error)))
            judge_state(&j, &state);
    }
    gsf_inspiral_free(inspiral);
    end_job(&j);
}
