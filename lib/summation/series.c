/* Sums a convergent series of l-modes, and bounds its tail. */
#include "summation/series.h"

/* The modes' round-off is added in quadrature, but part of it is common to them. */
#define CORRELATED 8

/* One column may be near a zero of its terms, where a group is not. */
#define SINGLE_COLUMN_MARGIN 4

typedef struct {
    const lmode_table *table;
    int first, count;
    const double *unit;
    bool oscillating;
    bool bounded; /* The errors are bounds. */
    /* By l, the largest of the columns and the largest of their errors. */
    double size[GSF_LMAX + 1], noise[GSF_LMAX + 1];
} group;

static double unit_of(const group *g, int i)
{
    return g->unit ? g->unit[i] : 1;
}

static double envelope(const group *g, int from, int to)
{
    double largest = 0;
    for (int l = from; l <= to; l++)
        largest = fmax(largest, g->size[l] + g->noise[l]);
    return largest;
}

/*
 * Twice the tail after `cut` of the geometric series that starts with the largest term of one block
 * and lies above every term of the next, allowing for a factor 1/l in the terms.
 */
static double geometric_tail(const group *g, int cut, int block)
{
    const int start = cut - 2 * block + 1;
    if (start < 2)
        return INFINITY;
    const double first = envelope(g, start, cut - block);
    double decay = 0;
    for (int l = cut - block + 1; l <= cut; l++)
        decay = fmax(decay, pow(relative(envelope(g, l, l), first), 1.0 / (l - start)));
    const double last = first * pow(decay, block), ratio = decay * (1 + 1.0 / cut);
    return ratio < 1 ? 2 * last * pow(ratio, block - 1) / (1 - ratio) : INFINITY;
}

/* Terms that oscillate may only be passing through zero, which longer blocks see through. */
static double tail_after(const group *g, int cut)
{
    const double tail = geometric_tail(g, cut, max_int(2, cut / 8));
    return g->oscillating ? fmax(tail, geometric_tail(g, cut, max_int(2, cut / 4))) : tail;
}

/* The best place to stop: where the terms sink into their round-off, if they do. */
static int best_cut(const group *g, sum_error *best)
{
    const int lmax = g->table->lmax;
    double noise_until[GSF_LMAX + 1] = {0}, square = 0, linear = 0, later = 0;
    for (int l = 0; l <= lmax; l++) {
        square += g->noise[l] * g->noise[l];
        linear += (double)published_lmode((gsf_estimate){0, g->noise[l]}).error;
        noise_until[l] = CORRELATED * sqrt(square);
        if (g->bounded && linear < noise_until[l])
            noise_until[l] = linear;
    }
    int cut = lmax;
    *best = (sum_error){INFINITY, noise_until[lmax]};
    const double hidden = best->noise;
    for (int l = lmax; l >= 2 && later <= hidden; l--) {
        const double noise = noise_until[l], tail = tail_after(g, l);
        /* An earlier cut counts only if all that follows it is consistent with its tail. */
        if (later <= tail && tail + noise < best->error) {
            /* A tail that is all round-off is no reason to go on. */
            *best = (sum_error){tail + noise, noise + (l < lmax ? tail : 0)};
            cut = l;
        }
        later += fmax(g->size[l] - g->noise[l], 0);
    }
    /* Sums that stop together keep the identities between them, which is worth a little error. */
    const double added = hidden - noise_until[cut];
    if (added < best->error / 4) {
        *best = (sum_error){best->error + added, best->noise + added};
        cut = lmax;
    }
    /* Terms that never rise above their round-off say nothing but that they are small. */
    if (later == 0 && lmax >= 5 && isinf(best->error))
        *best = (sum_error){lmax * best->noise, lmax * best->noise};
    return cut;
}

static wide weighted_sum(const group *g, int i, int last, const wide *weight)
{
    wide sum = 0;
    for (int l = last; l >= 0; l--)
        sum += (weight ? weight[l] : 1) * lmode(g->table, l, g->first + i).value;
    return sum;
}

/*
 * A taper that falls from 1 to 0 as erfc. It smooths the field over about 1/last radians, and
 * away from the body the error falls as a Gaussian in the angle.
 */
static void make_taper(int last, double accuracy, wide *weight)
{
    const double steepness = sqrt(-log(fmax(accuracy / (100 * pow(last, 3)), LANE_EPSILON / 16)));
    for (int l = 0; l <= last; l++)
        weight[l] = REAL(erfc)(steepness * ((real)(2 * l - 2) / last - 1)) / 2;
}

static sum_error tapered_error(const group *g, double accuracy, wide taper[3][GSF_LMAX + 1])
{
    const int lmax = g->table->lmax, last[3] = {lmax, lmax * 14 / 15, lmax * 13 / 15};
    for (int k = 0; k < 3; k++)
        make_taper(last[k], accuracy * (1 + k), taper[k]);
    double change = 0, noise_square = 0;
    for (int i = 0; i < g->count; i++) {
        const wide sum = weighted_sum(g, i, lmax, taper[0]);
        for (int k = 1; k < 3; k++)
            change = fmax(change, fabs((double)(weighted_sum(g, i, last[k], taper[k]) - sum)) /
                                      unit_of(g, i));
    }
    for (int l = 0; l <= lmax; l++)
        noise_square += pow((double)taper[0][l] * g->noise[l], 2);
    const double noise = CORRELATED * sqrt(noise_square);
    return (sum_error){2 * change + noise, noise};
}

/*
 * The part of the group's error that falls to one column: its part in the later terms, which are
 * enough to see through its zeros, and in the round-off of all.
 */
static double column_share(const group *g, int i, int last)
{
    double share = 0;
    for (int l = 0; l <= last; l++) {
        const gsf_estimate mode = lmode(g->table, l, g->first + i);
        share = fmax(share, relative((double)mode.error, g->noise[l]));
        if (2 * l >= last)
            share = fmax(share, SINGLE_COLUMN_MARGIN * relative(size_of(mode.value), g->size[l]));
    }
    return fmin(share, unit_of(g, i));
}

/* The round-off of other columns need not spoil one that has far less of it. */
static void sum_alone_if_cleaner(const group *g, int i, double accuracy, job_value *sum)
{
    const int last = g->table->lmax;
    if (!(lmode(g->table, last, g->first + i).error < 1e-3 * g->noise[last] * unit_of(g, i)))
        return;
    job_value own;
    gsf__sum_columns(g->table, g->first + i, 1, NULL, accuracy, &own);
    own.error *= SINGLE_COLUMN_MARGIN;
    if (own.error < sum->error)
        *sum = own;
}

sum_error gsf__sum_columns(const lmode_table *table, int first, int count, const double *unit,
                           double accuracy, job_value *sums)
{
    enum { SHORTEST_TAPER = 30 };
    group g = {table, first, count, unit, .oscillating = accuracy > 0};
    for (int l = 0; l <= table->lmax; l++)
        for (int i = 0; i < count; i++) {
            const gsf_estimate mode = lmode(table, l, first + i);
            g.size[l] = fmax(g.size[l], size_of(mode.value) / unit_of(&g, i));
            g.noise[l] = fmax(g.noise[l], (double)mode.error / unit_of(&g, i));
        }
    sum_error best;
    int last = best_cut(&g, &best);
    wide taper[3][GSF_LMAX + 1];
    const wide *weight = NULL;
    if (accuracy > 0 && table->lmax >= SHORTEST_TAPER) {
        const sum_error tapered = tapered_error(&g, accuracy, taper);
        if (tapered.error < best.error) {
            best = tapered;
            last = table->lmax;
            weight = taper[0];
        }
    }
    for (int i = 0; i < count; i++) {
        const bool shared = count > 1 && isfinite(best.error);
        sums[i] = (job_value){weighted_sum(&g, i, last, weight),
                              best.error * (shared ? column_share(&g, i, last) : unit_of(&g, i))};
        if (count > 1 && best.noise > best.error / 2)
            sum_alone_if_cleaner(&g, i, accuracy, &sums[i]);
    }
    return best;
}

/* Sums the one column of a group, with the tail that the moduli of the column `sizes` give. */
static sum_error sum_one_column(group *g, int sizes, job_value *sum)
{
    for (int l = 0; l <= g->table->lmax; l++) {
        g->size[l] = size_of(lmode(g->table, l, sizes).value);
        g->noise[l] = (double)lmode(g->table, l, g->first).error;
    }
    sum_error best;
    const int last = best_cut(g, &best);
    *sum = (job_value){weighted_sum(g, 0, last, NULL), best.error};
    return best;
}

sum_error gsf__sum_signed_terms(const lmode_table *table, int column, int gross, job_value *sum)
{
    return sum_one_column(&(group){table, column, .count = 1}, gross, sum);
}

void gsf__sum_bounded_terms(const lmode_table *table, job_value *sum)
{
    sum_one_column(&(group){table, .count = 1, .bounded = true}, 0, sum);
}
