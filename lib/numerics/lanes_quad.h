/*
 * The lane primitives of numerics/lanes.h on double-double numbers hi + lo. Each result is within
 * about LANE_EPSILON of the size of its operands. The compiler must not contract a b + c.
 */
#ifndef GSF_LANES_QUAD_H
#define GSF_LANES_QUAD_H

#define LANE_EPSILON 0x1p-104

typedef struct {
    vdouble hi, lo;
} vreal;

typedef struct {
    double hi, lo;
} lane_scalar;

LANE_INLINE lane_scalar v_scalar(real x)
{
    const double hi = (double)x;
    return (lane_scalar){hi, (double)(x - hi)};
}

LANE_INLINE vreal v_spread(lane_scalar x)
{
    return (vreal){d_all(x.hi), d_all(x.lo)};
}

LANE_INLINE vreal v_from(vdouble x)
{
    return (vreal){x, d_all(0)};
}

LANE_INLINE real v_get(vreal a, int lane)
{
    return (real)a.hi[lane] + a.lo[lane];
}

LANE_INLINE void v_set(vreal *a, int lane, real x)
{
    const lane_scalar split = v_scalar(x);
    a->hi[lane] = split.hi;
    a->lo[lane] = split.lo;
}

LANE_INLINE vreal v_select(vmask m, vreal yes, vreal no)
{
    return (vreal){d_select(m, yes.hi, no.hi), d_select(m, yes.lo, no.lo)};
}

LANE_INLINE vreal exact_sum(vdouble a, vdouble b)
{
    const vdouble sum = a + b, part = sum - a;
    return (vreal){sum, (a - (sum - part)) + (b - part)};
}

LANE_INLINE vreal exact_product(vdouble a, vdouble b)
{
    const vdouble product = a * b;
#ifdef __FMA__
    return (vreal){product, d_fma(a, b, -product)};
#else
    const vdouble a_big = a * (0x1p27 + 1), a_hi = a_big - (a_big - a), a_lo = a - a_hi;
    const vdouble b_big = b * (0x1p27 + 1), b_hi = b_big - (b_big - b), b_lo = b - b_hi;
    return (vreal){product, ((a_hi * b_hi - product) + a_hi * b_lo + a_lo * b_hi) + a_lo * b_lo};
#endif
}

LANE_INLINE vreal renormalized(vdouble hi, vdouble lo)
{
    const vdouble sum = hi + lo;
    return (vreal){sum, lo - (sum - hi)};
}

/* a b, with a low part that may overlap the high one. */
LANE_INLINE vreal loose_product(vreal a, vreal b)
{
    const vreal p = exact_product(a.hi, b.hi);
    return (vreal){p.hi, d_fma(a.lo, b.hi, d_fma(a.hi, b.lo, p.lo))};
}

LANE_INLINE vreal v_neg(vreal a)
{
    return (vreal){-a.hi, -a.lo};
}

LANE_INLINE vreal v_add(vreal a, vreal b)
{
    const vreal sum = exact_sum(a.hi, b.hi);
    return renormalized(sum.hi, sum.lo + (a.lo + b.lo));
}

LANE_INLINE vreal v_mul(vreal a, vreal b)
{
    const vreal p = loose_product(a, b);
    return renormalized(p.hi, p.lo);
}

LANE_INLINE vreal v_fma(vreal a, vreal b, vreal c)
{
    return v_add(loose_product(a, b), c);
}

LANE_INLINE vreal v_scale(vreal a, vdouble factor)
{
    const vreal p = exact_product(a.hi, factor);
    return renormalized(p.hi, d_fma(a.lo, factor, p.lo));
}

LANE_INLINE vreal v_over(vreal a, double divisor)
{
    const vdouble inverse = d_all(1 / divisor), quotient = a.hi * inverse;
    const vreal back = exact_product(quotient, d_all(divisor));
    return renormalized(quotient, ((a.hi - back.hi) - back.lo + a.lo) * inverse);
}

LANE_INLINE vreal v_inverse(vreal a)
{
    const vdouble guess = 1 / a.hi;
    const vreal back = exact_product(a.hi, guess);
    return renormalized(guess, ((1 - back.hi) - back.lo - a.lo * guess) * guess);
}

/* For a > 0. */
LANE_INLINE vreal v_sqrt(vreal a)
{
    const vdouble guess = d_sqrt(a.hi);
    const vreal back = exact_product(guess, guess);
    return renormalized(guess, ((a.hi - back.hi) - back.lo + a.lo) / (2 * guess));
}

#endif
