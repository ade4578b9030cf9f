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

/* The integrand at a node is x X + dx dX, and is at most x_size |X| + dx_size |dX|. */
typedef struct {
    vcplx x, dx;
    vdouble x_size, dx_size;
} radial_weights;

/* Makes them from the polar integrals. `wave` is K'/Delta, so that d = d_r - i wave. */
typedef radial_weights node_weigher(const mode_batch *b, const void *polar_integrals,
                                    const radial_node *node, vcplx phase, vreal wave);

/*
 * With E = exp(i Int wave dr), one solution has X = E f and dX = E f'. The other has
 * X = Delta^spin f/E and dX = Delta^spin (f' + growth f)/E.
 */
LANE_INLINE void set_terms(mode_batch *b, int spin, int index, const radial_weights *w, vcplx e,
                           vreal wave)
{
    const int at = b->grid->node[index].radius;
    const radius *here = &b->grid->radius[at];
    const gsf_side plain = b->modes.s > 0 ? GSF_SIDE_IN : GSF_SIDE_UP, other = 1 - plain;

    const radial_point *f = &b->solution[plain][at];
    vdouble scale = d_exp2(f->exponent - b->term_exponent[plain]);
    b->term[plain][index] = (source_term){
        c_mul(c_fma(w->x, f->value, c_mul(w->dx, f->slope)), c_scale_exactly(e, scale)),
        (w->x_size * c_size(f->value) + w->dx_size * c_size(f->slope)) * scale};

    f = &b->solution[other][at];
    scale = d_exp2(f->exponent - b->term_exponent[other]);
    const vreal delta = v_spread(here->delta);
    const vreal factor =
        spin ? v_scale_exactly(spin > 1 ? v_mul(delta, delta) : delta, scale) : v_from(scale);
    const vcplx growth = {v_scale_exactly(v_spread(here->log_slope), d_all(spin)),
                          v_neg(v_twice(wave))};
    const vcplx slope = c_fma(growth, f->value, f->slope);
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
