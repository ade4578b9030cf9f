/* The equations of an inspiral, for any model of its fluxes. docs/inspiral.md has the method. */
#ifndef GSF_PATH_H
#define GSF_PATH_H

#include "orbit/internal.h"

#include <gsl/gsl_chebyshev.h>

/*
 * The variables, for a mass ratio of 1. The precession is the azimuthal phase less the polar one,
 * or plus it if x < 0, and is smooth through x = 0. The last is no unknown, but is kept with them.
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
    PATH_VALUES
};

/*
 * They are functions of u = asinh(gap^(1/3)), where the gap is that between p and the separatrix.
 * The root spreads out the end, where the fluxes go as 1/ln(gap).
 */
static inline double gap_at(double u)
{
    return pow(sinh(u), 3);
}

enum { MAX_NODES = 112 };

/* A Chebyshev series in u. It holds its own memory, so that GSL allocates none. */
typedef struct {
    int nodes;
    double first, last; /* u at the start and at the end. */
    double c[MAX_NODES];
} curve;

/* Node 0 is nearest to the start. */
static inline double chebyshev_node(double first, double last, int nodes, int i)
{
    return (first + last + (first - last) * cos(PI * (i + 0.5) / nodes)) / 2;
}

static inline double node_of(const curve *c, int i)
{
    return chebyshev_node(c->first, c->last, c->nodes, i);
}

/* Sets the coefficients from a value at each node. */
void gsf__curve_fit(curve *c, const double *values, size_t stride);
double gsf__curve_at(const curve *c, double u);

/* The three rates of DRIFT_OF_ACTIONS, each over its weak-field form: a curve plus a line. */
typedef struct {
    curve rate[3];
    double pivot, offset[3], slope[3];
} flux_model;

typedef struct {
    double a;
    bool eccentric, inclined;
} path_kind;

/* The elements whose fluxes stand for those at a point of the path. */
elements gsf__path_elements(const path_kind *kind, double u, const double y[UNKNOWNS]);

/* The weak-field forms of the three rates on an orbit. */
void gsf__weak_field_rates(const gsf_orbit *orbit, double rate[3]);

/* Integrates y from u through `count` lower values, and gives the variables at each. */
gsf_status gsf__follow(const path_kind *kind, const flux_model *model, double accuracy, double u,
                       const double y[UNKNOWNS], int count, const double *stops,
                       double (*values)[PATH_VALUES], gsf_error *error);

#endif
