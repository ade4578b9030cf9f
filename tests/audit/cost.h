/*
 * Keeps cases affordable. The cost is a formula in the inputs and never a measurement, so a case
 * is the same on every machine and after every change of the library.
 */
#ifndef GSF_AUDIT_COST_H
#define GSF_AUDIT_COST_H

#include "audit.h"

/* How the sum over l converges. */
typedef enum { LIKE_FLUX, LIKE_FIELD, LIKE_REGULARIZED } convergence;

/* The decay of a Kepler orbit's harmonics, which go as exp(-decay n). */
double harmonic_decay(double e);

/* About how many times more harmonics the orbit has than Kepler's, owing to the separatrix. */
double whirl_factor(elements orbit);

/*
 * Eases a case until its sum has at most about `modes` modes. The tolerance gives way first, and
 * then either the distance from the separatrix or the eccentricity, so that both edges survive.
 */
void make_affordable(audit_case *c, convergence kind, double modes, elements *orbit,
                     settings *chosen);

/*
 * Moves one case in ten to the eccentricity `e`, whatever that costs. It becomes equatorial, with
 * a weak field and a loose tolerance, so that a few multipoles do. Call it after make_affordable().
 */
void sometimes_raise_eccentricity(audit_case *c, double e, elements *orbit, settings *chosen);

/* An inclined orbit with e from 0.55 to 0.8, which only arcs make affordable. */
elements draw_very_eccentric(audit_case *c, bool without_spin);

#endif
