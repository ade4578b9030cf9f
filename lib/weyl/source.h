/*
 * What the sources of all spins share. Each is an average over the orbit of an operator on
 * X S exp(i m' phi - i omega' t). For s > 0, X = Delta^s R and (m', omega') = (-m, -omega);
 * otherwise X = R and they are (m, omega). The operator is made of d = l.grad, and of A = l.u.
 */
#ifndef GSF_SOURCE_H
#define GSF_SOURCE_H

#include "weyl/constants.h"

/* The phase that one oscillation adds to exp(i m' phi - i omega' t). */
LANE_INLINE vcplx oscillation_phase(const mode_batch *b, const event_phase *at, int nodes)
{
    if (nodes == 1)
        return c_real(v_const(1));
    const vcplx phase = mode_phase(b, at);
    return b->modes.s > 0 ? phase : c_conjugate(phase);
}

/* What L needs of a batch. */
typedef struct {
    vreal c;                                  /* c' = a omega' */
    vreal lambda;                             /* That of s = -2. */
    vreal of_half_cotangent, of_half_tangent; /* In cot(theta) - m'/sin(theta). */
} angular_operator;

LANE_INLINE angular_operator angular_operator_of(const mode_batch *b)
{
    const vdouble flip = d_all(b->modes.s > 0 ? -1 : 1), m = flip * b->modes.m;
    return (angular_operator){v_scale_exactly(b->c, flip),
                              v_add(b->modes.lambda, v_const(b->modes.s + 2)), v_from((1 - m) / 2),
                              v_from((-1 - m) / 2)};
}

/*
 * LLS = 2 shift LS - (6 c' cos(theta) + lambda_-2) S, by the angular equation, where
 * shift = c' sin(theta) + cot(theta) - m'/sin(theta).
 */
LANE_INLINE vreal twice_raised(const angular_operator *op, vreal shift, vreal cosine, vreal s,
                               vreal ls)
{
    return v_sub(v_mul(v_twice(shift), ls), v_mul(v_fma(v_times(op->c, 6), cosine, op->lambda), s));
}

/* The radial equation: ddX = (lambda_-2 + 6 i omega' r) X/Delta + (Delta'/Delta - 2 i wave) dX. */
LANE_INLINE void second_derivative(const radial_modes *modes, const radius *at, vreal wave,
                                   vcplx *of_x, vcplx *of_dx)
{
    const vreal omega_r = v_mul(v_times(modes->omega, -3 * modes->s), v_spread(at->r));
    *of_x = c_mul_real((vcplx){v_add(modes->lambda, v_const(modes->s + 2)), omega_r},
                       v_spread(at->inverse_delta));
    *of_dx = (vcplx){v_spread(at->log_slope), v_neg(v_twice(wave))};
}

/* The solution whose X is exp(i Int wave dr) times the solver's f. */
LANE_INLINE gsf_side plain_solution(const radial_modes *modes)
{
    return modes->s > 0 ? GSF_SIDE_IN : GSF_SIDE_UP;
}

/* The other has X = Delta^spin f/E and dX = Delta^spin (f' + growth f)/E. This is f' + growth f. */
LANE_INLINE vcplx other_slope(int spin, const radius *at, vreal wave, const radial_point *f)
{
    const vcplx growth = {v_scale_exactly(v_spread(at->log_slope), d_all(spin)),
                          v_neg(v_twice(wave))};
    return c_fma(growth, f->value, f->slope);
}

/* Delta^spin times a power of two. */
LANE_INLINE vreal other_factor(int spin, const radius *at, vdouble scale)
{
    const vreal delta = v_spread(at->delta);
    return spin ? v_scale_exactly(spin > 1 ? v_mul(delta, delta) : delta, scale) : v_from(scale);
}

/* Sets X, dX and ddX of a solution, times a power of two. `e` is wave_factor(). */
LANE_INLINE void set_operands(const radial_modes *modes, gsf_side solution, const radius *at,
                              vcplx e, const radial_point *f, vdouble scale, vcplx x[3])
{
    const int spin = abs(modes->s);
    const bool plain = solution == plain_solution(modes);
    const vreal k = wavenumber(modes, at), wave = modes->s > 0 ? v_neg(k) : k;
    const vcplx phase = solution == GSF_SIDE_IN ? c_conjugate(e) : e;
    const vcplx factor = c_mul_real(phase, other_factor(plain ? 0 : spin, at, scale));
    x[0] = c_mul(f->value, factor);
    x[1] = x[2] = c_zero();
    if (spin == 0)
        return;
    vcplx of_x, of_dx;
    second_derivative(modes, at, wave, &of_x, &of_dx);
    x[1] = c_mul(plain ? f->slope : other_slope(spin, at, wave, f), factor);
    x[2] = c_fma(of_x, x[0], c_mul(of_dx, x[1]));
}

/* The integrand at a node is x X + dx dX, and is at most x_size |X| + dx_size |dX|. */
typedef struct {
    vcplx x, dx;
    vdouble x_size, dx_size;
} radial_weights;

/* Makes them from the polar integrals. `wave` is K'/Delta, so that d = d_r - i wave. */
typedef radial_weights node_weigher(const mode_batch *b, const void *polar_integrals,
                                    const radial_node *node, vcplx phase, vreal wave);

/* `e` is E = exp(i Int wave dr). The plain solution has X = E f and dX = E f'. */
LANE_INLINE void set_terms(mode_batch *b, int spin, int index, const radial_weights *w, vcplx e,
                           vreal wave)
{
    const int at = b->grid->node[index].radius;
    const radius *here = &b->grid->radius[at];
    const gsf_side plain = plain_solution(&b->modes), other = 1 - plain;

    const radial_point *f = &b->solution[plain][at];
    vdouble scale = d_exp2(f->exponent - b->term_exponent[plain]);
    b->term[plain][index] = (source_term){
        c_mul(c_fma(w->x, f->value, c_mul(w->dx, f->slope)), c_scale_exactly(e, scale)),
        (w->x_size * c_size(f->value) + w->dx_size * c_size(f->slope)) * scale};

    f = &b->solution[other][at];
    scale = d_exp2(f->exponent - b->term_exponent[other]);
    const vreal factor = other_factor(spin, here, scale);
    const vcplx slope = other_slope(spin, here, wave, f);
    b->term[other][index] = (source_term){
        c_mul(c_fma(w->x, f->value, c_mul(w->dx, slope)), c_mul_real(c_conjugate(e), factor)),
        (w->x_size * c_size(f->value) + w->dx_size * d_max(c_size(slope), c_size(f->slope))) *
            factor.hi};
}

/* Sets the terms at every node, for a field with |s| = `spin`. */
LANE_INLINE void set_all_terms(mode_batch *b, int spin, node_weigher *weigh,
                               const void *polar_integrals)
{
    const radial_grid *grid = b->grid;
    const bool reversed = b->modes.s > 0;
    /* The phases go first, in a loop short enough for the processor to overlap its passes. They
     * wait in the terms that they will become. */
    for (int i = 0; i < grid->nodes; i++) {
        b->term[0][i].value = oscillation_phase(b, &grid->node[i].phase, grid->nodes);
        b->term[1][i].value = wave_factor(&b->modes, &grid->radius[grid->node[i].radius]);
    }
    for (int i = 0; i < grid->nodes; i++) {
        const radial_node *node = &grid->node[i];
        const vreal k = wavenumber(&b->modes, &grid->radius[node->radius]);
        const vreal wave = reversed ? v_neg(k) : k;
        const vcplx e = reversed ? c_conjugate(b->term[1][i].value) : b->term[1][i].value;
        const radial_weights weights = weigh(b, polar_integrals, node, b->term[0][i].value, wave);
        set_terms(b, spin, i, &weights, e, wave);
    }
}

/* The coupling is `factor` times pi, over the mean of dt/d lambda. */
LANE_INLINE void set_coupling(mode_batch *b, vreal factor)
{
    const lane_scalar pi = LANE_SCALAR(WIDE_PI);
    b->coupling = c_real(v_mul(v_mul(v_spread(pi), factor), v_spread(b->grid->inverse_gamma)));
}

#endif
