/* The metric handle. */
#include "metric/components.h"

struct gsf_metric {
    gsf_hertz *hertz;
};

typedef enum { WHOLE, LMODES, COMPLETION } metric_part;

typedef struct {
    potential source;
    field_point at;
    metric_part part;
} metric_request;

static gsf_status complete(const gsf_orbit *orbit, const field_point *at,
                           const gsf_options *options, const double *unit, job_value *outputs,
                           gsf_error *error)
{
    completion c;
    TRY(gsf__completion_prepare(orbit, options->frame, options->tolerance, &c, error));
    const gsf_point point = {(real)at->t, (real)at->r, (real)at->theta, (real)at->phi};
    tensor h = {.order = METRIC_ORDER};
    real values[2][MAX_OUTPUTS];
    gsf__completion(&c, at->side, &point, &h);
    gsf__metric_components(NULL, &h, values[0]);
    gsf__dipole(&c, at->side, &point, &h);
    gsf__metric_components(NULL, &h, values[1]);
    double size = 0;
    for (int i = 0; i < MAX_OUTPUTS; i++) {
        size = fmax(size, (size_of(values[0][i]) + size_of(values[1][i])) / unit[i]);
        /* Coefficients are visited by rising order, so `size` suits the order of this one. */
        outputs[i] = (job_value){values[0][i] + values[1][i], 4 * c.error * size * unit[i]};
    }
    return GSF_OK;
}

static gsf_status reconstruct(const metric_request *request, const gsf_orbit *orbit,
                              const output_groups *outputs, const gsf_options *options,
                              job_result *result, gsf_error *error)
{
    probe_set set;
    TRY(gsf__probe_at(orbit, &request->at, METRIC_ORDER + 2, MAX_OUTPUTS, &set, error));
    gsf__probe_observe(&set, 0, (real)request->source.orbit.a, options->gauge,
                       gsf__metric_components, NULL);
    gsf_status status;
    if (request->part == LMODES) {
        set.spherical = options->basis == GSF_BASIS_SPHERICAL;
        status = gsf__lmodes(gsf__point_sum(orbit, potential_spin(options->gauge),
                                            BEST_KERNEL(hertz_source), &request->at, &set),
                             options, result, error);
    } else {
        status = gsf__potential_sum(&request->source, orbit, &request->at, &set, outputs, options,
                                    result, error);
    }
    gsf__probes_free(&set);
    return status;
}

static gsf_status compute(const metric_request *request, const gsf_orbit *orbit,
                          const gsf_options *options, job_result *result, gsf_error *error)
{
    double unit[MAX_OUTPUTS];
    gsf__metric_units((wide)request->source.orbit.a, (wide)request->at.r, options->gauge, unit);
    if (request->part == COMPLETION) {
        TRY(gsf__job_allocate(result, MAX_OUTPUTS, error));
        return complete(orbit, &request->at, options, unit, result->values, error);
    }
    job_value offset[MAX_OUTPUTS] = {{0}};
    if (orbit && request->part == WHOLE)
        TRY(complete(orbit, &request->at, options, unit, offset, error));
    const int group_end[] = {COMPONENTS, 5 * COMPONENTS, MAX_OUTPUTS};
    const output_groups outputs = {
        .groups = 3, .group_end = group_end, .unit = unit, .offset = offset};
    return reconstruct(request, orbit, &outputs, options, result, error);
}

DEFINE_JOB(metric)
{
    const metric_request *metric = request;
    gsf_orbit *orbit = NULL;
    if (metric->source.sourced)
        TRY(gsf__orbit_build(&metric->source.orbit, &orbit, error));
    const gsf_status status = compute(metric, orbit, options, result, error);
    gsf_orbit_free(orbit);
    return status;
}

static gsf_status run(const metric_request *request, const gsf_options *options,
                      const gsf_point *point, gsf_metric_value *values, gsf_error *error)
{
    job_result result;
    const gsf_status status = RUN_JOB(metric, request, options, &result);
    for (size_t i = 0; i < result.count / MAX_OUTPUTS; i++)
        gsf__metric_value((real)request->source.orbit.a, point, result.values + i * MAX_OUTPUTS,
                          &values[i]);
    free(result.values);
    return status;
}

gsf_status gsf_metric_create(const gsf_hertz *hertz, gsf_metric **metric, gsf_error *error)
{
    REQUIRE_POINTER(metric);
    *metric = NULL;
    REQUIRE_POINTER(hertz);
    gsf_metric *made = malloc(sizeof *made);
    if (!made)
        return NO_MEMORY();
    const gsf_status status = gsf__hertz_copy(hertz, &made->hertz, error);
    if (status == GSF_OK)
        *metric = made;
    else
        free(made);
    return status;
}

void gsf_metric_free(gsf_metric *metric)
{
    if (metric)
        gsf_hertz_free(metric->hertz);
    free(metric);
}

gsf_status gsf_metric_evaluate(const gsf_metric *metric, const gsf_point *point,
                               gsf_metric_value *value, gsf_error *error)
{
    REQUIRE_POINTER(metric);
    REQUIRE_POINTER(value);
    metric_request request = {.source = metric->hertz->source, .part = WHOLE};
    TRY(gsf__hertz_locate(metric->hertz, point, false, &request.at, error));
    return run(&request, &metric->hertz->options, point, value, error);
}

static gsf_status one_sided(const gsf_metric *metric, gsf_side side, const gsf_point *point,
                            metric_part part, metric_request *request, gsf_error *error)
{
    REQUIRE_POINTER(metric);
    REQUIRE_ENUM(side, GSF_SIDE_UP);
    const potential *source = &metric->hertz->source;
    REQUIRE(source->sourced, "this perturbation has no orbit, and so no sides");
    TRY(gsf__check_point((real)source->orbit.a, point, false, error));
    *request = (metric_request){*source, point_on_side(point, side), part};
    return GSF_OK;
}

gsf_status gsf_metric_lmodes(const gsf_metric *metric, gsf_side side, const gsf_point *point,
                             int lmax, gsf_metric_value *modes, gsf_error *error)
{
    metric_request request;
    TRY(one_sided(metric, side, point, LMODES, &request, error));
    REQUIRE_POINTER(modes);
    REQUIRE(lmax >= 2 && lmax <= GSF_LMAX, "lmax = %d must be from 2 to %d", lmax, GSF_LMAX);
    gsf_options options = metric->hertz->options;
    options.lmax = lmax;
    return run(&request, &options, point, modes, error);
}

gsf_status gsf_metric_completion(const gsf_metric *metric, gsf_side side, const gsf_point *point,
                                 gsf_metric_value *value, gsf_error *error)
{
    metric_request request;
    TRY(one_sided(metric, side, point, COMPLETION, &request, error));
    REQUIRE_POINTER(value);
    return run(&request, &metric->hertz->options, point, value, error);
}
