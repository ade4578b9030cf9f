/*
 * The force's job. It sums all the multipoles on a coarse grid. If the total needs more points, it
 * sums the lowest again on a fine one.
 */
#include "body/force_sum.h"

#include "body/force_losses.h"
#include "body/force_merge.h"
#include "body/force_regularize.h"

/*
 * The parts of the tolerance that are kept for interpolation: in all, and along each axis of the
 * coarse grid. More would save points, and cost multipoles.
 */
#define INTERPOLATION_SHARE 0.45
#define AXIS_SHARE 0.15

/* The error of an l-mode of the fine grid, over the tolerance. These are added, and never fitted.
 */
#define LOW_ALLOWANCE 1e-4

/* Below this l a multipole is unlike those above it. */
enum { LEAST_LOW = 3 };

/* A sum over modes on one grid, and its result. */
typedef struct {
    const force_model *model;
    force_grid g;
    job_result result;
    bool on_trial;
    grid_shape wanted; /* By the trial. */
} grid_sum;

static void grid_sum_free(grid_sum *s)
{
    force_grid_free(&s->g);
    gsf__job_discard(&s->result);
}

/* `sum` is that of the model, with its assessor. */
static gsf_status run_sum(grid_sum *s, mode_sum sum, const gsf_options *options, gsf_error *error)
{
    sum.assessor_context = s;
    return gsf__sum_on_grid(sum, s->model->arcs, s->g.grid.shape, &s->g.probes, options, &s->result,
                            error);
}

/* Enough points for harmonics that have fallen to `missed` to fall to `allowed`. */
static int enough_points(int count, double missed, double allowed, int most)
{
    if (!(missed > allowed))
        return count;
    const double growth = fmin(fmax(log(allowed) / log(fmin(missed, 0.1)), 1.05), 2);
    return min_int(2 * (int)(count * growth / 2 + 1), most);
}

static grid_shape enough_shape(grid_shape shape, interpolation_error missed, double allowed)
{
    return (grid_shape){enough_points(shape.radial, missed.radial, allowed, MAX_RADIAL_POINTS),
                        enough_points(shape.polar, missed.polar, allowed, MAX_POLAR_POINTS)};
}

/* The harmonics of the l-modes hardly change with l, so the first few show whether a grid will do.
 */
static gsf_status try_grid(grid_sum *s, const force_curves *f, const reference_sizes *sizes,
                           gsf_error *error)
{
    interpolation_error missed;
    TRY(gsf__missed_above(&(force_on_grid){*f, s->g.local}, sizes, f->lmax, FALLING_PART, &missed,
                          error));
    s->on_trial = false;
    /* A new start is dearer than one more multipole on the fine grid, which mends a near miss. */
    const double allowed = AXIS_SHARE * s->model->options->tolerance;
    if (missed.radial + missed.polar > 3 * allowed)
        s->wanted = enough_shape(f->shape, missed, allowed);
    return GSF_OK;
}

static void set_scales(const reference_sizes *sizes, const probe_set *probes, double *scale)
{
    for (int column = 0; column < probe_columns(probes); column++)
        scale[column] = sizes->component[column % probes->outputs];
}

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    grid_sum *s = context;
    const gsf_options *options = s->model->options;
    TRY(gsf__force_store_lmodes(s->model, &s->g, table, result, error));
    const force_curves f = curves_of(result);
    double noise[MAX_COMPONENTS];
    TRY(gsf__force_regularize(s->model, &s->g, &f, noise, error));
    const reference_sizes sizes = gsf__reference_sizes(s->model, &f);
    const error_budget budget = gsf__error_budget(&sizes, &f);
    /* What interpolation takes beyond its share is for more points to mend. */
    const double expected =
        fmin(budget.whole, budget.at_points + INTERPOLATION_SHARE * options->tolerance);
    include_quality(achieved, expected, gsf__relative_error(&sizes, noise), 1);
    set_scales(&sizes, &s->g.probes, scale);
    if (s->on_trial && table->lmax >= TRIAL_L && !options->budget->spent) {
        TRY(try_grid(s, &f, &sizes, error));
        achieved->abandon = point_count(s->wanted) > point_count(f.shape);
    }
    return GSF_OK;
}

/* Sums every multipole on a grid, or on the larger one that its trial asks for. */
static gsf_status sum_coarse(grid_sum *s, grid_shape shape, bool on_trial, gsf_error *error)
{
    mode_sum sum = s->model->sum;
    sum.assess = assess;
    for (;; shape = s->wanted) {
        const int points = point_count(shape);
        grid_sum_free(s);
        s->on_trial = on_trial && points > 1;
        s->wanted = shape;
        TRY(gsf__force_grid(s->model, shape, &s->g, error));
        TRY(run_sum(s, sum, s->model->options, error));
        if (s->model->options->budget->spent || point_count(s->wanted) <= points)
            break;
    }
    const force_curves f = curves_of(&s->result);
    return gsf__force_one_sided(s->model, &s->g, &f, error);
}

static gsf_status keep_lmodes(void *context, const lmode_table *table, job_result *result,
                              quality *achieved, double *scale, gsf_error *error)
{
    (void)achieved, (void)scale;
    const grid_sum *s = context;
    return gsf__force_store_lmodes(s->model, &s->g, table, result, error);
}

/* Sums the multipoles up to `low`. */
static gsf_status sum_fine(grid_sum *s, grid_shape shape, int low, const reference_sizes *sizes,
                           gsf_error *error)
{
    gsf__job_discard(&s->result);
    if (point_count(s->g.grid.shape) != point_count(shape)) {
        force_grid_free(&s->g);
        TRY(gsf__force_grid(s->model, shape, &s->g, error));
    }
    double *scale = malloc(probe_columns(&s->g.probes) * sizeof *scale);
    if (!scale)
        return NO_MEMORY();
    set_scales(sizes, &s->g.probes, scale);
    gsf_options options = *s->model->options;
    options.lmax = low;
    options.escalate = false;
    options.inherited = NULL;
    mode_sum sum = s->model->sum;
    sum.assess = keep_lmodes;
    sum.first_l = low;
    sum.first_scale = scale;
    sum.allowance = LOW_ALLOWANCE * options.tolerance;
    const gsf_status status = run_sum(s, sum, &options, error);
    free(scale);
    TRY(status);
    CHECK(s->result.lmax == low, GSF_OUT_OF_REACH, "%s", s->result.obstacle.message);
    return GSF_OK;
}

/* The job's work so far. */
typedef struct {
    grid_sum coarse, fine;
    reference_sizes sizes;
    job_result merged; /* Empty, unless a fine grid has done better. */
    int low;           /* The last multipole of that grid. */
} force_job;

static error_budget judge(const force_job *j, job_result *result)
{
    const force_curves f = curves_of(result);
    const error_budget budget = gsf__error_budget(&j->sizes, &f);
    result->achieved = budget.whole;
    return budget;
}

/* Tries one fine grid, and keeps the result if it is the best. */
static gsf_status try_fine(force_job *j, grid_shape shape, int low, error_budget *budget,
                           double *measured, gsf_error *error)
{
    job_result merged = {0};
    gsf_status status = sum_fine(&j->fine, shape, low, &j->sizes, error);
    if (status == GSF_OK)
        status = gsf__force_merge(&(force_on_grid){curves_of(&j->coarse.result), j->coarse.g.local},
                                  &(force_on_grid){curves_of(&j->fine.result), j->fine.g.local},
                                  &j->sizes, &merged, measured, error);
    if (status == GSF_OK) {
        *budget = judge(j, &merged);
        if (low >= min_int(LEAST_LOW, merged.lmax) &&
            merged.achieved < (j->merged.values ? j->merged : j->coarse.result).achieved) {
            const job_result worse = j->merged;
            j->merged = merged;
            j->low = low;
            merged = worse;
        }
    }
    gsf__job_discard(&merged);
    return status;
}

/* Enough points along each axis that needs more. */
static grid_shape finer_shape(grid_shape shape, error_budget budget, double allowed)
{
    /* The radial spectrum may turn flat, and then takes more points than it seems to. */
    const double flat_margin = 30;
    return (grid_shape){enough_points(shape.radial, budget.radial > allowed ? budget.radial : 0,
                                      allowed / flat_margin, MAX_RADIAL_POINTS),
                        enough_points(shape.polar, budget.polar, allowed, MAX_POLAR_POINTS)};
}

/*
 * Adds points and multipoles to the fine grid, while they are what keeps it from the tolerance. The
 * quadrupole rings loudest and costs least, so the first tries take no more.
 */
static gsf_status refine(force_job *j, int wanted_low, double allowed, error_budget budget,
                         gsf_error *error)
{
    const force_curves coarse = curves_of(&j->coarse.result);
    grid_shape shape = finer_shape(coarse.shape, budget, allowed);
    for (int low = shape.radial > 1 ? 2 : wanted_low;;) {
        double measured;
        TRY(try_fine(j, shape, low, &budget, &measured, error));
        const grid_shape next = finer_shape(shape, budget, allowed);
        const bool resolved = point_count(next) == point_count(shape);
        if (low < wanted_low) {
            low = resolved ? wanted_low : low;
        } else if (budget.whole <= j->coarse.model->options->tolerance) {
            return GSF_OK;
        } else if (measured > allowed && low < coarse.lmax) {
            low = min_int(low + 1 + low / 3, coarse.lmax);
        } else if (resolved) {
            /* Each part is within its share, but together they are not. */
            if (budget.at_points > j->coarse.model->options->tolerance ||
                (allowed /= 4) < 1e-2 * budget.whole)
                return GSF_OK;
            shape = finer_shape(shape, budget, allowed);
            continue;
        }
        shape = next;
    }
}

/*
 * Finds the lowest l above which the coarse grid serves. If there is none, `low` is 0 and `shape`
 * receives a grid that should.
 */
static gsf_status find_low(const force_job *j, double allowed, int *low, grid_shape *shape,
                           gsf_error *error)
{
    const force_on_grid coarse = {curves_of(&j->coarse.result), j->coarse.g.local};
    interpolation_error missed, least = {INFINITY, INFINITY};
    for (*low = min_int(LEAST_LOW, coarse.curves.lmax); *low <= coarse.curves.lmax; ++*low) {
        TRY(gsf__missed_above(&coarse, &j->sizes, *low, STEEP_SPECTRUM, &missed, error));
        if (missed.radial + missed.polar <= 1.5 * allowed)
            return GSF_OK;
        least = (interpolation_error){fmin(least.radial, missed.radial),
                                      fmin(least.polar, missed.polar)};
    }
    *low = 0;
    *shape = enough_shape(coarse.curves.shape, least, allowed / 2);
    return GSF_OK;
}

/* Sums again on a larger coarse grid. */
static gsf_status replace_coarse(force_job *j, grid_shape shape, gsf_error *error)
{
    grid_sum larger = {.model = j->coarse.model};
    gsf_status status = sum_coarse(&larger, shape, false, error);
    if (status == GSF_OK && larger.result.lmax < j->coarse.result.lmax &&
        larger.result.obstacle.message[0])
        status = FAIL(GSF_OUT_OF_REACH, "%s", larger.result.obstacle.message);
    grid_sum_free(status == GSF_OK ? &j->coarse : &larger);
    if (status == GSF_OK)
        j->coarse = larger;
    return status;
}

/* Adds points until interpolation is no longer what keeps the result from the tolerance. */
static gsf_status add_points(force_job *j, gsf_error *error)
{
    const gsf_options *options = j->coarse.model->options;
    for (;;) {
        job_result *result = &j->coarse.result;
        const force_curves f = curves_of(result);
        j->sizes = gsf__reference_sizes(j->coarse.model, &f);
        const error_budget budget = judge(j, result);
        const double allowed = fmax(AXIS_SHARE * options->tolerance, budget.at_points / 4);
        /* A sum that round-off has spoilt is to be done again anyway. */
        if (budget.whole <= options->tolerance || budget.radial + budget.polar <= allowed ||
            options->budget->spent ||
            (will_escalate(options, result) && budget.at_points > options->tolerance))
            return GSF_OK;
        int low;
        grid_shape larger = f.shape;
        TRY(find_low(j, allowed, &low, &larger, error));
        if (low > 0)
            return refine(j, low, allowed, budget, error);
        if (point_count(larger) == point_count(f.shape))
            return GSF_OK;
        TRY(replace_coarse(j, larger, error));
    }
}

/* Moves the best result to the caller, with its losses. */
static gsf_status finish(force_job *j, job_result *result, gsf_error *error)
{
    job_result *coarse = &j->coarse.result, *best = j->merged.values ? &j->merged : coarse;
    const force_curves f = curves_of(best), of_coarse = curves_of(coarse);
    TRY(gsf__force_losses(j->coarse.model, &f, &of_coarse, j->low, error));
    /* A saved force keeps its errors in double, and is to load as the same bits. */
    for (size_t i = 0; i < best->count; i++)
        best->values[i].error = (double)best->values[i].error;
    *result = *coarse;
    result->values = best->values;
    result->count = best->count;
    result->achieved = best->achieved;
    best->values = NULL;
    coarse->inheritance = NULL;
    return GSF_OK;
}

IN_TWO_STAGES gsf_status gsf__force_compute(const force_model *model, grid_shape shape,
                                            job_result *result, gsf_error *error)
{
    const bool chosen = shape.radial > 0;
    if (!chosen)
        shape = gsf__coarse_grid_shape(orbit_of_model(model), model->options);
    force_job j = {.coarse.model = model, .fine.model = model};
    gsf_status status = sum_coarse(&j.coarse, shape, !chosen, error);
    if (status == GSF_OK) {
        /* If more points are out of reach, the result so far stands. */
        gsf_error cause;
        status = add_points(&j, &cause);
        if (status == GSF_OUT_OF_REACH)
            j.coarse.result.obstacle = cause;
        status = status == GSF_OK || status == GSF_OUT_OF_REACH ? finish(&j, result, error)
                                                                : FAIL(status, "%s", cause.message);
    }
    grid_sum_free(&j.coarse);
    grid_sum_free(&j.fine);
    gsf__job_discard(&j.merged);
    return status;
}
