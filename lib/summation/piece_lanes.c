/* Computes a piece of a multipole: one m, or on a circular orbit a batch of them. */
#include "summation/piece.h"

#include "summation/batch.h"
#include "summation/scan.h"

#include <string.h>

struct piece_runner {
    const mode_sum *sum;
    monitor *monitor;
    bool reports;
    kinematics motion;
    worker *worker;
    void *workspace;
    partial_sums sums;
};

static int count_pieces(const gsf_orbit *orbit, int l)
{
    return is_circular_equatorial(&orbit->given) ? l / LANES + 1 : l + 1;
}

static void destroy(piece_runner *r)
{
    if (r)
        KERNEL(worker_free)(r->worker);
    free_lanes(r);
}

static gsf_status create(const mode_sum *sum, const double *inverse_threshold, monitor *m,
                         bool reports, piece_runner **created, gsf_error *error)
{
    const summand *terms = &sum->summand;
    const size_t cells = (size_t)(2 * sum_reach(sum) + 1) * sum->width;
    const size_t sums_size = cells * (sizeof(vreal) + sizeof(vdouble));
    const size_t workspace =
        terms->workspace_size ? terms->workspace_size(sum->summand_context) : 0;
    piece_runner *r = *created = allocate_lanes(sizeof *r + sums_size + workspace);
    if (!r)
        return NO_MEMORY();
    vreal *values = memset(r + 1, 0, sums_size);
    *r = (piece_runner){.sum = sum,
                        .monitor = m,
                        .reports = reports,
                        .motion = gsf__kinematics(sum->field.orbit),
                        .workspace = (char *)values + sums_size,
                        .sums = {.width = sum->width,
                                 .reach = sum_reach(sum),
                                 .sum = values,
                                 .noise_square = (vdouble *)(values + cells),
                                 .inverse_threshold = inverse_threshold}};
    return KERNEL(worker_create)(&sum->field, &r->worker, error);
}

static gsf_status compute(piece_runner *r, int count, const gsf_mode_index *modes, bool add,
                          gsf_error *error)
{
    mode_batch *b;
    TRY(KERNEL(worker_compute)(r->worker, count, modes, &b, error));
    r->sums.measure_only = !add;
    r->sums.size = r->sums.above_roundoff = d_all(0);
    r->sum->summand.add(r->sum->summand_context, r->workspace, b, &r->sums);
    return monitor_count(r->monitor, count, r->reports, error);
}

static gsf_status read_modes(void *context, const gsf_mode_index *modes, bool add,
                             term_over_threshold *terms, gsf_error *error)
{
    piece_runner *r = context;
    TRY(compute(r, LANES, modes, add, error));
    for (int i = 0; i < LANES; i++)
        terms[i] = (term_over_threshold){r->sums.size[i], r->sums.above_roundoff[i]};
    return GSF_OK;
}

/* Moves the partial sums into `out`, and leaves them zero. */
static void collect(partial_sums *sums, contribution *out)
{
    out->lowest = sums->lowest;
    out->highest = sums->highest;
    const size_t end = (size_t)(sums->highest + 1) * sums->width;
    for (size_t cell = (size_t)sums->lowest * sums->width; cell < end; cell++) {
        out->sum[cell] = v_total(sums->sum[cell]);
        out->noise_square[cell] = 0;
        for (int i = 0; i < LANES; i++)
            out->noise_square[cell] += sums->noise_square[cell][i];
        sums->sum[cell] = v_const(0);
        sums->noise_square[cell] = d_all(0);
    }
}

/* A scalar harmonic has a parity about the equator, so the modes with l + m + k odd vanish. */
static bool even_only(const piece_runner *r)
{
    return r->sum->field.s == 0;
}

/* Adds the modes of `highest`, or on a circular orbit of a batch of m from there down. */
static gsf_status add_modes(piece_runner *r, int l, int highest, double *dropped, gsf_error *error)
{
    const mode_sum *sum = r->sum;
    KERNEL(worker_reset)(r->worker);
    if (sum->summand.start)
        sum->summand.start(sum->summand_context, r->workspace);
    if (r->motion.eccentric || r->motion.inclined) {
        scanner scan = {&r->motion, sum->at_body, LANES, read_modes, r, 0, even_only(r)};
        TRY(gsf__scan(&scan, l, highest, error));
        *dropped = scan.dropped;
    } else {
        gsf_mode_index modes[LANES] = {{0}};
        int count = 0;
        for (int m = highest; m >= 0 && count < LANES; m -= even_only(r) ? 2 : 1)
            modes[count++] = (gsf_mode_index){l, m, 0, 0};
        TRY(compute(r, count, modes, true, error));
    }
    if (sum->summand.finish)
        sum->summand.finish(sum->summand_context, r->workspace, &r->sums);
    return GSF_OK;
}

/* Pieces run from the largest m, which takes longest, so that threads finish together. */
static gsf_status run(piece_runner *r, int l, int piece, contribution *out, gsf_error *error)
{
    const int batch = r->motion.eccentric || r->motion.inclined ? 1 : LANES;
    const int spacing = even_only(r) && !r->motion.inclined ? 2 : 1;
    const int highest = l - spacing * batch * piece;
    r->sums.lowest = r->sums.highest = r->sums.reach;
    out->dropped = 0;
    if (highest >= 0)
        TRY(add_modes(r, l, highest, &out->dropped, error));
    collect(&r->sums, out);
    return GSF_OK;
}

piece_functions KERNEL(pieces)(void)
{
    return (piece_functions){count_pieces, create, run, destroy};
}
