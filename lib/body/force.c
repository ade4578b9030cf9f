/* Makes a force, and evaluates it between its points. */
#include "body/force.h"

IN_TWO_STAGES gsf_status gsf__force_create(const force_kind *kind, force_runner *run,
                                           const gsf_orbit *orbit, const gsf_options *options,
                                           void *force, gsf_error *error)
{
    REQUIRE_POINTER(force);
    hand_over(NULL, force);
    REQUIRE_POINTER(orbit);
    body_force *made = calloc(1, sizeof *made);
    if (!made)
        return NO_MEMORY();
    const gsf_options o = gsf__options_or_default(options);
    made->kind = kind;
    made->settings = (gsf_settings){o.tolerance,      o.lmax,  o.gauge,   o.basis,
                                    o.regularization, o.frame, o.escalate};
    gsf_status status = gsf__orbit_build(&orbit->given, &made->orbit, error);
    if (status == GSF_OK)
        status = run(orbit, &o, &made->result, error);
    if (has_result(status))
        hand_over(made, force);
    else
        gsf__force_free(made);
    return status;
}

IN_TWO_STAGES void gsf__force_free(body_force *force)
{
    if (!force)
        return;
    gsf_orbit_free(force->orbit);
    free(force->result.values);
    free(force);
}

IN_TWO_STAGES gsf_status gsf__force_at(const body_force *force, int curve, real q_r, real q_theta,
                                       force_point *value, gsf_error *error)
{
    REQUIRE(size_of(q_r) <= MAX_PHASE && size_of(q_theta) <= MAX_PHASE,
            "the phases q_r = %g and q_theta = %g must be within %g of 0", (double)q_r,
            (double)q_theta, MAX_PHASE);
    const gsf_orbit *orbit = force->orbit;
    const force_curves curves = curves_of(&force->result);
    const grid_shape shape = curves.shape;
    const wide radial_anomaly = gsf__orbit_radial_anomaly(orbit, (wide)reduced_angle(q_r));
    const wide polar_anomaly =
        shape.polar > 1 ? gsf__orbit_polar_anomaly(orbit, (wide)reduced_angle(q_theta)) : 0;
    wide radial_weight[MAX_RADIAL_POINTS], polar_weight[MAX_POLAR_POINTS];
    gsf__radial_weights(shape, radial_anomaly, radial_weight);
    *value = (force_point){.radial = gsf__orbit_radial_node(orbit, radial_anomaly),
                           .polar = gsf__orbit_polar_node(orbit, polar_anomaly)};
    for (int c = 0; c < curves.components; c++) {
        const grid_function f = curve_of(&curves, curve, c);
        if (c == 0 || c >= FORCE_ACROSS)
            gsf__polar_weights(shape, f.odd, polar_anomaly, polar_weight);
        value->lower[c] = gsf__interpolate(&f, radial_weight, polar_weight);
    }
    const heading direction = gsf__heading(orbit, polar_anomaly);
    rotate_from_heading(&direction, value->lower);
    value->east = value->lower[PHI];
    value->lower[PHI] = add_estimates(direction.sine, value->east, 0, value->east);
    return GSF_OK;
}

IN_TWO_STAGES gsf_status gsf__force_lmode_curve(const body_force *force, gsf_side side, int l,
                                                int *curve, gsf_error *error)
{
    REQUIRE_ENUM(side, GSF_SIDE_UP);
    REQUIRE(l >= 0 && l <= force->result.lmax, "l = %d must be from 0 to lmax = %d", l,
            force->result.lmax);
    *curve = lmode_curve(l, side);
    return GSF_OK;
}
