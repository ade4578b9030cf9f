/*
 * Kernels: the code that works on several modes at once, one in each lane of a vector.
 *
 * A source named *_lanes.c is compiled once for each instruction set, and the number of lanes
 * differs between them. So vectors never leave the kernels. Other sources hand them numbers as
 * `lane_scalar`, and hold their structures by pointer alone.
 *
 * KERNEL(name) is the function `name` in the precision and instruction set being compiled.
 * BEST_KERNEL(name) is the one in the instruction set that core/kernels.c has chosen.
 *
 * Results must not depend on the number of lanes. So the unit of work is a bundle of eight modes,
 * which fills as many batches as it takes. Whatever modes have in common, such as a grid,
 * a step or the length of a series, is decided for the whole bundle, and sums run over its modes
 * in order. A function that decides nothing takes one batch.
 */
#ifndef GSF_KERNEL_H
#define GSF_KERNEL_H

#include "core/kernels.h"
#include "core/real.h"

#if defined(GSF_BUILDING_AVX512)
#define KERNEL(name) PRIVATE_NAME(name##_avx512)
#elif defined(GSF_BUILDING_AVX2)
#define KERNEL(name) PRIVATE_NAME(name##_avx2)
#else
#define KERNEL(name) PRIVATE_NAME(name##_baseline)
#endif

#define DECLARE_KERNEL(type, name)                                                                 \
    GSF_PRIVATE type PRIVATE_NAME(name##_baseline), PRIVATE_NAME(name##_avx2),                     \
        PRIVATE_NAME(name##_avx512)

#ifdef GSF_HAVE_AVX2
#define AVX2_KERNEL_OR(name, other)                                                                \
    (gsf__kernel_set() == KERNELS_AVX2 ? PRIVATE_NAME(name##_avx2) : (other))
#else
#define AVX2_KERNEL_OR(name, other) (other)
#endif

#ifdef GSF_HAVE_AVX512
#define AVX512_KERNEL_OR(name, other)                                                              \
    (gsf__kernel_set() == KERNELS_AVX512 ? PRIVATE_NAME(name##_avx512) : (other))
#else
#define AVX512_KERNEL_OR(name, other) (other)
#endif

#define BEST_KERNEL(name)                                                                          \
    AVX512_KERNEL_OR(name, AVX2_KERNEL_OR(name, PRIVATE_NAME(name##_baseline)))

enum { BUNDLE_MODES = 8 };

/* A number as the sum of two doubles. SPLIT() of a constant is a constant. */
typedef struct {
    double hi, lo;
} split_number;

#define SPLIT(x)                                                                                   \
    {                                                                                              \
        (double)(x), (double)((x) - (double)(x))                                                   \
    }

static inline split_number split_of(wide x)
{
    return (split_number)SPLIT(x);
}

/* A number in the format of one lane, and the relative rounding of arithmetic in lanes. */
#if IS_QUAD
typedef split_number lane_scalar;
#define LANE_SCALAR(x) SPLIT(x)
#define LANE_EPSILON 0x1p-104
#else
typedef struct {
    double hi;
} lane_scalar;
#define LANE_SCALAR(x)                                                                             \
    {                                                                                              \
        (double)(x)                                                                                \
    }
#define LANE_EPSILON DBL_EPSILON
#endif

static inline lane_scalar lane_scalar_of(wide x)
{
    return (lane_scalar)LANE_SCALAR(x);
}

#endif
