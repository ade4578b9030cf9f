/* Raises l until a sum meets its tolerance, stops improving, or runs out of multipoles. */
#include "summation/forecast.h"
#include "summation/scan.h"
#include "summation/team.h"

/* The l-modes that a sum in double precision hands to its repetition in quad. */
typedef struct {
    int width, lmax, layout[2];
    bool good[GSF_LMAX + 1];
    job_value mode[];
} inheritance;

typedef struct {
    mode_sum sum;
    const gsf_options *options;
    const inheritance *inherited;
    monitor monitor;
    forecast forecast;
    team *team;
    int computed, assessed, rows;
    lmode_table table; /* Its lmax is the last row that no higher multipole would change. */
    wide *total;
    double *noise_square, *dropped, *scale, *threshold, *inverse_threshold;
} run;

static bool is_on_torus(const run *r)
{
    return r->sum.at_body && r->sum.field.points.angles > 1;
}

/*
 * The error that one l-mode may have, as a part of the scale of its column. A tail fit magnifies
 * it, the more so the more terms the tolerance makes it take. A larger allowance shortens the
 * scans and widens the windows, until the fit needs more multipoles to make up for it.
 */
static double allowance(const run *r)
{
    const double tolerance = r->options->tolerance;
    if (!r->sum.at_body)
        return 3e-3 * tolerance;
    /* Interpolation on a torus magnifies it again, and there each multipole costs far more. */
    return 1e-3 * pow(tolerance, 1.7) / (is_on_torus(r) ? 30 : 1);
}

/*
 * The cancellation whose round-off stays within the allowance. Narrower windows cancel less, but
 * the modes and the nodes both grow as the inverse of their width. So a fit in double precision
 * does better to take more round-off, and a few more multipoles; in quad, to take less.
 */
static double cancellation(const run *r)
{
    const double roundings = 400, most = -0.5 * log(LANE_EPSILON);
    const double least = is_on_torus(r) ? 5 : 6;
    const double more = r->sum.at_body ? (IS_QUAD ? -3 : 3.5) : 0;
    return fmin(fmax(log(allowance(r) / (roundings * LANE_EPSILON)) + more, least), most);
}

static gsf_status start(run *r, gsf_error *error)
{
    const size_t width = r->sum.width;
    r->rows = (r->options->lmax ? r->options->lmax : r->sum.last_l) + 1;
    const size_t cells = r->rows * width;
    r->computed = abs(r->sum.field.s) - 1;
    r->table = (lmode_table){(int)width, r->computed, calloc(cells, sizeof *r->table.mode)};
    r->total = calloc(cells, sizeof *r->total);
    r->noise_square = calloc(2 * cells + 3 * width, sizeof(double));
    if (!r->table.mode || !r->total || !r->noise_square)
        return NO_MEMORY();
    r->dropped = r->noise_square + cells;
    r->scale = r->dropped + cells;
    r->threshold = r->scale + width;
    r->inverse_threshold = r->threshold + width;
    r->sum.field.cancellation = cancellation(r);
    const inheritance *old = r->options->inherited;
    if (old && old->width == r->sum.width && old->layout[0] == r->sum.layout[0] &&
        old->layout[1] == r->sum.layout[1])
        r->inherited = old;
    monitor_start(&r->monitor, r->options);
    r->forecast.start = gsf__seconds_now();
    return gsf__team_create(&r->sum, &r->monitor, r->inverse_threshold, &r->team, error);
}

/* Takes the next multipole from the sum in lower precision, if it was good enough there. */
static bool inherit_multipole(run *r)
{
    const int l = r->computed + 1, width = r->sum.width;
    if (!r->inherited || l > r->inherited->lmax || !r->inherited->good[l])
        return false;
    for (size_t cell = (size_t)l * width; cell < (size_t)(l + 1) * width; cell++)
        r->table.mode[cell] = to_estimate(r->inherited->mode[cell]);
    r->table.lmax = r->computed = l;
    return true;
}

/* Shares out among the scans of a multipole what they may leave out of each column. */
static void set_thresholds(run *r, int l)
{
    const double part = allowance(r), ends = gsf__scan_ends(r->sum.field.orbit, l);
    const double *before =
        r->noise_square + (size_t)min_int(max_int(l - 1, 0), r->rows - 1) * r->sum.width;
    for (int column = 0; column < r->sum.width; column++) {
        /* At the body round-off grows with l, and a scan far below it would gain nothing. */
        const double roundoff = r->sum.at_body ? 0.25 * sqrt(before[column]) : 0;
        r->threshold[column] = fmax(part * r->scale[column], roundoff) / ends;
        r->inverse_threshold[column] = 1 / fmax(r->threshold[column], 1e-150);
    }
}

/* Adds the next multipole to the table. */
static gsf_status compute_multipole(run *r, gsf_error *error)
{
    const int width = r->sum.width, reach = sum_reach(&r->sum);
    const int l = r->monitor.progress.l = ++r->computed;
    CHECK(l <= GSF_LMAX, GSF_OUT_OF_REACH, "the spherical modes need spheroidal ones above l = %d",
          GSF_LMAX);
    set_thresholds(r, l);
    const contribution *c;
    TRY(gsf__team_run(r->team, l, &c, error));

    int spill = 0; /* How far down in l this multipole is felt. */
    for (int row = c->lowest; row <= c->highest; row++) {
        const int j = l + row - reach;
        for (int column = 0; column < width && j < r->rows; column++) {
            const size_t from = (size_t)row * width + column, to = (size_t)j * width + column;
            r->total[to] += c->sum[from];
            r->noise_square[to] += c->noise_square[from];
            if (j == l)
                r->dropped[to] += (c->dropped + (reach > 0)) * r->threshold[column];
            const real value = (real)r->total[to];
            const double bound = sqrt(r->noise_square[to]) + r->dropped[to];
            r->table.mode[to] = (gsf_estimate){value, bound + REAL_EPSILON * size_of(value)};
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

/* The next l at which to assess the sum. Low multipoles set the scale for the scans of the next. */
static int next_checkpoint(const run *r, double achieved)
{
    const int l = r->table.lmax;
    const bool circular = is_circular_equatorial(&r->sum.field.orbit->given);
    if (circular && r->options->lmax)
        return r->options->lmax;
    /* There a fit costs as much as many multipoles, and none gains more than a factor of four. */
    const double needed = r->sum.at_body ? fmin(log2(achieved / r->options->tolerance) / 2, l) : 0;
    const int step = circular ? max_int(2 + l / 10, (int)fmax(needed, 0)) : 1 + l / 32;
    return min_int(max_int(l + step, max_int(r->sum.first_l, 2)), r->rows - 1);
}

/* Assesses the table, and keeps the result if it is the best. */
static gsf_status assess(run *r, job_result *best, quality *q, gsf_error *error)
{
    job_result trial = {.lmax = r->assessed = r->table.lmax};
    *q = (quality){0};
    const gsf_status status =
        r->sum.assess(r->sum.assessor_context, &r->table, &trial, q, r->scale, error);
    trial.achieved = isnan(q->error) ? INFINITY : q->error;
    trial.noisy = q->noise > 0.003 * q->error;
    const bool better = !best->values || r->options->lmax || !(best->achieved < trial.achieved);
    free(better ? best->values : trial.values);
    if (better)
        *best = trial;
    return status;
}

/* A multipole is out of reach: the result from those before it stands, if there are enough. */
static gsf_status settle_for_less(run *r, job_result *best, const gsf_error *cause,
                                  gsf_error *error)
{
    if (r->table.lmax < max_int(r->sum.first_l, 2))
        return FAIL(GSF_OUT_OF_REACH, "%s%s", cause->message,
                    r->options->budget->spent ? " before there was any result" : "");
    quality q;
    if (r->assessed < r->table.lmax)
        TRY(assess(r, best, &q, error));
    best->obstacle = *cause;
    return GSF_OK;
}

/*
 * Whether a fitted sum should stop, now that round-off limits it. Its error then falls only as a
 * power of l, where a higher precision would go on halving it with each multipole.
 */
static bool should_give_way(const run *r, const quality *q)
{
    const gsf_orbit *orbit = r->sum.field.orbit;
    if (!r->sum.at_body || is_circular_equatorial(&orbit->given) || !(q->noise > 0.2 * q->error))
        return false;
    const double l = r->table.lmax, excess = q->error / r->options->tolerance;
    const double noisy_l = l * pow(excess, 1.0 / 7), exact_l = l + log2(excess);
    if (!r->options->escalate)
        return noisy_l > 1.5 * r->sum.last_l;
    /* A mode in quad costs eight in double, but where windows are narrow it needs fewer modes. */
    const double narrowness = l * gsf__radial_span(orbit) / r->sum.field.cancellation;
    const double price = fmax(20 / fmax(narrowness, 2.5), 2.5);
    const double power = 2 + 2.3 * (orbit->e > 0) + is_inclined(&orbit->given);
    return pow(noisy_l, power) - pow(l, power) > price * pow(exact_l, power);
}

static gsf_status converge(run *r, job_result *best, gsf_error *error)
{
    const gsf_options *options = r->options;
    /* Checkpoints in a row without a gain, after which round-off is taken to have won. */
    const int patience = options->escalate ? 3 : 6;
    double record = INFINITY;
    for (int stale = 0; stale < patience && r->table.lmax < r->rows - 1;) {
        for (const int target = next_checkpoint(r, best->values ? best->achieved : 1);
             r->table.lmax < target;) {
            gsf_error cause;
            const gsf_status status = inherit_multipole(r) ? GSF_OK : compute_multipole(r, &cause);
            if (status == GSF_OUT_OF_REACH)
                return settle_for_less(r, best, &cause, error);
            CHECK(status == GSF_OK, status, "%s", cause.message);
        }
        quality q;
        TRY(assess(r, best, &q, error));
        r->monitor.progress.achieved = best->achieved;
        gsf__forecast(&r->forecast, r->table.lmax, r->rows - 1, best->achieved, &r->monitor);
        gsf_error cause;
        const gsf_status status = gsf__monitor_report(&r->monitor, true, &cause);
        if (status == GSF_OUT_OF_REACH)
            return settle_for_less(r, best, &cause, error);
        CHECK(status == GSF_OK, status, "%s", cause.message);
        if (q.abandon || (!options->lmax && best->achieved <= options->tolerance))
            break;
        if (options->lmax)
            continue;
        /*
         * The round-off of a convergent sum lies in its first multipoles. If those are to be done
         * again, it goes on to its end in this precision, which the later ones can then keep.
         */
        const bool to_the_end = options->escalate && !r->sum.at_body;
        if (to_the_end && q.truncation < options->tolerance / 4 && q.noise > options->tolerance / 2)
            break;
        const double distance = to_the_end ? q.truncation : q.error;
        if (distance < 0.7 * record) {
            record = distance;
            stale = 0;
        } else {
            stale += q.noise > 0.05 * q.error;
        }
        if (should_give_way(r, &q))
            stale = patience;
        best->noisy |= stale > 0;
    }
    return GSF_OK;
}

/* Packs the l-modes for the repetition in quad, and marks those that it need not compute. */
static gsf_status bequeath(const run *r, job_result *result, gsf_error *error)
{
    const lmode_table *table = &r->table;
    const size_t width = table->width, cells = (table->lmax + 1) * width;
    inheritance *heir = result->inheritance = malloc(sizeof *heir + cells * sizeof *heir->mode);
    if (!heir)
        return NO_MEMORY();
    heir->width = table->width;
    heir->lmax = table->lmax;
    heir->layout[0] = r->sum.layout[0];
    heir->layout[1] = r->sum.layout[1];
    for (int l = 0; l <= table->lmax; l++) {
        /* The lowest multipoles are only added, and never fitted. */
        const double allowed = 5 * l < table->lmax ? 1e-3 * r->options->tolerance : allowance(r);
        heir->good[l] = true;
        for (int column = 0; column < table->width; column++) {
            const gsf_estimate mode = lmode(table, l, column);
            heir->mode[l * width + column] = (job_value){mode.value, mode.error};
            heir->good[l] &= mode.error <= allowed * r->scale[column];
        }
    }
    return GSF_OK;
}

gsf_status gsf__mode_sum(const mode_sum *sum, const gsf_options *options, job_result *result,
                         gsf_error *error)
{
    run r = {.sum = *sum, .options = options};
    gsf_status status = start(&r, error);
    if (status == GSF_OK)
        status = converge(&r, result, error);
    /* In the spherical basis each row holds parts of many multipoles. */
    if (status == GSF_OK && will_escalate(options, result) && !sum->spherical)
        status = bequeath(&r, result, error);
    gsf__team_free(r.team);
    free(r.table.mode);
    free(r.total);
    free(r.noise_square);
    return status;
}

const int *gsf__inherited_layout(const gsf_options *options)
{
    const inheritance *old = options->inherited;
    return old ? old->layout : NULL;
}
