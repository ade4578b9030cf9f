/* The nodes of the integrals along the arcs of a station. */
#ifndef GSF_SAMPLE_H
#define GSF_SAMPLE_H

#include "arc/outline.h"

/* What the arcs have in common at one node. */
typedef struct {
    bool serves[DIRECTIONS];
    bool acts[2];            /* Whether R_in, and R_up, weigh any of the source here. */
    lane_scalar share[2][2]; /* By the side of the field, and by that solution. */
    double size[3];          /* The most that X, dX and ddX get, for S = 1 and L = l + 1/2. */
} arc_node;

typedef struct {
    lane_scalar re, im;
} lane_complex;

/* One arc at a node. t and phi count from its centre. */
typedef struct {
    lane_scalar t, phi, cosine, sine;
    lane_scalar half_sine, half_cosine, half_tangent, half_cotangent; /* Of theta/2. */
    lane_complex weight[DIRECTIONS][OPERANDS]; /* With the taper, the step and 1/period. */
} arc_event;

typedef struct {
    int nodes;
    radial_grid *grid; /* Its points are the nodes, and then the station. */
    arc_node *node;
    arc_event *event; /* [arc][node] */
} sampled_arcs;

/* About how many nodes there will be. */
double gsf__node_count(const gsf_orbit *orbit, const arc_outline *outline);

/* sampled_arcs_free() is due whatever the status. */
gsf_status gsf__sample_arcs(const station *s, const arc_outline *outline, sampled_arcs *arcs,
                            gsf_error *error);

static inline void sampled_arcs_free(sampled_arcs *arcs)
{
    free(arcs->grid);
    free(arcs->node);
    free(arcs->event);
    *arcs = (sampled_arcs){0};
}

#endif
