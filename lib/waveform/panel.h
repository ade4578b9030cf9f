/* The harmonics of the strain over a stretch of an inspiral, or on a geodesic. */
#ifndef GSF_PANEL_H
#define GSF_PANEL_H

#include "waveform/terms.h"

/* More nodes would gain little, since the amplitudes of high n oscillate along the path. */
enum { PANEL_NODES = 8 };

/* The sum of the terms with these numbers, at each node. */
typedef struct {
    int m, k, n;
    cplx plus[PANEL_NODES], cross[PANEL_NODES];
} harmonic;

/* A geodesic has one node. The harmonics are sorted by m, k and n. */
typedef struct {
    int nodes;
    double first, last; /* The range of s. */
    double node[PANEL_NODES];
    double size; /* The least, at any node, of the size to which the tolerance refers. */
    double peak; /* The largest sum of the moduli. */
    double error;
    /* At each node: the size, and the error of a model, which is not part of the one above. */
    term_quality of_model[PANEL_NODES];
    double path_error; /* What the errors of the orbits at the nodes add to it. */
    double swing[3];   /* The largest sums of the moduli times |n|, |k| and |m|. */
    /* The largest sum of the moduli of the derivatives by s, from the node before to each node. */
    double steepness[PANEL_NODES];
    size_t count;
    harmonic *harmonic;
} panel;

/* One without harmonics. Its outer nodes lie on its ends, so that neighbours join up. */
panel gsf__empty_panel(int nodes, double first, double last);

/* The orbit at a node. */
typedef struct {
    elements elements;
    double gap;
} node_orbit;

/* The tolerance for the terms at each node of a panel. */
double gsf__node_tolerance(int nodes, double tolerance);

/*
 * Fills an empty panel. The caller frees its harmonics, whatever the status. A missed tolerance
 * shows only in its error.
 */
gsf_status gsf__panel_fill(panel *p, const node_orbit *orbits, const term_source *source,
                           double tolerance, gsf_error *error);

/* That of the two nodes round s which has the larger relative error. */
term_quality gsf__model_quality(const panel *p, double s);

/* The largest steepness from one s to another. */
double gsf__steepness(const panel *p, double low, double high);

/* The weights of the nodes in the value at s. */
void gsf__panel_weights(const panel *p, double s, double weight[PANEL_NODES]);

#endif
