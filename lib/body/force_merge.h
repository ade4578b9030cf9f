/*
 * A force from two grids. The waves that the hole rings back, and the completion, need many points,
 * but they are all in the lowest multipoles. The others, less their A and B, are interpolated from
 * a coarse grid.
 */
#ifndef GSF_FORCE_MERGE_H
#define GSF_FORCE_MERGE_H

#include "body/force_budget.h"
#include "body/force_local.h"

/* The curves of a force, and the grid on which they were computed. */
typedef struct {
    force_curves curves;
    const local_parts *local;
} force_on_grid;

/* What interpolation would miss of the multipoles above `low`, as a relative error. */
gsf_status gsf__missed_above(const force_on_grid *coarse, const reference_sizes *sizes, int low,
                             spectrum_kind kind, interpolation_error *missed, gsf_error *error);

/*
 * Allocates the result on the fine grid, which has its l-modes alone and fewer of them. `measured`
 * receives the relative error that interpolation was found to make.
 */
gsf_status gsf__force_merge(const force_on_grid *coarse, const force_on_grid *fine,
                            const reference_sizes *sizes, job_result *result, double *measured,
                            gsf_error *error);

#endif
