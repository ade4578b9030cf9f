/* Runs a job, in a higher precision if need be, and judges it against the tolerance. */
#define _POSIX_C_SOURCE 200809L
#include "core/crew.h"
#include "core/kernels.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

double gsf__seconds_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void gsf__start_budget(gsf_options *options, time_budget *storage)
{
    if (options->budget)
        return;
    *storage = (time_budget){
        .deadline = options->max_time > 0 ? gsf__seconds_now() + options->max_time : INFINITY};
    options->budget = storage;
}

gsf_status gsf__job_allocate(job_result *result, size_t count, gsf_error *error)
{
    result->values = calloc(count ? count : 1, sizeof *result->values);
    result->count = count;
    return result->values ? GSF_OK : NO_MEMORY();
}

void gsf__job_discard(job_result *result)
{
    free(result->values);
    free(result->inheritance);
    *result = (job_result){0};
}

typedef struct {
    job *run;
    const void *request;
    const gsf_options *options;
    job_result *result;
} job_call;

static gsf_status call_job(void *context, gsf_error *error)
{
    const job_call *c = context;
    return c->run(c->request, c->options, c->result, error);
}

static gsf_status attempt(job *run, const void *request, const gsf_options *options,
                          job_result *result, gsf_error *error)
{
    *result = (job_result){0};
    gsf_status status = gsf__with_room(call_job, &(job_call){run, request, options, result}, error);
    for (size_t i = 0; status == GSF_OK && i < result->count; i++) {
        const job_value *v = &result->values[i];
        if (!isfinite(v->value) || isnan(v->error))
            status = FAIL(GSF_OUT_OF_REACH, "the result leaves the floating-point range");
    }
    if (status != GSF_OK)
        gsf__job_discard(result);
    return status;
}

gsf_status gsf__job_replace(job_result *result, job_result *second, gsf_status status,
                            const gsf_error *cause, gsf_error *error)
{
    const bool cut_short = status == GSF_OK && second->obstacle.message[0];
    if (result->values &&
        (status == GSF_OUT_OF_REACH || (cut_short && !(second->achieved < result->achieved)))) {
        result->obstacle = cut_short ? second->obstacle : *cause;
        gsf__job_discard(second);
        return GSF_OK;
    }
    gsf__job_discard(result);
    *result = *second;
    return status == GSF_OK ? GSF_OK : FAIL(status, "%s", cause->message);
}

static gsf_status repeat(job *in_quad, const void *request, gsf_options options, job_result *result,
                         gsf_error *error)
{
    options.escalate = false;
    options.inherited = result->inheritance;
    job_result better;
    gsf_error cause;
    const gsf_status status = attempt(in_quad, request, &options, &better, &cause);
    return gsf__job_replace(result, &better, status, &cause, error);
}

#ifdef GSF_HAVE_QUAD
#define ROUND_OFF "round-off"
#else
#define ROUND_OFF "round-off, as this build has no quadruple precision to escalate to"
#endif

static gsf_status judge(const job_result *result, double epsilon, double tolerance,
                        gsf_error *error)
{
    const double achieved = result->achieved + epsilon;
    if (achieved <= tolerance)
        return GSF_OK;
    if (result->lmax == 0)
        return FAIL(GSF_TOLERANCE_NOT_MET, "the relative error %.2g is above the tolerance %.2g",
                    achieved, tolerance);
    const bool blocked = result->obstacle.message[0];
    const char *limit = result->noisy || result->achieved < epsilon ? ROUND_OFF : "lmax";
    return FAIL(GSF_TOLERANCE_NOT_MET,
                "the relative error %.2g at lmax = %d is above the tolerance %.2g (%s%.150s)",
                achieved, result->lmax, tolerance, blocked ? "" : "limited by ",
                blocked ? result->obstacle.message : limit);
}

gsf_status gsf__job_run(job *first, job *in_quad, double epsilon, const void *request,
                        const gsf_options *options, job_result *result, gsf_error *error)
{
    *result = (job_result){0};
    TRY(gsf__check_kernels(error));
    gsf_options inner = *options;
    inner.tolerance = fmax(options->tolerance - epsilon, epsilon);
    inner.escalate = options->escalate && in_quad;
    /* The default depends on the calling thread, and the job may run on another. */
    inner.threads = gsf__team_size(options);
    time_budget budget;
    gsf__start_budget(&inner, &budget);
    TRY(final_status(&inner, attempt(first, request, &inner, result, error)));
    if (in_quad && will_escalate(&inner, result))
        TRY(repeat(in_quad, request, inner, result, error));
    free(result->inheritance); // NOLINT(clang-analyzer-unix.Malloc): a repeat has replaced it.
    result->inheritance = NULL;
    return judge(result, epsilon, options->tolerance, error);
}
