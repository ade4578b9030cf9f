/* The force handle. */
#include "selfforce/force.h"

#define MAX_PHASE 1e9

gsf_status gsf_force_create(const gsf_orbit *orbit, const gsf_options *options, gsf_force **force,
                            gsf_error *error)
{
    REQUIRE_POINTER(force);
    *force = NULL;
    REQUIRE_POINTER(orbit);
    gsf_force *made = calloc(1, sizeof *made);
    if (!made)
        return NO_MEMORY();
    const gsf_options settings = gsf__options_or_default(options);
    gsf_status status = gsf__orbit_build(&orbit->given, &made->orbit, error);
    if (status == GSF_OK)
        status = gsf__force_run(orbit, (grid_shape){0}, &settings, &made->result, error);
    if (has_result(status))
        *force = made;
    else
        gsf_force_free(made);
    return status;
}

void gsf_force_free(gsf_force *force)
{
    if (!force)
        return;
    gsf_orbit_free(force->orbit);
    free(force->result.values);
    free(force);
}

/* `east` is a_phi/sin(theta), which stays finite at a pole. a^phi does not. */
static void raise_indices(real a, const orbit_node *radial, const orbit_node *polar,
                          gsf_estimate east, gsf_vector *v)
{
    const real r = (real)radial->position, sine = (real)polar->sine;
    const real delta = (real)horizon_delta(a, radial->position), circle = r * r + a * a;
    const real sigma = (real)(radial->rate[RATE_TAU] + polar->rate[RATE_TAU]);
    const real tt = (circle * circle / delta - a * a * sine * sine) / sigma;
    const real t_phi = 2 * a * r / (delta * sigma);
    const real phi_east = sine > 0 ? (a * a * sine / delta - 1 / sine) / sigma : 0;
    const gsf_estimate none = {0, 0};
    v->upper[T] = add_estimates(tt, v->lower[T], t_phi, v->lower[PHI]);
    v->upper[R] = add_estimates(-delta / sigma, v->lower[R], 0, none);
    v->upper[THETA] = add_estimates(-1 / sigma, v->lower[THETA], 0, none);
    v->upper[PHI] = add_estimates(t_phi, v->lower[T], phi_east, east);
    for (int c = 0; c < 4; c++)
        v->upper[c].error += 4 * REAL_EPSILON * REAL(fabs)(v->upper[c].value);
    if (sine == 0)
        v->upper[PHI].error = INFINITY;
}

static wide reduced_phase(real q)
{
    return (wide)WIDEST(remainder)(q, 2 * WIDEST(acos)(-1));
}

static gsf_status evaluate_curve(const gsf_force *force, int curve, real q_r, real q_theta,
                                 gsf_vector *value, gsf_error *error)
{
    REQUIRE(size_of(q_r) <= MAX_PHASE && size_of(q_theta) <= MAX_PHASE,
            "the phases q_r = %g and q_theta = %g must be within %g of 0", (double)q_r,
            (double)q_theta, MAX_PHASE);
    const gsf_orbit *orbit = force->orbit;
    const grid_shape shape = shape_of_result(&force->result);
    const wide radial_anomaly = gsf__orbit_radial_anomaly(orbit, reduced_phase(q_r));
    const wide polar_anomaly =
        shape.polar > 1 ? gsf__orbit_polar_anomaly(orbit, reduced_phase(q_theta)) : 0;
    wide radial_weight[MAX_RADIAL_POINTS], polar_weight[MAX_POLAR_POINTS];
    gsf__radial_weights(shape, radial_anomaly, radial_weight);
    *value = (gsf_vector){0};
    for (int c = 0; c < component_count(shape); c++) {
        const grid_function f = curve_of(&force->result, shape, curve, c);
        if (c == 0 || f.odd)
            gsf__polar_weights(shape, f.odd, polar_anomaly, polar_weight);
        value->lower[c] = gsf__interpolate(&f, radial_weight, polar_weight);
    }
    const heading direction = gsf__heading(orbit, polar_anomaly);
    rotate_from_heading(&direction, value->lower);
    const gsf_estimate east = value->lower[PHI];
    value->lower[PHI] = add_estimates(direction.sine, east, 0, east);
    const orbit_node radial = gsf__orbit_radial_node(orbit, radial_anomaly);
    const orbit_node polar = gsf__orbit_polar_node(orbit, polar_anomaly);
    raise_indices((real)orbit->a, &radial, &polar, east, value);
    return GSF_OK;
}

gsf_status gsf_force_evaluate(const gsf_force *force, gsf_force_part part, gsf_real q_r,
                              gsf_real q_theta, gsf_vector *value, gsf_error *error)
{
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(value);
    REQUIRE_ENUM(part, FORCE_PARTS - 1);
    return evaluate_curve(force, (int)part, q_r, q_theta, value, error);
}

gsf_status gsf_force_losses(const gsf_force *force, gsf_estimate *edot, gsf_estimate *lzdot,
                            gsf_error *error)
{
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(edot);
    REQUIRE_POINTER(lzdot);
    *edot = to_estimate(force->result.values[FORCE_LOSSES]);
    *lzdot = to_estimate(force->result.values[FORCE_LOSSES + 1]);
    return GSF_OK;
}

gsf_status gsf_force_carter_loss(const gsf_force *force, gsf_estimate *qdot, gsf_error *error)
{
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(qdot);
    *qdot = to_estimate(force->result.values[FORCE_LOSSES + 2]);
    return GSF_OK;
}

int gsf_force_lmax(const gsf_force *force)
{
    return force ? force->result.lmax : -1;
}

gsf_status gsf_force_lmode(const gsf_force *force, gsf_side side, int l, gsf_real q_r,
                           gsf_real q_theta, gsf_vector *mode, gsf_error *error)
{
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(mode);
    REQUIRE_ENUM(side, GSF_SIDE_UP);
    REQUIRE(l >= 0 && l <= force->result.lmax, "l = %d must be from 0 to lmax = %d", l,
            force->result.lmax);
    return evaluate_curve(force, lmode_curve(l, side), q_r, q_theta, mode, error);
}
