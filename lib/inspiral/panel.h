/* The harmonics of the strain over a stretch of an inspiral, or on a geodesic. */
#ifndef GSF_PANEL_H
#define GSF_PANEL_H

#include "inspiral/inspiral.h"

/* More nodes would gain little, since the amplitudes of high n oscillate along the path. */
enum { PANEL_NODES = 8 };

/* With E = exp(-i (m precession + k polar + n radial phase)), it adds Re(plus E) to h+, and
 * Re(cross E) to hx. This k is the azimuthal number in the plane of the orbit. */
typedef struct {
    int m, k, n;
    cplx plus[PANEL_NODES], cross[PANEL_NODES];
} harmonic;

/* A geodesic has one node. The harmonics are sorted by m, k and n. */
typedef struct {
    int nodes;
    double first, last; /* The range of u. */
    double size;        /* The least, at any node, of the size to which the tolerance refers. */
    double peak;        /* The largest sum of the moduli. */
    double error;
    double swing[3]; /* The largest sums of the moduli times |n|, |k| and |m|. */
    size_t count;
    harmonic *harmonic;
} panel;

typedef struct {
    double theta, phi;
} direction;

/*
 * Fills a panel whose first three members are set, from the elements at each node. The caller frees
 * its harmonics, whatever the status. A missed tolerance shows only in its error.
 */
gsf_status gsf__panel_fill(panel *p, const elements *orbits, direction towards,
                           const gsf_options *options, gsf_error *error);

static inline double panel_node(const panel *p, int i)
{
    return chebyshev_node(p->first, p->last, p->nodes, i);
}

/* The weights of the nodes in the value at u. */
void gsf__panel_weights(const panel *p, double u, double weight[PANEL_NODES]);

#endif
