/* The part of psi0 that is axisymmetric about the body (arXiv:1004.2276, Secs. IV B and IV C). */
#include "weyl/internal.h"

typedef struct {
    elements orbit;
    gsf_side side;
} axisymmetric_request;

/* Y_lm(pi/2, 0)/sqrt((l+2)!/(l-2)!) for m >= 0. */
static real rotation_weight(int l, int m)
{
    if ((l + m) % 2)
        return 0;
    wide square = (2 * l + 1) / (4 * WIDE_PI * (l - 1) * l * (l + 1) * (l + 2));
    for (int i = 1; 2 * i <= l + m; i++) {
        const wide factor = (wide)(2 * i - 1) / (2 * i);
        square *= 2 * i <= l - m ? factor * factor : factor;
    }
    return parity((l + m) / 2) * (real)WIDE(sqrt)(square);
}

static void visit(const void *context, const batch *b, tally *t)
{
    const gsf_side side = ((const axisymmetric_request *)context)->side;
    const radial_point *p = &b->solution[side][0];
    vreal weight = v_const(0);
    for (int i = 0; i < LANES; i++)
        v_set(&weight, i, rotation_weight(b->l, (int)b->modes.m[i]));
    weight = v_scale(weight, b->weight * d_exp2(b->exponent[side] + p->exponent));
    tally_add(t, 0, 0, v_mul(c_mul(b->amplitude[side], p->value).re, weight),
              b->noise[side] * c_size(p->value) * d_abs(weight.hi));
}

DEFINE_JOB(axisymmetric)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&((const axisymmetric_request *)request)->orbit, &orbit, error));
    const mode_sum sum = {
        .orbit = orbit, .s = 2, .width = 1, .visit = visit, .visitor_context = request};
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
