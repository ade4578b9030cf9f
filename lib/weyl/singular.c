/* The singular Weyl scalars near the body (arXiv:1004.2276, Sec. III B 1). */
#include "kerr/kerr.h"
#include "summation/point_sum.h"
#include "weyl/internal.h"

/* The components v + Gamma(offset, v)/divisor of a vector in normal coordinates at the body. */
static void to_normal(const connection *c, const real offset[4], const cplx v[4], int divisor,
                      cplx out[4])
{
    for (int a = 0; a < 4; a++) {
        out[a] = v[a];
        for (int b = 0; b < 4; b++)
            for (int d = 0; d < 4; d++)
                out[a] += c->gamma[a][b][d] * offset[b] * v[d] / divisor;
    }
}

static cplx dot(const tensor *g, const cplx u[4], const cplx v[4])
{
    cplx sum = 0;
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++)
            sum += g->at[a][b] * u[a] * v[b];
    return sum;
}

typedef struct {
    const gsf_weyl *weyl;
    int s;
    const gsf_point *point;
    gsf_complex *psi;
} singular_request;

static gsf_status expand(void *context, gsf_error *error)
{
    const singular_request *request = context;
    const gsf_weyl *weyl = request->weyl;
    const gsf_point *point = request->point;
    const real a = (real)weyl->orbit->a;
    TRY(gsf__check_point(a, point, false, error));
    field_point at;
    gsf_orbit_state state;
    TRY(gsf__locate_point(weyl->orbit, point, true, &at, error));
    TRY(gsf_orbit_evaluate(weyl->orbit, point->t, &state, error));
    const gsf_point *body = &state.position;
    TRY(check_body(body, error));

    const kerr there = gsf__kerr(1, 1, a, body->r, body->theta),
               here = gsf__kerr(0, 1, a, point->r, point->theta);
    tensor g;
    connection c;
    jet tetrad[4][4];
    gsf__kerr_metric(&there, &g);
    gsf__connection(&g, &c);
    gsf__kerr_tetrad(&here, tetrad);

    const real offset[4] = {0, point->r - body->r, point->theta - body->theta,
                            REAL(remainder)(point->phi - body->phi, 2 * PI)};
    const cplx u[4] = {state.u[0], state.u[1], state.u[2], state.u[3]};
    cplx y[4];
    to_normal(&c, offset, (cplx[]){offset[0], offset[1], offset[2], offset[3]}, 2, y);
    const cplx time = dot(&g, u, y);
    const real distance = REAL(sqrt)(real_part(time * time - dot(&g, y, y)));

    /* The derivatives of the local time T and of the distance rho along two tetrad vectors. */
    cplx of_time[2], of_distance[2];
    for (int i = 0; i < 2; i++) {
        const jet *e = tetrad[(i ? TETRAD_M : TETRAD_L) + (request->s < 0)];
        cplx v[4];
        to_normal(&c, offset, (cplx[]){e[0].c[0], e[1].c[0], e[2].c[0], e[3].c[0]}, 1, v);
        of_time[i] = dot(&g, u, v);
        of_distance[i] = (time * of_time[i] - dot(&g, y, v)) / distance;
    }
    const cplx bivector = of_time[0] * of_distance[1] - of_distance[0] * of_time[1];
    const cplx value = -6 * bivector * bivector / (distance * distance * distance);
    CHECK(isfinite(modulus(value)), GSF_OUT_OF_REACH,
          "the point is too far from the body for its local expansion");
    *request->psi = (gsf_complex){real_part(value), imag_part(value)};
    return GSF_OK;
}

gsf_status gsf_weyl_singular(const gsf_weyl *weyl, int s, const gsf_point *point, gsf_complex *psi,
                             gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(weyl);
    REQUIRE_POINTER(psi);
    TRY(check_weyl_spin(s, error));
    return gsf__with_room(expand, &(singular_request){weyl, s, point, psi}, error);
}
