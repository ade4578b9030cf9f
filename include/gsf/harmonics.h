/** @file
 * Spin-weighted spheroidal harmonics.
 *
 * S(theta) is real, with 2 pi Int S^2 sin(theta) d theta = 1 and the factor exp(i m phi) left
 * out. At c = 0 it is the spin-weighted spherical harmonic with the Condon-Shortley phase, and
 * its sign is continuous in c. Reference: Teukolsky, Astrophys. J. 185, 635 (1973), Eq. (4.10).
 */
#ifndef GSF_HARMONICS_H
#define GSF_HARMONICS_H

#include <gsf/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One harmonic. */
typedef struct gsf_harmonic gsf_harmonic;

/**
 * Creates the harmonic with |s| <= 2, max(|s|, |m|) <= l <= GSF_LMAX and spheroidicity
 * c = a omega, |c| <= 300. Results are good to 1e-13 of their natural size for |c| <= 50.
 */
GSF_API gsf_status gsf_harmonic_create(int s, int l, int m, gsf_real c, gsf_harmonic **harmonic,
                                       gsf_error *error);

/** Frees a harmonic. */
GSF_API void gsf_harmonic_free(gsf_harmonic *harmonic);

/** Gives lambda = A + c^2 - 2 m c, which is (l - s)(l + s + 1) at c = 0. */
GSF_API gsf_status gsf_harmonic_eigenvalue(const gsf_harmonic *harmonic, gsf_estimate *lambda,
                                           gsf_error *error);

/** Gives S (order 0) or its theta derivative of order 1 to 4, for 0 <= theta <= pi. */
GSF_API gsf_status gsf_harmonic_evaluate(const gsf_harmonic *harmonic, gsf_real theta, int order,
                                         gsf_estimate *value, gsf_error *error);

/** Gives b_j of S = Sum_j b_j sY_jm for any j >= 0: zero where it is below round-off. */
GSF_API gsf_status gsf_harmonic_mixing(const gsf_harmonic *harmonic, int j, gsf_estimate *b,
                                       gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
