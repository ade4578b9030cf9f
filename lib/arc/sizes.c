/* The terms of an l-mode may be far larger than it is. The errors of the arcs go with the terms. */
#include "arc/state.h"

/* With fewer, the steps are too rough to be of use. */
#define LEAST_DIGITS 12

/* The sum of the sizes of the terms of an output, in the l-mode of a field of size 1. */
static double term_size(const station *s, int l, int column)
{
    const probe_set *set = s->probes;
    const int probe = column / (2 * set->outputs), terms = jet_terms(set->points.order);
    const probe_place *place = &set->place[probe];
    const double r = (double)set->r[place->radius], big_l = l + 0.5;
    const double root = sqrt((double)horizon_delta(s->modes->a, set->r[place->radius]));
    /* About what a derivative by each coordinate brings. What a taper radiates moves as light. */
    const double speed = fmax((double)s->modes->orbit->c.total_l / r, 1);
    const double rate[4] = {[T] = big_l * speed * root / (r * r),
                            [R] = big_l / root,
                            [THETA] = big_l,
                            [PHI] = big_l * sin((double)set->theta[place->angle])};
    const probe_weight *weight =
        set->weight + ((size_t)probe * set->outputs + column % set->outputs) * terms;
    double sum = 0;
    monomial p = {{0}};
    for (int i = 0; i < terms; i++, p = monomial_next(p)) {
        double term = weight[i].size;
        for (int v = 0; v < 4; v++)
            for (int k = 0; k < p.power[v]; k++)
                term *= rate[v];
        sum += term;
    }
    return sum;
}

void gsf__measure_field(station_state *state, int l, const gsf_estimate *modes)
{
    const station *s = &state->station;
    state->field_size = 0;
    for (int i = 0; i < column_count(s); i++) {
        const int column = column_of(s, i);
        const double terms = term_size(s, l, column);
        if (terms > 0)
            state->field_size = fmax(state->field_size, size_of(modes[column].value) / terms);
    }
}

double gsf__set_term_sizes(arc_method *a, const station_state *state, int measured_l)
{
    const station *s = &state->station;
    /* The l-modes of a derivative at the body grow about as L. */
    const double growth = (a->request->l + 0.5) / (measured_l + 0.5);
    double digits = LEAST_DIGITS;
    for (int i = 0; i < column_count(s); i++) {
        const int column = column_of(s, i);
        const double size = growth * state->field_size * term_size(s, measured_l, column);
        const double allowed = a->setting.allowance * a->request->scale[column];
        a->size[column] = size;
        if (size > 0)
            digits = fmax(digits, log(size / allowed) + SPARE_DIGITS);
    }
    return fmin(digits, MOST_DIGITS);
}
