/* The Weyl scalars, or those of the other fields, at points. */
#include "summation/point_map.h"
#include "weyl/internal.h"

typedef struct {
    elements orbit;
    int s;
    point_group group;
    void *values; /* The caller's, which the job does not touch. */
} psi_request;

DEFINE_JOB(psi)
{
    const psi_request *psi = request;
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&psi->orbit, &orbit, error));
    probe_set set;
    gsf_status status = gsf__probes_at(orbit, &psi->group, 0, 2, &set, error);
    for (int probe = 0; status == GSF_OK && probe < set.probes; probe++) {
        const field_point *at = &psi->group.at[set.place[probe].first];
        const cplx zeta = make_cplx((real)at->r, -(real)orbit->a * REAL(cos)((real)at->theta));
        /* For s < 0 the modes are those of zeta^(-2s) times the scalar. */
        cplx factor = 1;
        for (int i = 0; i < -2 * psi->s; i++)
            factor /= zeta;
        gsf__probe_value(&set, probe, factor);
    }
    if (status == GSF_OK)
        status = gsf__converge_at_points(
            gsf__point_sum(weyl_modes_of(orbit, psi->s), psi->group.at, &set),
            &(output_groups){.groups = 1, .group_end = (int[]){2}}, options, result, error);
    gsf__probes_free(&set);
    gsf_orbit_free(orbit);
    return status;
}

static gsf_status run(const void *context, const point_group *group, const gsf_options *options,
                      job_result *result, gsf_error *error)
{
    psi_request request = *(const psi_request *)context;
    request.group = *group;
    return RUN_JOB(psi, &request, options, result);
}

static void take(const void *context, size_t index, const job_value *outputs)
{
    gsf_complex_estimate *psi = ((const psi_request *)context)->values;
    psi[index] = complex_output(outputs);
}

static gsf_status evaluate(const gsf_weyl *weyl, int s, size_t count, const gsf_point *points,
                           gsf_complex_estimate *psi, gsf_status *statuses, gsf_error *error)
{
    REQUIRE_POINTER(weyl);
    REQUIRE_POINTER(psi);
    TRY(check_field_spin(s, error));
    const point_map map = {.orbit = weyl->orbit,
                           .a = (real)weyl->orbit->a,
                           .anywhere = true,
                           .outputs = 2,
                           .options = &weyl->options,
                           .run = run,
                           .take = take,
                           .context =
                               &(psi_request){.orbit = weyl->orbit->given, .s = s, .values = psi}};
    return gsf__map_points(&map, count, points, statuses, error);
}

gsf_status gsf_weyl_evaluate(const gsf_weyl *weyl, int s, const gsf_point *point,
                             gsf_complex_estimate *psi, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return evaluate(weyl, s, 1, point, psi, NULL, error);
}

gsf_status gsf_weyl_evaluate_many(const gsf_weyl *weyl, int s, size_t count,
                                  const gsf_point *points, gsf_complex_estimate *psi,
                                  gsf_status *statuses, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(statuses);
    return evaluate(weyl, s, count, points, psi, statuses, error);
}
