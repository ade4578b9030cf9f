/*
 * Sums over the modes of an orbit. A `visitor` turns each batch into some real quantities; the
 * engine adds them over m, k and n for each l, and raises l until an `assessor` is content.
 */
#ifndef GSF_SUM_H
#define GSF_SUM_H

#include "summation/batch.h"

/* How far in l the re-expansion in spherical harmonics is followed. */
enum { MAX_REACH = 64 };

/* Where a visitor leaves its terms. Row `reach` is the batch's own l. */
typedef struct {
    int width, reach;
    int lowest, highest; /* The rows in use. */
    vreal *sum;
    vdouble *noise_square;
    const double *inverse_threshold; /* By column. */
    vdouble loudness;                /* The largest term of this batch over its threshold. */
} tally;

/* Adds a term, which must already carry the batch's weight, with its round-off. */
LANE_INLINE void tally_add(tally *t, int offset, int column, vreal term, vdouble noise)
{
    const size_t cell = (size_t)(t->reach + offset) * t->width + column;
    t->sum[cell] = v_add(t->sum[cell], term);
    t->noise_square[cell] += noise * noise;
}

/* Tells the scan over k and n how large a term is. Round-off does not keep it going. */
LANE_INLINE void tally_hear(tally *t, int column, vdouble size, vdouble noise)
{
    t->loudness = d_max(t->loudness,
                        d_select(size > 2 * noise, size * t->inverse_threshold[column], d_all(0)));
}

typedef void visitor(const void *context, const batch *b, tally *t);

/* The l-modes from 0 to lmax. */
typedef struct {
    int width, lmax;
    gsf_estimate *mode;
} lmode_table;

static inline gsf_estimate lmode(const lmode_table *table, int l, int column)
{
    return table->mode[(size_t)l * table->width + column];
}

/* How good a result is, relative to what the tolerance refers to. */
typedef struct {
    double error, noise;
} quality;

static inline void include_quality(quality *q, double error, double noise, double size)
{
    if (!(relative(error, size) <= q->error))
        *q = (quality){relative(error, size), relative(noise, size)};
}

/*
 * Allocates and fills the values of `result` from the l-modes so far, and gives their quality.
 * It may set scale[column], the size to which the tolerance on that column refers.
 */
typedef gsf_status assessor(void *context, const lmode_table *table, job_result *result,
                            quality *achieved, double *scale, gsf_error *error);

typedef struct {
    const gsf_orbit *orbit;
    int s;
    stations where;
    int width;
    bool spherical; /* The visitor writes to neighbouring l too. */
    visitor *visit;
    const void *visitor_context;
    assessor *assess;
    void *assessor_context;
    int first_l, last_l; /* The first l worth assessing, and the last worth computing. */
    double cutoff;       /* Terms below this part of the tolerance end a scan. */
} mode_sum;

/* Runs a sum to the tolerance or to the options' lmax, and keeps the best result. */
GSF_PRIVATE gsf_status gsf__mode_sum(const mode_sum *sum, const gsf_options *options,
                                     job_result *result, gsf_error *error);

/* The error of a group of sums, in the group's units, and the part of it due to round-off. */
typedef struct {
    double error, noise;
} sum_error;

/*
 * Sums `count` columns that decay geometrically with l. Each is divided by its `unit` (NULL for
 * 1) to judge them together. With `accuracy` > 0 the terms may instead oscillate and grow, as
 * on the body's sphere, and are summed under a smooth window if that is better.
 */
GSF_PRIVATE sum_error gsf__sum_columns(const lmode_table *table, int first, int count,
                                       const double *unit, double accuracy, job_value *sums);

#endif
