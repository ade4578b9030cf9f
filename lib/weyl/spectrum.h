/* Sums that keep the modes they find, for results in which modes interfere. */
#ifndef GSF_SPECTRUM_H
#define GSF_SPECTRUM_H

#include "weyl/internal.h"

typedef struct {
    int k, n;
    /*
     * For the strain: H S(theta), and (-1)^k H S(pi - theta), which is the conjugate of the
     * mirror's term. Otherwise, by side: amplitudes whose squares are |Edot/omega|.
     */
    cplx amplitude[2];
    bool superradiant; /* Edot/omega into the hole is negative. */
} recorded_mode;

/* The modes of one l and m, which only one thread adds to. */
typedef struct {
    size_t count, capacity;
    recorded_mode *mode;
    bool out_of_memory;
} mode_list;

typedef struct {
    bool strain;
    flux_weights weights; /* Unless it is the strain. */
    mode_list *list;
} spectrum;

static inline mode_list *list_of(const spectrum *s, int l, int m)
{
    return &s->list[l * (l + 1) / 2 + m];
}

/*
 * Records each mode. It adds their moduli, so that the engine bounds the sum of those that are left
 * out: one column for the strain, or else one for each flux, weighted by the root of what it
 * carries.
 */
DECLARE_KERNEL(summand_kernel, spectrum_summand);

/* Allocates the lists, and gives a sum that lacks only its assessor and any field points. */
gsf_status gsf__spectrum_start(const gsf_orbit *orbit, spectrum *s, mode_sum *sum,
                               gsf_error *error);

/* Fails if any list up to lmax is incomplete. */
gsf_status gsf__spectrum_check(const spectrum *s, int lmax, gsf_error *error);
void gsf__spectrum_free(spectrum *s);

#endif
