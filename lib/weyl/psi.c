/* psi0 and psi4 at one point. */
#include "kerr/kerr.h"
#include "summation/point_sum.h"
#include "weyl/internal.h"

typedef struct {
    elements orbit;
    int s;
    field_point at;
} psi_request;

DEFINE_JOB(psi)
{
    const psi_request *psi = request;
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&psi->orbit, &orbit, error));
    const cplx zeta =
        make_cplx((real)psi->at.r, -(real)psi->orbit.a * REAL(cos)((real)psi->at.theta));
    probe_set set;
    gsf_status status = gsf__probe_value(
        orbit, &psi->at, psi->s > 0 ? 1 : 1 / (zeta * zeta * zeta * zeta), &set, error);
    if (status == GSF_OK)
        status = gsf__converge_at_point(
            gsf__point_sum(orbit, psi->s, BEST_KERNEL(weyl_source), &psi->at, &set),
            &(output_groups){.groups = 1, .group_end = (int[]){2}}, options, result, error);
    gsf__probes_free(&set);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_weyl_evaluate(const gsf_weyl *weyl, int s, const gsf_point *point,
                             gsf_complex_estimate *psi, gsf_error *error)
{
    REQUIRE_POINTER(weyl);
    REQUIRE_POINTER(psi);
    TRY(check_weyl_spin(s, error));
    TRY(gsf__check_point((real)weyl->orbit->a, point, true, error));
    psi_request request = {.orbit = weyl->orbit->given, .s = s};
    TRY(gsf__locate_point(weyl->orbit, point, true, &request.at, error));
    job_result result;
    const gsf_status status = RUN_JOB(psi, &request, &weyl->options, &result);
    if (has_result(status))
        *psi = to_complex_estimate(result.values);
    free(result.values);
    return status;
}
