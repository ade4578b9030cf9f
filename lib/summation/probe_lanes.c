/*
 * Evaluates probes on the modes of one m.
 *
 * A derivative of a mode at a probe is a radial factor times an angular one,
 *
 *     d_r^b (Z R) exp(-i radial phase)   times   (-omega)^a d_theta^d S exp(-i polar phase),
 *
 * apart from powers of i and m. So its sum over k and n, at all probes, is a matrix product. The
 * weights apply once, at the end. Cosines and sines of the phases are kept apart, which serves
 * both signs of each.
 *
 * The mirror of a mode is (-1)^(k+s) times its conjugate at pi - theta. So the real part of a
 * weight meets the sum of S at the two angles, and the imaginary part their difference: the two
 * `parts`.
 */
#include "summation/radial_field.h"

#include <string.h>

/* How many batches wait for one product. More would leave the cache; fewer would reload the sums.
 */
enum { DEPTH = 16 };

/* The real and imaginary parts of a radial factor, times the cosine and the sine of its phase. */
enum { COS_RE, COS_IM, SIN_RE, SIN_IM, RADIAL_PARTS };

/* The pairs (a, d) are listed by a + d, so those that go with any b are the first so many. */
static int pair_count(int order)
{
    return (order + 1) * (order + 2) / 2;
}

static int pair_index(int a, int d)
{
    return pair_count(a + d - 1) + d;
}

/* The dimensions of the matrices. */
typedef struct {
    int order, sides, angles;
    int fields; /* Radii times sides. */
    int pairs;
    int parts, trig;       /* Each 1 or 2. On the equator the part that is not zero is d % 2. */
    int per_pair;          /* Angular factors: by angle, part, and cosine or sine. */
    int start[ORDERS + 1]; /* The number of triples (b, a, d) with a lower b. */
    int rows;              /* Multipoles that a mode can feed. */
} layout;

static layout layout_of(const probe_set *set)
{
    const field_points *points = &set->points;
    layout n = {.order = points->order,
                .sides = side_count(points),
                .angles = points->angles,
                .fields = points->radii * side_count(points),
                .pairs = pair_count(points->order),
                .parts = points->equator ? 1 : 2,
                .trig = set->polar_phases ? 2 : 1,
                .rows = set->spherical ? 2 * MAX_REACH + 1 : 1};
    n.per_pair = n.angles * n.parts * n.trig;
    for (int b = 0; b <= n.order; b++)
        n.start[b + 1] = n.start[b] + pair_count(n.order - b);
    return n;
}

/* The index of the first pair of (b, field) among all of a row's triples and fields. */
static size_t block_index(const layout *n, int row, int b, int field)
{
    return ((size_t)row * n->start[n->order + 1] + n->start[b]) * n->fields +
           (size_t)field * pair_count(n->order - b);
}

typedef struct {
    layout n;
    int waiting;         /* Batches in `radial` and `angular`. */
    int lowest, highest; /* The rows of `sums` that have been cleared. */
    bool gains_known;
    vdouble m;
    vreal *radial;         /* [b][field][DEPTH][RADIAL_PARTS] */
    vreal *angular;        /* [pair][per_pair][DEPTH] */
    vreal *sums;           /* [block_index() + pair][per_pair][RADIAL_PARTS] */
    vdouble *radial_noise; /* [b][field][DEPTH], squared. */
    vdouble *angular_size; /* [pair][angle][DEPTH], squared. */
    vdouble *noise;        /* [block_index() + pair][angle], squared. */
    double *gain;          /* [radius][start[b] + pair]: its largest weight over a threshold. */
} workspace;

/* Returns the size of the workspace, and if there is one points it at its arrays. */
static size_t arrange(const layout *n, workspace *w)
{
    const size_t radial = (size_t)(n->order + 1) * n->fields * DEPTH;
    const size_t angular = (size_t)n->pairs * DEPTH, blocks = block_index(n, n->rows, 0, 0);
    const size_t values = radial * RADIAL_PARTS + (angular + blocks * RADIAL_PARTS) * n->per_pair;
    const size_t sizes = radial + (angular + blocks) * n->angles;
    if (w) {
        w->radial = (vreal *)(w + 1);
        w->angular = w->radial + radial * RADIAL_PARTS;
        w->sums = w->angular + angular * n->per_pair;
        w->radial_noise = (vdouble *)(w->radial + values);
        w->angular_size = w->radial_noise + radial;
        w->noise = w->angular_size + angular * n->angles;
        w->gain = (double *)(w->radial_noise + sizes);
    }
    return sizeof *w + values * sizeof(vreal) + sizes * sizeof(vdouble) +
           block_index(n, 1, 0, 0) * sizeof(double);
}

static size_t workspace_size(const void *set)
{
    const layout n = layout_of(set);
    return arrange(&n, NULL);
}

static void start(const void *set, void *memory)
{
    workspace *w = memory;
    *w = (workspace){.n = layout_of(set), .lowest = 1, .highest = 0};
    arrange(&w->n, w);
}

/* Clears the rows that this piece has not used yet, up to and including `row`. */
static void open_row(workspace *w, int row)
{
    if (w->lowest > w->highest) {
        w->lowest = row;
        w->highest = row - 1;
    }
    const size_t blocks = block_index(&w->n, 1, 0, 0), angles = w->n.angles;
    const size_t values = blocks * w->n.per_pair * RADIAL_PARTS;
    while (row < w->lowest || row > w->highest) {
        const int fresh = row < w->lowest ? --w->lowest : ++w->highest;
        memset(w->sums + fresh * values, 0, values * sizeof *w->sums);
        memset(w->noise + fresh * blocks * angles, 0, blocks * angles * sizeof *w->noise);
    }
}

/* sums[column][part] += Sum over the depth of radial[part] angular[column]. */
LANE_INLINE void multiply_columns(const vreal *radial, const vreal *angular, int depth, int columns,
                                  vreal *sums)
{
    vreal sum[3 * RADIAL_PARTS];
    UNROLLED
    for (int i = 0; i < columns * RADIAL_PARTS; i++)
        sum[i] = sums[i];
    for (int k = 0; k < depth; k++) {
        UNROLLED
        for (int i = 0; i < columns * RADIAL_PARTS; i++)
            sum[i] = v_fma(radial[k * RADIAL_PARTS + i % RADIAL_PARTS],
                           angular[i / RADIAL_PARTS * DEPTH + k], sum[i]);
    }
    UNROLLED
    for (int i = 0; i < columns * RADIAL_PARTS; i++)
        sums[i] = sum[i];
}

/* Adds the waiting batches to one row of the sums. */
static void multiply(workspace *w, int row)
{
    enum { TOGETHER = IS_QUAD ? 1 : 3 };
    const layout *n = &w->n;
    const int depth = w->waiting;
    open_row(w, row);
    for (int b = 0; b <= n->order; b++)
        for (int field = 0; field < n->fields; field++) {
            const size_t from = ((size_t)b * n->fields + field) * DEPTH;
            const size_t block = block_index(n, row, b, field);
            const int pairs = pair_count(n->order - b), columns = pairs * n->per_pair;
            const vreal *radial = w->radial + from * RADIAL_PARTS;
            vreal *sums = w->sums + block * n->per_pair * RADIAL_PARTS;
            int column = 0;
            for (; column + TOGETHER <= columns; column += TOGETHER)
                multiply_columns(radial, w->angular + column * DEPTH, depth, TOGETHER,
                                 sums + column * RADIAL_PARTS);
            for (; column < columns; column++)
                multiply_columns(radial, w->angular + column * DEPTH, depth, 1,
                                 sums + column * RADIAL_PARTS);
            vdouble *noise = w->noise + block * n->angles;
            for (int i = 0; i < pairs * n->angles; i++) {
                vdouble sum = noise[i];
                for (int k = 0; k < depth; k++)
                    sum = d_fma(w->radial_noise[from + k], w->angular_size[i * DEPTH + k], sum);
                noise[i] = sum;
            }
        }
}

/* S, or for j >= 0 its term b_j Y_j, in a column of the field points. */
static vreal harmonic_at(const mode_batch *b, int j, int column)
{
    column += 2 * b->table[0]->nodes;
    return j >= 0 ? v_mul(b->harmonic->mixing[j], spherical_harmonic(b, j, column))
                  : b->angular[column];
}

/* Sets the angular factors of a batch, and gives the largest of each pair. */
static void set_angular(const probe_set *set, const mode_batch *b, int j, workspace *w,
                        vdouble *largest)
{
    const layout *n = &w->n;
    /* Modes with m = 0 are all visited, so there each of a pair takes half. */
    const vdouble share = set->mirrors && !set->points.equator ? b->weight / 2 : b->weight;
    for (int pair = 0; pair < n->pairs; pair++)
        largest[pair] = d_all(0);
    for (int angle = 0; angle < n->angles; angle++) {
        const vcplx phase = n->trig > 1 ? mode_phase(b, &set->polar_phase[angle]) : c_zero();
        vdouble sign = set->mirrors ? d_parity(b->k + (double)b->modes.s) : d_all(0);
        for (int d = 0; d <= n->order; d++, sign = -sign) {
            const int column = angle * angle_columns(&set->points) + d;
            const vreal here = v_scale_exactly(harmonic_at(b, j, column), share);
            vreal part[2] = {here, here};
            if (n->parts > 1) {
                const vreal other =
                    v_scale_exactly(harmonic_at(b, j, column + n->order + 1), sign * share);
                part[0] = v_add(here, other);
                part[1] = v_sub(here, other);
            }
            for (int a = 0; a + d <= n->order; a++) {
                const int pair = pair_index(a, d), group = pair * n->angles + angle;
                const vdouble size = d_max(d_abs(part[0].hi), d_abs(part[1].hi));
                largest[pair] = d_max(largest[pair], size);
                w->angular_size[group * DEPTH + w->waiting] = size * size;
                vreal *out = w->angular + group * n->parts * n->trig * DEPTH + w->waiting;
                for (int p = 0; p < n->parts; p++, out += n->trig * DEPTH) {
                    out[0] = n->trig > 1 ? v_mul(part[p], phase.re) : part[p];
                    if (n->trig > 1)
                        out[DEPTH] = v_neg(v_mul(part[p], phase.im));
                }
                for (int p = 0; p < 2; p++)
                    part[p] = v_neg(v_mul(part[p], b->modes.omega));
            }
        }
    }
}

/* For each derivative of the field, the most that any output makes of it, over its threshold. */
static void set_gains(const probe_set *set, double m, const double *inverse_threshold, workspace *w)
{
    const layout *n = &w->n;
    const int terms = jet_terms(n->order), triples = n->start[n->order + 1];
    memset(w->gain, 0, block_index(n, 1, 0, 0) * sizeof *w->gain);
    const double power[ORDERS] = {1, m, m * m, m * m * m, m * m * m * m};
    int triple_of[JET_MAX_TERMS], phi_of[JET_MAX_TERMS];
    monomial p = {{0}};
    for (int i = 0; i < terms; i++, p = monomial_next(p)) {
        triple_of[i] = n->start[p.power[R]] + pair_index(p.power[T], p.power[THETA]);
        phi_of[i] = p.power[PHI];
    }
    for (int probe = 0; probe < set->probes; probe++)
        for (int output = 0; output < set->outputs; output++) {
            const probe_weight *weight =
                set->weight + ((size_t)probe * set->outputs + output) * terms;
            double sum[JET_MAX_TERMS] = {0};
            for (int i = 0; i < terms; i++)
                sum[triple_of[i]] += weight[i].size * power[phi_of[i]];
            const probe_place *place = &set->place[probe];
            double scale = 0;
            for (int i = place->first * n->sides; i < (place->first + place->count) * n->sides; i++)
                scale = fmax(scale, inverse_threshold[i * set->outputs + output]);
            double *gain = w->gain + (size_t)place->radius * triples;
            for (int i = 0; i < triples; i++)
                gain[i] = sum[i] * scale > gain[i] ? sum[i] * scale : gain[i];
        }
    w->gains_known = true;
}

/* Sets the radial factors of a batch at one radius, and tells the scan the size of its terms. */
static void set_radial(const probe_set *set, const mode_batch *b, int point, const vdouble *largest,
                       workspace *w, partial_sums *sums)
{
    const layout *n = &w->n;
    noisy_value field[2][ORDERS];
    radial_fields(set, b, point, field);
    const vcplx phase = c_conjugate(mode_phase(b, &set->radial_phase[point]));
    const double *gain = w->gain + (size_t)point * n->start[n->order + 1];
    vdouble size[2] = {d_all(0), d_all(0)}, noise[2] = {d_all(0), d_all(0)};
    for (int k = 0; k <= n->order; k++) {
        vdouble weight = d_all(0);
        for (int pair = 0; w->gains_known && pair < n->start[k + 1] - n->start[k]; pair++)
            weight = d_fma(d_all(*gain++), largest[pair], weight);
        for (int i = 0; i < n->sides; i++) {
            const noisy_value *f = &field[i][k];
            const size_t to = ((size_t)k * n->fields + point * n->sides + i) * DEPTH + w->waiting;
            vreal *out = w->radial + to * RADIAL_PARTS;
            out[COS_RE] = v_mul(f->value.re, phase.re);
            out[COS_IM] = v_mul(f->value.im, phase.re);
            out[SIN_RE] = v_mul(f->value.re, phase.im);
            out[SIN_IM] = v_mul(f->value.im, phase.im);
            w->radial_noise[to] = f->noise;
            size[i] = d_fma(weight, c_size(f->value), size[i]);
            noise[i] = d_fma(weight, d_sqrt(f->noise), noise[i]);
        }
    }
    for (int i = 0; i < n->sides; i++)
        measure_term(sums, size[i], noise[i]);
}

static void add(const void *context, void *memory, const mode_batch *b, partial_sums *sums)
{
    const probe_set *set = context;
    workspace *w = memory;
    w->m = b->modes.m;
    /* A circular equatorial orbit has no scan to inform. */
    if (!w->gains_known && b->polar && b->grid->nodes + b->polar->nodes > 2)
        set_gains(set, fabs(w->m[0]), sums->inverse_threshold, w);
    vdouble largest[ORDERS * (ORDERS + 1) / 2];
    set_angular(set, b, -1, w, largest);
    for (int point = 0; point < set->points.radii; point++)
        set_radial(set, b, point, largest, w, sums);
    if (sums->measure_only)
        return;
    if (!set->spherical) {
        if (++w->waiting == DEPTH) {
            multiply(w, 0);
            w->waiting = 0;
        }
        return;
    }
    const int last = min_int(b->harmonic->last, b->l + MAX_REACH);
    for (int j = max_int(b->harmonic->first, b->l - MAX_REACH); j <= last; j++) {
        set_angular(set, b, j, w, largest);
        w->waiting = 1;
        multiply(w, j - b->l + MAX_REACH);
        w->waiting = 0;
    }
}

/* A derivative of the field at a probe, by all of t, r, theta and phi. */
typedef struct {
    /* What the real and the imaginary part of a weight multiply: here, and a quarter wave on in
     * phi. */
    vreal with_re[2], with_im[2];
    vdouble noise;
} derivative;

/* One part of a derivative, from the sums of products of cosines and sines. */
LANE_INLINE vcplx assemble(const layout *n, const vreal *sum, const probe_place *place)
{
    const vdouble radial = d_all(place->radial_sign), polar = d_all(place->polar_sign);
    /* (cos + i sign sin) of the radial phase, times the cosine and the sine of the polar one. */
    vcplx with[2] = {c_zero(), c_zero()};
    for (int i = 0; i < n->trig; i++, sum += RADIAL_PARTS)
        with[i] = c_add((vcplx){sum[COS_RE], sum[COS_IM]},
                        c_turn(c_scale_exactly((vcplx){sum[SIN_RE], sum[SIN_IM]}, radial)));
    return n->trig > 1 ? c_add(with[0], c_turn(c_scale_exactly(with[1], polar))) : with[0];
}

static void set_derivatives(const workspace *w, int row, int field, const probe_place *place,
                            derivative *out)
{
    const layout *n = &w->n;
    for (int b = 0; b <= n->order; b++)
        for (int a = 0; a + b <= n->order; a++)
            for (int d = 0; a + b + d <= n->order; d++) {
                const size_t group =
                    (block_index(n, row, b, field) + pair_index(a, d)) * n->angles + place->angle;
                const vreal *sum = w->sums + group * n->parts * n->trig * RADIAL_PARTS;
                vcplx z[2] = {c_zero(), c_zero()};
                for (int p = 0; p < n->parts; p++)
                    z[n->parts > 1 ? p : d % 2] =
                        assemble(n, sum + p * n->trig * RADIAL_PARTS, place);
                vdouble noise = d_sqrt(w->noise[group]);
                /* d_t brings i (-omega), and d_phi brings i m. */
                for (int i = 0; i < a; i++) {
                    z[0] = c_turn(z[0]);
                    z[1] = c_turn(z[1]);
                }
                for (int e = 0; a + b + d + e <= n->order; e++) {
                    out[monomial_index((monomial){{a, b, d, e}})] = (derivative){
                        {z[0].re, v_neg(z[0].im)}, {v_neg(z[1].im), v_neg(z[1].re)}, noise};
                    z[0] = c_turn(c_scale(z[0], w->m));
                    z[1] = c_turn(c_scale(z[1], w->m));
                    noise *= d_abs(w->m);
                }
            }
}

/* One output, here or a quarter wave on. */
LANE_INLINE vreal weigh(const probe_weight *weight, const derivative *of, int terms, int quarter,
                        vdouble *noise_square)
{
    vreal re = v_const(0), im = v_const(0);
    for (int i = 0; i < terms; i++) {
        if (weight[i].size == 0)
            continue;
        re = v_fma(v_spread(weight[i].re), of[i].with_re[quarter], re);
        im = v_fma(v_spread(weight[i].im), of[i].with_im[quarter], im);
        const vdouble part = weight[i].size * of[i].noise;
        *noise_square = d_fma(part, part, *noise_square);
    }
    return v_add(re, im);
}

/* Adds the outputs of one side of a probe at each of its events. */
static void weigh_probe(const probe_set *set, const workspace *w, int row, int probe, int side,
                        partial_sums *sums)
{
    const layout *n = &w->n;
    const int terms = jet_terms(n->order);
    const probe_place *place = &set->place[probe];
    derivative of[JET_MAX_TERMS];
    set_derivatives(w, row, place->radius * n->sides + side, place, of);
    vcplx value[MAX_OUTPUTS];
    vdouble noise[MAX_OUTPUTS];
    for (int output = 0; output < set->outputs; output++) {
        const probe_weight *weight = set->weight + ((size_t)probe * set->outputs + output) * terms;
        vdouble square = d_all(0);
        value[output].re = weigh(weight, of, terms, 0, &square);
        noise[output] = d_sqrt(square);
        if (place->turned) {
            value[output].im = weigh(weight, of, terms, 1, &square);
            noise[output] += 2 * LANE_EPSILON * c_size(value[output]);
        }
    }
    for (int event = place->first; event < place->first + place->count; event++) {
        /* exp(-i m turn) */
        const vcplx turn =
            place->turned ? phase_of(w->m, d_all(0), d_all(0), &set->turn[event]) : c_zero();
        const int column = (event * n->sides + side) * set->outputs;
        for (int i = 0; i < set->outputs; i++)
            add_term(sums, row - sums->reach, column + i,
                     place->turned ? v_sub(v_mul(value[i].re, turn.re), v_mul(value[i].im, turn.im))
                                   : value[i].re,
                     noise[i]);
    }
}

static void finish(const void *set, void *memory, partial_sums *sums)
{
    workspace *w = memory;
    if (w->waiting)
        multiply(w, 0);
    for (int row = w->lowest; row <= w->highest; row++) {
        for (int i = 0; i < ((const probe_set *)set)->probes * w->n.sides; i++)
            weigh_probe(set, w, row, i / w->n.sides, i % w->n.sides, sums);
        sums->lowest = min_int(sums->lowest, row);
        sums->highest = max_int(sums->highest, row);
    }
}

summand KERNEL(probe_summand)(void)
{
    return (summand){workspace_size, start, add, finish};
}
