/* The Hertz potential. */
#include "support.h"

static gsf_hertz *hertz_in(gsf_gauge gauge, const gsf_orbit *orbit)
{
    gsf_options *options = test_options(1e-9);
    assert_ok(gsf_options_set_gauge(options, gauge, &error));
    return test_hertz(orbit, options);
}

/* The radial factor of Psi at r = 6 for a = 0.9, p = 6, from an independent 220-bit calculation. */
static const struct {
    int l, m;
    gsf_gauge gauge;
    gsf_side side;
    double re, im;
} checkpoints[] = {
    {2, 2, GSF_GAUGE_ORG, GSF_SIDE_UP, -0.00855508144518641881, -0.00815774179858773081},
    {2, -1, GSF_GAUGE_IRG, GSF_SIDE_IN, -0.219980335155676286, -1.02601701776127923},
    {3, 0, GSF_GAUGE_ORG, GSF_SIDE_IN, 0, 0.00209567540392715500},
    {3, 0, GSF_GAUGE_IRG, GSF_SIDE_UP, 0, -0.223484391522830103},
    {30, 11, GSF_GAUGE_ORG, GSF_SIDE_IN, -4.90486450908727322e-7, -2.32604290755111593e-6},
    {20, 20, GSF_GAUGE_IRG, GSF_SIDE_UP, -0.00353614662271755320, 0.00265410458571057198}};

START_TEST(all_four_routes_reach_the_checkpoints)
{
    const gsf_orbit *orbit = test_orbit(0.9, 6, 0, 1);
    const int l = checkpoints[_i].l, m = checkpoints[_i].m;
    const gsf_side side = checkpoints[_i].side;
    const gsf_gauge gauge = checkpoints[_i].gauge;
    gsf_radial *radial;
    gsf_radial_value at_body;
    assert_ok(gsf_radial_create(gauge == GSF_GAUGE_ORG ? 2 : -2, l, m, 0.9,
                                m * orbit_value(orbit, GSF_ORBIT_OMEGA_PHI), &radial, &error));
    assert_ok(gsf_radial_evaluate(radial, side, 6, &at_body, &error));
    gsf_radial_free(radial);
    for (int s = -2; s <= 2; s += 4) {
        gsf_scaled amplitude;
        assert_ok(gsf_hertz_mode(hertz_in(gauge, orbit), s, side, &(gsf_mode_index){l, m, 0, 0},
                                 &amplitude, &error));
        assert_relative(unscaled(amplitude) * unscaled(at_body.value),
                        checkpoints[_i].re + I * checkpoints[_i].im, 1e-13);
    }
}
END_TEST

START_TEST(angular_and_radial_routes_agree_on_a_generic_orbit)
{
    seed(_i);
    const gsf_hertz *hertz = hertz_in((gsf_gauge)(_i % 2), test_orbit(0.8, 7, 0.4, 0.5));
    const int l = pick(2, 6);
    const gsf_mode_index index = {l, pick(-l, l), pick(-2, 2), pick(-2, 2)};
    gsf_scaled from_psi0, from_psi4;
    assert_ok(gsf_hertz_mode(hertz, 2, (gsf_side)(_i / 2 % 2), &index, &from_psi0, &error));
    assert_ok(gsf_hertz_mode(hertz, -2, (gsf_side)(_i / 2 % 2), &index, &from_psi4, &error));
    assert_near(unscaled(from_psi0), unscaled(from_psi4), from_psi0.error + from_psi4.error);
    assert_near(from_psi0.error, 0, 2e-9 * cabs(unscaled(from_psi0)));
}
END_TEST

START_TEST(own_amplitudes_rebuild_the_potential_of_an_orbit)
{
    enum { LMAX = 18, MODES = (LMAX + 1) * (LMAX + 1) - 4 };
    static gsf_amplitude modes[MODES];
    const gsf_orbit *orbit = test_orbit(0.9, 12, 0, 1);
    const gsf_weyl *weyl = test_weyl(orbit, NULL);
    const int s = _i % 2 ? -2 : 2;
    for (int l = 2, count = 0; l <= LMAX; l++)
        for (int m = -l; m <= l; m++) {
            gsf_mode mode;
            assert_ok(gsf_weyl_modes(weyl, s, 1, &(gsf_mode_index){l, m, 0, 0}, &mode, &error));
            modes[count++] = (gsf_amplitude){l, m, mode.omega.value, mode.z_in};
        }
    gsf_options *options = test_options(1e-9);
    assert_ok(gsf_options_set_gauge(options, (gsf_gauge)(_i / 2), &error));
    gsf_hertz *own;
    gsf_complex_estimate rebuilt, direct;
    const gsf_point point = {3, 2.5, 0.7, 1};
    assert_ok(
        gsf_hertz_create_from_modes(0.9, s, GSF_SIDE_IN, MODES, modes, options, &own, &error));
    assert_ok(gsf_hertz_evaluate(own, &point, &rebuilt, &error));
    gsf_hertz_free(own);
    assert_ok(gsf_hertz_evaluate(test_hertz(orbit, options), &point, &direct, &error));
    assert_near(complex_of(rebuilt), complex_of(direct), rebuilt.error + direct.error);
}
END_TEST

START_TEST(amplitudes_keep_their_exponents)
{
    const gsf_amplitude small = {3, 1, 0.2, {0.5, 0.25, 0, 0}},
                        large = {3, 1, 0.2, {0.5, 0.25, 0, 5000}};
    gsf_scaled plain, scaled;
    assert_ok(
        gsf_hertz_invert(0.5, 2, GSF_SIDE_UP, GSF_GAUGE_ORG, &small, &small.z, &plain, &error));
    assert_ok(
        gsf_hertz_invert(0.5, 2, GSF_SIDE_UP, GSF_GAUGE_ORG, &large, &large.z, &scaled, &error));
    scaled.exponent -= 5000;
    assert_relative(unscaled(scaled), unscaled(plain), 1e-15);
}
END_TEST

SUITE(hertz)
{
    TCase *quick = quick_case(suite);
    tcase_add_loop_test(quick, all_four_routes_reach_the_checkpoints, 0, COUNT(checkpoints));
    tcase_add_loop_test(quick, angular_and_radial_routes_agree_on_a_generic_orbit, 0, 12);
    tcase_add_loop_test(quick, own_amplitudes_rebuild_the_potential_of_an_orbit, 0, 4);
    tcase_add_test(quick, amplitudes_keep_their_exponents);
}
