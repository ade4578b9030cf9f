/* The sums behind the invariants. Each is of a prograde equatorial orbit, where a may be negative.
 */
#ifndef GSF_INVARIANTS_H
#define GSF_INVARIANTS_H

#include "selfforce/average.h"

#include <gsf/selfforce.h>

static inline elements prograde_image(const elements *orbit)
{
    return (elements){orbit->a * orbit->x, orbit->p, orbit->e, 1};
}

/* Delta U as the first of the averages. */
averaged_quantity gsf__delta_u_quantity(const gsf_orbit *orbit, const gsf_options *options);

/* Averages the quantities up to GSF_INVARIANTS_DELTA_CHI. */
gsf_status gsf__circular_invariants(const gsf_orbit *orbit, const gsf_options *options,
                                    job_result *result, gsf_error *error);

/* Averages Delta U, and the shift of the spin precession at fixed frequencies. */
gsf_status gsf__eccentric_invariants(const gsf_orbit *orbit, const gsf_options *options,
                                     job_result *result, gsf_error *error);

#endif
