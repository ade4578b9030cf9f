/* The `vreal` of numerics/lanes.h in the quad build. */
#ifndef GSF_LANES_QUAD_H
#define GSF_LANES_QUAD_H

typedef vsplit vreal;

#define v_spread dd_spread
#define v_add dd_add
#define v_mul dd_mul
#define v_fma dd_fma
#define v_scale dd_scale

LANE_INLINE vreal v_rounded(vsplit x)
{
    return x;
}

LANE_INLINE vreal v_from(vdouble x)
{
    return (vreal){x, d_all(0)};
}

LANE_INLINE real v_get(vreal a, int lane)
{
    return (real)a.hi[lane] + a.lo[lane];
}

LANE_INLINE lane_scalar v_lane(const vreal *a, int lane)
{
    return (lane_scalar){a->hi[lane], a->lo[lane]};
}

LANE_INLINE void v_put(vreal *a, int lane, lane_scalar x)
{
    a->hi[lane] = x.hi;
    a->lo[lane] = x.lo;
}

/* The sum of the lanes of a bundle, in their order. */
LANE_INLINE wide v_total(const vreal a[BATCHES])
{
    vreal sum = dd_spread((split_number){a->hi[0], a->lo[0]});
    for (int i = 1; i < BUNDLE_MODES; i++) {
        const vreal *batch = &a[i / LANES];
        sum = dd_add(sum, dd_spread((split_number){batch->hi[i % LANES], batch->lo[i % LANES]}));
    }
    return v_get(sum, 0);
}

LANE_INLINE vreal v_select(vmask m, vreal yes, vreal no)
{
    return (vreal){d_select(m, yes.hi, no.hi), d_select(m, yes.lo, no.lo)};
}

LANE_INLINE vreal v_neg(vreal a)
{
    return (vreal){-a.hi, -a.lo};
}

/* Negates the lanes in which `sign` has its sign bit, and no other, set. */
LANE_INLINE vreal v_flip(vreal a, vmask sign)
{
    return (vreal){(vdouble)((vmask)a.hi ^ sign), (vdouble)((vmask)a.lo ^ sign)};
}

/* The product with powers of two, or zeros, which is exact. */
LANE_INLINE vreal v_scale_exactly(vreal a, vdouble power)
{
    return (vreal){a.hi * power, a.lo * power};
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
