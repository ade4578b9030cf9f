/*
 * Finds an inspiral with few fluxes. Each pass computes them at Chebyshev nodes along the path, and
 * the curves through those give the next path. The early passes are loose, and so cost little.
 */
#include "inspiral/passes.h"

#include "inspiral/solution.h"

enum { MAX_PASSES = 12 };

/* The tolerance of the fluxes in the first pass. */
#define ROUGH 1e-2

/* A pass gains at most this many digits on the one before, whose path it follows. */
#define MOST_DIGITS 2.5

/*
 * A pass aims at an error that its fluxes and its series may each reach. The last has this part of
 * the tolerance. The one before it needs only to be right, and its true error is far below its aim.
 */
#define LAST_AIM 0.6
#define PENULTIMATE_AIM 4

/* The most that one flux of a pass may be looser than another. Its noise reaches every node. */
#define MOST_SPREAD 300

/* The nodes must be further apart than their rounding. This is a part of u. */
#define LEAST_RANGE 1e-7

/* The errors of the path of a pass, as the goal measures them. */
typedef struct {
    double change; /* Its distance from the path before. */
    double of_fluxes, of_interpolation, of_rounding;
} pass_errors;

typedef struct {
    gsf_inspiral *inspiral;
    const inspiral_goal *goal;
    pace *progress;
    solution solution;
    error_measure measure;
    pass_errors found, earlier;
    track before;
    path_errors part[4]; /* Workspace. */
} solver;

error_measure gsf__plain_measure(const void *context, const gsf_inspiral *inspiral)
{
    (void)context;
    const double *end = end_of(&inspiral->track), per_phase = 1 / fabs(end[PATH_POLAR]);
    return (error_measure){
        AT_GAP, {1, 1, 1 / fabs(end[PATH_T]), per_phase, per_phase, per_phase}, false, INFINITY};
}

double gsf__achieved(const inspiral_goal *goal, const gsf_inspiral *inspiral)
{
    const error_measure measure = goal->measure(goal->context, inspiral);
    return gsf__measure(&measure, &inspiral->track, &inspiral->errors);
}

static double measured(const solver *s, const path_errors *errors)
{
    return gsf__measure(&s->measure, &s->solution.linear.track, errors);
}

/* The distance of the path from that of the pass before, if there is such a path. */
static gsf_status find_distance(solver *s, path_errors *distance, gsf_error *error)
{
    const pass_history *passes = &s->inspiral->passes;
    const solution *now = &s->solution;
    const int count = now->linear.track.count;
    const path_equations earlier = {now->path.from, gsf__law_of_curves(&passes->before)};
    const gsf_status status = passes->count > 1
                                  ? gsf__trace(&earlier, now->length, count - 2, &s->before, NULL)
                                  : GSF_OUT_OF_REACH;
    if (status == GSF_OUT_OF_MEMORY)
        return NO_MEMORY();
    if (status == GSF_OK)
        gsf__add_distance(&now->linear, &s->before, distance);
    for (int j = 1; j < count && status != GSF_OK; j++)
        for (int v = 0; v < PATH_VALUES; v++)
            distance->of[AT_GAP][j][v] = distance->of[AT_TIME][j][v] = INFINITY;
    return GSF_OK;
}

/*
 * Stores the path of the last pass. Its distance from the path before is far more than twice
 * its own error, unless the passes have ceased to gain or the two agree by accident.
 */
static gsf_status judge(solver *s, gsf_error *error)
{
    /* The stations of a short path resolve this many nodes. */
    const int few_nodes = 8;
    gsf_inspiral *inspiral = s->inspiral;
    pass_history *passes = &inspiral->passes;
    solution *now = &s->solution;
    const curve *nodes = passes->now.function;
    TRY(gsf__lay_out(&inspiral->plan, &inspiral->from, gsf__law_of_curves(&passes->now), now,
                     error));
    TRY(gsf__integrate(now, nodes->nodes > few_nodes, error));
    memset(s->part, 0, sizeof s->part);
    path_errors *of_fluxes = s->part, *of_interpolation = s->part + 1, *distance = s->part + 2;
    path_errors *sum = s->part + 3;
    for (int j = 0; j < nodes->nodes; j++)
        gsf__add_node_effect(&now->linear, &now->path.from, nodes, j, passes->error[j], of_fluxes);
    gsf__add_interpolation_effect(&now->linear, &now->path.from, &passes->now, of_interpolation);
    TRY(find_distance(s, distance, error));
    /* Without those errors, only rounding is left. */
    TRY(gsf__store(now, sum, inspiral, error));
    s->measure = s->goal->measure(s->goal->context, inspiral);
    const double change = measured(s, distance);
    s->earlier = s->found;
    if (s->earlier.change > 0)
        passes->stalled = passes->count > 3 && change > s->earlier.change / 2;
    s->found = (pass_errors){change, measured(s, of_fluxes), measured(s, of_interpolation),
                             measured(s, &inspiral->errors)};
    for (error_kind kind = 0; kind < ERROR_KINDS; kind++)
        for (int j = 0; j < now->linear.track.count; j++)
            for (int v = 0; v < PATH_VALUES; v++)
                sum->of[kind][j][v] = fmax((passes->stalled ? 4 : 0.5) * distance->of[kind][j][v],
                                           of_interpolation->of[kind][j][v]) +
                                      of_fluxes->of[kind][j][v];
    return gsf__store(now, sum, inspiral, error);
}

/* The series converge as fast as the distance of the separatrix, at u = 0, lets them. */
static double nodes_per_digit(double u, double length)
{
    const double most = 2.8;
    return fmin(1.5 * log(10) / acosh(fmax(2 * u / length - 1, 1)), most);
}

static int nodes_for(double per_digit, double level)
{
    return max_int((int)(1 - per_digit * log10(level)), 2);
}

/* The aim after a pass that has this error. It gains as many digits as each later pass will. */
static double next_aim(double level, double tolerance)
{
    /* Fluxes that are cut off at a low l may not know their error. */
    level = fmin(level, tolerance / DBL_EPSILON);
    const double digits = log10(level / (PENULTIMATE_AIM * tolerance));
    if (digits < log10(2))
        return LAST_AIM * tolerance;
    return level / pow(10, digits / ceil(digits / MOST_DIGITS));
}

double gsf__passes_work(const gapped_orbit *orbit, double length, double from, double to)
{
    const double per_digit = nodes_per_digit(u_of_gap(orbit->gap), length);
    const double tolerance = fmax(to, DBL_EPSILON);
    double work = 0;
    for (double aim = fmin(from, ROUGH); aim > tolerance;) {
        aim = next_aim(aim, tolerance);
        work += nodes_for(per_digit, aim) * gsf__flux_work(orbit, fmin(aim, ROUGH));
    }
    return work;
}

/* The nodes of a pass, and the tolerance of the fluxes at each. */
typedef struct {
    curve nodes;
    double tolerance[MAX_FLUX_NODES];
} pass_plan;

static curve range_of(const solution *path, int nodes)
{
    const path_start *from = &path->path.from;
    return (curve){nodes, from->u, u_along(from, fmax(path->length, LEAST_RANGE * from->u)), {0}};
}

/* What the goal makes of a relative error of 1 in the fluxes at a node of the next pass. */
static double influence(solver *s, const curve *nodes, int node)
{
    /* At a high eccentricity a function has a larger error than its fluxes, up to this factor. */
    const double most_magnified = 100;
    const pass_history *passes = &s->inspiral->passes;
    const int old = (2 * node + 1) * passes->now.function->nodes / (2 * nodes->nodes);
    double change[FLUX_FUNCTIONS];
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        const double magnified = passes->error[old][i] / passes->tolerance[old];
        change[i] = magnified > 0 ? fmin(fmax(magnified, 1), most_magnified) : 0;
    }
    memset(s->part, 0, sizeof *s->part);
    gsf__add_node_effect(&s->solution.linear, &s->solution.path.from, nodes, node, change, s->part);
    return measured(s, s->part);
}

/* The same for a relative error of 1 in all the fluxes. */
static double whole_influence(solver *s)
{
    const curve one_node = range_of(&s->solution, 1);
    return influence(s, &one_node, 0);
}

/*
 * Plans a pass whose fluxes are to add the error `aim`. Each node may add the same, so the fluxes
 * near the separatrix, which cost most and matter least, are the loosest.
 */
static void plan_pass(solver *s, double aim, pass_plan *next)
{
    const pass_history *passes = &s->inspiral->passes;
    const curve *old = passes->now.function;
    const double usual = nodes_per_digit(s->solution.path.from.u, s->solution.length);
    /* The last pass may have shown that these series need up to twice as many nodes as usual. */
    const double gained = log10(s->earlier.of_interpolation / s->found.of_interpolation);
    const double seen = gained > 1 ? (old->nodes - passes->before.function->nodes) / gained : 0;
    const double per_digit = fmin(fmax(usual, seen), 2 * usual);
    const double digits = fmin(log10(fmax(s->found.of_interpolation / aim, 1)), MOST_DIGITS);
    /* No two passes share their nodes. A range that has shrunk may need fewer. */
    const bool shrunk = s->solution.length < fabs(old->first - old->last) / 2;
    const int more = old->nodes + max_int((int)ceil(per_digit * digits), 1 + (per_digit > 1));
    const int count = min_int(shrunk && digits == 0 ? 3 : more, MAX_FLUX_NODES - passes->count % 2);
    next->nodes = range_of(&s->solution, count);
    double tightest = ROUGH / 4;
    for (int j = 0; j < count; j++) {
        next->tolerance[j] = aim / (count * influence(s, &next->nodes, j));
        tightest = fmin(tightest, next->tolerance[j]);
    }
    for (int j = 0; j < count; j++)
        next->tolerance[j] = fmax(fmin(next->tolerance[j], fmin(MOST_SPREAD * tightest, ROUGH / 4)),
                                  4 * DBL_EPSILON);
}

static gsf_status plan_first_pass(solver *s, pass_plan *next, gsf_error *error)
{
    gsf_inspiral *inspiral = s->inspiral;
    inspiral->passes.now = gsf__weak_field_curves();
    TRY(gsf__lay_out(&inspiral->plan, &inspiral->from, gsf__law_of_curves(&inspiral->passes.now),
                     &s->solution, error));
    const double per_digit = nodes_per_digit(s->solution.path.from.u, s->solution.length);
    next->nodes = range_of(&s->solution, nodes_for(per_digit, ROUGH));
    for (int j = 0; j < next->nodes.nodes; j++)
        next->tolerance[j] = ROUGH;
    return GSF_OK;
}

/*
 * Replaces the curves. On the way to each node the old ones are corrected by a line through what
 * they have missed so far, so that the fluxes are computed close to the path that they will give.
 */
static gsf_status run_pass(solver *s, const pass_plan *plan, gsf_error *error)
{
    pass_history *passes = &s->inspiral->passes;
    flux_curves guide = passes->now;
    const path_equations guided = {s->solution.path.from, gsf__law_of_curves(&guide)};
    const flux_law old = gsf__law_of_curves(&passes->now);
    station at = gsf__path_origin(&guided.from);
    double value[FLUX_FUNCTIONS][MAX_FLUX_NODES], bound[MAX_FLUX_NODES][FLUX_FUNCTIONS] = {{0}};
    double accuracy = ROUGH;
    for (int j = 0; j < plan->nodes.nodes; j++)
        accuracy = fmin(accuracy, plan->tolerance[j] / 30);
    bool cut_off = false;
    for (int j = 0; j < plan->nodes.nodes; j++) {
        const double u = node_of(&plan->nodes, j), place = fabs(u - guided.from.u);
        station ahead = at;
        TRY(gsf__follow(&guided, accuracy, place, &ahead, error));
        const gapped_orbit orbit =
            gsf__path_orbit(&guided.from, place, ahead.value[PATH_E], ahead.value[PATH_X]);
        const double tolerance = plan->tolerance[j];
        gsf_estimate q[FLUX_FUNCTIONS];
        const gsf_status status = gsf__compute_functions(
            &orbit, gsf__pace_next(s->progress, gsf__flux_work(&orbit, tolerance), tolerance), q,
            error);
        s->inspiral->flux_count++;
        if (!has_result(status))
            return status;
        cut_off |= status != GSF_OK;
        double expected[FLUX_FUNCTIONS];
        old.at(old.context, u, &orbit, expected);
        for (int i = 0; i < FLUX_FUNCTIONS; i++) {
            value[i][j] = q[i].value;
            bound[j][i] = q[i].error;
            const double missed = q[i].value - expected[i];
            guide.slope[i] = j > 0 ? (missed - guide.offset[i]) / (u - guide.pivot) : 0;
            guide.offset[i] = missed;
        }
        guide.pivot = u;
        TRY(gsf__follow(&guided, accuracy, place, &at, error));
    }
    passes->count++;
    passes->cut_off = cut_off;
    passes->before = passes->now;
    memcpy(passes->error, bound, sizeof bound);
    memcpy(passes->tolerance, plan->tolerance, sizeof plan->tolerance);
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        passes->now.function[i] = plan->nodes;
        gsf__curve_fit(&passes->now.function[i], value[i]);
    }
    return GSF_OK;
}

/* Tells the pace of a pass, and of those that will take the fluxes from its level to the last. */
static void forecast(solver *s, const pass_plan *plan, double level, double last_level)
{
    const path_start *from = &s->solution.path.from;
    const gapped_orbit orbit = gsf__path_orbit(from, 0, from->e, from->x);
    double *left = &s->progress->left;
    *left = gsf__passes_work(&orbit, s->solution.length, level, last_level);
    for (int j = 0; j < plan->nodes.nodes; j++)
        *left += gsf__flux_work(&orbit, plan->tolerance[j]);
}

static gsf_status converge(solver *s, gsf_error *error)
{
    const pass_history *passes = &s->inspiral->passes;
    pass_plan plan = {0};
    if (passes->count == 0) {
        TRY(plan_first_pass(s, &plan, error));
        forecast(s, &plan, ROUGH, s->goal->tolerance);
        TRY(run_pass(s, &plan, error));
    }
    double last_aim = INFINITY;
    for (int count = 1;; count++) {
        TRY(judge(s, error));
        const pass_errors *found = &s->found;
        const double achieved = s->progress->achieved = gsf__achieved(s->goal, s->inspiral);
        if (achieved <= s->goal->tolerance)
            return GSF_OK;
        /* Nothing is gained below the rounding, or by phases that it leaves at random. */
        const double tolerance = fmax(s->goal->tolerance - found->of_rounding, found->of_rounding);
        CHECK(achieved > 2 * tolerance || tolerance > found->of_rounding, GSF_OUT_OF_REACH,
              "limited by round-off");
        CHECK(found->of_rounding < 1, GSF_OUT_OF_REACH, "limited by round-off");
        CHECK(!(passes->cut_off && found->change < achieved / 8), GSF_OUT_OF_REACH, "limited by %s",
              s->progress->options.lmax ? "lmax" : "the errors of the fluxes");
        CHECK(count < MAX_PASSES, GSF_OUT_OF_REACH, "the path does not settle");
        const double level = fmin(found->of_fluxes + found->of_interpolation, found->change);
        const double aim = fmin(next_aim(level, tolerance), last_aim / 2);
        plan_pass(s, aim, &plan);
        const double scale = whole_influence(s);
        forecast(s, &plan, aim / scale, tolerance / scale);
        TRY(run_pass(s, &plan, error));
        last_aim = aim;
    }
}

gsf_status gsf__refine(gsf_inspiral *inspiral, const inspiral_goal *goal, pace *progress,
                       gsf_error *error)
{
    solver *s = calloc(1, sizeof *s);
    if (!s)
        return NO_MEMORY();
    s->inspiral = inspiral;
    s->goal = goal;
    s->progress = progress;
    const gsf_status status = converge(s, error);
    free(s);
    return status;
}
