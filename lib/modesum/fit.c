/*
 * Applies the fits of a plan, and chooses among them. The truncation error of each is judged from
 * its neighbours: one term fewer, one term more, a range that starts higher, and one that ends
 * lower.
 */
#include "modesum/plan.h"

/* The results of one range, by the number of fitted terms. */
typedef struct {
    wide value[MAX_UNKNOWNS + 1];
    double noise[MAX_UNKNOWNS + 1];
} range_results;

/* The plain sum of the modes, and of the squares of their errors. */
typedef struct {
    wide value;
    double variance;
} plain_sum;

static plain_sum sum_modes(const fit_plan *plan, const gsf_estimate *modes, int last)
{
    plain_sum sum = {0, 0};
    for (int l = 0; l <= last && plan->target == REGULARIZED_SUM; l++) {
        sum.value += modes[l].value;
        sum.variance += (double)modes[l].error * (double)modes[l].error;
    }
    return sum;
}

static void apply_range(const range_fit *range, int count, const gsf_estimate *modes,
                        const gsf_estimate *known, plain_sum base, range_results *out)
{
    const int rows = range->rows;
    wide residual[MAX_ROWS];
    double variance[MAX_ROWS];
    for (int i = 0; i < rows; i++) {
        const gsf_estimate mode = modes[row_multipole(range, i)];
        residual[i] = mode.value;
        variance[i] = (double)mode.error * (double)mode.error;
        for (int k = 0; k < count; k++)
            residual[i] -= known[k].value * range->known_term[k * rows + i];
    }
    out->value[0] = base.value;
    for (int k = 0; k < count; k++)
        out->value[0] += known[k].value * range->known_effect[k];
    for (int n = 0; n < range->terms; n++) {
        const wide *q = range->basis + (size_t)n * rows, amount = dot(q, residual, rows);
        for (int i = 0; i < rows; i++)
            residual[i] -= amount * q[i];
        out->value[n + 1] = out->value[n] + range->effect[n] * amount;
    }
    for (int n = 0; n <= range->terms; n++) {
        double square = base.variance;
        for (int i = 0; i < rows; i++)
            square += range->variance_weight[n * rows + i] * variance[i];
        out->noise[n] = square < 0 ? 0 : sqrt(square);
        for (int k = 0; k < count; k++)
            out->noise[n] += range->known_weight[n * count + k] * (double)known[k].error;
    }
}

static double distance(wide a, wide b)
{
    return fabs((double)(a - b));
}

/*
 * Neighbours agree by accident more often if there are few modes, and they share their error
 * while the series is still setting in. The factors here make the estimate cover the sequences of
 * docs/accuracy.md; each factor of ten costs about three more multipoles.
 */
static double caution(const series_form *form)
{
    const double lmax = form->lmax, few = 1 + pow(20 / lmax, 2) + pow(14 / lmax, 4);
    /* That factor alone covers a part that decays by 1/e in about one multipole. */
    const double covered = 1.1, decay = form->decay_length;
    if (decay <= covered)
        return few;
    const double late = 18 * (decay - covered * covered / decay) / lmax;
    return lmax < decay ? INFINITY : few * (1 + late * sqrt(late));
}

fitted gsf__fit_apply(const fit_plan *plan, const gsf_estimate *modes, const gsf_estimate *known)
{
    const series_form *form = &plan->form;
    if (plan->target != REGULARIZED_SUM && plan->target < form->known) {
        const gsf_estimate given = known[plan->target];
        return (fitted){given.value, (double)given.error, (double)given.error};
    }
    const plain_sum all = sum_modes(plan, modes, form->lmax);
    const plain_sum fewer = sum_modes(plan, modes, plan->shorter[0].last);
    range_results whole[RANGES], shorter;
    for (int i = 0; i < RANGES; i++)
        apply_range(&plan->whole[i], form->known, modes, known, all, &whole[i]);
    const double rounding = (plan->target == REGULARIZED_SUM) * 4 * WIDE_EPSILON * form->lmax *
                            size_of(modes[form->lmax].value);
    const double factor = caution(form);
    const int middle = RANGES / 2, needed = plan->needed;
    fitted best = {whole[middle].value[min_int(needed + 1, plan->whole[middle].terms)], INFINITY,
                   0};
    double noiseless = INFINITY;
    for (int i = 0; i + 1 < RANGES; i++) {
        if (plan->whole[i].first == plan->whole[i + 1].first)
            continue;
        apply_range(&plan->shorter[i], form->known, modes, known, fewer, &shorter);
        const int most = min_int(plan->whole[i].terms - 1,
                                 min_int(plan->whole[i + 1].terms, plan->shorter[i].terms));
        for (int n = needed + 1; n <= most; n++) {
            const wide *own = whole[i].value, value = own[n];
            const double truncation = factor * (distance(value, own[n - 1]) +
                                                2 * (distance(value, own[n + 1]) +
                                                     distance(value, whole[i + 1].value[n]) +
                                                     distance(value, shorter.value[n])));
            const double noise = 2 * whole[i].noise[n] + rounding;
            noiseless = truncation < noiseless ? truncation : noiseless;
            if (truncation + noise < best.error)
                best = (fitted){value, truncation + noise, noise};
        }
    }
    /* Noise also keeps the best fit from taking more terms. */
    if (isfinite(best.error))
        best.noise = best.error - noiseless;
    return best;
}

gsf_status gsf__fit(series_form form, int target, const gsf_estimate *modes,
                    const gsf_estimate *known, fitted *result, gsf_error *error)
{
    fit_plan *plan = gsf__fit_plan(form, target);
    if (!plan)
        return NO_MEMORY();
    *result = gsf__fit_apply(plan, modes, known);
    free(plan);
    return GSF_OK;
}
