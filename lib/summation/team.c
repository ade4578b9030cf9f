/* Runs the pieces of a multipole on OpenMP threads, with the same bits for any number. */
#include "summation/team.h"

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_thread_num() 0
#endif

typedef struct {
    scanner scan;
    gsf_status status;
    gsf_error error;
} member;

struct team {
    const mode_sum *sum;
    monitor *monitor;
    const double *inverse_threshold;
    int threads, reach;
    size_t cells;
    contribution piece[GSF_LMAX + 1];
    member *member[MAX_TEAM];
};

gsf_status gsf__team_create(const mode_sum *sum, monitor *m, const double *inverse_threshold,
                            team **created, gsf_error *error)
{
    team *t = *created = calloc(1, sizeof *t);
    if (!t)
        return NO_MEMORY();
    t->sum = sum;
    t->monitor = m;
    t->inverse_threshold = inverse_threshold;
    t->threads = gsf__team_size(m->options);
    t->reach = sum->spherical ? MAX_REACH : 0;
    t->cells = (size_t)(2 * t->reach + 1) * sum->width;
    return GSF_OK;
}

void gsf__team_free(team *t)
{
    if (!t)
        return;
    for (int i = 0; i < t->threads; i++) {
        if (t->member[i])
            gsf__worker_free(t->member[i]->scan.worker);
        free(t->member[i]);
    }
    for (int i = 0; i <= GSF_LMAX; i++)
        free(t->piece[i].sum);
    free(t);
}

static gsf_status hire(team *t, int thread, gsf_error *error)
{
    member *m = t->member[thread] =
        calloc(1, sizeof *m + t->cells * (sizeof(vreal) + sizeof(vdouble)));
    if (!m)
        return NO_MEMORY();
    vreal *sums = (vreal *)(m + 1);
    m->scan = (scanner){.sum = t->sum,
                        .tally = {.width = t->sum->width,
                                  .reach = t->reach,
                                  .sum = sums,
                                  .noise_square = (vdouble *)(sums + t->cells),
                                  .inverse_threshold = t->inverse_threshold},
                        .monitor = t->monitor,
                        .reports = thread == 0};
    const mode_sum *sum = t->sum;
    return gsf__worker_create(sum->orbit, sum->orbit->a, sum->s, &sum->where, &m->scan.worker,
                              error);
}

/* Moves the tally into `out`, and leaves it zero. */
static void collect(scanner *s, contribution *out)
{
    tally *t = &s->tally;
    out->lowest = t->lowest;
    out->highest = t->highest;
    out->dropped = s->dropped;
    const size_t begin = (size_t)t->lowest * t->width, end = (size_t)(t->highest + 1) * t->width;
    for (size_t cell = begin; cell < end; cell++) {
        out->sum[cell] = 0;
        out->noise_square[cell] = 0;
        for (int i = 0; i < LANES; i++) {
            out->sum[cell] += v_get(t->sum[cell], i);
            out->noise_square[cell] += t->noise_square[cell][i];
        }
        t->sum[cell] = v_const(0);
        t->noise_square[cell] = d_all(0);
    }
}

static void run_piece(team *t, int l, int piece)
{
    member *m = t->member[omp_get_thread_num()];
    if (m->status != GSF_OK)
        return;
    m->scan.tally.lowest = m->scan.tally.highest = t->reach;
    m->status = gsf__scan(&m->scan, l, piece, &m->error);
    if (m->status == GSF_OK)
        collect(&m->scan, &t->piece[piece]);
    else
        atomic_store(&t->monitor->stop, true);
}

/* The failure that stopped the team, and not the cancellations that it caused. */
static gsf_status first_failure(const team *t, gsf_error *error)
{
    const member *failed = NULL;
    for (int i = 0; i < t->threads; i++)
        if (t->member[i]->status != GSF_OK && (!failed || failed->status == GSF_CANCELLED))
            failed = t->member[i];
    return failed ? FAIL(failed->status, "%s", failed->error.message) : GSF_OK;
}

static void merge(const contribution *part, int width, contribution *total)
{
    for (int row = part->lowest; row <= part->highest; row++) {
        const bool fresh = row < total->lowest || row > total->highest;
        for (size_t cell = (size_t)row * width; cell < (size_t)(row + 1) * width; cell++) {
            total->sum[cell] = part->sum[cell] + (fresh ? 0 : total->sum[cell]);
            total->noise_square[cell] =
                part->noise_square[cell] + (fresh ? 0 : total->noise_square[cell]);
        }
    }
    total->lowest = min_int(total->lowest, part->lowest);
    total->highest = max_int(total->highest, part->highest);
    total->dropped += part->dropped;
}

gsf_status gsf__team_run(team *t, int l, const contribution **result, gsf_error *error)
{
    const int pieces = gsf__scan_pieces(t->sum->orbit, l);
    for (int i = 0; i < t->threads; i++)
        if (!t->member[i])
            TRY(hire(t, i, error));
    for (int i = 0; i < pieces; i++) {
        contribution *piece = &t->piece[i];
        if (!piece->sum && !(piece->sum = malloc(t->cells * (sizeof(wide) + sizeof(double)))))
            return NO_MEMORY();
        piece->noise_square = (double *)(piece->sum + t->cells);
    }
#pragma omp parallel for schedule(dynamic) num_threads(t->threads)
    for (int i = 0; i < pieces; i++)
        run_piece(t, l, i);
    TRY(first_failure(t, error));
    for (int i = 1; i < pieces; i++)
        merge(&t->piece[i], t->sum->width, &t->piece[0]);
    *result = &t->piece[0];
    return GSF_OK;
}
