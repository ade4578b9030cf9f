/* Places the windows, and tabulates their weights. */
#include "summation/window.h"

static wide rho(const gsf_orbit *orbit, wide r)
{
    return WIDE(log)(exp_rho(orbit->a, r));
}

double gsf__radial_span(const gsf_orbit *orbit)
{
    return (double)(rho(orbit, orbit->c.r1) - rho(orbit, orbit->c.r2));
}

double gsf__least_cancellation(const gsf_orbit *orbit)
{
    enum { SAMPLES = 16 };
    const double a = fabs((double)orbit->a);
    double fastest = 0; /* The reciprocal of Q. */
    for (int i = 1; i < SAMPLES && orbit->e > 0; i++) {
        const orbit_node at = gsf__orbit_radial_node(orbit, WIDE_PI * i / SAMPLES);
        const double r = (double)at.position, delta = (double)horizon_delta(orbit->a, at.position);
        const double t_rate = (double)(at.rate[RATE_T] + orbit->polar.mean[RATE_T]);
        const double speed = (r * r + a * a) * (double)at.velocity / (delta * t_rate);
        fastest = fmax(fastest, a * sqrt(delta) / (r * r + a * a) * speed / (1 - speed));
    }
    /* Where the leak of Eq. (6) is no more than the round-off. */
    return (1 - log(LANE_EPSILON)) * fastest / (0.55 + fastest);
}

window_shape gsf__window_shape(const gsf_orbit *orbit, const field_points *points, window_use use,
                               double cancellation, int l)
{
    if (use == WINDOWS_NONE || orbit->e == 0)
        return (window_shape){.l = l};
    const double span = gsf__radial_span(orbit);
    /* In an average only the few pairs of zones that are furthest apart cancel in full. */
    const double distance = (cancellation + (use == WINDOWS_FOR_AVERAGE ? 2 : 0)) / l;
    if (span <= distance)
        return (window_shape){.l = l};
    /*
     * At the field point the window must be flat, or the singular field would leak in. It falls
     * short of 1 there by exp(-flatness^2), which is kept below the round-off of the cancellation.
     */
    const double flatness = sqrt(2 - log(LANE_EPSILON) - cancellation);
    if (use == WINDOWS_AT_POINTS)
        return (window_shape){l, use,      points->radii * side_count(points),
                              0, distance, distance / flatness};
    /* The edge of the zone and that of its window each take half of the exponent. Narrower zones
     * would cancel a little less, and cost more sums. */
    const int lag = (int)ceil(flatness);
    const double spacing = distance / (lag + 0.5);
    return (window_shape){l,   use,     (int)ceil(span / spacing) + 1,
                          lag, spacing, lag * spacing / (sqrt(2) * flatness)};
}

static wide edge_position(const gsf_orbit *orbit, const field_points *points,
                          const window_shape *shape, wide periastron, int index)
{
    if (shape->use == WINDOWS_FOR_AVERAGE)
        return periastron + index * shape->distance;
    const int sides = side_count(points);
    const int direction = wanted_side(points, index % sides) == GSF_SIDE_UP ? 1 : -1;
    return rho(orbit, points->r[index / sides]) + direction * shape->distance;
}

/* The nodes at which neither share, times the growth of its solution, is below round-off. */
static window_edge transition(const window_shape *shape, const wide *node_rho, int nodes, wide edge)
{
    /* An edge beyond the orbit would spare no cancellation. */
    if (edge <= node_rho[0] || edge >= node_rho[nodes - 1]) {
        const int all = edge <= node_rho[0] ? 0 : nodes;
        return (window_edge){all, all, NULL};
    }
    /* erfc(y) exp(growth y) = epsilon */
    const double growth = (shape->l + 4) * (double)shape->width;
    const wide reach = shape->width * (growth + sqrt(growth * growth - 4 * log(LANE_EPSILON))) / 2;
    window_edge found = {0, nodes, NULL};
    while (node_rho[found.first] < edge - reach)
        found.first++;
    while (node_rho[found.end - 1] > edge + reach)
        found.end--;
    return found;
}

/* Each share keeps its relative precision where it is tiny. */
static window_weight weight_at(wide y)
{
    const real small = REAL(erfc)((real)WIDE(fabs)(y)) / 2;
    const lane_scalar lesser = lane_scalar_of(small), greater = lane_scalar_of(1 - small);
    return (window_weight){
        {[GSF_SIDE_IN] = y > 0 ? lesser : greater, [GSF_SIDE_UP] = y > 0 ? greater : lesser}};
}

window_table *gsf__window_table(const gsf_orbit *orbit, const field_points *points,
                                const window_shape *shape, const radial_grid *grid)
{
    const int nodes = grid->nodes, edges = shape->edges;
    wide *node_rho = malloc((nodes + edges) * sizeof *node_rho);
    if (!node_rho)
        return NULL;
    wide *position = node_rho + nodes;
    node_rho[0] = rho(orbit, grid->r[0]);
    for (int j = 1; j < nodes; j++)
        node_rho[j] = rho(orbit, grid->r[j]);
    size_t weights = 0;
    for (int i = 0; i < edges; i++) {
        const bool after = shape->use == WINDOWS_FOR_AVERAGE && i == edges - 1;
        position[i] =
            after ? node_rho[nodes - 1] : edge_position(orbit, points, shape, *node_rho, i);
        const window_edge edge = transition(shape, node_rho, nodes, position[i]);
        weights += edge.end - edge.first;
    }
    window_table *table =
        malloc(sizeof *table + edges * sizeof *table->edge + weights * sizeof(window_weight));
    if (table) {
        table->shape = *shape;
        window_weight *next = (window_weight *)(table->edge + edges);
        for (int i = 0; i < edges; i++) {
            window_edge *edge = &table->edge[i];
            *edge = transition(shape, node_rho, nodes, position[i]);
            edge->weight = next;
            for (int j = edge->first; j < edge->end; j++)
                *next++ = weight_at((node_rho[j] - position[i]) / shape->width);
        }
    }
    free(node_rho);
    return table;
}
