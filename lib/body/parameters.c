/*
 * Regularization parameters from the Lorenz-gauge singular field h_uu = -2/distance, in either
 * basis. docs/regularization.md derives the formulas, and the equation numbers are from there.
 */
#include "body/parameters.h"

/*
 * What does not depend on the direction chi of a wave, whose wavenumbers on the unit sphere are
 * cos(chi) along theta and sin(chi) along phi.
 */
typedef struct {
    real a;                      /* 0 for spherical harmonics. */
    jet sine, cosine_square;     /* Of theta. */
    jet speed;                   /* The length of the velocity. */
    jet p_theta, p_mixed, p_phi; /* The metric that the body sees on the sphere. */
    jet k_r[3], omega[3];        /* The coefficients of cos(chi), sin(chi) and N. */
} waves;

static void set_waves(const kerr *k, const jet u[4], waves *w)
{
    jet g[4][4], lower[4], p[4][4];
    gsf__kerr_metric_jets(k, g);
    jet norm = jet_constant(u[T].order, 0);
    for (int b = 0; b < 4; b++) {
        lower[b] = jet_mul(g[b][b], u[b]);
        if (b == T || b == PHI)
            lower[b] = jet_add(lower[b], jet_mul(g[T][PHI], u[T + PHI - b]));
        norm = jet_add(norm, jet_mul(lower[b], u[b]));
    }
    norm.c[0] = 1;
    /* P_ab = u_a u_b/(u.u) - g_ab, with sin(theta) d phi for d phi. */
    const jet over_norm = jet_inverse(norm), over_sine = jet_inverse(k->sine);
    for (int b = R; b < 4; b++)
        for (int c = b; c < 4; c++) {
            p[b][c] = jet_sub(jet_mul(jet_mul(lower[b], lower[c]), over_norm), g[b][c]);
            for (int i = 0; i < (b == PHI) + (c == PHI); i++)
                p[b][c] = jet_mul(p[b][c], over_sine);
        }
    w->sine = k->sine;
    w->cosine_square = jet_mul(k->cosine, k->cosine);
    w->speed = jet_sqrt(norm);
    w->p_theta = p[THETA][THETA];
    w->p_mixed = p[THETA][PHI];
    w->p_phi = p[PHI][PHI];

    /* k_r = P_rA P^AB k_B + i N sqrt((P_rr - P_rA P^AB P_Br)/det(P_AB)), Eq. (2). */
    const jet over_det =
        jet_inverse(jet_sub(jet_mul(w->p_theta, w->p_phi), jet_mul(w->p_mixed, w->p_mixed)));
    w->k_r[0] =
        jet_mul(jet_sub(jet_mul(p[R][THETA], w->p_phi), jet_mul(p[R][PHI], w->p_mixed)), over_det);
    w->k_r[1] = jet_mul(jet_sub(jet_mul(p[R][PHI], w->p_theta), jet_mul(p[R][THETA], w->p_mixed)),
                        over_det);
    const jet depth =
        jet_sub(p[R][R], jet_add(jet_mul(w->k_r[0], p[R][THETA]), jet_mul(w->k_r[1], p[R][PHI])));
    w->k_r[2] = jet_scale(make_cplx(0, 1), jet_sqrt(jet_mul(depth, over_det)));
    /* omega = (k_r u^r + k_A u^A)/u^t, Eq. (3). */
    const jet over_ut = jet_inverse(u[T]), angular[2] = {u[THETA], jet_mul(u[PHI], k->sine)};
    for (int i = 0; i < 3; i++) {
        const jet radial = jet_mul(u[R], w->k_r[i]);
        w->omega[i] = jet_mul(i < 2 ? jet_add(radial, angular[i]) : radial, over_ut);
    }
}

/* J = < sqrt(q_0 + q_1 cos(t) + q_2 cos^2(t)) >_t, Eq. (4), for jets of order 2 or less. */
static jet polar_action(const waves *w, real sin_chi, const jet *c)
{
    const jet square = jet_mul(*c, *c);
    jet q[3] = {jet_shift(jet_scale(-1, jet_mul(square, w->cosine_square)), 1),
                jet_scale(-2 * sin_chi, jet_mul(*c, w->sine)), square};
    /* The midpoint rule converges as (c/2)^(2 nodes). */
    const double size = fmin(modulus(c->c[0]), 0.99), rate = size / (1 + sqrt(1 - size * size));
    const int nodes = 3 + (rate > 0 ? (int)(0.6 * log(REAL_EPSILON) / log(rate)) : 0);
    const cplx turn = unit_phase(PI / (2 * nodes));
    /* J, and its derivatives by q_i and by q_i and q_j, which depend on i + j alone. */
    cplx value = 0, first[3] = {0}, second[5] = {0}, angle = turn;
    for (int i = 0; i < nodes; i++, angle *= turn * turn) {
        const real t = real_part(angle);
        const cplx root = REAL(csqrt)(q[0].c[0] + t * (q[1].c[0] + t * q[2].c[0]));
        value += root;
        if (c->order == 0)
            continue;
        cplx slope = 1 / (2 * nodes * root), bend = -slope / (4 * root * root);
        for (int k = 0; k < 3; k++, slope *= t)
            first[k] += slope;
        for (int k = 0; k < 5; k++, bend *= t)
            second[k] += bend;
    }
    jet action = jet_constant(c->order, value / nodes);
    for (int i = 0; i < 3; i++)
        q[i].c[0] = 0;
    for (int i = 0; i < 3 && c->order > 0; i++) {
        jet factor = jet_constant(c->order, first[i]);
        for (int j = 0; j < 3; j++)
            factor = jet_axpy(factor, second[i + j], q[j]);
        action = jet_add(action, jet_mul(factor, q[i]));
    }
    return action;
}

/* Sums of the integrands of B and A. */
typedef struct {
    wide b[JET_MAX_TERMS], a[4];
} integrals;

static void add_wave(const waves *w, real chi, integrals *sum)
{
    const cplx direction = unit_phase(chi);
    const real cosine = real_part(direction), sine = imag_part(direction);
    /* N^2 = det(P_AB) P^AB k_A k_B */
    const jet n = jet_sqrt(
        jet_axpy(jet_axpy(jet_scale(cosine * cosine, w->p_phi), -2 * cosine * sine, w->p_mixed),
                 sine * sine, w->p_theta));
    const jet omega =
        jet_axpy(jet_axpy(jet_mul(n, w->omega[2]), cosine, w->omega[0]), sine, w->omega[1]);
    const jet c = jet_scale(w->a, omega);
    const jet j = w->a == 0 ? jet_constant(n.order, 1) : polar_action(w, sine, &c);
    /* B = -(1/pi) Int dchi/(N J), Eq. (5). */
    const jet term = jet_inverse(jet_mul(n, j));
    for (int i = 0; i < jet_terms(n.order); i++)
        sum->b[i] -= 2 * real_part(term.c[i]);
    /* A_a = -(1/2 pi) Int dchi i k_a/(N J^2), Eq. (6). */
    const cplx k_r = cosine * w->k_r[0].c[0] + sine * w->k_r[1].c[0] + n.c[0] * w->k_r[2].c[0];
    const cplx k[4] = {-omega.c[0], k_r, cosine, sine * w->sine.c[0]};
    for (int b = 0; b < 4; b++)
        sum->a[b] += imag_part(k[b] * term.c[0] / j.c[0]);
}

/*
 * The wave at chi + pi is the conjugate, so the real parts over half a turn serve. Returns the
 * relative error: the rule converges geometrically, so its last change bounds that generously.
 */
static double integrate(const waves *w, double accuracy, jet *b, real a[4])
{
    enum { FIRST_NODES = 4, MAX_NODES = 1 << 15 };
    const int terms = jet_terms(w->speed.order);
    integrals sum = {{0}, {0}};
    for (int i = 0; i < FIRST_NODES; i++)
        add_wave(w, PI * i / FIRST_NODES, &sum);
    int nodes = FIRST_NODES;
    double change = 1, bound;
    do {
        const integrals coarse = sum;
        for (int i = 0; i < nodes; i++)
            add_wave(w, PI * (i + 0.5) / nodes, &sum);
        nodes *= 2;
        const double before = change;
        change = fabs((double)((sum.b[0] - 2 * coarse.b[0]) / sum.b[0]));
        /* Each derivative costs about a factor of `nodes`. */
        bound = change * fmin(1, 4 * change / before) * pow(nodes, w->speed.order);
    } while ((nodes < 16 || bound > accuracy) && change > 4 * REAL_EPSILON && nodes < MAX_NODES);
    *b = jet_constant(w->speed.order, 0);
    for (int i = 0; i < terms; i++)
        b->c[i] = (real)(sum.b[i] / nodes);
    for (int i = 0; i < 4; i++)
        a[i] = (real)(sum.a[i] / nodes);
    return (change > 4 * REAL_EPSILON ? bound : 0) + 2 * REAL_EPSILON;
}

static gsf_estimate scalar_parameter(const gsf_orbit *orbit, const gsf_orbit_state *state, real a,
                                     double accuracy)
{
    waves w = {.a = a};
    const kerr k = gsf__kerr(0, 1, (real)orbit->a, state->position.r, state->position.theta);
    jet u[4];
    for (int c = 0; c < 4; c++)
        u[c] = jet_constant(0, state->u[c]);
    set_waves(&k, u, &w);
    jet b;
    real unused[4];
    const double bound = integrate(&w, accuracy, &b, unused);
    return (gsf_estimate){real_part(b.c[0]), bound * modulus(b.c[0])};
}

static void spheroidal_parameter(const gsf_orbit *orbit, const gsf_orbit_state *state,
                                 double accuracy, gsf_estimate *value)
{
    *value = scalar_parameter(orbit, state, (real)orbit->a, accuracy);
}

static void spherical_parameter(const gsf_orbit *orbit, const gsf_orbit_state *state,
                                double accuracy, gsf_estimate *value)
{
    *value = scalar_parameter(orbit, state, 0, accuracy);
}

/* The tail fit multiplies an error of a parameter by up to this much. */
#define AMPLIFICATION 1e6

IN_TWO_STAGES gsf_estimate gsf__local_redshift_parameter(const gsf_orbit *orbit,
                                                         const gsf_orbit_state *state,
                                                         const gsf_options *options)
{
    const real a = options->basis == GSF_BASIS_SPHERICAL ? 0 : (real)orbit->a;
    return scalar_parameter(orbit, state, a, options->tolerance / AMPLIFICATION);
}

IN_TWO_STAGES gsf_estimate gsf__redshift_parameter(const gsf_orbit *orbit,
                                                   const gsf_options *options)
{
    gsf_estimate b;
    gsf__orbit_average(
        orbit, options->basis == GSF_BASIS_SPHERICAL ? spherical_parameter : spheroidal_parameter,
        1, options->tolerance / AMPLIFICATION, &b);
    return b;
}

/*
 * The jets of the force depend on the proper time tau, as variable T, and on a kick eta^c of each
 * spatial velocity, as variable c. Along x^c = (u^c - eta^c) tau, with the velocity
 * u^c + tau du^c/d tau + eta^c, the derivative of a Lagrangian by tau and eta^c is its
 * Euler-Lagrange derivative.
 */
static void set_varied_waves(real a, const gsf_point *at, const comoving *body, waves *w)
{
    const jet tau = jet_variable(2, T, 0);
    jet u[4], x[4];
    for (int c = 0; c < 4; c++) {
        const jet kick = c == T ? jet_constant(2, 0) : jet_variable(2, c, 0);
        u[c] = jet_shift(jet_axpy(kick, body->u_dot[c], tau), body->u[c]);
        x[c] = jet_mul(tau, jet_shift(jet_scale(-1, kick), body->u[c]));
    }
    x[R].c[0] = at->r;
    x[THETA].c[0] = at->theta;
    const kerr k = gsf__kerr_along(1, a, &x[R], &x[THETA]);
    set_waves(&k, u, w);
}

IN_TWO_STAGES force_parameters gsf__force_parameters(const gsf_orbit *orbit, const gsf_point *at,
                                                     const comoving *body,
                                                     const gsf_options *options)
{
    waves w = {.a = options->basis == GSF_BASIS_SPHERICAL ? 0 : (real)orbit->a};
    set_varied_waves((real)orbit->a, at, body, &w);
    jet scalar;
    real jump[4];
    const double bound = 2 * integrate(&w, options->tolerance / AMPLIFICATION, &scalar, jump);
    /* B_c is the Euler-Lagrange derivative of -(1/4) Int B d tau, Eq. (7). */
    const jet lagrangian = jet_scale(-0.25, jet_mul(scalar, w.speed));

    /* The inverse lengths over which it changes, which give the sizes of terms that cancel. */
    const double steepness[4] = {[R] = 1 / (double)at->r,
                                 [THETA] =
                                     4 * size_of(REAL(cos)(at->theta) / REAL(sin)(at->theta))};
    const double rate =
        4 * (size_of(body->u[R]) * steepness[R] + size_of(body->u[THETA]) * (1 + steepness[THETA]));
    const double size = modulus(scalar.c[0]);
    force_parameters out = {.huu = {real_part(scalar.c[0]), bound * size},
                            .huu_rate = {real_part(scalar.c[1 + T]), bound * size * rate}};
    gsf_estimate *a = out.a, *b = out.b;
    for (int c = R; c < 4; c++) {
        const real value = real_part(jet_second(&lagrangian, T, c));
        const double terms =
            modulus(lagrangian.c[0]) * steepness[c] + modulus(lagrangian.c[1 + c]) * rate;
        b[c] = (gsf_estimate){value, bound * fmax(size_of(value), terms)};
        /* u.B = 0 */
        b[T].value -= value * body->u[c] / body->u[T];
        b[T].error += b[c].error * REAL(fabs)(body->u[c]) / body->u[T];
    }
    /* The spheroidal basis gives the angular components as small differences. */
    const double angular = size_of(w.a * jump[T]);
    for (int c = 0; c < 4; c++)
        a[c] = (gsf_estimate){jump[c], bound * (size_of(jump[c]) + (c >= THETA) * angular)};
    return out;
}
