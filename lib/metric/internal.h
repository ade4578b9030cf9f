/* Reconstruction and completion, as later stages see them. */
#ifndef GSF_METRIC_INTERNAL_H
#define GSF_METRIC_INTERNAL_H

#include "hertz/internal.h"
#include "kerr/kerr.h"

#include <gsf/metric.h>

/* Real quantities that are linear in a real perturbation h and its derivatives at a point. */
typedef void observable(const void *context, const tensor *h, real *values);

/*
 * Sets the weights of placed probes, which share r and theta, so that they measure an observable of
 * the reconstructed metric, each with its own context. The observable uses derivatives of h up to
 * two less than the order of the set.
 */
GSF_PRIVATE void gsf__probes_observe(probe_set *set, int count, const int *probe, real a,
                                     gsf_gauge gauge, observable *observe,
                                     const void *const *context);

/* On each side the completion is a sum of these. */
enum { BY_MASS, BY_SPIN, BY_TILT, COMPLETION_TERMS };

/* The constants of an orbit's completion; see gsf/metric.h. */
typedef struct {
    const gsf_orbit *orbit;
    gsf_frame frame;
    /* By side. Outside: E, Lz and, at a = 0, Lx. Inside: alpha, beta and -2 beta Lx/Lz. */
    gsf_estimate weight[2][COMPLETION_TERMS];
    gsf_estimate huu; /* Its average of h_uu over proper time. */
    double error;     /* The relative error of the constants. */
} completion;

GSF_PRIVATE gsf_status gsf__completion_prepare(const gsf_orbit *orbit, gsf_frame frame,
                                               double tolerance, completion *c, gsf_error *error);

/* These two set h, to the order that it already names. */
GSF_PRIVATE void gsf__completion(const completion *c, gsf_side side, const gsf_point *point,
                                 tensor *h);
GSF_PRIVATE void gsf__dipole(const completion *c, gsf_side side, const gsf_point *point, tensor *h);

/* One term of the completion, times the error of its weight. Terms may cancel, but not these. */
void gsf__completion_error(const completion *c, gsf_side side, int term, const gsf_point *point,
                           tensor *h);

#endif
