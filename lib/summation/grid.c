/* Builds the quadrature grids of the source integrals. */
#include "summation/grid.h"

event_phase gsf__event_phase(const gsf_orbit *orbit, wide t, wide phi, wide q_r, wide q_theta)
{
    wide angle[3] = {-phi, q_theta, q_r};
    if (orbit) {
        angle[0] += orbit->omega_phi * t;
        angle[1] += orbit->omega_theta * t;
        angle[2] += orbit->omega_r * t;
    }
    event_phase phase;
    for (int i = 0; i < 3; i++) {
        wide turns = angle[i] / (2 * WIDE_PI);
        turns -= nearbyint((double)turns);
        /* 32 bits leave room for the 18 of a harmonic. */
        phase.coarse[i] = nearbyint((double)turns * 0x1p32) * 0x1p-32;
        phase.fine[i] = lane_scalar_of(turns - phase.coarse[i]);
    }
    return phase;
}

int gsf__moment_count(const gsf_orbit *orbit, wide r)
{
    const double ratio =
        fabs((double)(orbit->a / r)) * sqrt((double)((1 - orbit->x) * (1 + orbit->x)));
    return ratio > 0 ? (int)fmin(ceil(log(LANE_EPSILON / 64) / log(ratio)), MAX_MOMENTS + 1) : 1;
}

static radial_node make_radial_node(const gsf_orbit *orbit, const orbit_node *at, wide weight)
{
    const wide a = orbit->a, r = at->position, delta = horizon_delta(a, r);
    /* l.u = mean -+ change */
    const wide mean = (orbit->c.energy * (r * r + a * a) - a * orbit->c.lz) / delta;
    const wide change = at->velocity / delta;
    return (radial_node){.moments = gsf__moment_count(orbit, r),
                         .phase = gsf__event_phase(orbit, at->t, at->phi, at->q, 0),
                         .inverse_r = lane_scalar_of(1 / r),
                         .even = {lane_scalar_of(weight), lane_scalar_of(weight * mean),
                                  lane_scalar_of(weight * (mean * mean + change * change))},
                         .odd = {lane_scalar_of(0), lane_scalar_of(-weight * change),
                                 lane_scalar_of(-2 * weight * mean * change)}};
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

radial_grid *gsf__radial_grid(const gsf_orbit *orbit, wide a, int intervals,
                              const field_points *points)
{
    const int nodes = orbit ? intervals + 1 : 0, total = nodes + points->radii;
    struct {
        radial_grid grid;
        wide r[];
    } *block = malloc(sizeof *block + nodes * (sizeof(wide) + sizeof(radial_node)) +
                      total * sizeof(radius) + points->radii * sizeof(int));
    wanted_radius *wanted = malloc(total * sizeof *wanted);
    if (!block || !wanted) {
        free(block);
        free(wanted);
        return NULL;
    }
    radial_grid *grid = &block->grid;
    *grid = (radial_grid){.nodes = nodes,
                          .inverse_gamma = lane_scalar_of(orbit ? 1 / orbit->gamma : 0),
                          .r = block->r,
                          .node = (radial_node *)(block->r + nodes)};
    grid->radius = (radius *)(grid->node + nodes);
    grid->point_radius = (int *)(grid->radius + total);
    for (int i = 0; i < nodes; i++) {
        const orbit_node at = gsf__orbit_radial_node(orbit, i ? WIDE_PI * i / intervals : 0);
        const wide share = !intervals ? 1 : (i % intervals ? 1 : 0.5) / (wide)intervals;
        grid->r[i] = at.position;
        grid->node[i] = make_radial_node(orbit, &at, share * at.weight);
        wanted[i] = (wanted_radius){at.position, BOTH_SIDES, &grid->node[i].radius};
    }
    for (int i = 0; i < points->radii; i++)
        wanted[nodes + i] = (wanted_radius){points->r[i], points->sides, &grid->point_radius[i]};
    merge_radii(a, wanted, total, grid);
    free(wanted);
    return grid;
}

polar_grid *gsf__polar_grid(const gsf_orbit *orbit, int nodes)
{
    polar_grid *grid = malloc(sizeof *grid + nodes * sizeof *grid->node);
    if (!grid)
        return NULL;
    grid->nodes = nodes;
    for (int i = 0; i < nodes; i++) {
        /* On the equator any anomaly serves, and 0 makes every phase vanish. */
        const orbit_node at =
            gsf__orbit_polar_node(orbit, nodes > 1 ? WIDE_PI * (i + 0.5) / nodes : 0);
        grid->node[i] = (polar_node){
            .theta = WIDE(atan2)(at.sine, at.position),
            .phase = gsf__event_phase(orbit, at.t, at.phi, 0, at.q),
            .weight = lane_scalar_of(at.weight / nodes),
            .cosine = lane_scalar_of(at.position),
            .sine = lane_scalar_of(at.sine),
            .inverse_sine = lane_scalar_of(1 / at.sine),
            .around = lane_scalar_of(orbit->a * orbit->c.energy * at.sine - orbit->c.lz / at.sine),
            .across = lane_scalar_of(at.velocity)};
    }
    return grid;
}
