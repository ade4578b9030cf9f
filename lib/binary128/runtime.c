/* The functions that the compiler calls for the operators of binary128. */
#include "binary128/soft.h"

typedef gsf_quad_real number;

#define SPELLED(text) #text
#define PREFIXED(prefix, name) SPELLED(prefix) #name
#define ROUTINE(type, name, parameters)                                                            \
    type soft_##name parameters __asm__(PREFIXED(__USER_LABEL_PREFIX__, __##name));                \
    type soft_##name parameters

#define OPERATOR(name, result)                                                                     \
    ROUTINE(number, name, (number x, number y))                                                    \
    {                                                                                              \
        return number_of(result);                                                                  \
    }
#define COMPARISON(name, unordered)                                                                \
    ROUTINE(int, name, (number x, number y))                                                       \
    {                                                                                              \
        return soft_compare(bits_of(x), bits_of(y), unordered);                                    \
    }
#define WIDENING(name, type, result)                                                               \
    ROUTINE(number, name, (type x))                                                                \
    {                                                                                              \
        return number_of(result);                                                                  \
    }
#define NARROWING(name, type, result)                                                              \
    ROUTINE(type, name, (number x))                                                                \
    {                                                                                              \
        return (type)(result);                                                                     \
    }

OPERATOR(addtf3, soft_add(bits_of(x), bits_of(y)))
OPERATOR(subtf3, soft_add(bits_of(x), bits_of(y) ^ SIGN_BIT))
OPERATOR(multf3, soft_multiply(bits_of(x), bits_of(y)))
OPERATOR(divtf3, soft_divide(bits_of(x), bits_of(y)))
COMPARISON(eqtf2, 1)
COMPARISON(netf2, 1)
COMPARISON(lttf2, 1)
COMPARISON(letf2, 1)
COMPARISON(gttf2, -1)
COMPARISON(getf2, -1)
WIDENING(extenddftf2, double, soft_from_double(x))
WIDENING(extendsftf2, float, soft_from_double(x))
WIDENING(floatsitf, int32_t, soft_from_integer(x))
WIDENING(floatditf, int64_t, soft_from_integer(x))
WIDENING(floatunsitf, uint32_t, soft_from_integer(x))
WIDENING(floatunditf, uint64_t, pack(0, x, 127))
NARROWING(trunctfdf2, double, soft_to_double(bits_of(x)))
NARROWING(fixtfsi, int32_t, soft_to_integer(bits_of(x)))
NARROWING(fixtfdi, int64_t, soft_to_integer(bits_of(x)))

ROUTINE(int, unordtf2, (number x, number y))
{
    return soft_unordered(bits_of(x), bits_of(y));
}

/* The range is so wide that the plain formulas do. */
ROUTINE(_Complex long double, multc3, (number a, number b, number c, number d))
{
    return __builtin_complex(a * c - b * d, a * d + b * c);
}

ROUTINE(_Complex long double, divtc3, (number a, number b, number c, number d))
{
    const number norm = c * c + d * d;
    return __builtin_complex((a * c + b * d) / norm, (b * c - a * d) / norm);
}
