/*
 * Real and complex arithmetic in lanes, in the working precision.
 *
 * A `vreal` is a vector of doubles in the double build. In the quad build it is a vector of
 * double-double numbers, which carry 31 digits at about a thirtieth of the cost of __float128.
 * Prefixes name the type: d_ for `vdouble`, v_ for `vreal` and c_ for `vcplx`.
 */
#ifndef GSF_LANES_H
#define GSF_LANES_H

#include "numerics/double_double.h"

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
    return v_spread(lane_scalar_of(x));
}

LANE_INLINE void v_set(vreal *a, int lane, wide x)
{
    v_put(a, lane, lane_scalar_of(x));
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

LANE_INLINE vreal v_twice(vreal a)
{
    return v_scale_exactly(a, d_all(2));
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

LANE_INLINE vcplx c_scale_exactly(vcplx a, vdouble power)
{
    return (vcplx){v_scale_exactly(a.re, power), v_scale_exactly(a.im, power)};
}

LANE_INLINE vcplx c_times(vcplx a, double factor)
{
    return c_scale(a, d_all(factor));
}

LANE_INLINE vcplx c_twice(vcplx a)
{
    return c_scale_exactly(a, d_all(2));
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

LANE_INLINE vdouble c_modulus(vcplx a)
{
    return d_sqrt(d_fma(a.re.hi, a.re.hi, a.im.hi * a.im.hi));
}

LANE_INLINE vcplx c_zero(void)
{
    return c_real(v_const(0));
}

/* exp(i angle), by the Taylor series about the nearest multiple of pi/2. */
LANE_INLINE vcplx c_phase(vreal angle)
{
#define OVER(factorial) LANE_SCALAR(1 / (wide)(factorial))
    static const lane_scalar coefficient[][2] = {
        {OVER(1), OVER(1)},
        {OVER(-2), OVER(-6)},
        {OVER(24), OVER(120)},
        {OVER(-720), OVER(-5040)},
        {OVER(40320), OVER(362880)},
        {OVER(-3628800), OVER(-39916800)},
        {OVER(479001600), OVER(6227020800.0)},
        {OVER(-87178291200.0), OVER(-1307674368000.0)},
        {OVER(20922789888000.0), OVER(355687428096000.0)},
        {OVER(-6402373705728000.0), OVER(-121645100408832000.0)},
        {OVER(2432902008176640000.0), OVER(51090942171709440000.0)},
        {OVER(-1124000727777607680000.0), OVER(-25852016738884976640000.0)},
        {OVER(620448401733239439360000.0), OVER(15511210043330985984000000.0)},
        {OVER(-403291461126605635584000000.0), OVER(-10888869450418352160768000000.0)}};
#undef OVER
    /* Terms from PLAIN on are below 1e-17, and need no second double. */
    enum { PLAIN = IS_QUAD ? 9 : 8, LAST = IS_QUAD ? 13 : 8 };

    const vdouble shifted = d_fma(angle.hi, d_all(0.6366197723675814), d_all(0x1.8p52));
    const vdouble quarters = shifted - 0x1.8p52;
    /* pi/2 in parts, the first short enough for its products to be exact. */
    vreal x = v_add(angle, v_from(-0x1.921fb54p0 * quarters));
    x = v_fma(v_const(-0x1.10b4611a62633p-30), v_from(quarters), x);
    if (IS_QUAD)
        x = v_sub(x, v_from(0x1.45c06e0e68948p-86 * quarters));

    const vreal square = v_mul(x, x);
    vreal series[2];
    UNROLLED
    for (int odd = 0; odd < 2; odd++) {
        vdouble small = d_all(coefficient[LAST][odd].hi);
        for (int k = LAST - 1; k >= PLAIN; k--)
            small = d_fma(small, square.hi, d_all(coefficient[k][odd].hi));
        series[odd] = v_from(small);
    }
    UNROLLED
    for (int k = PLAIN - 1; k >= 0; k--) {
        series[0] = v_fma(series[0], square, v_spread(coefficient[k][0]));
        series[1] = v_fma(series[1], square, v_spread(coefficient[k][1]));
    }
    const vcplx z = {series[0], v_mul(series[1], x)};
    const vbits turns = (vbits)shifted;
    const vcplx turned = c_select((vmask)(-(turns & 1)), c_turn(z), z);
    const vmask half_turn = (vmask)(turns >> 1 << 63);
    return (vcplx){v_flip(turned.re, half_turn), v_flip(turned.im, half_turn)};
}

#endif
