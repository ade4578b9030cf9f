/* Regularized averages over proper time of local quantities that are linear in h. */
#ifndef GSF_AVERAGE_H
#define GSF_AVERAGE_H

#include "selfforce/average_grid.h"

/* The result holds these for each quantity, and then the l-modes of all, l by l. */
enum { AVERAGE_TOTAL, AVERAGE_RECONSTRUCTED, AVERAGE_COMPLETION, AVERAGE_B, AVERAGE_PARTS };

/* Averages on a phase grid, which it refines as needed. */
gsf_status gsf__average_on_grid(const gsf_orbit *orbit, const average_request *request,
                                const gsf_options *options, job_result *result, gsf_error *error);

/*
 * The same for one quantity whose modes and completion have known averages. `sum` is the
 * regularized sum with that summand.
 */
gsf_status gsf__average_by_modes(mode_sum sum, const average_request *request,
                                 const gsf_options *options, job_result *result, gsf_error *error);

#endif
