/*
 * IEEE 754 binary128 on its bits, rounded to nearest. It serves where the compiler can hold that
 * format but its platform has no arithmetic for it, as with clang on Apple silicon. The inner loops
 * are in double-double as everywhere; this is for the scalars around them.
 */
#ifndef GSF_SOFT_H
#define GSF_SOFT_H

#include <gsf/binary128.h>
#include <stdbool.h>
#include <stdint.h>

__extension__ typedef unsigned __int128 bits;

enum { FRACTION_BITS = 112, SPARE_BITS = 15, BIAS = 16383, TOP_FIELD = 2 * BIAS + 1 };
#define SIGN_BIT ((bits)1 << 127)
#define INFINITE_BITS ((bits)TOP_FIELD << FRACTION_BITS)
#define NAN_BITS (INFINITE_BITS | (bits)1 << (FRACTION_BITS - 1))

typedef union {
    gsf_quad_real number;
    bits word;
} binary128;

static inline bits bits_of(gsf_quad_real x)
{
    return (binary128){.number = x}.word;
}

static inline gsf_quad_real number_of(bits x)
{
    return (binary128){.word = x}.number;
}

static inline bits soft_size(bits x)
{
    return x & ~SIGN_BIT;
}

static inline bool soft_unordered(bits x, bits y)
{
    return soft_size(x) > INFINITE_BITS || soft_size(y) > INFINITE_BITS;
}

/* digits 2^(exponent - 127). The lowest bit stands for all that were shifted out. */
typedef struct {
    bits digits;
    int exponent;
} unpacked;

/* Moves the leading digit, which must exist, to the top. */
static inline unpacked normalized(bits digits, int exponent)
{
    const uint64_t high = (uint64_t)(digits >> 64);
    const int zeros = high ? __builtin_clzll(high) : 64 + __builtin_clzll((uint64_t)digits);
    return (unpacked){digits << zeros, exponent - zeros};
}

/* Of a finite number other than 0. */
static inline unpacked unpack(bits x)
{
    const int field = (int)(soft_size(x) >> FRACTION_BITS);
    return field ? (unpacked){x << SPARE_BITS | SIGN_BIT, field - BIAS}
                 : normalized(x << SPARE_BITS, 1 - BIAS);
}

static inline bits shifted_down(bits digits, int places)
{
    if (places > 127)
        return digits != 0;
    return digits >> places | (digits >> places << places != digits);
}

/* The magnitude in a format of this many fraction bits and this bias. A carry raises the field. */
static inline bits rounded_to(unpacked x, int fraction_bits, int bias)
{
    if (x.exponent > bias)
        return (bits)(2 * bias + 1) << fraction_bits;
    const int field = x.exponent + bias, spare = 127 - fraction_bits;
    const bits digits = field > 0 ? x.digits : shifted_down(x.digits, 1 - field);
    const bits kept = digits >> spare, rest = digits - (kept << spare);
    const bool up = rest + (kept & 1) > (bits)1 << (spare - 1);
    return ((bits)(field > 0 ? field - 1 : 0) << fraction_bits) + kept + up;
}

static inline bits pack(bits sign, bits digits, int exponent)
{
    return digits ? sign | rounded_to(normalized(digits, exponent), FRACTION_BITS, BIAS) : sign;
}

static inline bits soft_add(bits x, bits y)
{
    const bits large = soft_size(x) < soft_size(y) ? y : x, small = x ^ y ^ large;
    if (soft_size(large) >= INFINITE_BITS)
        return small == (large ^ SIGN_BIT) ? NAN_BITS : large;
    if (soft_size(small) == 0 || small == (large ^ SIGN_BIT))
        return soft_size(small) < soft_size(large) ? large : x & y & SIGN_BIT;
    const unpacked u = unpack(large), v = unpack(small);
    const bits term = shifted_down(v.digits, 1 + u.exponent - v.exponent);
    return pack(large & SIGN_BIT, (u.digits >> 1) + ((x ^ y) & SIGN_BIT ? -term : term),
                u.exponent + 1);
}

static inline bits soft_multiply(bits x, bits y)
{
    const bits sign = (x ^ y) & SIGN_BIT;
    const bool zero = soft_size(x) == 0 || soft_size(y) == 0;
    if (soft_size(x) >= INFINITE_BITS || soft_size(y) >= INFINITE_BITS)
        return zero || soft_unordered(x, y) ? NAN_BITS : sign | INFINITE_BITS;
    if (zero)
        return sign;
    const unpacked u = unpack(x), v = unpack(y);
    const bits u_high = u.digits >> 64, u_low = (uint64_t)u.digits;
    const bits v_high = v.digits >> 64, v_low = (uint64_t)v.digits;
    const bits low = u_low * v_low, first = u_high * v_low + (low >> 64);
    const bits second = u_low * v_high + (uint64_t)first;
    const bits high = u_high * v_high + (first >> 64) + (second >> 64);
    return pack(sign, high | ((uint64_t)(low | second) != 0), u.exponent + v.exponent + 1);
}

/* Long division, with each digit of 40 bits guessed in double and then raised. */
static inline bits soft_divide(bits x, bits y)
{
    const bits sign = (x ^ y) & SIGN_BIT, top = soft_size(x), bottom = soft_size(y);
    if (soft_unordered(x, y) || (top == bottom && (top == 0 || top == INFINITE_BITS)))
        return NAN_BITS;
    if (top == INFINITE_BITS || bottom == 0)
        return sign | INFINITE_BITS;
    if (top == 0 || bottom == INFINITE_BITS)
        return sign;
    const unpacked u = unpack(x), v = unpack(y);
    const bits divisor = v.digits >> SPARE_BITS;
    const double scale = 0x1.fffffffffff00p39 / (double)(int64_t)(divisor >> 52);
    bits rest = u.digits >> SPARE_BITS, quotient = 0;
    for (int i = 0; i < 3; i++) {
        uint64_t digit = (uint64_t)((double)(int64_t)(rest >> 52) * scale);
        for (rest = (rest << 40) - digit * divisor; rest >= divisor; rest -= divisor)
            digit++;
        quotient = (quotient << 40) + digit;
    }
    return pack(sign, quotient << 1 | (rest != 0), u.exponent - v.exponent + 6);
}

/* -1, 0 or 1, or `unordered`. */
static inline int soft_compare(bits x, bits y, int unordered)
{
    if (soft_unordered(x, y))
        return unordered;
    if (x == y || soft_size(x | y) == 0)
        return 0;
    return (x < y) != (((x | y) & SIGN_BIT) != 0) ? -1 : 1;
}

typedef union {
    double number;
    uint64_t word;
} binary64;

static inline bits soft_from_double(double number)
{
    const uint64_t word = (binary64){.number = number}.word, fraction = word << 12 >> 12;
    const bits sign = (bits)(word >> 63) << 127;
    const int field = (int)(word >> 52 & 0x7ff);
    if (field == 0)
        return pack(sign, fraction, 127 - 1074);
    const int moved = field == 0x7ff ? TOP_FIELD : field - 1023 + BIAS;
    return sign | (bits)moved << FRACTION_BITS | (bits)fraction << (FRACTION_BITS - 52);
}

static inline double soft_to_double(bits x)
{
    const uint64_t sign = (uint64_t)(x >> 127) << 63;
    if (soft_size(x) > INFINITE_BITS)
        return __builtin_nan("");
    return (binary64){.word = sign | (soft_size(x) ? (uint64_t)rounded_to(unpack(x), 52, 1023) : 0)}
        .number;
}

static inline bits soft_from_integer(int64_t n)
{
    return pack(n < 0 ? SIGN_BIT : 0, n < 0 ? -(uint64_t)n : (uint64_t)n, 127);
}

/* Towards zero. The caller keeps within the range. */
static inline int64_t soft_to_integer(bits x)
{
    const unpacked u = soft_size(x) ? unpack(x) : (unpacked){0, -1};
    const uint64_t size =
        u.exponent < 0 || u.exponent > 63 ? 0 : (uint64_t)(u.digits >> (127 - u.exponent));
    return (int64_t)(x & SIGN_BIT ? -size : size);
}

#endif
