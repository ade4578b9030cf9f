/* Sums probes of the Hertz potential, over an orbit's modes or over the caller's own. */
#include "hertz/internal.h"

static double relative_error(const output_groups *outputs, job_value *values)
{
    double worst = 0;
    for (int group = 0, i = 0; group < outputs->groups; group++) {
        const double size = gsf__finish_group(outputs, group, values);
        for (; i < outputs->group_end[group]; i++)
            worst = fmax(worst,
                         relative(1.5 * (double)values[i].error / output_unit(outputs, i), size));
    }
    return worst;
}

gsf_status gsf__potential_sum(const potential *source, const gsf_orbit *orbit,
                              const field_point *at, const probe_set *set,
                              const output_groups *outputs, const gsf_options *options,
                              job_result *result, gsf_error *error)
{
    if (orbit)
        return gsf__converge_at_points(
            gsf__point_sum(potential_modes(orbit, options->gauge), at, set), outputs, options,
            result, error);
    const int columns = probe_columns(set);
    TRY(gsf__job_allocate(result, columns + set->events, error));
    TRY(BEST_KERNEL(given_modes)(source, at, set, options, result->values, error));
    for (int i = 0; i < set->events; i++) {
        const output_groups own = outputs_of_point(*outputs, i);
        const double achieved = relative_error(&own, result->values + (size_t)i * set->outputs);
        result->values[columns + i].value = fmin(achieved, DBL_MAX);
        result->achieved = fmax(result->achieved, achieved);
    }
    result->noisy = true;
    return GSF_OK;
}
