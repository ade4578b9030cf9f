/* Sums of l-modes that need no regularization, with a bound on what is left out. */
#ifndef GSF_SERIES_H
#define GSF_SERIES_H

#include "summation/sum.h"

/* The largest error of a group of sums, in the group's units, and the part due to round-off. */
typedef struct {
    double error, noise;
} sum_error;

/*
 * Sums `count` columns that decay geometrically with l. Each is divided by its `unit` (NULL for
 * 1) to judge their convergence together, but gets its own error. With `accuracy` > 0 the terms
 * may instead oscillate and grow, as on the body's sphere, and are tapered if that is better.
 */
GSF_PRIVATE sum_error gsf__sum_columns(const lmode_table *table, int first, int count,
                                       const double *unit, double accuracy, job_value *sums);

/*
 * The same for one column whose terms have both signs. The column `gross` holds the sum of their
 * absolute values, which bounds the tail even where the l-modes pass through zero.
 */
GSF_PRIVATE sum_error gsf__sum_signed_terms(const lmode_table *table, int column, int gross,
                                            job_value *sum);

/*
 * The same for one column whose errors are bounds, and not likely sizes. So they add at worst as
 * those of the l-modes that a caller gets.
 */
GSF_PRIVATE void gsf__sum_bounded_terms(const lmode_table *table, job_value *sum);

#endif
