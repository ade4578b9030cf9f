/* The job of a force. */
#ifndef GSF_FORCE_SUM_H
#define GSF_FORCE_SUM_H

#include "body/force_model.h"

/* A first `shape` of 0 by 0 leaves the choice to the job. Any other is taken without a trial. */
gsf_status gsf__force_compute(const force_model *model, grid_shape shape, job_result *result,
                              gsf_error *error);

#endif
