/* Quadruple precision. */
#include "support.h"

#include <gsf/quad.h>
#if GSF_QUAD_IS_LONG_DOUBLE
#include <stdlib.h>
#define strtoflt128 strtold
#else
#include <quadmath.h>
#endif

static gsf_quad_real quad(const char *digits)
{
    return strtoflt128(digits, NULL);
}

static void assert_digits(gsf_quad_estimate value, const char *digits, double tolerance,
                          double uncertainty)
{
    assert_near((double)(value.value - quad(digits)), 0, (double)value.error + uncertainty);
    assert_near((double)(value.error / value.value), 0, tolerance);
}

static void release(void *orbit)
{
    gsf_quad_orbit_free(orbit);
}

static gsf_quad_orbit *quad_orbit(const char *a, const char *p, const char *e, const char *x)
{
    gsf_quad_orbit *orbit;
    assert_ok(gsf_quad_orbit_create(quad(a), quad(p), quad(e), quad(x), &orbit, &error));
    free_after_test(orbit, release);
    return orbit;
}

static const struct {
    const char *a, *p, *e, *delta_u;
    double tolerance, uncertainty;
} redshifts[] =
    {/* The series of arXiv:1503.02334 and arXiv:2203.13832, and 113- and 220-bit calculations. */
     {"0", "100", "0", "-0.01020528273002760545942508769722859", 1e-26, 1e-34},
     {"0", "10", "0", "-0.12912227439204945923", 1e-20, 5e-21},
     {"0.9", "6", "0", "-0.20325501903361429759", 1e-20, 1e-20},
     {"0", "1000", "0.1", "-0.000991965157828531272040055991948", 1e-20, 3e-28}};

START_TEST(twenty_digits_of_the_redshift)
{
    gsf_quad_redshift *redshift;
    gsf_quad_estimate value;
    assert_ok(
        gsf_quad_redshift_create(quad_orbit(redshifts[_i].a, redshifts[_i].p, redshifts[_i].e, "1"),
                                 test_options(redshifts[_i].tolerance), &redshift, &error));
    assert_ok(gsf_quad_redshift_get(redshift, GSF_REDSHIFT_DELTA_U, &value, &error));
    gsf_quad_redshift_free(redshift);
    assert_digits(value, redshifts[_i].delta_u, redshifts[_i].tolerance, redshifts[_i].uncertainty);
}
END_TEST

START_TEST(the_force)
{
    gsf_quad_force *force;
    gsf_quad_vector a;
    assert_ok(gsf_quad_force_create(quad_orbit("0", "20", "0", "1"), test_options(1e-18), &force,
                                    &error));
    assert_ok(gsf_quad_force_evaluate(force, GSF_FORCE_RECONSTRUCTED, 0, 0, &a, &error));
    gsf_quad_force_free(force);
    assert_digits(a.upper[1], "2.2155943598978155172e-3", 1e-18, 2e-22);
}
END_TEST

/* From the tests of the Black Hole Perturbation Toolkit. */
/* Found as the checkpoints of tests/test_inclined.c were. */
START_TEST(the_force_on_an_inclined_orbit)
{
    gsf_quad_force *force;
    gsf_quad_vector a;
    assert_ok(gsf_quad_force_create(quad_orbit("0.9", "8", "0", "0.5"), test_options(1e-6), &force,
                                    &error));
    assert_ok(gsf_quad_force_evaluate(force, GSF_FORCE_TOTAL, 0, 1.8285659847665181, &a, &error));
    gsf_quad_force_free(force);
    assert_digits(a.lower[1], "-6.43409717751e-03", 1e-6, 6e-11);
    assert_digits(a.lower[3], "1.13907670181e-02", 2e-6, 2e-10);
}
END_TEST

START_TEST(the_early_stages)
{
    gsf_quad_harmonic *harmonic;
    gsf_quad_estimate value;
    assert_ok(gsf_quad_harmonic_create(-2, 7, 2, quad("0.01"), &harmonic, &error));
    assert_ok(gsf_quad_harmonic_evaluate(harmonic, GSF_QUAD(acos)(0), 0, &value, &error));
    gsf_quad_harmonic_free(harmonic);
    assert_digits(value, "-0.17001322692047803109041563873499247769", 1e-30, 5e-34);

    gsf_quad_radial *radial;
    gsf_quad_radial_value up;
    assert_ok(gsf_quad_radial_create(2, 2, 2, 1 / quad("3"), 0, &radial, &error));
    assert_ok(gsf_quad_radial_evaluate(radial, GSF_SIDE_UP, 10, &up, &error));
    gsf_quad_radial_free(radial);
    assert_digits((gsf_quad_estimate){up.value.re, up.value.error},
                  "0.000017315110733101528597861435479677", 1e-28, 0);

    gsf_quad_weyl *weyl;
    gsf_quad_mode mode, psi0;
    assert_ok(
        gsf_quad_weyl_create(quad_orbit("0", "10", "0", "1"), test_options(1e-25), &weyl, &error));
    assert_ok(gsf_quad_weyl_modes(weyl, -2, 1, &(gsf_quad_mode_index){2, 2, 0, 0}, &mode, &error));
    assert_ok(gsf_quad_weyl_modes(weyl, 2, 1, &(gsf_quad_mode_index){2, 2, 0, 0}, &psi0, &error));
    gsf_quad_weyl_free(weyl);
    /* The Toolkit's amplitude is for a machine-precision orbit; the other spin checks the rest. */
    assert_digits((gsf_quad_estimate){mode.z_up.re, mode.z_up.error}, "-0.0011206407919254166",
                  1e-25, 1e-19);
    assert_near((double)(psi0.flux.edot_hor.value / mode.flux.edot_hor.value - 1), 0, 1e-28);
}
END_TEST

/* Quadruple precision is the truth against which the estimates of the double build are held. */
START_TEST(double_estimates_cover_their_errors)
{
    seed(_i);
    const double a = _i % 3 ? uniform(-1, 1) : 0.9999, e = uniform(0, 0.9),
                 x = _i % 2 ? uniform(-1, 1) : 1;
    gsf_estimate limit;
    assert_ok(gsf_orbit_separatrix(a, e, x, &limit, &error));
    const double p = limit.value + pow(10, uniform(-6, 1));
    const gsf_orbit *orbit = test_orbit(a, p, e, x);
    gsf_quad_orbit *exact;
    assert_ok(gsf_quad_orbit_create(a, p, e, x, &exact, &error));
    free_after_test(exact, release);
    for (int q = GSF_ORBIT_ENERGY; q <= GSF_ORBIT_GAMMA; q++) {
        gsf_estimate value;
        gsf_quad_estimate truth;
        assert_ok(gsf_orbit_get(orbit, q, &value, &error));
        assert_ok(gsf_quad_orbit_get(exact, q, &truth, &error));
        assert_near((double)(value.value - truth.value), 0, value.error);
        assert_near(value.error, 0, 1e-13 * fabs(value.value));
    }
    gsf_options *options = test_options(0.5);
    assert_ok(gsf_options_set_escalation(options, 0, &error));
    const int l = pick(2, 10), m = pick(-l, l), k = x == 1 ? 0 : pick(-2, 2), n = pick(-5, 20),
              s = _i % 4 < 2 ? 2 : -2;
    gsf_quad_weyl *weyl;
    gsf_quad_mode truth;
    gsf_mode mode;
    assert_ok(gsf_quad_weyl_create(exact, NULL, &weyl, &error));
    assert_ok(gsf_quad_weyl_modes(weyl, s, 1, &(gsf_quad_mode_index){l, m, k, n}, &truth, &error));
    gsf_quad_weyl_free(weyl);
    ck_assert_int_le(gsf_weyl_modes(test_weyl(orbit, options), s, 1, &(gsf_mode_index){l, m, k, n},
                                    &mode, &error),
                     GSF_TOLERANCE_NOT_MET);
    assert_near(unscaled(mode.z_up), (double)truth.z_up.re + I * (double)truth.z_up.im,
                mode.z_up.error);
    assert_near(unscaled(mode.z_in), (double)truth.z_in.re + I * (double)truth.z_in.im,
                mode.z_in.error);
}
END_TEST

START_TEST(the_metric_to_twenty_digits)
{
    gsf_quad_hertz *hertz;
    gsf_quad_metric *metric;
    static gsf_quad_metric_value h;
    gsf_metric_value rough;
    assert_ok(gsf_quad_hertz_create(quad_orbit("0.5", "20", "0", "1"), test_options(1e-20), &hertz,
                                    &error));
    assert_ok(gsf_quad_metric_create(hertz, &metric, &error));
    assert_ok(gsf_quad_metric_evaluate(metric, &(gsf_quad_point){0, 3, 1, 2}, &h, &error));
    gsf_quad_metric_free(metric);
    gsf_quad_hertz_free(hertz);
    assert_near((double)h.h[1][1].error, 0, 1e-20);
    assert_ok(gsf_metric_evaluate(test_metric(test_hertz(test_orbit(0.5, 20, 0, 1), NULL)),
                                  &(gsf_point){0, 3, 1, 2}, &rough, &error));
    for (int i = 0; i < 64; i++) {
        const gsf_estimate entry = rough.ddh[i / 16][i / 4 % 4][i % 4][1];
        assert_near(entry.value, (double)h.ddh[i / 16][i / 4 % 4][i % 4][1].value, entry.error);
    }
}
END_TEST

static int note_precision(const gsf_progress *progress, void *saw_quad)
{
    *(bool *)saw_quad |= progress->quad;
    return 0;
}

START_TEST(double_calls_escalate_when_allowed)
{
    bool saw_quad = false;
    gsf_options *options = test_options(1e-15);
    assert_ok(gsf_options_set_progress(options, note_precision, &saw_quad, &error));
    const gsf_orbit *orbit = test_orbit(0, 10, 0, 1);
    const gsf_estimate value = redshift_value(orbit, options, GSF_REDSHIFT_DELTA_U);
    assert_estimate(value, -0.12912227439204945923, 1e-15, 0);
    ck_assert(saw_quad);

    gsf_redshift *redshift;
    saw_quad = false;
    assert_ok(gsf_options_set_escalation(options, 0, &error));
    assert_status(gsf_redshift_create(orbit, options, &redshift, &error), GSF_TOLERANCE_NOT_MET);
    assert_message("round-off");
    ck_assert(!saw_quad);
    gsf_redshift_free(redshift);
}
END_TEST

SUITE(quad)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, twenty_digits_of_the_redshift, 0, 2);
    tcase_add_loop_test(slow, twenty_digits_of_the_redshift, 2, COUNT(redshifts));
    tcase_add_test(quick, the_force);
    tcase_add_test(slow, the_force_on_an_inclined_orbit);
    tcase_add_test(quick, the_early_stages);
    tcase_add_loop_test(quick, double_estimates_cover_their_errors, 0, 24);
    tcase_add_test(quick, the_metric_to_twenty_digits);
    tcase_add_test(quick, double_calls_escalate_when_allowed);
}
