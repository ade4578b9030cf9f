/* Spheroidal harmonics of one s and l, with its own m and c in each lane. */
#ifndef GSF_SPHEROIDAL_LANES_H
#define GSF_SPHEROIDAL_LANES_H

#include "harmonics/internal.h"
#include "numerics/lanes.h"

/* Row j of the eigenproblem. */
typedef struct {
    vreal cosine, cosine_below; /* X_jj and X_j,j-1 */
    vreal entry[3];             /* M_jj, M_j,j+1 and M_j,j+2 */
    vreal lower[2];             /* The same two elements of its factor L. */
} spheroidal_row;

typedef struct {
    /* The caller sets these. */
    vdouble m;
    vreal c;

    /* The result: S = Sum mixing[j] sY_jm, for j from `first` to `last`. */
    int first, last;
    vreal lambda, mixing[MAX_BAND_ROWS];

    bool oriented; /* The sign must be the one that is continuous in c. */

    /* X is known for these m, from the row `known_first` to `known_last`. */
    vdouble known_m;
    int known_first, known_last;
    spheroidal_row row[MAX_BAND_ROWS];

    /* For the lanes that the general solver must do. */
    spherical_basis basis;
    spheroidal single;
} spheroidal_lanes;

static inline void spheroidal_lanes_start(spheroidal_lanes *h, bool oriented)
{
    h->oriented = oriented;
    h->known_m = d_all(NAN);
    h->basis.m = MAX_BAND_ROWS;
}

/* Solves the batches of a bundle, which get the same rows. s must be the same at every call. */
GSF_PRIVATE void KERNEL(spheroidal_solve)(spheroidal_lanes *h, int batches, int s, int l);

#endif
