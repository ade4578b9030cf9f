/*
 * The spin precession of an eccentric equatorial orbit, psi = 1 - Omega_s/Omega_phi, and its shift
 * at fixed Omega_r and Omega_phi (Akcay, Dempsey and Dolan, arXiv:1608.04811). The equation numbers
 * are those of docs/invariants.md.
 */
#include "selfforce/acceleration.h"
#include "selfforce/displacement.h"
#include "selfforce/invariants.h"

/*
 * The rate, by t, at which a parallel-transported vector turns against the direction of grad r as
 * a geodesic sees it: s = Gamma^r_ab v^a e^b/sqrt((u^r)^2 - g^rr), Eq. (1). The unit vector e is
 * orthogonal to u and to grad r.
 */
static cplx turning_rate(const tensor *g, const cplx velocity[4])
{
    connection c;
    gsf__connection(g, &c);
    cplx lower[4] = {0}, norm = 0;
    for (int a = 0; a < 4; a++) {
        for (int b = 0; b < 4; b++)
            lower[a] += g->at[a][b] * velocity[b];
        norm += lower[a] * velocity[a];
    }
    const cplx e[4] = {lower[PHI], 0, 0, -lower[T]};
    cplx turn = 0, length = 0;
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            turn += c.gamma[R][a][b] * velocity[a] * e[b];
            length -= g->at[a][b] * e[a] * e[b];
        }
    return turn / REAL(csqrt)(length * (velocity[R] * velocity[R] / norm - c.inverse[R][R]));
}

/* Its change when g gains h, at the same position and velocity. */
static real direct_change(const comoving *body, const tensor *h)
{
    const real step = complex_step_for(h), *u = body->u;
    tensor g = body->g;
    add_to_metric(&g, make_cplx(0, step), h);
    return imag_part(turning_rate(&g, (cplx[]){1, u[R] / u[T], 0, u[PHI] / u[T]})) / step;
}

typedef struct {
    const gsf_orbit *orbit;
    displacement shift; /* By the turning rate as a term of the Lagrangian. */
} precession_data;

static void observe(const void *context, const tensor *h, real *values)
{
    const point_of_average *at = context;
    const precession_data *data = at->data;
    const real z0 = (real)data->orbit->z0, *u = at->body.u;
    values[0] = -real_part(contract(h->at, u, u)) / (2 * z0);

    real a[4];
    wide dr, dphi;
    covariant_acceleration(&at->body, h, a);
    gsf__displacement_at(&data->shift, at->radial_anomaly, &dr, &dphi);
    /* Delta Omega_s = z0 <u^t delta s - a_r dr - a_phi dphi>, Eq. (2). */
    const real rate = u[T] * direct_change(&at->body, h) - a[R] * (real)dr - a[PHI] * (real)dphi;
    values[1] = -z0 * rate / (real)data->orbit->omega_phi;
}

gsf_status gsf__eccentric_invariants(const gsf_orbit *orbit, const gsf_options *options,
                                     job_result *result, gsf_error *error)
{
    /* The force is at most a few times 1/r^2, so this bounds what an error in dr/r or dphi does. */
    const double r = (double)orbit->c.r2, size = 1 / (double)orbit->given.p;
    const double sensitivity =
        (double)(4 * r / horizon_delta(orbit->a, r) * orbit->z0 / orbit->omega_phi);
    precession_data data = {.orbit = orbit};
    gsf_status status = gsf__displacement(
        orbit, turning_rate, 1e-3 * options->tolerance * size / sensitivity, &data.shift, error);
    const average_request request = {.count = 2,
                                     .quantity = {gsf__delta_u_quantity(orbit, options),
                                                  {.natural_size = size,
                                                   .terms = size,
                                                   .uncertainty = sensitivity * data.shift.error}},
                                     .order = 1,
                                     .observe = observe,
                                     .data = &data,
                                     .magnification = 1 / (double)orbit->e};
    if (status == GSF_OK)
        status = gsf__average_on_grid(orbit, &request, options, result, error);
    free(data.shift.c);
    return status;
}
