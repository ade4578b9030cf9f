/* Hurwitz's zeta function by the Euler-Maclaurin formula (DLMF 25.11.43), in any precision. */
#include "numerics/zeta.h"

/* The Bernoulli numbers B_2, B_4, ... as fractions. */
static const double bernoulli[][2] = {
    {1, 6}, {-1, 30},     {1, 42},      {-1, 30},       {5, 66},       {-691, 2730},
    {7, 6}, {-3617, 510}, {43867, 798}, {-174611, 330}, {854513, 138}, {-236364091, 2730}};

enum { TERMS = sizeof bernoulli / sizeof *bernoulli };

/* How many terms must be added one by one before the formula is good for the power n. */
static int direct_terms(int n, double start)
{
    int count = 0;
    while ((n - 1) * log(start / (start + count)) +
               2 * TERMS * log((n + TERMS) / (6 * (start + count))) >
           log(WIDE_EPSILON))
        count += 4;
    return count;
}

void gsf__hurwitz_zeta(int first, int step, int count, wide start, wide *zeta)
{
    int direct = 0;
    for (int i = 0; i < count; i++) {
        direct = max_int(direct, direct_terms(first + i * step, (double)start));
        zeta[i] = 0;
    }
    const wide x = start + direct, inverse_square = 1 / (x * x);
    wide weight[TERMS], factor = x; /* B_2k x^(1 - 2k)/(2k)! */
    for (int k = 1; k <= TERMS; k++) {
        factor *= inverse_square / (2 * k * (2 * k - 1));
        weight[k - 1] = factor * bernoulli[k - 1][0] / bernoulli[k - 1][1];
    }
    for (int k = direct; k >= 0; k--) {
        const wide ratio = integer_power(start + k, -step);
        wide term = integer_power(start + k, -first);
        for (int i = 0, n = first; i < count; i++, n += step) {
            wide corrections = 0;
            for (int j = TERMS; j >= 1 && k == direct; j--)
                corrections = weight[j - 1] + corrections * ((n + 2 * j - 1) * (n + 2 * j));
            zeta[i] += k == direct ? term * (x / (n - 1) + 0.5 + n * corrections) : term;
            term *= ratio;
        }
    }
}
