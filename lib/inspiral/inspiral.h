/* The inspiral handle, as the waveform sees it. */
#ifndef GSF_INSPIRAL_INTERNAL_H
#define GSF_INSPIRAL_INTERNAL_H

#include "inspiral/path.h"

#include <gsf/inspiral.h>

/* One allocation, which may be copied. */
struct gsf_inspiral {
    path_kind kind;
    double mass_ratio;
    double start[PATH_VALUES]; /* With the phases at t = 0. */
    /* Each variable changes by slope(u) (first - u), so that its error starts from zero. */
    curve slope[PATH_VALUES];
    double error[MAX_NODES][PATH_VALUES]; /* At each node, and good for all that comes before it. */
    double achieved;
    int flux_count;
};

/* The time and the phases, which go as the inverse of the mass ratio. */
static inline bool accumulates(int variable)
{
    return variable >= PATH_T && variable < UNKNOWNS;
}

/* The change of a variable from the start to u, at a mass ratio of 1. */
static inline double change_until(const gsf_inspiral *inspiral, int variable, double u)
{
    const curve *c = &inspiral->slope[variable];
    return gsf__curve_at(c, u) * (c->first - u);
}

/* Sets all but the first three members. */
gsf_status gsf__inspiral_solve(gsf_inspiral *inspiral, double first_u, double last_u,
                               const gsf_options *options, gsf_error *error);

/* The variables at u, with the time and the phases of the mass ratio. */
void gsf__inspiral_at(const gsf_inspiral *inspiral, double u, gsf_estimate value[PATH_VALUES]);

/* The u at a time, which is taken to be within the inspiral. */
double gsf__inspiral_u(const gsf_inspiral *inspiral, double t);

/* The same as gsf__inspiral_at(), with the errors at fixed t. Returns u. */
double gsf__inspiral_at_time(const gsf_inspiral *inspiral, double t,
                             gsf_estimate value[PATH_VALUES]);

static inline double inspiral_duration(const gsf_inspiral *inspiral)
{
    return change_until(inspiral, PATH_T, inspiral->slope->last) / inspiral->mass_ratio;
}

/*
 * The azimuthal phase less that of the precession. As x passes 0 the pole passes to the other side
 * of the orbit, and the azimuth of theta_min changes by pi.
 */
static inline double polar_share(double x, double polar_phase)
{
    return x < 0 ? PI - polar_phase : polar_phase;
}

#endif
