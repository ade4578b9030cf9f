/* The radial integrals of the source, whole and under each window, with their round-off. */
#include "summation/batch.h"

/*
 * The roundings that a solution has from its first few steps are smooth in r. Like those of the
 * harmonics, they change an integral in proportion to its value, and not to its terms.
 */
#define SMOOTH_ROUNDINGS 4

/* How many roundings a term adds to an integral, apart from a solution's further ones. */
static vdouble term_roundings(const mode_batch *b)
{
    /* Those of the position and phase of a node are independent from node to node. */
    const radial_grid *grid = b->grid;
    const radius *inner = &grid->radius[grid->node[0].radius];
    const radius *outer = &grid->radius[grid->node[grid->nodes - 1].radius];
    const vdouble phase =
        d_max(wave_phase_size(&b->modes, inner), wave_phase_size(&b->modes, outer));
    /* The orbit's own phase holds n roundings, which show where the wide type is a double. */
    const double orbital = WIDE_EPSILON < LANE_EPSILON ? 0 : 2;
    const vdouble radial = 5 + 0.25 * b->l + 0.75 * phase + orbital * d_abs(b->n);
    const double polar = b->polar->nodes > 1 ? (8 + b->l) / sqrt(b->polar->nodes) : 0;
    return polar + (grid->nodes > 1 ? radial / sqrt(grid->nodes) : d_all(1));
}

/*
 * Sums the terms of one solution in the direction in which it grows, keeping every partial sum:
 * running[j] is that of the nodes before j for In, and of those from j on for Up. Turns each
 * term's bound into its round-off. Returns whether the grid resolves the integrand.
 */
static bool accumulate(mode_batch *b, gsf_side side, vdouble roundings, noisy_value *running,
                       vdouble *most_roundings)
{
    const radial_grid *grid = b->grid;
    const int direction = side == GSF_SIDE_IN ? 1 : -1, nodes = grid->nodes;
    noisy_value sum = {c_zero(), d_all(0)};
    const double smooth = nodes > 1 ? SMOOTH_ROUNDINGS : 0;
    vcplx alternating = c_zero();
    vdouble modulus = d_all(0), most = d_all(0);
    running += direction > 0 ? 0 : nodes;
    *running = sum;
    for (int i = 0, j = direction > 0 ? 0 : nodes - 1; i < nodes; i++, j += direction) {
        source_term *term = &b->term[side][j];
        const vdouble own = b->solution[side][grid->node[j].radius].roundings;
        term->bound *= LANE_EPSILON * (roundings + 2 * d_max(own - smooth, d_all(0)));
        most = d_max(most, own);
        sum = (noisy_value){c_add(sum.value, term->value), sum.noise + term->bound};
        *(running += direction) = sum;
        alternating = c_sub(term->value, alternating);
        modulus += c_size(term->value);
    }
    *most_roundings = most;
    /* The spectrum falls at least geometrically, so the error is the square of the part that the
     * Nyquist harmonic has in it. */
    return nodes == 1 || b->lean ||
           !any_lane(c_size(alternating) > sqrt(LANE_EPSILON) / 4 * modulus + sum.noise);
}

/* The two integrals under one window. */
static void integrate_edge(const mode_batch *b, const window_edge *edge,
                           noisy_value *const running[2], noisy_value integral[2])
{
    noisy_value sum[2] = {running[GSF_SIDE_IN][edge->first], running[GSF_SIDE_UP][edge->end]};
    const window_weight *weight = edge->weight;
    for (int j = edge->first; j < edge->end; j++, weight++) {
        UNROLLED
        for (int side = 0; side < 2; side++) {
            const source_term *term = &b->term[side][j];
            const vreal share = v_spread(weight->share[side]);
            sum[side].value = c_fma_real(term->value, share, sum[side].value);
            sum[side].noise = d_fma(term->bound, share.hi, sum[side].noise);
        }
    }
    integral[0] = sum[0];
    integral[1] = sum[1];
}

/* The integral over one solution gives the amplitude of the other. */
LANE_INLINE void set_amplitudes(const mode_batch *b, const noisy_value integral[2],
                                vdouble factor_size, vdouble factor_noise, noisy_value amplitude[2])
{
    for (int side = 0; side < 2; side++) {
        const noisy_value *other = &integral[1 - side];
        amplitude[side] =
            (noisy_value){c_mul(other->value, b->factor),
                          other->noise * factor_size + c_size(other->value) * factor_noise};
    }
}

bool KERNEL(integrate_source)(mode_batch *b, noisy_value *running)
{
    const int nodes = b->grid->nodes, inner = b->grid->node[0].radius;
    noisy_value *const partial[2] = {running, running + nodes + 1};
    const vdouble roundings = term_roundings(b);
    vdouble most[2];
    for (int side = 0; side < 2; side++)
        if (!accumulate(b, side, roundings, partial[side], &most[side]))
            return false;

    b->factor = c_mul(b->coupling, c_inverse(wronskian(b, inner)));
    b->wronskian_exponent =
        b->solution[GSF_SIDE_IN][inner].exponent + b->solution[GSF_SIDE_UP][inner].exponent;
    /* Roundings that have grown also spoil the Wronskian. */
    const vdouble size = c_modulus(b->factor);
    const vdouble grown = 4 * d_max(most[0] + most[1] - 2 * SMOOTH_ROUNDINGS, d_all(0));
    /* The rounding of lambda changes the rate at which the solutions grow across the orbit. */
    const radius *radii = b->grid->radius;
    const double span = log(radii[b->grid->node[nodes - 1].radius].r.hi / radii[inner].r.hi);
    const double smooth = nodes > 1 ? 2 * SMOOTH_ROUNDINGS + 2 * (b->l + 4) * span : 0;
    const vdouble noise = LANE_EPSILON * (grown + smooth) * size;
    noisy_value integral[2] = {partial[GSF_SIDE_IN][nodes], partial[GSF_SIDE_UP][0]};
    set_amplitudes(b, integral, size, noise, b->amplitude);
    for (int side = 0; side < 2; side++)
        b->exponent[side] = b->term_exponent[1 - side] - b->wronskian_exponent;
    for (int i = 0; b->windows && i < b->windows->shape.edges; i++) {
        integrate_edge(b, &b->windows->edge[i], partial, integral);
        set_amplitudes(b, integral, size, noise, b->windowed[i]);
    }
    return true;
}
