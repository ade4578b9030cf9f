/*
 * The eigenproblem of spheroidal.c, in lanes, for the usual case that S is close to sY_lm.
 *
 * Fix b_l = 1. The other rows of (M - mu) b = 0 then give the other b_j, and need no pivoting.
 * Row l is one equation for mu, which Newton's method solves. The signs of the pivots are a Sturm
 * count, which proves that it is the right eigenvalue. If they do not, spheroidal.c takes over.
 */
#include "harmonics/spheroidal_lanes.h"

static void set_cosine(spheroidal_lanes *h, int s, int j)
{
    const double square = (double)j * j;
    const vdouble lowest = d_max(d_abs(h->m), d_all(abs(s)));
    const vmask coupled = lowest < j;
    /* X_jj = -m s/(j (j+1)),   X_j,j-1 = sqrt((j^2 - m^2)(j^2 - s^2)/(j^2 (4 j^2 - 1))) */
    const vdouble numerator =
        d_select(coupled, (square - h->m * h->m) * (square - s * s), d_all(1));
    const vreal below =
        v_sqrt(v_scale(v_inverse(v_const(j ? square * (4 * square - 1) : 1)), numerator));
    h->row[j].cosine_below = v_select(coupled, below, v_const(0));
    h->row[j].cosine = v_scale(v_inverse(v_const(max_int(j * (j + 1), 1))),
                               d_select(lowest <= j, -s * h->m, d_all(0)));
}

/* M = j(j+1) - l(l+1) - c^2 X^2 + 2 c s X */
static const vreal *set_row(spheroidal_lanes *h, int s, int l, vreal c, int j)
{
    while (h->known_first > j)
        set_cosine(h, s, --h->known_first);
    while (h->known_last < j + 2)
        set_cosine(h, s, ++h->known_last);
    spheroidal_row *row = &h->row[j];
    const vreal x = row->cosine, below = row->cosine_below, above = row[1].cosine_below;
    const vreal linear = v_times(c, 2 * s), square = v_neg(v_mul(c, c));
    row->entry[0] = v_fma(square, v_fma(below, below, v_fma(x, x, v_mul(above, above))),
                          v_fma(linear, x, v_const((j - l) * (j + l + 1))));
    row->entry[1] = v_mul(above, v_fma(square, v_add(x, row[1].cosine), linear));
    row->entry[2] = v_mul(v_mul(square, above), row[2].cosine_below);
    return row->entry;
}

/* Sets the rows from l to the one beyond which, by diagonal dominance, b_j is below round-off. */
static int set_rows(spheroidal_lanes *h, int s, int l, vreal c, int direction, int limit)
{
    const vreal *centre = h->row[l].entry;
    const vdouble drift = 2 * (d_abs(centre[1].hi) + d_abs(centre[2].hi));
    vdouble size = d_all(1), before = d_all(0);
    int j = l;
    while (j != limit && any_lane(size + before > LANE_EPSILON / 4)) {
        j += direction;
        const vreal *entry = set_row(h, s, l, c, j);
        const vdouble near = d_abs(entry[1].hi), far = d_abs(entry[2].hi);
        const vdouble room = d_abs(entry[0].hi - centre[0].hi) - drift - near - far;
        const vdouble push = near * size + far * before;
        before = size;
        size = d_min(push * (1 / d_max(room, d_all(1e-3))), d_all(1));
    }
    return j;
}

/* Moves M_lj, for j = l - 2 to l + 2, into `column`. M is left without it, or what is cut off. */
static void take_column(spheroidal_lanes *h, int l, vreal column[5])
{
    for (int j = l - 2; j <= l + 2; j++) {
        column[j - l + 2] = v_const(0);
        if (j == l || j < h->first || j > h->last)
            continue;
        vreal *entry = &h->row[min_int(j, l)].entry[abs(j - l)];
        column[j - l + 2] = *entry;
        *entry = v_const(0);
    }
}

/* Solves the rows j != l for b_j, by M - mu = L D L^T. Returns false if a pivot is doubtful. */
static bool solve_other_rows(spheroidal_lanes *h, int l, const vreal column[5], vreal mu)
{
    /* The part of its unperturbed size below which a pivot would magnify round-off. */
    const double least_pivot = 0.15;
    /* What the rows above take from the next two diagonal elements, and so on. */
    vreal diagonal[2] = {v_const(0), v_const(0)}, off = v_const(0);
    vreal right[2] = {v_const(0), v_const(0)};
    vmask sound = d_all(0) == 0;
    for (int j = h->first; j <= h->last; j++) {
        spheroidal_row *row = &h->row[j];
        const vreal pivot = j == l ? v_const(1) : v_add(v_sub(row->entry[0], mu), diagonal[0]);
        const double gap = (j - l) * (j + l + 1);
        sound &= pivot.hi * gap >= least_pivot * gap * gap;
        const vreal inverse = v_inverse(pivot), near = v_add(row->entry[1], off);
        const vreal y = abs(j - l) <= 2 ? v_sub(right[0], column[j - l + 2]) : right[0];
        row->lower[0] = v_neg(v_mul(near, inverse));
        row->lower[1] = v_neg(v_mul(row->entry[2], inverse));
        h->mixing[j] = v_mul(y, inverse);
        diagonal[0] = v_fma(row->lower[0], near, diagonal[1]);
        diagonal[1] = v_mul(row->lower[1], row->entry[2]);
        off = v_mul(row->lower[0], row->entry[2]);
        right[0] = v_fma(row->lower[0], y, right[1]);
        right[1] = v_mul(row->lower[1], y);
    }
    vreal next = v_const(0), after = v_const(0);
    for (int j = h->last; j >= h->first; j--) {
        const vreal *lower = h->row[j].lower;
        const vreal b = v_fma(lower[0], next, v_fma(lower[1], after, h->mixing[j]));
        after = next;
        next = h->mixing[j] = b;
    }
    h->mixing[l] = v_const(1);
    return !any_lane(~sound);
}

/* Second-order perturbation theory. */
static vreal first_guess(const spheroidal_lanes *h, int l, const vreal column[5])
{
    const vdouble centre = h->row[l].entry[0].hi;
    vdouble mu = centre;
    for (int j = max_int(l - 2, h->first); j <= min_int(l + 2, h->last); j++)
        if (j != l) {
            const vdouble gap = d_max(d_abs(h->row[j].entry[0].hi - centre), d_all(1));
            mu += (j < l ? 1.0 : -1.0) * column[j - l + 2].hi * column[j - l + 2].hi / gap;
        }
    return v_from(mu);
}

static bool iterate(spheroidal_lanes *h, int l, vreal *mu)
{
    enum { MOST_STEPS = 8 };
    vreal column[5];
    take_column(h, l, column);
    *mu = first_guess(h, l, column);
    const vreal centre = h->row[l].entry[0];
    for (int step = 0; step < MOST_STEPS && solve_other_rows(h, l, column, *mu); step++) {
        vreal residual = v_sub(centre, *mu), norm = v_const(0);
        for (int j = max_int(l - 2, h->first); j <= min_int(l + 2, h->last); j++)
            residual = v_fma(column[j - l + 2], h->mixing[j], residual);
        /* From the small ends inwards, which rounds least. */
        for (int j = h->first; j < l; j++)
            norm = v_fma(h->mixing[j], h->mixing[j], norm);
        for (int j = h->last; j >= l; j--)
            norm = v_fma(h->mixing[j], h->mixing[j], norm);
        const vreal inverse = v_inverse(norm), change = v_mul(residual, inverse);
        *mu = v_add(*mu, change);
        const vdouble rounding = 2.0 * l + 1 + 4 * (d_abs(centre.hi) + d_abs(mu->hi));
        if (any_lane(~(d_abs(change.hi) <= LANE_EPSILON * rounding)))
            continue;
        const vreal scale = v_sqrt(inverse);
        for (int j = h->first; j <= h->last; j++)
            h->mixing[j] = v_mul(h->mixing[j], scale);
        /* b_l may cross zero as c grows, but never dominates again: so this one has not. */
        return !h->oriented || !any_lane(scale.hi <= DOMINANT_MIXING);
    }
    return false;
}

static void solve_one_by_one(spheroidal_lanes *h, int s, int l, vreal c)
{
    const spheroidal *single = &h->single;
    h->first = h->last = l;
    for (int i = 0; i < LANES; i++) {
        if (i == 0 || h->m[i] != h->m[i - 1] || v_get(c, i) != v_get(c, i - 1)) {
            if (h->basis.m != h->m[i])
                gsf__basis_start(&h->basis, s, (int)h->m[i]);
            gsf__spheroidal_solve(&h->basis, l, v_get(c, i), false, &h->single);
            if (h->oriented)
                gsf__spheroidal_orient(&h->basis, l, &h->single);
        }
        while (h->first > single->first)
            h->mixing[--h->first] = v_const(0);
        while (h->last < single->last)
            h->mixing[++h->last] = v_const(0);
        for (int j = h->first; j <= h->last; j++)
            v_set(&h->mixing[j], i, j >= single->first && j <= single->last ? single->b[j] : 0);
        v_set(&h->lambda, i, single->lambda);
    }
}

void KERNEL(spheroidal_solve)(spheroidal_lanes *h, int s, int l, const vdouble *m, const vreal *c)
{
    if (any_lane(h->m != *m) || l < h->known_first || l > h->known_last) {
        h->m = *m;
        h->known_first = l;
        h->known_last = l - 1;
    }
    h->first = h->last = l;
    h->mixing[l] = v_const(1);
    vreal mu = v_const(0);
    if (any_lane(c->hi != 0)) {
        set_row(h, s, l, *c, l);
        h->first = set_rows(h, s, l, *c, -1, max_int((int)d_smallest(d_abs(*m)), abs(s)));
        h->last = set_rows(h, s, l, *c, 1, MAX_BASIS_J);
        if (!iterate(h, l, &mu)) {
            solve_one_by_one(h, s, l, *c);
            return;
        }
    }
    /* lambda = A + c^2 - 2 m c, with A = (l - s)(l + s + 1) + mu. */
    h->lambda = v_add(v_fma(*c, v_sub(*c, v_from(2 * *m)), mu), v_const((l - s) * (l + s + 1)));
}
