/** @file
 * The plain numeric types of the API. gsf/quad.h repeats them in quadruple precision.
 */
#ifndef GSF_TYPES_H
#define GSF_TYPES_H

#include <gsf/core.h>
#include <stddef.h>

#ifndef GSF_BUILDING_QUAD
/** The real type. */
typedef double gsf_real;
#endif

/** A complex number. */
typedef struct {
    gsf_real re; /**< The real part. */
    gsf_real im; /**< The imaginary part. */
} gsf_complex;

/** A real result with its error. */
typedef struct {
    gsf_real value; /**< The best value. */
    gsf_real error; /**< An estimate from above of its absolute error; infinite if unknown. */
} gsf_estimate;

/** A complex result with its error. */
typedef struct {
    gsf_real re;    /**< The real part. */
    gsf_real im;    /**< The imaginary part. */
    gsf_real error; /**< An estimate from above of the modulus of the error. */
} gsf_complex_estimate;

/**
 * A complex result that may lie outside the floating-point range: (re + i im) 2^exponent.
 * In results the exponent is 0 wherever the modulus is between 1e-150 and 1e150.
 */
typedef struct {
    gsf_real re;    /**< The real part of the mantissa. */
    gsf_real im;    /**< The imaginary part of the mantissa. */
    gsf_real error; /**< An estimate from above of the error of the mantissa. */
    int exponent;   /**< The power of two. */
} gsf_scaled;

/** An event in Boyer-Lindquist coordinates. Tensor indices 0 to 3 follow this order. */
typedef struct {
    gsf_real t;     /**< The time. */
    gsf_real r;     /**< The radius, outside the horizon. */
    gsf_real theta; /**< The polar angle, from 0 to pi. */
    gsf_real phi;   /**< The azimuth. */
} gsf_point;

#endif
