/* The edges of the space of orbits and points, where an error estimate is hardest to keep. */
#include "support.h"

#include <stddef.h>

/* Sums over every |k| <= l + m + 6, and every n up to l times the angular velocity at periastron.
 */
static const struct {
    double a, p, e, x, tolerance;
    size_t which;
    double value, uncertainty;
} fluxes[] = {
    /* This flux is a small difference, so the tolerance refers to a hundredth of its terms. */
    {0.9, 1000, 0.01, 0, 5e-11, offsetof(gsf_fluxes, lzdot_inf), 1.45814102e-14, 2e-22},
    {0.1, 16.8, 0.14, 0, 1e-8, offsetof(gsf_fluxes, lzdot_inf), 1.139954872e-6, 4e-15},
    {-0.73, 79100, 0.16, 0.68, 1e-8, offsetof(gsf_fluxes, qdot_inf), 1.36727261e-14, 5e-22},
    /* Its flux of Lz vanishes. At a = 0 that of E is the equatorial one. */
    {0, 6.5, 0, 0, 1e-8, offsetof(gsf_fluxes, edot_inf), 5.990767491044e-4, 1e-16},
    {0.9, 8, 0.8, 1, 1e-9, offsetof(gsf_fluxes, edot_inf), 1.3534690656e-4, 2e-14},
    {0.9, 4, 0.9, 1, 2e-5, offsetof(gsf_fluxes, edot_inf), 3.0203e-3, 1e-7}};

START_TEST(no_mode_is_lost_from_a_flux)
{
    const gsf_orbit *orbit = test_orbit(fluxes[_i].a, fluxes[_i].p, fluxes[_i].e, fluxes[_i].x);
    gsf_fluxes all;
    assert_ok(
        gsf_weyl_flux(test_weyl(orbit, test_options(fluxes[_i].tolerance)), &all, NULL, &error));
    const gsf_estimate flux = *(const gsf_estimate *)((const char *)&all + fluxes[_i].which);
    assert_estimate(flux, fluxes[_i].value, fmax(fluxes[_i].tolerance, 1e-8),
                    fluxes[_i].uncertainty);
}
END_TEST

/* A loose tolerance asks for few phases, but the loss is far more accurate than the force. */
START_TEST(the_loss_of_a_wide_orbit_balances_its_flux)
{
    const gsf_orbit *orbit = test_orbit(0.9, 8, 0.7, 1);
    gsf_estimate edot, lzdot;
    assert_ok(gsf_force_losses(test_force(orbit, test_options(1e-3)), &edot, &lzdot, &error));
    assert_estimate(edot, 1.7462529e-4, 1e-3, 1e-11);
}
END_TEST

/* The values are from sums in quadruple precision, far into the range of the tail's series. */
START_TEST(the_redshift_near_the_light_ring)
{
    const gsf_estimate delta_u = redshift_value(test_orbit(0.246977, 2.77567, 0, 1),
                                                test_options(1e-5), GSF_REDSHIFT_DELTA_U);
    assert_estimate(delta_u, -166.726082, 1e-5, 1e-6);
}
END_TEST

START_TEST(the_force_near_the_light_ring)
{
    gsf_options *options = test_options(1e-3);
    assert_ok(gsf_options_set_gauge(options, GSF_GAUGE_IRG, &error));
    assert_ok(gsf_options_set_basis(options, GSF_BASIS_SPHERICAL, &error));
    const gsf_force *force = test_force(test_orbit(0, 3.03342, 0, 1), options);
    assert_estimate(force_part(force, GSF_FORCE_TOTAL, 0).upper[1], -15.94105, 1e-3, 1e-5);
}
END_TEST

START_TEST(the_frequency_limit_keeps_the_best_result)
{
    gsf_options *options = test_options(1e-11);
    gsf_force *force;
    assert_ok(gsf_options_set_gauge(options, GSF_GAUGE_IRG, &error));
    assert_ok(gsf_options_set_escalation(options, 0, &error));
    const gsf_orbit *orbit = test_orbit(0.985509, 1.25348, 0, 1);
    assert_status(gsf_force_create(orbit, options, &force, &error), GSF_TOLERANCE_NOT_MET);
    assert_message("frequency");
    const gsf_estimate a_t = force_part(force, GSF_FORCE_TOTAL, 0).lower[0];
    gsf_force_free(force);
    gsf_fluxes flux;
    assert_ok(gsf_weyl_flux(test_weyl(orbit, test_options(1e-5)), &flux, NULL, &error));
    const double ut = 1 / orbit_value(orbit, GSF_ORBIT_Z0);
    assert_estimate(a_t, -ut * (flux.edot_inf.value + flux.edot_hor.value), 1e-2,
                    ut * (flux.edot_inf.error + flux.edot_hor.error));
}
END_TEST

static gsf_metric_value metric_at_radius(double r, int escalation)
{
    gsf_options *options = test_options(1e-8);
    gsf_metric_value h;
    assert_ok(gsf_options_set_escalation(options, escalation, &error));
    const gsf_metric *metric = test_metric(test_hertz(test_orbit(0.875, 8, 0, 1), options));
    const gsf_status status = gsf_metric_evaluate(metric, &(gsf_point){3, r, 1, 2}, &h, &error);
    ck_assert(status == GSF_OK || !escalation);
    return h;
}

/* 7e-9 outside the horizon h_tt is finite, while h_rr grows as 1/Delta^2. */
START_TEST(the_metric_keeps_its_digits_at_the_horizon)
{
    const double r = _i ? 1.4941229182759271 : 1.4841229259036481380462646484375;
    const gsf_metric_value h = metric_at_radius(r, 1), rough = metric_at_radius(r, 0);
    if (_i == 0)
        assert_estimate(h.h[0][0], 0.0501634382489, 1e-8, 2e-13);
    for (int i = 0; i < 16; i++) {
        const gsf_estimate u = h.h[i / 4][i % 4], v = rough.h[i / 4][i % 4];
        assert_near(v.value, u.value, u.error + v.error);
    }
}
END_TEST

/* The multipole l = 5 nearly vanishes here, which makes the series look steeper than it is. */
START_TEST(a_zero_of_the_multipoles_hides_no_tail)
{
    const gsf_weyl *weyl = test_weyl(test_orbit(-0.9606, 968400, 0.178, 1), test_options(1.1e-4));
    const gsf_point point = {-1128100000, 97693.611, 1.0104, -0.62492};
    gsf_complex_estimate psi;
    assert_ok(gsf_weyl_evaluate(weyl, 2, &point, &psi, &error));
    assert_near(complex_of(psi), 2.0187054e-18 + 2.4054676e-18 * I, psi.error / 2);
}
END_TEST

START_TEST(an_orbit_of_a_nearly_extremal_hole_is_known_well)
{
    const gsf_orbit *orbit = test_orbit(1 - 1e-12, 10, 0.9, 0.4);
    const gsf_orbit *near = test_orbit(1 - 1e-10, 10, 0.9, 0.4);
    for (int q = GSF_ORBIT_ENERGY; q <= GSF_ORBIT_GAMMA; q++) {
        gsf_estimate value;
        assert_ok(gsf_orbit_get(orbit, q, &value, &error));
        assert_estimate(value, orbit_value(near, q), 1e-12, 1e-9 * value.value);
    }
}
END_TEST

START_TEST(the_flux_at_the_last_spin_below_one)
{
    gsf_options *options = test_options(0.1);
    gsf_fluxes flux[2];
    assert_ok(gsf_options_set_lmax(options, 3, &error));
    for (int i = 0; i < 2; i++) {
        const gsf_orbit *orbit = test_orbit(i ? 1 - 1e-8 : nextafter(1, 0), 12, 0, 1);
        const gsf_status status = gsf_weyl_flux(test_weyl(orbit, options), &flux[i], NULL, &error);
        ck_assert(status == GSF_OK || status == GSF_TOLERANCE_NOT_MET);
    }
    assert_relative(flux[0].edot_inf.value, flux[1].edot_inf.value, 1e-7);
    assert_relative(flux[0].edot_hor.value, flux[1].edot_hor.value, 1e-6);
}
END_TEST

/* The true values of the next two are from l-modes in quadruple precision. */
START_TEST(the_dissipative_force_beside_an_extremal_horizon)
{
    const gsf_force *force =
        test_force(test_orbit(0.9999314, 1.04254, 0, 1), test_options(2.44e-5));
    const gsf_vector a = force_part(force, GSF_FORCE_TOTAL, 0);
    assert_estimate(a.lower[0], -1.8538841299700915, 1e-4, 0);
    assert_estimate(a.lower[3], 3.8271867310061324, 1e-4, 0);
}
END_TEST

START_TEST(the_parameter_b_beside_an_extremal_horizon)
{
    gsf_options *options = test_options(2.01e-5);
    assert_ok(gsf_options_set_gauge(options, GSF_GAUGE_IRG, &error));
    const gsf_estimate b =
        redshift_value(test_orbit(0.99999883, 1.0498, 0, 1), options, GSF_REDSHIFT_B);
    assert_estimate(b, -1.2208641989484709, 1e-10, 2e-16);
}
END_TEST

SUITE(edges)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, no_mode_is_lost_from_a_flux, 0, 4);
    tcase_add_test(quick, an_orbit_of_a_nearly_extremal_hole_is_known_well);
    tcase_add_test(quick, a_zero_of_the_multipoles_hides_no_tail);
    tcase_add_test(quick, the_flux_at_the_last_spin_below_one);
    add_escalating_test(quick, the_metric_keeps_its_digits_at_the_horizon, 0, 2);
    tcase_add_loop_test(slow, no_mode_is_lost_from_a_flux, 4, COUNT(fluxes));
    tcase_add_test(slow, the_loss_of_a_wide_orbit_balances_its_flux);
    tcase_add_test(slow, the_redshift_near_the_light_ring);
    add_escalating_test(slow, the_dissipative_force_beside_an_extremal_horizon, 0, 1);
    add_escalating_test(slow, the_parameter_b_beside_an_extremal_horizon, 0, 1);
    tcase_add_test(slow, the_force_near_the_light_ring);
    tcase_add_test(slow, the_frequency_limit_keeps_the_best_result);
}
