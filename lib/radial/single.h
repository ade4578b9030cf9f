/* One mode at one radius: the job behind gsf_radial_evaluate(). */
#ifndef GSF_RADIAL_SINGLE_H
#define GSF_RADIAL_SINGLE_H

#include "core/scaled.h"
#include "radial/radius.h"

typedef struct {
    int s, l, m;
    widest a, omega, lambda;
    bool lambda_is_quad;
    gsf_side side;
    widest r;
} radial_request;

/* Where R, dR/dr and R'/R stand among the job's values. */
enum {
    RADIAL_VALUE = 0,
    RADIAL_SLOPE = SCALED_VALUES,
    RADIAL_DLOG = 2 * SCALED_VALUES,
    RADIAL_VALUES = RADIAL_DLOG + 2
};

/* Sets the values, and returns the relative error of R'/R. */
typedef double radial_single_kernel(const radial_request *mode, job_value values[RADIAL_VALUES]);
DECLARE_KERNEL(radial_single_kernel, radial_single);

#endif
