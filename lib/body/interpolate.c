/* Interpolates and averages on a phase grid. Both are judged by the highest harmonics present. */
#include "body/interpolate.h"

/* The amplitude of a harmonic in `count` values, which turns by `step` from each to the next. */
static double amplitude(const job_value *value, int count, int stride, cplx step)
{
    cplx sum = 0;
    for (int i = 0; i < count; i++)
        sum = sum * step + (real)value[(size_t)i * stride].value;
    return 2 * modulus(sum) / count;
}

/*
 * What interpolation misses between `count` values: the harmonics beyond the highest, and their
 * aliases. If the spectrum falls steeply they are smaller than the last `tail` present. But waves
 * that the hole rings back leave a long flat spectrum, whose many harmonics add up.
 */
static double missing_harmonics(const job_value *value, int count, int stride, int tail,
                                const cplx *step)
{
    double band[2] = {0, 0};
    for (int n = 0; n < 2 * tail && 2 * n < count; n++)
        band[n / tail] += amplitude(value, count, stride, step[n]);
    const double flatness = band[0] < band[1] ? band[0] / band[1] : 1;
    return band[0] * (1 + 0.25 * count * flatness * flatness);
}

IN_TWO_STAGES interpolation_error gsf__interpolation_error(const grid_function *f)
{
    enum { RADIAL_TAIL = 3, POLAR_TAIL = 2 };
    const int radial = f->shape.radial, polar = f->shape.polar;
    cplx step[2 * RADIAL_TAIL];
    interpolation_error worst = {0, 0};
    for (int n = 0; n < 2 * RADIAL_TAIL && radial > 1; n++)
        step[n] = unit_phase(PI - 2 * PI * n / radial);
    for (int j = 0; j < polar && radial > 1; j++)
        worst.radial =
            fmax(worst.radial, missing_harmonics(f->value + j, radial, polar, RADIAL_TAIL, step));
    /* An odd function has the odd harmonics of the polar anomaly, and an even one the even. */
    for (int k = 0; k < 2 * POLAR_TAIL && polar > 1; k++)
        step[k] = unit_phase(PI - PI * (2 * k + f->odd) / polar);
    for (int i = 0; i < radial && polar > 1; i++)
        worst.polar = fmax(worst.polar, missing_harmonics(f->value + (size_t)i * polar, polar, 1,
                                                          POLAR_TAIL, step));
    return worst;
}

/*
 * The function that is 1 at a point and 0 at the others, `angle` away from it, where `count`
 * points fill an angle of pi. It has the period pi, or if `odd` changes sign after that.
 */
static wide cardinal(int count, bool odd, wide angle)
{
    if (count == 1)
        return 1;
    const int periods = (int)nearbyint((double)(angle / WIDE_PI));
    angle -= periods * WIDE_PI;
    const wide sign = odd ? parity(periods) : 1;
    if (angle == 0)
        return sign;
    return sign * WIDE(sin)(count * angle) / (count * (odd ? WIDE(sin)(angle) : WIDE(tan)(angle)));
}

IN_TWO_STAGES void gsf__radial_weights(grid_shape shape, wide anomaly, wide *weight)
{
    for (int i = 0; i < shape.radial; i++)
        weight[i] = cardinal(shape.radial, false, (anomaly - radial_anomaly_of(shape, i)) / 2);
}

IN_TWO_STAGES void gsf__polar_weights(grid_shape shape, bool odd, wide anomaly, wide *weight)
{
    for (int j = 0; j < shape.polar; j++)
        weight[j] = cardinal(shape.polar, odd, anomaly - polar_anomaly_of(shape, j));
}

IN_TWO_STAGES gsf_estimate gsf__interpolate(const grid_function *f, const wide *radial,
                                            const wide *polar)
{
    wide sum = 0;
    double bound = 0;
    const job_value *value = f->value;
    for (int i = 0; i < f->shape.radial; i++)
        for (int j = 0; j < f->shape.polar; j++, value++) {
            const wide weight = radial[i] * polar[j];
            sum += weight * (wide)value->value;
            bound += fabs((double)weight) * (double)value->error;
        }
    const interpolation_error missed = gsf__interpolation_error(f);
    return to_estimate((job_value){sum, bound + missed.radial + missed.polar});
}

/* The largest amplitude of the three cosines up to `top` in a sequence over one period. */
static double cosine_envelope(const real *term, int count, bool staggered, int top)
{
    double largest = 0;
    for (int n = top; n > top - 3 && n > 0; n--) {
        const cplx step = unit_phase(2 * PI * n / count);
        cplx phase = staggered ? unit_phase(PI * n / count) : 1;
        real sum = 0;
        for (int i = 0; i < count; i++, phase *= step)
            sum += term[i] * real_part(phase);
        largest = fmax(largest, 2 * size_of(sum));
    }
    return largest;
}

/*
 * The trapezoidal rule takes the cosine `count` for a constant. That lies twice as far out as the
 * highest one present. The decay over the second half of those present is taken to go on for only
 * as far again, since a weaker and wider tail may be hidden beneath.
 */
static double aliasing(const real *term, int count, bool staggered)
{
    const double last = cosine_envelope(term, count, staggered, count / 2);
    const double earlier = cosine_envelope(term, count, staggered, count / 4 + 1);
    return last > 0 ? 4 * last * fmin(1, last / earlier) : 0;
}

IN_TWO_STAGES gsf_estimate gsf__grid_average(const phase_grid *grid, const gsf_estimate *value,
                                             double *aliased)
{
    const grid_shape shape = grid->shape;
    real by_radius[MAX_RADIAL_POINTS] = {0}, by_angle[MAX_POLAR_POINTS] = {0};
    wide sum = 0;
    double bound = 0;
    for (int i = 0, point = 0; i < shape.radial; i++) {
        for (int j = 0; j < shape.polar; j++, point++) {
            const real weight = grid->point[point].proper_density / point_count(shape);
            const real term = weight * value[point].value;
            by_radius[i] += term;
            by_angle[j] += term;
            sum += term;
            bound += (double)(weight * value[point].error);
        }
    }
    *aliased =
        aliasing(by_radius, shape.radial, shape.staggered) + aliasing(by_angle, shape.polar, true);
    return (gsf_estimate){(real)sum, bound};
}
