/* The shortcut of the sum for h_uu, whose modes are averaged already: arcs on a grid, and their
 * average. */
#ifndef GSF_AVERAGE_ARCS_H
#define GSF_AVERAGE_ARCS_H

#include "arc/arcs.h"
#include "selfforce/average_grid.h"

/* The caller sets the first three, and the rest to zero. Nothing is made until it might pay. */
typedef struct {
    const mode_sum *sum;
    const average_request *request; /* Of one quantity. */
    const gsf_options *options;

    grid_shape shape;
    average_grid g;
    arc_method *arcs;
    gsf_estimate *modes; /* Of the multipole in hand, by column of the probes. */
    double *scale;
    gsf_estimate *b, mean_b;       /* B at each point, and its average. */
    double aliasing[GSF_LMAX + 1]; /* Of each l-mode. It is no noise, and is not in their errors. */
    int compared_l;
    double ringing; /* The most that the grid then aliased of the ringing. */
} average_arcs;

shortcut gsf__average_shortcut(average_arcs *a);
void gsf__average_arcs_free(average_arcs *a);

#endif
