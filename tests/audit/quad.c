#include "quad.h"

#ifdef GSF_HAVE_QUAD
/* What a long double loses of a value. */
#define ROUNDING 2e-19

quad_job start_quad_job(audit_case *c, const char *command, elements orbit, settings chosen)
{
    quad_job q = {.base = start_job(c, command, orbit, chosen)};
    succeeded(&q.base,
              gsf_quad_orbit_create(orbit.a, orbit.p, orbit.e, orbit.x, &q.orbit, &q.base.error));
    return q;
}

void end_quad_job(quad_job *q)
{
    gsf_quad_orbit_free(q->orbit);
    end_job(&q->base);
}

quad quad_constant(quad_job *q, gsf_orbit_quantity quantity)
{
    gsf_quad_estimate value = {NAN, NAN};
    succeeded(&q->base, gsf_quad_orbit_get(q->orbit, quantity, &value, &q->base.error));
    return value.value;
}

measured from_quad(gsf_quad_estimate x)
{
    return from_quad_complex((gsf_quad_complex_estimate){x.value, 0, x.error});
}

measured from_quad_complex(gsf_quad_complex_estimate z)
{
    return from_quad_scaled((gsf_quad_scaled){z.re, z.im, z.error, 0}, 0);
}

measured from_quad_scaled(gsf_quad_scaled z, int unit)
{
    const int shift = z.exponent - unit;
    measured x = {ldexpl((long double)z.re, shift) + I * ldexpl((long double)z.im, shift),
                  (double)ldexpl((long double)z.error, shift)};
    x.error += ROUNDING * magnitude(x);
    return x;
}
#endif
