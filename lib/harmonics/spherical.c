/* Spin-weighted spherical harmonics and their derivatives, by the recurrence in j. */
#include "harmonics/internal.h"
#include "numerics/zeta.h"

gsf_status gsf__check_harmonic(int s, int l, int m, gsf_error *error)
{
    REQUIRE(s >= -2 && s <= 2, "the spin weight s = %d must be from -2 to 2", s);
    REQUIRE(l >= abs(s) && l <= GSF_LMAX, "l = %d must be from |s| = %d to %d", l, abs(s),
            GSF_LMAX);
    REQUIRE(m >= -l && m <= l, "m = %d must satisfy |m| <= l = %d", m, l);
    return GSF_OK;
}

void gsf__basis_start(spherical_basis *basis, int s, int m)
{
    const int first = max_int(abs(m), abs(s));
    basis->s = s;
    basis->m = m;
    basis->first = first;
    basis->last = first - 1;
    /* (2 first + 1) binomial(2 first, |m + s|), two factors at a time. */
    const int lesser = min_int(abs(m + s), abs(m - s)), greater = 2 * first - lesser;
    wide square = 2 * first + 1;
    for (int i = 1; i <= lesser; i += 2)
        square = i < lesser ? square * ((greater + i) * (greater + i + 1)) / (i * (i + 1))
                            : square * (greater + i) / i;
    basis->norm = parity(m + s >= 0 ? m : s) * WIDE(sqrt)(square / (4 * WIDE_PI));
}

void gsf__basis_extend(spherical_basis *basis, int last)
{
    while (basis->last < last) {
        const int j = ++basis->last;
        basis->diagonal[j] = cosine_diagonal(basis->s, basis->m, j);
        basis->below[j] = cosine_below(basis->s, basis->m, j);
        basis->rough_diagonal[j] = (double)basis->diagonal[j];
        basis->rough_below[j] = (double)basis->below[j];
    }
}

/* The first harmonic is a multiple of sin^p cos^q of theta/2: so is each term of a derivative. */
static void first_harmonic(const spherical_basis *basis, wide sine, wide cosine, int order,
                           wide *values)
{
    const int p = abs(basis->m + basis->s), q = abs(basis->m - basis->s);
    enum { MIDDLE = MAX_DERIVATIVE + 1 };
    /* weight[MIDDLE + k] multiplies sin^(p + k) cos^(q - k). */
    double weight[2 * MIDDLE + 1] = {[MIDDLE] = 1};
    const int lowest = min_int(p, order), highest = min_int(q, order);
    const wide common =
        basis->norm * integer_power(sine, p - lowest) * integer_power(cosine, q - highest);
    for (int d = 0; d <= order; d++) {
        values[d] = 0;
        for (int k = -d; k <= d; k += 2) {
            double *w = &weight[MIDDLE + k];
            if (d > 0)
                *w = ((p + k + 1) * w[1] - (q - k + 1) * w[-1]) / 2;
            if (k >= -lowest && k <= highest)
                values[d] +=
                    *w * integer_power(sine, lowest + k) * integer_power(cosine, highest - k);
        }
        values[d] *= common;
    }
}

void gsf__basis_evaluate(const spherical_basis *basis, int last, wide theta, int order,
                         wide (*values)[MAX_DERIVATIVE + 1])
{
    /* Reducing the angle here spares the library its slow path. */
    const bool north = theta <= WIDE_PI / 2;
    const wide half = (north ? theta : WIDE_PI - theta) / 2;
    const wide small = WIDE(sin)(half), large = WIDE(sqrt)((1 - small) * (1 + small));
    first_harmonic(basis, north ? small : large, north ? large : small, order,
                   values[basis->first]);

    /* cos(theta) = pole + offset, so that its rounding does not move the point near a pole. */
    const int pole = north ? 1 : -1;
    const wide offset = -2 * pole * small * small, cosine = pole + offset, sine = 2 * small * large;
    const wide zero[MAX_DERIVATIVE + 1] = {0};
    for (int j = basis->first; j < last; j++) {
        const wide *y = values[j], *before = j > basis->first ? values[j - 1] : zero;
        const wide factor = pole - basis->diagonal[j] + offset, scale = 1 / basis->below[j + 1];
        for (int d = 0; d <= order; d++) {
            /* Leibniz's rule on cos(theta) Y_j. */
            wide sum = factor * y[d] - basis->below[j] * before[d];
            if (d >= 1)
                sum -= sine * (d >= 3 ? d * y[d - 1] - (d == 3 ? y[0] : 4 * y[1]) : d * y[d - 1]);
            if (d >= 2)
                sum -= cosine * (d == 4 ? 6 * y[2] - y[0] : (d == 3 ? 3 * y[1] : y[0]));
            values[j + 1][d] = sum * scale;
        }
    }
}
