/* Takes each multipole from the run in lower precision, from a scan, or from the shortcut. */
#include "summation/table.h"

#include "summation/scan.h"
#include "summation/team.h"

#include <limits.h>

/* The l-modes that a sum in double precision hands to its repetition in quad. */
typedef struct {
    int width, lmax, layout[2];
    bool good[GSF_LMAX + 1];
    job_value mode[];
} inheritance;

struct table_builder {
    const lmode_recipe *recipe;
    double allowance;
    monitor *monitor;
    const inheritance *inherited;
    team *team;
    int computed, rows;
    int last_scanned;   /* The l after which the shortcut took over, or INT_MAX. */
    int retired, quiet; /* The planar numbers below these are left out, and were negligible last. */
    /* In parts of the allowance: what each planar number added last, and the retired may add. */
    double planar_share[GSF_LMAX + 1], retired_share;
    lmode_table table;
    wide *total;
    double *noise_square, *dropped, *threshold, *inverse_threshold;
};

gsf_status gsf__builder_create(const lmode_recipe *recipe, int last_l, double allowance, monitor *m,
                               table_builder **created, gsf_error *error)
{
    table_builder *b = *created = malloc(sizeof *b);
    if (!b)
        return NO_MEMORY();
    const size_t width = recipe->width, cells = (last_l + 1) * width;
    const int below_first = abs(recipe->field.s) - 1;
    *b = (table_builder){.recipe = recipe,
                         .allowance = allowance,
                         .monitor = m,
                         .computed = below_first,
                         .rows = last_l + 1,
                         .last_scanned = INT_MAX,
                         .table = {recipe->width, below_first, calloc(cells, sizeof(gsf_estimate))},
                         .total = calloc(cells, sizeof(wide)),
                         .noise_square = calloc(2 * (cells + width), sizeof(double))};
    if (!b->table.mode || !b->total || !b->noise_square)
        return NO_MEMORY();
    b->dropped = b->noise_square + cells;
    b->threshold = b->dropped + cells;
    b->inverse_threshold = b->threshold + width;
    const inheritance *old = m->options->inherited;
    if (old && old->width == recipe->width && old->layout[0] == recipe->layout[0] &&
        old->layout[1] == recipe->layout[1])
        b->inherited = old;
    return gsf__team_create(recipe, m, b->inverse_threshold, &b->team, error);
}

void gsf__builder_free(table_builder *b)
{
    if (!b)
        return;
    gsf__team_free(b->team);
    free(b->table.mode);
    free(b->total);
    free(b->noise_square);
    free(b);
}

const lmode_table *gsf__builder_table(const table_builder *b)
{
    return &b->table;
}

bool gsf__builder_cuts_short(const table_builder *b)
{
    return b->last_scanned < INT_MAX;
}

static void inherit_multipole(table_builder *b, int l)
{
    const size_t width = b->table.width;
    for (size_t cell = l * width; cell < (l + 1) * width; cell++)
        b->table.mode[cell] = to_estimate(b->inherited->mode[cell]);
    b->table.lmax = l;
    b->quiet = b->retired;
}

/* Shares out among the scans of a multipole what they may leave out of each column. */
static void set_thresholds(table_builder *b, int l, const double *scale)
{
    const int width = b->table.width;
    const double ends = gsf__scan_ends(b->recipe->field.orbit, l);
    const double *before =
        b->noise_square + (size_t)min_int(max_int(l - 1, 0), b->rows - 1) * width;
    for (int column = 0; column < width; column++) {
        /* At the body round-off grows with l, and a scan far below it would gain nothing. */
        const double roundoff = b->recipe->at_body ? 0.25 * sqrt(before[column]) : 0;
        b->threshold[column] = fmax(b->allowance * scale[column], roundoff) / ends;
        b->inverse_threshold[column] = 1 / fmax(b->threshold[column], 1e-150);
    }
}

/*
 * At a fixed planar number the flux falls with l, from a few above that number on. So the rows that
 * were negligible at two l in a row, one of each parity, stay so. What they add from then on is
 * bounded by a series that falls more slowly than any flux.
 */
static void retire_rows(table_builder *b, int l, const double *by_planar)
{
    enum { FALLING_AFTER = 3 };
    const double ends = gsf__scan_ends(b->recipe->field.orbit, l), negligible = 0.1 / (l + 1);
    int quiet = b->retired;
    while (quiet + FALLING_AFTER <= l && by_planar[quiet] / ends < negligible)
        quiet++;
    b->retired_share *= 0.7;
    for (; b->retired < min_int(quiet, b->quiet); b->retired++)
        b->retired_share += fmax(by_planar[b->retired] / ends, b->planar_share[b->retired]);
    b->quiet = quiet;
    for (int planar = 0; planar <= l; planar++)
        b->planar_share[planar] = by_planar[planar] / ends;
}

/* Adds what the scans of a multipole found to the rows that it feeds. */
static gsf_status add_contribution(table_builder *b, int l, const contribution *c, gsf_error *error)
{
    const int width = b->table.width, reach = sum_reach(b->recipe);
    const double dropped =
        c->dropped + (reach > 0) + b->retired_share * gsf__scan_ends(b->recipe->field.orbit, l);
    int spill = 0; /* How far down in l this multipole is felt. */
    for (int row = c->lowest; row <= c->highest; row++) {
        const int j = l + row - reach;
        for (int column = 0; column < width && j < b->rows; column++) {
            const size_t from = (size_t)row * width + column, to = (size_t)j * width + column;
            b->total[to] += c->sum[from];
            b->noise_square[to] += c->noise_square[from];
            if (j == l)
                b->dropped[to] += dropped * b->threshold[column];
            const real value = (real)b->total[to];
            const double bound = sqrt(b->noise_square[to]) + b->dropped[to];
            b->table.mode[to] = (gsf_estimate){value, bound + REAL_EPSILON * size_of(value)};
            if (fabs((double)c->sum[from]) > bound / 8)
                spill = max_int(spill, l - j);
        }
    }
    CHECK(spill < MAX_REACH, GSF_OUT_OF_REACH, "the spherical harmonics of l = %d spread too far",
          l);
    /* The next multipole is felt one row further, at most, and two for the other parity. */
    const int settled = spill ? l - spill - 2 : (c->lowest < reach && l < b->rows + 1 ? l - 2 : l);
    b->table.lmax = min_int(max_int(b->table.lmax, settled), b->rows - 1);
    return GSF_OK;
}

static gsf_status scan_multipole(table_builder *b, const multipole_request *request,
                                 gsf_error *error)
{
    const int l = request->l;
    CHECK(l <= GSF_LMAX, GSF_OUT_OF_REACH, "the spherical modes need spheroidal ones above l = %d",
          GSF_LMAX);
    set_thresholds(b, l, request->scale);
    const contribution *c;
    TRY(gsf__team_run(b->team, l, b->retired, &c, error));
    TRY(add_contribution(b, l, c, error));
    if (c->by_planar && b->recipe->field.orbit->e > 0)
        retire_rows(b, l, c->by_planar);
    const shortcut *other = &b->recipe->shortcut;
    bool ready = false;
    if (other->state && request->to_come > 0)
        TRY(other->compare(other->state, request, b->table.mode + (size_t)l * b->table.width,
                           c->work, &ready, error));
    if (ready)
        b->last_scanned = l;
    return GSF_OK;
}

gsf_status gsf__add_multipole(table_builder *b, int expected_lmax, const double *scale,
                              gsf_error *error)
{
    const int l = ++b->computed;
    if (b->inherited && l <= b->inherited->lmax && b->inherited->good[l]) {
        inherit_multipole(b, l);
        return GSF_OK;
    }
    const multipole_request request = {l, min_int(expected_lmax, b->rows - 1) - l, scale,
                                       b->monitor};
    b->monitor->progress.l = l;
    if (l <= b->last_scanned)
        return scan_multipole(b, &request, error);
    const shortcut *other = &b->recipe->shortcut;
    TRY(other->compute(other->state, &request, b->table.mode + (size_t)l * b->table.width, error));
    b->table.lmax = l;
    return GSF_OK;
}

gsf_status gsf__bequeath(const table_builder *b, const double *scale, job_result *result,
                         gsf_error *error)
{
    const lmode_table *table = &b->table;
    /* The shortcut must compare itself with a scan again, and no later than it did. */
    const int lmax = min_int(table->lmax, b->last_scanned - 1);
    const size_t width = table->width, cells = (lmax + 1) * width;
    inheritance *heir = result->inheritance = malloc(sizeof *heir + cells * sizeof *heir->mode);
    if (!heir)
        return NO_MEMORY();
    heir->width = table->width;
    heir->lmax = lmax;
    heir->layout[0] = b->recipe->layout[0];
    heir->layout[1] = b->recipe->layout[1];
    for (int l = 0; l <= lmax; l++) {
        /* The lowest multipoles are only added, and never fitted. */
        const double allowed =
            5 * l < table->lmax ? 1e-3 * b->monitor->options->tolerance : b->allowance;
        heir->good[l] = true;
        for (int column = 0; column < table->width; column++) {
            const gsf_estimate mode = lmode(table, l, column);
            heir->mode[l * width + column] = (job_value){mode.value, mode.error};
            heir->good[l] &= mode.error <= allowed * scale[column];
        }
    }
    return GSF_OK;
}

const int *gsf__inherited_layout(const gsf_options *options)
{
    const inheritance *old = options->inherited;
    return old ? old->layout : NULL;
}
