/* The strain of a geodesic in one direction, as a list of harmonics. */
#ifndef GSF_STRAIN_H
#define GSF_STRAIN_H

#include "orbit/internal.h"

/*
 * With E = exp(i (m (phi - Phi_phi) - k Phi_theta - n Phi_r)), a harmonic adds
 * direct E + conj(mirror E) to h+ - i hx. It has m >= 0. With H and S as in gsf/inspiral.h,
 * direct is -H S(theta), and mirror is -(-1)^k H S(pi - theta), or 0 if the list holds that mode
 * too.
 */
enum {
    HARMONIC_L,
    HARMONIC_M,
    HARMONIC_K,
    HARMONIC_N,
    HARMONIC_DIRECT,
    HARMONIC_MIRROR = HARMONIC_DIRECT + 2,
    HARMONIC_VALUES = HARMONIC_MIRROR + 2
};

/*
 * The first value of the result is the sum of the moduli of the quadrupole's terms, to which the
 * tolerance refers. Its error is that of the strain at any time. The harmonics follow, once for
 * each l that has them.
 */
GSF_PRIVATE gsf_status gsf__strain_harmonics(const elements *orbit, real theta,
                                             const gsf_options *options, job_result *result,
                                             gsf_error *error);

#endif
