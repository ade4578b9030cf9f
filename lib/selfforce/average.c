/* Averages each l-mode over the orbit, and regularizes the averages. */
#include "selfforce/average.h"

#include "body/interpolate.h"
#include "selfforce/acceleration.h"

typedef struct {
    const gsf_orbit *orbit;
    const average_request *request;
    double tolerance;
    gsf_estimate completed[MAX_AVERAGED];
    /* The rest is zero if the modes are averaged already. */
    phase_grid grid;
    probe_set probes;
    gsf_estimate *at_points;
    bool may_refine, too_coarse;
} average_sum;

/* Averages the sum of the l-modes from `first` to `last`, of which the last has a weight. */
static gsf_estimate average_lmodes(const average_sum *sum, const lmode_table *table, int i,
                                   int first, int last, int last_weight, double *aliasing)
{
    *aliasing = 0;
    if (!sum->at_points)
        return lmode(table, last, i);
    for (int point = 0; point < sum->probes.probes; point++) {
        gsf_estimate total = {0, 0};
        for (int l = first; l <= last; l++)
            total = combine(1, total, l < last ? 1 : last_weight,
                            lmode_of_sides(table, sum->request->count, l, point, i, 1));
        sum->at_points[point] = total;
    }
    return gsf__grid_average(&sum->grid, sum->at_points, aliasing);
}

/*
 * Aliasing is smooth in l, so the fit takes it as it does the rest. What it leaves in the result
 * is that of the regularized function, for which Sum_l (X_l - X_lmax) stands in. Only a known B,
 * which has none, is at odds with it.
 */
static double aliasing_of_total(average_sum *sum, const lmode_table *table, int i, double size)
{
    double aliasing;
    const gsf_estimate rough =
        average_lmodes(sum, table, i, 2, table->lmax, -table->lmax, &aliasing);
    if (sum->may_refine && table->lmax >= TRIAL_L)
        sum->too_coarse |= aliasing > (double)rough.error && aliasing > 0.1 * sum->tolerance * size;
    return aliasing;
}

static gsf_status assess_quantity(average_sum *sum, const lmode_table *table, int i,
                                  job_value *values, quality *achieved, double *size,
                                  gsf_error *error)
{
    const int count = sum->request->count;
    const averaged_quantity *q = &sum->request->quantity[i];
    gsf_estimate modes[GSF_LMAX + 1];
    double aliasing = 0;
    for (int l = 0; l <= table->lmax; l++) {
        modes[l] = average_lmodes(sum, table, i, l, l, 1, &aliasing);
        job_value *published = &values[(AVERAGE_PARTS + l) * count + i];
        *published = published_lmode(modes[l]);
        published->error += aliasing;
    }
    const gsf_estimate known = {q->b.value, q->b.error + aliasing};
    const series_form form = gsf__lmode_form(sum->orbit, table->lmax, q->power, q->b_known);
    fitted total, b = {0};
    TRY(gsf__fit(form, REGULARIZED_SUM, modes, &known, &total, error));
    if (sum->request->fit_b)
        TRY(gsf__fit(form, 0, modes, &known, &b, error));
    const gsf_estimate completed = sum->completed[i];
    *size = reference_size((double)(total.value + completed.value),
                           q->natural_size > 0 ? q->natural_size : size_of(completed.value));
    total.error += aliasing_of_total(sum, table, i, *size);
    if (sum->may_refine && q->b_known && table->lmax == TRIAL_L)
        sum->too_coarse |= aliasing > (double)modes[table->lmax].error &&
                           aliasing > 1e-2 * pow(sum->tolerance, 1.5) * *size;

    const double exact_error = (double)completed.error + q->uncertainty;
    job_value *out = values + (size_t)AVERAGE_PARTS * i;
    out[AVERAGE_TOTAL] = (job_value){total.value + completed.value, total.error + exact_error};
    out[AVERAGE_RECONSTRUCTED] = (job_value){total.value, total.error};
    out[AVERAGE_COMPLETION] = (job_value){completed.value, completed.error};
    out[AVERAGE_B] = (job_value){b.value, b.error + (q->b_known ? 0 : aliasing)};
    include_quality(achieved, total.error + exact_error, total.noise + exact_error, *size);
    return GSF_OK;
}

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    average_sum *sum = context;
    const int count = sum->request->count;
    TRY(gsf__job_allocate(result, (size_t)(AVERAGE_PARTS + table->lmax + 1) * count, error));
    for (int i = 0; i < count; i++) {
        double size;
        TRY(assess_quantity(sum, table, i, result->values, achieved, &size, error));
        for (int column = i; column < table->width; column += count)
            scale[column] = size;
    }
    achieved->abandon = sum->too_coarse;
    return GSF_OK;
}

gsf_status gsf__average_by_modes(mode_sum sum, const average_request *request,
                                 const gsf_options *options, job_result *result, gsf_error *error)
{
    average_sum context = {.orbit = sum.field.orbit,
                           .request = request,
                           .completed = {*request->quantity[0].completed}};
    sum.assess = assess;
    sum.assessor_context = &context;
    return gsf__mode_sum(&sum, options, result, error);
}

/* Weighs the probe at a point, and gives the mean of the sides of the completion there. */
static void observe_point(average_sum *sum, const completion *c, gsf_gauge gauge, int point,
                          gsf_estimate *completed)
{
    const average_request *request = sum->request;
    const grid_shape shape = sum->grid.shape;
    point_of_average at = {.data = request->data,
                           .point = &sum->grid.point[point],
                           .radial_anomaly = radial_anomaly_of(shape, point / shape.polar),
                           .polar_anomaly = polar_anomaly_of(shape, point % shape.polar)};
    body_on_orbit(sum->orbit, &at.point->state, &at.body);
    gsf__probe_observe(&sum->probes, point, (real)sum->orbit->a, gauge, request->observe, &at);
    for (int side = 0; side < 2; side++) {
        tensor h = {.order = request->order};
        real values[MAX_OUTPUTS];
        gsf__completion(c, side, &at.point->state.position, &h);
        request->observe(&at, &h, values);
        for (int i = 0; i < request->count; i++) {
            gsf_estimate *mean = &completed[i * point_count(shape) + point];
            mean->value += values[i] / 2;
            mean->error += 32 * REAL_EPSILON * REAL(fabs)(values[i]);
        }
    }
}

static gsf_status prepare(average_sum *sum, grid_shape shape, const gsf_options *options,
                          gsf_error *error)
{
    const average_request *request = sum->request;
    const int points = point_count(shape);
    completion c; /* The dipole is pure gauge, and these quantities are invariant. */
    TRY(gsf__completion_prepare(sum->orbit, GSF_FRAME_NONE, options->tolerance, &c, error));
    TRY(gsf__phase_grid(sum->orbit, shape, &sum->grid, error));
    TRY(gsf__grid_probes(sum->orbit, shape, options->basis, request->order + 2, request->count,
                         &sum->probes, error));
    if (!(sum->at_points = calloc((size_t)points * request->count, sizeof *sum->at_points)))
        return NO_MEMORY();
    for (int point = 0; point < points; point++)
        observe_point(sum, &c, options->gauge, point, sum->at_points);
    for (int i = 0; i < request->count; i++) {
        gsf_estimate *mean = &sum->completed[i];
        double aliasing;
        *mean = gsf__grid_average(&sum->grid, sum->at_points + (size_t)i * points, &aliasing);
        mean->error += aliasing + 8 * c.error * (size_of(mean->value) + request->quantity[i].terms);
        if (request->quantity[i].completed)
            *mean = *request->quantity[i].completed;
    }
    return GSF_OK;
}

static gsf_status sum_on_grid(average_sum *context, grid_shape shape, const gsf_options *options,
                              job_result *result, gsf_error *error)
{
    gsf_status status = prepare(context, shape, options, error);
    if (status == GSF_OK) {
        mode_sum sum = potential_at_body(context->orbit, options);
        sum.assess = assess;
        sum.assessor_context = context;
        gsf__probes_attach(&context->probes, &sum);
        sum.layout[0] = shape.radial;
        sum.layout[1] = shape.polar;
        status = gsf__mode_sum(&sum, options, result, error);
    }
    free(context->grid.point);
    gsf__probes_free(&context->probes);
    free(context->at_points);
    return status;
}

static int half_as_many_again(int count)
{
    return count == 1 ? 1 : count + (count + 3) / 4 * 2;
}

gsf_status gsf__average_on_grid(const gsf_orbit *orbit, const average_request *request,
                                const gsf_options *options, job_result *result, gsf_error *error)
{
    grid_shape shape =
        gsf__first_grid_shape(orbit, options, options->tolerance / (1 + request->magnification));
    for (;;) {
        const grid_shape next = {.radial = half_as_many_again(shape.radial),
                                 .polar = half_as_many_again(shape.polar)};
        average_sum context = {.orbit = orbit,
                               .request = request,
                               .tolerance = options->tolerance,
                               .may_refine = point_count(shape) > 1 &&
                                             next.radial <= MAX_RADIAL_POINTS &&
                                             next.polar <= MAX_POLAR_POINTS};
        job_result finer = {0};
        gsf_error cause;
        const gsf_status status = sum_on_grid(&context, shape, options, &finer, &cause);
        TRY(gsf__job_replace(result, &finer, status, &cause, error));
        if (!context.too_coarse || result->obstacle.message[0])
            return GSF_OK;
        shape = next;
    }
}
