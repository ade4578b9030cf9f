/* Runs the pieces of a multipole on threads, with the same bits for any number. */
#include "summation/team.h"

struct team {
    const lmode_recipe *sum;
    monitor *monitor;
    piece_functions kernel;
    crew *crew;
    int threads, l, retired;
    size_t cells;
    contribution piece[GSF_LMAX + 1];
    piece_runner *runner[];
};

gsf_status gsf__team_create(const lmode_recipe *sum, monitor *m, const double *inverse_threshold,
                            team **created, gsf_error *error)
{
    const int threads = gsf__team_size(m->options);
    team *t = *created = calloc(1, sizeof *t + threads * sizeof(piece_runner *));
    if (!t)
        return NO_MEMORY();
    t->sum = sum;
    t->monitor = m;
    t->kernel = BEST_KERNEL(pieces)();
    t->threads = threads;
    t->cells = (size_t)(2 * sum_reach(sum) + 1) * sum->width;
    for (int i = 0; i < threads; i++)
        TRY(t->kernel.create(sum, inverse_threshold, m, i == 0, &t->runner[i], error));
    return (t->crew = gsf__crew_create(threads)) ? GSF_OK : NO_MEMORY();
}

void gsf__team_free(team *t)
{
    if (!t)
        return;
    gsf__crew_free(t->crew);
    for (int i = 0; i < t->threads; i++)
        t->kernel.destroy(t->runner[i]);
    for (int i = 0; i <= GSF_LMAX; i++)
        free(t->piece[i].sum);
    free(t);
}

static gsf_status run_piece(void *context, int piece, int thread, gsf_error *error)
{
    team *t = context;
    return t->kernel.run(t->runner[thread], t->l, t->retired, piece, &t->piece[piece], error);
}

static void merge(const contribution *part, int l, int width, contribution *total)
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
    for (int planar = 0; total->by_planar && planar <= l; planar++)
        total->by_planar[planar] += part->by_planar[planar];
    total->work += part->work;
}

gsf_status gsf__team_run(team *t, int l, int retired, const contribution **result, gsf_error *error)
{
    const int pieces = t->kernel.count(t->sum->field.orbit, l);
    const size_t planar_size = t->sum->smooth ? (GSF_LMAX + 1) * sizeof(double) : 0;
    for (int i = 0; i < pieces; i++) {
        contribution *piece = &t->piece[i];
        if (!piece->sum &&
            !(piece->sum = malloc(t->cells * (sizeof(wide) + sizeof(double)) + planar_size)))
            return NO_MEMORY();
        piece->noise_square = (double *)(piece->sum + t->cells);
        piece->by_planar = planar_size ? piece->noise_square + t->cells : NULL;
    }
    t->l = l;
    t->retired = retired;
    TRY(gsf__run_watched(t->crew, t->monitor, run_piece, t, pieces, error));
    for (int i = 1; i < pieces; i++)
        merge(&t->piece[i], l, t->sum->width, &t->piece[0]);
    *result = &t->piece[0];
    return GSF_OK;
}
