/* Trigonometric interpolation on an even number of equally spaced points. */
#include "selfforce/force.h"

static double harmonic_size(const job_value *curve, int points, int n)
{
    const cplx turn = unit_phase(2 * PI * n / points);
    cplx sum = 0;
    for (int i = 0; i < points; i++)
        sum = sum * turn + (real)curve[i].value;
    return 2 * modulus(sum) / points;
}

double gsf__interpolation_error(const job_value *curve, int points)
{
    /* The harmonics that are missing, and their aliases, are smaller than the last three present.
     */
    double sum = 0;
    for (int n = points / 2; n > points / 2 - 3 && n > 0; n--)
        sum += harmonic_size(curve, points, n);
    return sum;
}

gsf_estimate gsf__interpolate(const job_value *curve, int points, wide w)
{
    if (points == 1)
        return to_estimate(curve[0]);
    /* The barycentric form (Henrici, Numer. Math. 33, 225, 1979). */
    wide sum = 0, bound = 0, total = 0;
    for (int i = 0; i < points; i++) {
        const wide tangent = WIDE(tan)(w / 2 - WIDE_PI * i / points);
        const wide weight = parity(i) / (tangent == 0 ? WIDE_EPSILON * WIDE_EPSILON : tangent);
        sum += weight * (wide)curve[i].value;
        bound += WIDE(fabs)(weight) * (wide)curve[i].error;
        total += weight;
    }
    return to_estimate((job_value){sum / total, bound / WIDE(fabs)(total) +
                                                    gsf__interpolation_error(curve, points)});
}
