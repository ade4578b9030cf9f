/* The summation engine: windows, and the work that it keeps. */
#include "selfforce/force.h"

#include "support.h"

/* The tolerance sets the width of the windows, on which no l-mode may depend. */
static gsf_estimate redshift_lmode(const gsf_orbit *orbit, int l, double tolerance)
{
    gsf_options *options = test_options(tolerance);
    gsf_redshift *redshift;
    gsf_estimate mode;
    assert_ok(gsf_options_set_lmax(options, l, &error));
    assert_ok(gsf_options_set_escalation(options, 0, &error));
    gsf_redshift_create(orbit, options, &redshift, &error);
    assert_ok(gsf_redshift_lmode(redshift, l, &mode, &error));
    gsf_redshift_free(redshift);
    return mode;
}

/* l times the range of rho is 30 here: without windows, no digit would be left. */
START_TEST(windows_keep_the_digits_of_a_wide_orbit)
{
    const gsf_orbit *orbit = test_orbit(0.9, 8, 0.5, 1);
    const gsf_estimate mode[2] = {redshift_lmode(orbit, 25, 1e-9), redshift_lmode(orbit, 25, 1e-4)};
    assert_estimate(mode[0], mode[1].value, 1e-11, mode[1].error);
    assert_near(mode[1].error / mode[1].value, 0, 1e-7);
}
END_TEST

/* Windows that are too narrow would leak 1e-5 of this l-mode. */
START_TEST(windows_do_not_leak_near_a_fast_hole)
{
    const gsf_orbit *orbit = test_orbit(0.986161, 2.511344, 0.8424, 1);
    const gsf_estimate mode[2] = {redshift_lmode(orbit, 3, 1e-9), redshift_lmode(orbit, 3, 1e-4)};
    assert_estimate(mode[0], mode[1].value, 1e-8, mode[1].error);
    assert_near(mode[1].error / mode[1].value, 0, 1e-6);
}
END_TEST

/* Release 1.0.0 summed this in quadruple precision, with extended solutions and no windows. */
START_TEST(windows_give_the_force_of_the_extended_solutions)
{
    gsf_options *options = test_options(2e-5);
    assert_ok(gsf_options_set_escalation(options, 0, &error));
    const gsf_force *force = test_force(test_orbit(0.9, 8, 0.5, 1), options);
    assert_estimate(force_part(force, GSF_FORCE_TOTAL, 1).upper[1], 0.012563578, 4e-5, 5e-8);
}
END_TEST

/* Between the turning points, beside the body. The singular field shares nothing with the sum. */
START_TEST(windows_give_a_field_between_the_turning_points)
{
    const gsf_orbit *orbit = test_orbit(0.9, 12, 0.3, 1);
    gsf_options *options = test_options(1e-3);
    assert_ok(gsf_options_set_escalation(options, 0, &error));
    const gsf_weyl *weyl = test_weyl(orbit, options);
    gsf_orbit_state body;
    assert_ok(gsf_orbit_evaluate(orbit, 60, &body, &error));
    gsf_point point = body.position;
    point.r *= _i ? 1.25 : 0.83;
    gsf_complex_estimate psi;
    gsf_complex singular;
    assert_ok(gsf_weyl_evaluate(weyl, 2, &point, &psi, &error));
    assert_ok(gsf_weyl_singular(weyl, 2, &point, &singular, &error));
    assert_relative(complex_of(psi), singular.re + I * singular.im, 2 * 0.25 * 0.25);
}
END_TEST

/* Keeps the number of modes computed in double and in quadruple precision. */
static int count_modes(const gsf_progress *progress, void *modes)
{
    ((double *)modes)[progress->quad] = progress->modes;
    return 0;
}

START_TEST(escalation_repeats_only_the_multipoles_that_need_it)
{
    double modes[2] = {0};
    gsf_options *options = test_options(1e-15);
    gsf_fluxes flux;
    assert_ok(gsf_options_set_progress(options, count_modes, modes, &error));
    assert_ok(gsf_weyl_flux(test_weyl(test_orbit(0, 10, 0, 1), options), &flux, NULL, &error));
    assert_near(flux.edot_inf.error / flux.edot_inf.value, 0, 1e-15);
    ck_assert(modes[1] > 0 && modes[1] < modes[0] / 4);
}
END_TEST

/* From too few phases, the job finds enough. */
START_TEST(too_few_phases_are_mended)
{
    gsf_orbit *orbit = test_orbit(0.9, 10, 0.2, 1);
    gsf_options *options = test_options(1e-4);
    gsf_force grown = {{.kind = &gravitational_force, .orbit = orbit}};
    assert_ok(gsf__gravity_run(orbit, (grid_shape){.radial = 6, .polar = 1}, options,
                               &grown.body.result, &error));
    ck_assert_int_gt(curves_of(&grown.body.result).shape.radial, 6);
    ck_assert_double_le(grown.body.result.achieved, 1e-4);
    const gsf_force *direct = test_force(orbit, options);
    for (int i = 0; i < 28; i++) {
        const gsf_estimate u = force_part(&grown, GSF_FORCE_TOTAL, i - i % 4).lower[i % 4],
                           v = force_part(direct, GSF_FORCE_TOTAL, i - i % 4).lower[i % 4];
        assert_near(u.value, v.value, u.error + v.error);
    }
    free(grown.body.result.values);
}
END_TEST

SUITE(engine)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    add_escalating_test(quick, escalation_repeats_only_the_multipoles_that_need_it, 0, 1);
    tcase_add_test(quick, too_few_phases_are_mended);
    tcase_add_test(slow, windows_keep_the_digits_of_a_wide_orbit);
    tcase_add_test(slow, windows_do_not_leak_near_a_fast_hole);
    tcase_add_test(slow, windows_give_the_force_of_the_extended_solutions);
    tcase_add_loop_test(slow, windows_give_a_field_between_the_turning_points, 0, 2);
}
