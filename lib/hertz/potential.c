/* Sums a probe of the Hertz potential, over an orbit's modes or over the caller's own. */
#include "hertz/internal.h"

gsf_status gsf__potential_sum(const potential *source, const gsf_orbit *orbit,
                              const field_point *at, const probe_set *set,
                              const output_groups *outputs, const gsf_options *options,
                              job_result *result, gsf_error *error)
{
    if (orbit)
        return gsf__converge_at_point(gsf__point_sum(orbit, potential_spin(options->gauge),
                                                     BEST_KERNEL(hertz_source), at, set),
                                      outputs, options, result, error);
    TRY(gsf__job_allocate(result, set->outputs, error));
    TRY(BEST_KERNEL(given_modes)(source, at, set, options, result->values, error));
    for (int group = 0, i = 0; group < outputs->groups; group++) {
        const double size = gsf__finish_group(outputs, group, result->values);
        for (; i < outputs->group_end[group]; i++) {
            const double bound = (double)result->values[i].error / output_unit(outputs, i);
            result->achieved = fmax(result->achieved, relative(1.5 * bound, size));
        }
    }
    result->noisy = true;
    return GSF_OK;
}
