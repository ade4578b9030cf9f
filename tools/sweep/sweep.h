/* gsf-calc sweep: one command for each orbit of a table. */
#ifndef GSF_CALC_SWEEP_H
#define GSF_CALC_SWEEP_H

#include "watch.h"

/* Returns the exit status. */
int sweep(const arguments *args, const gsf_options *options, watch *w);

#endif
