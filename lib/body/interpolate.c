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
                                const cplx *step, spectrum_kind kind)
{
    double band[2] = {0, 0};
    for (int n = 0; n < 2 * tail && 2 * n < count; n++)
        band[n / tail] += amplitude(value, count, stride, step[n]);
    const double flatness = band[0] < band[1] ? band[0] / band[1] : 1;
    const double flat_tail = 0.25 * count * flatness * flatness;
    if (kind == ANY_SPECTRUM)
        return band[0] * (1 + flat_tail);
    /* From one harmonic to the next they fall by the root `tail` of the flatness. Four times that
     * is ample. */
    const double falling = band[0] * fmin(4 * pow(flatness, (tail - 1.0) / tail), 1);
    if (kind == FALLING_PART)
        return flatness < 0.3 ? falling : 0;
    return falling + band[0] * flat_tail;
}

IN_TWO_STAGES interpolation_error gsf__interpolation_error(const grid_function *f,
                                                           spectrum_kind kind)
{
    enum { RADIAL_TAIL = 3, POLAR_TAIL = 2 };
    const int radial = f->shape.radial, polar = f->shape.polar;
    cplx step[2 * RADIAL_TAIL];
    interpolation_error worst = {0, 0};
    for (int n = 0; n < 2 * RADIAL_TAIL && radial > 1; n++)
        step[n] = unit_phase(PI - 2 * PI * n / radial);
    for (int j = 0; j < polar && radial > 1; j++)
        worst.radial = fmax(
            worst.radial, missing_harmonics(f->value + j, radial, polar, RADIAL_TAIL, step, kind));
    /* An odd function has the odd harmonics of the polar anomaly, and an even one the even. */
    for (int k = 0; k < 2 * POLAR_TAIL && polar > 1; k++)
        step[k] = unit_phase(PI - PI * (2 * k + f->odd) / polar);
    for (int i = 0; i < radial && polar > 1; i++)
        worst.polar = fmax(worst.polar, missing_harmonics(f->value + (size_t)i * polar, polar, 1,
                                                          POLAR_TAIL, step, kind));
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
    double square = 0, weights = 0;
    const job_value *value = f->value;
    for (int i = 0; i < f->shape.radial; i++)
        for (int j = 0; j < f->shape.polar; j++, value++) {
            const wide weight = radial[i] * polar[j];
            sum += weight * (wide)value->value;
            const double share = (double)(weight * weight);
            square += share == 0 ? 0 : share * (double)(value->error * value->error);
            weights += share;
        }
    const interpolation_error missed = gsf__interpolation_error(f, ANY_SPECTRUM);
    return to_estimate((job_value){sum, sqrt(square / weights) + missed.radial + missed.polar});
}

/* A value, with the square of its error. */
typedef struct {
    wide value;
    double square;
} partial_value;

struct grid_transfer {
    grid_shape from, to;
    wide *radial, *polar[2]; /* By the new point and the old one; the second for an odd function. */
    partial_value *old, *halfway; /* On the first grid; and at its angles and the new radii. */
    wide memory[];
};

IN_TWO_STAGES grid_transfer *gsf__grid_transfer(grid_shape from, grid_shape to)
{
    const size_t radial = (size_t)from.radial * to.radial, polar = (size_t)from.polar * to.polar;
    const size_t values = (size_t)(from.radial + to.radial) * from.polar;
    grid_transfer *t =
        malloc(sizeof *t + (radial + 2 * polar) * sizeof(wide) + values * sizeof *t->old);
    if (!t)
        return NULL;
    *t = (grid_transfer){from, to,  t->memory, {t->memory + radial, t->memory + radial + polar},
                         NULL, NULL};
    t->old = (partial_value *)(t->polar[1] + polar);
    t->halfway = t->old + point_count(from);
    for (int i = 0; i < to.radial; i++)
        gsf__radial_weights(from, radial_anomaly_of(to, i), t->radial + (size_t)i * from.radial);
    for (int odd = 0; odd < 2; odd++)
        for (int j = 0; j < to.polar; j++)
            gsf__polar_weights(from, odd, polar_anomaly_of(to, j),
                               t->polar[odd] + (size_t)j * from.polar);
    return t;
}

static partial_value weigh_values(const wide *weight, int count, const partial_value *value,
                                  int stride)
{
    partial_value sum = {0, 0};
    double weights = 0;
    for (int i = 0; i < count; i++, value += stride) {
        const double share = (double)(weight[i] * weight[i]);
        sum.value += weight[i] * value->value;
        sum.square += share == 0 ? 0 : share * value->square;
        weights += share;
    }
    sum.square /= weights;
    return sum;
}

IN_TWO_STAGES void gsf__transfer(grid_transfer *t, const grid_function *f, job_value *out)
{
    const grid_shape from = t->from;
    for (int point = 0; point < point_count(from); point++) {
        const double error = (double)f->value[point].error;
        t->old[point] = (partial_value){(wide)f->value[point].value, error * error};
    }
    for (int i = 0; i < t->to.radial; i++) {
        partial_value *row = t->halfway + (size_t)i * from.polar;
        for (int j = 0; j < from.polar; j++)
            row[j] = weigh_values(t->radial + (size_t)i * from.radial, from.radial, t->old + j,
                                  from.polar);
        for (int j = 0; j < t->to.polar; j++) {
            const partial_value v =
                weigh_values(t->polar[f->odd] + (size_t)j * from.polar, from.polar, row, 1);
            *out++ = (job_value){v.value, sqrt(v.square)};
        }
    }
}

/* The largest amplitude of so many cosines up to `top` in a sequence over one period. */
static double cosine_envelope(const real *term, int count, bool staggered, int top, int cosines)
{
    double largest = 0;
    for (int n = top; n > top - cosines && n > 0; n--) {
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
    const double last = cosine_envelope(term, count, staggered, count / 2, 3);
    const double earlier = cosine_envelope(term, count, staggered, count / 4 + 1, 3);
    return last > 0 ? 4 * last * fmin(1, last / earlier) : 0;
}

/* The same at midpoints, where the last cosine that shows is followed by a geometric series. */
static double smooth_aliasing(const real *term, int count)
{
    /* A cosine that is smaller than this part of the one before may be near a zero. */
    const double steepest = 0.07;
    const int top = count / 2 - 1;
    if (top < 2)
        return aliasing(term, count, true);
    const double before = cosine_envelope(term, count, true, top - 1, 1);
    const double last = fmax(cosine_envelope(term, count, true, top, 1), steepest * before);
    return last > 0 ? 4 * last * pow(fmin(2 * last / before, 1), count - top) : 0;
}

IN_TWO_STAGES gsf_estimate gsf__grid_average(const phase_grid *grid, const gsf_estimate *value,
                                             aliasing_error *aliased)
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
    *aliased = (aliasing_error){
        aliasing(by_radius, shape.radial, false), aliasing(by_angle, shape.polar, true),
        smooth_aliasing(by_angle, shape.polar),
        cosine_envelope(by_radius, shape.radial, false, shape.radial / 2, 2)};
    return (gsf_estimate){(real)sum, bound};
}
