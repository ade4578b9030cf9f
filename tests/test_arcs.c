/* The l-modes from short arcs of the worldline. */
#include "arc/worldline.h"

#include "overlap.h"
#include "support.h"

START_TEST(the_quick_polar_motion_is_that_of_the_orbit)
{
    seed(_i);
    const double a = uniform(-0.99, 0.99), x = _i < 2 ? _i : uniform(-1, 1);
    const gsf_orbit *orbit = test_orbit(a, 13, 0.3, x);
    const orbit_node node = gsf__orbit_polar_node(orbit, uniform(-6, 6));
    const polar_place place = gsf__polar_place(orbit, (double)node.q);
    assert_near(place.cosine, (double)node.position, 1e-14);
    assert_near(place.sine, (double)node.sine, 1e-14);
    assert_near(place.velocity, (double)node.velocity, 1e-12);
    assert_near(place.t, (double)node.t, 1e-14);
    assert_near(cexp(I * place.phi), cexp(I * (double)(node.phi + sense_of(x) * node.q)), 1e-12);
}
END_TEST

/* Keeps the largest error, and the largest l-mode. */
static void assert_agreement(void *context, gsf_estimate by_arcs, gsf_estimate by_scan)
{
    gsf_estimate *largest = context;
    assert_near(by_arcs.value, by_scan.value, by_arcs.error + by_scan.error);
    *largest = (gsf_estimate){fmax(largest->value, fabs(by_arcs.value)),
                              fmax(largest->error, by_arcs.error)};
}

/* Both gauges and the scalar field; on the equator, inclined, and over the poles. */
static const overlap overlaps[] = {
    {0.9, 8, 0.2, 1, 2, 1e-4, 6, 8},     {-0.5, 12, 0.1, 0, 0, 1e-4, 6, 7},
    {0.7, 12, 0.1, 0.4, -2, 1e-3, 6, 7}, {0.9, 9, 0.1, 0, 2, 1e-5, 5, 7},
    {0.9, 8, 0.7, 1, -2, 1e-4, 5, 8},    {0, 7.5, 0.6, -1, 0, 1e-5, 5, 8}};

START_TEST(arcs_agree_with_the_sum_over_k_and_n)
{
    gsf_estimate largest = {0, 0};
    assert_ok(compare_methods(&overlaps[_i], assert_agreement, &largest, &error));
    ck_assert_double_gt(largest.error, 0);
    ck_assert_double_lt(largest.error, 1e-3 * overlaps[_i].tolerance * largest.value);
}
END_TEST

/* A derivative by t is tiny there, but what the taper radiates into it is not. */
START_TEST(arcs_agree_on_a_slow_orbit)
{
    gsf_estimate largest = {0, 0};
    const overlap slow = {0, 24630, 0.30039, 1, 0, 5.98e-5, 4, 9};
    assert_ok(compare_methods(&slow, assert_agreement, &largest, &error));
    ck_assert_double_gt(largest.error, 0);
}
END_TEST

/*
 * Here the sum over k and n is far the dearer, so arcs give the multipoles above l = 4. Their
 * losses are the fluxes, which take a stride in n.
 */
START_TEST(the_losses_of_a_very_eccentric_inclined_orbit_balance)
{
    const gsf_orbit *orbit = test_orbit(0.7, 16, 0.6, 0.6);
    gsf_estimate edot, lzdot, qdot;
    const gsf_force *force = test_force(orbit, test_options(0.01));
    assert_ok(gsf_force_losses(force, &edot, &lzdot, &error));
    assert_ok(gsf_force_carter_loss(force, &qdot, &error));
    gsf_fluxes flux;
    assert_ok(gsf_weyl_flux(test_weyl(orbit, test_options(1e-5)), &flux, NULL, &error));
    assert_estimate(edot, flux.edot_inf.value + flux.edot_hor.value, 1e-3, flux.edot_inf.error);
    assert_estimate(lzdot, flux.lzdot_inf.value + flux.lzdot_hor.value, 1e-3, flux.lzdot_inf.error);
    assert_estimate(qdot, flux.qdot_inf.value + flux.qdot_hor.value, 1e-3, flux.qdot_inf.error);
}
END_TEST

SUITE(arcs)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, the_quick_polar_motion_is_that_of_the_orbit, 0, 10);
    tcase_add_loop_test(quick, arcs_agree_with_the_sum_over_k_and_n, 0, 3);
    tcase_add_loop_test(slow, arcs_agree_with_the_sum_over_k_and_n, 3, COUNT(overlaps));
    tcase_add_test(quick, arcs_agree_on_a_slow_orbit);
    tcase_add_test(slow, the_losses_of_a_very_eccentric_inclined_orbit_balance);
}
