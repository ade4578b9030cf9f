/* The series solutions of the equation for f, in z = r - r+. Part of the kernel solve_lanes.c. */
#ifndef GSF_RADIAL_SERIES_H
#define GSF_RADIAL_SERIES_H

#include "radial/internal.h"

enum { MAX_TERMS = 400 };

typedef struct {
    int s;
    vdouble l;
    vreal kappa, horizon, omega, lambda, horizon_k;
} equation;

/* f and df/dz are these times 2^exponent. */
typedef struct {
    vcplx f, slope;
    vdouble exponent;
} solution;

/* Term k is the Taylor coefficient times step^k. */
typedef struct {
    int terms;
    int leading; /* The terms from this one on are too small to need more than a double. */
    vcplx c[MAX_TERMS];
} polynomial;

/* One batch on its way. A series takes the solution from z to z + step. */
typedef struct {
    equation e;
    solution y;
    vcplx z, step;
    polynomial p;
} expansion;

/*
 * At a distance z from a point, the equation is
 *
 *     (delta0 + delta1 z + z^2) f'' + (p0 + p1 z + p2 z^2) f' + (q0 + q1 z) f = 0.
 */
typedef struct {
    vcplx delta0, delta1, p0, p1, p2, q0, q1;
} local_equation;

/* The product with a number that is real `on_axis`. */
LANE_INLINE vcplx times_point(vcplx a, vcplx z, bool on_axis)
{
    return on_axis ? c_mul_real(a, z.re) : c_mul(a, z);
}

LANE_INLINE local_equation expand_equation(const equation *e, vcplx z, bool on_axis)
{
    const vcplx r = {v_add(z.re, e->horizon), z.im}, x = {v_add(z.re, e->kappa), z.im};
    const vreal two_omega = v_twice(e->omega);
    /* K = K(r+) + omega (r^2 - r+^2) */
    const vcplx k = c_fma_real(times_point((vcplx){v_add(r.re, e->horizon), z.im}, z, on_axis),
                               e->omega, c_real(e->horizon_k));
    const vcplx wave = c_turn(c_mul_real(r, two_omega));
    const vcplx wave_term = c_times(wave, 2 * e->s + 1);
    return (local_equation){.delta0 = times_point((vcplx){v_add(x.re, e->kappa), z.im}, z, on_axis),
                            .delta1 = c_twice(x),
                            .p0 = c_twice(c_add(c_times(x, e->s + 1), c_turn(k))),
                            .p1 = c_twice((vcplx){v_add(wave.re, v_const(e->s + 1)), wave.im}),
                            .p2 = c_turn(c_real(two_omega)),
                            .q0 = {v_sub(wave_term.re, e->lambda), wave_term.im},
                            .q1 = c_turn(c_real(v_times(two_omega, 2 * e->s + 1)))};
}

/* 1/k, for 0 < k <= MAX_TERMS. */
LANE_INLINE vreal reciprocal(int k)
{
#define ONE(k) LANE_SCALAR(1 / (wide)(k))
#define FOUR(k) ONE(k), ONE((k) + 1), ONE((k) + 2), ONE((k) + 3)
#define TWENTY(k) FOUR(k), FOUR((k) + 4), FOUR((k) + 8), FOUR((k) + 12), FOUR((k) + 16)
#define HUNDRED(k) TWENTY(k), TWENTY((k) + 20), TWENTY((k) + 40), TWENTY((k) + 60), TWENTY((k) + 80)
    static const lane_scalar table[MAX_TERMS] = {HUNDRED(1), HUNDRED(101), HUNDRED(201),
                                                 HUNDRED(301)};
#undef ONE
#undef FOUR
#undef TWENTY
#undef HUNDRED
    return v_spread(table[k - 1]);
}

/* Whether three terms in a row no longer move the derivative, whose largest term is given. */
LANE_INLINE bool has_converged(const vcplx *last, int k, vdouble largest, double epsilon)
{
    const vdouble tail = c_size(last[0]) + c_size(last[-1]) + c_size(last[-2]) * 0.25;
    return !any_lane(tail * (double)k > largest * epsilon);
}

/* The coefficients of the recurrence of taylor_series() at one k, and their differences in k. */
typedef struct {
    vcplx first, second, third;
    vcplx first_step, second_step, second_bend, third_step;
    vcplx older, old, last; /* The terms k - 1, k and k + 1. */
    vdouble largest;        /* The largest term of the derivative so far. */
} recurrence;

typedef struct {
    vdouble re, im;
} plain_complex;

LANE_INLINE plain_complex plain(vcplx z)
{
    return (plain_complex){z.re.hi, z.im.hi};
}

/* a b + c */
LANE_INLINE plain_complex plain_fma(plain_complex a, plain_complex b, plain_complex c)
{
    return (plain_complex){d_fma(a.re, b.re, d_fma(-a.im, b.im, c.re)),
                           d_fma(a.re, b.im, d_fma(a.im, b.re, c.im))};
}

/* a factor + c */
LANE_INLINE plain_complex plain_axpy(plain_complex a, vdouble factor, plain_complex c)
{
    return (plain_complex){d_fma(a.re, factor, c.re), d_fma(a.im, factor, c.im)};
}

/* Sets term k + 2 in plain doubles, which are ten times quicker. `r` is of j terms earlier. */
LANE_INLINE void add_small_term(const recurrence *r, double j, int k, vcplx *c)
{
    const plain_complex zero = {d_all(0), d_all(0)};
    const plain_complex first = plain_axpy(plain(r->first_step), d_all(j), plain(r->first));
    const plain_complex third = plain_axpy(plain(r->third_step), d_all(j), plain(r->third));
    const plain_complex second =
        plain_axpy(plain(r->second_bend), d_all(j * (j - 1) / 2),
                   plain_axpy(plain(r->second_step), d_all(j), plain(r->second)));
    const plain_complex history =
        plain_axpy(plain_fma(second, plain(c[k]), plain_fma(third, plain(c[k - 1]), zero)),
                   reciprocal(k + 1).hi, zero);
    const plain_complex next =
        plain_axpy(plain_fma(first, plain(c[k + 1]), history), reciprocal(k + 2).hi, zero);
    c[k + 2] = (vcplx){v_from(next.re), v_from(next.im)};
}

/* Goes on from the leading terms of a Taylor series. Returns the number of all its terms. */
static inline int add_small_terms(expansion *x, int batches, const recurrence *r, int leading)
{
    int k = leading - 2;
    for (double j = 0; k + 2 < MAX_TERMS; j++, k++) {
        bool converged = true;
        for (int i = 0; i < batches_in_use(batches); i++)
            converged &= has_converged(&x[i].p.c[k + 1], k + 1, r[i].largest, LANE_EPSILON);
        if (converged)
            break;
        for (int i = 0; i < batches_in_use(batches); i++)
            add_small_term(&r[i], j, k, x[i].p.c);
    }
    return k + 2;
}

/*
 * The terms of the Taylor series about a regular point obey
 *
 *     (k+1)(k+2) c[k+2] = (k+1) first c[k+1] + second c[k] + third c[k-1],
 *
 * whose coefficients are polynomials in k, and are updated by their differences. If z and the
 * step are `on_axis`, `third` is imaginary and the highest differences of the others are real.
 */
LANE_INLINE void start_recurrence(expansion *x, bool on_axis, recurrence *r)
{
    const vcplx step = x->step;
    const local_equation o = expand_equation(&x->e, on_axis ? c_real(x->z.re) : x->z, on_axis);
    /* u_j = -step^j/delta0 */
    const vcplx u1 = on_axis ? c_real(v_neg(v_mul(step.re, v_inverse(o.delta0.re))))
                             : c_sub(c_zero(), c_mul(step, c_inverse(o.delta0)));
    const vcplx u2 = times_point(u1, step, on_axis), u3 = times_point(u2, step, on_axis);
    r->first = times_point(o.p0, u1, on_axis);
    r->second = times_point(o.q0, u2, on_axis);
    r->first_step = times_point(o.delta1, u1, on_axis);
    r->second_step = times_point(o.p1, u2, on_axis);
    r->second_bend = c_twice(u2);
    r->third_step = times_point(o.p2, u3, on_axis);
    r->third = c_sub(times_point(o.q1, u3, on_axis), r->third_step);
    r->older = c_zero();
    x->p.c[0] = r->old = x->y.f;
    x->p.c[1] = r->last = times_point(x->y.slope, step, on_axis);
    r->largest = c_size(r->last);
}

/* Sets the terms k + 2 and k + 3. Returns whether the series has converged to a double. */
LANE_INLINE bool add_two_terms(recurrence *restrict r, int k, bool on_axis, vcplx *restrict c)
{
    UNROLLED
    for (int pair = 0; pair < 2; pair++, k++) {
        const vcplx oldest =
            on_axis ? c_mul_real(c_turn(r->older), r->third.im) : c_mul(r->third, r->older);
        const vcplx history = c_mul_real(c_fma(r->second, r->old, oldest), reciprocal(k + 1));
        r->older = r->old;
        r->old = r->last;
        c[k + 2] = r->last = c_mul_real(c_fma(r->first, r->last, history), reciprocal(k + 2));
        r->second = c_add(r->second, r->second_step);
        r->first.re = v_add(r->first.re, r->first_step.re);
        r->second_step.re = v_add(r->second_step.re, r->second_bend.re);
        r->third.im = v_add(r->third.im, r->third_step.im);
        if (!on_axis) {
            r->first.im = v_add(r->first.im, r->first_step.im);
            r->second_step.im = v_add(r->second_step.im, r->second_bend.im);
            r->third.re = v_add(r->third.re, r->third_step.re);
        }
    }
    r->largest = d_max(r->largest, c_size(r->old) * (double)k);
    return has_converged(&c[k + 1], k + 1, r->largest, DBL_EPSILON);
}

/* The Taylor series of a bundle, which all have the same length. */
LANE_INLINE void taylor_series(expansion *x, int batches, bool on_axis)
{
    batches = batches_in_use(batches);
    recurrence r[BATCHES];
    for (int i = 0; i < batches; i++)
        start_recurrence(&x[i], on_axis, &r[i]);
    int k = 0;
    for (bool converged = false; !converged && k + 4 < MAX_TERMS; k += 2) {
        converged = true;
        for (int i = 0; i < batches; i++)
            converged &= add_two_terms(&r[i], k, on_axis, x[i].p.c);
    }
    const int terms = IS_QUAD ? add_small_terms(x, batches, r, k + 2) : k + 2;
    for (int i = 0; i < batches; i++) {
        x[i].p.leading = k + 2;
        x[i].p.terms = terms;
    }
}

static inline void real_taylor_series(expansion *x, int batches)
{
    taylor_series(x, batches, true);
}

/*
 * Sets the term k + 1 of the series about the horizon that is regular there, and returns whether
 * that has converged. For s < 0 one of its divisors vanishes with K(r+); the earlier terms are
 * multiplied by it instead, so that the limit is smooth.
 */
LANE_INLINE bool add_horizon_term(expansion *x, const local_equation *o, int k, vdouble *largest)
{
    vcplx *c = x->p.c;
    const vreal step = x->step.re;
    const vcplx divisor = c_times(c_add(c_times(o->delta1, k), o->p0), -(k + 1));
    const vcplx second = c_add(c_add(c_times(o->p1, k), o->q0), c_real(v_const(k * (k - 1))));
    vcplx sum = c_mul(second, c[k]);
    if (k > 0)
        sum = c_fma(c_mul_real(c_add(c_times(o->p2, k - 1), o->q1), step), c[k - 1], sum);
    sum = c_mul_real(sum, step);
    if (k == -x->e.s - 1) {
        for (int j = 0; j <= k; j++)
            c[j] = c_mul(c[j], divisor);
        c[k + 1] = sum;
        *largest = c_size(sum);
        return false;
    }
    c[k + 1] = c_mul(sum, c_inverse(divisor));
    *largest = d_max(*largest, c_size(c[k + 1]) * (k + 1.0));
    return k > 2 && has_converged(&c[k + 1], k + 1, *largest, LANE_EPSILON);
}

static inline void horizon_series(expansion *x, int batches)
{
    batches = batches_in_use(batches);
    local_equation o[BATCHES];
    vdouble largest[BATCHES];
    for (int i = 0; i < batches; i++) {
        o[i] = expand_equation(&x[i].e, c_zero(), true);
        x[i].p.c[0] = c_real(v_const(1));
        largest[i] = d_all(0);
    }
    int k = 0;
    for (bool converged = false; !converged && k + 1 < MAX_TERMS; k++) {
        converged = true;
        for (int i = 0; i < batches; i++)
            converged &= add_horizon_term(&x[i], &o[i], k, &largest[i]);
    }
    for (int i = 0; i < batches; i++)
        x[i].p.terms = x[i].p.leading = k + 1;
}

/*
 * How many points share a pass over a polynomial. One point alone would wait for each product;
 * more than this would not fit the registers.
 */
enum { POINTS_PER_PASS = IS_QUAD ? 2 : 3 };

/* Horner's rule for the sum and its derivative by t, from the last term down to the leading ones.
 */
LANE_INLINE void sum_small_terms(const polynomial *p, vdouble t, vcplx *value, vcplx *slope)
{
    plain_complex f = {d_all(0), d_all(0)}, df = f;
    for (int k = p->terms - 1; IS_QUAD && k >= p->leading; k--) {
        df = plain_axpy(df, t, f);
        f = plain_axpy(f, t, plain(p->c[k]));
    }
    *value = (vcplx){v_from(f.re), v_from(f.im)};
    *slope = (vcplx){v_from(df.re), v_from(df.im)};
}

/* The whole of it, at several fractions t of the step. */
LANE_INLINE void sum_polynomial(const polynomial *p, const vreal t[POINTS_PER_PASS],
                                vcplx value[POINTS_PER_PASS], vcplx slope[POINTS_PER_PASS])
{
    UNROLLED
    for (int i = 0; i < POINTS_PER_PASS; i++)
        sum_small_terms(p, t[i].hi, &value[i], &slope[i]);
    for (int k = p->leading - 1; k >= 0; k--) {
        const vcplx *c = &p->c[k];
        UNROLLED
        for (int i = 0; i < POINTS_PER_PASS; i++) {
            slope[i] = c_fma_real(slope[i], t[i], value[i]);
            value[i] = c_fma_real(value[i], t[i], *c);
        }
    }
}

/* The same at the end of the step, t = 1. */
LANE_INLINE void sum_whole_step(const polynomial *p, vcplx *value, vcplx *slope)
{
    vcplx f, df;
    sum_small_terms(p, d_all(1), &f, &df);
    for (int k = p->leading - 1; k >= 0; k--) {
        df = c_add(df, f);
        f = c_add(f, p->c[k]);
    }
    *value = f;
    *slope = df;
}

/* With f = Sum a_n x^-n in x = r - 1, the part of the recurrence that acts on a_n itself. */
LANE_INLINE vcplx far_diagonal(const equation *e, vdouble n)
{
    return (vcplx){v_sub(v_from(n * (n - (2.0 * e->s + 1))), e->lambda),
                   v_scale(e->omega, 2 * (2.0 * e->s + 1 - 2 * n))};
}

/*
 * The series about infinity at x = r - 1, without its leading power x^-power. It converges if
 * `is_static` (omega = 0) and is asymptotic otherwise. Returns the lanes that lost too many digits.
 */
static inline vmask far_series(const equation *e, bool is_static, vcplx x, vdouble power,
                               solution *y)
{
    const vcplx inverse = c_inverse(x), zero = c_zero();
    const vreal k_at_one =
        v_sub(e->horizon_k, v_mul(e->omega, v_mul(e->kappa, v_add(e->kappa, v_const(2)))));
    const vcplx twist = c_turn(c_mul_real(inverse, v_times(k_at_one, 2)));
    const vcplx bend = c_mul_real(c_mul(inverse, inverse), v_mul(e->kappa, e->kappa));
    const vcplx wave = is_static ? zero : c_inverse(c_turn(c_mul_real(x, v_times(e->omega, 2))));
    const int limit = (int)(d_largest(e->l) + 2 * MAX_TERMS);

    vcplx t[3] = {zero, zero, c_real(v_const(1))}, weighted = zero;
    *y = (solution){t[2], zero, d_all(0)};
    vdouble total = d_all(1);
    vmask going = total > 0;
    for (int k = 1; k < limit && any_lane(going); k++) {
        const vdouble n = power + (is_static ? k : k - 1.0);
        const vcplx lower = c_fma(c_scale(twist, n - 1), t[is_static ? 2 : 1],
                                  c_mul(c_scale(bend, (n - 2) * (n - 1)), t[is_static ? 1 : 0]));
        const vcplx next = is_static ? c_mul(lower, c_inverse(far_diagonal(e, n)))
                                     : c_mul(c_sub(c_mul(far_diagonal(e, n), t[2]), lower),
                                             c_mul_real(wave, v_inverse(v_const(k))));
        t[0] = t[1];
        t[1] = t[2];
        t[2] = c_select(going, next, zero);
        y->f = c_add(y->f, t[2]);
        weighted = c_add(weighted, c_times(t[2], k));
        total += c_size(t[2]);
        if (k > 3)
            going &= (c_size(t[2]) + c_size(t[1])) * (double)k > total * (LANE_EPSILON / 4);
        if (any_lane(total > 0x1p200)) {
            const vdouble shift = d_select(total > 0x1p200, d_log2(total), d_all(0));
            const vdouble scale = d_exp2(-shift);
            for (int i = 0; i < 3; i++)
                t[i] = c_scale_exactly(t[i], scale);
            *y = (solution){c_scale_exactly(y->f, scale), zero, y->exponent + shift};
            weighted = c_scale_exactly(weighted, scale);
            total *= scale;
        }
    }
    y->slope = c_times(c_mul(c_add(weighted, c_scale(y->f, power)), inverse), -1);
    return going | ~(total <= 256 * c_size(y->f));
}

#endif
