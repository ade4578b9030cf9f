/* Arithmetic that carries uncertainties along. */
#include "audit.h"

measured from_real(gsf_estimate x)
{
    return (measured){x.value, x.error};
}

measured from_complex(gsf_complex_estimate z)
{
    return (measured){z.re + I * (long double)z.im, z.error};
}

measured conjugated(measured z)
{
    return (measured){conjl(z.value), z.error};
}

measured from_scaled(gsf_scaled z, int unit)
{
    const int shift = z.exponent - unit;
    return (measured){ldexpl(z.re, shift) + I * ldexpl(z.im, shift), ldexp(z.error, shift)};
}

measured plus(measured x, measured y)
{
    return (measured){x.value + y.value, x.error + y.error};
}

measured times(measured x, measured y)
{
    return (measured){x.value * y.value,
                      magnitude(x) * y.error + magnitude(y) * x.error + x.error * y.error};
}

measured scaled_by(long double complex factor, measured x)
{
    return (measured){factor * x.value, factor == 0 ? 0 : (double)cabsl(factor) * x.error};
}

double real_value(measured x)
{
    return (double)creall(x.value);
}

double magnitude(measured x)
{
    return (double)cabsl(x.value);
}
