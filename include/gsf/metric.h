/** @file
 * The metric perturbation, its completion, and changes of gauge. The signature is (+,-,-,-).
 *
 * An orbit's perturbation is in the no-string radiation gauge: on each side of the body's
 * sphere, the part reconstructed from the Hertz potential plus a completion. Outside, that is
 * E dg/dM + Lz dg/dJ in Boyer-Lindquist coordinates. Inside, it is the Lie derivative of g
 * along t (alpha d_t + beta d_phi), where alpha and -beta are the time averages of
 * u^a u^b/(2 u^t) times dg_ab/dM and dg_ab/dJ. At a = 0 exactly, J and the rotation beta point
 * along the orbit's own angular momentum.
 * Reference: Keidl, Shah, Friedman, Kim and Price, arXiv:1004.2276, Secs. II D, II E and III C.
 */
#ifndef GSF_METRIC_H
#define GSF_METRIC_H

#include <gsf/hertz.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A metric perturbation. */
typedef struct gsf_metric gsf_metric;

/**
 * The perturbation at a point. The first two indices are those of h; any others are partial
 * derivatives by t, r, theta and phi. Tetrad indices run over Kinnersley's l, n, m and conj(m).
 */
typedef struct {
    gsf_estimate h[4][4];                      /**< Coordinate components h_ab. */
    gsf_estimate dh[4][4][4];                  /**< Their first derivatives. */
    gsf_estimate ddh[4][4][4][4];              /**< Their second derivatives. */
    gsf_complex_estimate tetrad[4][4];         /**< Tetrad components. */
    gsf_complex_estimate dtetrad[4][4][4];     /**< Their first derivatives, as scalars. */
    gsf_complex_estimate ddtetrad[4][4][4][4]; /**< Their second derivatives. */
} gsf_metric_value;

/** The direction of a wave, which fixes the factor taken out of its mode. */
typedef enum {
    GSF_WAVE_OUTGOING = 0, /**< exp(i m (phi - phi*) - i omega (t - r*)), d phi* = a dr/Delta. */
    GSF_WAVE_INGOING = 1   /**< exp(i m (phi + phi*) - i omega (t + r*)). */
} gsf_wave;

/** The components along l of a caller's metric mode, without the factor of its gsf_wave. */
typedef struct {
    gsf_complex ll;        /**< h_ll. */
    gsf_complex ll_dtheta; /**< Its theta derivative. */
    gsf_complex ln;        /**< h_ln. */
    gsf_complex lm;        /**< h_lm. */
    gsf_complex lmbar;     /**< h along l and conj(m). */
} gsf_gauge_source;

/** Fills `source` at (r, theta). Return 0, or anything else to cancel. */
typedef int (*gsf_gauge_callback)(gsf_real r, gsf_real theta, gsf_gauge_source *source, void *user);

/** Creates the perturbation of a potential, with its options. Only an orbit's is completed. */
GSF_API gsf_status gsf_metric_create(const gsf_hertz *hertz, gsf_metric **metric, gsf_error *error);

/** Frees a perturbation. */
GSF_API void gsf_metric_free(gsf_metric *metric);

/**
 * Gives the perturbation at a point off the axis and off the body's sphere, across which it
 * jumps. The tolerance refers to the largest component of each order of derivative, with
 * lengths in units of r, and without the powers of 1/Delta that it has towards the horizon. Each
 * component has its own error.
 */
GSF_API gsf_status gsf_metric_evaluate(const gsf_metric *metric, const gsf_point *point,
                                       gsf_metric_value *value, gsf_error *error);

/**
 * The same at `count` points, as in gsf_weyl_evaluate_many(), with derivatives up to `order`: 0, 1
 * or 2. Each order takes several times as long. Higher ones are 0 with an infinite error.
 */
GSF_API gsf_status gsf_metric_evaluate_many(const gsf_metric *metric, int order, size_t count,
                                            const gsf_point *points, gsf_metric_value *values,
                                            gsf_status *statuses, gsf_error *error);

/**
 * The same for a picture, in a small part of the memory. For each point in turn, `packed` receives
 * 10, 50 or 150 numbers, as `order` is 0, 1 or 2. The first ten are h_ab for a <= b: h_tt, h_tr and
 * so on to h_phiphi. gsf_metric_unpack() gives the rest.
 */
GSF_API gsf_status gsf_metric_evaluate_packed(const gsf_metric *metric, int order, size_t count,
                                              const gsf_point *points, gsf_estimate *packed,
                                              gsf_status *statuses, gsf_error *error);

/** Turns the packed numbers of any of those points into what gsf_metric_evaluate_many() gives. */
GSF_API gsf_status gsf_metric_unpack(const gsf_metric *metric, int order, size_t count,
                                     const gsf_point *points, const gsf_estimate *packed,
                                     gsf_metric_value *values, gsf_error *error);

/**
 * Gives the l-modes 0 to lmax of an orbit's reconstructed part, summed over m, k and n, from
 * one side. The point may be on the body's sphere, or the body itself.
 */
GSF_API gsf_status gsf_metric_lmodes(const gsf_metric *metric, gsf_side side,
                                     const gsf_point *point, int lmax, gsf_metric_value *modes,
                                     gsf_error *error);

/** Gives the completion of one side alone, with the even dipole of the options' frame. */
GSF_API gsf_status gsf_metric_completion(const gsf_metric *metric, gsf_side side,
                                         const gsf_point *point, gsf_metric_value *value,
                                         gsf_error *error);

/**
 * Gives the change of the contravariant self-acceleration at time t when h gains the Lie
 * derivative of g along xi. `xi`, `xi_dot` and `xi_ddot` are the contravariant components of xi
 * and their first two ordinary derivatives by proper time along the orbit.
 */
GSF_API gsf_status gsf_gauge_force(const gsf_orbit *orbit, gsf_real t, const gsf_real xi[4],
                                   const gsf_real xi_dot[4], const gsf_real xi_ddot[4],
                                   gsf_real change[4], gsf_error *error);

/** The same on a circular equatorial orbit, for a xi that shares its helical symmetry. */
GSF_API gsf_status gsf_gauge_force_helical(const gsf_orbit *orbit, const gsf_real xi[4],
                                           gsf_real change[4], gsf_error *error);

/**
 * Gives the gauge vector that takes a caller's Lorenz-gauge mode (m, omega) to the ingoing
 * radiation gauge and vanishes at infinity (arXiv:1004.2276, Appendix A.1). `xi` receives its
 * components along l, n, m and conj(m) at (r, theta), without the factor of `wave`.
 *
 * The callback is asked for radii above r. Its values must be smooth in 1/r and fall off as in
 * the Lorenz gauge: h_ll as r^-3 and the rest as r^-2, or all as 1/r for an ingoing wave with
 * omega != 0. The tolerance refers to the largest component.
 */
GSF_API gsf_status gsf_gauge_vector(gsf_real a, int m, gsf_real omega, gsf_wave wave,
                                    gsf_gauge_callback callback, void *user, gsf_real r,
                                    gsf_real theta, const gsf_options *options,
                                    gsf_complex_estimate xi[4], gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
