/*
 * Probes: local linear observables of a field Sum amplitude R(r) S(theta) exp(i m phi - i omega t).
 * Each is Re Sum weight_i c_i, where c_i are the Taylor coefficients of the field at a point.
 */
#ifndef GSF_PROBE_H
#define GSF_PROBE_H

#include "numerics/jet.h"
#include "summation/sum.h"

enum { MAX_OUTPUTS = 150 };

/* A weight on a partial derivative, and its modulus. */
typedef struct {
    lane_scalar re, im;
    double size;
} probe_weight;

/*
 * A probe stands at one of the radii and one of the angles of its set. Each of those has a phase,
 * and a sign of -1 reverses it: that is the same place, with the body moving the other way.
 */
typedef struct {
    int radius, angle;
    int radial_sign, polar_sign;
    int first, count; /* The events that it serves, which differ only by a turn about the axis. */
    bool turned;      /* Any of those turns is not zero. */
} probe_place;

/* Column (event * side_count() + side) * outputs + output of a sum holds a result. */
typedef struct {
    field_points points;
    int probes, events, outputs;
    bool spherical;
    bool mirrors;      /* Each mode stands for its mirror (l, -m, -k, -n) as well. */
    bool polar_phases; /* The angles have phases. */
    double elapsed;    /* The largest |t| in a phase. */
    wide *r, *theta;
    event_phase *radial_phase, *polar_phase, *turn;
    probe_weight *weight;
    probe_place *place;
} probe_set;

static inline int probe_columns(const probe_set *set)
{
    return set->events * side_count(&set->points) * set->outputs;
}

/* Allocates the arrays, all zero, of a set whose counts are filled in. */
GSF_PRIVATE gsf_status gsf__probes_allocate(probe_set *set, gsf_error *error);
GSF_PRIVATE void gsf__probes_free(probe_set *set);

GSF_PRIVATE void gsf__probe_weigh(probe_set *set, int probe, int output, monomial term,
                                  cplx weight);

/* Sets the field points, the summand and the width of a sum. */
GSF_PRIVATE void gsf__probes_attach(const probe_set *set, mode_sum *sum);

/* Its context is a probe_set. */
DECLARE_KERNEL(summand_kernel, probe_summand);

#endif
