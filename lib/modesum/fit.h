/* The tail fit behind gsf/modesum.h, as later stages see it. */
#ifndef GSF_FIT_H
#define GSF_FIT_H

#include "numerics/zeta.h"

#include <gsf/modesum.h>

enum { MAX_KNOWN = 16, REGULARIZED_SUM = -1 };

typedef struct {
    int lmax;
    const gsf_estimate *modes;
    int power, step;
    int count;
    gsf_estimate known[MAX_KNOWN];
} sequence;

typedef struct {
    wide value;
    double error, noise; /* `noise` is the part of the error that the modes' own errors cause. */
} fitted;

/* The coefficient c_target, or the sum if target is REGULARIZED_SUM. */
GSF_PRIVATE fitted gsf__fit(const sequence *s, int target);

#endif
