/* Probes at the body, at evenly spaced radial anomalies round an equatorial orbit. */
#ifndef GSF_RING_H
#define GSF_RING_H

#include "metric/internal.h"
#include "modesum/fit.h"

typedef struct {
    gsf_orbit_state state;
    real weight; /* In an average over proper time. */
} ring_point;

typedef struct {
    int points; /* 1 for a circular orbit, and otherwise even. */
    ring_point *point;
    probe_set probes;
} ring;

/* How many points should resolve a local field to the tolerance. */
int gsf__ring_size(const gsf_orbit *orbit, double tolerance);

/* Places probes of both sides that see `order` derivatives of h. The caller sets their weights. */
gsf_status gsf__ring_create(const gsf_orbit *orbit, const gsf_options *options, int points,
                            int order, int outputs, ring *r, gsf_error *error);
void gsf__ring_free(ring *r);

/* The part of a regularized sum that is the same for every quantity. */
mode_sum gsf__regularized_sum(const gsf_orbit *orbit, const gsf_options *options, assessor *assess,
                              void *context);

/* factor_a a + factor_b b, for independent errors. */
static inline gsf_estimate combine(real factor_a, gsf_estimate a, real factor_b, gsf_estimate b)
{
    return (gsf_estimate){factor_a * a.value + factor_b * b.value,
                          hypot((double)(factor_a * a.error), (double)(factor_b * b.error))};
}

/* The mean of the sides of one output. */
static inline gsf_estimate mean_lmode(const lmode_table *table, const probe_set *probes, int l,
                                      int point, int output)
{
    const int inside = 2 * point * probes->outputs + output;
    return combine(0.5, lmode(table, l, inside), 0.5, lmode(table, l, inside + probes->outputs));
}

#endif
