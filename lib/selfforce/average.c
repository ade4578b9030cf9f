/* Averages each l-mode over the orbit, and regularizes the averages. */
#include "selfforce/average.h"

#include "body/interpolate.h"
#include "body/parameters.h"
#include "selfforce/acceleration.h"
#include "selfforce/average_arcs.h"

typedef struct {
    const gsf_orbit *orbit;
    const average_request *request;
    double tolerance;
    gsf_estimate completed[MAX_AVERAGED];
    const double *aliasing; /* By l, if the modes are averaged already. */
    /* The rest is then zero. */
    average_grid g;
    bool may_refine, too_coarse;
} average_sum;

/* Averages the sum of the l-modes from `first` to `last`, of which the last has a weight. */
static gsf_estimate average_lmodes(const average_sum *sum, const lmode_table *table, int i,
                                   int first, int last, int last_weight, double *aliasing)
{
    if (sum->aliasing) {
        *aliasing = 0;
        for (int l = first; l <= last; l++)
            *aliasing += (l < last ? 1 : abs(last_weight)) * sum->aliasing[l];
        return lmode(table, last, i);
    }
    for (int point = 0; point < sum->g.probes.probes; point++) {
        gsf_estimate total = {0, 0};
        for (int l = first; l <= last; l++)
            total = combine(1, total, l < last ? 1 : last_weight,
                            lmode_of_sides(table, sum->request->count, l, point, i, 1));
        sum->g.at_points[point] = total;
    }
    return grid_average(&sum->g.grid, sum->g.at_points, aliasing);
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
    const double rounding = velocity_rounding(sum->orbit) * size_of((real)b.value);
    out[AVERAGE_B] = (job_value){b.value, b.error + rounding + (q->b_known ? 0 : aliasing)};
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
    average_sum context = {.orbit = sum.modes.field.orbit,
                           .request = request,
                           .completed = {*request->quantity[0].completed}};
    sum.assess = assess;
    sum.assessor_context = &context;
    average_arcs arcs = {.sum = &sum, .request = request, .options = options};
    context.aliasing = arcs.aliasing;
    sum.modes.shortcut = gsf__average_shortcut(&arcs);
    const gsf_status status = gsf__mode_sum(&sum, options, result, error);
    gsf__average_arcs_free(&arcs);
    return status;
}

/* With the grid made. */
static gsf_status sum_probes(average_sum *context, const gsf_options *options, job_result *result,
                             gsf_error *error)
{
    const average_grid *g = &context->g;
    TRY(gsf__average_completion(context->orbit, context->request, g, options->tolerance,
                                context->completed, error));
    mode_sum sum = potential_at_body(context->orbit, options);
    sum.assess = assess;
    sum.assessor_context = context;
    return gsf__sum_on_grid(sum, potential_on_arcs(options), g->grid.shape, &g->probes, options,
                            result, error);
}

static gsf_status sum_on_grid(average_sum *context, grid_shape shape, const gsf_options *options,
                              job_result *result, gsf_error *error)
{
    gsf_status status =
        gsf__average_grid(context->orbit, context->request, shape, options, &context->g, error);
    if (status == GSF_OK)
        status = sum_probes(context, options, result, error);
    average_grid_free(&context->g);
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
