/** @file
 * Homogeneous solutions of the radial Teukolsky equation.
 *
 * With Delta = r^2 - 2r + a^2 and K = (r^2 + a^2) omega - a m,
 *
 *     Delta^-s (Delta^(s+1) R')' + [(K^2 - 2is(r - 1)K)/Delta + 4is omega r - lambda] R = 0.
 *
 * In tends to Delta^-s exp(-i k r*) at the horizon, k = omega - m a/(2 r+); where k = 0 and
 * s > 0 it tends to 1 instead. Up tends to r^(-2s-1) exp(i omega r*) at infinity, or to
 * r^(-l-s-1) if omega = 0. Reference: Teukolsky and Press, Astrophys. J. 193, 443 (1974).
 */
#ifndef GSF_RADIAL_H
#define GSF_RADIAL_H

#include <gsf/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The two solutions of one mode. */
typedef struct gsf_radial gsf_radial;

/** A solution at one radius. */
typedef struct {
    gsf_scaled value;          /**< R. */
    gsf_scaled derivative;     /**< dR/dr. */
    gsf_complex_estimate dlog; /**< R'/R. */
} gsf_radial_value;

/**
 * Creates the mode with |s| <= 2, max(|s|, |m|) <= l <= GSF_LMAX, |a| < 1, and omega = 0 or
 * 1e-30 <= |omega| <= 100.
 */
GSF_API gsf_status gsf_radial_create(int s, int l, int m, gsf_real a, gsf_real omega,
                                     gsf_radial **radial, gsf_error *error);

/** Frees a mode. */
GSF_API void gsf_radial_free(gsf_radial *radial);

/** Gives the separation constant lambda. */
GSF_API gsf_status gsf_radial_eigenvalue(const gsf_radial *radial, gsf_estimate *lambda,
                                         gsf_error *error);

/**
 * Gives one solution at r+ < r <= 1e12. R'/R is good to 1e-13 of the larger of itself and 1/r
 * (1e-20 in quadruple precision); otherwise the status is GSF_TOLERANCE_NOT_MET.
 */
GSF_API gsf_status gsf_radial_evaluate(const gsf_radial *radial, gsf_side side, gsf_real r,
                                       gsf_radial_value *value, gsf_error *error);

/** The same at up to a million radii, in any order. One walk of the solver passes them all. */
GSF_API gsf_status gsf_radial_evaluate_many(const gsf_radial *radial, gsf_side side, size_t count,
                                            const gsf_real *r, gsf_radial_value *values,
                                            gsf_error *error);

/**
 * The waves of a solution at the end where it has two:
 *
 *     In -> incidence exp(-i omega r*)/r + reflection r^(-2s-1) exp(i omega r*) at infinity,
 *     Up -> incidence exp(i k r*) + reflection Delta^-s exp(-i k r*) at the horizon.
 */
typedef struct {
    gsf_scaled incidence;    /**< Of the wave that comes to the barrier. */
    gsf_scaled reflection;   /**< Of the wave that returns from it. */
    gsf_scaled transmission; /**< Of the wave at the other end, which the normalization makes 1. */
} gsf_scattering;

/**
 * Gives them for omega != 0 and k != 0. Each is good to 1e-12 of itself, however small (1e-20 in
 * quadruple precision); otherwise the status is GSF_TOLERANCE_NOT_MET.
 */
GSF_API gsf_status gsf_radial_amplitudes(const gsf_radial *radial, gsf_side side,
                                         gsf_scattering *amplitudes, gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
