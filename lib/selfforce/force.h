/* The self-force on a ring of phases: what its job leaves for the handle. */
#ifndef GSF_FORCE_H
#define GSF_FORCE_H

#include "selfforce/ring.h"

#include <gsf/selfforce.h>

/* The covariant components that do not vanish on the equator. */
enum { FORCE_COMPONENTS = 3, FORCE_PARTS = GSF_FORCE_B + 1 };

static inline int force_coordinate(int component)
{
    return component < 2 ? component : PHI;
}

/*
 * The job's values are the number of points, the losses of E and Lz, and then curves: first the
 * parts, then the inside and outside of each l-mode. A curve holds each component at every point.
 */
enum { FORCE_POINTS, FORCE_LOSSES, FORCE_CURVES = FORCE_LOSSES + 2 };

static inline int lmode_curve(int l, gsf_side side)
{
    return FORCE_PARTS + 2 * l + (int)side;
}

static inline size_t curve_start(int points, int curve, int component)
{
    return FORCE_CURVES + ((size_t)curve * FORCE_COMPONENTS + component) * points;
}

/* What trigonometric interpolation between the points of a curve may miss. */
double gsf__interpolation_error(const job_value *curve, int points);

/* The curve at the radial anomaly w. */
gsf_estimate gsf__interpolate(const job_value *curve, int points, wide w);

/* The most by which interpolation multiplies the errors of the points. */
static inline double lebesgue_constant(int points)
{
    return points == 1 ? 1 : 0.6 + 2 * log(points) / (double)PI;
}

gsf_status gsf__force_run(const gsf_orbit *orbit, const gsf_options *options, job_result *result,
                          gsf_error *error);

#endif
