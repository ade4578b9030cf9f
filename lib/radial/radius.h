/* The radii and frequencies at which the radial solver works. */
#ifndef GSF_RADIUS_H
#define GSF_RADIUS_H

#include "numerics/kernel.h"

#include <gsf/radial.h>

#define MIN_FREQUENCY 1e-30
#define MAX_FREQUENCY 100

/* A radius, with the functions of it that every mode needs. */
typedef struct {
    lane_scalar height; /* r - r+ */
    lane_scalar r, delta, inverse_delta;
    lane_scalar log_slope; /* Delta'/Delta */
    lane_scalar of_omega;  /* (r^2 - r+^2)/Delta, so that K/Delta = omega of_omega + K(r+)/Delta. */
    lane_scalar tortoise;  /* r* */
    lane_scalar twist;     /* Int a dr/Delta */
} radius;

GSF_PRIVATE gsf_status gsf__check_frequency(real omega, gsf_error *error);
GSF_PRIVATE radius gsf__radius(wide a, wide r);

/*
 * Refuses a walk of the solver outwards from r+ + `height`, or inwards to it, through more waves
 * than it can take in a second. They pile up at the horizon of a nearly extremal hole.
 */
GSF_PRIVATE gsf_status gsf__check_horizon_waves(double kappa, double horizon_k, double height,
                                                gsf_error *error);

#endif
