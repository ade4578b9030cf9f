/* Raises l until a sum meets its tolerance, stops improving, or runs out of multipoles. */
#include "summation/sum.h"

#include "summation/forecast.h"

typedef struct {
    mode_sum sum;
    const gsf_options *options;
    monitor monitor;
    forecast forecast;
    table_builder *builder;
    const lmode_table *table;
    int assessed, last_l;
    double *scale;
} run;

static bool is_on_torus(const run *r)
{
    return r->sum.modes.at_body && r->sum.modes.field.points.angles > 1;
}

/*
 * The error that one l-mode may have, as a part of the scale of its column. A tail fit magnifies
 * it, the more so the more terms the tolerance makes it take. A larger allowance shortens the
 * scans and widens the windows, until the fit needs more multipoles to make up for it.
 */
static double allowance(const run *r)
{
    const double tolerance = r->options->tolerance;
    if (r->sum.allowance > 0)
        return r->sum.allowance;
    if (!r->sum.modes.at_body)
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
    const double roundings = 400, most = -(r->sum.modes.at_body ? 0.4 : 0.5) * log(LANE_EPSILON);
    const double least = is_on_torus(r) ? 5 : 6;
    const double more = r->sum.modes.at_body ? (IS_QUAD ? -3 : 3.5) : 0;
    const field_modes *field = &r->sum.modes.field;
    const double c = fmin(fmax(log(allowance(r) / (roundings * LANE_EPSILON)) + more, least), most);
    return field->windows && field->lingers ? fmax(c, gsf__least_cancellation(field->orbit)) : c;
}

static gsf_status start(run *r, gsf_error *error)
{
    const int width = r->sum.modes.width;
    r->last_l = r->options->lmax ? r->options->lmax : r->sum.last_l;
    if (!(r->scale = calloc(width, sizeof *r->scale)))
        return NO_MEMORY();
    if (r->sum.first_scale)
        memcpy(r->scale, r->sum.first_scale, width * sizeof *r->scale);
    r->sum.modes.field.cancellation = cancellation(r);
    monitor_start(&r->monitor, r->options);
    r->forecast.start = gsf__seconds_now();
    TRY(gsf__builder_create(&r->sum.modes, r->last_l, allowance(r), &r->monitor, &r->builder,
                            error));
    r->table = gsf__builder_table(r->builder);
    return GSF_OK;
}

/* The next l at which to assess the sum. Low multipoles set the scale for the scans of the next. */
static int next_checkpoint(const run *r, double achieved)
{
    const int l = r->table->lmax;
    const bool circular = is_circular_equatorial(&r->sum.modes.field.orbit->given);
    if (circular && r->options->lmax)
        return r->options->lmax;
    /* There a fit costs as much as many multipoles, and none gains more than a factor of four. */
    const double needed =
        r->sum.modes.at_body ? fmin(log2(achieved / r->options->tolerance) / 2, l) : 0;
    const int step = circular ? max_int(2 + l / 10, (int)fmax(needed, 0)) : 1 + l / 32;
    return min_int(max_int(l + step, max_int(r->sum.first_l, 2)), r->last_l);
}

/* Where a fitted sum is likely to end: each multipole takes about 0.75 off the logarithm of its
 * error. */
static int expected_lmax(const run *r, const job_result *best)
{
    if (r->options->lmax)
        return r->last_l;
    /* The first fits mean nothing, but all end about as if their error were 1 at this l. */
    const double start = 7;
    const bool known = best->values && best->achieved < 1;
    const double excess = log((known ? best->achieved : 1) / r->options->tolerance);
    return (int)ceil(fmax(known ? best->lmax : start, r->table->lmax) + excess / 0.75);
}

/* Assesses the table, and keeps the result if it is the best. */
static gsf_status assess(run *r, job_result *best, quality *q, gsf_error *error)
{
    job_result trial = {.lmax = r->assessed = r->table->lmax};
    *q = (quality){0};
    const gsf_status status =
        r->sum.assess(r->sum.assessor_context, r->table, &trial, q, r->scale, error);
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
    if (r->table->lmax < max_int(r->sum.first_l, 2))
        return FAIL(GSF_OUT_OF_REACH, "%s%s", cause->message,
                    r->options->budget->spent ? " before there was any result" : "");
    quality q;
    if (r->assessed < r->table->lmax)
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
    const gsf_orbit *orbit = r->sum.modes.field.orbit;
    if (!r->sum.modes.at_body || is_circular_equatorial(&orbit->given) ||
        !(q->noise > 0.2 * q->error))
        return false;
    const double l = r->table->lmax, excess = q->error / r->options->tolerance;
    const double noisy_l = l * pow(excess, 1.0 / 7), exact_l = l + log2(excess);
    if (!r->options->escalate)
        return noisy_l > 1.5 * r->sum.last_l;
    /* A mode in quad costs eight in double, but where windows are narrow it needs fewer modes. */
    const double narrowness = l * gsf__radial_span(orbit) / r->sum.modes.field.cancellation;
    /* The shortcut takes more frequencies in quad, but no more for a higher l. */
    const bool short_cut = gsf__builder_cuts_short(r->builder);
    const double price = short_cut ? 12 : fmax(20 / fmax(narrowness, 2.5), 2.5);
    const double power = short_cut ? 2 : 2 + 2.3 * (orbit->e > 0) + is_inclined(&orbit->given);
    return pow(noisy_l, power) - pow(l, power) > price * pow(exact_l, power);
}

static gsf_status converge(run *r, job_result *best, gsf_error *error)
{
    const gsf_options *options = r->options;
    /* Checkpoints in a row without a gain, after which round-off is taken to have won. */
    const int patience = options->escalate ? 3 : 6;
    double record = INFINITY;
    for (int stale = 0; stale < patience && r->table->lmax < r->last_l;) {
        for (const int target = next_checkpoint(r, best->values ? best->achieved : 1);
             r->table->lmax < target;) {
            gsf_error cause;
            const gsf_status status =
                gsf__add_multipole(r->builder, expected_lmax(r, best), r->scale, &cause);
            if (status == GSF_OUT_OF_REACH)
                return settle_for_less(r, best, &cause, error);
            CHECK(status == GSF_OK, status, "%s", cause.message);
        }
        quality q;
        TRY(assess(r, best, &q, error));
        r->monitor.progress.achieved = best->achieved;
        gsf__forecast(&r->forecast, r->table->lmax, r->last_l, best->achieved, &r->monitor);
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
        const bool to_the_end = options->escalate && !r->sum.modes.at_body;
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

gsf_status gsf__mode_sum(const mode_sum *sum, const gsf_options *options, job_result *result,
                         gsf_error *error)
{
    run r = {.sum = *sum, .options = options};
    gsf_status status = start(&r, error);
    if (status == GSF_OK)
        status = converge(&r, result, error);
    /* In the spherical basis each row holds parts of many multipoles. */
    if (status == GSF_OK && will_escalate(options, result) && !sum->modes.spherical)
        status = gsf__bequeath(r.builder, r.scale, result, error);
    gsf__builder_free(r.builder);
    free(r.scale);
    return status;
}
