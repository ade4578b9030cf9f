/* Regularizes the l-modes of the force at each point of a grid. */
#include "body/force_regularize.h"

#include "body/parameters.h"
#include "summation/series.h"

/* Whether the dissipative l-modes fall as powers of l, and not geometrically. */
static bool has_tail(const force_grid *g)
{
    return point_count(g->grid.shape) > 1 || g->probes.spherical;
}

/*
 * The rounding of the weights adds a smooth A L + B to the l-modes, which a plain sum would not
 * notice. On a circular orbit the dissipative ones have no jump, so theirs measures it. B/A was
 * found to be below this many decay lengths.
 */
#define BIAS_LENGTHS 6

static void allow_for_bias(const gsf_orbit *orbit, const force_curves *f)
{
    const double ratio = BIAS_LENGTHS * gsf__lmode_form(orbit, f->lmax, 0, 0).decay_length;
    for (int c = 0; c < f->components; c++)
        for (int l = 0; l <= f->lmax && conservative_sign(c) < 0; l++) {
            const double bias = ratio * size_of(stored_lmode(f, l, 0, c, -1).value) / (l + 0.5);
            for (int side = 0; side < 2; side++) {
                job_value *mode = curve_values(f, lmode_curve(l, side), c);
                mode->error = hypot((double)mode->error, 3 * bias);
            }
        }
}

IN_TWO_STAGES gsf_status gsf__force_store_lmodes(const force_model *model, const force_grid *g,
                                                 const lmode_table *table, job_result *result,
                                                 gsf_error *error)
{
    const int components = g->probes.outputs;
    force_curves f = {g->grid.shape, components, table->lmax, NULL};
    TRY(allocate_curves(&f, result, error));
    for (int l = 0; l <= table->lmax; l++)
        for (int column = 0; column < table->width; column++)
            curve_values(&f, lmode_curve(l, column / components % 2),
                         column % components)[column / (2 * components)] =
                published_lmode(lmode(table, l, column));
    if (!has_tail(g))
        allow_for_bias(orbit_of_model(model), &f);
    return GSF_OK;
}

/* What the fits at every point share. */
typedef struct {
    const force_model *model;
    const force_grid *g;
    const force_curves *f;
    fit_plan *const *plan;
    double (*noise)[MAX_COMPONENTS]; /* By thread. */
} fit_task;

static bool is_analytic(const force_model *model)
{
    return model->options->regularization == GSF_REGULARIZATION_ANALYTIC;
}

/* Without a tail, the plan of the second is NULL. */
enum { CONSERVATIVE, DISSIPATIVE };

static fitted sum_part(const fit_plan *plan, int lmax, gsf_estimate *modes, const gsf_estimate *b)
{
    if (plan)
        return gsf__fit_apply(plan, modes, b);
    job_value sum;
    const sum_error e = gsf__sum_columns(&(lmode_table){1, lmax, modes}, 0, 1, NULL, 0, &sum);
    return (fitted){(wide)sum.value, e.error, e.noise};
}

static void store_parts(const fit_task *t, int point, int component, fitted conservative,
                        fitted dissipative)
{
    const gsf_estimate completed = t->g->local[point].completed[component];
    const gsf_estimate dipole = t->g->local[point].dipole[component];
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
        curve_values(t->f, part, component)[point] = parts[part];
}

/*
 * Regularizes one component at a point and at its reverse, which splits it into its two parts.
 * Returns the noise of their sum.
 */
static double regularize(const fit_task *t, int point, int component)
{
    const force_curves *f = t->f;
    const int reversed = reversed_point(f->shape, point);
    const int sign[2] = {conservative_sign(component), -conservative_sign(component)};
    const local_parts *local = &t->g->local[point];
    fitted part[2] = {{0}};
    for (int i = CONSERVATIVE; i <= DISSIPATIVE; i++) {
        if (reversed == point && sign[i] < 0)
            continue;
        gsf_estimate modes[GSF_LMAX + 1];
        for (int l = 0; l <= f->lmax; l++) {
            modes[l] = stored_lmode(f, l, point, component, 1);
            if (reversed != point)
                modes[l] = combine(0.5, modes[l], 0.5 * sign[i],
                                   stored_lmode(f, l, reversed, component, 1));
        }
        part[i] = sum_part(t->plan[i], f->lmax, modes, &local->b[component]);
    }
    store_parts(t, point, component, part[CONSERVATIVE], part[DISSIPATIVE]);
    for (int i = CONSERVATIVE; i <= DISSIPATIVE; i++)
        part[i].value *= sign[i];
    if (reversed != point)
        store_parts(t, reversed, component, part[CONSERVATIVE], part[DISSIPATIVE]);
    return part[CONSERVATIVE].noise + part[DISSIPATIVE].noise +
           (double)local->completed[component].error;
}

static void regularize_point(void *context, int point, int thread)
{
    const fit_task *t = context;
    for (int c = 0; point <= reversed_point(t->f->shape, point) && c < t->f->components; c++)
        t->noise[thread][c] = fmax(t->noise[thread][c], regularize(t, point, c));
}

/* Runs `fit` at every point if the first `count` plans were made, and frees them. */
static gsf_status fit_everywhere(fit_task task, int count, void (*fit)(void *, int, int),
                                 gsf_error *error)
{
    bool planned = true;
    for (int i = 0; i < count; i++)
        planned &= task.plan[i] != NULL;
    const crew_tasks tasks = {fit, NULL, &task, point_count(task.f->shape)};
    const gsf_status status =
        planned ? gsf__share_out(gsf__team_size(task.model->options), &tasks, error) : NO_MEMORY();
    for (int i = 0; i < count; i++)
        free(task.plan[i]);
    return status;
}

IN_TWO_STAGES gsf_status gsf__force_regularize(const force_model *model, const force_grid *g,
                                               const force_curves *f, double noise[MAX_COMPONENTS],
                                               gsf_error *error)
{
    const gsf_orbit *orbit = orbit_of_model(model);
    const bool tail = has_tail(g);
    fit_plan *const plan[2] = {
        gsf__fit_plan(gsf__lmode_form(orbit, f->lmax, 0, is_analytic(model)), REGULARIZED_SUM),
        tail ? gsf__fit_plan(gsf__lmode_form(orbit, f->lmax, -2, 0), REGULARIZED_SUM) : NULL};
    double of_thread[MAX_TEAM][MAX_COMPONENTS] = {{0}};
    TRY(fit_everywhere((fit_task){model, g, f, plan, of_thread}, 1 + tail, regularize_point,
                       error));
    for (int c = 0; c < MAX_COMPONENTS; c++) {
        noise[c] = 0;
        for (int thread = 0; thread < MAX_TEAM; thread++)
            noise[c] = fmax(noise[c], of_thread[thread][c]);
    }
    return GSF_OK;
}

/* The fits of A, of the sum of the half-difference of the sides, and of B. */
enum { FIT_A, FIT_OFFSET, FIT_B, ONE_SIDED_FITS };

static void add_one_sided(const fit_task *t, int point, int component)
{
    const force_curves *f = t->f;
    const local_parts *local = &t->g->local[point];
    gsf_estimate mean[GSF_LMAX + 1], half[GSF_LMAX + 1];
    for (int l = 0; l <= f->lmax; l++) {
        mean[l] = stored_lmode(f, l, point, component, 1);
        half[l] = stored_lmode(f, l, point, component, -1);
    }
    /* The half-difference has odd powers, but no 1/L. */
    const gsf_estimate known[2] = {local->a[component], {0, 0}};
    const fitted a = gsf__fit_apply(t->plan[FIT_A], half, known);
    const fitted b = gsf__fit_apply(t->plan[FIT_B], mean, &local->b[component]);
    const fitted offset = gsf__fit_apply(t->plan[FIT_OFFSET], half, known);
    const job_value centre = curve_values(f, GSF_FORCE_RECONSTRUCTED, component)[point];
    /* Round-off that cancels between the sides adds up here. */
    const widest bound = centre.error + offset.error + offset.noise;
    curve_values(f, GSF_FORCE_INSIDE, component)[point] =
        (job_value){centre.value - offset.value, bound};
    curve_values(f, GSF_FORCE_OUTSIDE, component)[point] =
        (job_value){centre.value + offset.value, bound};
    const double rounding = velocity_rounding(orbit_of_model(t->model));
    curve_values(f, GSF_FORCE_A, component)[point] =
        (job_value){a.value, a.error + rounding * size_of(a.value)};
    curve_values(f, GSF_FORCE_B, component)[point] =
        (job_value){b.value, b.error + rounding * size_of(b.value)};
}

static void add_one_sided_point(void *context, int point, int thread)
{
    (void)thread;
    const fit_task *t = context;
    for (int c = 0; c < t->f->components; c++)
        add_one_sided(t, point, c);
}

IN_TWO_STAGES gsf_status gsf__force_one_sided(const force_model *model, const force_grid *g,
                                              const force_curves *f, gsf_error *error)
{
    const gsf_orbit *orbit = orbit_of_model(model);
    const series_form jump = gsf__lmode_form(orbit, f->lmax, 1, 2 * is_analytic(model));
    fit_plan *const plan[ONE_SIDED_FITS] = {
        [FIT_A] = gsf__fit_plan(jump, 0),
        [FIT_OFFSET] = gsf__fit_plan(jump, REGULARIZED_SUM),
        [FIT_B] = gsf__fit_plan(gsf__lmode_form(orbit, f->lmax, 0, is_analytic(model)), 0)};
    return fit_everywhere((fit_task){model, g, f, plan, NULL}, ONE_SIDED_FITS, add_one_sided_point,
                          error);
}
