/* How the elements change when the constants of motion do. */
#ifndef GSF_VARIATION_H
#define GSF_VARIATION_H

#include "orbit/conversion.h"

/* A small change of E, Lz and Q, and the sizes of the terms that made each. */
typedef struct {
    wide energy, lz, carter;
    wide energy_terms, lz_terms, carter_terms;
} constants_change;

/* Gives the changes of p, e^2 and x, with their rounding. They are regular at e = 0 and |x| = 1. */
GSF_PRIVATE void gsf__vary_elements(const gsf_orbit *orbit, const constants_change *change,
                                    job_value out[SMOOTH_ELEMENTS]);

/* The actions, in the order of the mode numbers m, k and n that take them away. */
enum { ACTION_PHI, ACTION_THETA, ACTION_R, ACTIONS };

/* The change of the constants with one action. */
GSF_PRIVATE constants_change gsf__vary_action(const gsf_orbit *orbit, int action);

#endif
