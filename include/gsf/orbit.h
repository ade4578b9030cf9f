/** @file
 * Bound geodesics of the Kerr metric.
 *
 * An orbit is (a, p, e, x): it turns at r = p/(1 + e) and p/(1 - e), and x = cos(inclination)
 * = sign(Lz) sin(theta_min). (-a, x) and (a, -x) are mirror images. At t = 0 the body is at
 * periastron, at theta_min and at phi = 0. Mino time is d lambda = d tau/(r^2 + a^2 cos^2 theta).
 * Reference: Fujita and Hikida, arXiv:0906.1420.
 */
#ifndef GSF_ORBIT_H
#define GSF_ORBIT_H

#include <gsf/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A geodesic. */
typedef struct gsf_orbit gsf_orbit;

/** What gsf_orbit_get() can return. */
typedef enum {
    GSF_ORBIT_ENERGY = 0,        /**< The specific energy E. */
    GSF_ORBIT_LZ = 1,            /**< The specific axial angular momentum Lz. */
    GSF_ORBIT_CARTER = 2,        /**< The Carter constant Q, zero on the equator. */
    GSF_ORBIT_OMEGA_R = 3,       /**< The radial frequency in t; 0 if the orbit is unstable. */
    GSF_ORBIT_OMEGA_THETA = 4,   /**< The polar frequency in t. */
    GSF_ORBIT_OMEGA_PHI = 5,     /**< The azimuthal frequency in t; at x = 0 its limit x -> 0+. */
    GSF_ORBIT_Z0 = 6,            /**< The geodesic redshift, the long-time average of d tau/dt. */
    GSF_ORBIT_GAMMA = 7,         /**< The average of dt/d lambda: Mino frequencies over Omega. */
    GSF_ORBIT_OMEGA_R_SQUARE = 8 /**< Omega_r^2, negative for an unstable circular orbit. */
} gsf_orbit_quantity;

/** The body at one moment. */
typedef struct {
    gsf_point position; /**< Where it is; phi is not reduced modulo 2 pi. */
    gsf_real u[4];      /**< The contravariant four-velocity. */
    gsf_real q_r;       /**< The radial phase, linear in Mino time and 0 at periastron. */
    gsf_real q_theta;   /**< The polar phase, linear in Mino time and 0 at theta_min. */
} gsf_orbit_state;

/**
 * Creates the orbit with |a| < 1, p <= 1e9, 0 <= e <= 0.999 and |x| <= 1.
 *
 * A circular equatorial orbit may be unstable, but must lie outside the light ring. Any other
 * must lie outside the separatrix. GSF_NO_ORBIT comes with the limiting p in its message.
 */
GSF_API gsf_status gsf_orbit_create(gsf_real a, gsf_real p, gsf_real e, gsf_real x,
                                    gsf_orbit **orbit, gsf_error *error);

/** Frees an orbit. */
GSF_API void gsf_orbit_free(gsf_orbit *orbit);

/** Gives a constant of the orbit. At e = 0 or |x| = 1, frequencies are of small oscillations. */
GSF_API gsf_status gsf_orbit_get(const gsf_orbit *orbit, gsf_orbit_quantity quantity,
                                 gsf_estimate *value, gsf_error *error);

/** Gives the state at coordinate time t, |t| <= 1e18. */
GSF_API gsf_status gsf_orbit_evaluate(const gsf_orbit *orbit, gsf_real t, gsf_orbit_state *state,
                                      gsf_error *error);

/** Gives the state at Mino time `lambda`, |lambda| <= 1e15. */
GSF_API gsf_status gsf_orbit_evaluate_mino(const gsf_orbit *orbit, gsf_real lambda,
                                           gsf_orbit_state *state, gsf_error *error);

/** Gives the p of the last stable orbit with these a, e and x: the ISCO for e = 0, |x| = 1. */
GSF_API gsf_status gsf_orbit_separatrix(gsf_real a, gsf_real e, gsf_real x, gsf_estimate *p,
                                        gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
