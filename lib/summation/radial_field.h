/* The radial factor of a mode at a field point, and its derivatives. Part of probe_lanes.c. */
#ifndef GSF_RADIAL_FIELD_H
#define GSF_RADIAL_FIELD_H

#include "radial/derivatives.h"
#include "summation/batch.h"
#include "summation/probe.h"

/* Whether any of the source acts through the solution of `side` under this window. */
static bool has_source(const mode_batch *b, const window_edge *edge, gsf_side side)
{
    return side == GSF_SIDE_UP ? edge->end > 0 : edge->first < b->grid->nodes;
}

/* The roundings by which a solution changes its normalization between a radius and the source. */
static vdouble drift_to_source(const mode_batch *b, gsf_side side, int index)
{
    const radial_grid *grid = b->grid;
    const bool behind =
        grid->nodes > 0 && (side == GSF_SIDE_IN ? index < grid->node[0].radius
                                                : index > grid->node[grid->nodes - 1].radius);
    return behind ? 2 * d_max(b->drift[side] - 1, d_all(0)) : d_all(0);
}

/*
 * The derivatives of the field of each wanted side at one radius of a set, with the squares of
 * their round-off. Under a window each is the sum of an In and an Up part.
 */
static void radial_fields(const probe_set *set, const mode_batch *b, int point,
                          noisy_value field[2][ORDERS])
{
    const field_points *points = &set->points;
    const int index = b->grid->point_radius[point], sides = side_count(points);
    const radius *at = &b->grid->radius[index];
    const vdouble frequency = d_abs(b->modes.omega.hi);
    /* Away from the radius of the Wronskian, the errors of R no longer cancel. */
    const vdouble roundings =
        (b->grid->radii > 1 ? 4 + b->l + wave_phase_size(&b->modes, at) : d_all(0)) +
        4 * WIDE_EPSILON / LANE_EPSILON * frequency * set->elapsed;
    const vcplx wave = wave_factor(&b->modes, at);
    for (int i = 0; i < sides; i++)
        field[i][0] = field[i][1] = (noisy_value){c_zero(), d_all(0)};
    for (int side = 0; side < 2; side++) {
        radial_point r;
        bool known = false;
        for (int i = 0; i < sides; i++) {
            const int edge = point * sides + i;
            if (b->windows ? !has_source(b, &b->windows->edge[edge], side)
                           : side != (int)wanted_side(points, i))
                continue;
            if (!known)
                KERNEL(radial_restore_wave)
            (&b->modes, side, at, &wave, &b->solution[side][index], &r);
            known = true;
            const noisy_value *z = b->windows ? &b->windowed[edge][side] : &b->amplitude[side];
            const vdouble scale = d_exp2(b->exponent[side] + r.exponent);
            const vcplx amplitude = c_scale_exactly(z->value, scale);
            const vdouble own = r.roundings - 1 + drift_to_source(b, side, index);
            const vdouble noise =
                z->noise * scale + LANE_EPSILON * (roundings + own) * c_modulus(amplitude);
            const noisy_value part = {amplitude, noise * noise};
            add_multiple(r.value, &part, &field[i][0]);
            add_multiple(r.slope, &part, &field[i][1]);
        }
    }
    if (points->order < 2)
        return;
    radial_equation equation;
    expand_radial_equation(&b->modes, at, points->order, &equation);
    for (int i = 0; i < sides; i++)
        differentiate(&equation, points->order, field[i]);
}

#endif
