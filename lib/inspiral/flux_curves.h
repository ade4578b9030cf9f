/* The flux functions along one inspiral, as series in u through the nodes of a pass. */
#ifndef GSF_FLUX_CURVES_H
#define GSF_FLUX_CURVES_H

#include "inspiral/path_error.h"

enum { MAX_FLUX_NODES = 64 };

/* Each function is a curve plus a line about the pivot. */
typedef struct {
    curve function[FLUX_FUNCTIONS];
    double pivot, offset[FLUX_FUNCTIONS], slope[FLUX_FUNCTIONS];
} flux_curves;

flux_curves gsf__weak_field_curves(void);

/* The law refers to the curves, and follows their changes. */
flux_law gsf__law_of_curves(const flux_curves *curves);

/* Adds what a change of each function at one node of `nodes` does to a path. */
void gsf__add_node_effect(const linear_path *linear, const path_start *from, const curve *nodes,
                          int node, const double change[FLUX_FUNCTIONS], path_errors *sum);

/* Adds what the terms that the series lack would do to it. */
void gsf__add_interpolation_effect(const linear_path *linear, const path_start *from,
                                   const flux_curves *curves, path_errors *sum);

#endif
