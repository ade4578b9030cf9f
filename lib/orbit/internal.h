/* Geodesics, as later stages see them. */
#ifndef GSF_ORBIT_INTERNAL_H
#define GSF_ORBIT_INTERNAL_H

#include "core/real.h"

#include <gsf/orbit.h>

#define MAX_P 1e9
#define MAX_E 0.999
#define MAX_PHASE 1e9

/* What a job needs to build the orbit in its own precision. */
typedef struct {
    widest a, p, e, x;
} elements;

/* The radial potential is binding (r1 - r)(r - r2)(r - r3)(r - r4), r1 >= r2 > r3 >= r4. */
typedef struct {
    wide energy, lz, carter;
    wide total_l; /* Lz/x, which stays finite on polar orbits. */
    wide binding; /* 1 - E^2 */
    wide r1, r2, r4;
    wide width, gap; /* r1 - r2 and r2 - r3, each to full relative precision. */
    wide upsilon_r2; /* The potential without its first two roots, at r2: Upsilon_r^2 if e = 0. */
} orbit_constants;

/* The rates of Mino time, t, phi and tau. */
enum { RATE_MINO, RATE_T, RATE_PHI, RATE_TAU, RATES };

/*
 * The radial or the polar oscillation, in an anomaly w of period 2 pi that makes it smooth.
 * The phase q - w and the oscillating parts of t and phi are sine series in w.
 */
typedef struct {
    wide upsilon;     /* The Mino frequency. */
    wide mean[RATES]; /* This oscillation's share of each rate, averaged over Mino time. */
    int terms;
    wide (*series)[RATE_TAU]; /* Row n - 1 multiplies sin(n w). */
} oscillation;

struct gsf_orbit {
    elements given;
    wide a, e, x;
    orbit_constants c;
    oscillation radial, polar;
    wide gamma, omega_r, omega_theta, omega_phi, z0;
    /* A mode takes Q away at 2 (carter_m m + carter_omega omega + Upsilon_theta k) Edot/omega. */
    wide carter_m, carter_omega;
};

/* One oscillation at one anomaly. */
typedef struct {
    wide position; /* r, or cos(theta). */
    wide sine;     /* sin(theta), for the polar one. */
    wide velocity; /* dr/d lambda, or d theta/d lambda. */
    wide rate[RATES];
    wide q, t, phi;
    wide weight; /* dq/dw */
} orbit_node;

static inline bool is_circular_equatorial(const elements *orbit)
{
    return orbit->e == 0 && (orbit->x == 1 || orbit->x == -1);
}

static inline bool is_inclined(const elements *orbit)
{
    return orbit->x != 1 && orbit->x != -1;
}

static inline wide orbit_frequency(const gsf_orbit *orbit, int m, int k, int n)
{
    return m * orbit->omega_phi + k * orbit->omega_theta + n * orbit->omega_r;
}

/* +1 for a prograde or a polar orbit, and -1 for a retrograde one. */
static inline int sense_of(wide x)
{
    return x < 0 ? -1 : 1;
}

/* r^2/Delta at periastron, by which nearness to the horizon magnifies rounding. */
static inline wide horizon_nearness(const gsf_orbit *orbit)
{
    return orbit->c.r2 * orbit->c.r2 / horizon_delta(orbit->a, orbit->c.r2);
}

/* Checks a, e and x. */
gsf_status gsf__check_shape(const elements *orbit, gsf_error *error);

/* Sets the constants of any elements, and says whether they are those of a stable orbit. */
GSF_PRIVATE bool gsf__orbit_solve(const elements *orbit, orbit_constants *c);

/* The least p of a stable orbit with these a, e and x. */
GSF_PRIVATE widest gsf__separatrix(const elements *shape, double resolution);

gsf_status gsf__orbit_constants(const elements *orbit, orbit_constants *c, gsf_error *error);
gsf_status gsf__orbit_oscillations(gsf_orbit *orbit, gsf_error *error);

GSF_PRIVATE gsf_status gsf__orbit_build(const elements *given, gsf_orbit **orbit, gsf_error *error);
GSF_PRIVATE orbit_node gsf__orbit_radial_node(const gsf_orbit *orbit, wide w);
GSF_PRIVATE orbit_node gsf__orbit_polar_node(const gsf_orbit *orbit, wide w);

/* The anomalies at the phase q. */
GSF_PRIVATE wide gsf__orbit_radial_anomaly(const gsf_orbit *orbit, wide q);
GSF_PRIVATE wide gsf__orbit_polar_anomaly(const gsf_orbit *orbit, wide q);

/* The state at two nodes. Its t and phi are the oscillating parts alone. */
GSF_PRIVATE gsf_orbit_state gsf__orbit_state(const orbit_node *radial, const orbit_node *polar);

/* Checks the phases, which may be NULL, and gives the angles that grow as Omega_r, Omega_theta and
 * Omega_phi times t. */
GSF_PRIVATE gsf_status gsf__orbit_angles(const gsf_orbit *orbit, const gsf_phases *start,
                                         wide angle[3], gsf_error *error);

/* Averages over proper time of up to MAX_AVERAGES functions that are smooth along the orbit. */
enum { MAX_AVERAGES = 3 };
typedef void orbit_function(const gsf_orbit *orbit, const gsf_orbit_state *state, double accuracy,
                            gsf_estimate *values);
GSF_PRIVATE void gsf__orbit_average(const gsf_orbit *orbit, orbit_function *function, int count,
                                    double accuracy, gsf_estimate *averages);

#endif
