/* Calls that end early with their best result. No test here depends on the speed of the machine. */
#include "shell.h"

typedef struct {
    int l;
    bool quad;
    gsf_progress last;
} stop_point;

static int stop_at(const gsf_progress *progress, void *user)
{
    stop_point *at = user;
    at->last = *progress;
    return progress->l >= at->l && progress->quad == at->quad;
}

static gsf_options *stopping_options(double tolerance, stop_point *at)
{
    gsf_options *options = test_options(tolerance);
    assert_ok(gsf_options_set_progress(options, stop_at, at, &error));
    assert_ok(gsf_options_set_keep_best(options, 1, &error));
    return options;
}

START_TEST(a_stopped_force_covers_the_truth)
{
    const gsf_orbit *orbit = test_orbit(0.9, 10, 0.1, 1);
    stop_point at = {.l = 10 + 4 * _i};
    gsf_force *force;
    assert_status(gsf_force_create(orbit, stopping_options(1e-9, &at), &force, &error),
                  GSF_TOLERANCE_NOT_MET);
    assert_message("stopped by the progress callback");
    const gsf_estimate truth =
        force_part(test_force(orbit, test_options(1e-6)), GSF_FORCE_TOTAL, 1).lower[1];
    assert_estimate(force_part(force, GSF_FORCE_TOTAL, 1).lower[1], truth.value, 0.1, truth.error);
    ck_assert(_i == 0 || (at.last.remaining > 0 && at.last.attainable < at.last.achieved));
    gsf_force_free(force);
}
END_TEST

/* The result of the first precision is better than what the second has got to. */
START_TEST(a_stopped_escalation_keeps_the_first_result)
{
    stop_point at = {.l = 0, .quad = true};
    gsf_redshift *redshift;
    gsf_estimate value;
    assert_status(gsf_redshift_create(test_orbit(0.9, 6, 0, 1), stopping_options(1e-15, &at),
                                      &redshift, &error),
                  GSF_TOLERANCE_NOT_MET);
    assert_ok(gsf_redshift_get(redshift, GSF_REDSHIFT_DELTA_U, &value, &error));
    assert_estimate(value, -0.2032550190336143, 1e-10, 0);
    gsf_redshift_free(redshift);
}
END_TEST

/* The error is that of the whole inspiral, which has one after its second pass. */
static int stop_at_first_error(const gsf_progress *progress, void *unused)
{
    (void)unused;
    return isfinite(progress->achieved);
}

START_TEST(a_stopped_inspiral_keeps_its_last_pass)
{
    gsf_options *options = test_options(1e-10);
    assert_ok(gsf_options_set_progress(options, stop_at_first_error, NULL, &error));
    assert_ok(gsf_options_set_keep_best(options, 1, &error));
    const gsf_orbit *orbit = test_orbit(0, 12, 0.01, 1);
    gsf_inspiral *inspiral;
    gsf_inspiral_state rough, good;
    assert_status(gsf_inspiral_create(orbit, NULL, 1, 1, options, &inspiral, &error),
                  GSF_TOLERANCE_NOT_MET);
    assert_ok(gsf_inspiral_sample(inspiral, 1, &rough, &error));
    assert_ok(
        gsf_inspiral_sample(test_inspiral(orbit, 1, 1, test_options(1e-6)), 1, &good, &error));
    assert_estimate(rough.t, good.t.value, 1e-2, good.t.error);
    gsf_inspiral_free(inspiral);
}
END_TEST

static int stop_at_once(const gsf_progress *progress, void *user)
{
    (void)progress, (void)user;
    return 1;
}

START_TEST(with_no_result_yet_there_is_none)
{
    const gsf_orbit *orbit = test_orbit(0.9, 8, 0.7, 0.5);
    gsf_options *options = test_options(1e-8);
    gsf_force *force;
    assert_ok(gsf_options_set_max_time(options, 1e-9, &error));
    assert_status(gsf_force_create(orbit, options, &force, &error), GSF_OUT_OF_REACH);
    assert_message("time budget of 1e-09 s ran out");
    assert_ok(gsf_options_set_max_time(options, 0, &error));
    assert_ok(gsf_options_set_keep_best(options, 1, &error));
    assert_ok(gsf_options_set_progress(options, stop_at_once, NULL, &error));
    assert_status(gsf_force_create(orbit, options, &force, &error), GSF_CANCELLED);
    ck_assert_ptr_null(force);
}
END_TEST

static int note_longest(const gsf_progress *progress, void *longest)
{
    *(double *)longest = fmax(*(double *)longest, progress->remaining);
    return 0;
}

/* It ends there, however far the tolerance is. */
START_TEST(the_time_left_is_that_to_a_fixed_lmax)
{
    double longest = 0;
    gsf_options *options = test_options(1e-14);
    gsf_fluxes flux;
    assert_ok(gsf_options_set_lmax(options, 12, &error));
    assert_ok(gsf_options_set_progress(options, note_longest, &longest, &error));
    assert_status(
        gsf_weyl_flux(test_weyl(test_orbit(0.9, 4, 0.1, 1), options), &flux, NULL, &error),
        GSF_TOLERANCE_NOT_MET);
    ck_assert(longest > 0 && isfinite(longest));
}
END_TEST

/* No machine gets this flux to that tolerance within the budget. */
START_TEST(the_command_line_prints_the_best_result)
{
    shell(1, "gsf-calc flux --a 0.9 --p 4 --e 0.5 --x 0.7 --tol 1e-14 --max-time 2");
    assert_output("edot_inf");
    assert_output("time budget of 2 s ran out");
    interrupt(SIGINT, "grep -qs left log",
              "gsf-calc redshift --a 0.9 --p 8 --e 0.3 --x 0.5 --tol 1e-14 --progress >out 2>log");
    shell(0, "cat out log");
    assert_output("delta_u");
    assert_output("best result so far");
}
END_TEST

/* The force is saved when the sampling begins. */
START_TEST(the_sampling_can_be_interrupted)
{
    interrupt(
        SIGINT, "test -e f",
        "gsf-calc force --p 20 --e 0.1 --tol 1e-2 --samples 100000 --format csv --save f >out");
    shell(0, "echo rows $(wc -l <out)");
    ck_assert(number_after("rows ") > 64 && number_after("rows ") <= 1025);
}
END_TEST

SUITE(stopping)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, a_stopped_force_covers_the_truth, 0, 2);
    add_escalating_test(quick, a_stopped_escalation_keeps_the_first_result, 0, 1);
    tcase_add_test(slow, a_stopped_inspiral_keeps_its_last_pass);
    tcase_add_test(quick, with_no_result_yet_there_is_none);
    tcase_add_test(quick, the_time_left_is_that_to_a_fixed_lmax);
    tcase_add_test(slow, the_command_line_prints_the_best_result);
    tcase_add_test(quick, the_sampling_can_be_interrupted);
}
