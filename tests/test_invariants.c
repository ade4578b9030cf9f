/* The spin, tidal and periastron invariants. */
#include "support.h"

enum { INVARIANTS = GSF_INVARIANTS_DELTA_CHI + 1 };

static void compute(const gsf_orbit *orbit, const gsf_options *options,
                    gsf_estimate values[INVARIANTS])
{
    gsf_invariants *invariants;
    assert_ok(gsf_invariants_create(orbit, options, &invariants, &error));
    for (int i = 0; i < INVARIANTS; i++)
        assert_ok(gsf_invariants_get(invariants, i, &values[i], &error));
    ck_assert_int_gt(gsf_invariants_lmax(invariants), 2);
    gsf_invariants_free(invariants);
}

/* Dolan et al., arXiv:1406.4890, Tables I and III: p, then the invariants in their order. */
static const double schwarzschild[][1 + INVARIANTS] = {
    {10, -0.12912227439204946, 5.93856587591750e-3, 0.00221987210893, -0.00124378422421,
     -0.000976087884721, 0.000816987907232, 0.00446668994779},
    {5, -0.4666523741995578, -0.016054964918747, 0.0276048162228, -0.0217623317583,
     -0.00584248446449, 0.0206379254102, 0.0307987615215}};

START_TEST(published_values_in_schwarzschild)
{
    const double tolerance = _i ? 1e-6 : 1e-9;
    gsf_estimate values[INVARIANTS];
    compute(test_orbit(0, schwarzschild[_i][0], 0, 1), test_options(tolerance), values);
    for (int i = 0; i < INVARIANTS; i++)
        assert_estimate(values[i], schwarzschild[_i][1 + i], tolerance,
                        5e-12 * fabs(values[i].value));
}
END_TEST

START_TEST(spin_precession_in_kerr)
{
    gsf_estimate values[INVARIANTS];
    compute(test_orbit(0.9, 6, 0, 1), test_options(1e-9), values);
    assert_estimate(values[GSF_INVARIANTS_DELTA_PSI], 0.07575527176628204, 1e-9, 0);
    /* Bini, Damour, Geralico, Kavanagh and van de Meent, arXiv:1809.02516; retrograde. */
    compute(test_orbit(0.9, 10.2198413839049692, 0, -1), NULL, values);
    assert_estimate(values[GSF_INVARIANTS_DELTA_PSI], -0.025425025187284, 1e-8, 3e-14);
}
END_TEST

/* The two gauges have different metrics, forces and l-modes. */
START_TEST(in_kerr_they_do_not_depend_on_the_gauge_or_basis)
{
    const gsf_orbit *orbit = test_orbit(0.9, 7, 0, 1);
    gsf_options *options = test_options(1e-6);
    gsf_estimate first[INVARIANTS], second[INVARIANTS];
    compute(orbit, options, first);
    assert_ok(_i ? gsf_options_set_basis(options, GSF_BASIS_SPHERICAL, &error)
                 : gsf_options_set_gauge(options, GSF_GAUGE_IRG, &error));
    compute(orbit, options, second);
    for (int i = 0; i < INVARIANTS; i++)
        assert_near(second[i].value, first[i].value, first[i].error + second[i].error);
    assert_near(first[2].value + first[3].value + first[4].value, 0,
                first[2].error + first[3].error + first[4].error);
}
END_TEST

static gsf_estimate eccentric_precession(const gsf_orbit *orbit, const gsf_options *options)
{
    gsf_invariants *invariants;
    gsf_estimate value, absent;
    assert_ok(gsf_invariants_create(orbit, options, &invariants, &error));
    assert_ok(gsf_invariants_get(invariants, GSF_INVARIANTS_DELTA_PSI_ECCENTRIC, &value, &error));
    assert_status(gsf_invariants_get(invariants, GSF_INVARIANTS_DELTA_PSI, &absent, &error),
                  GSF_NOT_SUPPORTED);
    gsf_invariants_free(invariants);
    return value;
}

/* The series of Munna and Evans, arXiv:2206.04085: p, e, the shift and its uncertainty. */
static const double precession[][4] = {{50, 0.1, -0.018890847525585761, 1.4e-9},
                                       {200, 0.3, -4.938013291571248e-3, 2e-14}};

START_TEST(the_precession_of_eccentric_orbits_matches_its_series)
{
    const double *row = precession[_i];
    const gsf_estimate shift =
        eccentric_precession(test_orbit(0, row[0], row[1], 1), test_options(1e-6));
    assert_estimate(shift, row[2], 1e-6, row[3]);
}
END_TEST

START_TEST(in_kerr_it_does_not_depend_on_the_gauge)
{
    const gsf_orbit *orbit = test_orbit(0.9, 8, 0.1, 1);
    gsf_options *options = test_options(1e-5);
    const gsf_estimate outgoing = eccentric_precession(orbit, options);
    assert_ok(gsf_options_set_gauge(options, GSF_GAUGE_IRG, &error));
    const gsf_estimate ingoing = eccentric_precession(orbit, options);
    assert_estimate(ingoing, outgoing.value, 1e-5, outgoing.error);
}
END_TEST

static gsf_estimate periastron_shift(const gsf_orbit *orbit, double tolerance)
{
    gsf_estimate shift;
    assert_ok(gsf_periastron_shift(orbit, test_options(tolerance), &shift, &error));
    return shift;
}

/*
 * As e -> 0 both precessions describe one orbit. They differ by what the geodesic precession psi0
 * gains as Omega_r takes its shift, at fixed Omega_phi (arXiv:1608.04811).
 */
START_TEST(the_limit_of_small_eccentricity_differs_by_the_periastron_shift)
{
    const double p = 10, u = 1 / p;
    const gsf_estimate limit = eccentric_precession(test_orbit(0, p, 1e-3, 1), test_options(1e-5));
    const double shift = periastron_shift(test_orbit(0, p, 0, 1), 1e-5).value;
    const double gain = (1 - 6 * u) * sqrt(1 - 3 * u) / (86 * u * u - 39 * u + 4) * shift;
    assert_relative(limit.value, schwarzschild[0][2] + gain, 3e-5);
}
END_TEST

/* From the redshift series of arXiv:2203.13832 and arXiv:2307.11158, by the first law. */
static const double periastron[][5] = {{0, 50, 1, -0.073506267757, 4.7e-10},
                                       {0.9, 100, -1, -0.036202234912, 4.4e-9}};

START_TEST(the_periastron_shift_matches_its_series)
{
    const double *row = periastron[_i];
    const gsf_estimate shift = periastron_shift(test_orbit(row[0], row[1], 0, row[2]), 1e-6);
    assert_estimate(shift, row[3], 1e-6, row[4]);
}
END_TEST

/* W vanishes at the ISCO. Isoyama et al., arXiv:1404.6133, found its shift from the redshift. */
START_TEST(the_periastron_shift_gives_the_isco_shift)
{
    const double a = _i ? 0.9 : 0, published = _i ? 1.38157 : 1.25101539;
    gsf_estimate isco;
    assert_ok(gsf_orbit_separatrix(a, 0, 1, &isco, &error));
    /* W = 1 - 6/r + 8 a/r^1.5 - 3 a^2/r^2, and 1/Omega = r^1.5 + a. */
    const double r = isco.value, by_r = 6 / (r * r) - 12 * a / pow(r, 2.5) + 6 * a * a / pow(r, 3);
    const double by_log_omega = -by_r * (pow(r, 1.5) + a) / (1.5 * sqrt(r));
    const double shift = periastron_shift(test_orbit(a, r, 0, 1), 1e-4).value;
    assert_near(1 - shift / by_log_omega, published, _i ? 6e-5 : 3e-5);
}
END_TEST

START_TEST(other_orbits_are_not_supported)
{
    gsf_invariants *invariants;
    gsf_estimate shift;
    assert_status(gsf_invariants_create(test_orbit(0.5, 10, 0, 0.9), NULL, &invariants, &error),
                  GSF_NOT_SUPPORTED);
    assert_message("equatorial");
    assert_status(gsf_periastron_shift(test_orbit(0, 10, 0.1, 1), NULL, &shift, &error),
                  GSF_NOT_SUPPORTED);
    assert_message("circular");
    ck_assert_int_gt(gsf_periastron_shift(test_orbit(0, 5, 0, 1), NULL, &shift, &error),
                     GSF_TOLERANCE_NOT_MET);
    assert_message("stable");
}
END_TEST

SUITE(invariants)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    add_escalating_test(slow, published_values_in_schwarzschild, 0, COUNT(schwarzschild));
    add_escalating_test(slow, spin_precession_in_kerr, 0, 1);
    tcase_add_loop_test(quick, in_kerr_they_do_not_depend_on_the_gauge_or_basis, 0, 2);
    tcase_add_loop_test(slow, the_precession_of_eccentric_orbits_matches_its_series, 0, 2);
    tcase_add_test(slow, in_kerr_it_does_not_depend_on_the_gauge);
    tcase_add_test(slow, the_limit_of_small_eccentricity_differs_by_the_periastron_shift);
    tcase_add_loop_test(slow, the_periastron_shift_matches_its_series, 0, 2);
    tcase_add_loop_test(slow, the_periastron_shift_gives_the_isco_shift, 0, 2);
    tcase_add_test(quick, other_orbits_are_not_supported);
}
