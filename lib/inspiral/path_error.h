/* What the errors of a model of the fluxes do to its path. */
#ifndef GSF_PATH_ERROR_H
#define GSF_PATH_ERROR_H

#include "inspiral/path.h"

/*
 * Adds two bounds at the nodes of the path: that from the errors of the fluxes, which are given at
 * the nodes of the model, and that from the interpolation between those.
 */
gsf_status gsf__add_model_errors(const path_kind *kind, const double start[UNKNOWNS],
                                 const flux_model *model, gsf_estimate (*at_node)[FLUX_FUNCTIONS],
                                 node_values of_fluxes, node_values of_interpolation,
                                 gsf_error *error);

#endif
