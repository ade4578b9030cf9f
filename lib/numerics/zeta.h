/* Whole powers, and their sums. */
#ifndef GSF_ZETA_H
#define GSF_ZETA_H

#include "core/real.h"

/* zeta[i] = Sum_{k >= 0} (start + k)^-(first + i step), for first >= 2 and i < count. */
GSF_PRIVATE void gsf__hurwitz_zeta(int first, int step, int count, wide start, wide *zeta);

/* x^n, by squaring. */
static inline wide integer_power(wide x, int n)
{
    wide result = 1;
    for (int left = abs(n); left > 0; left /= 2) {
        if (left % 2)
            result *= x;
        if (left > 1)
            x *= x;
    }
    return n < 0 ? 1 / result : result;
}

#endif
