/* How a change of gauge moves the self-force (arXiv:1004.2276, Appendix A.2). */
#include "metric/internal.h"

static gsf_status check_vector(const gsf_real v[4], const char *name, gsf_error *error)
{
    REQUIRE(v, "%s is NULL", name);
    for (int b = 0; b < 4; b++)
        REQUIRE(size_of(v[b]) <= 1e100, "%s[%d] = %g must be within 1e100 of 0", name, b,
                (double)v[b]);
    return GSF_OK;
}

typedef struct {
    real a;
    gsf_orbit_state state;
    comoving *body;
} body_request;

static gsf_status find_background(void *context, gsf_error *error)
{
    (void)error;
    const body_request *request = context;
    gsf__comoving(request->a, &request->state, 2, request->body);
    return GSF_OK;
}

static gsf_status body_at(const gsf_orbit *orbit, real t, comoving *body, gsf_error *error)
{
    body_request request = {.body = body};
    TRY(gsf_orbit_evaluate(orbit, t, &request.state, error));
    request.a = (real)orbit->a;
    TRY(check_body(&request.state.position, error));
    return gsf__with_room(find_background, &request, error);
}

/* -(u.grad)^2 xi + Riemann(u, u, xi), projected orthogonally to u, and written out in coordinates.
 */
gsf_status gsf_gauge_force(const gsf_orbit *orbit, gsf_real t, const gsf_real xi[4],
                           const gsf_real xi_dot[4], const gsf_real xi_ddot[4], gsf_real change[4],
                           gsf_error *error)
{
    HOLD_ENVIRONMENT();
    TRY(check_vector(xi, "xi", error));
    TRY(check_vector(xi_dot, "xi_dot", error));
    TRY(check_vector(xi_ddot, "xi_ddot", error));
    REQUIRE_POINTER(change);
    comoving body;
    TRY(body_at(orbit, t, &body, error));
    real deviation[4], along = 0;
    for (int a = 0; a < 4; a++) {
        deviation[a] = xi_ddot[a] + 2 * real_part(contract(body.c.gamma[a], body.u, xi_dot));
        for (int b = 0; b < 4; b++)
            deviation[a] += body.u[b] * real_part(contract(body.c.dgamma[a][b], body.u, xi));
        along += body.u_lower[a] * deviation[a];
    }
    for (int a = 0; a < 4; a++)
        change[a] = body.u[a] * along - deviation[a];
    return GSF_OK;
}

/* (u^t)^2 xi.grad grad(k.k)/2 for the helical Killing vector k, whose grad(k.k) vanishes here. */
gsf_status gsf_gauge_force_helical(const gsf_orbit *orbit, const gsf_real xi[4], gsf_real change[4],
                                   gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(orbit);
    TRY(check_vector(xi, "xi", error));
    REQUIRE_POINTER(change);
    REQUIRE(is_circular_equatorial(&orbit->given),
            "only a circular equatorial orbit has a helical symmetry");
    comoving body;
    TRY(body_at(orbit, 0, &body, error));
    real sum[4] = {0};
    for (int b = 0; b < 4; b++)
        for (int c = 0; c < 4; c++)
            for (int a = 0; a < 4; a++) {
                const real row[4] = {
                    real_part(body.c.inverse[a][0]), real_part(body.c.inverse[a][1]),
                    real_part(body.c.inverse[a][2]), real_part(body.c.inverse[a][3])};
                sum[a] += body.u[b] * body.u[c] * real_part(contract(body.g.dd[b][c], row, xi)) / 2;
            }
    for (int a = 0; a < 4; a++)
        change[a] = sum[a];
    return GSF_OK;
}
