/* The lane primitives for x86-64 with AVX-512 F and DQ. */
#ifndef GSF_ISA_AVX512_H
#define GSF_ISA_AVX512_H

#define LANES 8
#define HAVE_FUSED_MULTIPLY_ADD 1

#include "numerics/vectors.h"

#include <immintrin.h>

LANE_INLINE bool any_lane(vmask m)
{
    return _mm512_movepi64_mask((__m512i)m) != 0;
}

LANE_INLINE vdouble d_select(vmask m, vdouble yes, vdouble no)
{
    return _mm512_mask_blend_pd(_mm512_movepi64_mask((__m512i)m), no, yes);
}

LANE_INLINE vdouble d_max(vdouble a, vdouble b)
{
    return _mm512_max_pd(a, b);
}

LANE_INLINE vdouble d_min(vdouble a, vdouble b)
{
    return _mm512_min_pd(a, b);
}

LANE_INLINE vdouble d_sqrt(vdouble x)
{
    return _mm512_sqrt_pd(x);
}

LANE_INLINE vdouble d_fma(vdouble a, vdouble b, vdouble c)
{
    return _mm512_fmadd_pd(a, b, c);
}

#endif
