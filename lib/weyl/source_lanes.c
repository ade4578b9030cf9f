/*
 * The source integrals. The amplitude outside the orbit is
 *
 *     Z_up = (8 pi/Wr) < u^a u^b H_ab(X S exp(i m' phi - i omega' t))/u^t >,
 *
 * with H the ingoing-gauge operator of metric/reconstruct.c. For s = +2, X = Delta^2 R_in and
 * (m', omega') = (-m, -omega); for s = -2, by time reversal, X = R_in/4 and they are (m, omega).
 * With A = l.u, B = sqrt(2) conj(zeta) m.u, d = l.grad and L the angular raising operator,
 *
 *     2 Sigma u^a u^b H_ab = A^2 X (E0 LLS - 2 sigma E1 LS) + 2 A B X (E1 + E2) LS
 *         - 2 A B dX (E0 LS - sigma (E1 - E2) S) + B^2 (E0 ddX - 2 E1 dX) S,
 *
 * where sigma = i a sin(theta), E1 = 1/conj(zeta), E0 = zeta E1 and E2 = zeta E1^2. These three
 * are power series in -i a cos(theta)/r, so the average over Mino time splits into polar
 * moments and one radial integral.
 */
#include "summation/batch.h"

/* The radial factors. Each has a polynomial in 1/r that the polar integral gives. */
enum { AAX, AX, ADX, DX, DDX, FACTORS };

/* The polar integrands: LLS, sigma LS, B LS, sigma B S and B^2 S. */
enum { LLS, SIGMA_LS, B_LS, SIGMA_B_S, BB_S, INTEGRANDS };

typedef struct {
    int terms;
    vcplx c[MAX_MOMENTS + 1][FACTORS];
    vdouble size[INTEGRANDS]; /* The integrals of their absolute values. */
    double largest_phase;
} polar_integrals;

LANE_INLINE vreal spheroidal_value(const batch *b, int column)
{
    const harmonic_table *table = &b->table;
    const vreal *y = table->y + (size_t)(b->first - table->first) * table->columns + column;
    vreal sum[2] = {v_const(0), v_const(0)};
    for (int j = b->first; j <= b->last; j++, y += table->columns) {
        const vreal next = v_fma(b->mixing[j], *y, sum[0]);
        sum[0] = sum[1];
        sum[1] = next;
    }
    return v_add(sum[0], sum[1]);
}

void DEFINE_KERNEL(station_harmonics)(batch *b)
{
    for (int angle = 0, column = 2 * b->table.nodes; angle < 2; angle++)
        for (int d = 0; d <= b->station_order; d++)
            b->harmonic[angle][d] = spheroidal_value(b, column++);
}

/* The phase that one oscillation adds to exp(i m' phi - i omega' t). */
LANE_INLINE vcplx oscillation_phase(const batch *b, vdouble harmonic, lane_scalar q, lane_scalar t,
                                    lane_scalar phi, double *largest)
{
    if (q.hi == 0)
        return c_real(v_const(1));
    const vreal angle =
        v_fma(b->modes.omega, v_spread(t),
              v_sub(v_scale(v_spread(q), harmonic), v_scale(v_spread(phi), b->modes.m)));
    const double size = d_largest(d_abs(harmonic * q.hi) + d_abs(b->modes.omega.hi * t.hi));
    *largest = size > *largest ? size : *largest;
    return c_phase(b->s > 0 ? angle : v_neg(angle));
}

/* The integrands at a node, summed over both directions. SIGMA_LS and B_LS lack a factor i. */
LANE_INLINE void polar_integrands(const batch *b, int index, vreal g[INTEGRANDS],
                                  double *largest_phase)
{
    const polar_node *node = &b->polar[index];
    const double flip = b->s > 0 ? -1 : 1;
    const vreal c = v_times(b->c, flip), sine = v_spread(node->sine),
                cosine = v_spread(node->cosine);
    const vreal cot = v_mul(cosine, v_spread(node->inverse_sine));
    const vreal shift =
        v_fma(c, sine, v_sub(cot, v_scale(v_spread(node->inverse_sine), flip * b->modes.m)));
    const vreal s = spheroidal_value(b, 2 * index);
    const vreal ls = v_fma(v_add(shift, cot), s, spheroidal_value(b, 2 * index + 1));
    /* The second derivative is replaced by the angular equation. */
    const vreal lambda = v_add(b->modes.lambda, v_const(b->s + 2));
    const vreal lls =
        v_sub(v_mul(v_times(shift, 2), ls), v_mul(v_fma(v_times(c, 6), cosine, lambda), s));

    const vcplx phase =
        c_mul_real(oscillation_phase(b, b->k, node->q, node->t, node->phi, largest_phase),
                   v_spread(node->weight));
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

/* (-i)^turns x */
LANE_INLINE vcplx turned(vreal x, int turns)
{
    const vreal value = (turns + 1) & 2 ? v_neg(x) : x;
    return turns & 1 ? (vcplx){v_const(0), value} : c_real(value);
}

static void integrate_polar(const batch *b, int moments, polar_integrals *out)
{
    vreal moment[MAX_MOMENTS + 1][INTEGRANDS];
    out->largest_phase = 0;
    for (int p = 0; p < INTEGRANDS; p++) {
        out->size[p] = d_all(0);
        for (int k = 0; k <= moments; k++)
            moment[k][p] = v_const(0);
    }
    for (int i = 0; i < b->table.nodes; i++) {
        vreal g[INTEGRANDS], power = v_const(1);
        polar_integrands(b, i, g, &out->largest_phase);
        const vreal height = v_mul(b->modes.a, v_spread(b->polar[i].cosine));
        for (int k = 0; k < moments; k++, power = v_mul(power, height))
            for (int p = 0; p < INTEGRANDS; p++)
                moment[k][p] = v_fma(g[p], power, moment[k][p]);
        for (int p = 0; p < INTEGRANDS; p++)
            out->size[p] += d_abs(g[p].hi);
    }
    /* With v = -i a cos(theta)/r: E0 = 1 + 2 Sum v^k, r E1 = Sum v^k, r E2 = Sum (2k + 1) v^k. */
    out->terms = moments + 1;
    for (int k = 0; k <= moments; k++) {
        const vreal *now = moment[k], *before = moment[k ? k - 1 : moments];
        const double e0 = k ? 2 : 1;
        vcplx *c = out->c[k];
        c[AAX] =
            c_sub(turned(v_times(now[LLS], e0), k), turned(v_times(before[SIGMA_LS], 2), k + 2));
        c[AX] = turned(v_times(before[B_LS], 4 * k), k + 2);
        c[ADX] = turned(v_sub(v_times(now[B_LS], -2 * e0), v_times(before[SIGMA_B_S], 4 * (k - 1))),
                        k + 3);
        c[DX] = turned(v_times(before[BB_S], -2), k + 3);
        c[DDX] = turned(v_times(now[BB_S], e0), k);
    }
}

/* The integrand at a node is x X + dx dX, and is at most x_size |X| + dx_size |dX|. */
typedef struct {
    vcplx x, dx;
    vdouble x_size, dx_size;
} radial_weights;

LANE_INLINE radial_weights weigh_node(const batch *b, const polar_integrals *polar,
                                      const radial_node *node, vreal wave, double *largest_phase)
{
    vcplx c[FACTORS], a_power[3];
    for (int f = 0; f < FACTORS; f++)
        c[f] = polar->c[polar->terms - 1][f];
    for (int k = polar->terms - 2; k >= 0; k--)
        for (int f = 0; f < FACTORS; f++)
            c[f] = c_fma_real(c[f], v_spread(node->inverse_r), polar->c[k][f]);
    const vcplx phase = oscillation_phase(b, b->n, node->q, node->t, node->phi, largest_phase);
    for (int j = 0; j < 3; j++)
        a_power[j] = (vcplx){v_mul(phase.re, v_spread(node->even[j])),
                             v_mul(phase.im, v_spread(node->odd[j]))};

    /* The radial equation: ddX = of_x X + of_dx dX. */
    const radius *at = &b->grid->radius[node->radius];
    const vreal inverse_delta = v_spread(at->inverse_delta);
    const vreal omega_r = v_mul(v_times(b->modes.omega, b->s > 0 ? -6 : 6), v_spread(at->r));
    const vcplx of_x =
        c_mul_real((vcplx){v_add(b->modes.lambda, v_const(b->s + 2)), omega_r}, inverse_delta);
    const vcplx of_dx = c_times(
        (vcplx){v_mul(v_add(v_spread(at->height), b->modes.kappa), inverse_delta), v_neg(wave)}, 2);

    const vdouble *size = polar->size, second = size[BB_S] * node->even[0].hi;
    const double u = node->inverse_r.hi;
    return (radial_weights){
        c_fma(a_power[2], c[AAX],
              c_fma(a_power[1], c[AX], c_mul_real(c_mul(c[DDX], of_x), a_power[0].re))),
        c_fma(a_power[1], c[ADX], c_mul_real(c_fma(c[DDX], of_dx, c[DX]), a_power[0].re)),
        node->even[2].hi * (size[LLS] + 2 * u * size[SIGMA_LS]) +
            4 * u * node->even[1].hi * size[B_LS] + second * c_size(of_x),
        2 * node->even[1].hi * size[B_LS] + second * (2 * u + c_size(of_dx))};
}

/* A radial integral, its Nyquist harmonic, and the integrals of its modulus and of its terms'. */
typedef struct {
    vcplx sum, alternating;
    vdouble modulus, bound;
    vdouble spoilt; /* The bound, weighted with the roundings of the solution. */
} integral;

/* Those of one solution, in units of 2^exponent. */
typedef struct {
    integral whole, zone[ZONES];
    vdouble exponent, roundings; /* The second is the solution's largest. */
} integrals;

LANE_INLINE void add_term(vcplx term, vdouble bound, vdouble roundings, bool odd, integral *total)
{
    total->sum = c_add(total->sum, term);
    total->alternating = odd ? c_sub(total->alternating, term) : c_add(total->alternating, term);
    total->modulus += c_size(term);
    total->bound += bound;
    total->spoilt += bound * roundings;
}

LANE_INLINE void add_node(const batch *b, const radial_weights *w, int index, vreal wave,
                          gsf_side side, integrals *total)
{
    const radial_node *node = &b->grid->node[index];
    const radius *at = &b->grid->radius[node->radius];
    const radial_point *p = &b->solution[side][node->radius];
    vcplx x = p->value, dx = c_fma_real(c_turn(x), v_neg(wave), p->slope);
    if (b->s > 0) {
        const vreal delta = v_spread(at->delta), square = v_mul(delta, delta);
        const vreal growth = v_times(v_mul(delta, v_add(v_spread(at->height), b->modes.kappa)), 4);
        dx = c_fma_real(x, growth, c_mul_real(dx, square));
        x = c_mul_real(x, square);
    }
    const vdouble scale = d_exp2(p->exponent - total->exponent);
    const vcplx term = c_scale(c_fma(w->x, x, c_mul(w->dx, dx)), scale);
    const vdouble bound = (w->x_size * c_size(x) + w->dx_size * c_size(dx)) * scale;
    add_term(term, bound, p->roundings, index % 2, &total->whole);
    for (int k = 0; k < ZONES && b->split; k++)
        add_term(c_mul_real(term, v_spread(node->zone[k])), bound * node->zone[k].hi, p->roundings,
                 index % 2, &total->zone[k]);
    total->roundings = d_max(total->roundings, p->roundings);
}

/* What turns an integral into an amplitude, and the relative round-off of its terms and of that. */
typedef struct {
    vcplx factor;
    double of_terms;
    vdouble of_factor;
} conversion;

/* Gives the amplitude and its noise, and notes in the batch what the integral shows. */
static vcplx convert(batch *b, const conversion *c, const integral *in, vdouble *noise)
{
    const vdouble own = c->of_terms * in->bound + LANE_EPSILON * (2 * in->spoilt - in->bound);
    *noise = (own + c->of_factor * c_size(in->sum)) * d_sqrt(c_norm(c->factor).hi);
    b->audible |= c_size(in->sum) > 4 * own;
    /* The spectrum falls at least geometrically, so the error is the square of this ratio. */
    const vdouble allowed = sqrt(LANE_EPSILON) / 4 * in->modulus + own;
    b->resolved &= b->grid->nodes == 1 || !any_lane(c_size(in->alternating) > allowed);
    return c_mul(in->sum, c->factor);
}

static vcplx wronskian(const batch *b, int index)
{
    const radial_point *in = &b->solution[GSF_SIDE_IN][index],
                       *up = &b->solution[GSF_SIDE_UP][index];
    const radius *at = &b->grid->radius[index];
    const vreal delta = v_spread(at->delta);
    return c_mul_real(c_sub(c_mul(in->value, up->slope), c_mul(up->value, in->slope)),
                      b->s > 0 ? v_mul(delta, v_mul(delta, delta)) : v_spread(at->inverse_delta));
}

void DEFINE_KERNEL(source)(batch *b, lane_scalar inverse_gamma, int moments)
{
    const radial_grid *grid = b->grid;
    polar_integrals polar;
    integrate_polar(b, moments, &polar);

    const int inner = grid->node[0].radius, outer = grid->node[grid->nodes - 1].radius;
    integrals total[2] = {[GSF_SIDE_IN] = {.exponent = b->solution[GSF_SIDE_IN][outer].exponent},
                          [GSF_SIDE_UP] = {.exponent = b->solution[GSF_SIDE_UP][inner].exponent}};
    double largest_phase = 0;
    for (int i = 0; i < grid->nodes; i++) {
        const radial_node *node = &grid->node[i];
        const radius *at = &grid->radius[node->radius];
        const vreal wave = v_times(wavenumber(&b->modes, at), b->s > 0 ? -1 : 1); /* K'/Delta */
        const radial_weights weights = weigh_node(b, &polar, node, wave, &largest_phase);
        for (int side = 0; side < 2; side++)
            add_node(b, &weights, i, wave, side, &total[side]);
    }

    /* Roundings of the phases and of the nodes are independent from node to node. */
    const double radial_roundings =
        grid->nodes > 1 ? (b->l + largest_phase) / sqrt(grid->nodes) : 0;
    const double polar_roundings =
        b->table.nodes > 1 ? (b->l + polar.largest_phase) / sqrt(b->table.nodes) : 0;
    const double rounding = LANE_EPSILON * (2 + 0.5 * (radial_roundings + polar_roundings));

    b->wronskian = wronskian(b, inner);
    b->wronskian_exponent =
        b->solution[GSF_SIDE_IN][inner].exponent + b->solution[GSF_SIDE_UP][inner].exponent;
    const vreal constant = v_mul(v_all(b->s > 0 ? 4 * PI : PI), v_spread(inverse_gamma));
    /* Roundings that have grown also spoil the Wronskian. */
    const vdouble grown = d_max(total[0].roundings + total[1].roundings - 8, d_all(0));
    const conversion c = {c_mul_real(c_inverse(b->wronskian), constant), rounding,
                          4 * LANE_EPSILON * grown};
    b->resolved = true;
    b->significance = d_all(0);
    b->audible = (vmask){0};
    for (int side = 0; side < 2; side++) {
        const integrals *other = &total[1 - side];
        b->amplitude[side] = convert(b, &c, &other->whole, &b->noise[side]);
        b->exponent[side] = other->exponent - b->wronskian_exponent;
        b->significance =
            d_max(b->significance, c_size(other->whole.sum) / (other->whole.bound + 1e-300));
        for (int k = 0; k < ZONES && b->split; k++)
            b->zone_amplitude[side][k] = convert(b, &c, &other->zone[k], &b->zone_noise[side][k]);
    }
}
