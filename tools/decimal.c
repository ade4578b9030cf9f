/* Scales a double to a whole number in long double, and leaves every doubtful case to printf(). */
#include "decimal.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 17, ROOM = 32, EXACT_POWERS = 28 };

/* They are exact in 64 bits. */
static const long double powers[EXACT_POWERS] = {1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,
                                                 1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
                                                 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L,
                                                 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};

static long double times_power(double x, int power)
{
    return x * powers[power / 2] * powers[power - power / 2];
}

/* Rounds a positive number to its digits and their exponent. False if that may not be right. */
static bool round_to_digits(double size, int digits, char *figures, int *exponent)
{
    /* Two roundings to 64 bits move 17 digits by up to 0.011. */
    const double doubt = 0.012;
    int binary;
    frexp(size, &binary);
    /* This is the decimal exponent, or one more. 400 keeps the product positive. */
    *exponent = (int)(binary * 0.30102999566398 + 400) - 400;
    int shift = digits - 1 - *exponent;
    if (LDBL_MANT_DIG < 64 || shift < 0 || shift >= 2 * (EXACT_POWERS - 1))
        return false;
    long double scaled = times_power(size, shift);
    if (scaled < powers[digits - 1]) {
        --*exponent;
        scaled = times_power(size, ++shift);
    }
    /* A long double is slow to turn into an integer, so a double does the most of it. */
    int64_t whole = (int64_t)(double)scaled;
    const double rest = (double)(scaled - whole) + 32.5, beyond = rest - (int)rest;
    if (beyond < doubt || beyond > 1 - doubt || scaled + 1 >= powers[digits])
        return false;
    whole += (int)rest - 32;
    /* Two halves keep the divisions short and independent. */
    uint32_t half[2] = {(uint32_t)(whole / 1000000000), (uint32_t)(whole % 1000000000)};
    for (int i = digits - 1; i >= 0 && i >= digits - 9; i--, half[0] /= 10, half[1] /= 10) {
        figures[i] = (char)('0' + half[1] % 10);
        if (i >= 9)
            figures[i - 9] = (char)('0' + half[0] % 10);
    }
    return true;
}

/* Returns the length. */
static int lay_out(const char *figures, int digits, int exponent, bool scientific, char *out)
{
    const bool plain = !scientific && exponent >= -4;
    const int before = plain ? exponent + 1 : 1;
    while (!scientific && digits > before && figures[digits - 1] == '0')
        digits--;
    int length;
    if (before > 0) {
        memcpy(out, figures, MOST_DIGITS);
        out[before] = '.';
        memcpy(out + before + 1, figures + before, MOST_DIGITS);
        length = digits + (digits > before);
    } else {
        memcpy(out, "0.000", sizeof "0.000");
        memcpy(out + 2 - before, figures, MOST_DIGITS);
        length = 2 - before + digits;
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
    /* Copies of a fixed length are the fastest, and need room beyond the number. */
    char figures[2 * ROOM] = "", number[2 * ROOM] = "-";
    int exponent;
    if (!isnormal(value) || !round_to_digits(fabs(value), digits, figures, &exponent))
        return at + snprintf(at, ROOM, scientific ? "%*.*e" : "%*.*g", width, digits - scientific,
                             value);
    const int sign = value < 0;
    const int length = sign + lay_out(figures, digits, exponent, scientific, number + sign);
    const int total = length > abs(width) ? length : abs(width);
    memset(at, ' ', ROOM);
    memset(number + length, ' ', ROOM);
    memcpy(at + (width > 0 ? total - length : 0), number, ROOM);
    return at + total;
}
