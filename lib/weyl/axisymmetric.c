/* The part of psi0 that is axisymmetric about the body (arXiv:1004.2276, Secs. IV B and IV C). */
#include "summation/sum.h"
#include "weyl/internal.h"

typedef struct {
    elements orbit;
    gsf_side side;
} axisymmetric_request;

DEFINE_JOB(axisymmetric)
{
    const axisymmetric_request *wanted = request;
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&wanted->orbit, &orbit, error));
    const mode_sum sum = {.modes.field = weyl_modes_of(orbit, 2),
                          .modes.width = 1,
                          .modes.summand = BEST_KERNEL(axisymmetric_summand)(),
                          .modes.summand_context = &wanted->side};
    const gsf_status status = gsf__lmodes(sum, options, result, error);
    gsf_orbit_free(orbit);
    return status;
}

static gsf_status check_orbit(const gsf_weyl *weyl, gsf_error *error)
{
    REQUIRE_POINTER(weyl);
    CHECK(weyl->orbit->a == 0 && is_circular_equatorial(&weyl->orbit->given), GSF_NOT_SUPPORTED,
          "the axisymmetric part of psi0 needs a circular equatorial orbit with a = 0");
    return GSF_OK;
}

gsf_status gsf_weyl_axisymmetric_lmodes(const gsf_weyl *weyl, gsf_side side, int lmax,
                                        gsf_estimate *modes, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    TRY(check_orbit(weyl, error));
    REQUIRE_POINTER(modes);
    REQUIRE_ENUM(side, GSF_SIDE_UP);
    REQUIRE(lmax >= 2 && lmax <= GSF_LMAX, "lmax = %d must be from 2 to %d", lmax, GSF_LMAX);
    gsf_options options = weyl->options;
    options.lmax = lmax;
    job_result result;
    const gsf_status status = RUN_JOB(
        axisymmetric, (&(axisymmetric_request){weyl->orbit->given, side}), &options, &result);
    for (size_t l = 0; l < result.count; l++)
        modes[l] = to_estimate(result.values[l]);
    free(result.values);
    return status;
}

gsf_status gsf_weyl_axisymmetric_limit(const gsf_weyl *weyl, gsf_estimate *limit, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    TRY(check_orbit(weyl, error));
    REQUIRE_POINTER(limit);
    /*
     * -(r-3)^(3/2) <chi^(-5/2)>/(r^2 (r-2)^(5/2)), where the average is 2F1(1/2, 5/2; 1; w) with
     * w = 1/(r-2). In elliptic integrals, by the arithmetic-geometric mean (DLMF 19.8.6):
     */
    const wide r = weyl->orbit->c.r2, w = 1 / (r - 2), rest = (r - 3) / (r - 2);
    wide arithmetic = 1, geometric = WIDE(sqrt)(rest), e_over_k = 1 - w / 2;
    for (int power = 1; arithmetic - geometric > 4 * WIDE_EPSILON * arithmetic; power *= 2) {
        const wide half = (arithmetic - geometric) / 2;
        e_over_k -= power * half * half;
        geometric = WIDE(sqrt)(arithmetic * geometric);
        arithmetic -= half;
    }
    const wide average = (2 * (1 + rest) * e_over_k - rest) / (3 * rest * rest * arithmetic);
    const wide value = -rest * WIDE(sqrt)(rest) * w * average / (r * r);
    *limit = to_estimate((job_value){value, -256 * WIDE_EPSILON * value});
    return GSF_OK;
}
