/*
 * Regularization parameters from the Lorenz-gauge singular field h_uu = -2/distance.
 *
 * At large l that field is a sum of waves exp(i k.x) with k.u = 0 and k.k = 0. For real
 * (k_theta, k_phi) = (cos chi, sin theta sin chi) this fixes a complex k_r and omega. The wave
 * belongs to the multipole L = J, which is 1 for spherical harmonics, and for spheroidal ones
 * the polar action
 *
 *     J = < sqrt(1 - 2 k_phi c cos t + c^2 (cos^2 t - cos^2 theta)) >_t,      c = a omega.
 *
 * With P the spatial metric seen by the body, and N^2 = det(P_AB) P^AB k_A k_B on the sphere,
 *
 *     B = -(1/pi) Int dchi sin(theta)/(N J),      A_a = -(1/2pi) Int dchi i k_a sin(theta)/(N J^2).
 *
 * The two-point function is symmetric, so B of the force is the Euler-Lagrange derivative of the
 * action -(1/4) Int B d tau. For J = 1 these are the parameters of Barack, arXiv:0908.1664.
 */
#include "selfforce/parameters.h"

/* The jets depend on r, and on u^t, u^r and u^phi through these variables. */
static const int velocity_variable[4] = {[T] = T, [R] = THETA, [THETA] = -1, [PHI] = PHI};

/* What does not depend on chi. */
typedef struct {
    real a, sine, cosine; /* a is 0 for spherical harmonics. */
    jet speed;            /* The length of the velocity. */
    jet p_theta, p_mixed, p_phi;
    jet k_r[3], omega[3]; /* The coefficients of k_theta, k_phi and N. */
} waves;

static void set_waves(int order, real a, const gsf_orbit_state *state, waves *w)
{
    const kerr k = gsf__kerr(order, 1, a, state->position.r, state->position.theta);
    jet g[4][4], u[4], lower[4], p[4][4];
    kerr frozen = k;
    frozen.sine = jet_constant(order, k.sine.c[0]);
    frozen.sigma = jet_shift(jet_mul(k.r, k.r), a * a * k.cosine.c[0] * k.cosine.c[0]);
    gsf__kerr_metric_jets(&frozen, g);
    for (int b = 0; b < 4; b++)
        u[b] = b == THETA ? jet_constant(order, state->u[b])
                          : jet_variable(order, velocity_variable[b], state->u[b]);
    jet norm = jet_constant(order, 0);
    for (int b = 0; b < 4; b++) {
        lower[b] = jet_mul(g[b][b], u[b]);
        if (b == T || b == PHI)
            lower[b] = jet_add(lower[b], jet_mul(g[T][PHI], u[T + PHI - b]));
        norm = jet_add(norm, jet_mul(lower[b], u[b]));
    }
    norm.c[0] = 1;
    for (int b = R; b < 4; b++)
        for (int c = b; c < 4; c++)
            p[b][c] = jet_sub(jet_div(jet_mul(lower[b], lower[c]), norm), g[b][c]);

    w->sine = real_part(k.sine.c[0]);
    w->cosine = real_part(k.cosine.c[0]);
    w->speed = jet_sqrt(norm);
    w->p_theta = p[THETA][THETA];
    w->p_mixed = p[THETA][PHI];
    w->p_phi = p[PHI][PHI];
    const jet over_det =
        jet_inverse(jet_sub(jet_mul(w->p_theta, w->p_phi), jet_mul(w->p_mixed, w->p_mixed)));
    w->k_r[0] =
        jet_mul(jet_sub(jet_mul(p[R][THETA], w->p_phi), jet_mul(p[R][PHI], w->p_mixed)), over_det);
    w->k_r[1] = jet_mul(jet_sub(jet_mul(p[R][PHI], w->p_theta), jet_mul(p[R][THETA], w->p_mixed)),
                        over_det);
    const jet depth =
        jet_sub(p[R][R], jet_add(jet_mul(w->k_r[0], p[R][THETA]), jet_mul(w->k_r[1], p[R][PHI])));
    w->k_r[2] = jet_scale(make_cplx(0, 1), jet_sqrt(jet_mul(depth, over_det)));
    for (int i = 0; i < 3; i++) {
        const jet radial = jet_mul(u[R], w->k_r[i]);
        w->omega[i] = jet_div(i < 2 ? jet_add(radial, u[THETA + i]) : radial, u[T]);
    }
}

/* J and its Taylor coefficients in c. The midpoint rule converges as (c/2)^(2 nodes). */
static jet polar_action(const waves *w, real k_phi, jet c)
{
    const cplx value = c.c[0];
    const double size = fmin(modulus(value), 0.99), rate = size / (1 + sqrt(1 - size * size));
    const int nodes = 3 + (rate > 0 ? (int)(0.6 * log(REAL_EPSILON) / log(rate)) : 0);
    const cplx turn = unit_phase(PI / (2 * nodes));
    cplx taylor[JET_MAX_ORDER + 1] = {0}, angle = turn;
    for (int i = 0; i < nodes; i++, angle *= turn * turn) {
        const real t = real_part(angle), bend = t * t - w->cosine * w->cosine;
        const cplx root = REAL(csqrt)(1 + value * (value * bend - 2 * k_phi * t));
        taylor[0] += root / nodes;
        if (c.order > 0) {
            const cplx slope = (value * bend - k_phi * t) / root;
            taylor[1] += slope / nodes;
            taylor[2] += (bend - slope * slope) / (2 * nodes * root);
        }
    }
    return jet_compose(taylor, c);
}

/* Sums of the integrands of B and A. */
typedef struct {
    wide b[JET_MAX_TERMS], a[4];
} integrals;

static void add_wave(const waves *w, real chi, integrals *sum)
{
    const cplx direction = unit_phase(chi);
    const real k_theta = real_part(direction), k_phi = w->sine * imag_part(direction);
    const jet n = jet_sqrt(
        jet_axpy(jet_axpy(jet_scale(k_theta * k_theta, w->p_phi), -2 * k_theta * k_phi, w->p_mixed),
                 k_phi * k_phi, w->p_theta));
    const jet omega =
        jet_axpy(jet_axpy(jet_mul(n, w->omega[2]), k_theta, w->omega[0]), k_phi, w->omega[1]);
    const jet j =
        w->a == 0 ? jet_constant(n.order, 1) : polar_action(w, k_phi, jet_scale(w->a, omega));
    const jet term = jet_inverse(jet_mul(n, j));
    for (int i = 0; i < jet_terms(n.order); i++)
        sum->b[i] -= 2 * w->sine * real_part(term.c[i]);
    const cplx k_r = k_theta * w->k_r[0].c[0] + k_phi * w->k_r[1].c[0] + n.c[0] * w->k_r[2].c[0];
    const cplx k[4] = {-omega.c[0], k_r, k_theta, k_phi};
    for (int b = 0; b < 4; b++)
        sum->a[b] += w->sine * imag_part(k[b] * term.c[0] / j.c[0]);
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
    set_waves(0, (real)orbit->a, state, &w);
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

gsf_estimate gsf__redshift_parameter(const gsf_orbit *orbit, const gsf_options *options)
{
    gsf_estimate b;
    gsf__orbit_average(
        orbit, options->basis == GSF_BASIS_SPHERICAL ? spherical_parameter : spheroidal_parameter,
        1, options->tolerance / AMPLIFICATION, &b);
    return b;
}

void gsf__force_parameters(const gsf_orbit *orbit, const gsf_orbit_state *state,
                           const comoving *body, const gsf_options *options, gsf_estimate a[4],
                           gsf_estimate b[4])
{
    waves w = {.a = options->basis == GSF_BASIS_SPHERICAL ? 0 : (real)orbit->a};
    set_waves(2, (real)orbit->a, state, &w);
    jet scalar;
    real jump[4];
    const double bound = integrate(&w, options->tolerance / AMPLIFICATION, &scalar, jump);
    const jet lagrangian = jet_scale(-0.25, jet_mul(scalar, w.speed));
    a[THETA] = b[THETA] = (gsf_estimate){0, 0};
    for (int c = 0; c < 4; c++) {
        if (c == THETA)
            continue;
        const int v = velocity_variable[c];
        const real terms[] = {
            c == R ? -real_part(lagrangian.c[1 + R]) : 0,
            real_part(jet_second(&lagrangian, v, R)) * body->u[R],
            real_part(jet_second(&lagrangian, v, velocity_variable[T])) * body->u_dot[T],
            real_part(jet_second(&lagrangian, v, velocity_variable[R])) * body->u_dot[R],
            real_part(jet_second(&lagrangian, v, velocity_variable[PHI])) * body->u_dot[PHI]};
        b[c] = (gsf_estimate){0, 0};
        for (size_t i = 0; i < sizeof terms / sizeof *terms; i++) {
            b[c].value += terms[i];
            b[c].error += 2 * bound * REAL(fabs)(terms[i]);
        }
        a[c] = (gsf_estimate){jump[c], 2 * bound * REAL(fabs)(jump[c])};
    }
}
