/* The vector types, for the header of an instruction set that has defined LANES. */
#ifndef GSF_VECTORS_H
#define GSF_VECTORS_H

#ifdef __OPTIMIZE__
#define LANE_INLINE static inline __attribute__((always_inline))
#else
#define LANE_INLINE static inline
#endif

/* Before a short loop of fixed length, so that the arrays it indexes can live in registers. */
#define UNROLLED _Pragma("GCC unroll 16")

typedef double vdouble __attribute__((vector_size(8 * LANES)));

/* The result of a comparison: in each lane all bits are set, or none. */
typedef long long vmask __attribute__((vector_size(8 * LANES)));
typedef unsigned long long vbits __attribute__((vector_size(8 * LANES)));

#endif
