/*
 * The working precision. Every source that includes this file is compiled twice: as double,
 * and, under the renames of build-aux/quad.awk, as binary128.
 *
 * `real` is the type of the API. `wide` has a few more bits where the machine offers them
 * cheaply; it serves sums and recurrences whose rounding would otherwise show.
 */
#ifndef GSF_REAL_H
#define GSF_REAL_H

#include "core/support.h"

#include <complex.h>
#include <float.h>
#include <gsf/types.h>
#include <math.h>
#include <stdlib.h>

#if defined(GSF_OWN_BINARY128)
#include "binary128/functions.h"
#define LONG_DOUBLE OWN_FUNCTION
#elif LDBL_MANT_DIG == DBL_MANT_DIG
#define LONG_DOUBLE(function) function
#else
#define LONG_DOUBLE(function) function##l
#endif

#if defined(GSF_HAVE_QUAD) && !GSF_QUAD_IS_LONG_DOUBLE
#include <quadmath.h>
#define WIDEST GSF_QUAD
#define WIDEST_EPSILON 0x1p-112
#else
#define WIDEST LONG_DOUBLE
#define WIDEST_EPSILON ((double)LDBL_EPSILON)
#endif

/*
 * In the 80 bits of x86 these functions are instructions, whose last bit differs between the makers
 * of processors. Binary128 is in software, and the same on all.
 */
#if defined(GSF_HAVE_QUAD) && !GSF_QUAD_IS_LONG_DOUBLE && LDBL_MANT_DIG == 64
#define expl(x) ((long double)expq(x))
#define expm1l(x) ((long double)expm1q(x))
#define sinhl(x) ((long double)sinhq(x))
#define coshl(x) ((long double)coshq(x))
#define logl(x) ((long double)logq(x))
#define log1pl(x) ((long double)log1pq(x))
#define atan2l(y, x) ((long double)atan2q(y, x))
#endif

typedef gsf_real real;

#ifdef GSF_BUILDING_QUAD
typedef gsf_quad_real wide;
#if GSF_QUAD_IS_LONG_DOUBLE
typedef long double complex cplx;
#else
typedef __complex128 cplx;
#endif
#define REAL WIDEST
#define WIDE WIDEST
#define REAL_EPSILON 0x1p-112
#define WIDE_EPSILON 0x1p-112
#define WIDE_PI GSF_QUAD(3.14159265358979323846264338327950288)
#define IS_QUAD 1
#define PRIVATE_NAME(name) gsf__quad_##name
#else
typedef long double wide;
typedef double complex cplx;
#define REAL(function) function
#define WIDE LONG_DOUBLE
#define REAL_EPSILON DBL_EPSILON
#define WIDE_EPSILON ((double)LDBL_EPSILON)
#define WIDE_PI 3.14159265358979323846264338327950288L
#define IS_QUAD 0
#define PRIVATE_NAME(name) gsf__##name
#endif

#define PI ((real)WIDE_PI)

/* DEFINE_JOB(name) opens the definition of a job, and RUN_JOB(name, ...) runs it. */
#if defined(GSF_HAVE_QUAD) && !IS_QUAD
#define QUAD_JOB(name) gsf__quad_job_##name
#else
#define QUAD_JOB(name) NULL
#endif
#define DEFINE_JOB(name)                                                                           \
    job gsf__job_##name, gsf__quad_job_##name;                                                     \
    gsf_status PRIVATE_NAME(job_##name)(const void *request, const gsf_options *options,           \
                                        job_result *result, gsf_error *error)
#define RUN_JOB(name, request, options, result)                                                    \
    gsf__job_run(PRIVATE_NAME(job_##name), QUAD_JOB(name), REAL_EPSILON, request, options, result, \
                 error)

static inline cplx make_cplx(real re, real im)
{
    return __builtin_complex(re, im);
}

static inline real real_part(cplx z)
{
    return __real__ z;
}

static inline real imag_part(cplx z)
{
    return __imag__ z;
}

static inline cplx conjugate(cplx z)
{
    return make_cplx(real_part(z), -imag_part(z));
}

static inline cplx unit_phase(real angle)
{
    return make_cplx(REAL(cos)(angle), REAL(sin)(angle));
}

/* An angle in [-pi, pi]. The widest type keeps the digits of a large one. */
static inline widest reduced_angle(widest angle)
{
    return WIDEST(remainder)(angle, 2 * WIDEST(acos)(-1));
}

/* Sizes and errors need no more than double. */
static inline double size_of(real x)
{
    return fabs((double)x);
}

static inline double modulus(cplx z)
{
    return hypot((double)real_part(z), (double)imag_part(z));
}

static inline bool is_finite(real x)
{
    return isfinite((double)x);
}

/* error/size, where no error in nothing is none. */
static inline double relative(double error, double size)
{
    return error == 0 ? 0 : error / size;
}

/* A job's value in the working precision, with that rounding added to its error. */
static inline gsf_estimate to_estimate(job_value v)
{
    const real value = (real)v.value;
    return (gsf_estimate){value, (real)v.error + REAL_EPSILON * REAL(fabs)(value)};
}

/* The same for two values that are the parts of a complex number. */
static inline gsf_complex_estimate to_complex_estimate(const job_value part[2])
{
    const gsf_estimate re = to_estimate(part[0]), im = to_estimate(part[1]);
    return (gsf_complex_estimate){re.value, im.value, REAL(hypot)(re.error, im.error)};
}

static inline gsf_status check_spin(real a, gsf_error *error)
{
    REQUIRE(a > -1 && a < 1, "the spin a = %.17g must satisfy |a| < 1", (double)a);
    return GSF_OK;
}

/* sqrt(1 - a^2): the horizons are at 1 + kappa and 1 - kappa. */
static inline wide horizon_kappa(wide a)
{
    return WIDE(sqrt)((1 - a) * (1 + a));
}

/* r - r+ = Delta/(r - r-). For doubles the widest type holds Delta almost exactly. */
static inline wide horizon_height(wide a, wide r)
{
    const wide kappa = horizon_kappa(a), height = r - 1 - kappa;
    if (IS_QUAD || height > 0.5)
        return height;
#ifdef GSF_HAVE_QUAD
    const widest x = (widest)r - 1;
    return (wide)(x * x - (1 - (widest)a) * (1 + (widest)a)) / (r - 1 + kappa);
#else
    /* No type is wide enough, so the roundings of the two products are added. */
    const wide product = r * (r - 2), square = a * a;
    const wide roundings = WIDE(fma)(r, r - 2, -product) + WIDE(fma)(a, a, -square);
    return (product + square + roundings) / (r - 1 + kappa);
#endif
}

/* Delta = (r - r+)(r - r-) */
static inline wide horizon_delta(wide a, wide r)
{
    return horizon_height(a, r) * (r - 1 + horizon_kappa(a));
}

#define MAX_COORDINATE 1e12

static inline gsf_status check_radius(real a, real r, gsf_error *error)
{
    const real horizon = (real)(1 + horizon_kappa(a));
    REQUIRE(r > horizon && r <= MAX_COORDINATE,
            "r = %.17g must be outside the horizon at %.17g, and at most %g", (double)r,
            (double)horizon, MAX_COORDINATE);
    return GSF_OK;
}

static inline gsf_status check_polar_angle(real theta, gsf_error *error)
{
    REQUIRE(theta >= 0 && (double)theta <= (double)PI, "theta = %.17g must be from 0 to pi",
            (double)theta);
    return GSF_OK;
}

#endif
