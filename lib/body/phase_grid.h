/* Points of an orbit's torus of phases, evenly spaced in the radial and polar anomalies. */
#ifndef GSF_PHASE_GRID_H
#define GSF_PHASE_GRID_H

#include "body/linkage.h"
#include "kerr/kerr.h"
#include "summation/probe.h"

/*
 * The radial anomalies are 2 pi i/radial, or half a step on if `staggered`. The polar ones are the
 * midpoints of equal parts of (-pi/2, pi/2): the other half of the orbit is their reflection in
 * the equator. A count is 1 if there is no such motion, and otherwise even.
 */
typedef struct {
    int radial, polar;
    bool staggered;
    bool scalar; /* A force on it has the scalar field beside its components. */
} grid_shape;

/* Point i polar + j has the radial anomaly i and the polar anomaly j. */
static inline int point_count(grid_shape shape)
{
    return shape.radial * shape.polar;
}

static inline wide radial_anomaly_of(grid_shape shape, int i)
{
    /* Opposite anomalies then have the same radius to the bit. */
    const int half_steps = 2 * i + shape.staggered;
    return WIDE_PI * (half_steps > shape.radial ? half_steps - 2 * shape.radial : half_steps) /
           shape.radial;
}

static inline wide polar_anomaly_of(grid_shape shape, int j)
{
    return WIDE_PI * (2 * j + 1 - shape.polar) / (2 * shape.polar);
}

/* The point with both phases negated: the same place, passed in the reverse of time. */
static inline int reversed_point(grid_shape shape, int point)
{
    const int i = point / shape.polar, j = point % shape.polar;
    const int opposite = shape.staggered || i > 0 ? shape.radial - shape.staggered - i : 0;
    return opposite * shape.polar + shape.polar - 1 - j;
}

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
