/* The metric handle. */
#include "core/crew.h"
#include "metric/components.h"

struct gsf_metric {
    gsf_hertz *hertz;
};

typedef enum { WHOLE, LMODES, COMPLETION } metric_part;

typedef struct {
    potential source;
    point_group group;
    metric_part part;
    int order;
} metric_request;

/* What a job finds at each point before any mode. */
typedef struct {
    const metric_request *request;
    const gsf_options *options;
    const completion *completion; /* NULL if there is none to add. */
    probe_set set;
    job_value *completed;
    double *unit;
} local_values;

static void complete(const completion *c, const field_point *at, int order, const double *unit,
                     job_value *outputs)
{
    const gsf_point point = {(real)at->t, (real)at->r, (real)at->theta, (real)at->phi};
    tensor h = {.order = order};
    real values[2][MAX_OUTPUTS], errors[COMPLETION_TERMS][MAX_OUTPUTS];
    gsf__completion(c, at->side, &point, &h);
    gsf__metric_components(NULL, &h, values[0]);
    gsf__dipole(c, at->side, &point, &h);
    gsf__metric_components(NULL, &h, values[1]);
    for (int term = 0; term < COMPLETION_TERMS; term++) {
        gsf__completion_error(c, at->side, term, &point, &h);
        gsf__metric_components(NULL, &h, errors[term]);
    }
    /* A component may pass through zero, so it takes the error of the largest up to its order. */
    double largest = 0;
    for (int level = 0, first = 0; level <= order; first = metric_outputs(level++)) {
        for (int i = first; i < metric_outputs(level); i++) {
            double sum = c->error * size_of(values[1][i]);
            for (int term = 0; term < COMPLETION_TERMS; term++)
                sum += size_of(errors[term][i]);
            largest = fmax(largest, sum / unit[i]);
        }
        for (int i = first; i < metric_outputs(level); i++)
            outputs[i] = (job_value){values[0][i] + values[1][i], 4 * largest * unit[i]};
    }
}

static void prepare_probe(void *context, int probe, int thread)
{
    (void)thread;
    local_values *local = context;
    const metric_request *request = local->request;
    const wide a = (wide)request->source.orbit.a;
    const gsf_gauge gauge = local->options->gauge;
    if (request->part != COMPLETION)
        gsf__probes_observe(&local->set, 1, &probe, (real)a, gauge, gsf__metric_components,
                            (const void *[]){NULL});
    const probe_place *place = &local->set.place[probe];
    for (int i = place->first; i < place->first + place->count; i++) {
        const field_point *at = &request->group.at[i];
        const size_t first = (size_t)i * local->set.outputs;
        gsf__metric_units(a, (wide)at->r, gauge, request->order, local->unit + first);
        if (local->completion)
            complete(local->completion, at, request->order, local->unit + first,
                     local->completed + first);
    }
}

static gsf_status compute(local_values *local, const gsf_orbit *orbit, job_result *result,
                          gsf_error *error)
{
    const metric_request *request = local->request;
    const gsf_options *options = local->options;
    probe_set *set = &local->set;
    TRY(gsf__probes_at(orbit, &request->group, request->order + 2, metric_outputs(request->order),
                       set, error));
    const int columns = probe_columns(set);
    if (!(local->completed = calloc(columns, sizeof *local->completed + sizeof *local->unit)))
        return NO_MEMORY();
    local->unit = (double *)(local->completed + columns);
    TRY(gsf__share_out(gsf__team_size(options),
                       &(crew_tasks){prepare_probe, NULL, local, set->probes}, error));
    if (request->part == COMPLETION) {
        *result = (job_result){.values = local->completed, .count = columns};
        local->completed = NULL;
        return GSF_OK;
    }
    if (request->part == LMODES && orbit) {
        set->spherical = options->basis == GSF_BASIS_SPHERICAL;
        return gsf__lmodes(
            gsf__point_sum(potential_modes(orbit, options->gauge), request->group.at, set), options,
            result, error);
    }
    const int group_end[] = {metric_outputs(0), metric_outputs(1), metric_outputs(2)};
    const output_groups outputs = {request->order + 1, group_end, local->unit, local->completed};
    return gsf__potential_sum(&request->source, orbit, request->group.at, set, &outputs, options,
                              result, error);
}

DEFINE_JOB(metric)
{
    const metric_request *metric = request;
    gsf_orbit *orbit = NULL;
    if (metric->source.sourced)
        TRY(gsf__orbit_build(&metric->source.orbit, &orbit, error));
    completion c;
    local_values local = {metric, options,
                          .completion = orbit && metric->part != LMODES ? &c : NULL};
    gsf_status status = local.completion ? gsf__completion_prepare(orbit, options->frame,
                                                                   options->tolerance, &c, error)
                                         : GSF_OK;
    if (status == GSF_OK)
        status = compute(&local, orbit, result, error);
    gsf__probes_free(&local.set);
    free(local.completed);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_metric_create(const gsf_hertz *hertz, gsf_metric **metric, gsf_error *error)
{
    HOLD_ENVIRONMENT();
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

/* One of `values` and `packed` is NULL. */
typedef struct {
    metric_request request;
    const gsf_point *points;
    gsf_metric_value *values;
    gsf_estimate *packed;
} evaluation;

static gsf_status run(const void *context, const point_group *group, const gsf_options *options,
                      job_result *result, gsf_error *error)
{
    metric_request request = ((const evaluation *)context)->request;
    request.group = *group;
    return RUN_JOB(metric, &request, options, result);
}

static void take(const void *context, size_t index, const job_value *outputs)
{
    const evaluation *e = context;
    const int order = e->request.order;
    gsf_estimate own[MAX_OUTPUTS];
    gsf__metric_pack(order, outputs, e->packed ? e->packed + index * metric_outputs(order) : own);
    if (!e->packed)
        gsf__metric_value((real)e->request.source.orbit.a, &e->points[index], outputs ? order : -1,
                          own, &e->values[index]);
}

static gsf_status check_order(const gsf_metric *metric, int order, gsf_error *error)
{
    REQUIRE_POINTER(metric);
    REQUIRE(order >= 0 && order <= METRIC_ORDER, "the order of derivative %d must be from 0 to %d",
            order, METRIC_ORDER);
    return GSF_OK;
}

/* `e` has the points and the place for the results. */
static gsf_status evaluate(const gsf_metric *metric, int order, size_t count, evaluation e,
                           gsf_status *statuses, gsf_error *error)
{
    TRY(check_order(metric, order, error));
    e.request = (metric_request){.source = metric->hertz->source, .part = WHOLE, .order = order};
    point_map map = gsf__hertz_map(metric->hertz);
    map.outputs = metric_outputs(order);
    map.run = run;
    map.take = take;
    map.context = &e;
    return gsf__map_points(&map, count, e.points, statuses, error);
}

gsf_status gsf_metric_evaluate(const gsf_metric *metric, const gsf_point *point,
                               gsf_metric_value *value, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(value);
    return evaluate(metric, METRIC_ORDER, 1, (evaluation){.points = point, .values = value}, NULL,
                    error);
}

gsf_status gsf_metric_evaluate_many(const gsf_metric *metric, int order, size_t count,
                                    const gsf_point *points, gsf_metric_value *values,
                                    gsf_status *statuses, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(statuses);
    REQUIRE_POINTER(values);
    return evaluate(metric, order, count, (evaluation){.points = points, .values = values},
                    statuses, error);
}

gsf_status gsf_metric_evaluate_packed(const gsf_metric *metric, int order, size_t count,
                                      const gsf_point *points, gsf_estimate *packed,
                                      gsf_status *statuses, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(statuses);
    REQUIRE_POINTER(packed);
    return evaluate(metric, order, count, (evaluation){.points = points, .packed = packed},
                    statuses, error);
}

typedef struct {
    real a;
    int order;
    size_t count;
    const gsf_point *points;
    const gsf_estimate *packed;
    gsf_metric_value *values;
} unpacking;

static gsf_status unpack(void *context, gsf_error *error)
{
    (void)error;
    const unpacking *u = context;
    for (size_t i = 0; i < u->count; i++) {
        const bool valid = gsf__check_point(u->a, &u->points[i], false, NULL) == GSF_OK;
        gsf__metric_value(u->a, &u->points[i], valid ? u->order : -1,
                          u->packed + i * metric_outputs(u->order), &u->values[i]);
    }
    return GSF_OK;
}

gsf_status gsf_metric_unpack(const gsf_metric *metric, int order, size_t count,
                             const gsf_point *points, const gsf_estimate *packed,
                             gsf_metric_value *values, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    TRY(check_order(metric, order, error));
    REQUIRE_POINTER(points);
    REQUIRE_POINTER(packed);
    REQUIRE_POINTER(values);
    const real a = (real)metric->hertz->source.orbit.a;
    return gsf__with_room(unpack, &(unpacking){a, order, count, points, packed, values}, error);
}

typedef struct {
    real a;
    const gsf_point *point;
    const job_result *result;
    gsf_metric_value *values;
} one_sided_values;

static gsf_status set_values(void *context, gsf_error *error)
{
    (void)error;
    const one_sided_values *v = context;
    for (size_t i = 0; i < v->result->count / MAX_OUTPUTS; i++) {
        gsf_estimate packed[MAX_OUTPUTS];
        gsf__metric_pack(METRIC_ORDER, v->result->values + i * MAX_OUTPUTS, packed);
        gsf__metric_value(v->a, v->point, METRIC_ORDER, packed, &v->values[i]);
    }
    return GSF_OK;
}

static gsf_status one_sided(const gsf_metric *metric, gsf_side side, const gsf_point *point,
                            metric_part part, int lmax, gsf_metric_value *values, gsf_error *error)
{
    REQUIRE_POINTER(metric);
    REQUIRE_ENUM(side, GSF_SIDE_UP);
    const potential *source = &metric->hertz->source;
    REQUIRE(source->sourced, "this perturbation has no orbit, and so no sides");
    const real a = (real)source->orbit.a;
    TRY(gsf__check_point(a, point, false, error));
    const field_point at = point_on_side(point, side);
    gsf_options options = metric->hertz->options;
    options.lmax = lmax;
    job_result result;
    const gsf_status status = RUN_JOB(
        metric, (&(metric_request){*source, {1, &at}, part, METRIC_ORDER}), &options, &result);
    if (!has_result(status))
        return status;
    const gsf_status set =
        gsf__with_room(set_values, &(one_sided_values){a, point, &result, values}, error);
    free(result.values);
    return set == GSF_OK ? status : set;
}

gsf_status gsf_metric_lmodes(const gsf_metric *metric, gsf_side side, const gsf_point *point,
                             int lmax, gsf_metric_value *modes, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(modes);
    REQUIRE(lmax >= 2 && lmax <= GSF_LMAX, "lmax = %d must be from 2 to %d", lmax, GSF_LMAX);
    return one_sided(metric, side, point, LMODES, lmax, modes, error);
}

gsf_status gsf_metric_completion(const gsf_metric *metric, gsf_side side, const gsf_point *point,
                                 gsf_metric_value *value, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(value);
    return one_sided(metric, side, point, COMPLETION, 0, value, error);
}
