/* The command that builds a model, or describes one. */
#ifndef GSF_CALC_MODEL_H
#define GSF_CALC_MODEL_H

#include "arguments.h"

/* Returns the exit status. */
int run_model(const arguments *args, gsf_options *options);

#endif
