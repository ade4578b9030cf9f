/* What the conversions to the elements share. */
#ifndef GSF_CONVERSION_H
#define GSF_CONVERSION_H

#include "orbit/internal.h"

/* The orbit is a smooth function of p, e^2 and x, even where e^2 is a little below 0. */
enum { OF_P, OF_E_SQUARE, OF_X, SMOOTH_ELEMENTS };

/* Rounds them, and takes an orbit that is within its errors of e = 0 or |x| = 1 to be there. */
gsf_elements gsf__round_elements(const job_value smooth[SMOOTH_ELEMENTS]);

/* Requires 0 < radial < polar <= 1000. */
GSF_PRIVATE gsf_status gsf__check_resonance(int radial, int polar, gsf_error *error);

#endif
