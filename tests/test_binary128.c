/* Our own binary128, against that of the compiler and its library. */
#include "support.h"

#include "binary128/functions.h"
#include "binary128/soft.h"

typedef gsf_quad_real number;

/* Runs of equal bits make ties and carries likely, and the fields reach both ends of the range. */
static bits random_bits(void)
{
    static const int fields[] = {0,    0,    60,          BIAS - 1050,    BIAS,
                                 BIAS, BIAS, BIAS + 1023, TOP_FIELD - 60, TOP_FIELD};
    bits fraction = 0;
    for (int filled = pick(0, 9) ? 0 : FRACTION_BITS, longest = pick(0, 1) ? 2 : 80;
         filled < FRACTION_BITS;) {
        const int run = pick(1, longest);
        fraction = ~fraction << run;
        filled += run;
    }
    int field = fields[pick(0, COUNT(fields) - 1)];
    field += field % TOP_FIELD ? pick(-59, 59) : 0;
    return (pick(0, 1) ? SIGN_BIT : 0) | (bits)field << FRACTION_BITS | fraction << 16 >> 16;
}

static bool same(bits ours, number theirs)
{
    return ours == bits_of(theirs) || (soft_size(ours) > INFINITE_BITS && isnan((double)theirs));
}

START_TEST(the_arithmetic_is_the_same_to_the_bit)
{
    seed(1);
    for (int i = 0; i < 300000; i++) {
        const bits u = random_bits(), v = i % 8 ? random_bits() : (u ^ SIGN_BIT) + pick(-1, 1);
        const number x = number_of(u), y = number_of(v);
        const int order = x < y ? -1 : (x > y ? 1 : (x == y ? 0 : 2));
        const bool agree[] = {
            same(soft_add(u, v), x + y),
            same(soft_multiply(u, v), x * y),
            same(soft_divide(u, v), x / y),
            soft_compare(u, v, 2) == order,
            same(soft_from_double((double)x), (double)x),
            same(soft_from_double(soft_to_double(u)), (double)x),
            same(soft_from_integer((int64_t)u), (int64_t)u),
            !(fabs((double)x) < 1e18) || soft_to_integer(u) == (int64_t)x,
            same(bits_of(gsf__own_ldexp(x, i % 300 - 150)), GSF_QUAD(ldexp)(x, i % 300 - 150)),
            i % 16 > 1 || same(bits_of(gsf__own_remainder(x, y)), GSF_QUAD(remainder)(x, y))};
        for (int k = 0; k < COUNT(agree); k++)
            if (!agree[k])
                ck_abort_msg("operation %d differs in case %d", k, i);
    }
}
END_TEST

static void compare(const char *name, number x, number ours, number theirs, double units)
{
    const bool close = gsf__own_fabs(ours - theirs) <= units * 0x1p-112 * gsf__own_fabs(theirs);
    if (!close && !same(bits_of(ours), theirs))
        ck_abort_msg("%s(%.17g) is off by %g of itself", name, (double)x,
                     (double)(ours / theirs - 1));
}

#define COMPARE(name, units, ...)                                                                  \
    compare(#name, x, OWN_FUNCTION(name)(__VA_ARGS__), GSF_QUAD(name)(__VA_ARGS__), units)

static number random_number(void)
{
    const number size = pow(10, pick(0, 3) ? uniform(-1, 1) : uniform(-20, 3));
    return size * uniform(-3, 3) / 3;
}

START_TEST(the_functions_are_good_to_a_few_units)
{
    seed(2);
    for (int i = 0; i < 4000; i++) {
        const number x = i < 3 ? i - 1 : random_number(), y = random_number();
        COMPARE(sqrt, 1, x);
        COMPARE(cbrt, 2, x);
        COMPARE(hypot, 2, x, y);
        COMPARE(exp, 3, x);
        COMPARE(expm1, 5, x);
        COMPARE(sinh, 5, x);
        COMPARE(cosh, 3, x);
        COMPARE(log, 5, x);
        COMPARE(log1p, 5, x);
        COMPARE(pow, 100, x * x, y / (1 + y * y));
        COMPARE(erfc, 200, x / (1 + gsf__own_fabs(x) / 9));
        COMPARE(sin, 4, x);
        COMPARE(cos, 4, 1e6 * x);
        COMPARE(tan, 6, x);
        COMPARE(atan2, 4, x, y);
        COMPARE(acos, 4, x);
        COMPARE(fmax, 0, x, y);
        COMPARE(fmin, 0, x, y);
        const own_complex z = __builtin_complex(x, y), root = gsf__own_csqrt(z);
        compare("csqrt", x, gsf__own_cabs(root * root + z), 2 * gsf__own_cabs(z), 6);
        ck_assert(__real__ root >= 0);
    }
}
END_TEST

SUITE(binary128)
{
    TCase *quick = quick_case(suite);
    tcase_add_test(quick, the_arithmetic_is_the_same_to_the_bit);
    tcase_add_test(quick, the_functions_are_good_to_a_few_units);
}
