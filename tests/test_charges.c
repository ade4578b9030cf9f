/* The modes, fluxes and fields of a scalar or an electric charge. */
#include "support.h"

static gsf_fluxes flux_of(int s, const gsf_orbit *orbit, double tolerance)
{
    gsf_fluxes flux;
    assert_ok(
        gsf_weyl_flux_of_spin(test_weyl(orbit, test_options(tolerance)), s, &flux, NULL, &error));
    return flux;
}

/* Larmor's 2 a^2/3, averaged over a Kepler orbit, and half that for a scalar charge. */
START_TEST(larmors_formula)
{
    const double p = 1e8, e = 0.4, mean_square = pow(1 - e * e, 1.5) * (1 + e * e / 2) / pow(p, 4);
    const int s = _i - 1;
    assert_relative(flux_of(s, test_orbit(0.9, p, e, 0.5), 1e-7).edot_inf.value,
                    (s ? 2 : 1) * mean_square / 3, 1e-6);
}
END_TEST

START_TEST(both_spins_give_one_flux)
{
    const gsf_orbit *orbit = test_orbit(0.9, 7, 0.2, _i ? -0.3 : 1);
    const gsf_fluxes flux[2] = {flux_of(1, orbit, 1e-7), flux_of(-1, orbit, 1e-7)};
    for (int i = 0; i < 6; i++) {
        const gsf_estimate u = ((const gsf_estimate *)&flux[0])[i],
                           v = ((const gsf_estimate *)&flux[1])[i];
        assert_near(u.value, v.value, u.error + v.error);
    }
}
END_TEST

/* Castillo et al., arXiv:2507.07303; Warburton's eccentric fluxes; and E. J. German's, to l = 6. */
START_TEST(published_fluxes)
{
    gsf_fluxes f = flux_of(0, test_orbit(0.9, 50, 0, 0.1), 1e-11);
    assert_estimate(f.edot_inf, 5.187244002752603e-08, 1e-11, 1e-19);
    assert_estimate(f.lzdot_hor, -2.508261843437798e-08, 1e-11, 1e-20);
    /* From pybhpt 1.0.0, with l <= 21 and -10 <= n < 20. */
    f = flux_of(0, test_orbit(0, 8.2, 0.1, 1), 1e-10);
    assert_relative(f.edot_inf.value + f.edot_hor.value, 7.073796041868e-05, 1e-10);
    f = flux_of(-1, test_orbit(0, 127.69497634058045, 0.0009247998800616108, 1), 1e-9);
    assert_relative(f.edot_inf.value, 2.4777567072779707e-9, 1e-6);
    assert_relative(f.lzdot_hor.value, 7.007606527926183e-12, 1e-6);
}
END_TEST

/* A slow charge far from the hole has Coulomb's field, with corrections of the order of its speed.
 */
START_TEST(coulombs_law)
{
    const gsf_orbit *orbit = test_orbit(0.9, 1e8, 0, 0.5);
    const gsf_point at = {0, _i ? 3e8 : 3e7, 1, 2};
    gsf_orbit_state state;
    assert_ok(gsf_orbit_evaluate(orbit, 0, &state, &error));
    const gsf_point body = state.position;
    /* From the body to the point: along r, and along sqrt(2) m. */
    const double ring = body.r * sin(body.theta), height = body.r * cos(body.theta);
    const double out = at.r - ring * sin(at.theta) * cos(at.phi) - height * cos(at.theta);
    const double complex across =
        height * sin(at.theta) - ring * (cos(at.theta) * cos(at.phi) - I * sin(at.phi));
    const double distance = hypot(out, cabs(across));
    const double complex phi0 = across / (sqrt(2) * pow(distance, 3)),
                         expected[3] = {-conj(phi0) / 2, 1 / distance, phi0};
    for (int s = -1; s <= 1; s++) {
        gsf_complex_estimate field;
        assert_ok(gsf_weyl_evaluate(test_weyl(orbit, test_options(1e-5)), s, &at, &field, &error));
        assert_relative(complex_of(field), expected[s + 1], 1e-3);
    }
}
END_TEST

START_TEST(multipoles_start_at_the_spin)
{
    const gsf_weyl *weyl = test_weyl(test_orbit(0.9, 8, 0.3, 1), NULL);
    gsf_mode mode;
    assert_ok(gsf_weyl_modes(weyl, 0, 1, &(gsf_mode_index){0, 0, 0, 1}, &mode, &error));
    ck_assert(mode.flux.edot_inf.value > 1e-9);
    assert_ok(gsf_weyl_modes(weyl, 1, 1, &(gsf_mode_index){1, 1, 0, 0}, &mode, &error));
    assert_status(gsf_weyl_modes(weyl, -1, 1, &(gsf_mode_index){0, 0, 0, 1}, &mode, &error),
                  GSF_INVALID_ARGUMENT);
    assert_status(gsf_weyl_modes(weyl, 3, 1, &(gsf_mode_index){3, 0, 0, 1}, &mode, &error),
                  GSF_INVALID_ARGUMENT);
}
END_TEST

START_TEST(scalar_modes_of_the_wrong_parity_vanish)
{
    gsf_mode mode;
    assert_ok(gsf_weyl_modes(test_weyl(test_orbit(0.9, 280, 0, 1), NULL), 0, 1,
                             &(gsf_mode_index){3, -2, 0, 0}, &mode, &error));
    ck_assert(unscaled(mode.z_up) == 0 && mode.flux.edot_inf.value == 0);
}
END_TEST

SUITE(charges)
{
    TCase *quick = quick_case(suite);
    tcase_add_loop_test(quick, larmors_formula, 0, 3);
    tcase_add_loop_test(quick, both_spins_give_one_flux, 0, 1);
    tcase_add_loop_test(slow_case(suite), both_spins_give_one_flux, 1, 2);
    tcase_add_test(quick, published_fluxes);
    tcase_add_loop_test(quick, coulombs_law, 0, 2);
    tcase_add_test(quick, multipoles_start_at_the_spin);
    tcase_add_test(quick, scalar_modes_of_the_wrong_parity_vanish);
}
