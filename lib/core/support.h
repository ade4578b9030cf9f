/* Internal services that do not depend on the precision: failures, options and jobs. */
#ifndef GSF_SUPPORT_H
#define GSF_SUPPORT_H

#include "core/host.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

/* Double-double sums, the error estimates and the checks for NaN all need IEEE arithmetic. */
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "libgsf gives wrong results under -ffast-math, -Ofast and their parts: remove that flag"
#endif

GSF_PRIVATE void gsf__describe(gsf_error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* These macros expect the caller's `gsf_error *error` in scope. */
#define FAIL(status, ...) (gsf__describe(error, __VA_ARGS__), (status))
#define NO_MEMORY() FAIL(GSF_OUT_OF_MEMORY, "out of memory")
#define CHECK(condition, status, ...)                                                              \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return FAIL(status, __VA_ARGS__);                                                      \
    } while (0)
#define REQUIRE(condition, ...) CHECK(condition, GSF_INVALID_ARGUMENT, __VA_ARGS__)
#define REQUIRE_POINTER(name) REQUIRE(name, "%s is NULL", #name)
#define REQUIRE_ENUM(name, last)                                                                   \
    REQUIRE((unsigned)(name) <= (unsigned)(last), "%s = %d is not a known value", #name,           \
            (int)(name))
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const gsf_status tried = (call);                                                           \
        if (tried != GSF_OK)                                                                       \
            return tried;                                                                          \
    } while (0)

static inline bool has_result(gsf_status status)
{
    return status == GSF_OK || status == GSF_TOLERANCE_NOT_MET;
}

/* realloc() by way of malloc(), whose failures the tests can cause. `used` bytes are kept. */
static inline void *enlarged(void *old, size_t used, size_t size)
{
    void *larger = malloc(size);
    if (larger && old) {
        memcpy(larger, old, used);
        free(old);
    }
    return larger;
}

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

/* (-1)^n */
static inline int parity(int n)
{
    return n % 2 ? -1 : 1;
}

/* The time of one call of the API, which all its jobs share. Only the calling thread touches it. */
typedef struct {
    double deadline;
    bool spent;     /* Whatever has a result is to end with it. */
    bool cancelled; /* By the callback, and not by the clock. */
} time_budget;

struct gsf_options {
    double tolerance;
    int lmax, threads;
    gsf_gauge gauge;
    gsf_basis basis;
    gsf_regularization regularization;
    gsf_frame frame;
    bool escalate, keep_best;
    double max_time;
    time_budget *budget; /* NULL until a call begins. */
    gsf_progress_callback progress;
    void *user;
    const void *inherited; /* In a job that is being repeated: what its first run left it. */
};

/* A copy of the options, or the defaults for NULL. */
GSF_PRIVATE gsf_options gsf__options_or_default(const gsf_options *options);

GSF_PRIVATE double gsf__seconds_now(void);

/* Starts the clock of a call in `storage`, unless these options belong to one that is running. */
GSF_PRIVATE void gsf__start_budget(gsf_options *options, time_budget *storage);

/* The status for the caller: a spent budget ends work as GSF_OUT_OF_REACH, even if cancelled. */
static inline gsf_status final_status(const gsf_options *options, gsf_status status)
{
    return status == GSF_OUT_OF_REACH && options->budget->cancelled ? GSF_CANCELLED : status;
}

/*
 * A job is a computation whose request and result hold the widest type of the build. Both
 * precisions then have the same signature, so a double-precision call that is limited by
 * round-off can be repeated by the same source compiled in quadruple precision.
 */
#ifdef GSF_HAVE_QUAD
#include <gsf/binary128.h>
typedef gsf_quad_real widest;
#else
typedef long double widest;
#endif

typedef struct {
    widest value, error;
} job_value;

typedef struct {
    job_value *values; /* Allocated by the job and freed by its caller. */
    size_t count;
    int lmax;
    double achieved;    /* The relative error, as the tolerance measures it. */
    bool noisy;         /* Round-off is a noticeable part of it. */
    gsf_error obstacle; /* Why the job could go no further, or empty. */
    void *inheritance;  /* Work worth keeping if it is repeated: one allocation, or NULL. */
} job_result;

static inline bool will_escalate(const gsf_options *options, const job_result *result)
{
    return options->escalate && !options->budget->spent && result->noisy &&
           !(result->achieved <= options->tolerance);
}

/* A job returns GSF_OK with any result, however poor, and leaves judging it to the caller. */
typedef gsf_status job(const void *request, const gsf_options *options, job_result *result,
                       gsf_error *error);

/* Allocates `count` zeroed values. */
GSF_PRIVATE gsf_status gsf__job_allocate(job_result *result, size_t count, gsf_error *error);

/* Frees what a result holds, and leaves it empty. */
GSF_PRIVATE void gsf__job_discard(job_result *result);

/*
 * Replaces a result by that of a second try, which ended with `status`. If that was out of reach,
 * or was cut short before it got as far, the first stands, and `cause` is its obstacle.
 */
GSF_PRIVATE gsf_status gsf__job_replace(job_result *result, job_result *second, gsf_status status,
                                        const gsf_error *cause, gsf_error *error);

/*
 * Runs a job, then the same `in_quad` (which may be NULL) if that could help. `epsilon` is the
 * rounding of the caller's type. The result holds values exactly if has_result() of the status.
 */
GSF_PRIVATE gsf_status gsf__job_run(job *first, job *in_quad, double epsilon, const void *request,
                                    const gsf_options *options, job_result *result,
                                    gsf_error *error);

#endif
