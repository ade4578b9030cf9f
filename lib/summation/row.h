/* The rows of a scan. */
#ifndef GSF_ROW_H
#define GSF_ROW_H

#include "summation/scan.h"

/* The modes that differ in n, or in k if e = 0. If every other k vanishes, it counts the rest. */
typedef struct {
    scanner *scan;
    gsf_mode_index mode;
    double total; /* Of its terms above round-off, over the threshold. */
    int stride;   /* Its harmonics count in steps of this many. */
} row;

/* What is left of a series whose last two terms are these, or infinity if it is not falling. */
static inline double remainder_after(double before, double last)
{
    if (last == 0)
        return 0;
    if (!(last < before) || isinf(before))
        return INFINITY;
    return last * fmax(1, last / (before - last));
}

/* Adds the range, and the tails beyond it. */
gsf_status gsf__add_whole_row(row *r, harmonic_range range, gsf_error *error);

/* Samples the range first, and adds only what may matter. */
gsf_status gsf__survey_row(row *r, harmonic_range range, gsf_error *error);

#endif
