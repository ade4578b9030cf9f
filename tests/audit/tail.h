/* Mode-sum regularization by a method other than the library's: collocation, with no known term. */
#ifndef GSF_AUDIT_TAIL_H
#define GSF_AUDIT_TAIL_H

#include "audit.h"

#ifdef GSF_HAVE_QUAD
#include <gsf/quad.h>
typedef gsf_quad_real widest;
#else
typedef long double widest;
#endif

typedef struct {
    int lmax;
    widest value[GSF_LMAX + 1];
    double error[GSF_LMAX + 1];
} lmodes;

/* Sum_l (X_l - B) for modes X_l = B + O(L^-2) that are even in L = l + 1/2. */
measured regularized_sum(const lmodes *modes);

/* B itself. */
measured limit_of_modes(const lmodes *modes);

#endif
