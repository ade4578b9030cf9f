/** @file
 * The Hertz potential of a radiation gauge, from psi0 or psi4.
 *
 * Psi = Sum P R(r) S(theta) exp(i m phi - i omega t), with R and S of spin +2 in the outgoing
 * and -2 in the ingoing gauge. Where the spin s of the Weyl scalar is that of the potential the
 * inversion is angular, otherwise radial; both give the same P.
 * Reference: Keidl, Shah, Friedman, Kim and Price, arXiv:1004.2276, Sec. II D.
 */
#ifndef GSF_HERTZ_H
#define GSF_HERTZ_H

#include <gsf/weyl.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A Hertz potential. */
typedef struct gsf_hertz gsf_hertz;

/** A vacuum mode of a Weyl scalar, normalized as in gsf/weyl.h. */
typedef struct {
    int l;          /**< The spheroidal multipole, 2 to GSF_LMAX. */
    int m;          /**< The azimuthal number. */
    gsf_real omega; /**< The frequency, within the limits of gsf_radial_create(). */
    gsf_scaled z;   /**< The amplitude Z. */
} gsf_amplitude;

/**
 * Gives P of one mode from the Weyl scalar of spin s = +2 or -2 on one side. `mirror` is Z of
 * the mode (l, -m, -omega).
 */
GSF_API gsf_status gsf_hertz_invert(gsf_real a, int s, gsf_side side, gsf_gauge gauge,
                                    const gsf_amplitude *mode, const gsf_scaled *mirror,
                                    gsf_scaled *amplitude, gsf_error *error);

/**
 * Creates the potential of a body on an orbit, in the gauge of the options. Between periastron
 * and apastron it is made of extended homogeneous solutions (arXiv:1506.04755).
 */
GSF_API gsf_status gsf_hertz_create(const gsf_orbit *orbit, const gsf_options *options,
                                    gsf_hertz **hertz, gsf_error *error);

/**
 * Creates the potential of the caller's own vacuum modes of spin s, all In or all Up, in the
 * gauge of the options. A mode that is not listed, a mirror included, is zero.
 */
GSF_API gsf_status gsf_hertz_create_from_modes(gsf_real a, int s, gsf_side side, size_t count,
                                               const gsf_amplitude *modes,
                                               const gsf_options *options, gsf_hertz **hertz,
                                               gsf_error *error);

/** Frees a potential. */
GSF_API void gsf_hertz_free(gsf_hertz *hertz);

/** Gives P of one mode of an orbit's potential, inverting the Weyl scalar of spin s. */
GSF_API gsf_status gsf_hertz_mode(const gsf_hertz *hertz, int s, gsf_side side,
                                  const gsf_mode_index *index, gsf_scaled *amplitude,
                                  gsf_error *error);

/** Gives Psi at a point. It jumps across the body's sphere, which counts as outside. */
GSF_API gsf_status gsf_hertz_evaluate(const gsf_hertz *hertz, const gsf_point *point,
                                      gsf_complex_estimate *psi, gsf_error *error);

/** The same at `count` points, as in gsf_weyl_evaluate_many(). */
GSF_API gsf_status gsf_hertz_evaluate_many(const gsf_hertz *hertz, size_t count,
                                           const gsf_point *points, gsf_complex_estimate *psi,
                                           gsf_status *statuses, gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
