/* psi0 and psi4 at a point, and their singular parts. */
#include "support.h"

static gsf_complex_estimate retarded(const gsf_weyl *weyl, int s, gsf_point point)
{
    gsf_complex_estimate psi;
    assert_ok(gsf_weyl_evaluate(weyl, s, &point, &psi, &error));
    return psi;
}

static double complex singular(const gsf_weyl *weyl, int s, gsf_point point)
{
    gsf_complex psi;
    assert_ok(gsf_weyl_singular(weyl, s, &point, &psi, &error));
    return psi.re + I * psi.im;
}

/* Two orders are subtracted, so what remains falls by 4, relative to the field, as d halves. */
static void assert_second_order(const gsf_orbit *orbit, int s, double t, double d,
                                const double direction[3])
{
    const gsf_weyl *weyl = test_weyl(orbit, test_options(1e-5));
    gsf_orbit_state body;
    assert_ok(gsf_orbit_evaluate(orbit, t, &body, &error));
    double miss[2];
    for (int i = 0; i < 2; i++) {
        const double step = d / (1 + i);
        const gsf_point p = {t, body.position.r * (1 + step * direction[0]),
                             body.position.theta + step * direction[1],
                             body.position.phi + step * direction[2]};
        miss[i] = cabs(singular(weyl, s, p) / complex_of(retarded(weyl, s, p)) - 1);
    }
    assert_near(miss[0] / miss[1], 4, 0.8);
    ck_assert_double_lt(miss[0],
                        2 * pow(d * hypot(direction[0], hypot(direction[1], direction[2])), 2));
}

START_TEST(the_singular_field_matches_point_by_point)
{
    static const double directions[][3] = {{1, 0.8, 0.3}, {-1, -0.4, 0.9}};
    assert_second_order(test_orbit(_i < 2 ? 0 : 0.9, 10, 0, 1), _i % 2 ? -2 : 2, 30, 0.16,
                        directions[_i / 2]);
}
END_TEST

START_TEST(the_singular_field_matches_on_an_eccentric_orbit)
{
    assert_second_order(test_orbit(0.9, 12, 0.02, 1), 2, 70, 0.3, (const double[]){1, 0.5, -0.4});
}
END_TEST

/* The sum diverges there from both sides, and is taken under a window. */
START_TEST(the_field_is_continuous_across_the_sphere)
{
    const gsf_weyl *weyl = test_weyl(test_orbit(0.5, 10, 0, 1), test_options(1e-5));
    const gsf_complex_estimate on = retarded(weyl, 2, (gsf_point){0, 10, 0.9, 1});
    const gsf_complex_estimate inside = retarded(weyl, 2, (gsf_point){0, 10 - 1e-9, 0.9, 1});
    assert_near(complex_of(inside), complex_of(on), on.error + inside.error);
    gsf_complex_estimate psi;
    assert_status(gsf_weyl_evaluate(weyl, 2, &(gsf_point){0, 10, PI / 2, 0}, &psi, &error),
                  GSF_INVALID_ARGUMENT);
    assert_message("worldline");
}
END_TEST

/* On the axis only m = 2 (and its mirror at the other pole) radiates, so psi4 is a plain sum. */
START_TEST(far_away_psi4_is_the_sum_of_its_amplitudes)
{
    const gsf_orbit *orbit = test_orbit(0.7, 8, 0, 1);
    const gsf_weyl *weyl = test_weyl(orbit, NULL);
    const double omega = 2 * orbit_value(orbit, GSF_ORBIT_OMEGA_PHI), r = 1e10;
    double complex sum = 0;
    for (int l = 2; l <= 14; l++) {
        gsf_mode mode;
        gsf_harmonic *harmonic;
        gsf_estimate pole;
        assert_ok(gsf_weyl_modes(weyl, -2, 1, &(gsf_mode_index){l, 2, 0, 0}, &mode, &error));
        assert_ok(gsf_harmonic_create(-2, l, 2, 0.7 * omega, &harmonic, &error));
        assert_ok(gsf_harmonic_evaluate(harmonic, 0, 0, &pole, &error));
        gsf_harmonic_free(harmonic);
        sum += unscaled(mode.z_up) * pole.value;
    }
    const gsf_weyl *rough = test_weyl(orbit, test_options(1e-5));
    assert_relative(r * cabs(complex_of(retarded(rough, -2, (gsf_point){0, r, 0, 0}))), cabs(sum),
                    1e-5);
}
END_TEST

/*
 * Between the point and the body lie a thousand waves of R_in, which magnify round-off. The values
 * are those of quadruple precision.
 */
START_TEST(the_waves_at_an_extremal_horizon_keep_their_digits)
{
    const double r[] = {1.00270572938, 1.003, 1.05};
    const double complex truth[] = {-116501562940.74644 + 65257973849.7431 * I,
                                    -6279.3746131536 - 28685.161683817 * I,
                                    -0.0059132994971755 - 0.0127979450893123 * I};
    gsf_options *options = test_options(1e-12);
    assert_ok(gsf_options_set_escalation(options, 0, &error));
    const gsf_weyl *weyl = test_weyl(test_orbit(0.99999634, 456, 0, -1), options);
    gsf_complex_estimate psi0;
    assert_status(
        gsf_weyl_evaluate(weyl, 2, &(gsf_point){50430, r[_i], 1.3285, -1.5139}, &psi0, &error),
        GSF_TOLERANCE_NOT_MET);
    assert_near(complex_of(psi0), truth[_i], psi0.error);
    assert_relative(complex_of(psi0), truth[_i], 1e-11);
}
END_TEST

START_TEST(axisymmetric_lmodes)
{
    const gsf_weyl *weyl = test_weyl(test_orbit(0, 10, 0, 1), NULL);
    gsf_estimate q[41], limit;
    assert_ok(gsf_weyl_axisymmetric_lmodes(weyl, (gsf_side)_i, 40, q, &error));
    /* From an independent 113-bit calculation. */
    assert_estimate(q[2], -1.1496261273592549e-3, 1e-13, 0);
    assert_estimate(q[40], -1.2137615920919164e-3, 1e-13, 0);
    /* arXiv:1004.2276, the first table. */
    assert_ok(gsf_weyl_axisymmetric_limit(weyl, &limit, &error));
    assert_relative(limit.value, -0.001214016915072354, 1e-15);
    assert_status(
        gsf_weyl_axisymmetric_limit(test_weyl(test_orbit(0.1, 10, 0, 1), NULL), &limit, &error),
        GSF_NOT_SUPPORTED);
}
END_TEST

/* Long oblique steps of R_up lose digits near this l. The value is from quadruple precision. */
START_TEST(an_axisymmetric_lmode_keeps_its_digits)
{
    gsf_estimate q[19];
    assert_ok(gsf_weyl_axisymmetric_lmodes(test_weyl(test_orbit(0, 10.2, 0, 1), NULL), (gsf_side)_i,
                                           18, q, &error));
    assert_estimate(q[18], -0.0011380395145711557, 1e-13, 0);
}
END_TEST

SUITE(fields)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_test(quick, the_field_is_continuous_across_the_sphere);
    tcase_add_test(quick, far_away_psi4_is_the_sum_of_its_amplitudes);
    tcase_add_loop_test(quick, the_waves_at_an_extremal_horizon_keep_their_digits, 0, 3);
    tcase_add_loop_test(quick, axisymmetric_lmodes, 0, 2);
    tcase_add_loop_test(quick, an_axisymmetric_lmode_keeps_its_digits, 0, 2);
    tcase_add_loop_test(slow, the_singular_field_matches_point_by_point, 0, 4);
    tcase_add_test(slow, the_singular_field_matches_on_an_eccentric_orbit);
}
