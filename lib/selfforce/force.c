/* The handle of the gravitational self-force. */
#include "selfforce/force.h"

#include "body/force_file.h"

static gsf_status run(const gsf_orbit *orbit, const gsf_options *options, job_result *result,
                      gsf_error *error)
{
    return gsf__gravity_run(orbit, (grid_shape){0}, options, result, error);
}

gsf_status gsf_force_create(const gsf_orbit *orbit, const gsf_options *options, gsf_force **force,
                            gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return gsf__force_create(&gravitational_force, run, orbit, options, force, error);
}

void gsf_force_free(gsf_force *force)
{
    gsf__force_free((body_force *)force);
}

/* a^phi is infinite at a pole. */
static gsf_vector raise_indices(real a, const force_point *at)
{
    const real r = (real)at->radial.position, sine = (real)at->polar.sine;
    const real delta = (real)horizon_delta(a, at->radial.position), circle = r * r + a * a;
    const real sigma = (real)(at->radial.rate[RATE_TAU] + at->polar.rate[RATE_TAU]);
    const real tt = (circle * circle / delta - a * a * sine * sine) / sigma;
    const real t_phi = 2 * a * r / (delta * sigma);
    const real phi_east = sine > 0 ? (a * a * sine / delta - 1 / sine) / sigma : 0;
    const gsf_estimate none = {0, 0}, *lower = at->lower;
    gsf_vector v = {.upper = {add_estimates(tt, lower[T], t_phi, lower[PHI]),
                              add_estimates(-delta / sigma, lower[R], 0, none),
                              add_estimates(-1 / sigma, lower[THETA], 0, none),
                              add_estimates(t_phi, lower[T], phi_east, at->east)}};
    for (int c = 0; c < 4; c++) {
        v.lower[c] = lower[c];
        v.upper[c].error += 4 * REAL_EPSILON * REAL(fabs)(v.upper[c].value);
    }
    if (sine == 0)
        v.upper[PHI].error = INFINITY;
    return v;
}

static gsf_status evaluate_curve(const gsf_force *force, int curve, real q_r, real q_theta,
                                 gsf_vector *value, gsf_error *error)
{
    force_point at;
    TRY(gsf__force_at(&force->body, curve, q_r, q_theta, &at, error));
    *value = raise_indices((real)force->body.orbit->a, &at);
    return GSF_OK;
}

gsf_status gsf_force_evaluate(const gsf_force *force, gsf_force_part part, gsf_real q_r,
                              gsf_real q_theta, gsf_vector *value, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(value);
    REQUIRE_ENUM(part, FORCE_PARTS - 1);
    return evaluate_curve(force, (int)part, q_r, q_theta, value, error);
}

gsf_status gsf_force_fourier(const gsf_force *force, gsf_force_part part, int nmax, int kmax,
                             gsf_complex_estimate (*coefficients)[4], gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(force);
    return gsf__force_fourier(&force->body, (int)part, nmax, kmax, coefficients, error);
}

gsf_status gsf_force_losses(const gsf_force *force, gsf_estimate *edot, gsf_estimate *lzdot,
                            gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(edot);
    REQUIRE_POINTER(lzdot);
    *edot = to_estimate(force->body.result.values[FORCE_LOSSES]);
    *lzdot = to_estimate(force->body.result.values[FORCE_LOSSES + 1]);
    return GSF_OK;
}

gsf_status gsf_force_carter_loss(const gsf_force *force, gsf_estimate *qdot, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(qdot);
    *qdot = to_estimate(force->body.result.values[FORCE_LOSSES + 2]);
    return GSF_OK;
}

int gsf_force_lmax(const gsf_force *force)
{
    return force ? force->body.result.lmax : -1;
}

gsf_status gsf_force_lmode(const gsf_force *force, gsf_side side, int l, gsf_real q_r,
                           gsf_real q_theta, gsf_vector *mode, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(mode);
    int curve;
    TRY(gsf__force_lmode_curve(&force->body, side, l, &curve, error));
    return evaluate_curve(force, curve, q_r, q_theta, mode, error);
}

const gsf_orbit *gsf_force_orbit(const gsf_force *force)
{
    return force ? force->body.orbit : NULL;
}

const gsf_settings *gsf_force_settings(const gsf_force *force)
{
    return force ? &force->body.settings : NULL;
}

gsf_status gsf_force_to_bytes(const gsf_force *force, size_t capacity, void *bytes, size_t *size,
                              gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return gsf__force_to_bytes((const body_force *)force, capacity, bytes, size, error);
}

gsf_status gsf_force_save(const gsf_force *force, const char *path, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return gsf__force_save((const body_force *)force, path, error);
}

gsf_status gsf_force_from_bytes(size_t size, const void *bytes, gsf_force **force, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return gsf__force_from_bytes(&gravitational_force, size, bytes, force, error);
}

gsf_status gsf_force_load(const char *path, gsf_force **force, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return gsf__force_load(&gravitational_force, path, force, error);
}
