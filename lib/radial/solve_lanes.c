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

/* A bundle on its way. Its batches take the same number of steps. */
typedef struct {
    int batches;
    expansion x[BATCHES];
    contamination noise[BATCHES];
} walker;

/* Takes the solution to the end of a real step, whose series has been made. */
LANE_INLINE void finish_real_step(expansion *x, vreal inverse_step)
{
    sum_whole_step(&x->p, &x->y.f, &x->y.slope);
    x->y.slope = c_mul_real(x->y.slope, inverse_step);
}

/* The next step of each lane, along a straight line to a real point. */
typedef struct {
    vmask moving; /* The others have arrived, and take a harmless step that is not used. */
    vdouble length, next_re, next_im;
} straight_step;

LANE_INLINE straight_step aim_at(expansion *x, double end)
{
    const equation *e = &x->e;
    const vdouble re = x->z.re.hi, im = x->z.im.hi, distance = d_hypot(re - end, im);
    /* Round-off from long steps goes into the other solution, which dies on the way down. */
    const vdouble radians = d_select(d_abs(im * e->omega.hi) > 8, d_all(4), d_all(2.5));
    /*
     * A step across the radial direction makes r^-l oscillate. For a step of y times `size`, its
     * series cancels by exp(l across y/(1 - y)^2), which this length keeps near exp(2).
     */
    const vdouble centred = re + e->kappa.hi, size = d_hypot(centred, im);
    const vdouble across = 1 - d_abs((re - end) * centred + im * im) / (distance * size + 1e-300);
    const vdouble length =
        d_min(step_limit(e, re, im, 0.4, radians), 2 * size / (e->l * d_abs(across) + 3));
    const vdouble left = d_select(distance > length, 1 - length / (distance + 1e-300), d_all(0));
    const straight_step s = {distance > 0, length, end + (re - end) * left, im * left};
    x->step = c_select(s.moving, c_sub((vcplx){v_from(s.next_re), v_from(s.next_im)}, x->z),
                       c_real(v_from(length * 0x1p-10)));
    return s;
}

/* Steps each lane from its own z to the real point `end`. On the axis it can `follow` the noise. */
static void step_to(walker *w, double end, bool follow)
{
    const int batches = batches_in_use(w->batches);
    for (;;) {
        bool moving = false;
        for (int i = 0; i < batches; i++)
            moving |= any_lane((w->x[i].z.re.hi != end) | (w->x[i].z.im.hi != 0));
        if (!moving)
            return;
        straight_step s[BATCHES];
        for (int i = 0; i < batches; i++)
            s[i] = aim_at(&w->x[i], end);
        taylor_series(w->x, batches, false);
        for (int i = 0; i < batches; i++) {
            expansion *x = &w->x[i];
            vcplx f, slope;
            sum_whole_step(&x->p, &f, &slope);
            x->y.f = c_select(s[i].moving, f, x->y.f);
            x->y.slope = c_select(s[i].moving, c_mul(slope, c_inverse(x->step)), x->y.slope);
            rescale(&x->y, s[i].length);
            if (follow)
                follow_contamination(&x->e, s[i].next_re, &x->y, &w->noise[i]);
            x->z = (vcplx){v_from(s[i].next_re), v_from(s[i].next_im)};
        }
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

/* Starts the static lanes on the axis, where (r - 1)^-(l + s + 1) is a power of two. */
static void start_static(expansion *x, double end)
{
    equation e = x->e;
    e.omega = v_const(0);
    const vdouble reach = d_max(d_max(d_abs(e.horizon_k.hi), d_sqrt(e.l + 4)), end + e.kappa.hi);
    const vdouble octave = d_log2(reach) + 1, power = e.l + (e.s + 1.0);
    far_series(&e, true, c_real(v_from(d_exp2(octave))), power, &x->y);
    x->y.exponent -= octave * power;
    x->z = c_real(v_sub(v_from(d_exp2(octave)), e.kappa));
}

/* Takes them on by one short step, to a point that is a plain double. */
static void start_static_lanes(walker *w, double end)
{
    const int batches = batches_in_use(w->batches);
    vdouble landing[BATCHES];
    for (int i = 0; i < batches; i++) {
        expansion *x = &w->x[i];
        start_static(x, end);
        landing[i] = x->z.re.hi + 0x1p-10 / d_max(d_all(1), d_abs(x->e.omega.hi));
        x->step = c_real(v_sub(v_from(landing[i]), x->z.re));
    }
    real_taylor_series(w->x, batches);
    for (int i = 0; i < batches; i++) {
        finish_real_step(&w->x[i], v_inverse(w->x[i].step.re));
        w->x[i].z = c_real(v_from(landing[i]));
    }
}

/* Starts the lanes with omega != 0, and leaves the others as they are. */
static void start_wave_lanes(expansion *x, double end)
{
    const vmask waves = x->e.omega.hi != 0;
    if (!any_lane(waves))
        return;
    vdouble re, im;
    solution y;
    start_waves(x->e, end, &re, &im, &y);
    x->y = (solution){c_select(waves, y.f, x->y.f), c_select(waves, y.slope, x->y.slope),
                      d_select(waves, y.exponent, x->y.exponent)};
    x->z = c_select(waves, (vcplx){v_from(re), v_from(im)}, x->z);
}

/* Up at the real point `end`. */
static void start_up(walker *w, double end)
{
    bool any_static = false;
    for (int i = 0; i < w->batches; i++)
        any_static |= any_lane(w->x[i].e.omega.hi == 0);
    if (any_static)
        start_static_lanes(w, end);
    for (int i = 0; i < w->batches; i++)
        start_wave_lanes(&w->x[i], end);
    step_to(w, end, false);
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

/* By this factor. Below it, a common start takes fewer steps. */
#define WIDELY 16

/*
 * If the reach of that series differs widely between the lanes, takes each from its own to a
 * common point, at most `limit`. Returns that point, or 0 if the lanes can start together.
 */
static double start_lanes_apart(walker *w, double limit)
{
    const int batches = batches_in_use(w->batches);
    double nearest = INFINITY, end = 0;
    for (int i = 0; i < batches; i++) {
        const vdouble reach = d_min(horizon_reach(&w->x[i].e), d_all(limit));
        w->x[i].step = c_real(v_from(reach));
        nearest = fmin(nearest, d_smallest(reach));
        end = fmax(end, d_largest(reach));
    }
    if (end < WIDELY * nearest)
        return 0;
    horizon_series(w->x, batches);
    for (int i = 0; i < batches; i++) {
        expansion *x = &w->x[i];
        finish_real_step(x, v_inverse(x->step.re));
        x->z = x->step;
        rescale(&x->y, x->z.re.hi);
        follow_contamination(&x->e, x->z.re.hi, &x->y, &w->noise[i]);
    }
    step_to(w, end, true);
    return end;
}

/* The WKB solution under the barrier that grows in this direction, with the value 1 at z. */
static solution wkb_guess(const equation *e, int direction, double z)
{
    vdouble wave;
    const vdouble square = barrier(e, d_all(z), &wave);
    const vdouble spreading = (e->s + 0.5) * (z + e->kappa.hi) / (z * (z + 2 * e->kappa.hi));
    return (solution){c_real(v_const(1)),
                      {v_from((double)direction * d_sqrt(square) - spreading), v_from(-wave)},
                      d_all(0)};
}

/*
 * If the barrier is thick enough, a WKB guess a short way behind *z serves as well as the true
 * solution, up to a factor: its error dies on the way. Moves *z there and returns true.
 */
static bool start_in_barrier(walker *w, int direction, double *z)
{
    enum { MAX_STRIDES = 48 };
    const int batches = batches_in_use(w->batches);
    const double stride = 1 + fmin(2 / (w->x->e.l[0] + 1), 0.5);
    vdouble wave, decay[BATCHES], square[BATCHES];
    for (int i = 0; i < batches; i++) {
        decay[i] = d_all(0);
        square[i] = barrier(&w->x[i].e, d_all(*z), &wave);
    }
    double at = *z;
    int strides = 0;
    for (bool thin = true; thin;) {
        if (strides++ == MAX_STRIDES)
            return false;
        const double next = direction > 0 ? at / (stride * stride) : at * stride;
        thin = false;
        for (int i = 0; i < batches; i++) {
            const vdouble before = square[i];
            square[i] = barrier(&w->x[i].e, d_all(next), &wave);
            if (any_lane(d_min(square[i], before) <= 0))
                return false;
            decay[i] += 2 * fabs(next - at) * d_sqrt(d_min(square[i], before));
            thin |= any_lane(decay[i] < 2 - log(LANE_EPSILON));
        }
        at = next;
    }
    for (int i = 0; i < batches; i++)
        w->x[i].y = wkb_guess(&w->x[i].e, direction, at);
    *z = at;
    return true;
}

/* Starts a solution behind the radius r+ + `first`. Returns z there, which is 0 at the horizon. */
static double start(walker *w, int direction, bool any_scale, double first)
{
    double z = first;
    for (int i = 0; i < w->batches; i++) {
        w->x[i].y = (solution){.exponent = d_all(0)};
        w->x[i].z = c_zero();
        w->noise[i] = (contamination){.weight = d_all(0)};
    }
    if (!any_scale || !start_in_barrier(w, direction, &z)) {
        if (direction > 0)
            return start_lanes_apart(w, first);
        z = fmax(z, LANDING);
        start_up(w, z);
    }
    for (int i = 0; i < w->batches; i++) {
        w->noise[i].exponent = w->x[i].y.exponent;
        follow_contamination(&w->x[i].e, d_all(z), &w->x[i].y, &w->noise[i]);
    }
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

/* The longest step along the axis from z that suits every lane. */
static double common_step(const walker *w, bool outwards, double z)
{
    /* Near the horizon f is smooth for In, and the barrier ahead damps its round-off. */
    const vdouble radians = d_all(outwards && z < 1 ? 3.5 : 2);
    vdouble length = d_all(INFINITY);
    for (int i = 0; i < batches_in_use(w->batches); i++) {
        const equation *e = &w->x[i].e;
        length = d_min(length,
                       z == 0 ? horizon_reach(e)
                              : step_limit(e, d_all(z), d_all(0), outwards ? 0.6 : 0.4, radians));
    }
    return d_smallest(length);
}

/* Takes a step from z, and gives the solutions at the radii from `first` to before `end`. */
static void take_step(walker *w, vreal z, vreal target, double length, int first, int end,
                      const radius *radii, const radial_batch *batch)
{
    const int batches = batches_in_use(w->batches);
    const vreal step = v_sub(target, z), inverse_step = v_inverse(step);
    for (int i = 0; i < batches; i++) {
        w->x[i].z = c_real(z);
        w->x[i].step = c_real(step);
    }
    if (z.hi[0] == 0)
        horizon_series(w->x, batches);
    else
        real_taylor_series(w->x, batches);
    for (int i = 0; i < batches; i++) {
        expansion *x = &w->x[i];
        step_frame frame = {z, inverse_step, x->y.exponent, w->noise[i].roundings};
        finish_real_step(x, inverse_step);
        rescale(&x->y, d_all(length));
        follow_contamination(&x->e, target.hi, &x->y, &w->noise[i]);
        frame.roundings = d_max(frame.roundings, w->noise[i].roundings);
        evaluate_step(&x->p, &frame, end - first, radii + first, batch[i].points + first);
    }
}

/* If any scale will do, a change of the normalization before the first radius does no harm. */
static void forget_drift(walker *w)
{
    for (int i = 0; i < w->batches; i++)
        w->noise[i].peak = w->noise[i].roundings;
}

/* Walks through the radii from `first` to before `end`, the way in which the solution grows. */
static void walk(walker *w, gsf_side side, bool any_scale, int first, int end, const radius *radii,
                 const radial_batch *batch)
{
    const bool outwards = side == GSF_SIDE_IN;
    const int direction = outwards ? 1 : -1, last = outwards ? end - 1 : first;
    const int start_index = outwards ? first : end - 1;
    int next = start_index;
    vreal z = v_const(start(w, direction, any_scale, radii[next].height.hi));

    /* The lanes now share their steps, and each polynomial serves every radius within it. */
    const vreal goal = v_spread(radii[last].height);
    while (next != last + direction) {
        if (!any_lane(v_sub(v_spread(radii[next].height), z).hi != 0)) {
            for (int i = 0; i < w->batches; i++) {
                const solution *y = &w->x[i].y;
                batch[i].points[next] =
                    (radial_point){y->f, y->slope, y->exponent, w->noise[i].roundings};
            }
            next += direction;
            continue;
        }
        const double here = z.hi[0], length = common_step(w, outwards, here);
        const bool final = fabs(goal.hi[0] - here) <= length;
        const vreal target = final ? goal : v_const(here + direction * length);
        const int from = next;
        while (next != last && (final || direction * (radii[next].height.hi - target.hi[0]) < 0))
            next += direction;
        take_step(w, z, target, length, outwards ? from : next + 1, outwards ? next : from + 1,
                  radii, batch);
        z = target;
        if (any_scale && from == start_index)
            forget_drift(w);
    }
    for (int i = 0; i < w->batches; i++)
        *batch[i].drift = d_max(*batch[i].drift, w->noise[i].peak);
}

/*
 * How many radii lie so near the horizon that, to reach them together, some lanes would leave their
 * series early. Those lanes would then step through waves that magnify their round-off.
 */
static int radii_in_horizon_waves(const walker *w, int count, const radius *radii)
{
    double nearest = INFINITY, furthest = 0;
    for (int i = 0; i < batches_in_use(w->batches); i++) {
        const vdouble reach = horizon_reach(&w->x[i].e);
        nearest = fmin(nearest, d_smallest(reach));
        furthest = fmax(furthest, d_largest(reach));
    }
    int inside = 0;
    while (furthest >= WIDELY * nearest && inside < count && radii[inside].height.hi < furthest)
        inside++;
    return inside;
}

void KERNEL(radial_solve)(const radial_batch *batch, int batches, gsf_side side, int count,
                          const radius *radii)
{
    walker w;
    w.batches = batches;
    double frequency = 0;
    for (int i = 0; i < batches; i++) {
        w.x[i].e = equation_of(batch[i].modes, side);
        *batch[i].drift = d_all(0);
        frequency = fmax(frequency, d_largest(d_abs(batch[i].modes->omega.hi)));
    }
    /* Across many wavelengths it is better to start afresh. Each part is then normalized. */
    const double gap = (100 + 2 * batch->modes->l[0]) / frequency;
    const int inside = side == GSF_SIDE_IN ? radii_in_horizon_waves(&w, count, radii) : 0;
    int first = 0;
    for (int i = 1; i < count; i++)
        if (side == GSF_SIDE_UP ? radii[i].r.hi - radii[i - 1].r.hi > gap : i == inside) {
            walk(&w, side, false, first, i, radii, batch);
            first = i;
        }
    walk(&w, side, batch->modes->any_scale && first == 0, first, count, radii, batch);
}
