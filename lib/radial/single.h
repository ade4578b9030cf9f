/* One mode at a list of radii: the job behind gsf_radial_evaluate() and the amplitudes. */
#ifndef GSF_RADIAL_SINGLE_H
#define GSF_RADIAL_SINGLE_H

#include "core/scaled.h"
#include "radial/radius.h"

typedef struct {
    int s, l, m;
    widest a, omega, lambda;
    bool lambda_is_quad;
    gsf_side side;
    int count;
    const widest *r; /* In ascending order. */
} radial_request;

/* Where R, dR/dr and R'/R stand among the values of a radius. */
enum {
    RADIAL_VALUE = 0,
    RADIAL_SLOPE = SCALED_VALUES,
    RADIAL_DLOG = 2 * SCALED_VALUES,
    RADIAL_VALUES = RADIAL_DLOG + 2
};

/* Sets the values, and raises `achieved` to the largest relative error of R'/R. */
typedef gsf_status radial_single_kernel(const radial_request *mode, job_value *values,
                                        double *achieved, gsf_error *error);
DECLARE_KERNEL(radial_single_kernel, radial_single);

struct gsf_radial {
    radial_request mode;
};

/* Checks that a request is within reach, and runs the kernel with lambda in this precision. */
gsf_status gsf__radial_values(radial_request mode, job_value *values, double *achieved,
                              gsf_error *error);

#endif
