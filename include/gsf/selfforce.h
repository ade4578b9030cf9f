/** @file
 * The redshift, the self-force and the other local invariants of an orbit.
 *
 * Each `_create` runs the whole chain to the tolerance of its options. If it returns
 * GSF_TOLERANCE_NOT_MET the handle holds the best result, and must be freed like any other.
 * The gauge is that of gsf/metric.h, and results are the mean of the limits from both sides
 * (Pound, Merlin and Barack, arXiv:1310.1513). Below, L = l + 1/2.
 */
#ifndef GSF_SELFFORCE_H
#define GSF_SELFFORCE_H

#include <gsf/orbit.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The generalized redshift of any bound orbit. */
typedef struct gsf_redshift gsf_redshift;

/** What gsf_redshift_get() can return. Averages `<.>` are over proper time. */
typedef enum {
    GSF_REDSHIFT_DELTA_U = 0,           /**< The shift of `<dt/d tau>` at fixed frequencies. */
    GSF_REDSHIFT_Z1 = 1,                /**< The shift of z, its inverse: `z0 <h_uu>/2`. */
    GSF_REDSHIFT_HUU = 2,               /**< The regularized `<h_uu>`: the sum of the next two. */
    GSF_REDSHIFT_HUU_RECONSTRUCTED = 3, /**< `Sum_l (<h_uu>_l - B)`. */
    GSF_REDSHIFT_HUU_COMPLETION = 4,    /**< That of the completion, equal on both sides. */
    GSF_REDSHIFT_B = 5                  /**< The regularization parameter, analytic or matched. */
} gsf_redshift_quantity;

/**
 * Computes the redshift. The tolerance refers to `<h_uu>`, or where that passes through zero to a
 * hundredth of its completion. On a resonance it is the average over the relative phase.
 */
GSF_API gsf_status gsf_redshift_create(const gsf_orbit *orbit, const gsf_options *options,
                                       gsf_redshift **redshift, gsf_error *error);

/** Frees a redshift. */
GSF_API void gsf_redshift_free(gsf_redshift *redshift);

/** Gives one of its values. */
GSF_API gsf_status gsf_redshift_get(const gsf_redshift *redshift, gsf_redshift_quantity quantity,
                                    gsf_estimate *value, gsf_error *error);

/** The last multipole used, or -1 for NULL. */
GSF_API int gsf_redshift_lmax(const gsf_redshift *redshift);

/** Gives the unregularized `<h_uu>_l`, 0 <= l <= lmax, as the mean of the sides. */
GSF_API gsf_status gsf_redshift_lmode(const gsf_redshift *redshift, int l, gsf_estimate *mode,
                                      gsf_error *error);

/**
 * The self-acceleration a = u . grad u along an orbit, as a function of the phases q_r and
 * q_theta of gsf_orbit_state. In this signature a_t = dE/d tau and a_phi = -dLz/d tau.
 */
typedef struct gsf_force gsf_force;

/** A four-vector in Boyer-Lindquist components. */
typedef struct {
    gsf_estimate upper[4]; /**< Contravariant. */
    gsf_estimate lower[4]; /**< Covariant. */
} gsf_vector;

/** What gsf_force_evaluate() can return. */
typedef enum {
    GSF_FORCE_TOTAL = 0, /**< The self-acceleration. */
    GSF_FORCE_DISSIPATIVE =
        1, /**< Its part with a_t and a_phi even in (q_r, q_theta), the rest odd. */
    GSF_FORCE_CONSERVATIVE = 2,  /**< The total less the dissipative part. */
    GSF_FORCE_RECONSTRUCTED = 3, /**< Its part from l >= 2, regularized. */
    GSF_FORCE_COMPLETION = 4,    /**< Its part from the completion. */
    GSF_FORCE_DIPOLE = 5,        /**< Its part from the even dipole of the options' frame. */
    GSF_FORCE_INSIDE = 6,        /**< The reconstructed part from inside; depends on the basis. */
    GSF_FORCE_OUTSIDE = 7,       /**< The same from outside. */
    GSF_FORCE_A = 8,             /**< A of the l-modes +-A L + B + ..., upper sign outside. */
    GSF_FORCE_B = 9              /**< B. Both are analytic or matched, as the options say. */
} gsf_force_part;

/**
 * Computes the force on the whole torus of phases of any bound orbit. The tolerance refers to the
 * largest value there of each covariant component of the total; for a_theta and a_phi, to at
 * least a hundredth of the other's. On a resonance the source is averaged over the relative phase.
 * References: van de Meent, arXiv:1606.06297 and arXiv:1711.09607.
 */
GSF_API gsf_status gsf_force_create(const gsf_orbit *orbit, const gsf_options *options,
                                    gsf_force **force, gsf_error *error);

/** Frees a force. */
GSF_API void gsf_force_free(gsf_force *force);

/**
 * Gives a part of the force at any Mino phases, |q| <= 1e9. A polar orbit at the pole counts as
 * just past it; a^phi is infinite there, and gets an infinite error.
 */
GSF_API gsf_status gsf_force_evaluate(const gsf_force *force, gsf_force_part part, gsf_real q_r,
                                      gsf_real q_theta, gsf_vector *value, gsf_error *error);

/**
 * Gives the Fourier coefficients of a part, a_c = Sum A_nkc exp(i n q_r + i k q_theta), for
 * |n| <= nmax <= 1000 and |k| <= kmax <= 1000. The covariant component c of A_nk is in
 * `coefficients[(n + nmax) (2 kmax + 1) + k + kmax][c]`.
 */
GSF_API gsf_status gsf_force_fourier(const gsf_force *force, gsf_force_part part, int nmax,
                                     int kmax, gsf_complex_estimate (*coefficients)[4],
                                     gsf_error *error);

/** Gives the averages over t of the rates at which the local force takes E and Lz away. */
GSF_API gsf_status gsf_force_losses(const gsf_force *force, gsf_estimate *edot, gsf_estimate *lzdot,
                                    gsf_error *error);

/** Gives the same for the Carter constant Q. */
GSF_API gsf_status gsf_force_carter_loss(const gsf_force *force, gsf_estimate *qdot,
                                         gsf_error *error);

/** The last multipole used, or -1 for NULL. */
GSF_API int gsf_force_lmax(const gsf_force *force);

/** Gives the unregularized l-mode from one side, 0 <= l <= lmax. */
GSF_API gsf_status gsf_force_lmode(const gsf_force *force, gsf_side side, int l, gsf_real q_r,
                                   gsf_real q_theta, gsf_vector *mode, gsf_error *error);

/** The orbit of a force, which lives as long as the force does. NULL for NULL. */
GSF_API const gsf_orbit *gsf_force_orbit(const gsf_force *force);

/** The same for the settings with which it was computed. */
GSF_API const gsf_settings *gsf_force_settings(const gsf_force *force);

/**
 * Saves a whole force, with its orbit and settings, in a format that any machine, either precision
 * and every later release can read. The file is replaced in one step, or left as it was. One that
 * is read-only is refused, and a link is followed.
 */
GSF_API gsf_status gsf_force_save(const gsf_force *force, const char *path, gsf_error *error);

/** Loads one. The status is GSF_TOLERANCE_NOT_MET if it was so when the force was made. */
GSF_API gsf_status gsf_force_load(const char *path, gsf_force **force, gsf_error *error);

/**
 * Writes what gsf_force_save() would into `bytes`, which has room for `capacity`, and gives its
 * `size`. With NULL and a capacity of 0 it gives the size alone.
 */
GSF_API gsf_status gsf_force_to_bytes(const gsf_force *force, size_t capacity, void *bytes,
                                      size_t *size, gsf_error *error);

/** Loads a force from such bytes. */
GSF_API gsf_status gsf_force_from_bytes(size_t size, const void *bytes, gsf_force **force,
                                        gsf_error *error);

/** The invariants of an equatorial orbit. */
typedef struct gsf_invariants gsf_invariants;

/**
 * What gsf_invariants_get() can return: shifts at fixed frequencies. A circular orbit has all but
 * the last (Dolan et al., arXiv:1406.4890), and an eccentric one the first and the last.
 */
typedef enum {
    GSF_INVARIANTS_DELTA_U = 0,         /**< Of `<dt/d tau>`. */
    GSF_INVARIANTS_DELTA_PSI = 1,       /**< Of the spin precession per radian of orbit. */
    GSF_INVARIANTS_DELTA_LAMBDA_E1 = 2, /**< Of the radial electric tidal eigenvalue. */
    GSF_INVARIANTS_DELTA_LAMBDA_E2 = 3, /**< Of the polar one. */
    GSF_INVARIANTS_DELTA_LAMBDA_E3 = 4, /**< Of the azimuthal one. The three sum to zero. */
    GSF_INVARIANTS_DELTA_LAMBDA_B = 5,  /**< Of the magnetic one, -3 r^-3.5 in the weak field. */
    GSF_INVARIANTS_DELTA_CHI = 6,       /**< The angle between the electric and magnetic frames. */
    /**
     * Of the spin precession at fixed Omega_r too (Akcay, Dempsey and Dolan, arXiv:1608.04811).
     * Its limit e -> 0 is not GSF_INVARIANTS_DELTA_PSI.
     */
    GSF_INVARIANTS_DELTA_PSI_ECCENTRIC = 7
} gsf_invariants_quantity;

/** Computes them all to the tolerance. An inclined orbit gives GSF_NOT_SUPPORTED. */
GSF_API gsf_status gsf_invariants_create(const gsf_orbit *orbit, const gsf_options *options,
                                         gsf_invariants **invariants, gsf_error *error);

/** Frees them. */
GSF_API void gsf_invariants_free(gsf_invariants *invariants);

/** Gives one of them, or GSF_NOT_SUPPORTED if this orbit does not have it. */
GSF_API gsf_status gsf_invariants_get(const gsf_invariants *invariants,
                                      gsf_invariants_quantity quantity, gsf_estimate *value,
                                      gsf_error *error);

/** The last multipole used, or -1 for NULL. */
GSF_API int gsf_invariants_lmax(const gsf_invariants *invariants);

/**
 * Computes the shift of W = (Omega_r/Omega_phi)^2 at fixed Omega_phi, in the limit of small
 * oscillations about a stable circular equatorial orbit, from the conservative force. The
 * innermost stable orbit is allowed.
 */
GSF_API gsf_status gsf_periastron_shift(const gsf_orbit *orbit, const gsf_options *options,
                                        gsf_estimate *delta_w, gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
