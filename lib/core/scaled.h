/* Complex numbers with a binary exponent, for values beyond the floating-point range. */
#ifndef GSF_SCALED_H
#define GSF_SCALED_H

#include "core/real.h"

/* mantissa 2^exponent, in the form that gsf_scaled promises. */
static inline gsf_scaled make_scaled(cplx mantissa, real error, int exponent)
{
    const int plain_range = 500;
    int size;
    REAL(frexp)(REAL(fmax)(REAL(cabs)(mantissa), error), &size);
    const bool plain = abs(size + exponent) <= plain_range || (mantissa == 0 && error == 0);
    const int shift = plain ? exponent : -size;
    return (gsf_scaled){REAL(ldexp)(real_part(mantissa), shift),
                        REAL(ldexp)(imag_part(mantissa), shift), REAL(ldexp)(error, shift),
                        exponent - shift};
}

/* In a job's result it takes three values: the two parts, then the exponent. */
enum { SCALED_VALUES = 3 };

static inline void store_scaled(job_value slot[SCALED_VALUES], cplx mantissa, real error,
                                int exponent)
{
    slot[0] = (job_value){real_part(mantissa), error};
    slot[1] = (job_value){imag_part(mantissa), 0};
    slot[2] = (job_value){exponent, 0};
}

static inline gsf_scaled load_scaled(const job_value slot[SCALED_VALUES])
{
    const gsf_complex_estimate z = to_complex_estimate(slot);
    return make_scaled(make_cplx(z.re, z.im), z.error, (int)slot[2].value);
}

#endif
