/* The sum of a field at one point off the worldline. */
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
 * Allocates and places a set of one probe, whose weights the caller then sets. Without an orbit
 * its phase leaves out omega t.
 */
GSF_PRIVATE gsf_status gsf__probe_at(const gsf_orbit *orbit, const field_point *at, int order,
                                     int outputs, probe_set *set, gsf_error *error);

/* The same with two outputs: the real and imaginary parts of `factor` times the field. */
GSF_PRIVATE gsf_status gsf__probe_value(const gsf_orbit *orbit, const field_point *at, cplx factor,
                                        probe_set *set, gsf_error *error);

/* A sum of such a probe over the modes of a field, with windows if they apply at the point. */
GSF_PRIVATE mode_sum gsf__point_sum(const gsf_orbit *orbit, int s, field_source *source,
                                    const field_point *at, const probe_set *set);

/* How the outputs of a probe are judged: in groups that share their tolerance. */
typedef struct {
    int groups;
    const int *group_end;    /* The output after each group's last. */
    const double *unit;      /* The natural size of each output, or NULL for 1. */
    const job_value *offset; /* Added to each, or NULL. */
} output_groups;

static inline double output_unit(const output_groups *outputs, int i)
{
    return outputs->unit ? outputs->unit[i] : 1;
}

/* Adds the offsets to the values of a group, and returns the largest in its unit. */
GSF_PRIVATE double gsf__finish_group(const output_groups *outputs, int group, job_value *values);

/* Runs a point sum to convergence in l. The result holds its outputs. */
GSF_PRIVATE gsf_status gsf__converge_at_point(mode_sum sum, const output_groups *outputs,
                                              const gsf_options *options, job_result *result,
                                              gsf_error *error);

#endif
