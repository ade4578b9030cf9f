/* The analytic regularization parameters, in either basis. */
#ifndef GSF_PARAMETERS_H
#define GSF_PARAMETERS_H

#include "body/phase_grid.h"

/*
 * The relative error that a published A or B has from the rounding of the velocity, which is
 * magnified near the horizon and near the light ring. In a fit the l-modes' round-off hides it.
 */
static inline double velocity_rounding(const gsf_orbit *orbit)
{
    const wide energy = orbit->c.energy;
    return (double)(2 * REAL_EPSILON * horizon_nearness(orbit) * (1 + energy * energy));
}

/* B of h_uu at a point, and averaged over the orbit. */
gsf_estimate gsf__local_redshift_parameter(const gsf_orbit *orbit, const gsf_orbit_state *state,
                                           const gsf_options *options);
gsf_estimate gsf__redshift_parameter(const gsf_orbit *orbit, const gsf_options *options);

typedef struct {
    gsf_estimate a[4], b[4];    /* A (from outside) and B of the covariant acceleration. */
    gsf_estimate huu, huu_rate; /* B of h_uu, and its derivative by proper time. */
} force_parameters;

/* At a point off the axis. */
force_parameters gsf__force_parameters(const gsf_orbit *orbit, const gsf_point *at,
                                       const comoving *body, const gsf_options *options);

#endif
