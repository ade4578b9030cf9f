/* The force handle. */
#include "selfforce/force.h"

#define MAX_PHASE 1e9

struct gsf_force {
    gsf_orbit *orbit;
    job_result result;
};

gsf_status gsf_force_create(const gsf_orbit *orbit, const gsf_options *options, gsf_force **force,
                            gsf_error *error)
{
    REQUIRE_POINTER(force);
    *force = NULL;
    REQUIRE_POINTER(orbit);
    CHECK(!is_inclined(&orbit->given), GSF_NOT_SUPPORTED,
          "the self-force on an inclined orbit (x = %.17g) is not supported: x must be 1 or -1",
          (double)orbit->x);
    gsf_force *made = calloc(1, sizeof *made);
    if (!made)
        return NO_MEMORY();
    const gsf_options settings = gsf__options_or_default(options);
    gsf_status status = gsf__orbit_build(&orbit->given, &made->orbit, error);
    if (status == GSF_OK)
        status = gsf__force_run(orbit, &settings, &made->result, error);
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

static gsf_status evaluate_curve(const gsf_force *force, int curve, real q_r, real q_theta,
                                 gsf_vector *value, gsf_error *error)
{
    REQUIRE(size_of(q_r) <= MAX_PHASE && size_of(q_theta) <= MAX_PHASE,
            "the phases q_r = %g and q_theta = %g must be within %g of 0", (double)q_r,
            (double)q_theta, MAX_PHASE);
    const gsf_orbit *orbit = force->orbit;
    const job_value *values = force->result.values;
    const int points = (int)values[FORCE_POINTS].value;
    const wide w =
        gsf__orbit_radial_anomaly(orbit, (wide)WIDEST(remainder)(q_r, 2 * WIDEST(acos)(-1)));
    *value = (gsf_vector){0};
    for (int i = 0; i < FORCE_COMPONENTS; i++)
        value->lower[force_coordinate(i)] =
            gsf__interpolate(values + curve_start(points, curve, i), points, w);

    const gsf_orbit_state state = {
        .position = {0, (real)gsf__orbit_radial_node(orbit, w).position, PI / 2, 0}};
    comoving body;
    gsf__comoving((real)orbit->a, &state, 1, &body);
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            const real g = real_part(body.c.inverse[a][b]), term = g * value->lower[b].value;
            value->upper[a].value += term;
            if (g != 0)
                value->upper[a].error +=
                    REAL(fabs)(g) * value->lower[b].error + 4 * REAL_EPSILON * REAL(fabs)(term);
        }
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
