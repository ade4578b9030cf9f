/** @file
 * The real type of gsf/quad.h. It is `long double` where that has 113 bits, as on aarch64 Linux,
 * and otherwise `__float128`, whose functions are in `quadmath.h`.
 */
#ifndef GSF_BINARY128_H
#define GSF_BINARY128_H

#if __LDBL_MANT_DIG__ == 113
typedef long double gsf_quad_real;
#define GSF_QUAD_IS_LONG_DOUBLE 1
#define GSF_QUAD(name) name##l
#else
/** IEEE 754 binary128. */
typedef __float128 gsf_quad_real;
/** 1 if the type is `long double`, else 0. */
#define GSF_QUAD_IS_LONG_DOUBLE 0
/** A number or a mathematical function in that type: GSF_QUAD(0.9), GSF_QUAD(sqrt)(x). */
#define GSF_QUAD(name) name##q
#endif

#endif
