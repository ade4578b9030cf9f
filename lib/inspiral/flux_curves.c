/* Evaluates the curves of the flux functions, and finds what their errors do. */
#include "inspiral/flux_curves.h"

/* The next path may reach beyond the nodes. A series is held constant before it can grow wild. */
static double within_reach(const curve *c, double u)
{
    const double margin = fabs(c->first - c->last) / (c->nodes * c->nodes);
    return fmin(fmax(u, fmin(c->first, c->last) - margin), fmax(c->first, c->last) + margin);
}

flux_curves gsf__weak_field_curves(void)
{
    flux_curves curves = {0};
    for (int i = 0; i < FLUX_FUNCTIONS; i++)
        curves.function[i] = (curve){1, 1, 0, {i == FLUX_OF_J_R ? 2 : 0}};
    return curves;
}

static void functions_at(const void *context, double u, const gapped_orbit *orbit,
                         double q[FLUX_FUNCTIONS])
{
    (void)orbit;
    const flux_curves *curves = context;
    for (int i = 0; i < FLUX_FUNCTIONS; i++)
        q[i] = gsf__curve_at(&curves->function[i], within_reach(curves->function, u)) +
               curves->offset[i] + curves->slope[i] * (u - curves->pivot);
}

flux_law gsf__law_of_curves(const flux_curves *curves)
{
    return (flux_law){functions_at, curves};
}

/* Adds the effect of a change of each function that has the shape of a curve. */
static void add_shaped_effect(const linear_path *linear, const path_start *from, const curve *nodes,
                              const curve *shape, const double size[FLUX_FUNCTIONS],
                              path_errors *sum)
{
    double at[MAX_STATIONS], change[MAX_STATIONS];
    for (int j = 0; j < linear->track.count; j++) {
        const double u = u_along(from, linear->track.station[j].value[PATH_S]);
        at[j] = gsf__curve_at(shape, within_reach(nodes, u));
    }
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        for (int j = 0; j < linear->track.count; j++)
            change[j] = size[i] * at[j];
        if (size[i] != 0)
            gsf__add_effect(linear, i, change, sum);
    }
}

void gsf__add_node_effect(const linear_path *linear, const path_start *from, const curve *nodes,
                          int node, const double change[FLUX_FUNCTIONS], path_errors *sum)
{
    double values[MAX_FLUX_NODES] = {0};
    values[node] = 1;
    curve cardinal = *nodes;
    gsf__curve_fit(&cardinal, values);
    add_shaped_effect(linear, from, nodes, &cardinal, change, sum);
}

/*
 * The error is about the next Chebyshev polynomial, whose coefficient is taken to be as large as
 * the last ones: one alone may be small by accident. It is doubled, since an effect builds up over
 * a whole lobe, from its trough to its crest.
 */
void gsf__add_interpolation_effect(const linear_path *linear, const path_start *from,
                                   const flux_curves *curves, path_errors *sum)
{
    const int nodes = curves->function->nodes;
    curve next = {nodes + 1, curves->function->first, curves->function->last, {0}};
    next.c[nodes] = 2;
    double size[FLUX_FUNCTIONS];
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        const double *c = curves->function[i].c;
        size[i] = fabs(c[nodes - 1]) + (nodes > 2 ? fabs(c[nodes - 2]) / 2 : 0);
    }
    add_shaped_effect(linear, from, curves->function, &next, size, sum);
}
