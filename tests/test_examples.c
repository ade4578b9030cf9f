/* The examples print what they should. */
#include "shell.h"

static const char *const stages[][2] = {{"core", "invalid_argument: lmax"},
                                        {"orbit", "Omega_r = 0.02597411985752"},
                                        {"harmonics", "b_5 = 0.999744"},
                                        {"radial", "R'/R = 16.90892"},
                                        {"weyl", "Edot_inf = 1.6960828"},
                                        {"hertz", "Psi_ORG = 1.01236787"},
                                        {"metric", "h_tt = -1.1113606"},
                                        {"modesum", "sum = 1.5649405178"},
                                        {"selfforce", "Delta U = -0.20325501"},
                                        {"scalar", "F_r = -4.177"},
                                        {"inspiral", "p = 2.3210 after t = 23466"},
                                        {"model", "starts at p = 7.7201"}};

START_TEST(each_stage_has_an_example)
{
    shell(0, stages[_i][0]);
    assert_output(stages[_i][1]);
}
END_TEST

/* Isoyama et al., arXiv:1404.6133. */
START_TEST(the_isco_shift)
{
    shell(0, "isco_shift 0 0.5");
    assert_near(number_after("a = 0: C = "), 1.25101539, gsf_has_quad() ? 4e-8 : 6e-6);
    assert_near(number_after("a = 0.5: C = "), 1.249234, 6e-6);
}
END_TEST

START_TEST(the_force_loop)
{
    shell(0, "force_loop | grep -c polyline");
    assert_output("2\n");
}
END_TEST

START_TEST(the_force_on_the_torus)
{
    shell(0, "force_torus >out; ! grep 'nan\\|inf' out && grep -c 'class=.cell' out");
    assert_output("2304\n");
}
END_TEST

START_TEST(the_tables_of_the_paper)
{
    shell(0, "quad_paper_tables");
    assert_output("0 of 28 rows");
    assert_relative(number_after("\n 80  "), -0.000001996831417921701, 1e-14);
    assert_output("7.54722513438541");
}
END_TEST

START_TEST(the_convergence_plot)
{
    shell(0, "quad_convergence | grep -v 'nan\\|inf' | grep -c polyline");
    assert_output("4\n");
}
END_TEST

SUITE(examples)
{
    TCase *slow = slow_case(suite);
    tcase_add_loop_test(quick_case(suite), each_stage_has_an_example, 0, COUNT(stages));
    tcase_add_test(slow, the_isco_shift);
    tcase_add_test(slow, the_force_loop);
    tcase_add_test(slow, the_force_on_the_torus);
    if (gsf_has_quad()) {
        tcase_add_test(slow, the_tables_of_the_paper);
        tcase_add_test(slow, the_convergence_plot);
    }
}
