/* Regularizes the l-modes of the force at each point of a grid. */
#include "body/force_sum.h"
#include "core/crew.h"
#include "summation/series.h"

static job_value *slot(const force_sum *f, const job_result *result, int curve, int component,
                       int point)
{
    return result->values + curve_start(f->grid.shape, curve, component) + point;
}

static bool is_analytic(const force_sum *f)
{
    return f->options->regularization == GSF_REGULARIZATION_ANALYTIC;
}

/* The dissipative l-modes have a tail, except on a circular orbit: then its plan is NULL. */
enum { CONSERVATIVE, DISSIPATIVE };

static fitted sum_part(const fit_plan *plan, int lmax, gsf_estimate *modes, const gsf_estimate *b)
{
    if (plan)
        return gsf__fit_apply(plan, modes, b);
    job_value sum;
    const sum_error e = gsf__sum_columns(&(lmode_table){1, lmax, modes}, 0, 1, NULL, 0, &sum);
    return (fitted){(wide)sum.value, e.error, e.noise};
}

static void store_parts(const force_sum *f, const job_result *result, int point, int component,
                        fitted conservative, fitted dissipative)
{
    const gsf_estimate completed = f->local[point].completed[component];
    const gsf_estimate dipole = f->local[point].dipole[component];
    const wide exact = completed.value + dipole.value, exact_error = completed.error + dipole.error;
    const wide sum = conservative.value + dissipative.value;
    const wide bound = conservative.error + dissipative.error;
    const job_value parts[] = {
        [GSF_FORCE_TOTAL] = {sum + exact, bound + exact_error},
        [GSF_FORCE_DISSIPATIVE] = {dissipative.value, dissipative.error},
        [GSF_FORCE_CONSERVATIVE] = {conservative.value + exact, conservative.error + exact_error},
        [GSF_FORCE_RECONSTRUCTED] = {sum, bound},
        [GSF_FORCE_COMPLETION] = {completed.value, completed.error},
        [GSF_FORCE_DIPOLE] = {dipole.value, dipole.error}};
    for (int part = 0; part <= GSF_FORCE_DIPOLE; part++)
        *slot(f, result, part, component, point) = parts[part];
    f->local[point].noise[component] =
        conservative.noise + dissipative.noise + (double)completed.error;
}

/* Regularizes one component at a point and at its reverse, which splits it into its two parts. */
static void regularize(const force_sum *f, const lmode_table *table, fit_plan *const plan[2],
                       const job_result *result, int point, int component)
{
    const int reversed = reversed_point(f->grid.shape, point), outputs = f->probes.outputs;
    const int sign[2] = {conservative_sign(component), -conservative_sign(component)};
    fitted part[2] = {{0}};
    for (int i = CONSERVATIVE; i <= DISSIPATIVE; i++) {
        if (reversed == point && sign[i] < 0)
            continue;
        gsf_estimate modes[GSF_LMAX + 1];
        for (int l = 0; l <= table->lmax; l++) {
            modes[l] = lmode_of_sides(table, outputs, l, point, component, 1);
            if (reversed != point)
                modes[l] = combine(0.5, modes[l], 0.5 * sign[i],
                                   lmode_of_sides(table, outputs, l, reversed, component, 1));
        }
        part[i] = sum_part(plan[i], table->lmax, modes, &f->local[point].b[component]);
    }
    store_parts(f, result, point, component, part[CONSERVATIVE], part[DISSIPATIVE]);
    for (int i = CONSERVATIVE; i <= DISSIPATIVE; i++)
        part[i].value *= sign[i];
    if (reversed != point)
        store_parts(f, result, reversed, component, part[CONSERVATIVE], part[DISSIPATIVE]);
}

/* What the fits at every point share. */
typedef struct {
    const force_sum *sum;
    const lmode_table *table;
    fit_plan *const *plan;
    const job_result *result;
} fit_task;

static void regularize_point(void *context, int point, int thread)
{
    (void)thread;
    const fit_task *t = context;
    const grid_shape shape = t->sum->grid.shape;
    for (int c = 0; point <= reversed_point(shape, point) && c < component_count(shape); c++)
        regularize(t->sum, t->table, t->plan, t->result, point, c);
}

/* Runs `fit` at every point if the first `count` plans were made, and frees them. */
static gsf_status fit_everywhere(fit_task task, int count, void (*fit)(void *, int, int),
                                 gsf_error *error)
{
    bool planned = true;
    for (int i = 0; i < count; i++)
        planned &= task.plan[i] != NULL;
    const crew_tasks tasks = {fit, NULL, &task, point_count(task.sum->grid.shape)};
    const gsf_status status =
        planned ? gsf__share_out(task.sum->threads, &tasks, error) : NO_MEMORY();
    for (int i = 0; i < count; i++)
        free(task.plan[i]);
    return status;
}

IN_TWO_STAGES gsf_status gsf__force_regularize(const force_sum *f, const lmode_table *table,
                                               job_result *result, gsf_error *error)
{
    const grid_shape shape = f->grid.shape;
    const int points = point_count(shape), components = component_count(shape), lmax = table->lmax;
    TRY(gsf__job_allocate(result, curve_start(shape, lmode_curve(lmax + 1, 0), 0), error));
    store_shape(shape, result);
    for (int l = 0; l <= lmax; l++)
        for (int column = 0; column < table->width; column++)
            *slot(f, result, lmode_curve(l, column / components % 2), column % components,
                  column / (2 * components)) = published_lmode(lmode(table, l, column));
    const bool tail = points > 1 || f->probes.spherical;
    fit_plan *const plan[2] = {
        gsf__fit_plan(gsf__lmode_form(f->orbit, lmax, 0, is_analytic(f)), REGULARIZED_SUM),
        tail ? gsf__fit_plan(gsf__lmode_form(f->orbit, lmax, -2, 0), REGULARIZED_SUM) : NULL};
    return fit_everywhere((fit_task){f, table, plan, result}, 1 + tail, regularize_point, error);
}

/* The fits of A, of the sum of the half-difference of the sides, and of B. */
enum { FIT_A, FIT_OFFSET, FIT_B, ONE_SIDED_FITS };

static void add_one_sided(const force_sum *f, fit_plan *const plan[ONE_SIDED_FITS],
                          const job_result *result, int point, int component)
{
    const local_parts *local = &f->local[point];
    gsf_estimate mean[GSF_LMAX + 1], half[GSF_LMAX + 1];
    for (int l = 0; l <= result->lmax; l++) {
        mean[l] = stored_lmode(result, f->grid.shape, l, point, component, 1);
        half[l] = stored_lmode(result, f->grid.shape, l, point, component, -1);
    }
    /* The half-difference has odd powers, but no 1/L. */
    const gsf_estimate known[2] = {local->a[component], {0, 0}};
    const fitted a = gsf__fit_apply(plan[FIT_A], half, known);
    const fitted b = gsf__fit_apply(plan[FIT_B], mean, &local->b[component]);
    const fitted offset = gsf__fit_apply(plan[FIT_OFFSET], half, known);
    const job_value centre = *slot(f, result, GSF_FORCE_RECONSTRUCTED, component, point);
    /* Round-off that cancels between the sides adds up here. */
    const widest bound = centre.error + offset.error + offset.noise;
    *slot(f, result, GSF_FORCE_INSIDE, component, point) =
        (job_value){centre.value - offset.value, bound};
    *slot(f, result, GSF_FORCE_OUTSIDE, component, point) =
        (job_value){centre.value + offset.value, bound};
    /* The rounding of the velocity is magnified near the horizon and near the light ring. */
    const wide energy = f->orbit->c.energy;
    const wide rounding = 2 * REAL_EPSILON * horizon_nearness(f->orbit) * (1 + energy * energy);
    *slot(f, result, GSF_FORCE_A, component, point) =
        (job_value){a.value, a.error + rounding * size_of(a.value)};
    *slot(f, result, GSF_FORCE_B, component, point) =
        (job_value){b.value, b.error + rounding * size_of(b.value)};
}

static void add_one_sided_point(void *context, int point, int thread)
{
    (void)thread;
    const fit_task *t = context;
    for (int c = 0; c < t->sum->probes.outputs; c++)
        add_one_sided(t->sum, t->plan, t->result, point, c);
}

IN_TWO_STAGES gsf_status gsf__force_one_sided(const force_sum *f, const job_result *result,
                                              gsf_error *error)
{
    const series_form jump = gsf__lmode_form(f->orbit, result->lmax, 1, 2 * is_analytic(f));
    fit_plan *const plan[ONE_SIDED_FITS] = {
        [FIT_A] = gsf__fit_plan(jump, 0),
        [FIT_OFFSET] = gsf__fit_plan(jump, REGULARIZED_SUM),
        [FIT_B] = gsf__fit_plan(gsf__lmode_form(f->orbit, result->lmax, 0, is_analytic(f)), 0)};
    return fit_everywhere((fit_task){f, NULL, plan, result}, ONE_SIDED_FITS, add_one_sided_point,
                          error);
}
