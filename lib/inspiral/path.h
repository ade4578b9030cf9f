/* The equations of an inspiral, for any law of its fluxes. docs/inspiral.md has the method. */
#ifndef GSF_PATH_H
#define GSF_PATH_H

#include "inspiral/curve.h"
#include "inspiral/flux_functions.h"

/*
 * The gap between p and the separatrix is measured by u = asinh(gap^(1/3)). The root spreads out
 * the end, where the fluxes go as 1/ln(gap).
 */
static inline double gap_at(double u)
{
    const double root = sinh(u);
    return root * root * root;
}

static inline double u_of_gap(double gap)
{
    return asinh(cbrt(gap));
}

/*
 * The variables, for a mass ratio of 1. The precession is the azimuthal phase less the polar one,
 * or plus it if x < 0, and is smooth through x = 0. They are functions of s = |u - u(t = 0)|.
 */
enum {
    PATH_E,
    PATH_X,
    PATH_T,
    PATH_RADIAL,
    PATH_POLAR,
    PATH_PRECESSION,
    UNKNOWNS,
    PATH_P = UNKNOWNS,
    PATH_S,
    PATH_VALUES
};

/* The time and the phases, which go as the inverse of the mass ratio. */
static inline bool accumulates(int variable)
{
    return variable >= PATH_T && variable < UNKNOWNS;
}

/* The orbit at t = 0. */
typedef struct {
    double a, u, e, x;
    int heading; /* The sign of du/ds: -1 forwards in time, and 1 backwards. */
} path_start;

static inline double u_along(const path_start *from, double s)
{
    return from->u + from->heading * s;
}

/* The orbit at s that has this e and x. An eccentric or an inclined one stays so. */
gapped_orbit gsf__path_orbit(const path_start *from, double s, double e, double x);

/* Gives the flux functions of the orbit at u. */
typedef struct {
    void (*at)(const void *context, double u, const gapped_orbit *orbit, double q[FLUX_FUNCTIONS]);
    const void *context;
} flux_law;

typedef struct {
    path_start from;
    flux_law law;
} path_equations;

/* The derivatives of the variables by s, for these values of the flux functions. */
void gsf__path_slopes(const path_start *from, double s, const flux_response *r,
                      const double q[FLUX_FUNCTIONS], double slope[PATH_VALUES]);

/* The variables at one s. The time and the phases count from 0. */
typedef struct {
    double value[PATH_VALUES];
} station;

station gsf__path_origin(const path_start *from);

/* Integrates from a station to another s. If that fails, the station stays. */
gsf_status gsf__follow(const path_equations *p, double accuracy, double s, station *at,
                       gsf_error *error);

/* Finds the s at which |t| reaches `time`, or gives `limit` if that comes first. */
gsf_status gsf__reach(const path_equations *p, double time, double limit, double *s,
                      gsf_error *error);

/*
 * Moves the start, at fixed e and x, to where the way to `end_gap` takes `time`. Also gives the
 * derivative of that time by p.
 */
gsf_status gsf__aim(path_equations *p, double time, double end_gap, double *time_by_p,
                    gsf_error *error);

/* A path at its start, at the Chebyshev nodes of its length, and at its end. */
enum { MAX_STATIONS = MAX_NODES + 2 };
typedef struct {
    int count;
    station station[MAX_STATIONS];
} track;

static inline const double *end_of(const track *t)
{
    return t->station[t->count - 1].value;
}

gsf_status gsf__trace(const path_equations *p, double length, int nodes, track *t,
                      gsf_error *error);

#endif
