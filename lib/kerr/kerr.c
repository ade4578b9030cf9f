/* The Kerr metric, its tetrad, and the connection of any metric. */
#include "kerr/kerr.h"

kerr gsf__kerr(int order, cplx mass, cplx a, cplx r, real theta)
{
    const jet radius = jet_variable(order, R, r), angle = jet_variable(order, THETA, theta);
    return gsf__kerr_along(mass, a, &radius, &angle);
}

kerr gsf__kerr_along(cplx mass, cplx a, const jet *r, const jet *theta)
{
    const real sine = REAL(sin)(real_part(theta->c[0])), cosine = REAL(cos)(real_part(theta->c[0]));
    kerr k = {.mass = mass,
              .a = a,
              .r = *r,
              .sine = jet_sinusoid(*theta, sine, cosine),
              .cosine = jet_sinusoid(*theta, cosine, -sine)};
    const jet x = jet_shift(k.r, -mass);
    k.delta = jet_shift(jet_mul(x, x), (a - mass) * (a + mass));
    /* Near the horizon that sum has lost its digits. */
    k.delta.c[0] =
        make_cplx((real)horizon_delta(real_part(a), real_part(r->c[0])), imag_part(k.delta.c[0]));
    k.sigma = jet_axpy(jet_mul(k.r, k.r), a * a, jet_mul(k.cosine, k.cosine));
    return k;
}

void gsf__kerr_metric_jets(const kerr *k, jet g[4][4])
{
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++)
            g[a][b] = jet_constant(k->r.order, 0);
    const jet sine2 = jet_mul(k->sine, k->sine);
    const jet potential = jet_scale(2 * k->mass, jet_div(k->r, k->sigma));
    const jet drag = jet_scale(k->a, jet_mul(potential, sine2));
    const jet circle = jet_axpy(jet_shift(jet_mul(k->r, k->r), k->a * k->a), k->a, drag);
    g[T][T] = jet_shift(jet_scale(-1, potential), 1);
    /* Near the horizon of a slow hole that difference has lost its digits. */
    const cplx lateral = k->a * k->a * sine2.c[0];
    g[T][T].c[0] = make_cplx(real_part(k->delta.c[0] - lateral) / real_part(k->sigma.c[0]),
                             imag_part(g[T][T].c[0]));
    g[T][PHI] = g[PHI][T] = drag;
    g[R][R] = jet_scale(-1, jet_div(k->sigma, k->delta));
    g[THETA][THETA] = jet_scale(-1, k->sigma);
    g[PHI][PHI] = jet_scale(-1, jet_mul(circle, sine2));
}

void gsf__tensor_set(tensor *t, int a, int b, const jet *value)
{
    t->at[a][b] = t->at[b][a] = value->c[0];
    for (int c = 0; c < 4 && t->order >= 1; c++) {
        t->d[a][b][c] = t->d[b][a][c] = value->c[1 + c];
        for (int d = 0; d < 4 && t->order >= 2; d++)
            t->dd[a][b][c][d] = t->dd[b][a][c][d] = jet_second(value, c, d);
    }
}

void gsf__kerr_metric(const kerr *k, tensor *g)
{
    jet components[4][4];
    gsf__kerr_metric_jets(k, components);
    *g = (tensor){.order = min_int(k->r.order, 2)};
    for (int a = 0; a < 4; a++)
        for (int b = a; b < 4; b++)
            gsf__tensor_set(g, a, b, &components[a][b]);
}

void gsf__kerr_tetrad(const kerr *k, jet e[4][4])
{
    const int order = k->r.order;
    const cplx i = make_cplx(0, 1);
    const jet zero = jet_constant(order, 0), one = jet_constant(order, 1);
    const jet sum = jet_shift(jet_mul(k->r, k->r), k->a * k->a), a = jet_constant(order, k->a);
    const jet l[4] = {sum, k->delta, zero, a};
    const jet n[4] = {sum, jet_scale(-1, k->delta), zero, a};
    const jet m[4] = {jet_scale(i * k->a, k->sine), zero, one, jet_scale(i, jet_inverse(k->sine))};
    const jet l_factor = jet_inverse(k->delta), n_factor = jet_inverse(jet_scale(2, k->sigma));
    const jet m_factor = jet_inverse(jet_scale(REAL(sqrt)(2), jet_axpy(k->r, i * k->a, k->cosine)));
    for (int c = 0; c < 4; c++) {
        e[TETRAD_L][c] = jet_mul(l[c], l_factor);
        e[TETRAD_N][c] = jet_mul(n[c], n_factor);
        e[TETRAD_M][c] = jet_mul(m[c], m_factor);
        e[TETRAD_MBAR][c] = jet_conjugate(e[TETRAD_M][c]);
    }
}

/* Gauss-Jordan from phi to t: outside the horizon no pivot vanishes, even in the ergoregion. */
static void invert(const cplx g[4][4], cplx inverse[4][4])
{
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++)
            inverse[a][b] = g[a][b];
    for (int p = 3; p >= 0; p--) {
        const cplx pivot = 1 / inverse[p][p];
        inverse[p][p] = 1;
        for (int b = 0; b < 4; b++)
            inverse[p][b] *= pivot;
        for (int a = 0; a < 4; a++) {
            if (a == p)
                continue;
            const cplx factor = inverse[a][p];
            inverse[a][p] = 0;
            for (int b = 0; b < 4; b++)
                inverse[a][b] -= factor * inverse[p][b];
        }
    }
}

/* d_e Gamma^a_bd = g^af (d_e Gamma_fbd - d_e g_fh Gamma^h_bd) */
static void differentiate_connection(const tensor *g, connection *c, int b, int d)
{
    for (int e = 0; e < 4; e++)
        for (int f = 0; f < 4; f++) {
            cplx lowered = (g->dd[f][b][d][e] + g->dd[f][d][b][e] - g->dd[b][d][f][e]) / 2;
            for (int h = 0; h < 4; h++)
                lowered -= g->d[f][h][e] * c->gamma[h][b][d];
            for (int a = 0; a < 4; a++)
                c->dgamma[a][d][b][e] = c->dgamma[a][b][d][e] += c->inverse[a][f] * lowered;
        }
}

void gsf__connection(const tensor *g, connection *c)
{
    *c = (connection){0};
    invert(g->at, c->inverse);
    for (int b = 0; b < 4; b++)
        for (int d = b; d < 4; d++) {
            for (int f = 0; f < 4; f++) {
                const cplx lowered = (g->d[f][b][d] + g->d[f][d][b] - g->d[b][d][f]) / 2;
                for (int a = 0; a < 4; a++)
                    c->gamma[a][d][b] = c->gamma[a][b][d] += c->inverse[a][f] * lowered;
            }
            if (g->order >= 2)
                differentiate_connection(g, c, b, d);
        }
}

gsf_status gsf__check_point(real a, const gsf_point *point, bool axis, gsf_error *error)
{
    REQUIRE_POINTER(point);
    REQUIRE(size_of(point->t) <= MAX_COORDINATE && size_of(point->phi) <= MAX_COORDINATE,
            "t = %g and phi = %g must be within %g of 0", (double)point->t, (double)point->phi,
            MAX_COORDINATE);
    TRY(check_radius(a, point->r, error));
    TRY(check_polar_angle(point->theta, error));
    REQUIRE(axis || is_off_axis(point->theta),
            "theta = %g is on the axis, where the coordinates and the tetrad are singular",
            (double)point->theta);
    return GSF_OK;
}

void gsf__comoving(real a, const gsf_orbit_state *state, int order, comoving *body)
{
    const kerr k = gsf__kerr(order, 1, a, state->position.r, state->position.theta);
    gsf__kerr_metric(&k, &body->g);
    gsf__connection(&body->g, &body->c);
    for (int b = 0; b < 4; b++) {
        body->u[b] = state->u[b];
        body->u_dot[b] = -real_part(contract(body->c.gamma[b], state->u, state->u));
        body->u_lower[b] = 0;
        for (int c = 0; c < 4; c++)
            body->u_lower[b] += real_part(body->g.at[b][c]) * state->u[c];
    }
}
