/*
 * The lane primitives for any machine, in the compiler's generic vectors. Building with
 * -DGSF_BASELINE_LANES=8 -mfma runs the arithmetic of AVX-512 on a machine that lacks it.
 */
#ifndef GSF_ISA_BASELINE_H
#define GSF_ISA_BASELINE_H

#ifndef GSF_BASELINE_LANES
#define GSF_BASELINE_LANES 2 /* One register of SSE2. GCC keeps a longer vector in memory. */
#endif
#define LANES GSF_BASELINE_LANES
#ifdef __FMA__
#define HAVE_FUSED_MULTIPLY_ADD 1
#else
#define HAVE_FUSED_MULTIPLY_ADD 0
#endif

#include "numerics/vectors.h"

LANE_INLINE bool any_lane(vmask m)
{
    long long all = 0;
    for (int i = 0; i < LANES; i++)
        all |= m[i];
    return all != 0;
}

LANE_INLINE vdouble d_select(vmask m, vdouble yes, vdouble no)
{
    return (vdouble)((m & (vmask)yes) | (~m & (vmask)no));
}

LANE_INLINE vdouble d_max(vdouble a, vdouble b)
{
    return d_select(a > b, a, b);
}

LANE_INLINE vdouble d_min(vdouble a, vdouble b)
{
    return d_select(a < b, a, b);
}

LANE_INLINE vdouble d_sqrt(vdouble x)
{
    for (int i = 0; i < LANES; i++)
        x[i] = sqrt(x[i]);
    return x;
}

LANE_INLINE vdouble d_fma(vdouble a, vdouble b, vdouble c)
{
#if HAVE_FUSED_MULTIPLY_ADD
    vdouble sum;
    UNROLLED
    for (int i = 0; i < LANES; i++)
        sum[i] = __builtin_fma(a[i], b[i], c[i]);
    return sum;
#else
    return a * b + c;
#endif
}

#endif
