/* The self-force on circular orbits. Expected values are from independent 113- and 220-bit
 * calculations. */
#include "support.h"

static gsf_estimate radial(const gsf_force *force, gsf_force_part part)
{
    return force_part(force, part, 0).upper[1];
}

START_TEST(the_parts_in_schwarzschild)
{
    gsf_options *options = test_options(1e-9);
    assert_ok(gsf_options_set_regularization(options, (gsf_regularization)_i, &error));
    const gsf_force *force = test_force(test_orbit(0, 10, 0, 1), options);
    static const struct {
        gsf_force_part part;
        double value;
    } parts[] = {{GSF_FORCE_TOTAL, 2.5181027638024879e-3},
                 {GSF_FORCE_CONSERVATIVE, 2.5181027638024879e-3},
                 {GSF_FORCE_RECONSTRUCTED, 7.982004977902573e-3},
                 {GSF_FORCE_COMPLETION, -5.4639022141000852e-3},
                 {GSF_FORCE_OUTSIDE, 2.4738725275305347e-2},
                 {GSF_FORCE_INSIDE, -8.7747153195002007e-3},
                 {GSF_FORCE_A, -8.3666002653407555e-3},
                 {GSF_FORCE_B, -4.1133537881616383e-3}};
    for (int i = 0; i < COUNT(parts); i++) {
        const gsf_estimate value = radial(force, parts[i].part);
        assert_estimate(value, parts[i].value, parts[i].part < GSF_FORCE_INSIDE ? 1e-9 : 1e-8, 0);
    }
    gsf_vector mode;
    assert_ok(gsf_force_lmode(force, GSF_SIDE_IN, 20, 0, 0, &mode, &error));
    assert_relative(mode.upper[1].value, 1.6739950420152838e-1, 1e-14);
}
END_TEST

START_TEST(the_choice_of_frame)
{
    gsf_options *options = test_options(1e-9);
    assert_ok(gsf_options_set_frame(options, _i ? GSF_FRAME_CENTRE_OF_MASS : GSF_FRAME_BLACK_HOLE,
                                    &error));
    const gsf_estimate total =
        radial(test_force(test_orbit(0, 10, 0, 1), options), GSF_FORCE_TOTAL);
    assert_estimate(total, _i ? 1.8909809406102744e-2 : -1.3873603878497768e-2, 1e-9, 0);
    /* Newton's two-body problem gives -1 and +2. */
    assert_near(1e12 * radial(test_force(test_orbit(0, 1e6, 0, 1), options), GSF_FORCE_TOTAL).value,
                _i ? 2 : -1, 1e-5);
}
END_TEST

/* The force depends on the gauge, but its mean does not depend on the basis or the method. */
START_TEST(kerr_in_every_gauge_and_basis)
{
    gsf_options *options = test_options(1e-8);
    assert_ok(gsf_options_set_gauge(options, (gsf_gauge)(_i & 1), &error));
    assert_ok(gsf_options_set_basis(options, (gsf_basis)(_i >> 1 & 1), &error));
    assert_ok(gsf_options_set_regularization(options, (gsf_regularization)(_i >> 2), &error));
    const gsf_force *force = test_force(test_orbit(0.9, 6, 0, 1), options);
    const gsf_estimate total = force_part(force, GSF_FORCE_TOTAL, 0).lower[1];
    assert_estimate(total, (_i & 1 ? -0.014318208315448935 : -0.014437396317692183) / 2, 1e-8, 0);
    assert_relative(2 * force_part(force, GSF_FORCE_A, 0).lower[1].value,
                    _i & 2 ? 0.05993100029946147 : 0.05991852289143444, _i >> 2 ? 1e-9 : 1e-14);
    assert_relative(2 * force_part(force, GSF_FORCE_B, 0).lower[1].value,
                    _i & 2 ? 0.02909011238110283 : 0.02908707561073802, _i >> 2 ? 1e-9 : 1e-14);
}
END_TEST

static const double orbits[][3] = {
    {0, 6, 1}, {0, 10, 1}, {0.9, 6, 1}, {0.9, 12, -1}, {0.5, 1e6, 1}};

START_TEST(a_t_balances_the_flux)
{
    const gsf_orbit *orbit = test_orbit(orbits[_i][0], orbits[_i][1], 0, orbits[_i][2]);
    const gsf_options *options = test_options(1e-11);
    gsf_fluxes flux;
    assert_ok(gsf_weyl_flux(test_weyl(orbit, options), &flux, NULL, &error));
    const gsf_vector a = force_part(test_force(orbit, options), GSF_FORCE_TOTAL, 0);
    const double z0 = orbit_value(orbit, GSF_ORBIT_Z0);
    assert_relative(-z0 * a.lower[0].value, flux.edot_inf.value + flux.edot_hor.value, 1e-11);
    assert_relative(z0 * a.lower[3].value, flux.lzdot_inf.value + flux.lzdot_hor.value, 1e-11);
}
END_TEST

START_TEST(the_default_tolerance_is_met_on_stable_orbits)
{
    const double a = 0.3 * (_i - 3);
    gsf_estimate isco;
    assert_ok(gsf_orbit_separatrix(a, 0, 1, &isco, &error));
    for (int i = 0; i < 4; i++) {
        const double p = isco.value * pow(1.5, i * i);
        const gsf_estimate ours = radial(test_force(test_orbit(a, p, 0, 1), NULL), GSF_FORCE_TOTAL);
        const gsf_estimate mirror =
            radial(test_force(test_orbit(-a, p, 0, -1), test_options(1e-4)), GSF_FORCE_TOTAL);
        assert_near(mirror.value, ours.value, mirror.error + ours.error);
    }
}
END_TEST

SUITE(force)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, the_parts_in_schwarzschild, 0, 2);
    add_escalating_test(quick, the_choice_of_frame, 0, 2);
    tcase_add_loop_test(quick, kerr_in_every_gauge_and_basis, 0, 4);
    tcase_add_loop_test(slow, kerr_in_every_gauge_and_basis, 4, 8);
    add_escalating_test(slow, a_t_balances_the_flux, 0, COUNT(orbits));
    tcase_add_loop_test(slow, the_default_tolerance_is_met_on_stable_orbits, 0, 7);
}
