/* The tail fit behind gsf/modesum.h, as later stages see it. */
#ifndef GSF_FIT_H
#define GSF_FIT_H

#include "numerics/zeta.h"

#include <gsf/modesum.h>

enum { MAX_KNOWN = 16, REGULARIZED_SUM = -1 };

/* Modes X_0 to X_lmax that go as Sum c_k L^(power - k step), with `known` coefficients given. */
typedef struct {
    int lmax, power, step, known;
    double decay_length; /* Beside the series they hold a part exp(-l/decay_length); or 0. */
} series_form;

typedef struct {
    wide value;
    double error, noise; /* `noise` is the part of the error that the modes' own errors cause. */
} fitted;

/* All the work of a fit that depends on the form alone. */
typedef struct fit_plan fit_plan;

/* Plans for the coefficient c_target, or for REGULARIZED_SUM. One allocation, or NULL. */
GSF_PRIVATE fit_plan *gsf__fit_plan(series_form form, int target);

GSF_PRIVATE fitted gsf__fit_apply(const fit_plan *plan, const gsf_estimate *modes,
                                  const gsf_estimate *known);

/* Both in one, for a single sequence. */
GSF_PRIVATE gsf_status gsf__fit(series_form form, int target, const gsf_estimate *modes,
                                const gsf_estimate *known, fitted *result, gsf_error *error);

#endif
