/* The lane primitives for aarch64, where every processor has NEON and FMA. */
#ifndef GSF_ISA_NEON_H
#define GSF_ISA_NEON_H

/* Two registers. */
#define LANES 4
#define HAVE_FUSED_MULTIPLY_ADD 1

#include "numerics/vectors.h"

#include <arm_neon.h>

typedef union {
    vdouble whole;
    float64x2_t half[2];
} register_pair;

LANE_INLINE bool any_lane(vmask m)
{
    return (m[0] | m[1] | m[2] | m[3]) != 0;
}

LANE_INLINE vdouble d_select(vmask m, vdouble yes, vdouble no)
{
    register_pair mask = {(vdouble)m}, x = {yes}, y = {no};
    for (int i = 0; i < 2; i++)
        x.half[i] = vbslq_f64(vreinterpretq_u64_f64(mask.half[i]), x.half[i], y.half[i]);
    return x.whole;
}

LANE_INLINE vdouble d_max(vdouble a, vdouble b)
{
    register_pair x = {a}, y = {b};
    for (int i = 0; i < 2; i++)
        x.half[i] = vbslq_f64(vcgtq_f64(x.half[i], y.half[i]), x.half[i], y.half[i]);
    return x.whole;
}

LANE_INLINE vdouble d_min(vdouble a, vdouble b)
{
    return -d_max(-a, -b);
}

LANE_INLINE vdouble d_sqrt(vdouble a)
{
    register_pair x = {a};
    for (int i = 0; i < 2; i++)
        x.half[i] = vsqrtq_f64(x.half[i]);
    return x.whole;
}

LANE_INLINE vdouble d_fma(vdouble a, vdouble b, vdouble c)
{
    register_pair x = {a}, y = {b}, z = {c};
    for (int i = 0; i < 2; i++)
        z.half[i] = vfmaq_f64(z.half[i], x.half[i], y.half[i]);
    return z.whole;
}

#endif
