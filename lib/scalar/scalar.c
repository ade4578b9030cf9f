/* The handle of the scalar self-force. */
#include "scalar/scalar.h"

#include "body/force_file.h"

struct gsf_scalar_force {
    body_force body;
};

gsf_status gsf_scalar_force_create(const gsf_orbit *orbit, const gsf_options *options,
                                   gsf_scalar_force **force, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return gsf__force_create(&scalar_force, gsf__scalar_run, orbit, options, force, error);
}

void gsf_scalar_force_free(gsf_scalar_force *force)
{
    gsf__force_free((body_force *)force);
}

static gsf_status evaluate_curve(const gsf_scalar_force *force, int curve, real q_r, real q_theta,
                                 gsf_scalar_value *value, gsf_error *error)
{
    force_point at;
    TRY(gsf__force_at(&force->body, curve, q_r, q_theta, &at, error));
    *value = (gsf_scalar_value){{at.lower[T], at.lower[R], at.lower[THETA], at.lower[PHI]},
                                at.lower[FORCE_FIELD]};
    return GSF_OK;
}

gsf_status gsf_scalar_force_evaluate(const gsf_scalar_force *force, gsf_force_part part,
                                     gsf_real q_r, gsf_real q_theta, gsf_scalar_value *value,
                                     gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(value);
    REQUIRE_ENUM(part, FORCE_PARTS - 1);
    return evaluate_curve(force, (int)part, q_r, q_theta, value, error);
}

gsf_status gsf_scalar_force_fourier(const gsf_scalar_force *force, gsf_force_part part, int nmax,
                                    int kmax, gsf_complex_estimate (*coefficients)[4],
                                    gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(force);
    return gsf__force_fourier(&force->body, (int)part, nmax, kmax, coefficients, error);
}

gsf_status gsf_scalar_force_losses(const gsf_scalar_force *force, gsf_estimate *edot,
                                   gsf_estimate *lzdot, gsf_estimate *qdot, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(force);
    REQUIRE(edot && lzdot && qdot, "edot, lzdot or qdot is NULL");
    gsf_estimate *loss[3] = {edot, lzdot, qdot};
    for (int i = 0; i < 3; i++)
        *loss[i] = to_estimate(force->body.result.values[FORCE_LOSSES + i]);
    return GSF_OK;
}

int gsf_scalar_force_lmax(const gsf_scalar_force *force)
{
    return force ? force->body.result.lmax : -1;
}

gsf_status gsf_scalar_force_lmode(const gsf_scalar_force *force, gsf_side side, int l, gsf_real q_r,
                                  gsf_real q_theta, gsf_scalar_value *mode, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(mode);
    int curve;
    TRY(gsf__force_lmode_curve(&force->body, side, l, &curve, error));
    return evaluate_curve(force, curve, q_r, q_theta, mode, error);
}

const gsf_orbit *gsf_scalar_force_orbit(const gsf_scalar_force *force)
{
    return force ? force->body.orbit : NULL;
}

const gsf_settings *gsf_scalar_force_settings(const gsf_scalar_force *force)
{
    return force ? &force->body.settings : NULL;
}

gsf_status gsf_scalar_force_save(const gsf_scalar_force *force, const char *path, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return gsf__force_save((const body_force *)force, path, error);
}

gsf_status gsf_scalar_force_load(const char *path, gsf_scalar_force **force, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return gsf__force_load(&scalar_force, path, force, error);
}

gsf_status gsf_scalar_force_to_bytes(const gsf_scalar_force *force, size_t capacity, void *bytes,
                                     size_t *size, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return gsf__force_to_bytes((const body_force *)force, capacity, bytes, size, error);
}

gsf_status gsf_scalar_force_from_bytes(size_t size, const void *bytes, gsf_scalar_force **force,
                                       gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return gsf__force_from_bytes(&scalar_force, size, bytes, force, error);
}
