/* Hurwitz's zeta function by the Euler-Maclaurin formula (DLMF 25.11.43), in any precision. */
#include "modesum/fit.h"

wide gsf__hurwitz_zeta(int n, wide start)
{
    /* The Bernoulli numbers B_2, B_4, ... as fractions. */
    static const double bernoulli[][2] = {
        {1, 6}, {-1, 30},     {1, 42},      {-1, 30},       {5, 66},       {-691, 2730},
        {7, 6}, {-3617, 510}, {43867, 798}, {-174611, 330}, {854513, 138}, {-236364091, 2730}};
    enum { TERMS = sizeof bernoulli / sizeof *bernoulli };
    /* From here on each correction is smaller than the last by more than the precision needs. */
    const int smooth = (n + 2 * TERMS) * (IS_QUAD ? 4 : 1);
    wide sum = 0, x = start;
    for (int k = 1; x < smooth; k++) {
        const wide term = integer_power(x, -n);
        sum += term;
        x = start + k;
        if (term * x < WIDE_EPSILON * sum)
            return sum;
    }
    const wide first = integer_power(x, -n);
    wide factor = first * n / (2 * x), tail = first / 2;
    for (int k = 1; k <= TERMS; k++) {
        tail += factor * bernoulli[k - 1][0] / bernoulli[k - 1][1];
        factor *= (n + 2 * k - 1) * (n + 2 * k) / ((2 * k + 1) * (2 * k + 2) * x * x);
    }
    return sum + tail + first * x / (n - 1);
}
