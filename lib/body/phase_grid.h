/* Points of an orbit's torus of phases, evenly spaced in the radial and polar anomalies. */
#ifndef GSF_PHASE_GRID_H
#define GSF_PHASE_GRID_H

#include "body/linkage.h"
#include "kerr/kerr.h"
#include "summation/probe.h"

/*
 * The radial anomalies are 2 pi i/radial. The polar ones are the
 * midpoints of equal parts of (-pi/2, pi/2): the other half of the orbit is their reflection in
 * the equator. A count is 1 if there is no such motion, and otherwise even.
 */
typedef struct {
    int radial, polar;
} grid_shape;

/* Point i polar + j has the radial anomaly i and the polar anomaly j. */
static inline int point_count(grid_shape shape)
{
    return shape.radial * shape.polar;
}

static inline wide radial_anomaly_of(grid_shape shape, int i)
{
    /* Opposite anomalies then have the same radius to the bit. */
    return 2 * WIDE_PI * (2 * i > shape.radial ? i - shape.radial : i) / shape.radial;
}

static inline wide polar_anomaly_of(grid_shape shape, int j)
{
    return WIDE_PI * (2 * j + 1 - shape.polar) / (2 * shape.polar);
}

/* The point with both phases negated: the same place, passed in the reverse of time. */
static inline int reversed_point(grid_shape shape, int point)
{
    const int i = point / shape.polar, j = point % shape.polar;
    const int opposite = i > 0 ? shape.radial - i : 0;
    return opposite * shape.polar + shape.polar - 1 - j;
}

/* The points at one r and theta, which the body passes in up to four directions. */
typedef struct {
    int count, point[4];
} place_points;

static inline int place_count(grid_shape shape)
{
    return (shape.radial / 2 + 1) * ((shape.polar + 1) / 2);
}

place_points gsf__points_at_place(grid_shape shape, int place);

/* The direction of the motion on the unit sphere, were the plane of the orbit not to precess. */
typedef struct {
    real south, east; /* A unit vector along theta and phi. */
    real sine;        /* sin(theta) */
} heading;

heading gsf__heading(const gsf_orbit *orbit, wide polar_anomaly);

typedef struct {
    gsf_orbit_state state;
    heading heading;
    real proper_density; /* Proper time per unit of the anomalies, over its mean. */
} grid_point;

/* The background at a point of an orbit, with the accelerations that vanish exactly so. */
static inline void body_on_orbit(const gsf_orbit *orbit, const gsf_orbit_state *state,
                                 comoving *body)
{
    gsf__comoving((real)orbit->a, state, 1, body);
    if (orbit->e == 0)
        body->u_dot[R] = 0;
    if (!is_inclined(&orbit->given))
        body->u_dot[THETA] = 0;
}

typedef struct {
    grid_shape shape;
    grid_point *point;
} phase_grid;

/* How many points should resolve a local field to `accuracy`; after escalation, those used before.
 */
grid_shape gsf__first_grid_shape(const gsf_orbit *orbit, const gsf_options *options,
                                 double accuracy);

/* The same for the multipoles above the lowest, less their A and B, at the options' tolerance. */
grid_shape gsf__coarse_grid_shape(const gsf_orbit *orbit, const gsf_options *options);

/* How many should give the average of an l-mode of h_uu to `accuracy`. */
grid_shape gsf__average_grid_shape(const gsf_orbit *orbit, double accuracy);

/* The multipole at which a grid is put to trial. Later, a change of grid would waste more. */
enum { TRIAL_L = 6 };

/* The caller frees grid->point. */
gsf_status gsf__phase_grid(const gsf_orbit *orbit, grid_shape shape, phase_grid *grid,
                           gsf_error *error);

/*
 * Allocates and places a probe of both sides at each point, to see `order` derivatives. The
 * caller sets their weights.
 */
gsf_status gsf__grid_probes(const gsf_orbit *orbit, grid_shape shape, gsf_basis basis, int order,
                            int outputs, probe_set *set, gsf_error *error);

#endif
