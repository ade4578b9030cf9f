/* The redshift. */
#include "support.h"

static gsf_estimate delta_u(double a, double p, double e, double x, double tolerance)
{
    return redshift_value(test_orbit(a, p, e, x), test_options(tolerance), GSF_REDSHIFT_DELTA_U);
}

static void assert_agree(gsf_estimate u, gsf_estimate v, double slack)
{
    assert_near(u.value, v.value, u.error + v.error + slack);
}

/* a, p, Delta U and its uncertainty. */
static const double circular[][4] = {
    /* Dolan et al., arXiv:1406.4890. The first two orbits are unstable. */
    {0, 4, -1.218697151453, 1e-12},
    {0, 5, -0.4666523741995578, 1e-16},
    {0, 6, -0.29602750929001453, 1e-16},
    {0, 10, -0.12912227439204946, 1e-17},
    /* The series of Kavanagh, Ottewill and Wardell, arXiv:1503.02334. */
    {0, 1e6, -1.000002000005000027e-6, 0},
    /* An independent 220-bit calculation. */
    {0.9, 6, -0.20325501903361430, 0},
    {0.9, 4, -0.32570449914093858, 1e-16},
    {-0.9, 10, -0.15145179931133388, 1e-16}};

START_TEST(circular_orbits_in_double_alone)
{
    const double *row = circular[_i];
    gsf_options *options = test_options(row[1] < 6 ? 1e-10 : 1e-11);
    assert_ok(gsf_options_set_escalation(options, 0, &error));
    const gsf_estimate value =
        redshift_value(test_orbit(row[0], row[1], 0, 1), options, GSF_REDSHIFT_DELTA_U);
    assert_estimate(value, row[2], row[1] < 6 ? 1e-10 : 1e-11, row[3]);
}
END_TEST

START_TEST(the_tolerance_is_met_at_every_spin)
{
    const double a = -0.99 + 0.11 * _i;
    gsf_estimate isco;
    assert_ok(gsf_orbit_separatrix(a, 0, 1, &isco, &error));
    const double p = fmax(6, isco.value);
    assert_agree(delta_u(a, p, 0, 1, 1e-11), delta_u(-a, p, 0, -1, 1e-6), 0);
    if (fabs(a) <= 0.9)
        ck_assert_double_gt(
            redshift_value(test_orbit(a, isco.value, 0, 1), NULL, GSF_REDSHIFT_Z1).value, 0);
}
END_TEST

/* Every basis, gauge and source of B, against the 220-bit calculation. */
START_TEST(the_methods_agree)
{
    gsf_options *options = test_options(1e-9);
    assert_ok(gsf_options_set_basis(options, (gsf_basis)(_i & 1), &error));
    assert_ok(gsf_options_set_gauge(options, (gsf_gauge)(_i >> 1 & 1), &error));
    assert_ok(gsf_options_set_regularization(options, (gsf_regularization)(_i >> 2), &error));
    gsf_redshift *redshift;
    gsf_estimate value[GSF_REDSHIFT_B + 1], mode;
    assert_ok(gsf_redshift_create(test_orbit(0.9, 6, 0, 1), options, &redshift, &error));
    for (int q = 0; q < COUNT(value); q++)
        assert_ok(gsf_redshift_get(redshift, q, &value[q], &error));
    assert_estimate(value[GSF_REDSHIFT_HUU], 0.30221747260901624, 1e-9, 0);
    assert_estimate(value[GSF_REDSHIFT_HUU_COMPLETION], -0.377225574679698009, 1e-14, 0);
    assert_estimate(value[GSF_REDSHIFT_B], _i & 1 ? -0.3152038755604085 : -0.3151710976848393, 1e-9,
                    1e-16);
    assert_ok(gsf_redshift_lmode(redshift, 10, &mode, &error));
    /* A spherical l-mode depends on the gauge, and the reference is for the outgoing one. */
    if (_i % 4 != 3)
        assert_near(mode.value, _i & 1 ? -0.314150711153968 : -0.314105312464738584, 1e-14);
    assert_status(gsf_redshift_lmode(redshift, gsf_redshift_lmax(redshift) + 1, &mode, &error),
                  GSF_INVALID_ARGUMENT);
    gsf_redshift_free(redshift);
}
END_TEST

START_TEST(a_missed_tolerance_keeps_an_honest_result)
{
    gsf_options *options = test_options(1e-12);
    const gsf_orbit *orbit = test_orbit(0, 6, 0, 1);
    for (int lmax = 2; lmax <= 24; lmax++) {
        gsf_redshift *redshift;
        gsf_estimate value;
        assert_ok(gsf_options_set_lmax(options, lmax, &error));
        assert_status(gsf_redshift_create(orbit, options, &redshift, &error),
                      GSF_TOLERANCE_NOT_MET);
        assert_message("lmax");
        assert_ok(gsf_redshift_get(redshift, GSF_REDSHIFT_DELTA_U, &value, &error));
        assert_near(value.value, circular[2][2], value.error);
        ck_assert_int_eq(gsf_redshift_lmax(redshift), lmax);
        gsf_redshift_free(redshift);
    }
}
END_TEST

START_TEST(near_the_light_ring)
{
    assert_agree(delta_u(0, 3.1, 0, 1, 1e-3), delta_u(0, 3.1, 0, 1, 1e-6), 0);
}
END_TEST

START_TEST(eccentric_orbits_match_post_newtonian_series)
{
    /* Munna and Evans, arXiv:2203.13832, and Munna, arXiv:2307.11158. */
    const gsf_estimate schwarzschild = delta_u(0, 100, 0.2, 1, 1e-10),
                       kerr = delta_u(0.99, 200, 0.3, 1, 1e-8);
    assert_estimate(schwarzschild, -0.00978932792209988519, 1e-10, 2e-16);
    assert_estimate(kerr, -0.00458723545366479613, 1e-8, 7e-15);
}
END_TEST

/* Nasipak, arXiv:2507.07746: a, p, e, x, our tolerance, z1 and its error. */
static const double generic[][7] = {
    {0.9, 10.5, 0, 0.99, 1e-8, 0.07863000791407734, 4.3e-08},
    {0.5, 12.5, 0.1, 0.8, 1e-6, 0.06543869646284887, 3.2e-07},
    {0.5, 6.376944085369139, 0.1, 1, 1e-8, 0.11861311600696847, 7.7e-08},
    {0.9, 10.553556600050072, 0.3, -1, 1e-7, 0.09332061404461021, 4.9e-07}};

START_TEST(published_generic_orbits)
{
    const double *row = generic[_i];
    const gsf_estimate z1 = redshift_value(test_orbit(row[0], row[1], row[2], row[3]),
                                           test_options(row[4]), GSF_REDSHIFT_Z1);
    assert_estimate(z1, row[5], row[4], row[6]);
}
END_TEST

START_TEST(limits_are_continuous)
{
    const gsf_estimate circle = delta_u(0.9, 8, 0, 1, 1e-9);
    assert_agree(delta_u(0.9, 8, 1e-6, 1, 1e-9), circle, 1e-12);
    assert_agree(delta_u(0.9, 8, 0, 1 - 1e-12, 1e-9), circle, 1e-12);
}
END_TEST

START_TEST(at_zero_spin_the_inclination_does_not_matter)
{
    const gsf_estimate flat = delta_u(0, 15, 0.1 * _i, 1, 1e-6);
    assert_agree(delta_u(0, 15, 0.1 * _i, 0, 1e-6), flat, 0);
    assert_agree(delta_u(0, 15, 0.1 * _i, -0.7, 1e-6), flat, 0);
}
END_TEST

START_TEST(eccentric_methods_agree)
{
    gsf_options *options = test_options(1e-6);
    assert_ok(gsf_options_set_basis(options, (gsf_basis)_i, &error));
    assert_ok(gsf_options_set_regularization(options, (gsf_regularization)!_i, &error));
    assert_agree(redshift_value(test_orbit(0.9, 10, 0.2, 1), options, GSF_REDSHIFT_DELTA_U),
                 delta_u(0.9, 10, 0.2, 1, 1e-8), 0);
}
END_TEST

START_TEST(an_inclined_orbit_has_the_spherical_basis_at_zero_spin_alone)
{
    gsf_options *options = test_options(1e-7);
    gsf_redshift *redshift;
    assert_ok(gsf_options_set_basis(options, GSF_BASIS_SPHERICAL, &error));
    assert_agree(redshift_value(test_orbit(0, 10, 0, 0.4), options, GSF_REDSHIFT_DELTA_U),
                 delta_u(0, 10, 0, 1, 1e-8), 0);
    assert_status(gsf_redshift_create(test_orbit(0.9, 10, 0, 0.4), options, &redshift, &error),
                  GSF_NOT_SUPPORTED);
}
END_TEST

SUITE(redshift)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, circular_orbits_in_double_alone, 0, COUNT(circular));
    tcase_add_loop_test(quick, the_tolerance_is_met_at_every_spin, 0, 19);
    tcase_add_loop_test(quick, the_methods_agree, 0, 8);
    tcase_add_test(quick, a_missed_tolerance_keeps_an_honest_result);
    tcase_add_test(quick, limits_are_continuous);
    tcase_add_loop_test(quick, published_generic_orbits, 0, 1);
    tcase_add_test(slow, near_the_light_ring);
    tcase_add_test(slow, an_inclined_orbit_has_the_spherical_basis_at_zero_spin_alone);
    tcase_add_test(slow, eccentric_orbits_match_post_newtonian_series);
    tcase_add_loop_test(slow, published_generic_orbits, 1, COUNT(generic));
    tcase_add_loop_test(slow, at_zero_spin_the_inclination_does_not_matter, 0, 2);
    tcase_add_loop_test(slow, eccentric_methods_agree, 0, 2);
}
