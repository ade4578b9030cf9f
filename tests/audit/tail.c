/*
 * X_l = B + Sum_k c_k/P_k(l), with P_k(l) = Prod_{j=1..k} ((2l + 1)^2 - 4j^2), is made to hold at
 * as many multipoles as it has terms. The sum of 1/P_k over l >= n telescopes to
 *
 *     n/((2k - 1) Prod_{j=1..k} (4n^2 - (2j - 1)^2)).
 */
#include "tail.h"

#include <float.h>

enum { MAX_TERMS = 22 };

typedef enum { SUM, LIMIT } target;

/* The nodes are spread from the multipole `last` down over the part `reach` of those below it. */
typedef struct {
    int last, terms;
    double reach;
} model;

static widest absolute(widest x)
{
    return x < 0 ? -x : x;
}

/* Gaussian elimination with partial pivoting. The last column becomes the solution. */
static void solve(int n, widest rows[MAX_TERMS][MAX_TERMS + 1])
{
    for (int i = 0; i < n; i++) {
        int pivot = i;
        for (int k = i + 1; k < n; k++)
            pivot = absolute(rows[k][i]) > absolute(rows[pivot][i]) ? k : pivot;
        const widest divisor = rows[pivot][i];
        for (int column = i; column <= n; column++) {
            const widest entry = rows[pivot][column];
            rows[pivot][column] = rows[i][column];
            rows[i][column] = entry / divisor;
        }
        for (int k = 0; k < n; k++)
            for (int column = n; k != i && column >= i; column--)
                rows[k][column] -= rows[k][i] * rows[i][column];
    }
}

static int node(model m, int i)
{
    const int span = (int)fmax(m.reach * m.last, m.terms - 1);
    return m.last - i * span / (m.terms - 1);
}

/* Solves for the weight of each node in what the model adds to the result. */
static void find_weights(target wanted, model m, widest rows[MAX_TERMS][MAX_TERMS + 1])
{
    const int terms = m.terms;
    const widest n = m.last + 1, unit = 4 * n * n;
    widest tail = n;
    for (int k = 0; k < terms; k++) {
        for (int i = 0; i < terms; i++) {
            const widest odd = 2 * node(m, i) + 1;
            rows[k][i] = k == 0 ? 1 : rows[k - 1][i] * unit / (odd * odd - 4 * k * k);
        }
        if (k > 0)
            tail *= unit / (unit - (2 * k - 1) * (2 * k - 1));
        /* For k = 0 this is -n, which subtracts B from each of the n modes. */
        rows[k][terms] = wanted == SUM ? tail / (2 * k - 1) : k == 0;
    }
    solve(terms, rows);
}

static measured collocate(const lmodes *modes, target wanted, model m)
{
    const int last = m.last, terms = m.terms;
    widest rows[MAX_TERMS][MAX_TERMS + 1], weight[GSF_LMAX + 1], value = 0;
    find_weights(wanted, m, rows);
    for (int l = 0; l <= last; l++)
        weight[l] = wanted == SUM;
    for (int i = 0; i < terms; i++)
        weight[node(m, i)] += rows[i][terms];
    double noise_square = 0;
    for (int l = 0; l <= last; l++) {
        value += weight[l] * modes->value[l];
        noise_square += pow((double)weight[l] * modes->error[l], 2);
    }
    return (measured){(long double)value,
                      2 * sqrt(noise_square) + (double)(LDBL_EPSILON * absolute(value))};
}

/* The truncation error shows in models with a term more or fewer, and with fewer multipoles. */
static measured with_truncation_error(const lmodes *modes, target wanted, model m)
{
    const model neighbours[] = {{m.last, m.terms - 1, m.reach},
                                {m.last, m.terms + 1, m.reach},
                                {m.last - 1 - m.last / 8, m.terms, m.reach}};
    measured own = collocate(modes, wanted, m);
    for (int i = 0; i < 3; i++)
        own.error += 3 * (double)cabsl(collocate(modes, wanted, neighbours[i]).value - own.value);
    return own;
}

/* A longer reach magnifies round-off less, and a shorter one is nearer to the asymptotic form. */
static measured extrapolate(const lmodes *modes, target wanted)
{
    measured best = {0, INFINITY};
    for (int quarters = 2; quarters <= 3; quarters++)
        for (int terms = 3; terms < MAX_TERMS && terms <= modes->lmax / 2; terms++) {
            const model m = {modes->lmax, terms, quarters / 4.0};
            const measured own = with_truncation_error(modes, wanted, m);
            best = own.error < best.error ? own : best;
        }
    return best;
}

measured regularized_sum(const lmodes *modes)
{
    return extrapolate(modes, SUM);
}

measured limit_of_modes(const lmodes *modes)
{
    return extrapolate(modes, LIMIT);
}
