/* The average drift of an orbit under its gravitational waves, per unit t and mass ratio. */
#ifndef GSF_DRIFT_H
#define GSF_DRIFT_H

#include "orbit/variation.h"

typedef enum {
    DRIFT_OF_ELEMENTS, /* dp/dt, de/dt and dx/dt. */
    /*
     * With L = J_theta + |J_phi|, these are dL/dt, (dJ_phi/dt - x dL/dt)/(1 - x^2) and
     * (dJ_r/dt)/e^2. They stay finite at the separatrix, and are smooth through x = 0
     * and towards e = 0 and |x| = 1, where the last two are given as 0.
     */
    DRIFT_OF_ACTIONS
} drift_kind;

GSF_PRIVATE gsf_status gsf__drift(const elements *orbit, drift_kind kind,
                                  const gsf_options *options, gsf_estimate rates[3],
                                  gsf_error *error);

#endif
