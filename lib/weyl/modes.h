/* Amplitudes and fluxes of listed modes: the job behind gsf_weyl_modes(). */
#ifndef GSF_WEYL_MODES_H
#define GSF_WEYL_MODES_H

#include "core/scaled.h"
#include "summation/progress.h"
#include "weyl/internal.h"

/* The values of each mode. MODE_ERROR is the larger relative error of its amplitudes. */
enum {
    MODE_OMEGA,
    MODE_AMPLITUDES,
    MODE_FLUXES = MODE_AMPLITUDES + 2 * SCALED_VALUES,
    MODE_ERROR = MODE_FLUXES + FLUXES,
    MODE_VALUES
};

/* Sets all but MODE_OMEGA in values that start as zero. */
typedef gsf_status listed_modes_kernel(const gsf_orbit *orbit, int s, size_t count,
                                       const gsf_mode_index *indices, monitor *progress,
                                       job_value *values, gsf_error *error);
DECLARE_KERNEL(listed_modes_kernel, listed_modes);

#endif
