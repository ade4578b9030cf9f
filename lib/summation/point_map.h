/* A field at any list of points. Points that can share their modes are summed in groups. */
#ifndef GSF_POINT_MAP_H
#define GSF_POINT_MAP_H

#include "summation/point_sum.h"

typedef struct {
    const gsf_orbit *orbit; /* NULL for vacuum modes, which are all of one side. */
    real a;
    gsf_side side;
    bool anywhere; /* The axis and the body's sphere are allowed. */
    int outputs;   /* At each point. */
    const gsf_options *options;
    /* Runs the job of a group, whose result is that of gsf__converge_at_points(). */
    gsf_status (*run)(const void *context, const point_group *group, const gsf_options *options,
                      job_result *result, gsf_error *error);
    /* Takes the outputs of a point of the list. They are NULL if it has none. */
    void (*take)(const void *context, size_t index, const job_value *outputs);
    const void *context;
} point_map;

/*
 * Gives each point its status, and returns GSF_TOLERANCE_NOT_MET if any is not GSF_OK. If
 * `statuses` is NULL there is one point, whose own status is returned.
 */
GSF_PRIVATE gsf_status gsf__map_points(const point_map *map, size_t count, const gsf_point *points,
                                       gsf_status *statuses, gsf_error *error);

/* Sets a complex value from the two outputs of gsf__probe_value(), or to unknown. */
static inline gsf_complex_estimate complex_output(const job_value *outputs)
{
    return outputs ? to_complex_estimate(outputs) : (gsf_complex_estimate){0, 0, INFINITY};
}

#endif
