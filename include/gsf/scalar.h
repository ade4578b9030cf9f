/** @file
 * The self-force on a scalar charge, on any bound orbit.
 *
 * The field of the unit charge is 1/distance near it. The force is the gradient of the regular part
 * of that field, F_a = d_a Phi, whose components do not depend on the signature: F_r > 0 pushes
 * outwards, and F_t > 0 takes energy away. Its part along the velocity changes the mass. No gauge
 * is involved. Reference: Warburton and Barack, arXiv:1003.1860.
 *
 * Each function works as its namesake for a gsf_force does. Of gsf/selfforce.h it takes the names
 * of the parts alone; the completion and the dipole are zero.
 */
#ifndef GSF_SCALAR_H
#define GSF_SCALAR_H

#include <gsf/selfforce.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The scalar self-force as a function of the Mino phases. */
typedef struct gsf_scalar_force gsf_scalar_force;

/** The regular field at the body. */
typedef struct {
    gsf_estimate force[4]; /**< The covariant F_a. */
    gsf_estimate field;    /**< Phi. Its conservative part is even in the phases. */
} gsf_scalar_value;

/**
 * Computes the force on the whole torus. The tolerance refers to the largest value there of each
 * component and of the field, but for r F_r and Phi to at least a hundredth of F_theta or F_phi.
 */
GSF_API gsf_status gsf_scalar_force_create(const gsf_orbit *orbit, const gsf_options *options,
                                           gsf_scalar_force **force, gsf_error *error);

/** Frees a force. */
GSF_API void gsf_scalar_force_free(gsf_scalar_force *force);

/** Gives a part of the force and of the field at any Mino phases. */
GSF_API gsf_status gsf_scalar_force_evaluate(const gsf_scalar_force *force, gsf_force_part part,
                                             gsf_real q_r, gsf_real q_theta,
                                             gsf_scalar_value *value, gsf_error *error);

/** Gives the Fourier coefficients of a part of F_a. */
GSF_API gsf_status gsf_scalar_force_fourier(const gsf_scalar_force *force, gsf_force_part part,
                                            int nmax, int kmax,
                                            gsf_complex_estimate (*coefficients)[4],
                                            gsf_error *error);

/** Gives the averages over t of the rates at which the local force takes E, Lz and Q away. */
GSF_API gsf_status gsf_scalar_force_losses(const gsf_scalar_force *force, gsf_estimate *edot,
                                           gsf_estimate *lzdot, gsf_estimate *qdot,
                                           gsf_error *error);

/** The last multipole used, or -1 for NULL. */
GSF_API int gsf_scalar_force_lmax(const gsf_scalar_force *force);

/** Gives the unregularized l-mode from one side, 0 <= l <= lmax. */
GSF_API gsf_status gsf_scalar_force_lmode(const gsf_scalar_force *force, gsf_side side, int l,
                                          gsf_real q_r, gsf_real q_theta, gsf_scalar_value *mode,
                                          gsf_error *error);

/** The orbit of a force, which lives as long as the force does. NULL for NULL. */
GSF_API const gsf_orbit *gsf_scalar_force_orbit(const gsf_scalar_force *force);

/** The same for the settings with which it was computed. */
GSF_API const gsf_settings *gsf_scalar_force_settings(const gsf_scalar_force *force);

/** Saves a force to a file. */
GSF_API gsf_status gsf_scalar_force_save(const gsf_scalar_force *force, const char *path,
                                         gsf_error *error);

/** Loads one. */
GSF_API gsf_status gsf_scalar_force_load(const char *path, gsf_scalar_force **force,
                                         gsf_error *error);

/** Saves a force to memory. */
GSF_API gsf_status gsf_scalar_force_to_bytes(const gsf_scalar_force *force, size_t capacity,
                                             void *bytes, size_t *size, gsf_error *error);

/** Loads one from there. */
GSF_API gsf_status gsf_scalar_force_from_bytes(size_t size, const void *bytes,
                                               gsf_scalar_force **force, gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
