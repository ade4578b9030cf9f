/* The source integrals along an arc, with a frequency in each lane. See weyl/event.h. */
#include "arc/bundle.h"
#include "weyl/source.h"

#include <string.h>

void KERNEL(arc_operands)(const sampled_arcs *arcs, const mode_batch *b, radial_operands *operands,
                          vdouble noise[2][2])
{
    const radial_grid *grid = arcs->grid;
    const int centre = grid->point_radius[arcs->nodes];
    /* Those of a node's harmonic and phase. */
    const vdouble roundings =
        4 + 0.5 * b->l + 0.5 * wave_phase_size(&b->modes, &grid->radius[centre]);
    vdouble square[2][2] = {{d_all(0), d_all(0)}, {d_all(0), d_all(0)}};
    for (int n = 0; n < arcs->nodes; n++) {
        const arc_node *node = &arcs->node[n];
        const int index = grid->point_radius[n];
        const radius *at = &grid->radius[index];
        const vcplx wave = wave_factor(&b->modes, at);
        for (int solution = 0; solution < 2; solution++) {
            if (!node->acts[solution])
                continue;
            const radial_point *f = &b->solution[solution][index];
            vcplx *x = operands[n].x[solution];
            set_operands(&b->modes, solution, at, wave, f,
                         d_exp2(f->exponent - b->solution[solution][centre].exponent), x);
            const vdouble size = (roundings + f->roundings) *
                                 (node->size[0] * c_size(x[0]) + node->size[1] * c_size(x[1]) +
                                  node->size[2] * c_size(x[2]));
            UNROLLED
            for (int side = 0; side < 2; side++) {
                const vdouble part = size * node->share[side][solution].hi;
                square[side][solution] = d_fma(part, part, square[side][solution]);
            }
        }
    }
    for (int i = 0; i < 4; i++)
        noise[i / 2][i % 2] = LANE_EPSILON * d_sqrt(square[i / 2][i % 2]);
}

/* Sum_j b_j Y_j, or the same of LY_j, at the angles of a block. */
static void mix_block(const arc_harmonics *table, const spheroidal_lanes *h, const vreal *y,
                      vreal *mixed)
{
    vreal sum[BLOCK_ANGLES];
    UNROLLED
    for (int i = 0; i < BLOCK_ANGLES; i++)
        sum[i] = v_const(0);
    for (int j = table->first_used; j <= table->last_used;
         j++, y += (size_t)table->kinds * BATCHES) {
        UNROLLED
        for (int i = 0; i < BLOCK_ANGLES; i++)
            sum[i] = v_fma(h->mixing[j], v_spread(v_lane(&y[i / LANES], i % LANES)), sum[i]);
    }
    UNROLLED
    for (int i = 0; i < BLOCK_ANGLES; i++)
        mixed[i] = sum[i];
}

LANE_INLINE vcplx c_spread(lane_complex z)
{
    return (vcplx){v_spread(z.re), v_spread(z.im)};
}

/* Adds a term that one solution weighs to the integrals of both sides. */
LANE_INLINE void share_term(const arc_node *node, int solution, vcplx term, vcplx of[2][2])
{
    UNROLLED
    for (int side = 0; side < 2; side++)
        of[side][solution] =
            c_fma_real(term, v_spread(node->share[side][solution]), of[side][solution]);
}

/* The mirror image has the conjugate weights, and `s` holds its LS with the opposite sign. */
LANE_INLINE void add_terms(const arc_node *node, const lane_complex *weight, bool mirrored,
                           const vreal s[3], vcplx phase, const radial_operands *radial,
                           vcplx of[2][2])
{
    vcplx p[3] = {
        c_fma_real(c_spread(weight[X_LLS]), s[2], c_mul_real(c_spread(weight[X_LS]), s[1])),
        c_fma_real(c_spread(weight[DX_LS]), s[1], c_mul_real(c_spread(weight[DX_S]), s[0])),
        c_mul_real(c_spread(weight[DDX_S]), s[0])};
    UNROLLED
    for (int i = 0; i < 3; i++)
        p[i] = mirrored ? c_conjugate(p[i]) : p[i];
    UNROLLED
    for (int solution = 0; solution < 2; solution++) {
        const vcplx *x = radial->x[solution];
        if (node->acts[solution])
            share_term(node, solution,
                       c_mul(c_fma(x[0], p[0], c_fma(x[1], p[1], c_mul(x[2], p[2]))), phase), of);
    }
}

/* `mixed` holds S and Sum b_j LY_j. */
LANE_INLINE void add_image(const angular_operator *op, const arc_node *node, const arc_event *event,
                           bool mirrored, vreal mixed_y, vreal mixed_ly, vcplx phase,
                           const radial_operands *radial, arc_integrals *out)
{
    const vreal sine = v_spread(event->sine), cosine = v_spread(event->cosine);
    const vreal tangent = v_spread(event->half_tangent),
                cotangent = v_spread(event->half_cotangent);
    /* cot(theta) - m'/sin(theta), in a form that keeps its digits at the poles. */
    const vreal c_sine = v_mul(op->c, sine);
    const vreal shift = v_fma(op->of_half_cotangent, mirrored ? tangent : cotangent,
                              v_fma(op->of_half_tangent, mirrored ? cotangent : tangent, c_sine));
    const vreal ls = v_fma(c_sine, mixed_y, mixed_ly);
    const vreal s[3] = {mixed_y, mirrored ? v_neg(ls) : ls,
                        twice_raised(op, shift, mirrored ? v_neg(cosine) : cosine, mixed_y, ls)};
    for (int direction = 0; direction < DIRECTIONS; direction++, phase = c_conjugate(phase))
        if (node->serves[direction])
            add_terms(node, event->weight[direction], mirrored, s, phase, radial,
                      out->of[direction][mirrored]);
}

/* For a source without derivatives. */
static void add_plain_node(const arc_node *node, const arc_event *event, vreal s, vcplx phase,
                           const radial_operands *radial, arc_integrals *out)
{
    for (int direction = 0; direction < DIRECTIONS; direction++, phase = c_conjugate(phase)) {
        const vcplx p = c_mul(c_mul_real(c_spread(event->weight[direction][X_S]), s), phase);
        for (int solution = 0; solution < 2 && node->serves[direction]; solution++)
            if (node->acts[solution])
                share_term(node, solution, c_mul(radial->x[solution][0], p), out->of[direction][0]);
    }
}

/* Sets S and Sum b_j LY_j at the angles of a block. Without a table the arc is on the equator. */
static void set_harmonics(const arc_harmonics *table, const mode_batch *b, int arc, int block,
                          vreal mixed[2][BLOCK_ANGLES])
{
    if (table->last < table->first) {
        const vreal ly =
            v_fma(v_from(b->modes.s > 0 ? b->modes.m : -b->modes.m), b->angular[0], b->angular[1]);
        for (int i = 0; i < BLOCK_ANGLES && block == 0; i++) {
            mixed[0][i] = b->angular[0];
            mixed[1][i] = ly;
        }
        return;
    }
    const size_t row = (size_t)table->kinds * BATCHES, rows = table->last - table->first + 1;
    const vreal *y =
        table->y +
        (((size_t)arc * table->blocks + block) * rows + (table->first_used - table->first)) * row;
    for (int kind = 0; kind < table->kinds; kind++)
        mix_block(table, b->harmonic, y + (size_t)kind * BATCHES, mixed[kind]);
}

void KERNEL(arc_integrate)(const sampled_arcs *arcs, int arc, const arc_harmonics *table,
                           const mode_batch *b, const radial_operands *operands, arc_integrals *out)
{
    const angular_operator op = angular_operator_of(b);
    const int images = table->images, per_block = BLOCK_ANGLES / images;
    memset(out, 0, sizeof *out);
    out->images = images;
    vreal mixed[2][BLOCK_ANGLES];
    for (int first = 0; first < arcs->nodes; first += per_block) {
        set_harmonics(table, b, arc, first / per_block, mixed);
        const arc_event *event = arcs->event + (size_t)arc * arcs->nodes + first;
        const int count = min_int(per_block, arcs->nodes - first);
        /* The phases go first, in a loop short enough for the processor to overlap its passes. */
        vcplx phase[BLOCK_ANGLES];
        for (int i = 0; i < count; i++)
            phase[i] = c_phase(v_fma(b->modes.omega, v_spread(event[i].t),
                                     v_scale(v_spread(event[i].phi), -b->modes.m)));
        for (int i = 0; i < count; i++) {
            const arc_node *node = &arcs->node[first + i];
            const radial_operands *radial = &operands[first + i];
            const int at = i * images;
            out->harmonic_size = d_max(out->harmonic_size, d_abs(mixed[0][at].hi));
            if (table->kinds == 1) {
                add_plain_node(node, &event[i], mixed[0][at], phase[i], radial, out);
                continue;
            }
            add_image(&op, node, &event[i], false, mixed[0][at], mixed[1][at], phase[i], radial,
                      out);
            if (images > 1)
                add_image(&op, node, &event[i], true, mixed[0][at + 1], mixed[1][at + 1], phase[i],
                          radial, out);
        }
    }
    /* On the equator S may vanish where LS does not. */
    if (table->kinds > 1)
        out->harmonic_size = d_max(out->harmonic_size, d_abs(mixed[1][0].hi) / (b->l + 0.5));
}
