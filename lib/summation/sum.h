/*
 * Sums over the modes of an orbit. A summand turns each batch into some real quantities; the
 * engine adds them over m, k and n for each l, and raises l until an assessor is content.
 */
#ifndef GSF_SUM_H
#define GSF_SUM_H

#include "summation/table.h"

/* How good a result is, relative to what the tolerance refers to. */
typedef struct {
    double error;
    double noise;      /* The part of that error which comes from the errors of the l-modes. */
    double truncation; /* The largest other part of any error. */
    bool abandon;      /* The assessor wants no further multipole. */
} quality;

/*
 * The tolerance refers to a value itself, or to this part of its natural size if that is more.
 * So a value that passes through zero cannot keep a sum from ending.
 */
#define LEAST_SIZE 0.01

static inline double reference_size(double value, double natural_size)
{
    return fmax(fabs(value), LEAST_SIZE * natural_size);
}

static inline void include_quality(quality *q, double error, double noise, double size)
{
    if (!(relative(error, size) <= q->error)) {
        q->error = relative(error, size);
        q->noise = relative(noise, size);
    }
    if (!(relative(error - noise, size) <= q->truncation))
        q->truncation = relative(error - noise, size);
}

/*
 * Allocates and fills the values of `result` from the l-modes so far, and gives their quality.
 * It may set scale[column], the size to which the tolerance on that column refers.
 */
typedef gsf_status assessor(void *context, const lmode_table *table, job_result *result,
                            quality *achieved, double *scale, gsf_error *error);

typedef struct {
    lmode_recipe modes; /* The engine sets the `cancellation` of its field. */
    assessor *assess;
    void *assessor_context;
    int first_l, last_l; /* The first l worth assessing, and the last worth computing. */
    double
        allowance; /* The error of an l-mode over its scale; or 0, to leave that to the engine. */
    const double *first_scale; /* By column, for the multipoles up to first_l; or NULL. */
} mode_sum;

/*
 * Runs a sum to the tolerance or to the options' lmax, and keeps the best result. If that is to be
 * escalated, the multipoles that are good enough go with it, and are not computed again.
 */
GSF_PRIVATE gsf_status gsf__mode_sum(const mode_sum *sum, const gsf_options *options,
                                     job_result *result, gsf_error *error);

/* Computes the l-modes 0 to the options' lmax of a sum. The result holds them, l by l. */
GSF_PRIVATE gsf_status gsf__lmodes(mode_sum sum, const gsf_options *options, job_result *result,
                                   gsf_error *error);

#endif
