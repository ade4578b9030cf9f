/* The average of h_uu over the orbit, mode by mode. */
#ifndef GSF_REDSHIFT_H
#define GSF_REDSHIFT_H

#include "summation/field.h"

/* For the potential of spin -2. Its context is 1/<d tau/d lambda>, as a lane_scalar. */
DECLARE_KERNEL(summand_kernel, redshift_summand);

#endif
