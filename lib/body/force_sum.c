/* The force's job: judges a sum against the tolerance, and finds enough phases for it. */
#include "body/force_sum.h"

/* The part of the tolerance that interpolation may take in the trial of a grid, along each axis. */
#define TRIAL_SHARE 0.2

typedef struct {
    force_sum sum;
    bool on_trial;
    grid_shape wanted; /* By the trial, if that failed. */
} force_context;

/* The size to which the tolerance on each component refers, and on a_theta and a_phi. */
typedef struct {
    double component[MAX_COMPONENTS], theta, phi;
    double south, east; /* The most that a_theta and a_phi take of FORCE_ALONG. */
} reference_sizes;

/* The largest of each covariant component of one part, round the orbit. */
static void largest_components(const gsf_orbit *orbit, const job_result *result, grid_shape shape,
                               int part, double largest[MAX_COMPONENTS])
{
    for (int j = 0; j < shape.polar; j++) {
        const heading h = gsf__heading(orbit, polar_anomaly_of(shape, j));
        for (int point = j; point < point_count(shape); point += shape.polar) {
            gsf_estimate a[MAX_COMPONENTS] = {{0}};
            for (int c = 0; c < component_count(shape); c++)
                a[c].value = (real)curve_of(result, shape, part, c).value[point].value;
            rotate_from_heading(&h, a);
            a[PHI].value *= h.sine;
            for (int c = 0; c < MAX_COMPONENTS; c++)
                largest[c] = fmax(largest[c], size_of(a[c].value));
        }
    }
}

static reference_sizes sizes_of(const gsf_orbit *orbit, const job_result *result, grid_shape shape)
{
    double total[MAX_COMPONENTS] = {0}, completed[MAX_COMPONENTS] = {0};
    largest_components(orbit, result, shape, GSF_FORCE_TOTAL, total);
    largest_components(orbit, result, shape, GSF_FORCE_COMPLETION, completed);
    const double x = fabs((double)orbit->x), tilt = sqrt((1 - x) * (1 + x));
    /* a_theta vanishes on the equator, and at a = 0 so does a_phi over the poles. */
    reference_sizes s = {.theta = reference_size(total[THETA], total[PHI]),
                         .phi = reference_size(total[PHI], total[THETA]),
                         .south = tilt,
                         .east = x};
    /* A scalar field has no completion. Its F_r and its value change sign, and F_phi does not. */
    if (shape.scalar) {
        completed[FORCE_FIELD] = fmax(total[THETA], total[PHI]);
        completed[R] = completed[FORCE_FIELD] / (double)orbit->c.r2;
    }
    s.component[FORCE_FIELD] = reference_size(total[FORCE_FIELD], completed[FORCE_FIELD]);
    s.component[FORCE_T] = reference_size(total[T], completed[T]);
    s.component[FORCE_R] = reference_size(total[R], completed[R]);
    s.component[FORCE_ALONG] = fmin(s.theta / tilt, s.phi / x);
    s.component[FORCE_ACROSS] = fmin(s.theta, s.phi / tilt);
    return s;
}

/* What errors of the kept components make of each covariant one, relative to its size. */
static void relative_errors(const reference_sizes *s, const double error[MAX_COMPONENTS],
                            double out[MAX_COMPONENTS])
{
    const gsf_estimate along = {0, error[FORCE_ALONG]}, across = {0, error[FORCE_ACROSS]};
    out[T] = relative(error[FORCE_T], s->component[FORCE_T]);
    out[R] = relative(error[FORCE_R], s->component[FORCE_R]);
    out[THETA] = relative((double)add_estimates(s->south, along, 1, across).error, s->theta);
    out[PHI] = relative((double)add_estimates(s->east, along, s->south, across).error, s->phi);
    out[FORCE_FIELD] = relative(error[FORCE_FIELD], s->component[FORCE_FIELD]);
}

static double worst_relative_error(const reference_sizes *s, const double error[MAX_COMPONENTS])
{
    double each[MAX_COMPONENTS];
    relative_errors(s, error, each);
    return fmax(fmax(fmax(each[T], each[R]), fmax(each[THETA], each[PHI])), each[FORCE_FIELD]);
}

/* The relative errors of a total between its points: from theirs, and along each axis. */
typedef struct {
    double at_points, radial, polar;
    double whole[MAX_COMPONENTS]; /* Of each covariant component. */
} error_budget;

static error_budget budget_of(const job_result *result, grid_shape shape, int part,
                              const reference_sizes *sizes)
{
    double at_points[MAX_COMPONENTS] = {0}, radial[MAX_COMPONENTS] = {0},
           polar[MAX_COMPONENTS] = {0}, whole[MAX_COMPONENTS] = {0};
    for (int c = 0; c < component_count(shape); c++) {
        const grid_function total = curve_of(result, shape, part, c);
        for (int point = 0; point < point_count(shape); point++)
            at_points[c] = fmax(at_points[c], (double)total.value[point].error);
        at_points[c] *= lebesgue_constant(shape);
        const interpolation_error missed = gsf__interpolation_error(&total);
        radial[c] = missed.radial;
        polar[c] = missed.polar;
        whole[c] = at_points[c] + radial[c] + polar[c];
    }
    error_budget budget = {worst_relative_error(sizes, at_points),
                           worst_relative_error(sizes, radial),
                           worst_relative_error(sizes, polar),
                           {0}};
    relative_errors(sizes, whole, budget.whole);
    return budget;
}

/* Whether more points along an axis would help: it is under-resolved, and not merely noisy. */
static bool needs_points(double missed, const error_budget *budget, double tolerance)
{
    return missed > tolerance / 4 && missed > budget->at_points / 2;
}

/* Enough points for harmonics that have fallen to `missed` to fall to `allowed`. */
static int enough_points(int count, double missed, double allowed, int most)
{
    const double growth = fmin(fmax(log(allowed) / log(fmin(missed, 0.1)), 1.2), 2);
    return min_int(2 * (int)(count * growth / 2 + 1), most);
}

/*
 * The harmonics of the force hardly change after the first multipoles. So a rough total, without
 * the jitter of a fit, shows early whether the grid will do. It borrows the place of a part that
 * is set last.
 */
static grid_shape try_grid(const force_sum *f, const job_result *result,
                           const reference_sizes *sizes)
{
    grid_shape shape = f->grid.shape;
    const int last = result->lmax;
    for (int c = 0; c < component_count(shape); c++)
        for (int point = 0; point < point_count(shape); point++) {
            gsf_estimate sum = f->local[point].completed[c];
            for (int l = 0; l <= last; l++)
                sum = add_estimates(1, sum, l < last ? 1 : -last,
                                    stored_lmode(result, shape, l, point, c, 1));
            result->values[curve_start(shape, GSF_FORCE_B, c) + point] =
                (job_value){sum.value, sum.error};
        }
    const error_budget rough = budget_of(result, shape, GSF_FORCE_B, sizes);
    const double allowed = fmax(TRIAL_SHARE * f->options->tolerance, rough.at_points);
    if (rough.radial > allowed)
        shape.radial = enough_points(shape.radial, rough.radial, allowed, MAX_RADIAL_POINTS / 2);
    if (rough.polar > allowed)
        shape.polar = enough_points(shape.polar, rough.polar, allowed, MAX_POLAR_POINTS);
    return shape;
}

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    force_context *run = context;
    const force_sum *f = &run->sum;
    const grid_shape shape = f->grid.shape;
    TRY(gsf__force_regularize(f, table, result, error));
    const reference_sizes sizes = sizes_of(f->orbit, result, shape);
    const error_budget budget = budget_of(result, shape, GSF_FORCE_TOTAL, &sizes);
    double noise[MAX_COMPONENTS] = {0}, relative_noise[MAX_COMPONENTS];
    for (int c = 0; c < component_count(shape); c++)
        for (int point = 0; point < point_count(shape); point++)
            noise[c] = fmax(noise[c], lebesgue_constant(shape) * f->local[point].noise[c]);
    relative_errors(&sizes, noise, relative_noise);
    for (int c = 0; c < MAX_COMPONENTS; c++)
        include_quality(achieved, budget.whole[c], relative_noise[c], 1);
    for (int column = 0; column < table->width; column++)
        scale[column] = sizes.component[column % component_count(shape)];

    const double tolerance = f->options->tolerance;
    if (run->on_trial && table->lmax >= TRIAL_L && !f->options->budget->spent) {
        run->on_trial = false;
        run->wanted = try_grid(f, result, &sizes);
        achieved->abandon = point_count(run->wanted) > point_count(shape);
    }
    /* What is left is for more phases to mend, and not for more multipoles. */
    achieved->abandon |= !f->options->lmax && budget.at_points < tolerance / 4;
    return GSF_OK;
}

/* Sums on one grid. If that fails its trial, `shape` receives a better one. */
static gsf_status sum_on_grid(const force_model *model, const gsf_options *options, bool on_trial,
                              grid_shape *shape, job_result *result, gsf_error *error)
{
    force_context run = {
        {.model = model, .orbit = model->sum.field.orbit, .options = options}, on_trial, *shape};
    gsf_status status = gsf__force_prepare(&run.sum, *shape, error);
    if (status == GSF_OK) {
        mode_sum sum = model->sum;
        sum.assess = assess;
        sum.assessor_context = &run;
        gsf__probes_attach(&run.sum.probes, &sum);
        sum.layout[0] = shape->staggered ? -shape->radial : shape->radial;
        sum.layout[1] = shape->polar;
        status = gsf__mode_sum(&sum, options, result, error);
    }
    if (options->budget->spent)
        run.wanted = *shape;
    if (status == GSF_OK && point_count(run.wanted) == point_count(*shape))
        status = gsf__force_one_sided(&run.sum, result, error);
    *shape = run.wanted;
    force_sum_free(&run.sum);
    return status;
}

/* Puts the points of `between` among those of the result. */
static gsf_status interleave(const job_result *between, job_result *result, gsf_error *error)
{
    const grid_shape old = shape_of_result(result),
                     both = {2 * old.radial, old.polar, false, old.scalar};
    job_result merged = *result;
    TRY(gsf__job_allocate(&merged, FORCE_CURVES + 2 * (result->count - FORCE_CURVES), error));
    store_shape(both, &merged);
    job_value *to = merged.values + FORCE_CURVES;
    for (size_t from = FORCE_CURVES; from < result->count; from += old.polar)
        for (int j = 0; j < both.polar * 2; j++)
            *to++ = (j < old.polar ? result : between)->values[from + j % old.polar];
    merged.noisy |= between->noisy;
    free(result->values);
    *result = merged;
    return GSF_OK;
}

/* Doubles the radial points of a result, computing only the new ones. */
static gsf_status add_radial_points(const force_model *model, const gsf_options *options,
                                    job_result *result, gsf_error *error)
{
    gsf_options same = *options;
    same.lmax = result->lmax;
    grid_shape shape = shape_of_result(result);
    shape.staggered = true;
    job_result between = {0};
    gsf_error cause;
    gsf_status status = sum_on_grid(model, &same, false, &shape, &between, &cause);
    if (status == GSF_OK && between.lmax < result->lmax) {
        status = GSF_OUT_OF_REACH;
        cause = between.obstacle;
    }
    if (status != GSF_OK)
        return gsf__job_replace(result, &between, status, &cause, error);
    status = interleave(&between, result, error);
    gsf__job_discard(&between);
    return status;
}

/* Sums again with more polar points. Finer midpoints include none of the old. */
static gsf_status add_polar_points(const force_model *model, const gsf_options *options,
                                   double missed, job_result *result, gsf_error *error)
{
    grid_shape shape = shape_of_result(result);
    shape.polar =
        enough_points(shape.polar, missed, TRIAL_SHARE * options->tolerance, MAX_POLAR_POINTS);
    job_result finer = {0};
    gsf_error cause;
    const gsf_status status = sum_on_grid(model, options, false, &shape, &finer, &cause);
    return gsf__job_replace(result, &finer, status, &cause, error);
}

/* Adds points until interpolation is no longer what keeps the result from the tolerance. */
static gsf_status refine(const force_model *model, const gsf_options *options, job_result *result,
                         gsf_error *error)
{
    const double tolerance = options->tolerance;
    for (int points = 0; point_count(shape_of_result(result)) > points;) {
        const grid_shape shape = shape_of_result(result);
        const reference_sizes sizes = sizes_of(model->sum.field.orbit, result, shape);
        const error_budget budget = budget_of(result, shape, GSF_FORCE_TOTAL, &sizes);
        points = point_count(shape);
        result->achieved = 0;
        for (int c = 0; c < MAX_COMPONENTS; c++)
            result->achieved =
                fmax(result->achieved, isnan(budget.whole[c]) ? INFINITY : budget.whole[c]);
        /* A sum that round-off has spoilt is to be done again anyway. */
        if (result->achieved <= tolerance || options->budget->spent ||
            (will_escalate(options, result) && budget.at_points > tolerance))
            break;
        if (needs_points(budget.polar, &budget, tolerance) && shape.polar < MAX_POLAR_POINTS)
            TRY(add_polar_points(model, options, budget.polar, result, error));
        else if (needs_points(budget.radial, &budget, tolerance) &&
                 2 * shape.radial <= MAX_RADIAL_POINTS)
            TRY(add_radial_points(model, options, result, error));
    }
    return GSF_OK;
}

IN_TWO_STAGES gsf_status gsf__force_compute(const force_model *model, grid_shape shape,
                                            const gsf_options *options, job_result *result,
                                            gsf_error *error)
{
    const gsf_orbit *orbit = model->sum.field.orbit;
    const bool chosen = shape.radial > 0;
    if (!chosen)
        shape = gsf__first_grid_shape(orbit, options, options->tolerance);
    shape.scalar = model->sum.field.s == 0;
    for (int points = 0; point_count(shape) > points;) {
        points = point_count(shape);
        gsf__job_discard(result);
        TRY(sum_on_grid(model, options, !chosen && points > 1, &shape, result, error));
    }
    TRY(refine(model, options, result, error));
    return gsf__force_losses(orbit, options, result, error);
}
