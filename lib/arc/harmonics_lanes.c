/* Tabulates Y and LY along the arcs, by the recurrence in j, with an angle in each lane. */
#include "arc/bundle.h"

/* Rows beyond those of a batch, for the higher frequencies to come. More rows mean fewer tables. */
enum { SPARE_ROWS = 4 };

typedef struct {
    vreal cosine, sine, half_sine, half_cosine, half_tangent, half_cotangent;
} angles;

/* Any lanes beyond the end of the arc repeat its last node. */
static angles gather_angles(const arc_event *event, int nodes, int images, int first)
{
    angles at = {0};
    vdouble sign = d_all(1);
    for (int i = 0; i < LANES; i++) {
        const arc_event *e = &event[min_int((first + i) / images, nodes - 1)];
        const bool mirrored = (first + i) % images;
        sign[i] = mirrored ? -1 : 1;
        v_put(&at.cosine, i, e->cosine);
        v_put(&at.sine, i, e->sine);
        v_put(&at.half_sine, i, mirrored ? e->half_cosine : e->half_sine);
        v_put(&at.half_cosine, i, mirrored ? e->half_sine : e->half_cosine);
        v_put(&at.half_tangent, i, mirrored ? e->half_cotangent : e->half_tangent);
        v_put(&at.half_cotangent, i, mirrored ? e->half_tangent : e->half_cotangent);
    }
    at.cosine = v_scale_exactly(at.cosine, sign);
    return at;
}

static vreal raised(vreal x, int n)
{
    vreal result = v_const(1);
    for (; n > 0; n /= 2, x = v_mul(x, x))
        if (n % 2)
            result = v_mul(result, x);
    return result;
}

/* cos(theta) Y_j = below[j + 1] Y_(j+1) + diagonal[j] Y_j + below[j] Y_(j-1) */
typedef struct {
    lane_scalar norm;
    lane_scalar diagonal[MAX_BAND_ROWS], below[MAX_BAND_ROWS], over_above[MAX_BAND_ROWS];
} recurrence;

/* Fills one batch of a block. */
static void fill_batch(const arc_harmonics *table, const recurrence *r, const angles *at,
                       vreal *out)
{
    const spherical_basis *basis = &table->basis;
    const int s = basis->s, m = basis->m, p = abs(m + s), q = abs(m - s), mu = s > 0 ? m : -m;
    /* The first harmonic is a multiple of sin^p cos^q of theta/2. Near a pole L cancels nothing. */
    vreal y = v_mul(v_mul(v_spread(r->norm), raised(at->half_sine, p)), raised(at->half_cosine, q));
    vreal ly = v_mul(y, v_add(v_times(at->half_cotangent, (p + mu + 2) / 2.0),
                              v_times(at->half_tangent, (mu - 2 - q) / 2.0)));
    vreal y_before = v_const(0), ly_before = v_const(0);
    const size_t row = (size_t)table->kinds * BATCHES;
    for (int j = basis->first; j <= table->last; j++) {
        if (j >= table->first) {
            out[0] = y;
            out[row - BATCHES] = table->kinds > 1 ? ly : y;
            out += row;
        }
        const vreal over = v_spread(r->over_above[j]);
        const vreal factor = v_mul(v_sub(at->cosine, v_spread(r->diagonal[j])), over);
        const vreal back = v_neg(v_mul(v_spread(r->below[j]), over));
        /* L (cos(theta) Y) = cos(theta) LY - sin(theta) Y */
        const vreal ly_next =
            v_fma(factor, ly, v_fma(back, ly_before, v_neg(v_mul(v_mul(at->sine, over), y))));
        const vreal y_next = v_fma(factor, y, v_mul(back, y_before));
        y_before = y;
        ly_before = ly;
        y = y_next;
        ly = ly_next;
    }
}

static bool row_matters(const mode_batch *b, int j, double least_mixing)
{
    bool matters = false;
    for (int i = 0; i < BATCHES; i++)
        matters |= any_lane(d_abs(b[i].harmonic->mixing[j].hi) > least_mixing);
    return matters;
}

gsf_status KERNEL(arc_tabulate)(const station *s, const sampled_arcs *arcs, const mode_batch *b,
                                double least_mixing, arc_harmonics *table, gsf_error *error)
{
    const int m = (int)b->modes.m[0];
    int first = b->harmonic->first, last = b->harmonic->last;
    while (first < last && !row_matters(b, first, least_mixing))
        first++;
    while (first < last && !row_matters(b, last, least_mixing))
        last--;
    table->first_used = first;
    table->last_used = last;
    if (table->m == m && table->first <= first && table->last >= last)
        return GSF_OK;
    spherical_basis *basis = &table->basis;
    gsf__basis_start(basis, b->modes.s, m);
    /* The rows that one m needed are likely to be needed by the next. */
    const int above = table->last < last ? last + SPARE_ROWS : table->last;
    table->m = m;
    table->last = min_int(above, MAX_BASIS_J);
    table->first = max_int(min_int(first, 2 * b->l - above), basis->first);
    table->blocks = (arcs->nodes * table->images + BLOCK_ANGLES - 1) / BLOCK_ANGLES;
    const size_t block = (size_t)(table->last - table->first + 1) * table->kinds * BATCHES;
    const size_t size = block * table->blocks * s->arcs;
    if (size > table->room) {
        free_lanes(table->y);
        table->y = allocate_lanes((size + size / 4) * sizeof *table->y);
        table->room = table->y ? size + size / 4 : 0;
        if (!table->y)
            return NO_MEMORY();
    }
    gsf__basis_extend(basis, table->last + 1);
    recurrence r;
    r.norm = lane_scalar_of(basis->norm);
    for (int j = basis->first; j <= table->last; j++) {
        r.diagonal[j] = lane_scalar_of(basis->diagonal[j]);
        r.below[j] = lane_scalar_of(basis->below[j]);
        r.over_above[j] = lane_scalar_of(1 / basis->below[j + 1]);
    }
    for (int arc = 0; arc < s->arcs; arc++)
        for (int i = 0; i < table->blocks * BATCHES; i++) {
            const angles at = gather_angles(arcs->event + (size_t)arc * arcs->nodes, arcs->nodes,
                                            table->images, i * LANES);
            vreal *out = table->y + ((size_t)arc * table->blocks + i / BATCHES) * block;
            fill_batch(table, &r, &at, out + i % BATCHES);
        }
    return GSF_OK;
}
