/*
 * Evaluates probes on a batch.
 *
 * The mirror of a mode is (-1)^k times its conjugate at pi - theta. So the real part of a
 * weight meets the sum of S at the two angles, and the imaginary part their difference.
 */
#include "summation/probe.h"

enum { ORDERS = JET_MAX_ORDER + 1, PARTS = 2 };

/* Derivative d of the sum and of the difference. */
typedef struct {
    vreal part[ORDERS][PARTS];
} angular_factors;

/* Each term's derivatives by t and phi give a real factor, times i if it is `odd`. */
typedef struct {
    int terms;
    struct {
        vreal factor;
        int r, theta;
        bool odd;
    } term[JET_MAX_TERMS];
} term_table;

/* Weights on the derivatives [r][theta] of the mode, for both parts. */
typedef struct {
    vcplx weight[ORDERS][ORDERS][PARTS];
    vdouble size[ORDERS][ORDERS];
} contracted;

static angular_factors fold(const probe_set *set, const batch *b, const vreal *here,
                            const vreal *mirror, vreal scale)
{
    angular_factors a;
    /* Modes with m = 0 are all visited, so there each of a pair takes half. */
    const vdouble share = set->mirrors ? b->weight / 2 : b->weight;
    vdouble sign = set->mirrors ? d_parity(b->k) : d_all(0);
    scale = v_scale(scale, share);
    for (int d = 0; d <= set->where.order; d++, sign = -sign) {
        const vreal other = v_scale(mirror[d], sign);
        a.part[d][0] = v_mul(v_add(here[d], other), scale);
        a.part[d][1] = v_mul(v_sub(here[d], other), scale);
    }
    return a;
}

static void tabulate_terms(const batch *b, int order, term_table *table)
{
    vreal omega[ORDERS] = {v_const(1)};
    vdouble m[ORDERS] = {d_all(1)};
    for (int k = 1; k <= order; k++) {
        omega[k] = v_mul(omega[k - 1], v_neg(b->modes.omega));
        m[k] = m[k - 1] * b->modes.m;
    }
    table->terms = jet_terms(order);
    monomial p = {{0}};
    for (int i = 0; i < table->terms; i++, p = monomial_next(p)) {
        const int turns = p.power[T] + p.power[PHI];
        table->term[i].factor =
            v_scale(omega[p.power[T]], turns & 2 ? -m[p.power[PHI]] : m[p.power[PHI]]);
        table->term[i].r = p.power[R];
        table->term[i].theta = p.power[THETA];
        table->term[i].odd = turns & 1;
    }
}

/*
 * Derivative k of any solution is of_value[k] R + of_slope[k] R'. They follow by Leibniz's rule
 * from Delta^2 R'' + (s+1) Delta Delta' R' + V R = 0, whose coefficients are polynomials.
 */
static void radial_derivatives(const batch *b, const radius *at, int order, vcplx of[ORDERS][2])
{
    const vcplx zero = c_real(v_const(0)), one = c_real(v_const(1));
    of[0][0] = of[1][1] = one;
    of[0][1] = of[1][0] = zero;
    if (order < 2)
        return;
    const int s = b->s;
    const vreal omega = b->modes.omega, lambda = b->modes.lambda, r = v_spread(at->r);
    const vreal x = v_add(v_spread(at->height), b->modes.kappa), delta = v_spread(at->delta);
    const vreal k = v_mul(wavenumber(&b->modes, at), delta), wr = v_mul(omega, r), xx = v_mul(x, x);
    /* Each with its first two derivatives. V = K^2 - lambda Delta + 2is (2 omega r Delta - x K). */
    const vreal p2[3] = {v_mul(delta, delta), v_times(v_mul(delta, x), 4),
                         v_times(v_add(delta, v_times(xx, 2)), 4)};
    const vreal p1[3] = {v_times(p2[1], (s + 1) / 2.0), v_times(p2[2], (s + 1) / 2.0),
                         v_times(x, 12 * (s + 1))};
    const vcplx p0[3] = {
        {v_sub(v_mul(k, k), v_mul(lambda, delta)),
         v_times(v_sub(v_times(v_mul(wr, delta), 2), v_mul(x, k)), 2 * s)},
        {v_sub(v_times(v_mul(k, wr), 4), v_times(v_mul(lambda, x), 2)),
         v_times(v_sub(v_times(v_fma(omega, delta, v_mul(wr, x)), 2), k), 2 * s)},
        {v_sub(v_times(v_fma(k, omega, v_times(v_mul(wr, wr), 2)), 4), v_times(lambda, 2)),
         v_times(v_mul(omega, x), 12 * s)}};
    const vreal inverse = v_neg(v_mul(v_spread(at->inverse_delta), v_spread(at->inverse_delta)));
    for (int n = 0; n + 2 <= order; n++)
        for (int i = 0; i < 2; i++) {
            vcplx sum = zero;
            for (int j = 0; j <= n; j++) {
                vcplx term = c_fma(p0[j], of[n - j][i], c_mul_real(of[n - j + 1][i], p1[j]));
                if (j > 0)
                    term = c_fma_real(of[n - j + 2][i], p2[j], term);
                sum = c_add(sum, n == 2 && j == 1 ? c_times(term, 2) : term);
            }
            of[n + 2][i] = c_mul_real(sum, inverse);
        }
}

/* The derivatives of one side's field at a point, and how much round-off each may hold. */
typedef struct {
    vcplx d[ORDERS];
    vdouble size[ORDERS], noise[ORDERS];
} radial_field;

static void radial_field_at(const batch *b, gsf_side side, int index, int order,
                            vcplx of[ORDERS][2], vcplx factor, vdouble roundings,
                            radial_field *field)
{
    const radial_point *p = &b->solution[side][index];
    const vdouble scale = d_exp2(b->exponent[side] + p->exponent);
    const vcplx amplitude = c_scale(c_mul(b->amplitude[side], factor), scale);
    const vdouble size = d_sqrt(c_norm(b->amplitude[side]).hi),
                  gain = d_sqrt(c_norm(factor).hi) * scale;
    for (int k = 0; k <= order; k++) {
        const vcplx d = k < 2 ? (k ? p->slope : p->value)
                              : c_fma(of[k][0], p->value, c_mul(of[k][1], p->slope));
        const vdouble modulus = d_sqrt(c_norm(d).hi) * gain;
        field->d[k] = c_mul(d, amplitude);
        field->size[k] = modulus * size;
        field->noise[k] =
            modulus * (b->noise[side] + LANE_EPSILON * (roundings + p->roundings - 1) * size);
    }
}

LANE_INLINE void contract_weights(const term_table *table, const probe_weight *weight, int order,
                                  contracted *out)
{
    for (int r = 0; r <= order; r++)
        for (int d = 0; r + d <= order; d++) {
            out->weight[r][d][0] = out->weight[r][d][1] = c_real(v_const(0));
            out->size[r][d] = d_all(0);
        }
    for (int i = 0; i < table->terms; i++) {
        if (weight[i].size == 0)
            continue;
        const vreal factor = table->term[i].factor;
        const bool odd = table->term[i].odd;
        vcplx *w = out->weight[table->term[i].r][table->term[i].theta];
        vreal *first = odd ? &w[0].im : &w[0].re, *second = odd ? &w[1].re : &w[1].im;
        *first = v_fma(v_spread(weight[i].re), factor, *first);
        *second = v_fma(v_spread(weight[i].im), odd ? v_neg(factor) : factor, *second);
        out->size[table->term[i].r][table->term[i].theta] += weight[i].size * d_abs(factor.hi);
    }
}

/* What multiplies each angular factor. */
typedef struct {
    vreal part[ORDERS][PARTS];
    vdouble size[ORDERS], noise[ORDERS];
} angular_weights;

LANE_INLINE void contract_radial(const contracted *c, const radial_field *field, int order,
                                 angular_weights *out)
{
    for (int d = 0; d <= order; d++) {
        out->part[d][0] = out->part[d][1] = v_const(0);
        out->size[d] = out->noise[d] = d_all(0);
        for (int r = 0; r + d <= order; r++) {
            for (int p = 0; p < PARTS; p++) {
                const vcplx w = c->weight[r][d][p];
                out->part[d][p] = v_fma(w.re, field->d[r].re,
                                        v_fma(v_neg(w.im), field->d[r].im, out->part[d][p]));
            }
            out->size[d] += c->size[r][d] * field->size[r];
            out->noise[d] += c->size[r][d] * field->noise[r];
        }
    }
}

LANE_INLINE void add_terms(const angular_weights *w, const angular_factors *a, int order,
                           int offset, int column, tally *t)
{
    vreal term = v_const(0);
    vdouble size = d_all(0), noise = d_all(0);
    for (int d = 0; d <= order; d++) {
        term = v_fma(w->part[d][0], a->part[d][0], v_fma(w->part[d][1], a->part[d][1], term));
        const vdouble angular = d_max(d_abs(a->part[d][0].hi), d_abs(a->part[d][1].hi));
        size += w->size[d] * angular;
        noise += w->noise[d] * angular;
    }
    /* `noise` adds the moduli of all terms, whose roundings are in fact independent. */
    tally_add(t, offset, column, term, noise * (order ? 0.25 : 1));
    tally_hear(t, column, size, noise);
}

/* The angular factors of each l that the batch feeds. Returns the offset of the first from b->l. */
static int fold_all(const probe_set *set, const batch *b, angular_factors *angular, int *count,
                    tally *t)
{
    *count = 1;
    if (!set->spherical) {
        angular[0] = fold(set, b, b->harmonic[0], b->harmonic[1], v_const(1));
        return 0;
    }
    const int first = max_int(b->first, b->l - MAX_REACH),
              last = min_int(b->last, b->l + MAX_REACH);
    const harmonic_table *table = &b->table;
    for (int j = first; j <= last; j++) {
        const vreal *y =
            table->y + (size_t)(j - table->first) * table->columns + 2 * (size_t)table->nodes;
        angular[j - first] = fold(set, b, y, y + set->where.order + 1, b->mixing[j]);
    }
    *count = last - first + 1;
    t->lowest = min_int(t->lowest, t->reach + first - b->l);
    t->highest = max_int(t->highest, t->reach + last - b->l);
    return first - b->l;
}

void DEFINE_KERNEL(probe)(const void *context, const batch *b, tally *t)
{
    const probe_set *set = context;
    const int order = set->where.order, sides = probe_sides(set);
    const gsf_side first_side = set->where.sides & 1U << GSF_SIDE_IN ? GSF_SIDE_IN : GSF_SIDE_UP;
    angular_factors angular[2 * MAX_REACH + 1];
    int rows;
    const int offset = fold_all(set, b, angular, &rows, t);
    term_table table;
    tabulate_terms(b, order, &table);
    const vcplx common = set->factor ? set->factor(b) : c_real(v_const(1));

    const probe_weight *weight = set->weight;
    for (int point = 0; point < set->where.count; point++) {
        const probe_phase *at = &set->phase[point];
        const int index = b->grid->station[point];
        const vreal turned =
            v_sub(v_scale(v_spread(at->phi), b->modes.m), v_scale(v_spread(at->q_r), b->n));
        const vreal elapsed = v_mul(b->modes.omega, v_spread(at->t));
        const vcplx factor = c_mul(common, c_phase(v_sub(turned, elapsed)));
        /* Away from the radius of the Wronskian, the errors of R no longer cancel. */
        const radius *here = &b->grid->radius[index];
        const vdouble travel =
            b->grid->radii > 1 ? 4 + b->l + d_abs(b->modes.omega.hi) * here->r.hi : d_all(0);
        const vdouble roundings = travel + d_abs(turned.hi) + d_abs(elapsed.hi);

        vcplx of[ORDERS][2];
        radial_field field[2];
        radial_derivatives(b, here, order, of);
        for (int i = 0; i < sides; i++)
            radial_field_at(b, first_side + i, index, order, of, factor, roundings, &field[i]);
        for (int output = 0; output < set->outputs; output++, weight += table.terms) {
            contracted c;
            contract_weights(&table, weight, order, &c);
            for (int i = 0; i < sides; i++) {
                angular_weights w;
                contract_radial(&c, &field[i], order, &w);
                for (int row = 0; row < rows; row++)
                    add_terms(&w, &angular[row], order, offset + row,
                              (point * sides + i) * set->outputs + output, t);
            }
        }
    }
}
