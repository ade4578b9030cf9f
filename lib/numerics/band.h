/* Symmetric pentadiagonal matrices. They stay in double: higher precision comes by refinement. */
#ifndef GSF_BAND_H
#define GSF_BAND_H

#include "core/support.h"

/* Enough for |c| <= MAX_SPHEROIDICITY at any l, in quadruple precision. */
enum { MAX_BAND_ROWS = 832 };

typedef struct {
    int rows;
    double entry[MAX_BAND_ROWS][3]; /* entry[i][k] is the element (i, i + k); zero past the end. */
} band;

/* The factors of a shifted matrix, with row exchanges. */
typedef struct {
    int rows;
    struct {
        double inverse_pivot, upper[4], lower[2];
        int exchange;
    } row[MAX_BAND_ROWS];
} band_factors;

GSF_PRIVATE void gsf__band_factor(const band *matrix, double shift, band_factors *factors);

/* Solves in place. `x` needs four spare elements after the last row. */
GSF_PRIVATE void gsf__band_solve(const band_factors *factors, double *x);

/* The number of eigenvalues below `shift`. */
GSF_PRIVATE int gsf__band_count(const band *matrix, double shift);

/*
 * The eigenvalue number `index` and its unit vector. `spacing` is the usual distance between
 * eigenvalues. Leaves the factors of the matrix shifted by almost exactly that eigenvalue.
 */
GSF_PRIVATE double gsf__band_eigenpair(const band *matrix, int index, double spacing,
                                       double *vector, band_factors *factors);

#endif
