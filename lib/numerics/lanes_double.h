/* The lane primitives of numerics/lanes.h in double precision. */
#ifndef GSF_LANES_DOUBLE_H
#define GSF_LANES_DOUBLE_H

#define LANE_EPSILON DBL_EPSILON

typedef struct {
    vdouble hi;
} vreal;

/* A number in the format of one lane: cheap to spread over all. */
typedef struct {
    double hi;
} lane_scalar;

LANE_INLINE lane_scalar v_scalar(real x)
{
    return (lane_scalar){x};
}

LANE_INLINE vreal v_spread(lane_scalar x)
{
    return (vreal){d_all(x.hi)};
}

LANE_INLINE vreal v_from(vdouble x)
{
    return (vreal){x};
}

LANE_INLINE real v_get(vreal a, int lane)
{
    return a.hi[lane];
}

LANE_INLINE void v_set(vreal *a, int lane, real x)
{
    a->hi[lane] = x;
}

LANE_INLINE vreal v_select(vmask m, vreal yes, vreal no)
{
    return (vreal){d_select(m, yes.hi, no.hi)};
}

LANE_INLINE vreal v_neg(vreal a)
{
    return (vreal){-a.hi};
}

LANE_INLINE vreal v_add(vreal a, vreal b)
{
    return (vreal){a.hi + b.hi};
}

LANE_INLINE vreal v_mul(vreal a, vreal b)
{
    return (vreal){a.hi * b.hi};
}

/* a b + c */
LANE_INLINE vreal v_fma(vreal a, vreal b, vreal c)
{
    return (vreal){d_fma(a.hi, b.hi, c.hi)};
}

LANE_INLINE vreal v_scale(vreal a, vdouble factor)
{
    return (vreal){a.hi * factor};
}

LANE_INLINE vreal v_over(vreal a, double divisor)
{
    return (vreal){a.hi * (1 / divisor)};
}

LANE_INLINE vreal v_inverse(vreal a)
{
    return (vreal){1 / a.hi};
}

LANE_INLINE vreal v_sqrt(vreal a)
{
    return (vreal){d_sqrt(a.hi)};
}

#endif
