/* A multipole is cut into pieces that do not depend on the number of threads. */
#ifndef GSF_PIECE_H
#define GSF_PIECE_H

#include "summation/table.h"

/* What a piece or a multipole adds to the rows l - reach to l + reach, each `width` wide. */
typedef struct {
    int lowest, highest; /* The rows in use. */
    double dropped;      /* An estimate of the terms left out, over the thresholds. */
    double work;         /* About the microseconds that it takes, with AVX-512 in double. */
    wide *sum;
    double *noise_square;
    double *by_planar; /* Up to l: see the scanner. NULL unless the terms are smooth. */
} contribution;

static inline int sum_reach(const lmode_recipe *sum)
{
    return sum->spherical ? MAX_REACH : 0;
}

/* One thread's means of computing pieces. */
typedef struct piece_runner piece_runner;

typedef struct {
    int (*count)(const gsf_orbit *orbit, int l);
    /* Only the runner that `reports` calls the progress callback. */
    gsf_status (*create)(const lmode_recipe *sum, const double *inverse_threshold, monitor *m,
                         bool reports, piece_runner **created, gsf_error *error);
    gsf_status (*run)(piece_runner *r, int l, int retired, int piece, contribution *out,
                      gsf_error *error);
    void (*destroy)(piece_runner *r);
} piece_functions;

typedef piece_functions piece_kernel(void);
DECLARE_KERNEL(piece_kernel, pieces);

#endif
