/*
 * The asymptotic amplitudes of In and Up, from Wronskians. The waves that run the other way are
 * Delta^-s times the conjugates of Up and In of spin -s. A small reflection is a small Wronskian of
 * large solutions, so each is taken at the radius where it cancels least.
 */
#include "radial/single.h"

#define TOLERANCE (IS_QUAD ? 1e-20 : 1e-12)

enum { RADII = 10 };

/* (value, with a relative error) times 2^exponent. */
typedef struct {
    cplx value;
    double error;
    int exponent;
} scaled_value;

static cplx complex_at(const job_value *v, bool conjugated)
{
    return make_cplx((real)v[0].value, (real)(conjugated ? -v[1].value : v[1].value));
}

/* Delta^(s+1) (u v' - v u'), where v is `second`, or if `reversed` Delta^-s times its conjugate. */
static scaled_value wronskian(const radial_request *mode, const job_value *first,
                              const job_value *second, bool reversed)
{
    scaled_value best = {0, INFINITY, 0};
    for (int i = 0; i < RADII; i++, first += RADIAL_VALUES, second += RADIAL_VALUES) {
        const real delta = (real)horizon_delta((wide)mode->a, (wide)mode->r[i]);
        const real shift = reversed ? 2 * mode->s * ((real)mode->r[i] - 1) / delta : 0;
        const cplx u = complex_at(first + RADIAL_VALUE, false),
                   v = complex_at(second + RADIAL_VALUE, reversed);
        const cplx difference = complex_at(second + RADIAL_DLOG, reversed) - shift -
                                complex_at(first + RADIAL_DLOG, false);
        const double cancelled = (double)(first[RADIAL_DLOG].error + second[RADIAL_DLOG].error) +
                                 2 * REAL_EPSILON * size_of(shift);
        const double bound = cancelled / modulus(difference) +
                             (double)first[RADIAL_VALUE].error / modulus(u) +
                             (double)second[RADIAL_VALUE].error / modulus(v) + 8 * REAL_EPSILON;
        if (i == 0 || bound < best.error)
            best = (scaled_value){
                u * v * difference * REAL(pow)(delta, reversed ? 1 : mode->s + 1), bound,
                (int)(first[RADIAL_VALUE + 2].value + second[RADIAL_VALUE + 2].value)};
    }
    return best;
}

static void store_ratio(scaled_value top, cplx divisor, double divisor_error, int slot,
                        job_result *result)
{
    const cplx ratio = top.value / divisor;
    const double bound = top.error + divisor_error;
    /* A Wronskian that is all round-off may be 0, and its error is then unknown. */
    store_scaled(result->values + (size_t)slot * SCALED_VALUES, ratio,
                 bound < INFINITY ? bound * modulus(ratio) : INFINITY, top.exponent);
    result->achieved = fmax(result->achieved, bound);
}

/* K(r+), which may be a small difference. */
static widest horizon_k(const radial_request *mode)
{
    return 2 * (1 + WIDEST(sqrt)((1 - mode->a) * (1 + mode->a))) * mode->omega - mode->a * mode->m;
}

DEFINE_JOB(scattering)
{
    (void)options;
    radial_request mode = *(const radial_request *)request;
    /* From near the horizon to beyond the barrier. Each radius is a double. */
    const real kappa = (real)horizon_kappa((wide)mode.a), omega = (real)mode.omega;
    const double near = 0.1, far = fmin(8 + 2 * (mode.l + 2) / size_of(omega), 1e11);
    widest r[RADII];
    for (int i = 0; i < RADII; i++)
        r[i] = 1 + (double)kappa + near * pow(far / near, (double)i / (RADII - 1));
    mode.count = RADII;
    mode.r = r;
    const gsf_side side = mode.side, other = side == GSF_SIDE_IN ? GSF_SIDE_UP : GSF_SIDE_IN;
    /* By side, and then the other side's of spin -s. */
    job_value solution[3][RADII * RADIAL_VALUES];
    for (int i = 0; i < 3; i++) {
        radial_request one = mode;
        double unused = 0;
        one.side = i < 2 ? (gsf_side)i : other;
        one.s = i < 2 ? mode.s : -mode.s;
        one.lambda += mode.s - one.s;
        TRY(gsf__radial_values(one, solution[i], &unused, error));
    }
    /* The Wronskian of the incident wave with the reflected one. */
    const cplx waves = side == GSF_SIDE_IN ? make_cplx(0, 2 * omega)
                                           : 2 * make_cplx(mode.s * kappa, (real)horizon_k(&mode));
    const double rounding =
        side == GSF_SIDE_IN ? 0 : 16 * WIDEST_EPSILON * size_of(omega) / modulus(waves);
    TRY(gsf__job_allocate(result, 2 * SCALED_VALUES, error));
    store_ratio(wronskian(&mode, solution[GSF_SIDE_IN], solution[GSF_SIDE_UP], false), waves,
                rounding, 0, result);
    store_ratio(wronskian(&mode, solution[side], solution[2], true),
                side == GSF_SIDE_IN ? -waves : waves, rounding, 1, result);
    result->noisy = true;
    return GSF_OK;
}

gsf_status gsf_radial_amplitudes(const gsf_radial *radial, gsf_side side,
                                 gsf_scattering *amplitudes, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(radial);
    REQUIRE_POINTER(amplitudes);
    REQUIRE_ENUM(side, GSF_SIDE_UP);
    radial_request request = radial->mode;
    CHECK(request.omega != 0 && horizon_k(&request) != 0, GSF_NOT_SUPPORTED,
          "a mode with omega = 0, or that turns with the horizon, has no waves to scatter");
    request.side = side;
    gsf_options options = gsf__options_or_default(NULL);
    options.tolerance = TOLERANCE;
    job_result result;
    const gsf_status status = RUN_JOB(scattering, &request, &options, &result);
    if (has_result(status))
        *amplitudes = (gsf_scattering){
            load_scaled(result.values), load_scaled(result.values + SCALED_VALUES), {1, 0, 0, 0}};
    free(result.values);
    return status;
}
