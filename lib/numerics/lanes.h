/*
 * Arithmetic on four independent modes at once.
 *
 * A `vreal` is a vector of doubles in the double build. In the quad build it is a vector of
 * double-double numbers (Dekker, Numer. Math. 18, 224, 1971), which carry 31 digits at about a
 * thirtieth of the cost of __float128. Sizes, errors and exponents are plain `vdouble`.
 *
 * A source named *_lanes.c is a kernel. It is compiled once for the baseline machine and once
 * for AVX2, and KERNEL(name) picks one at run time.
 */
#ifndef GSF_LANES_H
#define GSF_LANES_H

#include "core/real.h"

#ifdef __FMA__
#include <immintrin.h>
#endif

#define DECLARE_KERNEL(name)                                                                       \
    GSF_PRIVATE name##_kernel PRIVATE_NAME(name##_base), PRIVATE_NAME(name##_avx2)
#ifdef GSF_BUILDING_AVX2
#define DEFINE_KERNEL(name) PRIVATE_NAME(name##_avx2)
#else
#define DEFINE_KERNEL(name) PRIVATE_NAME(name##_base)
#endif
#ifdef GSF_HAVE_AVX2
#define KERNEL(name)                                                                               \
    (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? PRIVATE_NAME(name##_avx2)   \
                                                                     : PRIVATE_NAME(name##_base))
#else
#define KERNEL(name) PRIVATE_NAME(name##_base)
#endif

#ifdef __OPTIMIZE__
#define LANE_INLINE static inline __attribute__((always_inline))
#else
#define LANE_INLINE static inline
#endif

enum { LANES = 4 };

typedef double vdouble __attribute__((vector_size(8 * LANES), aligned(8)));
typedef long long vmask __attribute__((vector_size(8 * LANES), aligned(8)));

LANE_INLINE vdouble d_all(double x)
{
    return (vdouble){x, x, x, x};
}

LANE_INLINE bool any_lane(vmask m)
{
#ifdef __FMA__
    return _mm256_movemask_pd((__m256d)m) != 0;
#else
    return (m[0] | m[1] | m[2] | m[3]) != 0;
#endif
}

LANE_INLINE vdouble d_select(vmask m, vdouble yes, vdouble no)
{
    return (vdouble)((m & (vmask)yes) | (~m & (vmask)no));
}

LANE_INLINE vdouble d_abs(vdouble x)
{
    return (vdouble)((vmask)x & ~(vmask)d_all(-0.0));
}

LANE_INLINE vdouble d_max(vdouble a, vdouble b)
{
    return d_select(a > b, a, b);
}

LANE_INLINE vdouble d_min(vdouble a, vdouble b)
{
    return d_select(a < b, a, b);
}

LANE_INLINE double d_largest(vdouble x)
{
    const double a = x[0] > x[1] ? x[0] : x[1], b = x[2] > x[3] ? x[2] : x[3];
    return a > b ? a : b;
}

LANE_INLINE double d_smallest(vdouble x)
{
    return -d_largest(-x);
}

LANE_INLINE vdouble d_sqrt(vdouble x)
{
#ifdef __FMA__
    return _mm256_sqrt_pd(x);
#else
    return (vdouble){sqrt(x[0]), sqrt(x[1]), sqrt(x[2]), sqrt(x[3])};
#endif
}

/* a b + c, fused where the machine can. */
LANE_INLINE vdouble d_fma(vdouble a, vdouble b, vdouble c)
{
#ifdef __FMA__
    return _mm256_fmadd_pd(a, b, c);
#else
    return a * b + c;
#endif
}

/* The nearest whole number, for |x| < 2^51. */
LANE_INLINE vdouble d_round(vdouble x)
{
    return (x + 0x1.8p52) - 0x1.8p52;
}

/* 2^n for whole n: zero below the range of double, and infinite above it. */
LANE_INLINE vdouble d_exp2(vdouble n)
{
    const vdouble biased = d_min(d_max(n + 1023, d_all(0)), d_all(2047));
    return (vdouble)(((vmask)(biased + 0x1p52) & 2047) << 52);
}

/* floor(log2(x)) for x > 0, and 0 for x = 0. */
LANE_INLINE vdouble d_log2(vdouble x)
{
    const vmask biased = ((vmask)x >> 52) & 2047;
    return d_select(x == 0, x, (vdouble)(biased | (vmask)d_all(0x1p52)) - (0x1p52 + 1023));
}

#if IS_QUAD
#include "numerics/lanes_quad.h"
#else
#include "numerics/lanes_double.h"
#endif

LANE_INLINE vreal v_const(double x)
{
    return v_from(d_all(x));
}

LANE_INLINE vreal v_all(real x)
{
    return v_spread(v_scalar(x));
}

LANE_INLINE vreal v_sub(vreal a, vreal b)
{
    return v_add(a, v_neg(b));
}

/* Multiplication by a double constant. */
LANE_INLINE vreal v_times(vreal a, double factor)
{
    return v_scale(a, d_all(factor));
}

typedef struct {
    vreal re, im;
} vcplx;

LANE_INLINE vcplx c_real(vreal x)
{
    return (vcplx){x, v_const(0)};
}

LANE_INLINE cplx c_get(vcplx z, int lane)
{
    return make_cplx(v_get(z.re, lane), v_get(z.im, lane));
}

LANE_INLINE vcplx c_add(vcplx a, vcplx b)
{
    return (vcplx){v_add(a.re, b.re), v_add(a.im, b.im)};
}

LANE_INLINE vcplx c_sub(vcplx a, vcplx b)
{
    return (vcplx){v_sub(a.re, b.re), v_sub(a.im, b.im)};
}

LANE_INLINE vcplx c_conjugate(vcplx a)
{
    return (vcplx){a.re, v_neg(a.im)};
}

/* i a */
LANE_INLINE vcplx c_turn(vcplx a)
{
    return (vcplx){v_neg(a.im), a.re};
}

LANE_INLINE vcplx c_mul(vcplx a, vcplx b)
{
    return (vcplx){v_fma(a.re, b.re, v_neg(v_mul(a.im, b.im))),
                   v_fma(a.re, b.im, v_mul(a.im, b.re))};
}

/* a b + c */
LANE_INLINE vcplx c_fma(vcplx a, vcplx b, vcplx c)
{
    return (vcplx){v_fma(a.re, b.re, v_fma(v_neg(a.im), b.im, c.re)),
                   v_fma(a.re, b.im, v_fma(a.im, b.re, c.im))};
}

/* The same two with a real factor. */
LANE_INLINE vcplx c_mul_real(vcplx a, vreal x)
{
    return (vcplx){v_mul(a.re, x), v_mul(a.im, x)};
}

LANE_INLINE vcplx c_fma_real(vcplx a, vreal x, vcplx c)
{
    return (vcplx){v_fma(a.re, x, c.re), v_fma(a.im, x, c.im)};
}

LANE_INLINE vcplx c_scale(vcplx a, vdouble factor)
{
    return (vcplx){v_scale(a.re, factor), v_scale(a.im, factor)};
}

LANE_INLINE vcplx c_times(vcplx a, double factor)
{
    return c_scale(a, d_all(factor));
}

LANE_INLINE vcplx c_over(vcplx a, double divisor)
{
    return (vcplx){v_over(a.re, divisor), v_over(a.im, divisor)};
}

LANE_INLINE vreal c_norm(vcplx a)
{
    return v_fma(a.re, a.re, v_mul(a.im, a.im));
}

LANE_INLINE vcplx c_inverse(vcplx a)
{
    return c_mul_real(c_conjugate(a), v_inverse(c_norm(a)));
}

LANE_INLINE vcplx c_select(vmask m, vcplx yes, vcplx no)
{
    return (vcplx){v_select(m, yes.re, no.re), v_select(m, yes.im, no.im)};
}

/* |re| + |im| */
LANE_INLINE vdouble c_size(vcplx a)
{
    return d_abs(a.re.hi) + d_abs(a.im.hi);
}

/* exp(i angle), by the Taylor series about the nearest multiple of pi/2. */
static inline vcplx c_phase(vreal angle)
{
    const vdouble quarters = d_round(angle.hi * 0.6366197723675814);
    /* pi/2 in three parts, the first short enough for its products to be exact. */
    vreal x = v_sub(angle, v_scale(v_const(0x1.921fb54p0), quarters));
    x = v_sub(x, v_scale(v_const(0x1.10b4611a62633p-30), quarters));
    x = v_sub(x, v_from(0x1.45c06e0e68948p-86 * quarters));

    const vreal square = v_neg(v_mul(x, x)), one = v_const(1);
    vreal cosine = one, sine = one;
    for (int k = IS_QUAD ? 26 : 16; k > 0; k -= 2) {
        cosine = v_fma(cosine, v_over(square, k * (k - 1)), one);
        sine = v_fma(sine, v_over(square, k * (k + 1)), one);
    }
    const vmask turns = (vmask)(quarters + 0x1.8p52);
    vcplx z = {cosine, v_mul(sine, x)};
    z = c_select((turns & 1) != 0, c_turn(z), z);
    return c_select((turns & 2) != 0, (vcplx){v_neg(z.re), v_neg(z.im)}, z);
}

#endif
