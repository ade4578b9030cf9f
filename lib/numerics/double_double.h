/*
 * Double-double arithmetic in lanes (Dekker, Numer. Math. 18, 224, 1971). Each result is within
 * about 2^-104 of the size of its operands. The compiler must not contract a b + c.
 */
#ifndef GSF_DOUBLE_DOUBLE_H
#define GSF_DOUBLE_DOUBLE_H

#include "numerics/lanes_plain.h"

/* The numbers hi + lo. */
typedef struct {
    vdouble hi, lo;
} vsplit;

LANE_INLINE vsplit dd_spread(split_number x)
{
    return (vsplit){d_all(x.hi), d_all(x.lo)};
}

LANE_INLINE vsplit exact_sum(vdouble a, vdouble b)
{
    const vdouble sum = a + b, part = sum - a;
    return (vsplit){sum, (a - (sum - part)) + (b - part)};
}

LANE_INLINE vsplit exact_product(vdouble a, vdouble b)
{
    const vdouble product = a * b;
#if HAVE_FUSED_MULTIPLY_ADD
    return (vsplit){product, d_fma(a, b, -product)};
#else
    const vdouble a_big = a * (0x1p27 + 1), a_hi = a_big - (a_big - a), a_lo = a - a_hi;
    const vdouble b_big = b * (0x1p27 + 1), b_hi = b_big - (b_big - b), b_lo = b - b_hi;
    return (vsplit){product, ((a_hi * b_hi - product) + a_hi * b_lo + a_lo * b_hi) + a_lo * b_lo};
#endif
}

LANE_INLINE vsplit renormalized(vdouble hi, vdouble lo)
{
    const vdouble sum = hi + lo;
    return (vsplit){sum, lo - (sum - hi)};
}

/* a b, with a low part that may overlap the high one. */
LANE_INLINE vsplit loose_product(vsplit a, vsplit b)
{
    const vsplit p = exact_product(a.hi, b.hi);
    return (vsplit){p.hi, d_fma(a.lo, b.hi, d_fma(a.hi, b.lo, p.lo))};
}

LANE_INLINE vsplit dd_add(vsplit a, vsplit b)
{
    const vsplit sum = exact_sum(a.hi, b.hi);
    return renormalized(sum.hi, sum.lo + (a.lo + b.lo));
}

LANE_INLINE vsplit dd_mul(vsplit a, vsplit b)
{
    const vsplit p = loose_product(a, b);
    return renormalized(p.hi, p.lo);
}

LANE_INLINE vsplit dd_fma(vsplit a, vsplit b, vsplit c)
{
    return dd_add(loose_product(a, b), c);
}

LANE_INLINE vsplit dd_scale(vsplit a, vdouble factor)
{
    const vsplit p = exact_product(a.hi, factor);
    return renormalized(p.hi, d_fma(a.lo, factor, p.lo));
}

#endif
