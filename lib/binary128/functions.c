/* Series after a reduction of the argument, or Newton's method from the value in double. */
#include "binary128/functions.h"

#include "binary128/soft.h"

#include <math.h>

typedef gsf_quad_real number;

/* Each in two parts. The first of log(2) is short enough for its multiples to be exact. */
static const number half_pi[] = {GSF_QUAD(0x1921fb54442d18469898cc51701b8p-112),
                                 GSF_QUAD(4.335905065061890512398522013021675984e-35)};
static const number log_two[] = {GSF_QUAD(0xb17217f7d1cf79abc9e3b398p-96),
                                 GSF_QUAD(1.947045092380749951587959573333273803e-31)};

/* Whether it is 0, infinite or NaN, where the function in double gives the answer. */
static bool is_special(number x)
{
    return soft_size(bits_of(x)) == 0 || soft_size(bits_of(x)) >= INFINITE_BITS;
}

static int exponent_of(number x)
{
    return unpack(bits_of(x)).exponent;
}

number gsf__own_fabs(number x)
{
    return number_of(soft_size(bits_of(x)));
}

number gsf__own_fmax(number x, number y)
{
    return x >= y || isnan((double)y) ? x : y;
}

number gsf__own_fmin(number x, number y)
{
    return x <= y || isnan((double)y) ? x : y;
}

number gsf__own_ldexp(number x, int exponent)
{
    if (is_special(x))
        return x;
    const int most = 4 * BIAS,
              kept = exponent > most ? most : (exponent < -most ? -most : exponent);
    const unpacked u = unpack(bits_of(x));
    return number_of(pack(bits_of(x) & SIGN_BIT, u.digits, u.exponent + kept));
}

number gsf__own_frexp(number x, int *exponent)
{
    *exponent = is_special(x) ? 0 : exponent_of(x) + 1;
    return gsf__own_ldexp(x, -*exponent);
}

/* Exact, by long division in base 2. */
number gsf__own_remainder(number x, number y)
{
    if (is_special(x) || is_special(y))
        return isnan(remainder(is_special(x) ? (double)x : 1, is_special(y) ? (double)y : 1)) ? NAN
                                                                                              : x;
    const unpacked u = unpack(bits_of(x)), v = unpack(bits_of(y));
    if (u.exponent < v.exponent - 1)
        return x;
    const bits divisor = v.digits >> 2;
    bits rest = u.digits >> 3;
    bool odd = false;
    for (int place = v.exponent; place <= u.exponent; place++) {
        odd = 2 * rest >= divisor;
        rest = 2 * rest - (odd ? divisor : 0);
    }
    const bool beyond = 2 * rest + odd > divisor;
    return number_of(pack((bits_of(x) & SIGN_BIT) ^ (beyond ? SIGN_BIT : 0),
                          beyond ? divisor - rest : rest, v.exponent + 2));
}

number gsf__own_sqrt(number x)
{
    if (is_special(x) || x < 0)
        return x < 0 ? NAN : x;
    const int half = exponent_of(x) / 2;
    const number scaled = gsf__own_ldexp(x, -2 * half);
    const double first = sqrt((double)scaled);
    number y = first;
    for (int i = 0; i < 2; i++)
        y += (scaled - y * y) * (0.5 / first);
    return gsf__own_ldexp(y, half);
}

number gsf__own_cbrt(number x)
{
    if (is_special(x))
        return x;
    const int third = exponent_of(x) / 3;
    const number scaled = gsf__own_ldexp(x, -3 * third);
    number y = cbrt((double)scaled);
    for (int i = 0; i < 2; i++)
        y += (scaled / (y * y) - y) / 3;
    return gsf__own_ldexp(y, third);
}

number gsf__own_hypot(number x, number y)
{
    return gsf__own_sqrt(x * x + y * y);
}

number gsf__own_cabs(own_complex z)
{
    return gsf__own_hypot(__real__ z, __imag__ z);
}

own_complex gsf__own_csqrt(own_complex z)
{
    const number x = __real__ z, y = __imag__ z;
    const number large = gsf__own_sqrt((gsf__own_cabs(z) + gsf__own_fabs(x)) / 2);
    const number small = large == 0 ? 0 : gsf__own_fabs(y) / (2 * large);
    const number height = x < 0 ? large : small;
    return __builtin_complex(x < 0 ? small : large, bits_of(y) & SIGN_BIT ? -height : height);
}

/* Sum_k z^k first!/(first + step k)!, for |z| <= 1. */
static number factorial_series(number z, int first, int step)
{
    int n = first;
    for (double term = 1; term > 1e-36;)
        for (int i = 0; i < step; i++)
            term *= (i ? 1 : fabs((double)z)) / ++n;
    /* Horner's rule on a fraction, which needs one division alone. */
    number top = 1, bottom = 1;
    for (; n > first; n -= step) {
        bottom *= step == 1 ? n : n * (n - 1);
        top = bottom + z * top;
    }
    return top / bottom;
}

number gsf__own_exp(number x)
{
    if (!(fabs((double)x) < 12000))
        return exp((double)x);
    const double twos = rint((double)x / log(2));
    const number rest = (x - twos * log_two[0]) - twos * log_two[1];
    return gsf__own_ldexp(1 + rest * factorial_series(rest, 1, 1), (int)twos);
}

number gsf__own_expm1(number x)
{
    return fabs((double)x) < 1 ? x * factorial_series(x, 1, 1) : gsf__own_exp(x) - 1;
}

number gsf__own_sinh(number x)
{
    return (gsf__own_expm1(x) - gsf__own_expm1(-x)) / 2;
}

number gsf__own_cosh(number x)
{
    return (gsf__own_exp(x) + gsf__own_exp(-x)) / 2;
}

number gsf__own_log1p(number x)
{
    if (!(fabs((double)x) <= 0.5))
        return gsf__own_log(1 + x);
    const number first = log1p((double)x), reached = gsf__own_expm1(first);
    const number step = (x - reached) / (1 + reached);
    return first + (step - step * step / 2);
}

number gsf__own_log(number x)
{
    if (is_special(x) || x < 0)
        return x < 0 ? NAN : log((double)x);
    const int twos = exponent_of(x * 1.4);
    return twos * log_two[0] + (twos * log_two[1] + gsf__own_log1p(gsf__own_ldexp(x, -twos) - 1));
}

/* For x >= 0. The relative error grows as the logarithm of the result. */
number gsf__own_pow(number x, number y)
{
    return y == 0 ? 1 : gsf__own_exp(y * gsf__own_log(x));
}

/* Abramowitz and Stegun 7.1.6 and 7.1.14. */
number gsf__own_erfc(number x)
{
    const number square = x * x, factor = gsf__own_exp(-square) / gsf__own_sqrt(2 * half_pi[0]);
    const number size = gsf__own_fabs(x);
    if (size < 1.5) {
        number sum = 1;
        for (int n = 99; n > 1; n -= 2)
            sum = 1 + 2 * square * sum / n;
        return 1 - 2 * factor * x * sum;
    }
    number fraction = size;
    for (int n = 30 + (int)(1000 / fmax((double)square, 1)); n > 0; n--)
        fraction = size + 0.5 * n / fraction;
    return x < 0 ? 2 - factor / fraction : factor / fraction;
}

/* sin(x + quarters pi/2), for |x| < 1e30. */
static number turned_sine(number x, int quarters)
{
    const number near = gsf__own_remainder(x, half_pi[0]);
    if (isnan((double)near))
        return near;
    const number turn = gsf__own_remainder(x, 4 * half_pi[0]) - near;
    const int quadrant = (quarters + 4 + (int)lrint((double)turn / (double)half_pi[0])) % 4;
    const number rest = near - (x - near) * (half_pi[1] / half_pi[0]), square = rest * rest;
    const number value = quadrant % 2 ? 1 - square / 2 * factorial_series(-square, 2, 2)
                                      : rest * factorial_series(-square, 1, 2);
    return quadrant > 1 ? -value : value;
}

number gsf__own_sin(number x)
{
    return turned_sine(x, 0);
}

number gsf__own_cos(number x)
{
    return turned_sine(x, 1);
}

number gsf__own_tan(number x)
{
    return turned_sine(x, 0) / turned_sine(x, 1);
}

number gsf__own_atan2(number y, number x)
{
    const number size = gsf__own_fabs(x) + gsf__own_fabs(y);
    if (is_special(size))
        return rint(atan2((double)y, (double)x) * 2 / (double)half_pi[0]) * half_pi[0] / 2;
    const number first = atan2((double)(y / size), (double)(x / size));
    const number sine = gsf__own_sin(first), cosine = gsf__own_cos(first);
    return first + (y * cosine - x * sine) / (x * cosine + y * sine);
}

number gsf__own_acos(number x)
{
    return gsf__own_atan2(gsf__own_sqrt((1 - x) * (1 + x)), x);
}
