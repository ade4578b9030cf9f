/* The library's results for a job, and the oracles that several families use. */
#ifndef GSF_AUDIT_RESULTS_H
#define GSF_AUDIT_RESULTS_H

#include "audit.h"

enum { EDOT_INF, EDOT_HOR, LZDOT_INF, LZDOT_HOR, QDOT_INF, QDOT_HOR, FLUXES };
enum { REDSHIFT_QUANTITIES = GSF_REDSHIFT_B + 1 };

/* The keys of gsf-calc. */
extern const char *const flux_names[FLUXES];
extern const char *const force_names[4];

/* After a failure these return false or NULL. */

bool compute_fluxes(job *j, measured fluxes[FLUXES]);
bool compute_redshift(job *j, measured quantities[REDSHIFT_QUANTITIES]);
gsf_force *compute_force(job *j);

/* The covariant components of the total. The phases become the job's flags. */
bool evaluate_force(job *j, const gsf_force *force, double q_r, double q_theta, measured a[4]);

/* The fluxes from boxes of modes of spin s, good enough to judge estimates of size `goal`. */
bool fluxes_from_box(audit_case *c, elements orbit, int s, const double goal[FLUXES],
                     measured fluxes[FLUXES]);

#endif
