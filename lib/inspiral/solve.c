/*
 * Finds an inspiral with few fluxes. Each sweep computes them at Chebyshev nodes along the path,
 * and the curves through those give the next path. The early sweeps are loose, and so cost little.
 */
#include "inspiral/inspiral.h"

#include "inspiral/path_error.h"
#include "weyl/drift.h"

#include <string.h>

enum { MAX_SWEEPS = 12, MAX_FLUX_NODES = 64 };

typedef struct {
    const path_kind *kind;
    gsf_options options;
    double start[UNKNOWNS];
    flux_model model;
    gsf_estimate at_node[MAX_FLUX_NODES][FLUX_FUNCTIONS]; /* The values that made the model. */
    int flux_count;
    bool cut_off; /* A flux of the last sweep has missed its tolerance. */
} solver;

/* The functions of the model at a point, from its fluxes. */
static gsf_status compute_functions(solver *s, double u, const double y[UNKNOWNS],
                                    gsf_estimate function[FLUX_FUNCTIONS], gsf_error *error)
{
    const elements here = gsf__path_elements(s->kind, u, y);
    gsf_estimate flux[FLUX_FUNCTIONS];
    gsf_status status = gsf__drift(&here, DRIFT_OF_ACTIONS, &s->options, flux, error);
    s->flux_count++;
    if (!has_result(status))
        return status;
    s->cut_off |= status != GSF_OK;
    const time_budget *budget = s->options.budget;
    CHECK(!budget->cancelled, GSF_OUT_OF_REACH, "stopped by the progress callback");
    CHECK(!budget->spent, GSF_OUT_OF_REACH, "the time budget of %g s ran out", s->options.max_time);
    for (int i = 0; i < FLUX_FUNCTIONS; i++)
        flux[i] = uses_function(s->kind, i) ? flux[i] : (gsf_estimate){0, 0};

    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&here, &orbit, error));
    status = gsf__functions_of_fluxes(orbit, gap_at(u), flux, function, error);
    gsf_orbit_free(orbit);
    return status;
}

/*
 * Replaces the model. On the way to each node the old one is corrected by a line through what it
 * has missed so far, so that the fluxes are computed close to the path that they will give.
 */
static gsf_status sweep(solver *s, int nodes, gsf_error *error)
{
    flux_model model = s->model;
    curve fresh = {nodes, model.function->first, model.function->last, {0}};
    const double accuracy = fmax(s->options.tolerance / 10, 1e-13);
    double u = fresh.first, y[1][PATH_VALUES], next[1][PATH_VALUES];
    double value[FLUX_FUNCTIONS][MAX_FLUX_NODES];
    memcpy(y[0], s->start, sizeof s->start);
    s->cut_off = false;
    for (int j = 0; j < nodes; j++) {
        const double node = node_of(&fresh, j);
        TRY(gsf__follow(s->kind, &model, accuracy, u, y[0], 1, &node, next, error));
        TRY(compute_functions(s, node, next[0], s->at_node[j], error));
        for (int i = 0; i < FLUX_FUNCTIONS; i++) {
            value[i][j] = s->at_node[j][i].value;
            const double missed = value[i][j] - gsf__curve_at(&model.function[i], node);
            model.slope[i] = j > 0 ? (missed - model.offset[i]) / (node - u) : 0;
            model.offset[i] = missed;
        }
        model.pivot = node;
        TRY(gsf__follow(s->kind, &model, accuracy, u, y[0], 1, &node, next, error));
        memcpy(y, next, sizeof y);
        u = node;
    }
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        gsf__curve_fit(&fresh, value[i]);
        s->model.function[i] = fresh;
    }
    return GSF_OK;
}

/* The largest of some errors, as the tolerance measures them. */
static double relative_size(node_values path, node_values bound)
{
    const double *end = path[MAX_NODES - 1];
    const double size[UNKNOWNS] = {
        1, 1, end[PATH_T], end[PATH_POLAR], end[PATH_POLAR], end[PATH_POLAR]};
    double worst = 0;
    for (int j = 0; j < MAX_NODES; j++)
        for (int v = 0; v < UNKNOWNS; v++)
            worst = fmax(worst, bound[j][v] / size[v]);
    return worst;
}

/* Fits the curves, and makes each error cover the nodes before it and the fit. */
static void store(const solver *s, node_values path, node_values bound, gsf_inspiral *inspiral)
{
    for (int v = 0; v < PATH_VALUES; v++) {
        curve *c = &inspiral->slope[v];
        *c = (curve){MAX_NODES, s->model.function->first, s->model.function->last, {0}};
        const double start = accumulates(v) ? 0 : inspiral->start[v];
        double slope[MAX_NODES], of_fit = 0, largest = 0;
        for (int j = 0; j < MAX_NODES; j++)
            slope[j] = (path[j][v] - start) / (c->first - node_of(c, j));
        gsf__curve_fit(c, slope);
        for (int k = 0; k < MAX_NODES; k++)
            of_fit += fabs(c->c[k]) * (k < MAX_NODES - 8 ? 64 * DBL_EPSILON : 4);
        for (int j = 0; j < MAX_NODES; j++) {
            largest = fmax(largest, bound[j][v]);
            inspiral->error[j][v] = largest + of_fit * (c->first - node_of(c, j));
        }
    }
    inspiral->achieved = relative_size(path, inspiral->error);
    inspiral->flux_count = s->flux_count;
}

/* The relative errors of the path of a sweep. */
typedef struct {
    double change; /* Its distance from the path before. */
    double of_fluxes, of_interpolation;
} sweep_errors;

/*
 * Stores the path of the model, which also replaces `before`. Its distance from that is far more
 * than its own error, unless the sweeps have ceased to gain or the two agree by accident.
 */
static gsf_status judge_sweep(solver *s, int count, node_values before, sweep_errors *found,
                              gsf_inspiral *inspiral, gsf_error *error)
{
    node_values path, bound, of_fluxes = {{0}}, of_interpolation = {{0}};
    const double accuracy = fmax(1e-3 * s->options.tolerance, 1e-14);
    TRY(gsf__trace(s->kind, s->start, &s->model, accuracy, MAX_NODES, path, error));
    TRY(gsf__add_model_errors(s->kind, s->start, &s->model, s->at_node, of_fluxes, of_interpolation,
                              error));
    for (int j = 0; j < MAX_NODES; j++)
        for (int v = 0; v < PATH_VALUES; v++)
            bound[j][v] = count > 0 ? fabs(path[j][v] - before[j][v]) : INFINITY;
    const double change = relative_size(path, bound);
    const bool stalled = count > 2 && change > found->change / 2;
    for (int j = 0; j < MAX_NODES; j++)
        for (int v = 0; v < PATH_VALUES; v++)
            bound[j][v] =
                fmax((stalled ? 4 : 1) * bound[j][v], of_interpolation[j][v]) + of_fluxes[j][v];
    store(s, path, bound, inspiral);
    *found = (sweep_errors){change, relative_size(path, of_fluxes),
                            relative_size(path, of_interpolation)};
    memcpy(before, path, sizeof path);
    return GSF_OK;
}

/* The tolerance of the fluxes in the next sweep. */
static double next_flux_tolerance(double last, const sweep_errors *found, double tolerance)
{
    /* A sweep gains about this much, if its fluxes are good enough. */
    const double gain = 100;
    const double enough = fmin(tolerance, last * tolerance / found->of_fluxes) / 4;
    return fmax(fmax(fmin(last, found->change) / gain, fmin(enough, last)), 4 * DBL_EPSILON);
}

/* Sweeps until the path is good enough. Each that ends is stored, so a failure leaves the last. */
static gsf_status converge(solver *s, double tolerance, gsf_inspiral *inspiral, gsf_error *error)
{
    /* The fluxes gain a digit from this many more nodes. */
    const double nodes_per_digit = 2.5;
    node_values before;
    sweep_errors found = {INFINITY, 0, 0};
    s->options.tolerance = 1e-2;
    for (int count = 0, nodes = 0; count < MAX_SWEEPS; count++) {
        const double allowed = fmax(tolerance, s->options.tolerance);
        const double digits = fmin(log10(fmax(found.of_interpolation / allowed, 1)), 2);
        /* No two sweeps share their nodes. */
        nodes = max_int(nodes + 2 + (int)(nodes_per_digit * digits),
                        (int)(1 - nodes_per_digit * log10(s->options.tolerance)));
        nodes = min_int(nodes, MAX_FLUX_NODES - count % 2);
        TRY(sweep(s, nodes, error));
        TRY(judge_sweep(s, count, before, &found, inspiral, error));
        if (inspiral->achieved <= tolerance)
            return GSF_OK;
        CHECK(!(s->cut_off && found.change < inspiral->achieved / 8), GSF_OUT_OF_REACH,
              "limited by %s", s->options.lmax ? "lmax" : "the errors of the fluxes");
        s->options.tolerance = next_flux_tolerance(s->options.tolerance, &found, tolerance);
    }
    return FAIL(GSF_OUT_OF_REACH, "the path does not settle");
}

gsf_status gsf__inspiral_solve(gsf_inspiral *inspiral, double first_u, double last_u,
                               const gsf_options *options, gsf_error *error)
{
    solver s = {.kind = &inspiral->kind,
                .options = *options,
                .model = gsf__weak_field_model(first_u, last_u),
                .start = {[PATH_E] = inspiral->start[PATH_E], [PATH_X] = inspiral->start[PATH_X]}};
    time_budget budget;
    gsf__start_budget(&s.options, &budget);
    inspiral->flux_count = 0;
    gsf_error cause;
    const gsf_status status = converge(&s, options->tolerance, inspiral, &cause);
    if (status == GSF_OK)
        return GSF_OK;
    CHECK(status == GSF_OUT_OF_REACH && inspiral->flux_count > 0, final_status(&s.options, status),
          "%s", cause.message);
    return FAIL(GSF_TOLERANCE_NOT_MET,
                "the relative error %.2g of the inspiral is above the tolerance %.2g (%.150s)",
                inspiral->achieved, options->tolerance, cause.message);
}
