/* The equations of an inspiral, for any model of its fluxes. docs/inspiral.md has the method. */
#ifndef GSF_PATH_H
#define GSF_PATH_H

#include "inspiral/flux_model.h"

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

typedef struct {
    double a;
    bool eccentric, inclined;
} path_kind;

/* At a = 0 nothing turns the plane of the orbit. */
static inline bool plane_drifts(const path_kind *kind)
{
    return kind->inclined && kind->a != 0;
}

/* Whether a function of the model has any effect. */
static inline bool uses_function(const path_kind *kind, int function)
{
    return function == FLUX_OF_L ||
           (function == FLUX_OF_J_R ? kind->eccentric : plane_drifts(kind));
}

/* The elements whose fluxes stand for those at a point of the path. */
elements gsf__path_elements(const path_kind *kind, double u, const double y[UNKNOWNS]);

/* Integrates y from u through `count` lower values, and gives the variables at each. */
gsf_status gsf__follow(const path_kind *kind, const flux_model *model, double accuracy, double u,
                       const double y[UNKNOWNS], int count, const double *stops,
                       double (*values)[PATH_VALUES], gsf_error *error);

typedef double node_values[MAX_NODES][PATH_VALUES];

/* Integrates over the whole range of a model, and gives the variables at so many of its nodes. */
gsf_status gsf__trace(const path_kind *kind, const double start[UNKNOWNS], const flux_model *model,
                      double accuracy, int nodes, node_values values, gsf_error *error);

#endif
