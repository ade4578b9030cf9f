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
    GSF_ORBIT_ENERGY = 0,         /**< The specific energy E. */
    GSF_ORBIT_LZ = 1,             /**< The specific axial angular momentum Lz. */
    GSF_ORBIT_CARTER = 2,         /**< The Carter constant Q, zero on the equator. */
    GSF_ORBIT_OMEGA_R = 3,        /**< The radial frequency in t; 0 if the orbit is unstable. */
    GSF_ORBIT_OMEGA_THETA = 4,    /**< The polar frequency in t. */
    GSF_ORBIT_OMEGA_PHI = 5,      /**< The azimuthal frequency in t; at x = 0 its limit x -> 0+. */
    GSF_ORBIT_Z0 = 6,             /**< The geodesic redshift, the long-time average of d tau/dt. */
    GSF_ORBIT_GAMMA = 7,          /**< The average of dt/d lambda: Mino frequencies over Omega. */
    GSF_ORBIT_OMEGA_R_SQUARE = 8, /**< Omega_r^2, negative for an unstable circular orbit. */
    GSF_ORBIT_A = 9,              /**< The spin a. */
    GSF_ORBIT_P = 10,             /**< The semi-latus rectum p. */
    GSF_ORBIT_E = 11,             /**< The eccentricity e. */
    GSF_ORBIT_X = 12,             /**< x = cos(inclination). */
    GSF_ORBIT_Y = 13              /**< Y = Lz/sqrt(Lz^2 + Q), another cosine of the inclination. */
} gsf_orbit_quantity;

/** The body at one moment. */
typedef struct {
    gsf_point position; /**< Where it is; phi is not reduced modulo 2 pi. */
    gsf_real u[4];      /**< The contravariant four-velocity. */
    gsf_real q_r;       /**< The radial phase, linear in Mino time and 0 at periastron. */
    gsf_real q_theta;   /**< The polar phase, linear in Mino time and 0 at theta_min. */
} gsf_orbit_state;

/** Where on its orbit the body is at t = 0. Wherever phases are taken, NULL means 0 for each. */
typedef struct {
    gsf_real q_r;     /**< The radial Mino phase. */
    gsf_real q_theta; /**< The polar Mino phase. */
    gsf_real phi;     /**< The azimuth. */
} gsf_phases;

/**
 * Elements that were found from other data. Their errors include what the rounding of that data
 * does to them. An orbit that is circular or equatorial within those errors is made exactly so.
 */
typedef struct {
    gsf_estimate p; /**< The semi-latus rectum. */
    gsf_estimate e; /**< The eccentricity. */
    gsf_estimate x; /**< The cosine of the inclination. */
} gsf_elements;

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

/** The same for a body that has other phases at t = 0, each within 1e9 of 0. */
GSF_API gsf_status gsf_orbit_evaluate_from(const gsf_orbit *orbit, const gsf_phases *start,
                                           gsf_real t, gsf_orbit_state *state, gsf_error *error);

/** Gives the state at Mino time `lambda`, |lambda| <= 1e15. */
GSF_API gsf_status gsf_orbit_evaluate_mino(const gsf_orbit *orbit, gsf_real lambda,
                                           gsf_orbit_state *state, gsf_error *error);

/** Gives the p of the last stable orbit with these a, e and x: the ISCO for e = 0, |x| = 1. */
GSF_API gsf_status gsf_orbit_separatrix(gsf_real a, gsf_real e, gsf_real x, gsf_estimate *p,
                                        gsf_error *error);

/** Finds the stable bound orbit that has the constants E, Lz and Q. */
GSF_API gsf_status gsf_elements_from_constants(gsf_real a, gsf_real energy, gsf_real lz,
                                               gsf_real carter, gsf_elements *found,
                                               gsf_error *error);

/** Finds x from Y = Lz/sqrt(Lz^2 + Q). */
GSF_API gsf_status gsf_elements_from_y(gsf_real a, gsf_real p, gsf_real e, gsf_real y,
                                       gsf_elements *found, gsf_error *error);

/**
 * Finds the orbit through a point, and the phases there; the t of the point plays no part. The
 * `velocity` is any positive multiple of the contravariant four-velocity, such as dx/dt.
 */
GSF_API gsf_status gsf_elements_from_state(gsf_real a, const gsf_point *position,
                                           const gsf_real velocity[4], gsf_elements *found,
                                           gsf_phases *phases, gsf_error *error);

/**
 * Finds the orbits that have three frequencies in t. Near the separatrix two orbits share them
 * (Warburton, Barack and Sago, arXiv:1301.3918): then `count` is 2, and the less eccentric comes
 * first. An orbit within about 1e-10 of the separatrix is not found. At a = 0 the frequencies say
 * nothing of x but its sign, and it is given as 1 or -1 with an error of 1.
 */
GSF_API gsf_status gsf_elements_from_frequencies(gsf_real a, gsf_real omega_r, gsf_real omega_theta,
                                                 gsf_real omega_phi, gsf_elements found[2],
                                                 int *count, gsf_error *error);

/** Finds the p at which Omega_r : Omega_theta = radial : polar, for 0 < radial < polar <= 1000. */
GSF_API gsf_status gsf_elements_of_resonance(gsf_real a, gsf_real e, gsf_real x, int radial,
                                             int polar, gsf_elements *found, gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
