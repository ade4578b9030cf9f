/* gsf-calc sweep: one command for each orbit of a table. */
#ifndef GSF_CALC_SWEEP_H
#define GSF_CALC_SWEEP_H

#include "arguments.h"

/* Returns the exit status. */
int sweep(const arguments *args, gsf_options *options);

#endif
