/*
 * The source of psi0 and psi4. By the adjoint of metric reconstruction (Wald, Phys. Rev. Lett. 41,
 * 203, 1978), the amplitude outside the orbit is
 *
 *     Z_up = (8 pi/Wronskian) < u^a u^b H_ab(X S exp(i m' phi - i omega' t))/u^t >,
 *
 * with H the ingoing-gauge operator of metric/reconstruct.c. For s = +2, X = Delta^2 R_in and
 * (m', omega') = (-m, -omega); for s = -2, by time reversal, X = R_in/4 and they are (m, omega).
 * With A = l.u, B = sqrt(2) conj(zeta) m.u, d = l.grad and L the angular raising operator,
 *
 *     2 Sigma u^a u^b H_ab = A^2 X (E0 LLS - 2 sigma E1 LS) + 2 A B X (E1 + E2) LS
 *         - 2 A B dX (E0 LS - sigma (E1 - E2) S) + B^2 (E0 ddX - 2 E1 dX) S,
 *
 * where sigma = i a sin(theta), E1 = 1/conj(zeta), E0 = zeta E1 and E2 = zeta E1^2. These three
 * are power series in v = -i a cos(theta)/r, so the average over Mino time splits into polar
 * moments and one radial integral.
 */
#include "weyl/source.h"

/* The radial factors. Each has a series in 1/r that the polar integral gives. */
enum { AAX, AX, DDX, ADX, DX, FACTORS };

/* The polar integrands: LLS, sigma LS, B LS, sigma B S and B^2 S. */
enum { LLS, SIGMA_LS, B_LS, SIGMA_B_S, BB_S, INTEGRANDS };

typedef struct {
    /* The series of a factor is Sum c[k] (-i/r)^k, and for ADX and DX i times that. */
    vreal c[MAX_MOMENTS + 2][FACTORS];
    vdouble size[INTEGRANDS]; /* The integrals of their absolute values. */
} polar_integrals;

/* The integrands at a node, summed over both directions. SIGMA_LS and B_LS lack a factor i. */
static void polar_integrands(const mode_batch *b, int index, vreal g[INTEGRANDS])
{
    const polar_node *node = &b->polar->node[index];
    const vdouble flip = d_all(b->modes.s > 0 ? -1 : 1);
    const angular_operator op = angular_operator_of(b);
    const vreal sine = v_spread(node->sine);
    const vreal cosine = v_spread(node->cosine), inverse_sine = v_spread(node->inverse_sine);
    const vreal cot = v_mul(cosine, inverse_sine), s = b->angular[2 * index];
    /* LS = S' + (c' sin(theta) - m'/sin(theta) + 2 cot(theta)) S */
    const vreal shift = v_fma(op.c, sine, v_sub(cot, v_scale(inverse_sine, flip * b->modes.m)));
    const vreal ls = v_fma(v_add(shift, cot), s, b->angular[2 * index + 1]);
    const vreal lls = twice_raised(&op, shift, cosine, s, ls);

    const vcplx phase =
        c_mul_real(oscillation_phase(b, &node->phase, b->polar->nodes), v_spread(node->weight));
    /* B and B^2 times the phase. */
    const vreal around = v_spread(node->around), across = v_spread(node->across);
    const vreal once = v_sub(v_mul(around, phase.re), v_mul(across, phase.im));
    const vreal twice =
        v_sub(v_mul(across, v_fma(across, phase.re, v_mul(around, phase.im))), v_mul(around, once));
    const vreal sigma = v_mul(b->modes.a, sine);
    g[LLS] = v_mul(phase.re, lls);
    g[SIGMA_LS] = v_mul(v_mul(phase.re, sigma), ls);
    g[B_LS] = v_mul(once, ls);
    g[SIGMA_B_S] = v_neg(v_mul(v_mul(once, sigma), s));
    g[BB_S] = v_mul(twice, s);
}

/* moment[k][p] = Sum g_p (a cos(theta))^k, for k < count. Nodes go in mirror pairs. */
static void polar_moments(const mode_batch *b, int count, vreal moment[][INTEGRANDS], vdouble *size)
{
    const int nodes = b->polar->nodes;
    for (int p = 0; p < INTEGRANDS; p++) {
        size[p] = d_all(0);
        for (int k = 0; k < count; k++)
            moment[k][p] = v_const(0);
    }
    for (int i = 0; 2 * i < nodes; i++) {
        vreal north[INTEGRANDS], south[INTEGRANDS], pair[2][INTEGRANDS];
        polar_integrands(b, i, north);
        if (2 * i + 1 < nodes)
            polar_integrands(b, nodes - 1 - i, south);
        UNROLLED
        for (int p = 0; p < INTEGRANDS; p++) {
            if (2 * i + 1 == nodes)
                south[p] = v_const(0);
            pair[0][p] = v_add(north[p], south[p]);
            pair[1][p] = v_sub(north[p], south[p]);
            size[p] += d_abs(north[p].hi) + d_abs(south[p].hi);
        }
        const vreal height = v_mul(b->modes.a, v_spread(b->polar->node[i].cosine));
        vreal power = v_const(1);
        for (int k = 0; k < count; k++, power = v_mul(power, height)) {
            UNROLLED
            for (int p = 0; p < INTEGRANDS; p++)
                moment[k][p] = v_fma(pair[k & 1][p], power, moment[k][p]);
        }
    }
}

static void integrate_polar(const mode_batch *b, polar_integrals *out)
{
    /* The series are longest at periastron. They are summed in pairs of terms. */
    const int moments = b->grid->node[0].moments, terms = (moments + 2) / 2 * 2;
    vreal moment[MAX_MOMENTS + 1][INTEGRANDS];
    polar_moments(b, moments, moment, out->size);
    for (int p = 0; p < INTEGRANDS; p++)
        moment[moments][p] = v_const(0);
    /* E0 = 1 + 2 Sum_(k > 0) v^k,   r E1 = Sum v^k,   r E2 = Sum (2k + 1) v^k */
    for (int k = 0; k < terms; k++) {
        const vreal *now = moment[min_int(k, moments)], *before = moment[k ? k - 1 : moments];
        const double e0 = k ? 2 : 1;
        vreal *c = out->c[k];
        c[AAX] = v_add(v_times(now[LLS], e0), v_twice(before[SIGMA_LS]));
        c[AX] = v_times(before[B_LS], -4 * k);
        c[DDX] = v_times(now[BB_S], e0);
        c[ADX] = v_sub(v_times(now[B_LS], -2 * e0), v_times(before[SIGMA_B_S], 4 * (k - 1)));
        c[DX] = v_times(before[BB_S], -2);
    }
}

/* Sums the series of the factors at a node: the even and the odd powers of -i/r apart. */
LANE_INLINE void sum_series(const polar_integrals *polar, const radial_node *node, vcplx c[FACTORS])
{
    const vreal u = v_spread(node->inverse_r), square = v_neg(v_mul(u, u));
    int k = node->moments / 2 * 2;
    UNROLLED
    for (int f = 0; f < FACTORS; f++)
        c[f] = (vcplx){polar->c[k][f], polar->c[k + 1][f]};
    for (k -= 2; k >= 0; k -= 2) {
        const vreal *even = polar->c[k], *odd = polar->c[k + 1];
        UNROLLED
        for (int f = 0; f < FACTORS; f++)
            c[f] = c_fma_real(c[f], square, (vcplx){even[f], odd[f]});
    }
    UNROLLED
    for (int f = 0; f < FACTORS; f++) {
        c[f].im = v_neg(v_mul(c[f].im, u));
        if (f >= ADX)
            c[f] = c_turn(c[f]);
    }
}

LANE_INLINE radial_weights weigh_node(const mode_batch *b, const void *integrals,
                                      const radial_node *node, vcplx phase, vreal wave)
{
    const polar_integrals *polar = integrals;
    vcplx c[FACTORS];
    sum_series(polar, node, c);
    /* A^j times the phase, on the way out and back. */
    const vreal a0 = v_mul(phase.re, v_spread(node->even[0]));
    const vcplx a1 = {v_mul(phase.re, v_spread(node->even[1])),
                      v_mul(phase.im, v_spread(node->odd[1]))};
    const vcplx a2 = {v_mul(phase.re, v_spread(node->even[2])),
                      v_mul(phase.im, v_spread(node->odd[2]))};

    vcplx of_x, of_dx;
    second_derivative(&b->modes, &b->grid->radius[node->radius], wave, &of_x, &of_dx);
    const vcplx second = c_mul_real(c[DDX], a0);

    const vdouble *size = polar->size, second_size = size[BB_S] * node->even[0].hi;
    const double u = node->inverse_r.hi;
    return (radial_weights){c_fma(a2, c[AAX], c_fma(a1, c[AX], c_mul(second, of_x))),
                            c_fma(a1, c[ADX], c_fma(second, of_dx, c_mul_real(c[DX], a0))),
                            node->even[2].hi * (size[LLS] + 2 * u * size[SIGMA_LS]) +
                                4 * u * node->even[1].hi * size[B_LS] + second_size * c_size(of_x),
                            2 * node->even[1].hi * size[B_LS] +
                                second_size * (2 * u + c_size(of_dx))};
}

void KERNEL(weyl_source)(mode_batch *b)
{
    polar_integrals polar;
    integrate_polar(b, &polar);
    set_all_terms(b, 2, weigh_node, &polar);
    /* 8 pi/2, and for s = -2 the quarter in X. */
    set_coupling(b, v_const(b->modes.s > 0 ? 4 : 1));
}
