/* Builds the quadrature grids of the source integrals. */
#include "summation/grid.h"

static lane_scalar rounded(wide x)
{
    return v_scalar((real)x);
}

static radial_node make_radial_node(const gsf_orbit *orbit, const orbit_node *at, wide weight)
{
    const wide a = orbit->a, r = at->position, kappa = horizon_kappa(a);
    const wide delta = (r - 1 - kappa) * (r - 1 + kappa);
    /* l.u = mean -+ change */
    const wide mean = (orbit->c.energy * (r * r + a * a) - a * orbit->c.lz) / delta;
    const wide change = at->velocity / delta;
    return (radial_node){
        .q = rounded(at->q),
        .t = rounded(at->t),
        .phi = rounded(at->phi),
        .inverse_r = rounded(1 / r),
        .even = {rounded(weight), rounded(weight * mean),
                 rounded(weight * (mean * mean + change * change))},
        .odd = {rounded(0), rounded(-weight * change), rounded(-2 * weight * mean * change)}};
}

/* Each share keeps its relative precision where it is tiny. */
static void share_among_zones(const gsf_orbit *orbit, wide r, radial_node *node)
{
    const wide low = radial_growth(orbit->a, orbit->c.r2),
               high = radial_growth(orbit->a, orbit->c.r1);
    const wide y = (radial_growth(orbit->a, r) - low) / (high - low), near = WIDE(fmin)(y, 1 - y);
    const wide own = (near - ZONE_EDGE) / ZONE_EDGE_WIDTH,
               other = (1 - near - ZONE_EDGE) / ZONE_EDGE_WIDTH;
    node->zone[y < 0.5 ? ZONE_INNER : ZONE_OUTER] = rounded(WIDE(erfc)(own) / 2);
    node->zone[ZONE_MIDDLE] = rounded((WIDE(erfc)(-own) - WIDE(erfc)(other)) / 2);
    node->zone[y < 0.5 ? ZONE_OUTER : ZONE_INNER] = rounded(WIDE(erfc)(other) / 2);
}

typedef struct {
    wide r;
    unsigned sides;
    int *index; /* Receives its place among the distinct radii. */
} wanted_radius;

static int by_radius(const void *left, const void *right)
{
    const wide a = ((const wanted_radius *)left)->r, b = ((const wanted_radius *)right)->r;
    return (a > b) - (a < b);
}

static void merge_radii(wide a, wanted_radius *wanted, int count, radial_grid *grid)
{
    qsort(wanted, count, sizeof *wanted, by_radius);
    grid->up_first = count;
    for (int i = 0; i < count; i++) {
        if (i == 0 || wanted[i].r != wanted[i - 1].r)
            grid->radius[grid->radii++] = gsf__radius(a, wanted[i].r);
        const int index = *wanted[i].index = grid->radii - 1;
        if (wanted[i].sides & 1U << GSF_SIDE_IN)
            grid->in_count = index + 1;
        if (wanted[i].sides & 1U << GSF_SIDE_UP)
            grid->up_first = min_int(grid->up_first, index);
    }
}

radial_grid *gsf__radial_grid(const gsf_orbit *orbit, wide a, int intervals, const stations *where)
{
    const int nodes = orbit ? intervals + 1 : 0, total = nodes + where->count;
    radial_grid *grid = malloc(sizeof *grid + nodes * sizeof *grid->node +
                               total * sizeof *grid->radius + where->count * sizeof *grid->station);
    wanted_radius *wanted = malloc(total * sizeof *wanted);
    if (!grid || !wanted) {
        free(grid);
        free(wanted);
        return NULL;
    }
    *grid = (radial_grid){.nodes = nodes, .node = (radial_node *)(grid + 1)};
    grid->radius = (radius *)(grid->node + nodes);
    grid->station = (int *)(grid->radius + total);
    for (int i = 0; i < nodes; i++) {
        const orbit_node at = gsf__orbit_radial_node(orbit, i ? WIDE_PI * i / intervals : 0);
        const wide share = !intervals ? 1 : (i % intervals ? 1 : 0.5) / (wide)intervals;
        grid->node[i] = make_radial_node(orbit, &at, share * at.weight);
        if (where->split_from)
            share_among_zones(orbit, at.position, &grid->node[i]);
        wanted[i] = (wanted_radius){at.position, BOTH_SIDES, &grid->node[i].radius};
    }
    for (int i = 0; i < where->count; i++)
        wanted[nodes + i] = (wanted_radius){where->r[i], where->sides, &grid->station[i]};
    merge_radii(a, wanted, total, grid);
    free(wanted);
    return grid;
}

polar_node *gsf__polar_grid(const gsf_orbit *orbit, int nodes)
{
    polar_node *grid = malloc(nodes * sizeof *grid);
    for (int i = 0; grid && i < nodes; i++) {
        /* On the equator any anomaly serves, and 0 makes every phase vanish. */
        const orbit_node at =
            gsf__orbit_polar_node(orbit, nodes > 1 ? WIDE_PI * (i + 0.5) / nodes : 0);
        grid[i] = (polar_node){
            .theta = WIDE(atan2)(at.sine, at.position),
            .q = rounded(at.q),
            .t = rounded(at.t),
            .phi = rounded(at.phi),
            .weight = rounded(at.weight / nodes),
            .cosine = rounded(at.position),
            .sine = rounded(at.sine),
            .inverse_sine = rounded(1 / at.sine),
            .around = rounded(orbit->a * orbit->c.energy * at.sine - orbit->c.lz / at.sine),
            .across = rounded(at.velocity)};
    }
    return grid;
}
