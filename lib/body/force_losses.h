/* The average rates at which the local force takes E, Lz and Q away. */
#ifndef GSF_FORCE_LOSSES_H
#define GSF_FORCE_LOSSES_H

#include "body/force_model.h"

/* Adds them to a force. Its l-modes above `low` were computed on the grid of `coarse`. */
gsf_status gsf__force_losses(const force_model *model, const force_curves *f,
                             const force_curves *coarse, int low, gsf_error *error);

#endif
