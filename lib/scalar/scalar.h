/* The job of the scalar self-force. */
#ifndef GSF_SCALAR_INTERNAL_H
#define GSF_SCALAR_INTERNAL_H

#include "body/force.h"

#include <gsf/scalar.h>

/* It has the field beside the gradient. */
static const force_kind scalar_force = {0, MAX_COMPONENTS, MAX_COMPONENTS};

force_runner gsf__scalar_run;

#endif
