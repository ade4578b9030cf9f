/* The job of the scalar self-force. */
#ifndef GSF_SCALAR_INTERNAL_H
#define GSF_SCALAR_INTERNAL_H

#include "body/force.h"

#include <gsf/scalar.h>

force_runner gsf__scalar_run;

#endif
