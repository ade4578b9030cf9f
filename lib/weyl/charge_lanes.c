/* A point charge as the source of a scalar field, or of phi0 and phi2. See weyl/source.h. */
#include "weyl/source.h"

enum { MOMENTS = 5 };

typedef struct {
    vreal moment[MOMENTS];
    vdouble size[MOMENTS]; /* The integrals of their absolute values. */
} polar_integrals;

LANE_INLINE void add_moments(int count, const vreal *integrand, polar_integrals *sum)
{
    for (int i = 0; i < count; i++) {
        sum->moment[i] = v_add(sum->moment[i], integrand[i]);
        sum->size[i] += d_abs(integrand[i].hi);
    }
}

LANE_INLINE vcplx weighted_phase(const mode_batch *b, const polar_node *node)
{
    return c_mul_real(oscillation_phase(b, &node->phase, b->polar->nodes), v_spread(node->weight));
}

/* The moments of S, and of S a^2 cos^2(theta). */
enum { PLAIN, HEIGHT_SQUARE, SCALAR_MOMENTS };

LANE_INLINE radial_weights weigh_scalar(const mode_batch *b, const void *integrals,
                                        const radial_node *node, vcplx phase, vreal wave)
{
    (void)wave;
    const polar_integrals *polar = integrals;
    const vreal r = v_spread(b->grid->radius[node->radius].r), square = v_mul(r, r);
    const vreal sigma = v_fma(square, polar->moment[PLAIN], polar->moment[HEIGHT_SQUARE]);
    return (radial_weights){
        c_real(v_mul(v_mul(phase.re, v_spread(node->even[0])), sigma)), c_zero(),
        node->even[0].hi * (square.hi * polar->size[PLAIN] + polar->size[HEIGHT_SQUARE]), d_all(0)};
}

/* Z_up = -(4 pi/Wronskian) < R_in S exp(i omega t - i m phi)/u^t >, and d tau = Sigma d lambda. */
void KERNEL(scalar_source)(mode_batch *b)
{
    polar_integrals polar = {0};
    for (int i = 0; i < b->polar->nodes; i++) {
        const polar_node *node = &b->polar->node[i];
        const vreal s = v_mul(weighted_phase(b, node).re, b->angular[2 * i]);
        const vreal height = v_mul(b->modes.a, v_spread(node->cosine));
        add_moments(SCALAR_MOMENTS, (vreal[]){s, v_mul(s, v_mul(height, height))}, &polar);
    }
    set_all_terms(b, 0, weigh_scalar, &polar);
    set_coupling(b, v_const(-4));
}

/*
 * As for gravity, the amplitude is the average of u^a times the potential that X S would give in
 * the ingoing radiation gauge (Wald, Phys. Rev. Lett. 41, 203, 1978). With B = sqrt(2) conj(zeta)
 * m.u,
 *
 *     sqrt(2) Sigma u^a A_a = -A X (zeta LS - i a sin(theta) S) + B (zeta dX - X) S.
 *
 * These are its moments, with h = a cos(theta). The two with B lack a factor i.
 */
enum { LS, H_LS, SINE_S, B_S, H_B_S };

LANE_INLINE radial_weights weigh_electric(const mode_batch *b, const void *integrals,
                                          const radial_node *node, vcplx phase, vreal wave)
{
    (void)wave;
    const vreal *moment = ((const polar_integrals *)integrals)->moment;
    const vdouble *size = ((const polar_integrals *)integrals)->size;
    const vreal r = v_spread(b->grid->radius[node->radius].r);
    /* 1 and A times the phase, on the way out and back. */
    const vreal a0 = v_mul(phase.re, v_spread(node->even[0]));
    const vcplx a1 = {v_mul(phase.re, v_spread(node->even[1])),
                      v_mul(phase.im, v_spread(node->odd[1]))};
    const vcplx with_a = {v_neg(v_mul(r, moment[LS])), v_add(moment[H_LS], moment[SINE_S])};
    return (radial_weights){c_fma(a1, with_a, c_turn(c_real(v_neg(v_mul(a0, moment[B_S]))))),
                            c_mul_real((vcplx){moment[H_B_S], v_mul(r, moment[B_S])}, a0),
                            node->even[1].hi * (r.hi * size[LS] + size[H_LS] + size[SINE_S]) +
                                node->even[0].hi * size[B_S],
                            node->even[0].hi * (r.hi * size[B_S] + size[H_B_S])};
}

void KERNEL(electric_source)(mode_batch *b)
{
    polar_integrals polar = {0};
    const vdouble flip = d_all(b->modes.s > 0 ? -1 : 1);
    for (int i = 0; i < b->polar->nodes; i++) {
        const polar_node *node = &b->polar->node[i];
        const vreal sine = v_spread(node->sine), cosine = v_spread(node->cosine),
                    s = b->angular[2 * i];
        /* LS = S' + (c' sin(theta) - m'/sin(theta) + cot(theta)) S */
        const vreal shift =
            v_fma(v_scale_exactly(b->c, flip), sine,
                  v_mul(v_sub(cosine, v_from(flip * b->modes.m)), v_spread(node->inverse_sine)));
        const vcplx phase = weighted_phase(b, node);
        const vreal ls = v_mul(phase.re, v_fma(shift, s, b->angular[2 * i + 1]));
        const vreal bs = v_mul(
            v_sub(v_mul(v_spread(node->around), phase.re), v_mul(v_spread(node->across), phase.im)),
            s);
        const vreal height = v_mul(b->modes.a, cosine);
        add_moments(MOMENTS,
                    (vreal[]){ls, v_mul(height, ls),
                              v_mul(v_mul(phase.re, s), v_mul(b->modes.a, sine)), bs,
                              v_mul(height, bs)},
                    &polar);
    }
    set_all_terms(b, 1, weigh_electric, &polar);
    /* 4 pi/sqrt(2), and for s = -1 a half, since n is Delta l/(2 Sigma) reversed in time. */
    set_coupling(b, v_times(v_sqrt(v_const(2)), b->modes.s > 0 ? 2 : -1));
}
