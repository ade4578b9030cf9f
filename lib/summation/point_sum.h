/* The sum of a field at points off the worldline. */
#ifndef GSF_POINT_SUM_H
#define GSF_POINT_SUM_H

#include "summation/probe.h"

/* A point, and the side of the body whose field is wanted there, for a job. */
typedef struct {
    widest t, r, theta, phi;
    gsf_side side;
} field_point;

static inline field_point point_on_side(const gsf_point *point, gsf_side side)
{
    return (field_point){point->t, point->r, point->theta, point->phi, side};
}

/* Finds the side of a valid point. Refuses the body itself, and its sphere unless `sphere`. */
GSF_PRIVATE gsf_status gsf__locate_point(const gsf_orbit *orbit, const gsf_point *point,
                                         bool sphere, field_point *at, gsf_error *error);

/*
 * Points on one side that are summed together. They are sorted so that those which share a
 * radial factor follow each other, and among them those which share an angle.
 */
typedef struct {
    int count;
    const field_point *at;
} point_group;

/* On a circular orbit, a step in t is a turn in phi. */
static inline bool is_stationary(const gsf_orbit *orbit)
{
    return orbit && is_circular_equatorial(&orbit->given);
}

/* Where a sum at points gives up. */
static inline int last_field_multipole(const gsf_orbit *orbit)
{
    return GSF_LMAX >> ((orbit->e > 0) + is_inclined(&orbit->given));
}

static inline bool share_radial_factor(const gsf_orbit *orbit, const field_point *u,
                                       const field_point *v)
{
    return u->r == v->r && (u->t == v->t || is_stationary(orbit));
}

/*
 * Allocates and places a set with an event for each point, whose weights the caller then sets.
 * Without an orbit its phases leave out omega t.
 */
GSF_PRIVATE gsf_status gsf__probes_at(const gsf_orbit *orbit, const point_group *group, int order,
                                      int outputs, probe_set *set, gsf_error *error);

/* Makes the two outputs of a probe the real and imaginary parts of `factor` times the field. */
GSF_PRIVATE void gsf__probe_value(probe_set *set, int probe, cplx factor);

/* A sum of such a set over the modes of a field, with windows if they apply at its first point. */
GSF_PRIVATE mode_sum gsf__point_sum(field_modes field, const field_point *at, const probe_set *set);

/* How the outputs at each point are judged: in groups that share their tolerance. */
typedef struct {
    int groups;
    const int *group_end;    /* The output after each group's last. */
    const double *unit;      /* The natural size of each column, or NULL for 1. */
    const job_value *offset; /* Added to each column, or NULL. */
} output_groups;

static inline int output_count(const output_groups *outputs)
{
    return outputs->group_end[outputs->groups - 1];
}

static inline double output_unit(const output_groups *outputs, int i)
{
    return outputs->unit ? outputs->unit[i] : 1;
}

/* The same for the columns of one point alone. */
static inline output_groups outputs_of_point(output_groups all, int point)
{
    const size_t first = (size_t)point * output_count(&all);
    all.unit = all.unit ? all.unit + first : NULL;
    all.offset = all.offset ? all.offset + first : NULL;
    return all;
}

/* Adds the offsets to the values of a group, and returns the largest in its unit. */
GSF_PRIVATE double gsf__finish_group(const output_groups *outputs, int group, job_value *values);

/*
 * Runs a point sum to convergence in l. The result holds its columns, and then the relative error
 * of each point.
 */
GSF_PRIVATE gsf_status gsf__converge_at_points(mode_sum sum, const output_groups *outputs,
                                               const gsf_options *options, job_result *result,
                                               gsf_error *error);

#endif
