/* The l-modes themselves as the result of a sum. */
#include "summation/sum.h"

/* Each is judged against the largest column of its l. No scale is set, so no scan is cut short. */
static gsf_status copy_lmodes(void *context, const lmode_table *table, job_result *result,
                              quality *achieved, double *scale, gsf_error *error)
{
    (void)context, (void)scale;
    TRY(gsf__job_allocate(result, (size_t)(table->lmax + 1) * table->width, error));
    for (int l = 0; l <= table->lmax; l++) {
        double size = 0, noise = 0;
        for (int i = 0; i < table->width; i++) {
            const gsf_estimate mode = lmode(table, l, i);
            result->values[(size_t)l * table->width + i] = published_lmode(mode);
            size = fmax(size, size_of(mode.value));
            noise = fmax(noise, 2 * (double)mode.error);
        }
        include_quality(achieved, noise, noise, size);
    }
    return GSF_OK;
}

gsf_status gsf__lmodes(mode_sum sum, const gsf_options *options, job_result *result,
                       gsf_error *error)
{
    sum.assess = copy_lmodes;
    sum.first_l = options->lmax;
    TRY(gsf__mode_sum(&sum, options, result, error));
    CHECK(result->lmax == options->lmax, GSF_OUT_OF_REACH, "%s", result->obstacle.message);
    return GSF_OK;
}
