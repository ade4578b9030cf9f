/* How the errors of a force compare with the sizes to which its tolerance refers. */
#ifndef GSF_FORCE_BUDGET_H
#define GSF_FORCE_BUDGET_H

#include "body/force_model.h"

/* Those sizes for each component that is kept, and for a_theta and a_phi. */
typedef struct {
    double component[MAX_COMPONENTS], theta, phi;
    double south, east; /* The most that a_theta and a_phi take of FORCE_ALONG. */
} reference_sizes;

reference_sizes gsf__reference_sizes(const force_model *model, const force_curves *f);

/* The most that errors of the kept components make of a covariant one, relative to its size. */
double gsf__relative_error(const reference_sizes *sizes, const double error[MAX_COMPONENTS]);

/* The relative errors of the total between its points: from theirs, along each axis, and in all. */
typedef struct {
    double at_points, radial, polar, whole;
} error_budget;

error_budget gsf__error_budget(const reference_sizes *sizes, const force_curves *f);

#endif
