/* Finds the k and n that matter for one l and m. It sees nothing of a mode but its size. */
#ifndef GSF_SCAN_H
#define GSF_SCAN_H

#include "numerics/kernel.h"
#include "summation/kinematics.h"

#include <gsf/weyl.h>

/* The largest term of a mode, over the threshold below which terms may be left out. */
typedef struct {
    double size;
    double above_roundoff; /* The same, but 0 if it may be all round-off. */
} term_over_threshold;

/* Computes a bundle of modes. Only if `add` do they enter the sum. */
typedef gsf_status mode_reader(void *context, const gsf_mode_index *modes, bool add,
                               term_over_threshold *terms, gsf_error *error);

/*
 * Ends a row that took every `stride`th n, with the even ones of those in the even places of their
 * bundles. Returns the sum of its terms with alternating signs, times `stride`, over the threshold.
 * If that is at most `most`, each term counts `stride` times; and otherwise not at all.
 */
typedef double row_closer(void *context, int stride, double most);

typedef struct {
    const kinematics *motion;
    bool at_body; /* The sum is of the field at the body, to which no radiation factor applies. */
    mode_reader *read;
    void *context;
    double dropped; /* Grows by an estimate of the terms left out, over the threshold. */
    bool even_only; /* The modes with l + m + k odd vanish. */

    /* The rest is for fluxes on an eccentric orbit, or else zero. */
    row_closer *close;
    int retired; /* The rows with a smaller planar number, in size, are left out. */
    double
        *by_planar; /* Grows by the most that the rows add, by the size of that number up to l. */
} scanner;

/* How many ends of rows the scans of one multipole have. Each may leave out one threshold. */
int gsf__scan_ends(const gsf_orbit *orbit, int l);

/* Adds the modes (l, m, k, n) of an orbit that is eccentric, inclined or both. */
gsf_status gsf__scan(scanner *s, int l, int m, gsf_error *error);

#endif
