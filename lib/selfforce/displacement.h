/* How a small term in the Lagrangian moves an eccentric equatorial orbit, at fixed frequencies. */
#ifndef GSF_DISPLACEMENT_H
#define GSF_DISPLACEMENT_H

#include "kerr/kerr.h"
#include "orbit/internal.h"

/* The term, per unit t, in the metric g and for the velocity dx/dt. It must be analytic. */
typedef cplx lagrangian_term(const tensor *g, const cplx velocity[4]);

/* At equal t, dr = Sum c[n] cos(n w) for n <= harmonics, and dphi = Sum c[harmonics + n] sin(n w).
 */
typedef struct {
    int harmonics;
    wide *c;
    double error; /* Of dr/r and dphi. */
} displacement;

/* Aims at that `accuracy`. The caller frees result->c, whatever the status. */
gsf_status gsf__displacement(const gsf_orbit *orbit, lagrangian_term *term, double accuracy,
                             displacement *result, gsf_error *error);

/* Gives dr and dphi at the radial anomaly w. */
void gsf__displacement_at(const displacement *d, wide w, wide *dr, wide *dphi);

#endif
