/* Finds the k and n that matter for one piece of a multipole. */
#ifndef GSF_SCAN_H
#define GSF_SCAN_H

#include "summation/progress.h"
#include "summation/sum.h"

/* One thread's part in a sum. */
typedef struct {
    const mode_sum *sum;
    worker *worker;
    tally tally;
    monitor *monitor;
    bool reports;   /* This is the calling thread. */
    double dropped; /* An estimate of the terms left out, in units of the thresholds. */
} scanner;

/* A multipole is cut into pieces that do not depend on the number of threads. */
int gsf__scan_pieces(const gsf_orbit *orbit, int l);

/* Adds one piece to the tally. */
gsf_status gsf__scan(scanner *s, int l, int piece, gsf_error *error);

#endif
