/*
 * What the equations of an inspiral need of a geodesic, in closed form. An inspiral passes through
 * thousands of them, and a whole gsf_orbit with its series would take ten times as long.
 */
#ifndef GSF_GEODESIC_H
#define GSF_GEODESIC_H

#include "orbit/variation.h"

/* The separatrix of some a, e and x. */
typedef struct {
    double e, x;
    wide p;
    wide periastron;   /* 0 until it is known. */
    double by_e, by_x; /* The derivatives of p. */
} separatrix;

/* Moves `found` to these elements, at the same a. That is fastest if they are similar. */
void gsf__move_separatrix(double a, double e, double x, separatrix *found);

static inline wide separatrix_p(double a, double e, double x)
{
    separatrix found = {0};
    gsf__move_separatrix(a, e, x, &found);
    return found.p;
}

typedef struct {
    gsf_orbit orbit;     /* Its constants and frequencies, as orbit/variation.h needs them. */
    wide precession;     /* Omega_phi less Omega_theta, or plus it if x < 0, with all its digits. */
    double inverse_cube; /* About the average of 1/r^3 over time. */
    /* The variance of the radial motion, over that of a sine. Long whirls make it small. */
    double radial_variance;
} geodesic;

/* Returns whether the orbit exists and is stable. */
bool gsf__geodesic(const elements *given, geodesic *g);

#endif
