/* Prepares the least-squares fits of the large-l series. */
#include "modesum/plan.h"

/* Where each range starts, as a part of lmax. Each is checked against the next. */
static const double range_start[RANGES] = {0.25, 0.36, 0.5, 0.62};

static int power_of(const series_form *form, int k)
{
    return form->power - k * form->step;
}

/* What the term (L/scale)^power adds to a sum up to `last`: its tail, or minus its head. */
static void set_effects_on_sum(const series_form *form, int last, int terms, wide *effect)
{
    const wide scale = last + (wide)0.5;
    int k = 0;
    for (; k < terms && power_of(form, k) >= -1; k++)
        for (int l = 0; l <= last; l++)
            effect[k] -= integer_power((l + (wide)0.5) / scale, power_of(form, k));
    if (k == terms)
        return;
    gsf__hurwitz_zeta(-power_of(form, k), form->step, terms - k, scale + 1, effect + k);
    const wide ratio = integer_power(scale, form->step);
    for (wide power = integer_power(scale, -power_of(form, k)); k < terms; k++) {
        effect[k] *= power;
        power *= ratio;
    }
}

static void set_effects(const fit_plan *plan, int last, int terms, wide *effect)
{
    for (int k = 0; k < terms; k++)
        effect[k] =
            k == plan->target ? integer_power(last + (wide)0.5, -power_of(&plan->form, k)) : 0;
    if (plan->target == REGULARIZED_SUM)
        set_effects_on_sum(&plan->form, last, terms, effect);
}

/*
 * Makes basis vector n from the one before, by Arnoldi's process. powers[n] is that vector in
 * terms of the powers of L/scale.
 */
static void extend_basis(range_fit *range, const wide *ratio, int n, wide powers[][MAX_UNKNOWNS])
{
    const int rows = range->rows;
    wide *q = range->basis + (size_t)n * rows, *c = powers[n];
    c[0] = n == 0;
    for (int k = 1; k <= n; k++)
        c[k] = powers[n - 1][k - 1];
    for (int i = 0; i < rows && n > 0; i++)
        q[i] = ratio[i] * q[i - rows];
    for (int j = n - 1; j >= 0; j--) {
        const wide *older = range->basis + (size_t)j * rows, overlap = dot(q, older, rows);
        /* All but the last two overlaps are round-off, and matter only once that has grown. */
        if (j < n - 2 && WIDE(fabs)(overlap) < 1e4 * WIDE_EPSILON)
            continue;
        for (int i = 0; i < rows; i++)
            q[i] -= overlap * older[i];
        for (int k = 0; k <= j; k++)
            c[k] -= overlap * powers[j][k];
    }
    const wide scale = 1 / WIDE(sqrt)(dot(q, q, rows));
    for (int i = 0; i < rows; i++)
        q[i] *= scale;
    for (int k = 0; k <= n; k++)
        c[k] *= scale;
}

/* A result is linear in the modes and the known coefficients, so their errors propagate exactly. */
static void set_weights(const fit_plan *plan, range_fit *range)
{
    const int rows = range->rows, known = plan->form.known;
    const double base =
        plan->target == REGULARIZED_SUM; /* The weight of a mode in the plain sum. */
    double weight[MAX_ROWS] = {0};
    for (int n = 0; n <= range->terms; n++) {
        const double effect = n ? (double)range->effect[n - 1] : 0;
        for (int i = 0; i < rows; i++) {
            weight[i] += n ? effect * (double)range->basis[(n - 1) * rows + i] : 0;
            range->variance_weight[n * rows + i] = weight[i] * (weight[i] + 2 * base);
        }
        for (int k = 0; k < known; k++) {
            double slope = (double)range->known_effect[k];
            for (int i = 0; i < rows; i++)
                slope -= weight[i] * (double)range->known_term[k * rows + i];
            range->known_weight[n * known + k] = fabs(slope);
        }
    }
}

static void prepare_range(const fit_plan *plan, const wide *effect, range_fit *range)
{
    const series_form *form = &plan->form;
    const wide scale = range->last + (wide)0.5;
    wide ratio[MAX_ROWS], powers[MAX_UNKNOWNS][MAX_UNKNOWNS];
    for (int i = 0; i < range->rows; i++) {
        const wide big_l = row_multipole(range, i) + (wide)0.5;
        ratio[i] = integer_power(scale / big_l, form->step);
        range->basis[i] = integer_power(big_l / scale, power_of(form, form->known));
        for (int k = 0; k < form->known; k++)
            range->known_term[k * range->rows + i] = integer_power(big_l, power_of(form, k));
    }
    for (int k = 0; k < form->known; k++)
        range->known_effect[k] = effect[k] * integer_power(scale, power_of(form, k));
    for (int n = 0; n < range->terms; n++) {
        extend_basis(range, ratio, n, powers);
        range->effect[n] = dot(powers[n], effect + form->known, n + 1);
    }
    set_weights(plan, range);
}

/* Sets the dimensions of a range, and returns how many `wide` its arrays take. */
static size_t size_range(const series_form *form, int which, int last, range_fit *range)
{
    range->first = min_int(max_int(2, (int)(range_start[which] * form->lmax + 0.5)), last);
    range->last = last;
    range->rows = min_int(last - range->first + 1, MAX_ROWS);
    range->terms = min_int(MAX_UNKNOWNS, range->rows);
    return (size_t)(range->terms + form->known) * range->rows +
           (size_t)(range->terms + 1) * (range->rows + form->known);
}

static wide *place_range(int known, wide *memory, range_fit *range)
{
    range->basis = memory;
    range->known_term = memory + (size_t)range->terms * range->rows;
    memory = range->known_term + (size_t)known * range->rows;
    range->variance_weight = (double *)memory;
    range->known_weight = range->variance_weight + (size_t)(range->terms + 1) * range->rows;
    return memory + (size_t)(range->terms + 1) * (range->rows + known);
}

fit_plan *gsf__fit_plan(series_form form, int target)
{
    fit_plan head = {.form = form, .target = target};
    const bool given = target != REGULARIZED_SUM && target < form.known;
    const int last[2] = {form.lmax, max_int(2, form.lmax - 1 - form.lmax / 10)};
    size_t size = 0;
    for (int i = 0; i < RANGES && !given; i++) {
        size += size_range(&form, i, last[0], &head.whole[i]);
        if (i + 1 < RANGES)
            size += size_range(&form, i, last[1], &head.shorter[i]);
    }
    fit_plan *plan = malloc(sizeof *plan + size * sizeof(wide));
    if (!plan)
        return NULL;
    *plan = head;
    plan->needed = target == REGULARIZED_SUM ? 0 : target - form.known + 1;
    while (!given && power_of(&form, form.known + plan->needed) >= -1)
        plan->needed++;
    wide *memory = plan->memory;
    for (int end = 0; end < 2 && !given; end++) {
        range_fit *ranges = end ? plan->shorter : plan->whole;
        wide effect[MAX_KNOWN + MAX_UNKNOWNS];
        set_effects(plan, last[end], form.known + ranges[0].terms, effect);
        for (int i = 0; i < RANGES - end; i++) {
            memory = place_range(form.known, memory, &ranges[i]);
            prepare_range(plan, effect, &ranges[i]);
        }
    }
    return plan;
}
