/*
 * Metric reconstruction (Chrzanowski, Phys. Rev. D 11, 2042, 1975). In either gauge
 *
 *     h_ab = v_a v_b U + (v_a w_b + w_a v_b) V + w_a w_b W + complex conjugate,
 *     U = (L_1 - 2 i a sin(theta)/zeta) L_2 X,
 *     V = (d L_2 + a^2 sin(2 theta) d/Sigma - 2 r L_2/Sigma) X,
 *     W = (d - 2/zeta) d X,
 *
 * with d = d_r +- ((r^2 + a^2) d_t + a d_phi)/Delta and
 * L_n = d_theta +- i (d_phi/sin(theta) + a sin(theta) d_t) + n cot(theta).
 *
 *     gauge      signs   X             v                         w
 *     ingoing    upper   Psi           l/(sqrt(2) conj(zeta))    -m
 *     outgoing   lower   Delta^2 Psi   n zeta/(sqrt(2) Delta)    conj(m) zeta/(2 conj(zeta))
 */
#include "metric/internal.h"

/* The coefficients of the operator about one point. */
typedef struct {
    jet of_psi;
    jet d_t, d_phi, l_t, l_phi, cot;
    jet u_of_l, v_of_d, v_of_l, w_of_d;
    jet v[4], w[4];
} reconstruction;

static void prepare(int order, real a, real r, real theta, gsf_gauge gauge, reconstruction *op)
{
    const bool ingoing = gauge == GSF_GAUGE_IRG;
    const real sign = ingoing ? 1 : -1, root2 = REAL(sqrt)(2);
    const cplx i = make_cplx(0, 1);
    const kerr k = gsf__kerr(order, 1, a, r, theta);
    const jet zeta = jet_axpy(k.r, -i * a, k.cosine), over_zeta = jet_inverse(zeta);
    const jet over_delta = jet_inverse(k.delta), over_sigma = jet_inverse(k.sigma);
    const jet over_sine = jet_inverse(k.sine), over_conjugate = jet_conjugate(over_zeta);

    op->of_psi = ingoing ? jet_constant(order, 1) : jet_mul(k.delta, k.delta);
    op->d_t = jet_scale(sign, jet_mul(jet_shift(jet_mul(k.r, k.r), a * a), over_delta));
    op->d_phi = jet_scale(sign * a, over_delta);
    op->l_t = jet_scale(sign * i * a, k.sine);
    op->l_phi = jet_scale(sign * i, over_sine);
    op->cot = jet_mul(k.cosine, over_sine);
    op->u_of_l = jet_scale(-2 * i * a, jet_mul(k.sine, over_zeta));
    op->v_of_d = jet_scale(2 * a * a, jet_mul(jet_mul(k.sine, k.cosine), over_sigma));
    op->v_of_l = jet_scale(-2, jet_mul(k.r, over_sigma));
    op->w_of_d = jet_scale(-2, over_zeta);

    const jet of_v = jet_scale(1 / root2, ingoing ? over_conjugate : jet_mul(zeta, over_delta));
    const jet of_w =
        ingoing ? jet_constant(order, -1) : jet_scale(0.5, jet_mul(zeta, over_conjugate));
    const kerr outer = gsf__kerr(order - 2, 1, a, r, theta);
    jet g[4][4], e[4][4];
    gsf__kerr_metric_jets(&outer, g);
    gsf__kerr_tetrad(&outer, e);
    for (int b = 0; b < 4; b++) {
        jet null = jet_constant(order, 0), around = null;
        for (int c = 0; c < 4; c++) {
            null = jet_add(null, jet_mul(g[b][c], e[ingoing ? TETRAD_L : TETRAD_N][c]));
            around = jet_add(around, jet_mul(g[b][c], e[ingoing ? TETRAD_M : TETRAD_MBAR][c]));
        }
        op->v[b] = jet_mul(null, of_v);
        op->w[b] = jet_mul(around, of_w);
    }
}

/* (d_variable + of_t d_t + of_phi d_phi) f */
static jet along(const jet *f, int variable, const jet *of_t, const jet *of_phi)
{
    return jet_add(jet_diff(*f, variable),
                   jet_add(jet_mul(*of_t, jet_diff(*f, T)), jet_mul(*of_phi, jet_diff(*f, PHI))));
}

static jet apply_d(const reconstruction *op, jet f)
{
    return along(&f, R, &op->d_t, &op->d_phi);
}

static jet apply_l(const reconstruction *op, int n, jet f)
{
    return jet_axpy(along(&f, THETA, &op->l_t, &op->l_phi), n, jet_mul(op->cot, f));
}

/* The complex half of h. */
static void apply(const reconstruction *op, jet psi, tensor *half)
{
    const jet x = jet_mul(op->of_psi, psi), dx = apply_d(op, x), lx = apply_l(op, 2, x);
    const jet u = jet_add(apply_l(op, 1, lx), jet_mul(op->u_of_l, lx));
    const jet v =
        jet_add(apply_d(op, lx), jet_add(jet_mul(op->v_of_d, dx), jet_mul(op->v_of_l, lx)));
    const jet w = jet_add(apply_d(op, dx), jet_mul(op->w_of_d, dx));
    for (int a = 0; a < 4; a++) {
        const jet with_v = jet_add(jet_mul(op->v[a], u), jet_mul(op->w[a], v));
        const jet with_w = jet_add(jet_mul(op->v[a], v), jet_mul(op->w[a], w));
        for (int b = a; b < 4; b++) {
            const jet h = jet_add(jet_mul(with_v, op->v[b]), jet_mul(with_w, op->w[b]));
            gsf__tensor_set(half, a, b, &h);
        }
    }
}

static cplx twice_part(cplx z, bool imaginary)
{
    return 2 * (imaginary ? imag_part(z) : real_part(z));
}

static void take_part(const tensor *half, bool imaginary, tensor *h)
{
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            h->at[a][b] = twice_part(half->at[a][b], imaginary);
            for (int c = 0; c < 4 && h->order >= 1; c++) {
                h->d[a][b][c] = twice_part(half->d[a][b][c], imaginary);
                for (int d = 0; d < 4 && h->order >= 2; d++)
                    h->dd[a][b][c][d] = twice_part(half->dd[a][b][c][d], imaginary);
            }
        }
}

void gsf__probes_observe(probe_set *set, int count, const int *probe, real a, gsf_gauge gauge,
                         observable *observe, const void *const *context)
{
    const int order = set->points.order;
    reconstruction op;
    const probe_place *place = &set->place[*probe];
    prepare(order, a, (real)set->r[place->radius], (real)set->theta[place->angle], gauge, &op);
    tensor half = {.order = order - 2}, h[2] = {half, half};
    monomial term = {{0}};
    for (int i = 0; i < jet_terms(order); i++, term = monomial_next(term)) {
        jet psi = jet_constant(order, 0);
        psi.c[i] = 1;
        apply(&op, psi, &half);
        for (int part = 0; part < 2; part++)
            take_part(&half, part, &h[part]);
        for (int k = 0; k < count; k++) {
            real values[2][MAX_OUTPUTS];
            for (int part = 0; part < 2; part++)
                observe(context[k], &h[part], values[part]);
            for (int output = 0; output < set->outputs; output++)
                gsf__probe_weigh(set, probe[k], output, term,
                                 make_cplx(values[0][output], values[1][output]));
        }
    }
}
