/* Raises l until a sum meets its tolerance, stops improving, or runs out of multipoles. */
#include "summation/team.h"

typedef struct {
    const mode_sum *sum;
    const gsf_options *options;
    monitor monitor;
    team *team;
    int computed, rows;
    lmode_table table; /* Its lmax is the last row that no higher multipole would change. */
    wide *total;
    double *noise_square, *dropped, *scale, *inverse_threshold;
} run;

static gsf_status start(run *r, gsf_error *error)
{
    const size_t width = r->sum->width;
    const int last = r->options->lmax ? r->options->lmax : r->sum->last_l;
    r->rows = last + 1;
    const size_t cells = r->rows * width;
    r->table = (lmode_table){(int)width, 1, calloc(cells, sizeof *r->table.mode)};
    r->total = calloc(cells, sizeof *r->total);
    r->noise_square = calloc(2 * (cells + width), sizeof(double));
    if (!r->table.mode || !r->total || !r->noise_square)
        return NO_MEMORY();
    r->dropped = r->noise_square + cells;
    r->scale = r->dropped + cells;
    r->inverse_threshold = r->scale + width;
    r->computed = 1;
    monitor_start(&r->monitor, r->options);
    return gsf__team_create(r->sum, &r->monitor, r->inverse_threshold, &r->team, error);
}

static double threshold(const run *r, int column)
{
    return r->options->tolerance * r->sum->cutoff * r->scale[column];
}

/* Adds the next multipole to the table. */
static gsf_status advance(run *r, gsf_error *error)
{
    const int width = r->sum->width, reach = r->sum->spherical ? MAX_REACH : 0;
    const int l = r->monitor.progress.l = ++r->computed;
    CHECK(l <= GSF_LMAX, GSF_OUT_OF_REACH, "the spherical modes need spheroidal ones above l = %d",
          GSF_LMAX);
    for (int column = 0; column < width; column++)
        r->inverse_threshold[column] = 1 / fmax(threshold(r, column), 1e-150);
    const contribution *c;
    TRY(gsf__team_run(r->team, l, &c, error));

    int spill = 0; /* How far down in l this multipole is felt. */
    for (int row = c->lowest; row <= c->highest; row++) {
        const int j = l + row - reach;
        for (int column = 0; column < width && j < r->rows; column++) {
            const size_t from = (size_t)row * width + column, to = (size_t)j * width + column;
            r->total[to] += c->sum[from];
            r->noise_square[to] += c->noise_square[from];
            r->dropped[to] += (j == l ? c->dropped + (reach > 0) : 0) * threshold(r, column);
            const double bound = sqrt(r->noise_square[to]) + r->dropped[to];
            r->table.mode[to] = to_estimate((job_value){r->total[to], bound});
            if (fabs((double)c->sum[from]) > bound / 8)
                spill = max_int(spill, l - j);
        }
    }
    CHECK(spill < MAX_REACH, GSF_OUT_OF_REACH, "the spherical harmonics of l = %d spread too far",
          l);
    /* The next multipole is felt one row further, at most, and two for the other parity. */
    const int settled = spill ? l - spill - 2 : (c->lowest < reach && l < r->rows + 1 ? l - 2 : l);
    r->table.lmax = min_int(max_int(r->table.lmax, settled), r->rows - 1);
    return GSF_OK;
}

/* Low multipoles are assessed too: that sets the scale for the scans of the next. */
static int next_checkpoint(const run *r, int l)
{
    const int step = is_circular_equatorial(&r->sum->orbit->given) ? 2 + l / 10 : 1 + l / 16;
    return min_int(max_int(l + step, r->sum->first_l), r->rows - 1);
}

static gsf_status converge(run *r, job_result *best, gsf_error *error)
{
    const gsf_options *options = r->options;
    const bool scans = !is_circular_equatorial(&r->sum->orbit->given);
    /* Checkpoints in a row without a gain, after which round-off is taken to have won. */
    const int patience = options->escalate ? 2 : 5;
    for (int stale = 0; stale < patience && r->table.lmax < r->rows - 1;) {
        const int target =
            options->lmax && !scans ? options->lmax : next_checkpoint(r, r->table.lmax);
        while (r->table.lmax < target)
            TRY(advance(r, error));

        job_result trial = {.lmax = r->table.lmax};
        quality q = {0, 0};
        const gsf_status status =
            r->sum->assess(r->sum->assessor_context, &r->table, &trial, &q, r->scale, error);
        trial.achieved = isnan(q.error) ? INFINITY : q.error;
        trial.noisy = q.noise > 0.003 * q.error;
        if (best->values && !options->lmax)
            stale = trial.achieved < 0.6 * best->achieved ? 0 : stale + (q.noise > 0.05 * q.error);
        const bool better = !best->values || options->lmax || !(best->achieved < trial.achieved);
        free(better ? best->values : trial.values);
        if (better)
            *best = trial;
        best->noisy |= stale > 0;
        TRY(status);
        r->monitor.progress.achieved = best->achieved;
        TRY(monitor_report(&r->monitor, error));
        if (!options->lmax && best->achieved <= options->tolerance)
            break;
    }
    return GSF_OK;
}

gsf_status gsf__mode_sum(const mode_sum *sum, const gsf_options *options, job_result *result,
                         gsf_error *error)
{
    run r = {.sum = sum, .options = options};
    gsf_status status = start(&r, error);
    if (status == GSF_OK)
        status = converge(&r, result, error);
    gsf__team_free(r.team);
    free(r.table.mode);
    free(r.total);
    free(r.noise_square);
    return status;
}
