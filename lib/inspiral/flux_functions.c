/* Between the fluxes, the functions that stand for them, and the rates of the elements. */
#include "inspiral/flux_functions.h"

#include "inspiral/pace.h"
#include "weyl/drift.h"

/* Fluxes too rough to show that the gap closes are taken to close it at this part of their error.
 */
#define LEAST_CLOSING 0.01

/* Stands for an infinite error, which a zero factor would turn into NaN. */
#define UNKNOWN_ERROR 1e100

/* A smaller e takes the rates of this one, as a relative rate of e. Rounding goes as 1/e^2. */
#define LEAST_E (20 * pow(WIDE_EPSILON, 0.4))

/*
 * The units of the three rates. In the weak field they are those of Peters, Phys. Rev. 136, B1224
 * (1964), Eqs. (5.4) and (5.5). The averages over the geodesic follow the logarithms of its whirls.
 */
static void set_units(const geodesic *g, double unit[FLUX_FUNCTIONS])
{
    const gsf_orbit *orbit = &g->orbit;
    const double p = (double)orbit->given.p, square = (double)(orbit->e * orbit->e);
    const double root = sqrt(1 - square), scale = -6.4 / sqrt(p);
    unit[FLUX_OF_L] = unit[FLUX_OF_PLANE] = scale * g->inverse_cube * (1 + 7 * square / 8);
    /* dJ_r = dE/Omega - dL, divided by e^2. */
    const double of_energy = 73.0 / 24 + 37 * square / 96;
    const double of_l = (1 + root + root * root) / (1 + root) - 7 * root * root * root / 8;
    /* Near the innermost stable circle, the rate of J_r goes as the variance of r over Omega_r. */
    unit[FLUX_OF_J_R] = scale / (p * p * p) * (of_energy + of_l) * g->radial_variance *
                        (double)(orbit->omega_theta / orbit->omega_r);
}

/* The rates of the elements for those of the actions J_phi, J_theta and J_r. */
static element_rates vary(const gapped_orbit *given, const flux_response *r,
                          const wide of_action[ACTIONS])
{
    const gsf_orbit *orbit = &r->geodesic.orbit;
    constants_change change = {0};
    for (int action = 0; action < ACTIONS; action++) {
        const constants_change per_action = gsf__vary_action(orbit, action);
        change.energy += per_action.energy * of_action[action];
        change.lz += per_action.lz * of_action[action];
        change.carter += per_action.carter * of_action[action];
    }
    job_value rate[SMOOTH_ELEMENTS];
    gsf__vary_elements(orbit, &change, rate);
    element_rates of = {0};
    if (given->e > 0)
        of.e = (double)rate[OF_E_SQUARE].value / (double)(2 * orbit->e * orbit->e) * given->e;
    if (uses_function(given, FLUX_OF_PLANE))
        of.x = (double)rate[OF_X].value;
    of.gap = (double)rate[OF_P].value - r->below.by_e * of.e - r->below.by_x * of.x;
    return of;
}

gsf_status gsf__flux_response(const gapped_orbit *orbit, flux_response *r, gsf_error *error)
{
    CHECK(orbit->e <= MAX_E, GSF_OUT_OF_REACH, "the eccentricity passes %g", MAX_E);
    gsf__move_separatrix(orbit->a, orbit->e, orbit->x, &r->below);
    /* At a fixed p the geodesic is even in e, on the scale of its gap. */
    const wide e = orbit->e > 0 ? fmax(orbit->e, fmin(LEAST_E, orbit->gap / 64)) : 0;
    const wide p = r->below.p + orbit->gap, x = orbit->x, tilt = (1 - x) * (1 + x);
    CHECK(gsf__geodesic(&(elements){orbit->a, p, e, x}, &r->geodesic), GSF_OUT_OF_REACH,
          "at p = %g and e = %g the gap to the separatrix is lost in round-off", (double)p,
          orbit->e);
    set_units(&r->geodesic, r->unit);
    const double *unit = r->unit;
    const wide of_action[FLUX_FUNCTIONS][ACTIONS] = {
        {x * unit[FLUX_OF_L], (1 - WIDE(fabs)(x)) * unit[FLUX_OF_L], 0},
        {tilt * unit[FLUX_OF_PLANE], -sense_of(x) * tilt * unit[FLUX_OF_PLANE], 0},
        {0, 0, e * e * unit[FLUX_OF_J_R]}};
    for (int i = 0; i < FLUX_FUNCTIONS; i++)
        r->of[i] = uses_function(orbit, i) ? vary(orbit, r, of_action[i]) : (element_rates){0};
    return GSF_OK;
}

double gsf__response_rounding(const gapped_orbit *orbit, const flux_response *r, bool of_e)
{
    const gsf_orbit *used = &r->geodesic.orbit;
    const double e = (double)used->e, raised = e > orbit->e ? e / fmin(orbit->gap, 1) : 0;
    const double condition =
        1 / (1 - e) + (double)used->given.p / orbit->gap + (of_e && e > 0 ? 1 / (e * e) : 0);
    return 16 * WIDE_EPSILON * (double)horizon_nearness(used) * condition + 8 * raised * raised;
}

/* (exp(c q) - 1)/c and its inverse, which tend to q as c -> 0. */
static double compounded(double c, double q)
{
    return c * q == 0 ? q : expm1(c * q) / c;
}

static double uncompounded(double c, double ratio)
{
    return c * ratio == 0 ? ratio : log1p(c * ratio) / c;
}

/*
 * The rate of L is exp(q_L) units. Each of the other two rates multiplies the rate of the gap so
 * far by exp(c q), where c is what one unit of it does to the gap, over what one unit of L does.
 */
element_rates gsf__rates_of_functions(const flux_response *r, const double q[FLUX_FUNCTIONS])
{
    element_rates sum = {0};
    double so_far = 1;
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        const double c = r->of[i].gap / r->of[FLUX_OF_L].gap;
        const double units = i == FLUX_OF_L ? exp(q[i]) : so_far * compounded(c, q[i]);
        sum.e += units * r->of[i].e;
        sum.x += units * r->of[i].x;
        so_far *= exp(c * q[i]);
    }
    sum.gap = so_far * r->of[FLUX_OF_L].gap;
    return sum;
}

static gsf_status functions_of_fluxes(const flux_response *r,
                                      const gsf_estimate flux[FLUX_FUNCTIONS],
                                      gsf_estimate q[FLUX_FUNCTIONS], gsf_error *error)
{
    const gsf_orbit *orbit = &r->geodesic.orbit;
    double so_far = 1, relative_error = 0;
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        const double c = r->of[i].gap / r->of[FLUX_OF_L].gap, scale = r->unit[i] * so_far;
        const double ratio = flux[i].value / scale;
        const double ratio_error =
            fmin(fabs(flux[i].error / scale), UNKNOWN_ERROR) + fabs(ratio) * relative_error;
        const double factor = (i != FLUX_OF_L) + c * ratio, factor_error = fabs(c) * ratio_error;
        CHECK(factor + factor_error > 0, GSF_OUT_OF_REACH,
              "at p = %g and e = %g the fluxes take the orbit away from the separatrix",
              (double)orbit->given.p, (double)orbit->e);
        const double kept = factor > 0 ? factor : LEAST_CLOSING * fmin(factor_error, 1);
        /* For a small c, 1 + c ratio would lose the digits of the ratio. */
        const bool slight = i != FLUX_OF_L && factor > 0.5;
        q[i] = (gsf_estimate){slight ? uncompounded(c, ratio) : log(kept) / c,
                              fmin(ratio_error / kept, UNKNOWN_ERROR)};
        so_far *= kept;
        relative_error += factor_error / kept;
    }
    return GSF_OK;
}

gsf_status gsf__compute_functions(const gapped_orbit *orbit, const gsf_options *options,
                                  gsf_estimate q[FLUX_FUNCTIONS], gsf_error *error)
{
    flux_response r = {0};
    TRY(gsf__flux_response(orbit, &r, error));
    gsf_estimate flux[FLUX_FUNCTIONS];
    const gsf_status status =
        gsf__drift(&r.geodesic.orbit.given, DRIFT_OF_ACTIONS, options, flux, error);
    if (!has_result(status))
        return status;
    TRY(check_budget(options, error));
    for (int i = 0; i < FLUX_FUNCTIONS; i++)
        flux[i] = uses_function(orbit, i) ? flux[i] : (gsf_estimate){0, 0};
    TRY(functions_of_fluxes(&r, flux, q, error));
    return status;
}
