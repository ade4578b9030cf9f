/*
 * The radial handle. One mode fills all four lanes, each with its parameters nudged by a
 * rounding or two; how far the lanes drift apart measures the error.
 */
#include "radial/internal.h"

#include "core/scaled.h"
#include "harmonics/internal.h"

#define TOLERANCE (IS_QUAD ? 1e-20 : 1e-13)

/* The values of the job. */
enum { VALUE = 0, SLOPE = SCALED_VALUES, DLOG = 2 * SCALED_VALUES, VALUES = DLOG + 2 };

typedef struct {
    int s, l, m;
    widest a, omega, lambda;
    bool lambda_is_quad;
    gsf_side side;
    widest r;
} radial_request;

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

static radial_modes nudged_modes(const radial_request *mode, int sign, wide lambda)
{
    const wide a = (wide)mode->a;
    const double nudges[LANES][3] = {{0, 0, 0}, {1, -1, 1}, {-1, -1, -1}, {1, 1, -2}};
    const widest horizon = 1 + WIDEST(sqrt)((1 - mode->a) * (1 + mode->a));
    const widest k = sign * (2 * horizon * mode->omega - mode->a * mode->m);
    radial_modes modes = gsf__radial_modes(sign * mode->s, a);
    for (int i = 0; i < LANES; i++) {
        const wide omega = (wide)mode->omega * (1 + (wide)nudges[i][0] * LANE_EPSILON);
        gsf__radial_modes_set(&modes, i, a, mode->l, sign * mode->m, sign * omega,
                              (lambda + (sign < 0 ? 2 * mode->s : 0)) *
                                  (1 + (wide)nudges[i][1] * LANE_EPSILON));
        v_set(&modes.horizon_k, i, (real)(k * (1 + (widest)nudges[i][2] * LANE_EPSILON)));
    }
    return modes;
}

/* The solution that is ingoing at infinity: Delta^-s times Up of the reversed equation. */
static radial_point solve_down(const radial_modes *reversed, const radius *at)
{
    radial_point p;
    KERNEL(radial_solve)(reversed, GSF_SIDE_UP, 1, at, &p);
    const vreal x = v_add(v_spread(at->height), reversed->kappa);
    p.slope = c_fma_real(p.value, v_times(v_mul(x, v_spread(at->inverse_delta)), 2 * reversed->s),
                         p.slope);
    for (int k = 0; k < abs(reversed->s); k++) {
        const vreal factor = v_spread(reversed->s > 0 ? at->delta : at->inverse_delta);
        p.value = c_mul_real(p.value, factor);
        p.slope = c_mul_real(p.slope, factor);
    }
    return p;
}

static vcplx wronskian(const radial_point *u, const radial_point *v)
{
    return c_sub(c_mul(u->value, v->slope), c_mul(u->slope, v->value));
}

/* Far out in the wave zone In is not stepped, but matched to the two waves at `near`. */
static radial_point match_waves(const radial_modes *modes, const radial_modes *reversed,
                                const radius *near, const radius *far)
{
    radial_point in, up[2], down[2];
    KERNEL(radial_solve)(modes, GSF_SIDE_IN, 1, near, &in);
    for (int i = 0; i < 2; i++) {
        KERNEL(radial_solve)(modes, GSF_SIDE_UP, 1, i ? far : near, &up[i]);
        down[i] = solve_down(reversed, i ? far : near);
    }
    const vcplx inverse = c_inverse(wronskian(&down[0], &up[0]));
    const vcplx of_up =
        c_scale(c_mul(wronskian(&down[0], &in), inverse), d_exp2(up[1].exponent - up[0].exponent));
    const vcplx of_down = c_scale(c_mul(wronskian(&in, &up[0]), inverse),
                                  d_exp2(down[1].exponent - down[0].exponent));
    return (radial_point){c_fma(of_up, up[1].value, c_mul(of_down, down[1].value)),
                          c_fma(of_up, up[1].slope, c_mul(of_down, down[1].slope)), in.exponent,
                          in.roundings};
}

static radial_point solve(const radial_request *mode, wide lambda, const radial_modes *modes)
{
    const radius at = gsf__radius((wide)mode->a, (wide)mode->r);
    const double wave_zone = 10 + (2 * mode->l + 100) / fabs((double)mode->omega);
    if (mode->side == GSF_SIDE_IN && mode->r > 2 * wave_zone) {
        const radial_modes reversed = nudged_modes(mode, -1, lambda);
        const radius near = gsf__radius((wide)mode->a, wave_zone);
        return match_waves(modes, &reversed, &near, &at);
    }
    radial_point point;
    KERNEL(radial_solve)(modes, mode->side, 1, &at, &point);
    return point;
}

/* An error bound from the lanes, with `roundings` more that they have in common. */
static double spread(const cplx z[LANES], double roundings)
{
    double largest = 0;
    for (int i = 1; i < LANES; i++)
        largest = fmax(largest, modulus(z[i] - z[0]));
    return 4 * largest + roundings * LANE_EPSILON * modulus(z[0]);
}

DEFINE_JOB(radial)
{
    const radial_request *mode = request;
    const wide lambda = IS_QUAD && !mode->lambda_is_quad ? eigenvalue(mode) : (wide)mode->lambda;
    const radial_modes modes = nudged_modes(mode, 1, lambda);
    const radial_point point = solve(mode, lambda, &modes);

    cplx value[LANES], slope[LANES], dlog[LANES];
    for (int i = 0; i < LANES; i++) {
        const cplx factor = (mode->side == GSF_SIDE_IN ? gsf__radial_in_factor(&modes, i) : 1) *
                            d_exp2(point.exponent - point.exponent[0])[i];
        value[i] = factor * c_get(point.value, i);
        slope[i] = factor * c_get(point.slope, i);
        dlog[i] = c_get(point.slope, i) / c_get(point.value, i);
    }
    /* The lanes share the rounding of r, of the horizon and of the phase. */
    const double r = (double)mode->r, kappa = modes.kappa.hi[0],
                 height = (double)((wide)mode->r - 1 - horizon_kappa((wide)mode->a));
    const double position = 1 + WIDE_EPSILON / LANE_EPSILON * r / height;
    const double winding =
        (fabs(modes.horizon_k.hi[0]) + abs(mode->m)) * (1 + log1p(kappa / height)) / kappa;
    const double common = 16 + 2 * (mode->l + winding + fabs((double)mode->omega) * r) +
                          2 * position * (modulus(dlog[0]) * height);
    const double size = fmax(modulus(dlog[0]), 1 / r);
    /* The power of Delta in R_in may cancel against f. */
    const double cancelled = mode->side == GSF_SIDE_IN ? 2 * abs(mode->s) / height : 0;
    const double dlog_error = spread(dlog, 8 * position) + 8 * LANE_EPSILON * (size + cancelled);
    const double value_error = spread(value, common);

    TRY(gsf__job_allocate(result, VALUES, error));
    const int exponent = (int)point.exponent[0];
    store_scaled(result->values + VALUE, value[0], value_error, exponent);
    store_scaled(result->values + SLOPE, slope[0],
                 spread(slope, common) + dlog_error * modulus(value[0]), exponent);
    result->values[DLOG] = (job_value){real_part(dlog[0]), dlog_error};
    result->values[DLOG + 1] = (job_value){imag_part(dlog[0]), 0};
    result->achieved = dlog_error / size;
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
        *value = (gsf_radial_value){load_scaled(result.values + VALUE),
                                    load_scaled(result.values + SLOPE),
                                    to_complex_estimate(result.values + DLOG)};
    free(result.values);
    return status;
}
