/* The radial handle. */
#include "harmonics/internal.h"
#include "radial/single.h"

#define TOLERANCE (IS_QUAD ? 1e-20 : 1e-13)

struct gsf_radial {
    radial_request mode;
};

static wide eigenvalue(const radial_request *mode)
{
    spherical_basis basis;
    spheroidal h;
    gsf__basis_start(&basis, mode->s, mode->m);
    gsf__spheroidal_solve(&basis, mode->l, (wide)(mode->a * mode->omega), true, &h);
    return h.lambda;
}

DEFINE_JOB(radial)
{
    radial_request mode = *(const radial_request *)request;
    if (IS_QUAD && !mode.lambda_is_quad)
        mode.lambda = eigenvalue(&mode);
    const wide a = (wide)mode.a, kappa = horizon_kappa(a);
    if (mode.side == GSF_SIDE_UP)
        TRY(gsf__check_horizon_waves((double)kappa,
                                     (double)(2 * (1 + kappa) * (wide)mode.omega - a * mode.m),
                                     (double)horizon_height(a, (wide)mode.r), error));
    TRY(gsf__job_allocate(result, RADIAL_VALUES, error));
    result->achieved = BEST_KERNEL(radial_single)(&mode, result->values);
    result->noisy = true;
    (void)options;
    return GSF_OK;
}

gsf_status gsf_radial_create(int s, int l, int m, gsf_real a, gsf_real omega, gsf_radial **radial,
                             gsf_error *error)
{
    REQUIRE_POINTER(radial);
    *radial = NULL;
    TRY(gsf__check_harmonic(s, l, m, error));
    TRY(check_spin(a, error));
    TRY(gsf__check_frequency(omega, error));
    radial_request mode = {
        .s = s, .l = l, .m = m, .a = a, .omega = omega, .lambda_is_quad = IS_QUAD};
    mode.lambda = eigenvalue(&mode);
    *radial = malloc(sizeof **radial);
    if (!*radial)
        return NO_MEMORY();
    (*radial)->mode = mode;
    return GSF_OK;
}

void gsf_radial_free(gsf_radial *radial)
{
    free(radial);
}

gsf_status gsf_radial_eigenvalue(const gsf_radial *radial, gsf_estimate *lambda, gsf_error *error)
{
    REQUIRE_POINTER(radial);
    REQUIRE_POINTER(lambda);
    const radial_request *mode = &radial->mode;
    const double c = fabs((double)(mode->a * mode->omega));
    *lambda =
        to_estimate((job_value){mode->lambda, 16 * WIDE_EPSILON * c * (c + 2 * abs(mode->m) + 4)});
    return GSF_OK;
}

gsf_status gsf_radial_evaluate(const gsf_radial *radial, gsf_side side, gsf_real r,
                               gsf_radial_value *value, gsf_error *error)
{
    REQUIRE_POINTER(radial);
    REQUIRE_POINTER(value);
    REQUIRE_ENUM(side, GSF_SIDE_UP);
    TRY(check_radius((real)radial->mode.a, r, error));
    radial_request request = radial->mode;
    request.side = side;
    request.r = r;
    gsf_options options = gsf__options_or_default(NULL);
    options.tolerance = TOLERANCE;
    job_result result;
    const gsf_status status = RUN_JOB(radial, &request, &options, &result);
    if (has_result(status))
        *value = (gsf_radial_value){load_scaled(result.values + RADIAL_VALUE),
                                    load_scaled(result.values + RADIAL_SLOPE),
                                    to_complex_estimate(result.values + RADIAL_DLOG)};
    free(result.values);
    return status;
}
