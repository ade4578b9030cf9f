/*
 * Steps the radial solutions by Taylor series, always in the direction in which they grow.
 *
 * In starts from the series at the horizon. Up starts from the series at infinity, far enough
 * off the real axis that the ingoing wave has died, and descends to the outermost radius.
 */
#include "radial/series.h"

/* The height |omega| Im r, and the offset along the axis, at which the far series is good. */
#define FAR_HEIGHT (IS_QUAD ? 41.0 : 22.0)
#define FAR_OFFSET 10.0

/*
 * Up returns to the axis no closer to the horizon than this. Inside the peak of the barrier it
 * holds both waves, and off the axis one of them would be lost.
 */
#define LANDING 3.0

static equation equation_of(const radial_modes *modes, gsf_side side)
{
    equation e = {modes->s,     modes->l,      modes->kappa,    v_add(modes->kappa, v_const(1)),
                  modes->omega, modes->lambda, modes->horizon_k};
    if (side == GSF_SIDE_IN) {
        e.s = -e.s;
        e.omega = v_neg(e.omega);
        e.lambda = v_add(e.lambda, v_const(2 * modes->s));
        e.horizon_k = v_neg(e.horizon_k);
    }
    return e;
}

LANE_INLINE void rescale(solution *y, vdouble length)
{
    const vdouble shift = d_log2(c_size(y->f) + c_size(y->slope) * length), scale = d_exp2(-shift);
    *y = (solution){c_scale_exactly(y->f, scale), c_scale_exactly(y->slope, scale),
                    y->exponent + shift};
}

LANE_INLINE vdouble d_hypot(vdouble x, vdouble y)
{
    return d_sqrt(x * x + y * y);
}

/*
 * The longest step from z = re + i im that keeps the series short and free of cancellation:
 * a part of the distance to the horizon, a few e-foldings under the barrier, and `radians` of
 * the wave.
 */
LANE_INLINE vdouble step_limit(const equation *e, vdouble re, vdouble im, double part,
                               vdouble radians)
{
    const vdouble near = d_hypot(re, im), far = d_hypot(re + 2 * e->kappa.hi, im);
    const vdouble shifted = re + 2 * e->horizon.hi, omega = e->omega.hi;
    const vdouble k =
        d_hypot(e->horizon_k.hi + omega * (re * shifted - im * im), omega * im * (re + shifted));
    const vdouble strength = d_max(e->l + 1, d_sqrt(d_abs(e->lambda.hi)));
    const vdouble delta = near * far;
    const vdouble geometric = d_min(d_min(part * near, 0.4 * far), 2 * d_sqrt(delta / strength));
    const vdouble wave = d_min(radians * delta / (k + 1e-300), radians / (d_abs(omega) + 1e-300));
    return d_min(geometric, wave);
}

/* The square of the rate at which the solutions grow and decay under the barrier. */
LANE_INLINE vdouble barrier(const equation *e, vdouble z, vdouble *wave)
{
    const vdouble delta = z * (z + 2 * e->kappa.hi);
    *wave = (e->horizon_k.hi + e->omega.hi * z * (z + 2 * e->horizon.hi)) / delta;
    return (e->lambda.hi + e->s * (e->s + 1.0)) / delta - *wave * *wave;
}

/*
 * Each step adds a rounding's worth of the other solution. By the Wronskian, its size relative
 * to this one goes as 1/(Delta^(s+1) |f|^2 rate), where `rate` tells the two apart. In the wave
 * zones that can grow by many orders, so it is followed.
 */
typedef struct {
    vdouble weight, exponent, roundings;
    vdouble peak; /* The most roundings so far. */
} contamination;

LANE_INLINE void follow_contamination(const equation *e, vdouble z, const solution *y,
                                      contamination *c)
{
    vdouble wave;
    const vdouble delta = z * (z + 2 * e->kappa.hi);
    barrier(e, z, &wave);
    const vdouble rate = d_sqrt(wave * wave + d_abs(e->lambda.hi) / delta + 1 / (z * z));
    vdouble weight = c_norm(y->f).hi * rate + c_norm(y->slope).hi / rate;
    for (int k = 0; k < abs(e->s + 1); k++)
        weight = e->s < 0 ? weight / delta : weight * delta;
    const vdouble growth =
        c->weight / weight * d_exp2(d_min(2 * (c->exponent - y->exponent), d_all(500)));
    const vdouble roundings = 1 + c->roundings * growth;
    *c = (contamination){weight, y->exponent, roundings, d_max(c->peak, roundings)};
}

/*
 * Steps each lane along a straight line from its own z = re + i im to the real point `end`. On
 * the axis it can follow the `noise`; otherwise that is NULL.
 */
static void step_to(const equation *e, vdouble re, vdouble im, double end, solution *y,
                    contamination *noise)
{
    polynomial p;
    for (;;) {
        const vdouble distance = d_hypot(re - end, im);
        const vmask moving = distance > 0;
        if (!any_lane(moving))
            return;
        /* Round-off from long steps goes into the other solution, which dies on the way down. */
        const vdouble radians = d_select(d_abs(im * e->omega.hi) > 8, d_all(4), d_all(2.5));
        /* A step across the radial direction makes r^-l oscillate. */
        const vdouble x = re + e->kappa.hi, size = d_hypot(x, im);
        const vdouble across = 1 - d_abs((re - end) * x + im * im) / (distance * size + 1e-300);
        const vdouble length =
            d_min(step_limit(e, re, im, 0.4, radians), 2 * size / (e->l * d_abs(across) + 1e-300));
        const vdouble left =
            d_select(distance > length, 1 - length / (distance + 1e-300), d_all(0));
        const vdouble next_re = end + (re - end) * left, next_im = im * left;

        const vcplx z = {v_from(re), v_from(im)};
        const vcplx step = c_select(moving, c_sub((vcplx){v_from(next_re), v_from(next_im)}, z),
                                    c_real(v_from(length * 0x1p-10)));
        vcplx f, slope;
        taylor_series(e, z, step, false, y, &p);
        sum_whole_step(&p, &f, &slope);
        y->f = c_select(moving, f, y->f);
        y->slope = c_select(moving, c_mul(slope, c_inverse(step)), y->slope);
        rescale(y, length);
        if (noise)
            follow_contamination(e, next_re, y, noise);
        re = next_re;
        im = next_im;
    }
}

/* Where, in units of 1/|omega|, the terms of the far series cancel by less than exp(4.5). */
static double far_height(double l, double omega, double along)
{
    double height = fmax(FAR_HEIGHT, 5 * omega);
    for (;;) {
        const double size = sqrt(along * along + height * height);
        if ((size - height) * fmin(1, l * l / (2 * size * size)) <= 4.5)
            return height;
        height *= 1.2;
    }
}

/* Starts the lanes with omega != 0 above `end`. The others get harmless values. */
static void start_waves(equation e, double end, vdouble *re, vdouble *im, solution *y)
{
    e.omega = v_select(e.omega.hi == 0, v_const(1e-3), e.omega);
    const vdouble omega = d_abs(e.omega.hi);
    *re = end + FAR_OFFSET / omega;
    *im = d_all(0);
    for (int i = 0; i < LANES; i++)
        (*im)[i] =
            far_height(e.l[i], omega[i], omega[i] * ((*re)[i] + e.horizon.hi[i])) / e.omega.hi[i];

    const int power = 2 * e.s + 1;
    vcplx x;
    for (int attempt = 0;; attempt++) {
        x = (vcplx){v_add(v_from(*re), e.kappa), v_from(*im)};
        const vmask failed = far_series(&e, false, x, d_all(power), y);
        if (!any_lane(failed) || attempt == 16)
            break;
        *im = d_select(failed, *im * 1.5, *im);
    }
    const vcplx factor = power > 0 ? c_inverse(x) : x;
    for (int k = 0; k < abs(power); k++) {
        y->f = c_mul(y->f, factor);
        y->slope = c_mul(y->slope, factor);
        rescale(y, *re);
    }
}

/* Starts the static lanes on the axis at z, where (r - 1)^-(l + s + 1) is a power of two. */
static void start_static(equation e, double end, vreal *z, solution *y)
{
    e.omega = v_const(0);
    const vdouble reach = d_max(d_max(d_abs(e.horizon_k.hi), d_sqrt(e.l + 4)), end + e.kappa.hi);
    const vdouble octave = d_log2(reach) + 1, power = e.l + (e.s + 1.0);
    far_series(&e, true, c_real(v_from(d_exp2(octave))), power, y);
    y->exponent -= octave * power;
    *z = v_sub(v_from(d_exp2(octave)), e.kappa);
}

/* Up at the real point `end`. */
static solution start_up(const equation *e, double end)
{
    const vmask is_static = e->omega.hi == 0;
    vdouble re = d_all(0), im = re;
    solution y = {.exponent = re};
    if (any_lane(~is_static))
        start_waves(*e, end, &re, &im, &y);
    if (any_lane(is_static)) {
        solution other;
        vreal z;
        polynomial p;
        start_static(*e, end, &z, &other);
        /* One short step leads to a point that is a plain double. */
        const vdouble landing = z.hi + 0x1p-10 / d_max(d_all(1), d_abs(e->omega.hi));
        const vreal step = v_sub(v_from(landing), z);
        real_taylor_series(e, z, step, &other, &p);
        sum_whole_step(&p, &other.f, &other.slope);
        y.f = c_select(is_static, other.f, y.f);
        y.slope = c_select(is_static, c_mul_real(other.slope, v_inverse(step)), y.slope);
        y.exponent = d_select(is_static, other.exponent, y.exponent);
        re = d_select(is_static, landing, re);
        im = d_select(is_static, d_all(0), im);
    }
    step_to(e, re, im, end, &y, NULL);
    return y;
}

/*
 * How far the series at the horizon is good, quickly and without cancellation. It converges up to
 * z = 2 kappa. But where K(r+) is much the larger its terms first fall to exp(-2K/z), so that it
 * serves further out, beyond the K/kappa radians of wave that a nearly extremal hole piles up.
 */
static vdouble horizon_reach(const equation *e)
{
    const vdouble kappa = e->kappa.hi, k = d_abs(e->horizon_k.hi), omega = d_abs(e->omega.hi);
    const vdouble asymptotic = k / ((IS_QUAD ? 54 : 32) + 8 * omega);
    const vdouble barrier = d_select(k < 2 * kappa, 100 * kappa, 8 * kappa + 4 * k);
    return d_min(d_min(d_max(0.8 * kappa, asymptotic), 1.5 / (omega + 1e-300)),
                 barrier / (d_abs(e->lambda.hi) + 1));
}

/*
 * If the reach of that series differs widely between the lanes, takes each from its own to a
 * common point, at most `limit`. Returns that point, or 0 if the lanes can start together.
 */
static double start_lanes_apart(const equation *e, double limit, solution *y, contamination *noise)
{
    const vdouble reach = d_min(horizon_reach(e), d_all(limit));
    const double end = d_largest(reach);
    if (end < 16 * d_smallest(reach))
        return 0;
    polynomial p;
    horizon_series(e, v_from(reach), &p);
    sum_whole_step(&p, &y->f, &y->slope);
    y->slope = c_mul_real(y->slope, v_inverse(v_from(reach)));
    rescale(y, reach);
    follow_contamination(e, reach, y, noise);
    step_to(e, reach, d_all(0), end, y, noise);
    return end;
}

/*
 * If the barrier is thick enough, a WKB guess a short way behind *z serves as well as the true
 * solution, up to a factor: its error dies on the way. Moves *z there and returns true.
 */
static bool start_in_barrier(const equation *e, int direction, double *z, solution *y)
{
    enum { MAX_STRIDES = 48 };
    const double stride = 1 + fmin(2 / d_smallest(e->l + 1), 0.5);
    vdouble wave, decay = d_all(0), square = barrier(e, d_all(*z), &wave);
    double at = *z;
    for (int i = 0; d_smallest(decay) < 2 - log(LANE_EPSILON); i++) {
        const double next = direction > 0 ? at / (stride * stride) : at * stride;
        const vdouble before = square;
        square = barrier(e, d_all(next), &wave);
        if (i == MAX_STRIDES || any_lane(d_min(square, before) <= 0))
            return false;
        decay += 2 * fabs(next - at) * d_sqrt(d_min(square, before));
        at = next;
    }
    const vdouble spreading = (e->s + 0.5) * (at + e->kappa.hi) / (at * (at + 2 * e->kappa.hi));
    *y = (solution){c_real(v_const(1)),
                    {v_from((double)direction * d_sqrt(square) - spreading), v_from(-wave)},
                    d_all(0)};
    *z = at;
    return true;
}

/* Starts a solution behind the radius r+ + `first`. Returns z there, which is 0 at the horizon. */
static double start(const equation *e, int direction, bool any_scale, double first, solution *y,
                    contamination *noise)
{
    double z = first;
    *y = (solution){.exponent = d_all(0)};
    *noise = (contamination){.weight = d_all(0)};
    if (!any_scale || !start_in_barrier(e, direction, &z, y)) {
        if (direction > 0)
            return start_lanes_apart(e, first, y, noise);
        z = fmax(z, LANDING);
        *y = start_up(e, z);
    }
    noise->exponent = y->exponent;
    follow_contamination(e, d_all(z), y, noise);
    return z;
}

/* What turns the polynomial of a step into the solution at the radii within it. */
typedef struct {
    vreal start, inverse_length;
    vdouble exponent, roundings;
} step_frame;

static void evaluate_step(const polynomial *p, const step_frame *step, int count,
                          const radius *radii, radial_point *points)
{
    for (int first = 0; first < count; first += POINTS_PER_PASS) {
        vreal t[POINTS_PER_PASS];
        vcplx value[POINTS_PER_PASS], slope[POINTS_PER_PASS];
        int index[POINTS_PER_PASS];
        UNROLLED
        for (int i = 0; i < POINTS_PER_PASS; i++) {
            index[i] = min_int(first + i, count - 1);
            t[i] =
                v_mul(v_sub(v_spread(radii[index[i]].height), step->start), step->inverse_length);
        }
        sum_polynomial(p, t, value, slope);
        UNROLLED
        for (int i = 0; i < POINTS_PER_PASS; i++)
            points[index[i]] = (radial_point){value[i], c_mul_real(slope[i], step->inverse_length),
                                              step->exponent, step->roundings};
    }
}

/* Walks through `count` radii, in the direction in which the solution grows. */
static void walk(const radial_modes *modes, gsf_side side, bool any_scale, int count,
                 const radius *radii, radial_point *points, vdouble *drift)
{
    const equation e = equation_of(modes, side);
    const bool outwards = side == GSF_SIDE_IN;
    const int direction = outwards ? 1 : -1, last = outwards ? count - 1 : 0;
    int next = count - 1 - last;
    solution y;
    contamination noise;
    vreal z = v_const(start(&e, direction, any_scale, radii[next].height.hi, &y, &noise));

    /* The lanes now share their steps, and each polynomial serves every radius within it. */
    const vreal end = v_spread(radii[last].height);
    while (next != last + direction) {
        const double here = z.hi[0];
        if (!any_lane(v_sub(v_spread(radii[next].height), z).hi != 0)) {
            points[next] = (radial_point){y.f, y.slope, y.exponent, noise.roundings};
            next += direction;
            continue;
        }
        /* Near the horizon f is smooth for In, and the barrier ahead damps its round-off. */
        const vdouble radians = d_all(outwards && here < 1 ? 3.5 : 2);
        const double length =
            d_smallest(here == 0 ? horizon_reach(&e)
                                 : step_limit(&e, z.hi, d_all(0), outwards ? 0.6 : 0.4, radians));
        const bool final = fabs(end.hi[0] - here) <= length;
        const vreal target = final ? end : v_const(here + direction * length);
        const vreal step = v_sub(target, z);
        step_frame frame = {z, v_inverse(step), y.exponent, noise.roundings};
        polynomial p;
        if (here == 0)
            horizon_series(&e, step, &p);
        else
            real_taylor_series(&e, z, step, &y, &p);
        sum_whole_step(&p, &y.f, &y.slope);
        y.slope = c_mul_real(y.slope, frame.inverse_length);
        rescale(&y, d_all(length));
        follow_contamination(&e, target.hi, &y, &noise);
        frame.roundings = d_max(frame.roundings, noise.roundings);

        const int from = next;
        while (next != last && (final || direction * (radii[next].height.hi - target.hi[0]) < 0))
            next += direction;
        const int lowest = outwards ? from : next + 1;
        evaluate_step(&p, &frame, abs(next - from), radii + lowest, points + lowest);
        z = target;
    }
    *drift = d_max(*drift, noise.peak);
}

void KERNEL(radial_solve)(const radial_modes *modes, gsf_side side, int count, const radius *radii,
                          radial_point *points, vdouble *drift)
{
    *drift = d_all(0);
    /* Across many wavelengths it is quicker to start Up afresh. Each part is then normalized. */
    const double gap = (100 + 2 * d_largest(modes->l)) / d_largest(d_abs(modes->omega.hi));
    int first = 0;
    for (int i = 1; i < count && side == GSF_SIDE_UP; i++)
        if (radii[i].r.hi - radii[i - 1].r.hi > gap) {
            walk(modes, side, false, i - first, radii + first, points + first, drift);
            first = i;
        }
    walk(modes, side, modes->any_scale && first == 0, count - first, radii + first, points + first,
         drift);
}
