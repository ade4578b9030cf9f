/* The higher derivatives of a radial solution, from its equation. For kernels. */
#ifndef GSF_RADIAL_DERIVATIVES_H
#define GSF_RADIAL_DERIVATIVES_H

#include "numerics/jet.h"
#include "radial/internal.h"

enum { ORDERS = JET_MAX_ORDER + 1 };

/*
 * The radial equation as p2 R'' + p1 R' + p0 R = 0, with polynomial coefficients. Index j is the
 * derivative j of each, divided by -p2.
 */
typedef struct {
    vreal p2[3], p1[3];
    vcplx p0[3];
} radial_equation;

static inline void expand_radial_equation(const radial_modes *modes, const radius *at, int order,
                                          radial_equation *out)
{
    const int s = modes->s;
    const vreal omega = modes->omega, lambda = modes->lambda, delta = v_spread(at->delta);
    const vreal x = v_add(v_spread(at->height), modes->kappa), wr = v_mul(omega, v_spread(at->r));
    const vreal k = v_mul(wavenumber(modes, at), delta);
    const vreal scale = v_neg(v_mul(v_spread(at->inverse_delta), v_spread(at->inverse_delta)));
    /* p2 = Delta^2 and p1 = (s+1) Delta Delta', with Delta' = 2x. */
    out->p2[1] = v_times(v_spread(at->log_slope), -2);
    out->p1[0] = v_times(out->p2[1], (s + 1) / 2.0);
    out->p2[2] = v_mul(v_times(v_fma(v_twice(x), x, delta), 4), scale);
    out->p1[1] = v_times(out->p2[2], (s + 1) / 2.0);
    out->p1[2] = v_mul(v_times(x, 12 * (s + 1)), scale);
    /* p0 = K^2 - lambda Delta + 2 i s (2 omega r Delta - x K) */
    out->p0[0] = (vcplx){v_sub(v_mul(k, k), v_mul(lambda, delta)),
                         v_times(v_sub(v_twice(v_mul(wr, delta)), v_mul(x, k)), 2 * s)};
    if (order > 2)
        out->p0[1] = (vcplx){v_twice(v_sub(v_twice(v_mul(k, wr)), v_mul(lambda, x))),
                             v_times(v_sub(v_twice(v_fma(omega, delta, v_mul(wr, x))), k), 2 * s)};
    if (order > 3)
        out->p0[2] =
            (vcplx){v_twice(v_sub(v_twice(v_fma(k, omega, v_twice(v_mul(wr, wr)))), lambda)),
                    v_times(v_mul(omega, x), 12 * s)};
    for (int j = 0; j + 2 <= order; j++)
        out->p0[j] = c_mul_real(out->p0[j], scale);
}

/* sum += factor f, where the round-off of f is taken to be independent of that of the sum. */
LANE_INLINE void add_multiple(vcplx factor, const noisy_value *f, noisy_value *sum)
{
    sum->value = c_fma(factor, f->value, sum->value);
    sum->noise += c_norm(factor).hi * f->noise;
}

/* Leibniz's rule on the equation gives the higher derivatives. Here `noise` is squared. */
static inline void differentiate(const radial_equation *e, int order, noisy_value d[ORDERS])
{
    for (int n = 0; n + 2 <= order; n++) {
        noisy_value sum = {c_zero(), d_all(0)};
        /* The coefficient of derivative n + 1 - j. */
        for (int j = 0; j <= n + 1; j++) {
            static const double binomial[3][5] = {{0, 1}, {0, 1, 1}, {0, 1, 2, 1}};
            const double *of = binomial[n] + j; /* Of j - 1, j and j + 1. */
            vcplx factor = j > 0 ? c_times(e->p0[j - 1], of[0]) : c_zero();
            if (j <= n)
                factor.re = v_fma(e->p1[j], v_const(of[1]), factor.re);
            if (j < n)
                factor.re = v_fma(e->p2[j + 1], v_const(of[2]), factor.re);
            add_multiple(factor, &d[n + 1 - j], &sum);
        }
        d[n + 2] = sum;
    }
}

#endif
