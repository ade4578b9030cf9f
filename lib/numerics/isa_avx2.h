/* The lane primitives for x86-64 with AVX2 and FMA. */
#ifndef GSF_ISA_AVX2_H
#define GSF_ISA_AVX2_H

#define LANES 4
#define HAVE_FUSED_MULTIPLY_ADD 1

#include "numerics/vectors.h"

#include <immintrin.h>

LANE_INLINE bool any_lane(vmask m)
{
    return _mm256_movemask_pd((__m256d)m) != 0;
}

LANE_INLINE vdouble d_select(vmask m, vdouble yes, vdouble no)
{
    return _mm256_blendv_pd(no, yes, (__m256d)m);
}

LANE_INLINE vdouble d_max(vdouble a, vdouble b)
{
    return _mm256_max_pd(a, b);
}

LANE_INLINE vdouble d_min(vdouble a, vdouble b)
{
    return _mm256_min_pd(a, b);
}

LANE_INLINE vdouble d_sqrt(vdouble x)
{
    return _mm256_sqrt_pd(x);
}

LANE_INLINE vdouble d_fma(vdouble a, vdouble b, vdouble c)
{
    return _mm256_fmadd_pd(a, b, c);
}

#endif
