/* Runs the pieces of a multipole on threads, with the same bits for any number. */
#include "summation/team.h"

#include "core/crew.h"

typedef struct {
    piece_runner *runner;
    gsf_status status;
    gsf_error error;
} member;

struct team {
    const mode_sum *sum;
    monitor *monitor;
    piece_functions kernel;
    crew *crew;
    int threads, l;
    size_t cells;
    contribution piece[GSF_LMAX + 1];
    member member[];
};

gsf_status gsf__team_create(const mode_sum *sum, monitor *m, const double *inverse_threshold,
                            team **created, gsf_error *error)
{
    const int threads = gsf__team_size(m->options);
    team *t = *created = calloc(1, sizeof *t + threads * sizeof *t->member);
    if (!t)
        return NO_MEMORY();
    t->sum = sum;
    t->monitor = m;
    t->kernel = BEST_KERNEL(pieces)();
    t->threads = threads;
    t->cells = (size_t)(2 * sum_reach(sum) + 1) * sum->width;
    for (int i = 0; i < threads; i++)
        TRY(t->kernel.create(sum, inverse_threshold, m, i == 0, &t->member[i].runner, error));
    return (t->crew = gsf__crew_create(threads)) ? GSF_OK : NO_MEMORY();
}

void gsf__team_free(team *t)
{
    if (!t)
        return;
    gsf__crew_free(t->crew);
    for (int i = 0; i < t->threads; i++)
        t->kernel.destroy(t->member[i].runner);
    for (int i = 0; i <= GSF_LMAX; i++)
        free(t->piece[i].sum);
    free(t);
}

static void run_piece(void *context, int piece, int thread)
{
    team *t = context;
    member *m = &t->member[thread];
    if (m->status != GSF_OK)
        return;
    m->status = t->kernel.run(m->runner, t->l, piece, &t->piece[piece], &m->error);
    if (m->status != GSF_OK)
        atomic_store(&t->monitor->stop, true);
}

/* The calling thread goes on reporting while the others finish their pieces. */
static void keep_watch(void *context)
{
    team *t = context;
    member *m = &t->member[0];
    if (m->status == GSF_OK)
        m->status = monitor_count(t->monitor, 0, true, &m->error);
    if (m->status != GSF_OK)
        atomic_store(&t->monitor->stop, true);
}

/* The failure that stopped the team, and not the cancellations that it caused. */
static gsf_status first_failure(const team *t, gsf_error *error)
{
    const member *failed = NULL;
    for (int i = 0; i < t->threads; i++)
        if (t->member[i].status != GSF_OK && (!failed || failed->status == GSF_CANCELLED))
            failed = &t->member[i];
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
    const int pieces = t->kernel.count(t->sum->field.orbit, l);
    for (int i = 0; i < pieces; i++) {
        contribution *piece = &t->piece[i];
        if (!piece->sum && !(piece->sum = malloc(t->cells * (sizeof(wide) + sizeof(double)))))
            return NO_MEMORY();
        piece->noise_square = (double *)(piece->sum + t->cells);
    }
    t->l = l;
    gsf__crew_run(t->crew, &(crew_tasks){run_piece, keep_watch, t, pieces});
    TRY(first_failure(t, error));
    for (int i = 1; i < pieces; i++)
        merge(&t->piece[i], t->sum->width, &t->piece[0]);
    *result = &t->piece[0];
    return GSF_OK;
}
