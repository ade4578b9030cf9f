/* Amplitudes and fluxes. */
#include "support.h"

static gsf_mode mode_of(const gsf_weyl *weyl, int s, gsf_mode_index index)
{
    gsf_mode mode;
    assert_ok(gsf_weyl_modes(weyl, s, 1, &index, &mode, &error));
    return mode;
}

static gsf_fluxes fluxes_of(const gsf_orbit *orbit, double tolerance)
{
    gsf_fluxes fluxes;
    assert_ok(gsf_weyl_flux(test_weyl(orbit, test_options(tolerance)), &fluxes, NULL, &error));
    return fluxes;
}

START_TEST(published_amplitudes)
{
    /* The tests of the Black Hole Perturbation Toolkit's Teukolsky package, phases included. */
    gsf_mode mode =
        mode_of(test_weyl(test_orbit(0.1, 10, 0, 1), NULL), -2, (gsf_mode_index){2, 2, 0, 0});
    assert_relative(unscaled(mode.z_up), -0.0011042513597484405 + 0.0003010513879342753 * I, 1e-13);
    assert_relative(unscaled(mode.z_in), -0.0014748445457123322 - 0.0002289511157707928 * I, 1e-13);
    mode = mode_of(test_weyl(test_orbit(0.1, 10, 0, sqrt(0.5)), NULL), -2,
                   (gsf_mode_index){2, 2, 2, 0});
    assert_relative(unscaled(mode.z_up), 1.8309226927939255e-7 - 6.205049783176476e-8 * I, 1e-6);

    /* pybhpt (Z. Nasipak), commit 1ccff1e. */
    mode =
        mode_of(test_weyl(test_orbit(0.9, 8, 0.9, 0.7), NULL), -2, (gsf_mode_index){3, 2, 1, 60});
    assert_relative(mode.flux.edot_inf.value, 3.2150896958661640e-08, 1e-10);
    mode =
        mode_of(test_weyl(test_orbit(0.999, 3.5, 0.4, 0.8), NULL), 2, (gsf_mode_index){6, 5, 1, 8});
    assert_relative(mode.flux.edot_inf.value, 5.4754656851289983e-06, 1e-11);
    assert_relative(mode.flux.edot_hor.value, -8.3192660794738133e-11, 1e-11);
}
END_TEST

static const gsf_orbit *random_orbit(int index)
{
    const double tilts[] = {1, -1, 0, 0.001, uniform(-1, 1)};
    const double a = uniform(-0.9999, 0.9999), e = index % 4 ? uniform(0.1, 0.8) : 0,
                 x = tilts[index % 5];
    gsf_estimate limit;
    assert_ok(gsf_orbit_separatrix(a, e, x, &limit, &error));
    return test_orbit(a, limit.value + pow(10, uniform(-3, 1)), e, x);
}

/* psi0 and psi4 have different source integrals, and must carry the same fluxes. */
START_TEST(both_spins_and_mirrors_agree)
{
    seed(_i);
    const gsf_weyl *weyl = test_weyl(random_orbit(_i), test_options(1e-6));
    const int l = pick(2, 8), k = _i % 5 < 2 ? 0 : pick(-2, 2), n = _i % 4 ? pick(-3, 6) : 0;
    const gsf_mode_index index = {l, pick(1, l), k, n};
    const gsf_mode psi4 = mode_of(weyl, -2, index), psi0 = mode_of(weyl, 2, index);
    assert_near(psi0.flux.edot_inf.value, psi4.flux.edot_inf.value,
                psi0.flux.edot_inf.error + psi4.flux.edot_inf.error);
    assert_near(psi0.flux.lzdot_hor.value, psi4.flux.lzdot_hor.value,
                psi0.flux.lzdot_hor.error + psi4.flux.lzdot_hor.error);
    ck_assert(psi4.flux.edot_inf.value > 0 && psi4.flux.lzdot_hor.value != 0);
    const gsf_mode mirror = mode_of(weyl, 2, (gsf_mode_index){l, -index.m, -k, -n});
    assert_near(unscaled(mirror.z_up), ((l + k) % 2 ? -1 : 1) * conj(unscaled(psi0.z_up)),
                mirror.z_up.error + psi0.z_up.error);
}
END_TEST

START_TEST(a_list_gives_the_same_as_single_modes)
{
    enum { MODES = 300 };
    static gsf_mode_index indices[MODES];
    static gsf_mode modes[MODES];
    const gsf_weyl *weyl = test_weyl(test_orbit(0.7, 7, 0.6, 0.4), test_options(1e-4));
    for (int i = 0; i < MODES; i++)
        indices[i] = (gsf_mode_index){2 + i / 150, i / 30 % 5 - 2, i / 10 % 3 - 1, i % 10 - 2};
    assert_ok(gsf_weyl_modes(weyl, -2, MODES, indices, modes, &error));
    for (int i = 0; i < MODES; i += 7) {
        const gsf_mode single = mode_of(weyl, -2, indices[i]);
        assert_near(unscaled(modes[i].z_in), unscaled(single.z_in),
                    modes[i].z_in.error + single.z_in.error);
    }
}
END_TEST

START_TEST(static_and_forbidden_modes)
{
    const gsf_weyl *tilted = test_weyl(test_orbit(0, 10, 0, 0.5), NULL),
                   *flat = test_weyl(test_orbit(0, 10, 0, 1), NULL);
    /* In Schwarzschild the static l = 2 field of a tilted orbit is the flat one, rotated. */
    double power = 0;
    for (int m = -2; m <= 2; m++) {
        const gsf_mode mode = mode_of(tilted, 2, (gsf_mode_index){2, m, -m, 0});
        ck_assert(mode.omega.value == 0 && mode.flux.edot_inf.value == 0 &&
                  mode.flux.lzdot_hor.value == 0);
        power += pow(cabs(unscaled(mode.z_up)), 2);
    }
    assert_relative(sqrt(power),
                    cabs(unscaled(mode_of(flat, 2, (gsf_mode_index){2, 0, 0, 0}).z_up)), 1e-13);
    assert_near(unscaled(mode_of(flat, 2, (gsf_mode_index){2, 2, 1, 0}).z_up), 0, 0);
    assert_near(unscaled(mode_of(tilted, 2, (gsf_mode_index){2, 2, 1, 0}).z_up), 0, 0);
}
END_TEST

START_TEST(circular_fluxes)
{
    /* The sum of both, from a 113-bit calculation that agrees with arXiv:1404.1819. */
    const gsf_fluxes f = fluxes_of(test_orbit(0, 6, 0, 1), 1e-11);
    assert_relative(f.edot_inf.value + f.edot_hor.value, 9.4033935631509446e-4, 1e-11);
    assert_near(f.edot_inf.value + f.edot_hor.value, 9.4033935631509446e-4,
                f.edot_inf.error + f.edot_hor.error);
    assert_relative(f.lzdot_inf.value, f.edot_inf.value * pow(6, 1.5), 1e-13);
    /* The post-Newtonian series (Tagoshi et al., arXiv:gr-qc/9603028) through v^4. */
    const double a = 0.5, v = 1e-3;
    const double series = 1 - 1247.0 / 336 * pow(v, 2) + (4 * PI - 73 * a / 12) * pow(v, 3) +
                          (-44711.0 / 9072 + 33 * a * a / 16) * pow(v, 4);
    assert_relative(fluxes_of(test_orbit(a, 1e6, 0, 1), 1e-11).edot_inf.value,
                    6.4 * pow(v, 10) * series, 1e-11);
    /* And at the horizon for a = 0 (Tagoshi, Mano and Takasugi, arXiv:gr-qc/9705057). */
    assert_relative(fluxes_of(test_orbit(0, 1e6, 0, 1), 1e-11).edot_hor.value,
                    6.4 * pow(v, 18) * (1 + 4 * pow(v, 2) + 172.0 / 7 * pow(v, 4)), 1e-11);
}
END_TEST

START_TEST(tilting_a_schwarzschild_orbit_changes_nothing)
{
    const double x = -0.6;
    const gsf_orbit *orbit = test_orbit(0, 12, 0.2, 1);
    const gsf_fluxes flat = fluxes_of(orbit, 1e-7),
                     tilted = fluxes_of(test_orbit(0, 12, 0.2, x), 1e-7);
    assert_near(tilted.edot_inf.value, flat.edot_inf.value,
                tilted.edot_inf.error + flat.edot_inf.error);
    assert_relative(tilted.lzdot_hor.value, x * flat.lzdot_hor.value, 2e-7);
    assert_relative(tilted.qdot_inf.value,
                    2 * (1 - x * x) * orbit_value(orbit, GSF_ORBIT_LZ) * flat.lzdot_inf.value,
                    2e-7);
}
END_TEST

/* pybhpt (Z. Nasipak), commit 1ccff1e, with its stated truncation errors. */
START_TEST(generic_fluxes)
{
    const gsf_fluxes f = fluxes_of(test_orbit(0.9, 10, 0.1, 0.8), 1e-10);
    assert_estimate(f.edot_inf, 5.2805686560167130e-05, 1e-10, 1e-15);
    assert_estimate(f.lzdot_hor, -3.6881695788894842e-06, 1e-10, 1e-15);
    assert_estimate(f.qdot_inf, 4.0196127594905231e-03, 1e-10, 1e-13);
    assert_estimate(f.qdot_hor, -1.1416568610296880e-06, 1e-10, 3e-16);
}
END_TEST

/*
 * The spectra have many dips. The sum of Lo et al., arXiv:2306.16469, is short of the whole by
 * 1.8e-7, and lies between ours for lmax = 19 and 20.
 */
START_TEST(fluxes_at_high_eccentricity)
{
    const double published = 0.0007457786958522503;
    const gsf_orbit *orbit = test_orbit(0.9, 6, 0.7, 1);
    gsf_options *options = test_options(1e-9);
    gsf_fluxes partial[2];
    for (int i = 0; i < 2; i++) {
        assert_ok(gsf_options_set_lmax(options, 19 + i, &error));
        assert_status(gsf_weyl_flux(test_weyl(orbit, options), &partial[i], NULL, &error),
                      GSF_TOLERANCE_NOT_MET);
    }
    ck_assert(partial[0].edot_inf.value < published && published < partial[1].edot_inf.value);
    const gsf_fluxes whole = fluxes_of(orbit, 1e-8);
    assert_near(whole.edot_inf.value, partial[0].edot_inf.value, partial[0].edot_inf.error);
    assert_relative(whole.edot_hor.value, -8.777498498324929e-6, 5e-8);
}
END_TEST

/* The modes (3, 0, 0, +-1) carry 1e-6 of it. Their neighbours at even n are far weaker. */
START_TEST(the_horizon_flux_beside_a_static_mode)
{
    assert_estimate(fluxes_of(test_orbit(0.14312, 6.94571, 0.206, -1), 0.000146).edot_hor,
                    4.6673056e-6, 0.000146, 5e-14);
}
END_TEST

static const gsf_orbit *one_to_two(double a, double x)
{
    gsf_elements found;
    assert_ok(gsf_elements_of_resonance(a, 0.3, x, 1, 2, &found, &error));
    return test_orbit(a, found.p.value, 0.3, x);
}

/* The value is that of the equatorial orbit. */
START_TEST(a_resonance_without_spin_changes_nothing)
{
    gsf_fluxes flux;
    assert_ok(gsf_weyl_resonant_flux(test_weyl(one_to_two(0, 0.5), test_options(1e-5)), 1, 2, 1,
                                     (double[]){0}, &flux, &error));
    assert_estimate(flux.edot_inf, 2.4372043e-4, 1e-5, 5e-12);
}
END_TEST

START_TEST(an_equatorial_orbit_may_be_on_a_resonance)
{
    const gsf_orbit *orbit = one_to_two(0.5, -1);
    gsf_fluxes flux;
    assert_ok(gsf_weyl_resonant_flux(test_weyl(orbit, test_options(1e-4)), 1, 2, 1, (double[]){1},
                                     &flux, &error));
    const gsf_estimate plain = fluxes_of(orbit, 1e-6).edot_inf;
    assert_estimate(flux.edot_inf, plain.value, 1e-4, plain.error);
    ck_assert(flux.qdot_inf.value == 0);
}
END_TEST

/* The l = 2 part, from amplitudes of pybhpt 0.9.11 (arXiv:2507.07746), which are good to 4e-7. */
START_TEST(mirror_images_on_an_odd_resonance)
{
    gsf_options *options = test_options(1e-8);
    assert_ok(gsf_options_set_lmax(options, 2, &error));
    gsf_fluxes flux[2];
    assert_status(gsf_weyl_resonant_flux(test_weyl(one_to_two(0.9, 0.9396926207859084), options), 1,
                                         2, 2, (double[]){PI / 4, 5 * PI / 4}, flux, &error),
                  GSF_TOLERANCE_NOT_MET);
    for (int i = 0; i < 2; i++) {
        assert_relative(flux[i].edot_inf.value, 5.2021538e-3, 5e-7);
        assert_relative(flux[i].edot_hor.value, -1.6856633e-4, 5e-7);
    }
}
END_TEST

SUITE(weyl)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_test(quick, published_amplitudes);
    tcase_add_loop_test(quick, both_spins_and_mirrors_agree, 0, 30);
    tcase_add_test(quick, a_list_gives_the_same_as_single_modes);
    tcase_add_test(quick, static_and_forbidden_modes);
    tcase_add_test(quick, circular_fluxes);
    tcase_add_test(quick, tilting_a_schwarzschild_orbit_changes_nothing);
    tcase_add_test(slow, generic_fluxes);
    tcase_add_test(slow, fluxes_at_high_eccentricity);
    tcase_add_test(quick, the_horizon_flux_beside_a_static_mode);
    tcase_add_test(slow, a_resonance_without_spin_changes_nothing);
    tcase_add_test(quick, an_equatorial_orbit_may_be_on_a_resonance);
    tcase_add_test(quick, mirror_images_on_an_odd_resonance);
}
