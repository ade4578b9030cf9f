/* The spin and tidal invariants. */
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

START_TEST(other_orbits_are_not_supported)
{
    gsf_invariants *invariants;
    assert_status(gsf_invariants_create(test_orbit(0, 10, 0.1, 1), NULL, &invariants, &error),
                  GSF_NOT_SUPPORTED);
    assert_message("circular");
}
END_TEST

SUITE(invariants)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    add_escalating_test(slow, published_values_in_schwarzschild, 0, COUNT(schwarzschild));
    add_escalating_test(slow, spin_precession_in_kerr, 0, 1);
    tcase_add_loop_test(quick, in_kerr_they_do_not_depend_on_the_gauge_or_basis, 0, 2);
    tcase_add_test(quick, other_orbits_are_not_supported);
}
