/* Vectors of plain doubles, for sizes, errors and exponents in either precision. */
#ifndef GSF_LANES_PLAIN_H
#define GSF_LANES_PLAIN_H

#include "numerics/kernel.h"

#if defined(GSF_BUILDING_AVX512)
#include "numerics/isa_avx512.h"
#elif defined(GSF_BUILDING_AVX2)
#include "numerics/isa_avx2.h"
#elif defined(__aarch64__)
#include "numerics/isa_neon.h"
#else
#include "numerics/isa_baseline.h"
#endif

/* The batches of a full bundle. */
enum { BATCHES = BUNDLE_MODES / LANES };

/* The batches of a bundle that are in use: a constant, where the compiler can know it. */
LANE_INLINE int batches_in_use(int batches)
{
    return BATCHES == 1 ? 1 : batches;
}

LANE_INLINE vdouble d_all(double x)
{
    return x - (vdouble){0};
}

LANE_INLINE vdouble d_abs(vdouble x)
{
    return (vdouble)((vmask)x & ~(vmask)d_all(-0.0));
}

LANE_INLINE double d_largest(vdouble x)
{
    double largest = x[0];
    for (int i = 1; i < LANES; i++)
        largest = x[i] > largest ? x[i] : largest;
    return largest;
}

LANE_INLINE double d_smallest(vdouble x)
{
    return -d_largest(-x);
}

/* 2^n for whole n: zero below the range of double, and infinite above it. */
LANE_INLINE vdouble d_exp2(vdouble n)
{
    const vdouble biased = d_min(d_max(n + 1023, d_all(0)), d_all(2047));
    return (vdouble)(((vmask)(biased + 0x1p52) & 2047) << 52);
}

/* floor(log2(x)) for x > 0, and 0 for x = 0. */
LANE_INLINE vdouble d_log2(vdouble x)
{
    const vmask biased = (vmask)((vbits)x >> 52) & 2047;
    return d_select(x == 0, x, (vdouble)(biased | (vmask)d_all(0x1p52)) - (0x1p52 + 1023));
}

/* (-1)^n for whole n. */
LANE_INLINE vdouble d_parity(vdouble n)
{
    return (vdouble)((vmask)d_all(1) | (vmask)((vbits)(n + 0x1.8p52) << 63));
}

/* Memory that is aligned for vectors, and not cleared. Only free_lanes() may free it. */
LANE_INLINE void *allocate_lanes(size_t size)
{
    enum { ALIGNMENT = 64 };
    unsigned char *block = malloc(size + ALIGNMENT);
    if (!block)
        return NULL;
    const int offset = ALIGNMENT - (int)((size_t)block % ALIGNMENT);
    block[offset - 1] = (unsigned char)offset;
    return block + offset;
}

static inline void free_lanes(void *memory)
{
    unsigned char *aligned = memory;
    if (aligned)
        free(aligned - aligned[-1]);
}

#endif
