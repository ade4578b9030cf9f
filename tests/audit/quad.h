/* Calls of the API in quadruple precision, whose round-off is far below that of a double. */
#ifndef GSF_AUDIT_QUAD_H
#define GSF_AUDIT_QUAD_H

#include "audit.h"

#ifdef GSF_HAVE_QUAD
#include <gsf/quad.h>
#if !GSF_QUAD_IS_LONG_DOUBLE
#include <quadmath.h>
#endif

typedef gsf_quad_real quad;

typedef struct {
    job base;
    gsf_quad_orbit *orbit;
} quad_job;

quad_job start_quad_job(audit_case *c, const char *command, elements orbit, settings chosen);
void end_quad_job(quad_job *q);

/* A constant of the job's orbit. */
quad quad_constant(quad_job *q, gsf_orbit_quantity quantity);

measured from_quad(gsf_quad_estimate x);
measured from_quad_complex(gsf_quad_complex_estimate z);
measured from_quad_scaled(gsf_quad_scaled z, int unit);
#endif

#endif
