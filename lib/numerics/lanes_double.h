/* The `vreal` of numerics/lanes.h in the double build. */
#ifndef GSF_LANES_DOUBLE_H
#define GSF_LANES_DOUBLE_H

typedef struct {
    vdouble hi;
} vreal;

LANE_INLINE vreal v_rounded(vsplit x)
{
    return (vreal){x.hi};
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

LANE_INLINE lane_scalar v_lane(const vreal *a, int lane)
{
    return (lane_scalar){a->hi[lane]};
}

LANE_INLINE void v_put(vreal *a, int lane, lane_scalar x)
{
    a->hi[lane] = x.hi;
}

/* The sum of the lanes of a bundle, in their order. */
LANE_INLINE wide v_total(const vreal a[BATCHES])
{
    wide sum = 0;
    for (int i = 0; i < BUNDLE_MODES; i++)
        sum += a[i / LANES].hi[i % LANES];
    return sum;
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

#define v_scale_exactly v_scale

/* Negates the lanes in which `sign` has its sign bit, and no other, set. */
LANE_INLINE vreal v_flip(vreal a, vmask sign)
{
    return (vreal){(vdouble)((vmask)a.hi ^ sign)};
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
