/* The analytic regularization parameters, in either basis. */
#ifndef GSF_PARAMETERS_H
#define GSF_PARAMETERS_H

#include "body/phase_grid.h"

/* B of h_uu, averaged over the orbit. */
gsf_estimate gsf__redshift_parameter(const gsf_orbit *orbit, const gsf_options *options);

/* A (from outside) and B of the covariant acceleration, at a point off the axis. */
void gsf__force_parameters(const gsf_orbit *orbit, const gsf_point *at, const comoving *body,
                           const gsf_options *options, gsf_estimate a[4], gsf_estimate b[4]);

#endif
