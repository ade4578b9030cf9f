/* Applies the observable of an average at each point of a grid. */
#include "selfforce/average_grid.h"

#include "body/interpolate.h"

static point_of_average point_at(const gsf_orbit *orbit, const average_request *request,
                                 const phase_grid *grid, int point)
{
    const grid_shape shape = grid->shape;
    point_of_average at = {.data = request->data,
                           .point = &grid->point[point],
                           .radial_anomaly = radial_anomaly_of(shape, point / shape.polar),
                           .polar_anomaly = polar_anomaly_of(shape, point % shape.polar)};
    body_on_orbit(orbit, &at.point->state, &at.body);
    return at;
}

gsf_status gsf__average_grid(const gsf_orbit *orbit, const average_request *request,
                             grid_shape shape, const gsf_options *options, average_grid *g,
                             gsf_error *error)
{
    *g = (average_grid){0};
    TRY(gsf__phase_grid(orbit, shape, &g->grid, error));
    TRY(gsf__grid_probes(orbit, shape, options->basis, request->order + 2, request->count,
                         &g->probes, error));
    if (!(g->at_points = calloc((size_t)point_count(shape) * request->count, sizeof *g->at_points)))
        return NO_MEMORY();
    for (int index = 0; index < place_count(shape); index++) {
        const place_points place = gsf__points_at_place(shape, index);
        point_of_average at[4];
        const void *contexts[4];
        for (int i = 0; i < place.count; i++) {
            at[i] = point_at(orbit, request, &g->grid, place.point[i]);
            contexts[i] = &at[i];
        }
        gsf__probes_observe(&g->probes, place.count, place.point, (real)orbit->a, options->gauge,
                            request->observe, contexts);
    }
    return GSF_OK;
}

static void observe_completion(const completion *c, const average_request *request,
                               const average_grid *g, int point)
{
    const point_of_average at = point_at(c->orbit, request, &g->grid, point);
    for (int side = 0; side < 2; side++) {
        tensor h = {.order = request->order};
        real values[MAX_OUTPUTS];
        gsf__completion(c, side, &at.point->state.position, &h);
        request->observe(&at, &h, values);
        for (int i = 0; i < request->count; i++) {
            gsf_estimate *mean = &g->at_points[i * point_count(g->grid.shape) + point];
            if (side == 0)
                *mean = (gsf_estimate){0, 0};
            mean->value += values[i] / 2;
            mean->error += 32 * REAL_EPSILON * REAL(fabs)(values[i]);
        }
    }
}

gsf_status gsf__average_completion(const gsf_orbit *orbit, const average_request *request,
                                   const average_grid *g, double tolerance, gsf_estimate *mean,
                                   gsf_error *error)
{
    const int points = point_count(g->grid.shape);
    completion c; /* The dipole is pure gauge, and these quantities are invariant. */
    TRY(gsf__completion_prepare(orbit, GSF_FRAME_NONE, tolerance, &c, error));
    for (int point = 0; point < points; point++)
        observe_completion(&c, request, g, point);
    for (int i = 0; i < request->count; i++, mean++) {
        double aliasing;
        *mean = grid_average(&g->grid, g->at_points + (size_t)i * points, &aliasing);
        mean->error += aliasing + 8 * c.error * (size_of(mean->value) + request->quantity[i].terms);
        if (request->quantity[i].completed)
            *mean = *request->quantity[i].completed;
    }
    return GSF_OK;
}
