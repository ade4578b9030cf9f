/* From the l-modes of a force to its parts, point by point. */
#ifndef GSF_FORCE_REGULARIZE_H
#define GSF_FORCE_REGULARIZE_H

#include "body/force_local.h"

/* Allocates a result, and stores the l-modes of the table. */
gsf_status gsf__force_store_lmodes(const force_model *model, const force_grid *g,
                                   const lmode_table *table, job_result *result, gsf_error *error);

/*
 * Adds the parts up to GSF_FORCE_DIPOLE. `noise` receives the most that the errors of the l-modes
 * make of each component of the total.
 */
gsf_status gsf__force_regularize(const force_model *model, const force_grid *g,
                                 const force_curves *f, double noise[MAX_COMPONENTS],
                                 gsf_error *error);

/* Adds the one-sided sums and the parameters, which the tolerance does not concern. */
gsf_status gsf__force_one_sided(const force_model *model, const force_grid *g,
                                const force_curves *f, gsf_error *error);

#endif
