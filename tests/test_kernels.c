/* The choice of the kernels, and results that do not depend on it. */
#include "shell.h"

#include <stdio.h>
#include <string.h>

START_TEST(the_environment_picks_the_kernels)
{
    char names[64], text[256];
    snprintf(names, sizeof names, "%s", gsf_kernels_available());
    ck_assert(strstr(names, "baseline") == names && strstr(names, gsf_kernels()));
    const char *last = strrchr(names, ' ');
    shell(0, "GSF_KERNELS= gsf-calc --version");
    snprintf(text, sizeof text, "kernels: %s (available: %s)", last ? last + 1 : names, names);
    assert_output(text);
    /* Each set finds the same last multipole, with or without FMA. */
    double lmax = 0;
    for (const char *name = strtok(names, " "); name; name = strtok(NULL, " ")) {
        snprintf(
            text, sizeof text,
            "export GSF_KERNELS=%s; gsf-calc --version && gsf-calc flux --a 0.9 --p 8 --e 0.3 | "
            "tr -s ' '",
            name);
        shell(0, text);
        snprintf(text, sizeof text, "kernels: %s (", name);
        assert_output(text);
        ck_assert(lmax == 0 || number_after("lmax =") == lmax);
        lmax = number_after("lmax =");
    }
}
END_TEST

START_TEST(kernels_that_cannot_run_are_refused)
{
    shell(2, "GSF_KERNELS=sve gsf-calc flux --p 10");
    assert_output("GSF_KERNELS is 'sve', but the kernels that can run here are: baseline");
    shell(0, "GSF_KERNELS=sve gsf-calc --version");
    assert_output("kernels: none");
}
END_TEST

START_TEST(four_lanes_and_eight_give_the_same_bits)
{
    shell(0, "\"$SOURCE/tests/same_bits.sh\" 'env GSF_KERNELS=avx2 gsf-calc' "
             "'env GSF_KERNELS=avx512 gsf-calc'");
}
END_TEST

#if defined(__x86_64__) && defined(GSF_HAVE_QUAD)
/* These are x87 instructions, whose last bit depends on the maker of the processor. */
START_TEST(no_function_depends_on_the_maker)
{
    shell(0, "nm -u '" BUILD_DIRECTORY "'/lib/libgsf-*.a >symbols && grep -qw sinl symbols");
    shell(1, "grep -wE '(exp|exp2|expm1|log|log2|log10|log1p|pow|atan|atan2|asin|acos|sinh|cosh|"
             "tanh|asinh|acosh|atanh|erf|erfc|lgamma|tgamma)l' symbols");
}
END_TEST
#endif

SUITE(kernels)
{
    TCase *quick = quick_case(suite);
    tcase_add_test(quick, the_environment_picks_the_kernels);
    tcase_add_test(quick, kernels_that_cannot_run_are_refused);
    /* On other processors tests/kernels.sh builds eight lanes to compare. */
    if (strstr(gsf_kernels_available(), "avx512"))
        tcase_add_test(slow_case(suite), four_lanes_and_eight_give_the_same_bits);
#if defined(__x86_64__) && defined(GSF_HAVE_QUAD)
    tcase_add_test(quick, no_function_depends_on_the_maker);
#endif
}
