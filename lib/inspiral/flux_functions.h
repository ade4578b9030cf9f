/*
 * The fluxes of an orbit, as three functions q that are smooth and of order 1. Whatever values
 * these take, the orbit approaches the separatrix, so that its gap can serve as the independent
 * variable. The derivation is in docs/inspiral.md.
 */
#ifndef GSF_FLUX_FUNCTIONS_H
#define GSF_FLUX_FUNCTIONS_H

#include "inspiral/geodesic.h"

/* The three rates of DRIFT_OF_ACTIONS, and the function that stands for each. */
enum { FLUX_OF_L, FLUX_OF_PLANE, FLUX_OF_J_R, FLUX_FUNCTIONS };

/* An orbit by the gap between its p and the separatrix. */
typedef struct {
    double a, gap, e, x;
} gapped_orbit;

typedef struct {
    double e, x, gap;
} element_rates;

/* A geodesic, and what one unit of each of the three rates does to it. */
typedef struct {
    separatrix below;
    geodesic geodesic; /* Its e is raised if it is too small for the rates to be computed. */
    double unit[FLUX_FUNCTIONS];
    element_rates of[FLUX_FUNCTIONS];
} flux_response;

/* Whether a function has any effect. At a = 0 nothing turns the plane of the orbit. */
static inline bool uses_function(const gapped_orbit *orbit, int function)
{
    return function == FLUX_OF_L ||
           (function == FLUX_OF_J_R ? orbit->e > 0 : orbit->a != 0 && fabs(orbit->x) != 1);
}

/* Sets a response, which is all zero or that of a similar orbit. */
gsf_status gsf__flux_response(const gapped_orbit *orbit, flux_response *r, gsf_error *error);

/* The relative error of the rates that a response gives, or with `of_e` of that of e. */
double gsf__response_rounding(const gapped_orbit *orbit, const flux_response *r, bool of_e);

/* The rates that these values of the functions give. */
element_rates gsf__rates_of_functions(const flux_response *r, const double q[FLUX_FUNCTIONS]);

static inline double rate_of_p(const flux_response *r, element_rates rate)
{
    return rate.gap + r->below.by_e * rate.e + r->below.by_x * rate.x;
}

/*
 * Computes the fluxes of an orbit, and from them the functions. Fails if the budget of the options
 * is spent, or if the fluxes take the orbit away from the separatrix by more than their errors.
 */
gsf_status gsf__compute_functions(const gapped_orbit *orbit, const gsf_options *options,
                                  gsf_estimate q[FLUX_FUNCTIONS], gsf_error *error);

#endif
