/* The audit of the error estimates leaves out no function. */
#include "shell.h"

START_TEST(every_estimate_has_a_family)
{
    shell(0, "\"$SOURCE/tests/audit/functions.sh\" \"$SOURCE/include/gsf\"");
}
END_TEST

START_TEST(a_function_without_one_is_named)
{
    shell(1,
          "cp -R \"$SOURCE/include/gsf\" headers && chmod -R u+w headers && "
          "printf 'GSF_API gsf_status gsf_new(int l,\\n    gsf_mode *mode);\\n' >headers/new.h && "
          "\"$SOURCE/tests/audit/functions.sh\" headers");
    assert_output("No family of the audit judges gsf_new.");
}
END_TEST

SUITE(audit)
{
    TCase *quick = quick_case(suite);
    tcase_add_test(quick, every_estimate_has_a_family);
    tcase_add_test(quick, a_function_without_one_is_named);
}
