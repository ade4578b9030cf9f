/* The invariants of a circular orbit as linear functions of the perturbation. */
#ifndef GSF_TIDAL_H
#define GSF_TIDAL_H

#include "metric/internal.h"

#include <gsf/selfforce.h>

enum { INVARIANTS = GSF_INVARIANTS_DELTA_CHI + 1 };

/* A prograde circular orbit; a < 0 stands for a retrograde one. */
typedef struct {
    real a, r, omega;
    real stiffness; /* The second radial derivative of g_ab k^a k^b, k = d_t + omega d_phi. */
} helix;

helix gsf__helix(const gsf_orbit *orbit);

/* The context is a helix. The values follow gsf_invariants_quantity. */
observable gsf__invariant_shifts;

#endif
