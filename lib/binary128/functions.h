/* Those of math.h that the library needs in binary128, for a platform whose own lacks them. */
#ifndef GSF_FUNCTIONS_H
#define GSF_FUNCTIONS_H

#include <gsf/binary128.h>

#define OWN_FUNCTION(name) gsf__own_##name

#if GSF_QUAD_IS_LONG_DOUBLE
typedef _Complex long double own_complex;
#else
#include <quadmath.h>
typedef __complex128 own_complex;
#endif

gsf_quad_real gsf__own_fabs(gsf_quad_real x), gsf__own_sqrt(gsf_quad_real x),
    gsf__own_cbrt(gsf_quad_real x), gsf__own_exp(gsf_quad_real x), gsf__own_expm1(gsf_quad_real x),
    gsf__own_sinh(gsf_quad_real x), gsf__own_cosh(gsf_quad_real x), gsf__own_erfc(gsf_quad_real x),
    gsf__own_log(gsf_quad_real x), gsf__own_log1p(gsf_quad_real x), gsf__own_sin(gsf_quad_real x),
    gsf__own_cos(gsf_quad_real x), gsf__own_tan(gsf_quad_real x), gsf__own_acos(gsf_quad_real x);
gsf_quad_real gsf__own_fmax(gsf_quad_real x, gsf_quad_real y),
    gsf__own_fmin(gsf_quad_real x, gsf_quad_real y),
    gsf__own_hypot(gsf_quad_real x, gsf_quad_real y),
    gsf__own_pow(gsf_quad_real x, gsf_quad_real y),
    gsf__own_remainder(gsf_quad_real x, gsf_quad_real y);
gsf_quad_real gsf__own_atan2(gsf_quad_real y, gsf_quad_real x);
gsf_quad_real gsf__own_ldexp(gsf_quad_real x, int exponent);
gsf_quad_real gsf__own_frexp(gsf_quad_real x, int *exponent);
gsf_quad_real gsf__own_cabs(own_complex z);
own_complex gsf__own_csqrt(own_complex z);

#endif
