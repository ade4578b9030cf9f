/* Computes a piece of a multipole: one m, or on a circular orbit a bundle of them. */
#include "summation/piece.h"

#include "summation/batch.h"
#include "summation/scan.h"

#include <string.h>

struct piece_runner {
    const lmode_recipe *sum;
    monitor *monitor;
    bool reports;
    kinematics motion;
    worker *worker;
    double work; /* Of the piece in hand. */
    /* Each batch of a bundle has its own, so that every mode of it adds to its own lane. */
    void *workspace[BATCHES];
    partial_sums sums[BATCHES];
    /* If rows may take a stride, `sums` holds the row in hand, and these the ones before it. */
    partial_sums closed[BATCHES];
};

static int count_pieces(const gsf_orbit *orbit, int l)
{
    return is_circular_equatorial(&orbit->given) ? l / BUNDLE_MODES + 1 : l + 1;
}

static void destroy(piece_runner *r)
{
    if (r)
        KERNEL(worker_free)(r->worker);
    free_lanes(r);
}

static gsf_status create(const lmode_recipe *sum, const double *inverse_threshold, monitor *m,
                         bool reports, piece_runner **created, gsf_error *error)
{
    const summand *terms = &sum->summand;
    const size_t cells = (size_t)(2 * sum_reach(sum) + 1) * sum->width;
    const size_t one_size = cells * (sizeof(vreal) + sizeof(vdouble));
    const size_t sums_size = (sum->smooth ? 2 : 1) * one_size;
    const size_t workspace =
        terms->workspace_size ? terms->workspace_size(sum->summand_context) : 0;
    /* A whole number of vectors, so that the next batch is aligned too. */
    const size_t per_batch = (sums_size + workspace + sizeof(vreal)) / sizeof(vreal);
    piece_runner *r = *created = allocate_lanes(sizeof *r + BATCHES * per_batch * sizeof(vreal));
    if (!r)
        return NO_MEMORY();
    *r = (piece_runner){
        .sum = sum, .monitor = m, .reports = reports, .motion = gsf__kinematics(sum->field.orbit)};
    for (int i = 0; i < BATCHES; i++) {
        vreal *values = memset((vreal *)(r + 1) + i * per_batch, 0, sums_size);
        r->workspace[i] = (char *)values + sums_size;
        r->sums[i] = (partial_sums){.width = sum->width,
                                    .reach = sum_reach(sum),
                                    .sum = values,
                                    .noise_square = (vdouble *)(values + cells),
                                    .inverse_threshold = inverse_threshold};
        r->closed[i] = r->sums[i];
        if (sum->smooth) {
            r->closed[i].sum = (vreal *)((char *)values + one_size);
            r->closed[i].noise_square = (vdouble *)(r->closed[i].sum + cells);
        }
    }
    return KERNEL(worker_create)(&sum->field, &r->worker, error);
}

/* A bundle takes time for its solutions, for its nodes, and for its field at the points. */
static double work_of(const field_modes *field, const mode_batch *b)
{
    const field_points *points = &field->points;
    const double per_radius =
        0.6 * (1 + points->order * (points->equator ? 0.5 : 0.4 * points->angles));
    const double edges = b->windows ? b->windows->shape.edges : 0;
    return 50 + 0.6 * b->polar->nodes + (0.6 + 0.004 * edges) * b->grid->nodes +
           per_radius * points->radii;
}

static gsf_status compute(piece_runner *r, int count, const gsf_mode_index *modes, bool add,
                          gsf_error *error)
{
    mode_batch *b;
    TRY(KERNEL(worker_compute)(r->worker, count, modes, &b, error));
    for (int i = 0; i < batches_of(count); i++) {
        partial_sums *sums = &r->sums[i];
        sums->measure_only = !add;
        sums->size = sums->above_roundoff = d_all(0);
        r->sum->summand.add(r->sum->summand_context, r->workspace[i], &b[i], sums);
    }
    r->work += work_of(&r->sum->field, b);
    return monitor_count(r->monitor, count, r->reports, error);
}

static gsf_status read_modes(void *context, const gsf_mode_index *modes, bool add,
                             term_over_threshold *terms, gsf_error *error)
{
    piece_runner *r = context;
    TRY(compute(r, BUNDLE_MODES, modes, add, error));
    for (int i = 0; i < BUNDLE_MODES; i++) {
        const partial_sums *sums = &r->sums[i / LANES];
        terms[i] = (term_over_threshold){sums->size[i % LANES], sums->above_roundoff[i % LANES]};
    }
    return GSF_OK;
}

static double close_row(void *context, int stride, double most)
{
    piece_runner *r = context;
    double alternating = 0;
    for (int column = 0; column < r->sum->smooth; column++) {
        double sum = 0;
        for (int i = 0; i < BUNDLE_MODES; i++)
            sum += parity(i) * r->sums[i / LANES].sum[column].hi[i % LANES];
        alternating = fmax(alternating, fabs(sum) * stride * r->sums->inverse_threshold[column]);
    }
    const double weight = alternating <= most ? stride : 0;
    for (int i = 0; i < BATCHES; i++)
        for (int column = 0; column < r->sum->width; column++) {
            partial_sums *row = &r->sums[i], *closed = &r->closed[i];
            closed->sum[column] = v_add(closed->sum[column], v_times(row->sum[column], weight));
            closed->noise_square[column] += weight * weight * row->noise_square[column];
            row->sum[column] = v_const(0);
            row->noise_square[column] = d_all(0);
        }
    return alternating;
}

static bool takes_strides(const piece_runner *r)
{
    return r->sum->smooth && r->motion.eccentric;
}

/* Moves the partial sums into `out`, and leaves them zero. Later batches use no other rows. */
static void collect(partial_sums sums[BATCHES], contribution *out)
{
    out->lowest = sums->lowest;
    out->highest = sums->highest;
    const size_t end = (size_t)(sums->highest + 1) * sums->width;
    for (size_t cell = (size_t)sums->lowest * sums->width; cell < end; cell++) {
        vreal lanes[BATCHES];
        out->noise_square[cell] = 0;
        for (int i = 0; i < BATCHES; i++) {
            lanes[i] = sums[i].sum[cell];
            for (int lane = 0; lane < LANES; lane++)
                out->noise_square[cell] += sums[i].noise_square[cell][lane];
            sums[i].sum[cell] = v_const(0);
            sums[i].noise_square[cell] = d_all(0);
        }
        out->sum[cell] = v_total(lanes);
    }
}

/* Adds the modes of `highest`, or on a circular orbit of a bundle of m from there down. */
static gsf_status add_modes(piece_runner *r, int l, int retired, int highest, contribution *out,
                            gsf_error *error)
{
    const lmode_recipe *sum = r->sum;
    KERNEL(worker_reset)(r->worker);
    for (int i = 0; sum->summand.start && i < BATCHES; i++)
        sum->summand.start(sum->summand_context, r->workspace[i]);
    if (r->motion.eccentric || r->motion.inclined) {
        scanner scan = {&r->motion,
                        sum->at_body,
                        read_modes,
                        r,
                        0,
                        sum->field.has_parity,
                        takes_strides(r) ? close_row : NULL,
                        retired,
                        out->by_planar};
        TRY(gsf__scan(&scan, l, highest, error));
        out->dropped = scan.dropped;
    } else {
        gsf_mode_index modes[BUNDLE_MODES] = {{0}};
        int count = 0;
        for (int m = highest; m >= 0 && count < BUNDLE_MODES; m -= sum->field.has_parity ? 2 : 1)
            modes[count++] = (gsf_mode_index){l, m, 0, 0};
        TRY(compute(r, count, modes, true, error));
    }
    for (int i = 0; sum->summand.finish && i < BATCHES; i++)
        sum->summand.finish(sum->summand_context, r->workspace[i], &r->sums[i]);
    return GSF_OK;
}

/* Pieces run from the largest m, which takes longest, so that threads finish together. */
static gsf_status run(piece_runner *r, int l, int retired, int piece, contribution *out,
                      gsf_error *error)
{
    const int per_piece = r->motion.eccentric || r->motion.inclined ? 1 : BUNDLE_MODES;
    const int spacing = r->sum->field.has_parity && !r->motion.inclined ? 2 : 1;
    const int highest = l - spacing * per_piece * piece;
    for (partial_sums *sums = r->sums; sums < r->sums + BATCHES; sums++)
        sums->lowest = sums->highest = sums->reach;
    out->dropped = r->work = 0;
    if (out->by_planar)
        memset(out->by_planar, 0, (l + 1) * sizeof *out->by_planar);
    if (highest >= 0)
        TRY(add_modes(r, l, retired, highest, out, error));
    collect(takes_strides(r) ? r->closed : r->sums, out);
    out->work = r->work;
    return GSF_OK;
}

piece_functions KERNEL(pieces)(void)
{
    return (piece_functions){count_pieces, create, run, destroy};
}
