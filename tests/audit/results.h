/* The library's results for a job, and the oracles that several families use. */
#ifndef GSF_AUDIT_RESULTS_H
#define GSF_AUDIT_RESULTS_H

#include "audit.h"

enum { EDOT_INF, EDOT_HOR, LZDOT_INF, LZDOT_HOR, QDOT_INF, QDOT_HOR, FLUXES };
enum { REDSHIFT_QUANTITIES = GSF_REDSHIFT_B + 1 };

/* The keys of gsf-calc. */
extern const char *const flux_names[FLUXES];
extern const char *const force_names[4];

/* The covariant components of a scalar force, and then the regular field. */
enum { FIELD = 4, SCALAR_VALUES };
extern const char *const scalar_names[SCALAR_VALUES];

void unpack_fluxes(const gsf_fluxes *f, measured fluxes[FLUXES]);

/* After a failure these return false or NULL. */

bool compute_fluxes(job *j, measured fluxes[FLUXES]);
bool compute_redshift(job *j, measured quantities[REDSHIFT_QUANTITIES]);
gsf_force *compute_force(job *j);

/* The covariant components of the total. The phases become the job's flags. */
bool evaluate_force(job *j, const gsf_force *force, double q_r, double q_theta, measured a[4]);

/* The same two for a scalar charge. */
gsf_scalar_force *compute_scalar_force(job *j);
bool evaluate_scalar_force(job *j, const gsf_scalar_force *force, double q_r, double q_theta,
                           measured values[SCALAR_VALUES]);

/* The fluxes from boxes of modes of spin s, good enough to judge estimates of size `goal`. */
bool fluxes_from_box(audit_case *c, elements orbit, int s, const double goal[FLUXES],
                     measured fluxes[FLUXES]);

/* The losses of E, Lz and Q are the fluxes through both ends, here from boxes of modes. */
void judge_balance(job *j, const gsf_estimate loss[3]);

/* How far the velocity of a state may be from that at its phases, relative to its amplitude. */
double state_rounding(const gsf_orbit_state *state);

/*
 * At a = 0 an orbit is the equatorial one rotated, and the angular part of its force is along
 * that of its velocity: a_theta and a_phi are r^2 u^theta/L and x times the equatorial a_phi.
 */
void rotate(const job *j, const gsf_orbit_state *state, measured a[4]);

#endif
