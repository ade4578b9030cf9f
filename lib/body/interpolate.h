/* Trigonometric interpolation and averages on a phase grid, with what they may miss. */
#ifndef GSF_INTERPOLATE_H
#define GSF_INTERPOLATE_H

#include "body/phase_grid.h"

enum { MAX_RADIAL_POINTS = 2048, MAX_POLAR_POINTS = 128 };

/* A function on the grid. It is `odd` if reflection in the equator changes its sign. */
typedef struct {
    grid_shape shape;
    bool odd;
    const job_value *value;
} grid_function;

/* By how much too few points along each axis may put interpolation off. */
typedef struct {
    double radial, polar;
} interpolation_error;

interpolation_error gsf__interpolation_error(const grid_function *f);

/* The weights of the points along one axis in the value at an anomaly. */
void gsf__radial_weights(grid_shape shape, wide anomaly, wide *weight);
void gsf__polar_weights(grid_shape shape, bool odd, wide anomaly, wide *weight);

/* The value, given those weights. */
gsf_estimate gsf__interpolate(const grid_function *f, const wide *radial, const wide *polar);

/* The most by which interpolation multiplies the errors of the points. */
static inline double lebesgue_constant(grid_shape shape)
{
    return (shape.radial > 1 ? 0.6 + 2 * log(shape.radial) / (double)PI : 1) *
           (shape.polar > 1 ? 1 + 2 * log(shape.polar) / (double)PI : 1);
}

/* The average over proper time. What too few points may add to its error is `aliased`. */
gsf_estimate gsf__grid_average(const phase_grid *grid, const gsf_estimate *value, double *aliased);

#endif
