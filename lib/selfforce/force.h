/* The gravitational self-force. */
#ifndef GSF_SELFFORCE_FORCE_H
#define GSF_SELFFORCE_FORCE_H

#include "body/force.h"

/* On the equator nothing pushes across the heading. */
static const force_kind gravitational_force = {2, FORCE_ACROSS, FORCE_FIELD};

struct gsf_force {
    body_force body;
};

/* A first `shape` of 0 by 0 leaves the choice to the job. Any other is taken without a trial. */
gsf_status gsf__gravity_run(const gsf_orbit *orbit, grid_shape shape, const gsf_options *options,
                            job_result *result, gsf_error *error);

#endif
