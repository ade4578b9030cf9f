/* The radial handle. */
#include "harmonics/internal.h"
#include "radial/single.h"

#define TOLERANCE (IS_QUAD ? 1e-20 : 1e-13)

enum { MAX_RADII = 1000000 };

static gsf_status set_eigenvalue(void *request, gsf_error *error)
{
    (void)error;
    radial_request *mode = request;
    spherical_basis basis;
    spheroidal h;
    gsf__basis_start(&basis, mode->s, mode->m);
    gsf__spheroidal_solve(&basis, mode->l, (wide)(mode->a * mode->omega), true, &h);
    mode->lambda = h.lambda;
    return GSF_OK;
}

gsf_status gsf__radial_values(radial_request mode, job_value *values, double *achieved,
                              gsf_error *error)
{
    if (IS_QUAD && !mode.lambda_is_quad)
        TRY(set_eigenvalue(&mode, error));
    const wide a = (wide)mode.a, kappa = horizon_kappa(a);
    if (mode.side == GSF_SIDE_UP || mode.count > 1)
        TRY(gsf__check_horizon_waves((double)kappa,
                                     (double)(2 * (1 + kappa) * (wide)mode.omega - a * mode.m),
                                     (double)horizon_height(a, (wide)mode.r[0]), error));
    return BEST_KERNEL(radial_single)(&mode, values, achieved, error);
}

DEFINE_JOB(radial)
{
    (void)options;
    const radial_request *mode = request;
    TRY(gsf__job_allocate(result, (size_t)mode->count * RADIAL_VALUES, error));
    result->noisy = true;
    return gsf__radial_values(*mode, result->values, &result->achieved, error);
}

gsf_status gsf_radial_create(int s, int l, int m, gsf_real a, gsf_real omega, gsf_radial **radial,
                             gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(radial);
    *radial = NULL;
    TRY(gsf__check_harmonic(s, l, m, error));
    TRY(check_spin(a, error));
    TRY(gsf__check_frequency(omega, error));
    radial_request mode = {
        .s = s, .l = l, .m = m, .a = a, .omega = omega, .lambda_is_quad = IS_QUAD};
    TRY(gsf__with_room(set_eigenvalue, &mode, error));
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
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(radial);
    REQUIRE_POINTER(lambda);
    const radial_request *mode = &radial->mode;
    const double c = fabs((double)(mode->a * mode->omega));
    *lambda =
        to_estimate((job_value){mode->lambda, 16 * WIDE_EPSILON * c * (c + 2 * abs(mode->m) + 4)});
    return GSF_OK;
}

static int ascending(const void *left, const void *right)
{
    const widest u = *(const widest *)left, v = *(const widest *)right;
    return (u > v) - (u < v);
}

gsf_status gsf_radial_evaluate_many(const gsf_radial *radial, gsf_side side, size_t count,
                                    const gsf_real *r, gsf_radial_value *values, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(radial);
    REQUIRE_POINTER(r);
    REQUIRE_POINTER(values);
    REQUIRE_ENUM(side, GSF_SIDE_UP);
    REQUIRE(count <= MAX_RADII, "count = %zu is above the limit of %d", count, MAX_RADII);
    for (size_t i = 0; i < count; i++)
        TRY(check_radius((real)radial->mode.a, r[i], error));
    if (count == 0)
        return GSF_OK;
    widest *sorted = malloc(count * sizeof *sorted);
    if (!sorted)
        return NO_MEMORY();
    for (size_t i = 0; i < count; i++)
        sorted[i] = r[i];
    qsort(sorted, count, sizeof *sorted, ascending);
    radial_request request = radial->mode;
    request.side = side;
    request.r = sorted;
    for (size_t i = 0; i < count; i++)
        if (i == 0 || sorted[i] != sorted[request.count - 1])
            sorted[request.count++] = sorted[i];
    gsf_options options = gsf__options_or_default(NULL);
    options.tolerance = TOLERANCE;
    job_result result;
    const gsf_status status = RUN_JOB(radial, &request, &options, &result);
    for (size_t i = 0; i < count && has_result(status); i++) {
        const widest *found =
            bsearch(&(widest){r[i]}, sorted, request.count, sizeof *sorted, ascending);
        const job_value *v = result.values + (found - sorted) * RADIAL_VALUES;
        values[i] = (gsf_radial_value){load_scaled(v + RADIAL_VALUE), load_scaled(v + RADIAL_SLOPE),
                                       to_complex_estimate(v + RADIAL_DLOG)};
    }
    free(result.values);
    free(sorted);
    return status;
}

gsf_status gsf_radial_evaluate(const gsf_radial *radial, gsf_side side, gsf_real r,
                               gsf_radial_value *value, gsf_error *error)
{
    return gsf_radial_evaluate_many(radial, side, 1, &r, value, error);
}
