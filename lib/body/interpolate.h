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

typedef enum {
    ANY_SPECTRUM,   /* A long flat tail may lie just beneath the highest harmonics present. */
    STEEP_SPECTRUM, /* None does: what is missing is like those harmonics, or falls as they do. */
    FALLING_PART    /* Only what they would leave if they went on falling, and 0 if they do not. */
} spectrum_kind;

interpolation_error gsf__interpolation_error(const grid_function *f, spectrum_kind kind);

/* The weights of the points along one axis in the value at an anomaly. */
void gsf__radial_weights(grid_shape shape, wide anomaly, wide *weight);
void gsf__polar_weights(grid_shape shape, bool odd, wide anomaly, wide *weight);

/*
 * The value, given those weights. The errors of the points are smooth or else independent, so that
 * of the value is their mean square, with the squares of the weights.
 */
gsf_estimate gsf__interpolate(const grid_function *f, const wide *radial, const wide *polar);

/* The weights that take functions from one grid to another: one allocation, or NULL. */
typedef struct grid_transfer grid_transfer;
grid_transfer *gsf__grid_transfer(grid_shape from, grid_shape to);

/* Sets the value at each point of the other grid, with the error that it has from those of f. */
void gsf__transfer(grid_transfer *transfer, const grid_function *f, job_value *out);

/* What too few points may add to the error of an average. */
typedef struct {
    double radial, polar;   /* Along each axis, if the harmonics go on falling. */
    double polar_if_smooth; /* If the polar ones fall geometrically, with no tail beneath them. */
    double if_flat;         /* If the radial ones stay as large as the last two. */
} aliasing_error;

/* The average over proper time. */
gsf_estimate gsf__grid_average(const phase_grid *grid, const gsf_estimate *value,
                               aliasing_error *aliased);

/* The same, with the errors along both axes in one. */
static inline gsf_estimate grid_average(const phase_grid *grid, const gsf_estimate *value,
                                        double *aliased)
{
    aliasing_error each;
    const gsf_estimate mean = gsf__grid_average(grid, value, &each);
    *aliased = each.radial + each.polar;
    return mean;
}

#endif
