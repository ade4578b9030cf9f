/*
 * From the integrals along an arc to the outputs of the probe at its centre. Each mode stands for
 * its mirror (l, -m, -omega) too, which is (-1)^s times the conjugate, at pi - theta, of the mode
 * that the mirror image of the arc makes.
 */
#include "arc/bundle.h"
#include "radial/derivatives.h"

void KERNEL(arc_field_start)(const station *s, const sampled_arcs *arcs, mode_batch *b,
                             station_field *field)
{
    const int index = arcs->grid->point_radius[arcs->nodes], order = s->probes->points.order;
    const radius *at = &arcs->grid->radius[index];
    const vcplx wave = wave_factor(&b->modes, at);
    radial_equation equation;
    expand_radial_equation(&b->modes, at, order, &equation);
    for (int solution = 0; solution < 2; solution++) {
        const radial_point *f = &b->solution[solution][index];
        radial_point r;
        KERNEL(radial_restore_wave)(&b->modes, solution, at, &wave, f, &r);
        const vdouble scale = d_exp2(r.exponent - f->exponent);
        noisy_value d[ORDERS] = {{c_scale_exactly(r.value, scale), d_all(0)},
                                 {c_scale_exactly(r.slope, scale), d_all(0)}};
        differentiate(&equation, order, d);
        for (int k = 0; k <= order; k++)
            field->radial[solution][k] = d[k].value;
    }
    /* d_t brings -i omega, and d_phi brings i m. */
    monomial p = {{0}};
    for (int i = 0; i < jet_terms(order); i++, p = monomial_next(p)) {
        vcplx factor = c_real(v_const(1));
        for (int k = 0; k < p.power[T]; k++)
            factor = c_turn(c_mul_real(factor, v_neg(b->modes.omega)));
        for (int k = 0; k < p.power[PHI]; k++)
            factor = c_turn(c_scale(factor, b->modes.m));
        field->by_t_and_phi[i] = factor;
        field->term[i] = p;
    }
    /* The part of a source that is odd under reflection is that of the modes with an odd k. */
    const vcplx over_wronskian = c_inverse(wronskian(b, index));
    for (int odd = 0; odd < 2; odd++) {
        b->coupling = over_wronskian;
        b->k = d_all(odd);
        if (s->field.invert)
            s->field.invert(b);
        field->factor[odd] = b->coupling;
    }
}

/* The radial derivatives of the mode of each image, on one side, and their round-off. */
typedef struct {
    vcplx of[2][ORDERS];
    vdouble noise[ORDERS];
} side_field;

static void set_side(const station *s, const mode_batch *b, const station_field *field,
                     const arc_integrals *integrals, int direction, int side, side_field *out)
{
    const int order = s->probes->points.order;
    /* Without an image of its own, an arc is on the equator or its modes have a parity. */
    const double sign = s->probes->points.equator ? 1 : parity(b->l + (int)b->modes.m[0]);
    *out = (side_field){0};
    for (int solution = 0; solution < 2; solution++) {
        const vcplx own = integrals->of[direction][0][side][solution];
        const vcplx image = integrals->images > 1 ? integrals->of[direction][1][side][solution]
                                                  : c_times(own, sign);
        const vcplx even = c_mul(c_times(c_add(own, image), 0.5), field->factor[0]);
        const vcplx odd = c_mul(c_times(c_sub(own, image), 0.5), field->factor[1]);
        const vcplx amplitude[2] = {c_add(even, odd), c_sub(even, odd)};
        const vdouble noise =
            field->noise[side][solution] * integrals->harmonic_size * c_modulus(field->factor[0]);
        for (int k = 0; k <= order; k++) {
            const vcplx r = field->radial[1 - solution][k];
            for (int i = 0; i < 2; i++)
                out->of[i][k] = c_fma(amplitude[i], r, out->of[i][k]);
            out->noise[k] += noise * c_size(r);
        }
    }
}

/* All of a derivative but its radial factor: for the mode, and for its mirror before conjugation.
 */
typedef struct {
    vcplx of[2];
    vdouble size_square;
} angular_factor;

static void weigh_side(const probe_set *set, int probe, const station_field *field,
                       const side_field *f, const angular_factor *angular, arc_term *terms)
{
    const int count = jet_terms(set->points.order);
    noisy_value derivative[JET_MAX_TERMS]; /* With the squares of their round-off. */
    for (int i = 0; i < count; i++) {
        const int k = field->term[i].power[R];
        derivative[i] = (noisy_value){
            c_fma(f->of[0][k], angular[i].of[0], c_conjugate(c_mul(f->of[1][k], angular[i].of[1]))),
            f->noise[k] * f->noise[k] * angular[i].size_square};
    }
    const probe_weight *weight = set->weight + (size_t)probe * set->outputs * count;
    for (int output = 0; output < set->outputs; output++) {
        vreal re = v_const(0), im = v_const(0);
        vdouble square = d_all(0);
        for (int i = 0; i < count; i++, weight++) {
            re = v_fma(v_spread(weight->re), derivative[i].value.re, re);
            im = v_fma(v_spread(weight->im), derivative[i].value.im, im);
            square = d_fma(d_all(weight->size * weight->size), derivative[i].noise, square);
        }
        terms[output] = (arc_term){v_sub(re, im), d_sqrt(square)};
    }
}

void KERNEL(arc_observe)(const station *s, int arc, const mode_batch *b, const station_field *field,
                         const arc_integrals *integrals, arc_term *terms)
{
    const probe_set *set = s->probes;
    const int *probe = s->centre[arc].probe, order = set->points.order;
    const vreal *here = b->angular + (size_t)set->place[*probe].angle * angle_columns(&set->points);
    const vreal *opposite = set->points.equator ? here : here + order + 1;
    angular_factor angular[JET_MAX_TERMS];
    for (int i = 0; i < jet_terms(order); i++) {
        const int d = field->term[i].power[THETA];
        const vcplx factor = field->by_t_and_phi[i];
        const vdouble size = c_size(factor) * (d_abs(here[d].hi) + d_abs(opposite[d].hi));
        angular[i] = (angular_factor){
            {c_mul_real(factor, here[d]),
             c_mul_real(factor, (b->modes.s + d) % 2 ? v_neg(opposite[d]) : opposite[d])},
            size * size};
    }
    for (int direction = 0; direction < s->directions; direction++)
        for (int side = 0; side < 2; side++, terms += set->outputs) {
            side_field f;
            set_side(s, b, field, integrals, direction, side, &f);
            weigh_side(set, probe[direction], field, &f, angular, terms);
        }
}
