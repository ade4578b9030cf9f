/* The l-modes at the body by both methods, which share no truncation. */
#ifndef GSF_TESTS_OVERLAP_H
#define GSF_TESTS_OVERLAP_H

#include <gsf/gsf.h>

typedef struct {
    double a, p, e, x;
    int s; /* 2 and -2 for the force in the outgoing and ingoing gauge, and 0 for a scalar's. */
    double tolerance;
    int first_l, lmax; /* The arcs are calibrated at the first, and compared above it. */
} overlap;

typedef void overlap_judge(void *context, gsf_estimate by_arcs, gsf_estimate by_scan);

/* Calls the judge for each l, and for each component on each side of a few points. */
gsf_status compare_methods(const overlap *wanted, overlap_judge *judge, void *context,
                           gsf_error *error);

#endif
