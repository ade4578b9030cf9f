/*
 * Local linear observables of a field Sum amplitude R(r) S(theta) exp(i m phi - i omega t).
 * Each is Re Sum weight_i c_i, where c_i are the Taylor coefficients of the field at a point.
 */
#ifndef GSF_PROBE_H
#define GSF_PROBE_H

#include "numerics/jet.h"
#include "summation/sum.h"

/* A weight on a partial derivative, and its modulus. */
typedef struct {
    lane_scalar re, im;
    double size;
} probe_weight;

/* The phase of a mode at a probe is m phi - omega t - n q_r, so t and phi may stay small. */
typedef struct {
    lane_scalar t, phi, q_r;
} probe_phase;

/* What multiplies the amplitudes of the Weyl scalar to give the field; NULL for 1. */
typedef vcplx amplitude_factor(const batch *b);

/* Points that share theta. Column (point * sides + side) * outputs + output holds a result. */
typedef struct {
    stations where;
    int outputs;
    bool spherical;
    bool mirrors; /* Each mode stands for its mirror (l, -m, -k, -n) as well. */
    amplitude_factor *factor;
    wide *r;
    probe_phase *phase;
    probe_weight *weight;
} probe_set;

static inline int probe_sides(const probe_set *set)
{
    return set->where.sides == BOTH_SIDES ? 2 : 1;
}

static inline int probe_columns(const probe_set *set)
{
    return set->where.count * probe_sides(set) * set->outputs;
}

/* Allocates a set whose `where` (less its radii) and `outputs` are filled in. */
GSF_PRIVATE gsf_status gsf__probes_allocate(probe_set *set, gsf_error *error);
GSF_PRIVATE void gsf__probes_free(probe_set *set);

GSF_PRIVATE void gsf__probe_place(probe_set *set, int point, wide r, wide t, wide phi, wide q_r);
GSF_PRIVATE void gsf__probe_weigh(probe_set *set, int point, int output, monomial term,
                                  cplx weight);

/* Sets the field's modes, the visitor and the width of a sum. */
GSF_PRIVATE void gsf__probes_attach(const probe_set *set, mode_sum *sum);

typedef visitor probe_kernel;
DECLARE_KERNEL(probe);

#endif
