/* The fast printing of gsf-calc. */
#include "decimal.h"
#include "support.h"

#include <stdio.h>
#include <string.h>

START_TEST(it_prints_what_printf_does)
{
    static const double awkward[] = {0,          -0.0,  1,      0.1,      9.995,   999.5,
                                     0.00099995, 1e-4,  1e-5,   1e16,     1e17,    0.25,
                                     2.5e-22,    1e300, 5e-324, INFINITY, 31557600};
    seed(21);
    for (int i = 0; i < 40000; i++) {
        const double drawn = uniform(-1, 1) * pow(10, pick(-45, 20));
        const double value =
            i < 8 * COUNT(awkward) ? awkward[i / 8] : (i % 5 ? drawn : round(drawn));
        const int digits = i % 2 ? 17 : 3, scientific = i / 2 % 2, width = i / 4 % 2 ? 25 : -20;
        char fast[128], plain[128];
        *add_decimal(fast, value, digits, scientific, width) = '\0';
        snprintf(plain, sizeof plain, scientific ? "%*.*e" : "%*.*g", width, digits - scientific,
                 value);
        if (strcmp(fast, plain) != 0)
            ck_abort_msg("'%s' is not '%s'", fast, plain);
    }
}
END_TEST

SUITE(decimal)
{
    tcase_add_test(quick_case(suite), it_prints_what_printf_does);
}
