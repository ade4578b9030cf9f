/* Grows a table round by round, where its terms are still large, and checks it on other orbits. */
#ifndef GSF_GROWTH_H
#define GSF_GROWTH_H

#include "inspiral/sample.h"

/* What a table that is being built remembers. It starts as {0}. */
typedef struct {
    double threshold;           /* A larger term calls for its successors. */
    double noise[ERROR_GROUPS]; /* The largest error of any sample, times its weight. */
    list surpluses;             /* By term. */
    list checks;                /* The bytes of the samples that only serve to check it. */
    size_t check_count;
    list wanted_terms; /* Those that the next round adds, each after its predecessors. */
    size_t wanted_checks;
} growth;

/* Sets what a table that has only its axes wants first. */
gsf_status gsf__growth_start(table *t, growth *g, gsf_error *error);

static inline size_t wanted_count(const growth *g)
{
    return g->wanted_terms.count + g->wanted_checks;
}

gsf_model_point gsf__wanted_point(const table *t, const growth *g, size_t index);

/* Takes a sample of each wanted point from the bytes, and sets the error and the next wants. */
gsf_status gsf__grow(table *t, growth *g, const unsigned char **bytes, size_t *size,
                     gsf_error *error);

gsf_status gsf__growth_copy(const growth *g, growth *copy, gsf_error *error);
void gsf__growth_free(growth *g);

#endif
