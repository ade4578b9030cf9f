/* Spherical and spheroidal harmonics, as later stages see them. Nothing here allocates. */
#ifndef GSF_HARMONICS_INTERNAL_H
#define GSF_HARMONICS_INTERNAL_H

#include "core/real.h"
#include "numerics/band.h"

#include <gsf/harmonics.h>

#define MAX_SPHEROIDICITY 300

/* If |b_l| is above this, its sign is that of the harmonic. */
#define DOMINANT_MIXING 0.8

enum { MAX_DERIVATIVE = 4, MAX_BASIS_J = MAX_BAND_ROWS - 3 };

/* The harmonics sY_jm for j from `first` to `last`, through the matrix X of cos(theta). */
typedef struct {
    int s, m, first, last;
    /* X_jj and X_j,j-1, by j; zero where they leave the basis. */
    wide diagonal[MAX_BAND_ROWS], below[MAX_BAND_ROWS];
    double rough_diagonal[MAX_BAND_ROWS], rough_below[MAX_BAND_ROWS];
    wide norm; /* Of the first harmonic. */
} spherical_basis;

/* S = Sum b[j] sY_jm, for j from `first` to `last`. Its sign is arbitrary until it is oriented. */
typedef struct {
    int first, last;
    wide lambda, b[MAX_BAND_ROWS];
} spheroidal;

GSF_PRIVATE gsf_status gsf__check_harmonic(int s, int l, int m, gsf_error *error);

/* Starts a basis, then extends it as far as j = `last`. */
GSF_PRIVATE void gsf__basis_start(spherical_basis *basis, int s, int m);
GSF_PRIVATE void gsf__basis_extend(spherical_basis *basis, int last);

/* values[j][d] receives the theta derivative d <= order of sY_jm, for j up to `last`. */
GSF_PRIVATE void gsf__basis_evaluate(const spherical_basis *basis, int last, wide theta, int order,
                                     wide (*values)[MAX_DERIVATIVE + 1]);

/* Extends the basis as needed. With `polish` the result is good to `wide`, else to `real`. */
GSF_PRIVATE void gsf__spheroidal_solve(spherical_basis *basis, int l, wide c, bool polish,
                                       spheroidal *harmonic);

/* Gives S the sign that is continuous in c. */
GSF_PRIVATE void gsf__spheroidal_orient(const spherical_basis *basis, int l, spheroidal *harmonic);

/* X_jj and X_j,j-1 of any spin. */
static inline wide cosine_diagonal(int s, int m, int j)
{
    return j > 0 ? (wide)(-m * s) / (j * (j + 1)) : 0;
}

static inline wide cosine_below(int s, int m, int j)
{
    if (j <= abs(m) || j <= abs(s))
        return 0;
    const double square = (double)j * j;
    return WIDE(sqrt)((wide)((square - m * m) * (square - s * s)) / (square * (4 * square - 1)));
}

#endif
