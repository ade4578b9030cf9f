/*
 * The fluxes along an inspiral, as three smooth functions of u. Whatever values these take, the
 * orbit approaches the separatrix, so that u can serve as the independent variable. The derivation
 * is in docs/inspiral.md.
 */
#ifndef GSF_FLUX_MODEL_H
#define GSF_FLUX_MODEL_H

#include "inspiral/curve.h"
#include "orbit/variation.h"

/* The three rates of DRIFT_OF_ACTIONS, and the function that stands for each. */
enum { FLUX_OF_L, FLUX_OF_PLANE, FLUX_OF_J_R, FLUX_FUNCTIONS };

/* Each function is a curve plus a line about the pivot. */
typedef struct {
    curve function[FLUX_FUNCTIONS];
    double pivot, offset[FLUX_FUNCTIONS], slope[FLUX_FUNCTIONS];
} flux_model;

/* The rates of the elements, and of the gap between p and the separatrix. */
typedef struct {
    double e_square, x, gap;
} element_rates;

/* The model of the weak field, for u from `first` to `last`. */
flux_model gsf__weak_field_model(double first, double last);

/* The rates that a model gives to an orbit at u, which is `gap` above the separatrix. */
element_rates gsf__model_rates(const flux_model *model, const gsf_orbit *orbit, double u,
                               double gap);

/*
 * The values of the functions that give an orbit these fluxes. Fails if the fluxes take the orbit
 * away from the separatrix, by more than their errors.
 */
gsf_status gsf__functions_of_fluxes(const gsf_orbit *orbit, double gap,
                                    const gsf_estimate flux[FLUX_FUNCTIONS],
                                    gsf_estimate function[FLUX_FUNCTIONS], gsf_error *error);

#endif
