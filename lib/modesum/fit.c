/*
 * Least-squares fits of the large-l series, and the choice among them.
 *
 * A result is linear in the modes, so their errors propagate exactly. Its truncation error is
 * judged from its neighbours: one term fewer, one term more, a window that starts higher, and
 * one that ends lower.
 */
#include "modesum/fit.h"

enum { MAX_UNKNOWNS = IS_QUAD ? 30 : 16, MAX_ROWS = 160, WINDOWS = 4 };

/* Where each window starts, as a part of lmax. Each is checked against the next. */
static const double window_start[WINDOWS] = {0.25, 0.36, 0.5, 0.62};

typedef struct {
    const sequence *s;
    int unknowns;
    /* The result is `base` plus each coefficient times its effect. Terms are powers of L/scale. */
    wide scale, base, effect[MAX_KNOWN + MAX_UNKNOWNS];
    double base_weight; /* Of each mode in `base`. */
    double noise_square;
} problem;

/* The results of a window, by the number of fitted terms. */
typedef struct {
    wide value[MAX_UNKNOWNS + 1];
    double noise[MAX_UNKNOWNS + 1];
    int terms;
} ladder;

static int power_of(const sequence *s, int k)
{
    return s->power - k * s->step;
}

/* What each term adds to the sum: its tail, or minus its head if it is subtracted. */
static void set_effects_on_sum(problem *p, int terms)
{
    const sequence *s = p->s;
    int k = 0;
    for (; k < terms && power_of(s, k) >= -1; k++)
        for (int l = 0; l <= s->lmax; l++)
            p->effect[k] -= integer_power((l + (wide)0.5) / p->scale, power_of(s, k));
    if (k == terms)
        return;
    gsf__hurwitz_zeta(-power_of(s, k), s->step, terms - k, p->scale + 1, p->effect + k);
    const wide ratio = integer_power(p->scale, s->step);
    wide power = integer_power(p->scale, -power_of(s, k));
    for (; k < terms; k++) {
        p->effect[k] *= power;
        power *= ratio;
    }
}

static int first_row(const sequence *s, int window)
{
    return max_int(2, (int)(window_start[window] * s->lmax + 0.5));
}

static problem pose(const sequence *s, int target)
{
    problem p = {.s = s, .scale = s->lmax + (wide)0.5, .base_weight = target == REGULARIZED_SUM};
    p.unknowns = min_int(MAX_UNKNOWNS, s->lmax - first_row(s, 0) + 1);
    if (target == REGULARIZED_SUM)
        set_effects_on_sum(&p, s->count + p.unknowns);
    else if (target < s->count + p.unknowns)
        p.effect[target] = integer_power(p.scale, -power_of(s, target));
    for (int l = 0; l <= s->lmax && target == REGULARIZED_SUM; l++) {
        p.base += s->modes[l].value;
        p.noise_square += pow((double)s->modes[l].error, 2);
    }
    for (int k = 0; k < s->count; k++)
        p.base += s->known[k].value * integer_power(p.scale, power_of(s, k)) * p.effect[k];
    return p;
}

/* The rows of a window, and an orthonormal basis on them that grows by one power at a time. */
typedef struct {
    int rows;
    wide ratio[MAX_ROWS], residual[MAX_ROWS]; /* (scale/L)^step, and the mode less known terms. */
    double error[MAX_ROWS], weight[MAX_ROWS], known[MAX_KNOWN][MAX_ROWS];
    wide basis[MAX_UNKNOWNS][MAX_ROWS];
    wide monomials[MAX_UNKNOWNS][MAX_UNKNOWNS]; /* Each basis vector in terms of the powers. */
} window;

static void open_window(const problem *p, int first, window *w)
{
    const sequence *s = p->s;
    const int span = s->lmax - first;
    w->rows = min_int(span + 1, MAX_ROWS);
    for (int i = 0; i < w->rows; i++) {
        const int l = first + (i ? i * span / (w->rows - 1) : 0);
        const wide big_l = l + (wide)0.5;
        w->ratio[i] = integer_power(p->scale / big_l, s->step);
        w->basis[0][i] = integer_power(big_l / p->scale, power_of(s, s->count));
        w->residual[i] = s->modes[l].value;
        w->error[i] = (double)s->modes[l].error;
        w->weight[i] = 0;
        for (int k = 0; k < s->count; k++) {
            const wide term = integer_power(big_l, power_of(s, k));
            w->residual[i] -= s->known[k].value * term;
            w->known[k][i] = (double)term;
        }
    }
}

static wide dot(const wide *u, const wide *v, int rows)
{
    wide sum = 0;
    for (int i = 0; i < rows; i++)
        sum += u[i] * v[i];
    return sum;
}

/* Makes basis vector n from the one before, by Arnoldi's process. */
static void extend_basis(window *w, int n)
{
    wide *q = w->basis[n], *c = w->monomials[n];
    for (int k = 0; k < MAX_UNKNOWNS; k++)
        c[k] = n == 0 ? k == 0 : (k ? w->monomials[n - 1][k - 1] : 0);
    for (int i = 0; i < w->rows && n > 0; i++)
        q[i] = w->ratio[i] * w->basis[n - 1][i];

    for (int j = n - 1; j >= 0; j--) {
        const wide overlap = dot(q, w->basis[j], w->rows);
        for (int i = 0; i < w->rows; i++)
            q[i] -= overlap * w->basis[j][i];
        for (int k = 0; k <= j; k++)
            c[k] -= overlap * w->monomials[j][k];
    }
    const wide scale = 1 / WIDE(sqrt)(dot(q, q, w->rows));
    for (int i = 0; i < w->rows; i++)
        q[i] *= scale;
    for (int k = 0; k <= n; k++)
        c[k] *= scale;
}

static double propagated_noise(const problem *p, const window *w)
{
    const sequence *s = p->s;
    double square = p->noise_square, known = 0;
    for (int i = 0; i < w->rows; i++)
        square += w->weight[i] * (w->weight[i] + 2 * p->base_weight) * w->error[i] * w->error[i];
    for (int k = 0; k < s->count; k++) {
        double slope = (double)(p->effect[k] * integer_power(p->scale, power_of(s, k)));
        for (int i = 0; i < w->rows; i++)
            slope -= w->weight[i] * w->known[k][i];
        known += fabs(slope) * (double)s->known[k].error;
    }
    return sqrt(fmax(square, 0)) + known;
}

static void climb(const problem *p, int first, ladder *out)
{
    window w;
    open_window(p, first, &w);
    out->terms = min_int(p->unknowns, w.rows);
    out->value[0] = p->base;
    out->noise[0] = propagated_noise(p, &w);
    for (int n = 0; n < out->terms; n++) {
        extend_basis(&w, n);
        const wide effect = dot(w.monomials[n], p->effect + p->s->count, n + 1);
        const wide amount = dot(w.basis[n], w.residual, w.rows);
        for (int i = 0; i < w.rows; i++) {
            w.residual[i] -= amount * w.basis[n][i];
            w.weight[i] += (double)(effect * w.basis[n][i]);
        }
        out->value[n + 1] = out->value[n] + effect * amount;
        out->noise[n + 1] = propagated_noise(p, &w);
    }
}

static double distance(wide a, wide b)
{
    return fabs((double)(a - b));
}

fitted gsf__fit(const sequence *s, int target)
{
    if (target != REGULARIZED_SUM && target < s->count)
        return (fitted){s->known[target].value, (double)s->known[target].error,
                        (double)s->known[target].error};
    /* The terms without which there is no result at all. */
    int needed = target == REGULARIZED_SUM ? 0 : target - s->count + 1;
    while (power_of(s, s->count + needed) >= -1)
        needed++;

    sequence shorter = *s;
    shorter.lmax = max_int(2, s->lmax - 1 - s->lmax / 10);
    const problem p = pose(s, target), earlier = pose(&shorter, target);
    ladder ladders[WINDOWS];
    for (int i = 0; i < WINDOWS; i++)
        climb(&p, first_row(s, i), &ladders[i]);
    const double rounding =
        4 * WIDE_EPSILON * s->lmax * size_of(s->modes[s->lmax].value) * p.base_weight;
    /* With few modes, neighbours agree by accident more often. The factors here were set so that
     * the estimate covers the true error of the self-force sequences in docs/accuracy.md. */
    const double caution = 1 + pow(20.0 / s->lmax, 2) + pow(14.0 / s->lmax, 4);
    const ladder *middle = &ladders[WINDOWS / 2];
    fitted best = {middle->value[min_int(needed + 1, middle->terms)], INFINITY, 0};
    for (int i = 0; i + 1 < WINDOWS; i++) {
        if (first_row(s, i) == first_row(s, i + 1))
            continue;
        const ladder *own = &ladders[i], *higher = &ladders[i + 1];
        ladder cut;
        climb(&earlier, min_int(first_row(s, i), shorter.lmax), &cut);
        for (int n = needed + 1; n < own->terms && n <= higher->terms && n <= cut.terms; n++) {
            const wide value = own->value[n];
            const double truncation =
                caution * (distance(value, own->value[n - 1]) +
                           2 * (distance(value, own->value[n + 1]) +
                                distance(value, higher->value[n]) + distance(value, cut.value[n])));
            const double noise = 2 * own->noise[n] + rounding;
            if (truncation + noise < best.error)
                best = (fitted){value, truncation + noise, noise};
        }
    }
    return best;
}
