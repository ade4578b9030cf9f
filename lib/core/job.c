/* Runs a job, in a higher precision if need be, and judges it against the tolerance. */
#include "core/support.h"

#include <math.h>
#include <stdlib.h>

gsf_status gsf__job_allocate(job_result *result, size_t count, gsf_error *error)
{
    result->values = calloc(count ? count : 1, sizeof *result->values);
    result->count = count;
    return result->values ? GSF_OK : NO_MEMORY();
}

static void discard(job_result *result)
{
    free(result->values);
    *result = (job_result){0};
}

static gsf_status attempt(job *run, const void *request, const gsf_options *options,
                          job_result *result, gsf_error *error)
{
    *result = (job_result){0};
    gsf_status status = run(request, options, result, error);
    for (size_t i = 0; status == GSF_OK && i < result->count; i++) {
        const job_value *v = &result->values[i];
        if (!isfinite((long double)v->value) || isnan((long double)v->error))
            status = FAIL(GSF_OUT_OF_REACH, "the result leaves the floating-point range");
    }
    if (status != GSF_OK)
        discard(result);
    return status;
}

gsf_status gsf__job_run(job *first, job *twin, double epsilon, const void *request,
                        const gsf_options *options, job_result *result, gsf_error *error)
{
    gsf_options inner = *options;
    inner.tolerance = fmax(options->tolerance - epsilon, epsilon);
    inner.escalate = options->escalate && twin;
    TRY(attempt(first, request, &inner, result, error));

    if (twin && inner.escalate && result->noisy && !(result->achieved <= inner.tolerance)) {
        discard(result);
        inner.escalate = false;
        TRY(attempt(twin, request, &inner, result, error));
    }
    const double achieved = result->achieved + epsilon;
    if (achieved <= options->tolerance)
        return GSF_OK;
    if (result->lmax == 0)
        return FAIL(GSF_TOLERANCE_NOT_MET, "the relative error %.2g is above the tolerance %.2g",
                    achieved, options->tolerance);
    return FAIL(GSF_TOLERANCE_NOT_MET,
                "the relative error %.2g at lmax = %d is above the tolerance %.2g (limited by %s)",
                achieved, result->lmax, options->tolerance,
                result->noisy || result->achieved < epsilon ? "round-off" : "lmax");
}
