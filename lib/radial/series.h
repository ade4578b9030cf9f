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
    vcplx c[MAX_TERMS];
} polynomial;

/* About a point, the equation is (delta0 + delta1 z + z^2) f'' + (p0 + p1 z + p2 z^2) f' + (q0 + q1
 * z) f = 0. */
typedef struct {
    vcplx delta0, delta1, p0, p1, p2, q0, q1;
} local_equation;

LANE_INLINE local_equation expand_equation(const equation *e, vcplx z)
{
    const vcplx r = c_add(z, c_real(e->horizon)), x = c_add(z, c_real(e->kappa));
    const vcplx two_i_omega = c_turn(c_real(v_times(e->omega, 2)));
    const vcplx k =
        c_fma_real(c_mul(z, c_add(r, c_real(e->horizon))), e->omega, c_real(e->horizon_k));
    const vcplx wave = c_mul(two_i_omega, r);
    return (local_equation){.delta0 = c_mul(z, c_add(x, c_real(e->kappa))),
                            .delta1 = c_times(x, 2),
                            .p0 = c_times(c_add(c_times(x, e->s + 1), c_turn(k)), 2),
                            .p1 = c_times(c_add(wave, c_real(v_const(e->s + 1))), 2),
                            .p2 = two_i_omega,
                            .q0 = c_sub(c_times(wave, 2 * e->s + 1), c_real(e->lambda)),
                            .q1 = c_times(two_i_omega, 2 * e->s + 1)};
}

/* Whether three terms in a row no longer move the derivative, whose largest term is given. */
LANE_INLINE bool has_converged(const vcplx *last, int k, vdouble largest)
{
    const vdouble tail = c_size(last[0]) + c_size(last[-1]) + c_size(last[-2]) * 0.25;
    return !any_lane(tail * (double)k > largest * LANE_EPSILON);
}

/* The Taylor series about the regular point z, where the solution is y. */
static inline void taylor_series(const equation *e, vcplx z, vcplx step, const solution *y,
                                 polynomial *p)
{
    const local_equation o = expand_equation(e, z);
    const vcplx u1 = c_times(c_mul(step, c_inverse(o.delta0)), -1), u2 = c_mul(u1, step);
    const vcplx u3 = c_mul(u2, step);
    /* (k+1)(k+2) c[k+2] = (k+1) first c[k+1] + second c[k] + third c[k-1], updated by differences.
     */
    const vcplx first_step = c_mul(o.delta1, u1), third_step = c_mul(o.p2, u3);
    const vcplx second_bend = c_times(u2, 2);
    vcplx first = c_mul(o.p0, u1), second = c_mul(o.q0, u2), second_step = c_mul(o.p1, u2);
    vcplx third = c_sub(c_mul(o.q1, u3), third_step);

    vcplx *c = p->c, older = c_real(v_const(0)), old = y->f, last = c_mul(y->slope, step);
    c[0] = old;
    c[1] = last;
    vdouble largest = c_size(last);
    int k = 0;
    for (; k + 2 < MAX_TERMS; k++) {
        const vcplx history = c_over(c_fma(second, old, c_mul(third, older)), k + 1);
        older = old;
        old = last;
        c[k + 2] = last = c_over(c_fma(first, last, history), k + 2);
        first = c_add(first, first_step);
        second = c_add(second, second_step);
        second_step = c_add(second_step, second_bend);
        third = c_add(third, third_step);
        if (k % 2 == 0)
            largest = d_max(largest, c_size(last) * (k + 2.0));
        else if (has_converged(&c[k + 2], k + 2, largest))
            break;
    }
    p->terms = min_int(k + 3, MAX_TERMS);
}

/*
 * The series about the horizon that is regular there. For s < 0 one of its divisors vanishes
 * with K(r+); the earlier terms are multiplied by it instead, so that the limit is smooth.
 */
static inline void horizon_series(const equation *e, vreal step, polynomial *p)
{
    const local_equation o = expand_equation(e, c_real(v_const(0)));
    vcplx *c = p->c;
    c[0] = c_real(v_const(1));
    vdouble largest = d_all(0);
    int k = 0;
    for (; k + 1 < MAX_TERMS; k++) {
        const vcplx divisor = c_times(c_add(c_times(o.delta1, k), o.p0), -(k + 1));
        const vcplx second = c_add(c_add(c_times(o.p1, k), o.q0), c_real(v_const(k * (k - 1))));
        vcplx sum = c_mul(second, c[k]);
        if (k > 0)
            sum = c_fma(c_mul_real(c_add(c_times(o.p2, k - 1), o.q1), step), c[k - 1], sum);
        sum = c_mul_real(sum, step);
        if (k == -e->s - 1) {
            for (int j = 0; j <= k; j++)
                c[j] = c_mul(c[j], divisor);
            c[k + 1] = sum;
            largest = c_size(sum);
            continue;
        }
        c[k + 1] = c_mul(sum, c_inverse(divisor));
        largest = d_max(largest, c_size(c[k + 1]) * (k + 1.0));
        if (k > 2 && has_converged(&c[k + 1], k + 1, largest))
            break;
    }
    p->terms = min_int(k + 2, MAX_TERMS);
}

/* The sum and its derivative by the fraction t of the step. */
LANE_INLINE void sum_polynomial(const polynomial *p, vreal t, vcplx *value, vcplx *slope)
{
    vcplx f = p->c[p->terms - 1], df = c_real(v_const(0));
    for (int k = p->terms - 2; k >= 0; k--) {
        df = c_fma_real(df, t, f);
        f = c_fma_real(f, t, p->c[k]);
    }
    *value = f;
    *slope = df;
}

/* The same at the end of the step. */
LANE_INLINE void sum_whole_step(const polynomial *p, vcplx *value, vcplx *slope)
{
    vcplx f = p->c[p->terms - 1], df = c_real(v_const(0));
    for (int k = p->terms - 2; k >= 0; k--) {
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
 * `still` (omega = 0) and is asymptotic otherwise. Returns the lanes that lost too many digits.
 */
static inline vmask far_series(const equation *e, bool still, vcplx x, vdouble power, solution *y)
{
    const vcplx inverse = c_inverse(x), zero = c_real(v_const(0));
    const vreal k_at_one =
        v_sub(e->horizon_k, v_mul(e->omega, v_mul(e->kappa, v_add(e->kappa, v_const(2)))));
    const vcplx twist = c_turn(c_mul_real(inverse, v_times(k_at_one, 2)));
    const vcplx bend = c_mul_real(c_mul(inverse, inverse), v_mul(e->kappa, e->kappa));
    const vcplx wave = still ? zero : c_inverse(c_turn(c_mul_real(x, v_times(e->omega, 2))));
    const int limit = (int)(d_largest(e->l) + 2 * MAX_TERMS);

    vcplx t[3] = {zero, zero, c_real(v_const(1))}, weighted = zero;
    *y = (solution){t[2], zero, d_all(0)};
    vdouble total = d_all(1);
    vmask going = total > 0;
    for (int k = 1; k < limit && any_lane(going); k++) {
        const vdouble n = power + (still ? k : k - 1.0);
        const vcplx lower = c_fma(c_scale(twist, n - 1), t[still ? 2 : 1],
                                  c_mul(c_scale(bend, (n - 2) * (n - 1)), t[still ? 1 : 0]));
        const vcplx next =
            still ? c_mul(lower, c_inverse(far_diagonal(e, n)))
                  : c_mul(c_sub(c_mul(far_diagonal(e, n), t[2]), lower), c_over(wave, k));
        t[0] = t[1];
        t[1] = t[2];
        t[2] = c_select(going, next, zero);
        y->f = c_add(y->f, t[2]);
        weighted = c_add(weighted, c_times(t[2], k));
        total += c_size(t[2]);
        if (k > 3)
            going &= (c_size(t[2]) + c_size(t[1])) * (double)k > total * (LANE_EPSILON / 4);
        if (any_lane(total > 0x1p200)) {
            const vdouble shift = d_log2(total), scale = d_exp2(-shift);
            for (int i = 0; i < 3; i++)
                t[i] = c_scale(t[i], scale);
            *y = (solution){c_scale(y->f, scale), zero, y->exponent + shift};
            weighted = c_scale(weighted, scale);
            total *= scale;
        }
    }
    y->slope = c_times(c_mul(c_add(weighted, c_scale(y->f, power)), inverse), -1);
    return going | ~(total <= 256 * c_size(y->f));
}

#endif
