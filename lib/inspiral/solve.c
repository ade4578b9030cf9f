/*
 * Finds an inspiral with few fluxes. Each sweep computes them at Chebyshev nodes along the path,
 * and the curves through those give the next path. The early sweeps are loose, and so cost little.
 */
#include "inspiral/inspiral.h"

#include "weyl/drift.h"

#include <string.h>

enum { MAX_SWEEPS = 12, MAX_FLUX_NODES = 64 };

typedef struct {
    const path_kind *kind;
    gsf_options options;
    double start[UNKNOWNS];
    flux_model model;
    double flux_error[3]; /* The largest of each rate in the model. */
    int flux_count;
    bool cut_off; /* A fixed lmax has kept a flux from its tolerance. */
} solver;

/* The rates at a point, over their weak-field forms. */
static gsf_status compute_rates(solver *s, double u, const double y[UNKNOWNS], double rate[3],
                                gsf_error *error)
{
    const elements here = gsf__path_elements(s->kind, u, y);
    gsf_orbit *orbit;
    double weak[3];
    TRY(gsf__orbit_build(&here, &orbit, error));
    gsf__weak_field_rates(orbit, weak);
    gsf_orbit_free(orbit);
    gsf_estimate drift[3];
    const gsf_status status = gsf__drift(&here, DRIFT_OF_ACTIONS, &s->options, drift, error);
    s->flux_count++;
    if (!has_result(status))
        return status;
    s->cut_off |= status != GSF_OK && s->options.lmax > 0;
    const time_budget *budget = s->options.budget;
    CHECK(!budget->cancelled, GSF_OUT_OF_REACH, "stopped by the progress callback");
    CHECK(!budget->spent, GSF_OUT_OF_REACH, "the time budget of %g s ran out", s->options.max_time);
    for (int i = 0; i < 3; i++) {
        rate[i] = drift[i].value / weak[i];
        /* The drift of the plane is judged beside that of L. */
        const double size = fabs(drift[i == 1 ? 0 : i].value);
        s->flux_error[i] = fmax(s->flux_error[i], relative(drift[i].error, size));
    }
    return GSF_OK;
}

/*
 * Replaces the model. On the way to each node the old one is corrected by a line through what it
 * has missed so far, so that the fluxes are computed close to the path that they will give.
 */
static gsf_status sweep(solver *s, int nodes, gsf_error *error)
{
    flux_model model = s->model;
    curve fresh = {nodes, model.rate->first, model.rate->last, {0}};
    const double accuracy = fmax(s->options.tolerance / 10, 1e-13);
    double u = fresh.first, y[1][PATH_VALUES], next[1][PATH_VALUES], rate[MAX_FLUX_NODES][3];
    memcpy(y[0], s->start, sizeof s->start);
    memset(s->flux_error, 0, sizeof s->flux_error);
    for (int j = 0; j < nodes; j++) {
        const double node = node_of(&fresh, j);
        TRY(gsf__follow(s->kind, &model, accuracy, u, y[0], 1, &node, next, error));
        TRY(compute_rates(s, node, next[0], rate[j], error));
        for (int i = 0; i < 3; i++) {
            const double missed = rate[j][i] - gsf__curve_at(&model.rate[i], node);
            model.slope[i] = j > 0 ? (missed - model.offset[i]) / (node - u) : 0;
            model.offset[i] = missed;
        }
        model.pivot = node;
        TRY(gsf__follow(s->kind, &model, accuracy, u, y[0], 1, &node, next, error));
        memcpy(y, next, sizeof y);
        u = node;
    }
    for (int i = 0; i < 3; i++) {
        gsf__curve_fit(&fresh, &rate[0][i], 3);
        s->model.rate[i] = fresh;
    }
    return GSF_OK;
}

typedef double node_values[MAX_NODES][PATH_VALUES];

/* The variables at the nodes of the result. */
static gsf_status trace(const solver *s, const flux_model *model, double accuracy,
                        node_values values, gsf_error *error)
{
    const curve grid = {MAX_NODES, model->rate->first, model->rate->last, {0}};
    double stops[MAX_NODES];
    for (int j = 0; j < MAX_NODES; j++)
        stops[j] = node_of(&grid, j);
    return gsf__follow(s->kind, model, accuracy, grid.first, s->start, MAX_NODES, stops, values,
                       error);
}

/* Adds to `bound` what the errors of the fluxes would do if they had one sign all the way. */
static gsf_status add_flux_errors(const solver *s, node_values path, node_values bound,
                                  gsf_error *error)
{
    /* A change that the integration can see, and that is still linear. */
    const double probe = 1e-3;
    node_values moved;
    for (int i = 0; i < 3; i++) {
        if (s->flux_error[i] == 0)
            continue;
        flux_model model = s->model;
        for (int k = 0; k < model.rate[i].nodes; k++)
            model.rate[i].c[k] += probe * s->model.rate[i == 1 ? 0 : i].c[k];
        TRY(trace(s, &model, 1e-7, moved, error));
        for (int j = 0; j < MAX_NODES; j++)
            for (int v = 0; v < PATH_VALUES; v++)
                bound[j][v] +=
                    fabs(moved[j][v] - path[j][v]) * fmin(s->flux_error[i], 1e100) / probe;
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
        curve *c = &inspiral->value[v];
        *c = (curve){MAX_NODES, s->model.rate->first, s->model.rate->last, {0}};
        gsf__curve_fit(c, &path[0][v], PATH_VALUES);
        double rounding = 0, largest = 0;
        for (int k = 0; k < MAX_NODES; k++)
            rounding += fabs(c->c[k]) * (k < MAX_NODES - 8 ? 64 * DBL_EPSILON : 4);
        for (int j = 0; j < MAX_NODES; j++) {
            largest = fmax(largest, bound[j][v]);
            inspiral->error[j][v] = largest + rounding;
        }
    }
    inspiral->achieved = relative_size(path, inspiral->error);
    inspiral->flux_count = s->flux_count;
}

/* Sweeps until the path is good enough. Each that ends is stored, so a failure leaves the last. */
static gsf_status converge(solver *s, double tolerance, gsf_inspiral *inspiral, gsf_error *error)
{
    node_values path, before, bound;
    double last_change = INFINITY;
    s->options.tolerance = 1e-2;
    for (int count = 0, nodes = 0; count < MAX_SWEEPS; count++) {
        /* The fluxes gain a digit from every two or three nodes. No two sweeps share theirs. */
        nodes = min_int(max_int(nodes + 2, (int)(1 - 2.5 * log10(s->options.tolerance))),
                        MAX_FLUX_NODES - count % 2);
        TRY(sweep(s, nodes, error));
        TRY(trace(s, &s->model, fmax(1e-3 * s->options.tolerance, 1e-14), path, error));
        /* The error of this path is far less than that of the one before, which is their distance.
         */
        for (int j = 0; j < MAX_NODES; j++)
            for (int v = 0; v < PATH_VALUES; v++)
                bound[j][v] = count > 0 ? fabs(path[j][v] - before[j][v]) : INFINITY;
        const double change = relative_size(path, bound);
        const bool stalled = count > 2 && change > last_change / 2;
        for (int j = 0; j < MAX_NODES && stalled; j++)
            for (int v = 0; v < PATH_VALUES; v++)
                bound[j][v] *= 4;
        if (count > 0)
            TRY(add_flux_errors(s, path, bound, error));
        store(s, path, bound, inspiral);
        if (inspiral->achieved <= tolerance)
            return GSF_OK;
        CHECK(!(s->cut_off && change < inspiral->achieved / 8), GSF_OUT_OF_REACH,
              "limited by lmax");
        const bool tightest = s->options.tolerance <= tolerance / 4;
        CHECK(!(stalled && tightest && change < tolerance / 8), GSF_OUT_OF_REACH,
              "limited by the errors of the fluxes");
        /* A sweep gains about this much, if its fluxes are good enough. */
        const double gain = 100;
        s->options.tolerance = fmax(fmin(s->options.tolerance, change) / gain,
                                    fmin(tolerance, s->options.tolerance) / 4);
        s->options.tolerance = fmax(s->options.tolerance, 4 * DBL_EPSILON);
        last_change = change;
        memcpy(before, path, sizeof path);
    }
    return FAIL(GSF_OUT_OF_REACH, "the path does not settle");
}

gsf_status gsf__inspiral_solve(gsf_inspiral *inspiral, double first_u, double last_u,
                               const gsf_options *options, gsf_error *error)
{
    solver s = {.kind = &inspiral->kind,
                .options = *options,
                .start = {[PATH_E] = inspiral->start[PATH_E], [PATH_X] = inspiral->start[PATH_X]}};
    time_budget budget;
    gsf__start_budget(&s.options, &budget);
    /* The first model is the weak field, in which the plane does not drift. */
    for (int i = 0; i < 3; i++)
        s.model.rate[i] = (curve){1, first_u, last_u, {i == 1 ? 0 : 2}};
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
