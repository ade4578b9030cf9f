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
static const vreal *set_row(spheroidal_lanes *h, int s, int l, int j)
{
    while (h->known_first > j)
        set_cosine(h, s, --h->known_first);
    while (h->known_last < j + 2)
        set_cosine(h, s, ++h->known_last);
    spheroidal_row *row = &h->row[j];
    const vreal x = row->cosine, below = row->cosine_below, above = row[1].cosine_below;
    const vreal linear = v_times(h->c, 2 * s), square = v_neg(v_mul(h->c, h->c));
    row->entry[0] = v_fma(square, v_fma(below, below, v_fma(x, x, v_mul(above, above))),
                          v_fma(linear, x, v_const((j - l) * (j + l + 1))));
    row->entry[1] = v_mul(above, v_fma(square, v_add(x, row[1].cosine), linear));
    row->entry[2] = v_mul(v_mul(square, above), row[2].cosine_below);
    return row->entry;
}

/* Sets the rows from l to the one beyond which, by diagonal dominance, b_j is below round-off. */
static int set_rows(spheroidal_lanes *h, int batches, int s, int l, int direction, int limit)
{
    vdouble size[BATCHES], before[BATCHES];
    for (int i = 0; i < BATCHES; i++) {
        size[i] = d_all(1);
        before[i] = d_all(0);
    }
    int j = l;
    for (bool matters = true; matters && j != limit;) {
        j += direction;
        matters = false;
        for (int i = 0; i < batches_in_use(batches); i++) {
            const vreal *centre = h[i].row[l].entry, *entry = set_row(&h[i], s, l, j);
            const vdouble drift = 2 * (d_abs(centre[1].hi) + d_abs(centre[2].hi));
            const vdouble near = d_abs(entry[1].hi), far = d_abs(entry[2].hi);
            const vdouble room = d_abs(entry[0].hi - centre[0].hi) - drift - near - far;
            const vdouble push = near * size[i] + far * before[i];
            before[i] = size[i];
            size[i] = d_min(push * (1 / d_max(room, d_all(1e-3))), d_all(1));
            matters |= any_lane(size[i] + before[i] > LANE_EPSILON / 4);
        }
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

/* The state of Newton's method in one batch. */
typedef struct {
    vreal column[5];
    vreal mu, inverse_norm;
} iteration;

/* Improves mu from the b_j that it gave. Returns whether the change was down to round-off. */
static bool newton_step(const spheroidal_lanes *h, int l, iteration *it)
{
    const vreal centre = h->row[l].entry[0];
    vreal residual = v_sub(centre, it->mu), norm = v_const(0);
    for (int j = max_int(l - 2, h->first); j <= min_int(l + 2, h->last); j++)
        residual = v_fma(it->column[j - l + 2], h->mixing[j], residual);
    /* From the small ends inwards, which rounds least. */
    for (int j = h->first; j < l; j++)
        norm = v_fma(h->mixing[j], h->mixing[j], norm);
    for (int j = h->last; j >= l; j--)
        norm = v_fma(h->mixing[j], h->mixing[j], norm);
    it->inverse_norm = v_inverse(norm);
    const vreal change = v_mul(residual, it->inverse_norm);
    it->mu = v_add(it->mu, change);
    const vdouble rounding = 2.0 * l + 1 + 4 * (d_abs(centre.hi) + d_abs(it->mu.hi));
    return !any_lane(~(d_abs(change.hi) <= LANE_EPSILON * rounding));
}

/* Returns false if the sign is in doubt. */
static bool normalize(spheroidal_lanes *h, vreal inverse_norm)
{
    const vreal scale = v_sqrt(inverse_norm);
    for (int j = h->first; j <= h->last; j++)
        h->mixing[j] = v_mul(h->mixing[j], scale);
    /* b_l may cross zero as c grows, but never dominates again: so this one has not. */
    return !h->oriented || !any_lane(scale.hi <= DOMINANT_MIXING);
}

/* lambda = A + c^2 - 2 m c, with A = (l - s)(l + s + 1) + mu. */
static void set_eigenvalue(spheroidal_lanes *h, int s, int l, vreal mu)
{
    h->lambda =
        v_add(v_fma(h->c, v_sub(h->c, v_from(2 * h->m)), mu), v_const((l - s) * (l + s + 1)));
}

static bool iterate(spheroidal_lanes *h, int batches, int s, int l)
{
    enum { MOST_STEPS = 8 };
    iteration it[BATCHES];
    for (int i = 0; i < batches; i++) {
        take_column(&h[i], l, it[i].column);
        it[i].mu = first_guess(&h[i], l, it[i].column);
    }
    bool converged = false;
    for (int step = 0; step < MOST_STEPS && !converged; step++) {
        converged = true;
        for (int i = 0; i < batches; i++) {
            if (!solve_other_rows(&h[i], l, it[i].column, it[i].mu))
                return false;
            converged &= newton_step(&h[i], l, &it[i]);
        }
    }
    for (int i = 0; converged && i < batches; i++) {
        converged = normalize(&h[i], it[i].inverse_norm);
        set_eigenvalue(&h[i], s, l, it[i].mu);
    }
    return converged;
}

/* Extends the mixing with zeros, so that it has the rows from `first` to `last` at least. */
static void pad_mixing(spheroidal_lanes *h, int first, int last)
{
    while (h->first > first)
        h->mixing[--h->first] = v_const(0);
    while (h->last < last)
        h->mixing[++h->last] = v_const(0);
}

static void solve_one_by_one(spheroidal_lanes *h, int s, int l)
{
    const spheroidal *single = &h->single;
    const vreal c = h->c;
    h->first = h->last = l;
    for (int i = 0; i < LANES; i++) {
        if (i == 0 || h->m[i] != h->m[i - 1] || v_get(c, i) != v_get(c, i - 1)) {
            if (h->basis.m != h->m[i])
                gsf__basis_start(&h->basis, s, (int)h->m[i]);
            gsf__spheroidal_solve(&h->basis, l, v_get(c, i), false, &h->single);
            if (h->oriented)
                gsf__spheroidal_orient(&h->basis, l, &h->single);
        }
        pad_mixing(h, single->first, single->last);
        for (int j = h->first; j <= h->last; j++)
            v_set(&h->mixing[j], i, j >= single->first && j <= single->last ? single->b[j] : 0);
        v_set(&h->lambda, i, single->lambda);
    }
}

static void set_spherical(spheroidal_lanes *h, int s, int l)
{
    h->first = h->last = l;
    h->mixing[l] = v_const(1);
    set_eigenvalue(h, s, l, v_const(0));
}

void KERNEL(spheroidal_solve)(spheroidal_lanes *h, int batches, int s, int l)
{
    batches = batches_in_use(batches);
    bool spherical = true;
    int lowest = l;
    for (int i = 0; i < batches; i++) {
        if (any_lane(h[i].known_m != h[i].m) || l < h[i].known_first || l > h[i].known_last) {
            h[i].known_m = h[i].m;
            h[i].known_first = l;
            h[i].known_last = l - 1;
        }
        set_spherical(&h[i], s, l);
        spherical &= !any_lane(h[i].c.hi != 0);
        lowest = min_int(lowest, (int)d_smallest(d_abs(h[i].m)));
    }
    if (spherical)
        return;
    for (int i = 0; i < batches; i++)
        set_row(&h[i], s, l, l);
    const int first = set_rows(h, batches, s, l, -1, max_int(lowest, abs(s)));
    const int last = set_rows(h, batches, s, l, 1, MAX_BASIS_J);
    for (int i = 0; i < batches; i++) {
        h[i].first = first;
        h[i].last = last;
    }
    if (iterate(h, batches, s, l))
        return;
    for (int i = 0; i < batches; i++) {
        solve_one_by_one(&h[i], s, l);
        pad_mixing(&h[0], h[i].first, h[i].last);
    }
    for (int i = 1; i < batches; i++)
        pad_mixing(&h[i], h[0].first, h[0].last);
}
