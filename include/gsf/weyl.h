/** @file
 * The Weyl scalars of a point mass on a bound geodesic: amplitudes, fluxes and fields.
 *
 * s = +2 stands for psi0 and s = -2 for psi4. With zeta = r - i a cos(theta),
 *
 *     psi0 or zeta^4 psi4 = Sum Z R(r) S(theta) exp(i m phi - i omega t),
 *
 * where omega = m Omega_phi + k Omega_theta + n Omega_r, S is that of gsf/harmonics.h, and Z R
 * is Z_up R_up outside the body and Z_in R_in inside, with R as in gsf/radial.h.
 * Reference: Keidl, Shah, Friedman, Kim and Price, arXiv:1004.2276, Secs. II C and III B.
 *
 * Modes, fluxes and fields also take the spins of a unit charge, in Gaussian units: s = +1 stands
 * for phi0 = F(l, m), s = -1 for zeta^2 phi2 with phi2 = F(conj(m), n), and s = 0 for a scalar
 * field. Near the body the electric field is 1/distance^2, and the scalar field 1/distance.
 */
#ifndef GSF_WEYL_H
#define GSF_WEYL_H

#include <gsf/orbit.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The retarded Weyl scalars of one orbit. */
typedef struct gsf_weyl gsf_weyl;

/** A mode of an orbit. */
typedef struct {
    int l; /**< The spheroidal multipole, |s| to GSF_LMAX. */
    int m; /**< The azimuthal number, |m| <= l. */
    int k; /**< The polar harmonic, |k| <= 2000. */
    int n; /**< The radial harmonic, |n| <= 20000. */
} gsf_mode_index;

/** What the orbit loses per unit t, in units of the small mass squared (cubed for Q). */
typedef struct {
    gsf_estimate edot_inf;  /**< Energy, to infinity. */
    gsf_estimate edot_hor;  /**< Energy, into the hole; negative if superradiant. */
    gsf_estimate lzdot_inf; /**< Angular momentum, to infinity. */
    gsf_estimate lzdot_hor; /**< Angular momentum, into the hole. */
    gsf_estimate qdot_inf;  /**< Carter constant, through the waves at infinity. */
    gsf_estimate qdot_hor;  /**< Carter constant, through the waves at the horizon. */
} gsf_fluxes;

/** One mode, without its mirror (l, -m, -k, -n). */
typedef struct {
    gsf_estimate omega; /**< The frequency. */
    gsf_scaled z_in;    /**< The amplitude inside the orbit. */
    gsf_scaled z_up;    /**< The amplitude outside the orbit. */
    gsf_fluxes flux;    /**< Its fluxes (Sago et al., arXiv:gr-qc/0511151, for Q). */
} gsf_mode;

/** Creates the Weyl scalars of an orbit. The work is done by the calls that follow. */
GSF_API gsf_status gsf_weyl_create(const gsf_orbit *orbit, const gsf_options *options,
                                   gsf_weyl **weyl, gsf_error *error);

/** Frees them. */
GSF_API void gsf_weyl_free(gsf_weyl *weyl);

/**
 * Computes `count` modes of spin s, each amplitude to the tolerance. Neighbours in
 * the list that share l and m are computed together, which is several times faster.
 */
GSF_API gsf_status gsf_weyl_modes(const gsf_weyl *weyl, int s, size_t count,
                                  const gsf_mode_index *indices, gsf_mode *modes, gsf_error *error);

/**
 * Sums the fluxes over all modes. The tolerance refers to each, or to a hundredth of the absolute
 * values of its modes if that is more. On a resonance they are averages over the relative phase.
 * `lmax` may be NULL.
 */
GSF_API gsf_status gsf_weyl_flux(const gsf_weyl *weyl, gsf_fluxes *fluxes, int *lmax,
                                 gsf_error *error);

/** The same for the field of spin s. Both signs give the same, and s <= 0 keeps more digits. */
GSF_API gsf_status gsf_weyl_flux_of_spin(const gsf_weyl *weyl, int s, gsf_fluxes *fluxes, int *lmax,
                                         gsf_error *error);

/**
 * Gives the fluxes of an orbit on the resonance Omega_r : Omega_theta = radial : polar, for `count`
 * values, up to 1000, of its polar phase at periastron (Flanagan, Hughes and Ruangsri,
 * arXiv:1208.3906). There the conservative force changes Q too, which no flux shows.
 */
GSF_API gsf_status gsf_weyl_resonant_flux(const gsf_weyl *weyl, int radial, int polar, size_t count,
                                          const gsf_real *q_theta, gsf_fluxes *fluxes,
                                          gsf_error *error);

/**
 * Gives psi0, phi0, the scalar field, phi2 or psi4 (s = 2 to -2) at a point off the worldline. The
 * multipoles needed grow as the point nears the body: about 20 r/|r - r_body| or 100/angle,
 * whichever is less.
 */
GSF_API gsf_status gsf_weyl_evaluate(const gsf_weyl *weyl, int s, const gsf_point *point,
                                     gsf_complex_estimate *psi, gsf_error *error);

/**
 * The same at `count` points, which share their modes: far faster, above all if they share r and
 * theta. Each point gets its own status, and one that has no result gets 0 with an infinite error.
 * The call returns GSF_TOLERANCE_NOT_MET unless every point is GSF_OK.
 */
GSF_API gsf_status gsf_weyl_evaluate_many(const gsf_weyl *weyl, int s, size_t count,
                                          const gsf_point *points, gsf_complex_estimate *psi,
                                          gsf_status *statuses, gsf_error *error);

/**
 * Gives the singular part of psi0 or psi4 at a point near the body and off the axis. At a
 * distance d it holds the orders d^-3 and d^-2 of the retarded field.
 */
GSF_API gsf_status gsf_weyl_singular(const gsf_weyl *weyl, int s, const gsf_point *point,
                                     gsf_complex *psi, gsf_error *error);

/**
 * Gives the part of psi0 that is axisymmetric about the body, on its sphere, for a circular
 * equatorial orbit at a = 0. With the body at the pole that part is
 * Sum_l q_l sqrt(4 pi (l+2)!/((2l+1)(l-2)!)) 2Y_l0, and `modes` receives q_0 to q_lmax.
 */
GSF_API gsf_status gsf_weyl_axisymmetric_lmodes(const gsf_weyl *weyl, gsf_side side, int lmax,
                                                gsf_estimate *modes, gsf_error *error);

/** Gives the limit of q_l for large l in closed form: the axisymmetric singular field. */
GSF_API gsf_status gsf_weyl_axisymmetric_limit(const gsf_weyl *weyl, gsf_estimate *limit,
                                               gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
