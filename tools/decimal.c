/* Scales a double to a whole number in long double, and leaves every doubtful case to printf(). */
#include "decimal.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROOM = 32, EXACT_POWERS = 28 };

/* They are exact in 64 bits. */
static const long double powers[EXACT_POWERS] = {1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,
                                                 1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
                                                 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L,
                                                 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};

/* Rounds a positive number to its digits and their exponent. False if that may not be right. */
static bool round_to_digits(double size, int digits, char figures[ROOM], int *exponent)
{
    /* Two roundings to 64 bits move 17 digits by up to 0.011. */
    const double doubt = 0.012;
    *exponent = (int)floor(log10(size));
    const int shift = digits - 1 - *exponent;
    if (LDBL_MANT_DIG < 64 || shift < 0 || shift > 2 * (EXACT_POWERS - 1))
        return false;
    const long double scaled = size * powers[shift / 2] * powers[shift - shift / 2];
    int64_t whole = (int64_t)scaled;
    const double rest = (double)(scaled - whole);
    if (fabs(rest - 0.5) < doubt || scaled < powers[digits - 1] || scaled + 1 >= powers[digits])
        return false;
    whole += rest > 0.5;
    for (int i = digits - 1; i >= 0; i--, whole /= 10)
        figures[i] = (char)('0' + whole % 10);
    return true;
}

/* Returns the length. */
static int lay_out(const char *figures, int digits, int exponent, bool scientific, char *out)
{
    const bool plain = !scientific && exponent >= -4;
    const int before = plain ? exponent + 1 : 1;
    while (!scientific && digits > before && figures[digits - 1] == '0')
        digits--;
    int length = 0;
    for (int i = before > 0 ? 0 : before - 1; i < digits; i++) {
        if (i == before)
            out[length++] = '.';
        out[length++] = (char)(i < 0 ? '0' : figures[i]);
    }
    if (plain)
        return length;
    const char tail[4] = {'e', exponent < 0 ? '-' : '+', (char)('0' + abs(exponent) / 10),
                          (char)('0' + abs(exponent) % 10)};
    memcpy(out + length, tail, sizeof tail);
    return length + (int)sizeof tail;
}

char *add_decimal(char *at, double value, int digits, bool scientific, int width)
{
    char figures[ROOM] = "", number[ROOM] = "-";
    int exponent;
    if (!isnormal(value) || !round_to_digits(fabs(value), digits, figures, &exponent))
        return at + snprintf(at, ROOM, scientific ? "%*.*e" : "%*.*g", width, digits - scientific,
                             value);
    const int sign = value < 0;
    const int length = sign + lay_out(figures, digits, exponent, scientific, number + sign);
    const int total = length > abs(width) ? length : abs(width);
    memset(at, ' ', (size_t)total);
    memcpy(at + (width > 0 ? total - length : 0), number, (size_t)length);
    return at + total;
}
