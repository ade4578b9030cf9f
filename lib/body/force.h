/* The handle of the self-force of any field. */
#ifndef GSF_FORCE_H
#define GSF_FORCE_H

#include "body/force_curves.h"

#include <string.h>

/* The first and only member of the handle of a force. */
typedef struct {
    const force_kind *kind;
    gsf_orbit *orbit;
    gsf_settings settings;
    job_result result;
} body_force;

/* Sets the caller's pointer to a handle of either kind. All pointers to structures are alike. */
static inline void hand_over(body_force *made, void *force)
{
    memcpy(force, &made, sizeof(body_force *));
}

/* Runs the job of a force on an orbit. */
typedef gsf_status force_runner(const gsf_orbit *orbit, const gsf_options *options,
                                job_result *result, gsf_error *error);

/* These serve the functions of the same names in the API. */
gsf_status gsf__force_create(const force_kind *kind, force_runner *run, const gsf_orbit *orbit,
                             const gsf_options *options, void *force, gsf_error *error);
void gsf__force_free(body_force *force);
gsf_status gsf__force_fourier(const body_force *force, int part, int nmax, int kmax,
                              gsf_complex_estimate (*coefficients)[4], gsf_error *error);

/* A curve at one point of the torus. */
typedef struct {
    gsf_estimate lower[MAX_COMPONENTS]; /* In Boyer-Lindquist coordinates, and then the field. */
    gsf_estimate east;                  /* a_phi/sin(theta), which stays finite at a pole. */
    orbit_node radial, polar;
} force_point;

gsf_status gsf__force_at(const body_force *force, int curve, real q_r, real q_theta,
                         force_point *value, gsf_error *error);

/* The curve of an l-mode, if the force has it. */
gsf_status gsf__force_lmode_curve(const body_force *force, gsf_side side, int l, int *curve,
                                  gsf_error *error);

#endif
