/* Waveforms, their amplitudes, and the fluxes on a resonance. */
#include "support.h"

#include <gsl/gsl_integration.h>

static gsf_strain strain_at(const gsf_waveform *waveform, double t)
{
    gsf_strain h;
    assert_ok(gsf_waveform_evaluate(waveform, 1, &t, &h, &error));
    return h;
}

/* The tests of FastEMRIWaveforms, whose amplitudes are interpolated. */
START_TEST(published_amplitudes)
{
    gsf_options *options = test_options(1e-9);
    gsf_complex_estimate h;
    assert_ok(gsf_options_set_basis(options, GSF_BASIS_SPHERICAL, &error));
    assert_ok(gsf_strain_amplitudes(test_orbit(0.94071396, 3.03167504, 0.23666111, 1), options, 1,
                                    &(gsf_mode_index){3, 2, 0, 4}, &h, &error));
    assert_relative(complex_of(h), 0.002753336140076555 + 0.004143260615912325 * I, 1e-7);
}
END_TEST

/* Both bases give the wave of one frequency, each with its own harmonics. */
START_TEST(the_bases_agree)
{
    const gsf_orbit *orbit = test_orbit(0.9, 5, 0.2, 0.7);
    const double c =
        0.9 * (orbit_value(orbit, GSF_ORBIT_OMEGA_PHI) + orbit_value(orbit, GSF_ORBIT_OMEGA_THETA));
    double complex sum[2] = {0, 0};
    for (int basis = 0; basis < 2; basis++)
        for (int l = 2; l <= 14; l++) {
            gsf_options *options = test_options(1e-8);
            gsf_complex_estimate h;
            gsf_harmonic *harmonic;
            gsf_estimate s;
            assert_ok(gsf_options_set_basis(options, basis, &error));
            /* The mixing is good to 1e-16, which is much for a high spherical mode. */
            ck_assert_int_le(
                gsf_strain_amplitudes(orbit, options, 1, &(gsf_mode_index){l, 1, 1, 0}, &h, &error),
                l > 7 ? GSF_TOLERANCE_NOT_MET : GSF_OK);
            assert_ok(gsf_harmonic_create(-2, l, 1, basis == GSF_BASIS_SPHERICAL ? 0 : c, &harmonic,
                                          &error));
            assert_ok(gsf_harmonic_evaluate(harmonic, 1, 0, &s, &error));
            gsf_harmonic_free(harmonic);
            sum[basis] += complex_of(h) * s.value;
        }
    assert_relative(sum[0], sum[1], 1e-8);
}
END_TEST

/* x_i x_j along the two polarizations of a direction. */
static double complex quadrupole(const gsf_orbit *orbit, const gsf_phases *start, double theta,
                                 double phi, double t)
{
    gsf_orbit_state state;
    assert_ok(gsf_orbit_evaluate_from(orbit, start, t, &state, &error));
    const gsf_point at = state.position;
    const double south =
        at.r * (sin(at.theta) * cos(theta) * cos(at.phi - phi) - cos(at.theta) * sin(theta));
    const double east = at.r * sin(at.theta) * sin(at.phi - phi);
    return south * south - east * east + 2 * I * south * east;
}

/* h+ + i hx is the second derivative of that, with corrections of the order of the speed. */
START_TEST(the_quadrupole_formula)
{
    static const double x[] = {1, 0.4, -0.7, 0, -1};
    const double p = 1e8, theta = _i == 4 ? 0 : 1.1, phi = 0.7, period = pow(p, 1.5),
                 h = 1e-3 * period;
    const gsf_orbit *orbit = test_orbit(0.5, p, 0.3, x[_i]);
    const gsf_phases start = {1, 2, 3};
    const gsf_waveform *waveform = test_waveform(orbit, &start, theta, phi, test_options(1e-4));
    for (int i = 0; i < 5; i++) {
        const double t = 1.3 * i * period;
        double complex second = 0;
        for (int k = -1; k <= 1; k++)
            second += (k ? 1 : -2) * quadrupole(orbit, &start, theta, phi, t + k * h) / (h * h);
        const gsf_strain found = strain_at(waveform, t);
        assert_near(p * (found.plus + I * found.cross), p * second, 3e-3);
    }
}
END_TEST

/* Edot = (1/16 pi) Int <(dh+/dt)^2 + (dhx/dt)^2>, under a long smooth window, at one azimuth. */
static double flux_of_strain(const gsf_orbit *orbit, const gsf_phases *start, double phi,
                             const gsf_options *options)
{
    enum { ANGLES = 7, SAMPLES = 6000 };
    static double times[2 * SAMPLES];
    static gsf_strain h[2 * SAMPLES];
    const double step = 1e-3;
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(ANGLES);
    for (int i = 0; i < 2 * SAMPLES; i++)
        times[i] = 2.0 * (i - i % 2) + i % 2 * step;
    double flux = 0;
    for (int j = 0; j < ANGLES; j++) {
        double cosine, weight, sum = 0, total = 0;
        gsf_waveform *waveform;
        gsl_integration_glfixed_point(-1, 1, j, &cosine, &weight, rule);
        ck_assert_int_le(
            gsf_waveform_create(orbit, start, acos(cosine), phi, options, &waveform, &error),
            GSF_TOLERANCE_NOT_MET);
        assert_ok(gsf_waveform_evaluate(waveform, COUNT(times), times, h, &error));
        gsf_waveform_free(waveform);
        for (int i = 2; i < 2 * SAMPLES; i += 2) {
            const double s = i / (2.0 * SAMPLES), window = exp(-1 / (s * (1 - s)));
            sum +=
                window * (pow(h[i + 1].plus - h[i].plus, 2) + pow(h[i + 1].cross - h[i].cross, 2));
            total += window;
        }
        flux += weight * sum / (8 * total * step * step);
    }
    gsl_integration_glfixed_table_free(rule);
    return flux;
}

START_TEST(the_strain_carries_the_flux)
{
    const gsf_orbit *orbit = test_orbit(0.9, 10, 0.3, 1);
    const gsf_options *options = test_options(1e-6);
    gsf_fluxes flux;
    assert_ok(gsf_weyl_flux(test_weyl(orbit, options), &flux, NULL, &error));
    assert_relative(flux_of_strain(orbit, NULL, 0, options), flux.edot_inf.value, 2e-5);
}
END_TEST

static const gsf_orbit *resonant_orbit(double e, double x)
{
    gsf_elements found;
    assert_ok(gsf_elements_of_resonance(0.9, e, x, 2, 3, &found, &error));
    return test_orbit(0.9, found.p.value, e, x);
}

/* The quadrupoles alone, from two phases that differ in sign. */
START_TEST(the_strain_carries_the_resonant_flux)
{
    const gsf_orbit *orbit = resonant_orbit(0.5, 0.35);
    gsf_options *options = test_options(1e-8);
    assert_ok(gsf_options_set_lmax(options, 2, &error));
    const double phases[] = {0.6, -0.6};
    gsf_fluxes flux[2];
    assert_status(gsf_weyl_resonant_flux(test_weyl(orbit, options), 2, 3, 2, phases, flux, &error),
                  GSF_TOLERANCE_NOT_MET);
    const double difference = fabs(flux[0].edot_inf.value - flux[1].edot_inf.value);
    double mean = 0;
    for (int i = 0; i < 5; i++)
        mean += flux_of_strain(orbit, &(gsf_phases){0, phases[0], 0}, 2 * PI * i / 5, options) / 5;
    assert_near(mean, flux[0].edot_inf.value, difference / 10);
}
END_TEST

START_TEST(resonant_fluxes_average_to_the_plain_ones)
{
    enum { PHASES = 8 };
    const gsf_weyl *weyl = test_weyl(resonant_orbit(0.2, 0.9), test_options(1e-4));
    double phases[PHASES];
    gsf_fluxes flux[PHASES], plain;
    for (int i = 0; i < PHASES; i++)
        phases[i] = PI * i / PHASES;
    assert_ok(gsf_weyl_resonant_flux(weyl, 2, 3, PHASES, phases, flux, &error));
    assert_ok(gsf_weyl_flux(weyl, &plain, NULL, &error));
    for (int k = 0; k < 6; k++) {
        double mean = 0;
        for (int i = 0; i < PHASES; i++)
            mean += ((const gsf_estimate *)&flux[i])[k].value / PHASES;
        const gsf_estimate expected = ((const gsf_estimate *)&plain)[k];
        assert_near(mean, expected.value, expected.error + ((const gsf_estimate *)flux)[k].error);
    }
    ck_assert(fabs(flux[0].qdot_hor.value / flux[PHASES / 2].qdot_hor.value - 1) > 1e-2);
    assert_status(gsf_weyl_resonant_flux(weyl, 1, 2, 1, phases, flux, &error),
                  GSF_INVALID_ARGUMENT);
    assert_message("is not 1/2");
}
END_TEST

/*
 * At each moment the wave is that of the geodesic with the same phases. The second orbit passes
 * through x = 0, where the wave must not jump.
 */
START_TEST(an_inspiral_gives_the_wave_of_each_geodesic)
{
    enum { TIMES = 600 };
    const double a = 0.9, theta = 1, phi = 2;
    const gsf_orbit *orbit = _i ? test_orbit(a, 14, 0, 1e-3) : test_orbit(a, 14, 0.2, 1);
    const gsf_inspiral *inspiral = test_inspiral(orbit, 1e-3, 4, test_options(1e-6));
    const gsf_options *options = test_options(1e-3);
    gsf_inspiral_state state;
    gsf_waveform *waveform;
    assert_ok(
        gsf_waveform_create_inspiral(inspiral, INFINITY, theta, phi, options, &waveform, &error));
    for (int k = 0; k < 2; k++) {
        double times[TIMES];
        gsf_strain h[TIMES];
        assert_ok(gsf_inspiral_sample(inspiral, k ? 0.9 : 0.01, &state, &error));
        for (int i = 0; i < TIMES; i++)
            times[i] = state.t.value + 3 * (i - 77);
        assert_ok(gsf_waveform_evaluate(waveform, TIMES, times, h, &error));
        ck_assert(!_i || (state.x.value < 0) == k);
        const gsf_orbit *now = test_orbit(a, state.p.value, state.e.value, state.x.value);
        const double t = _i ? state.phase_theta.value / orbit_value(now, GSF_ORBIT_OMEGA_THETA)
                            : state.phase_r.value / orbit_value(now, GSF_ORBIT_OMEGA_R);
        const gsf_phases start = {.phi = state.phase_phi.value -
                                         t * orbit_value(now, GSF_ORBIT_OMEGA_PHI)};
        const gsf_strain expected =
            strain_at(test_waveform(now, &start, theta, phi, test_options(1e-5)), t);
        assert_near(h[77].plus, expected.plus, fmin(h[77].error, 2e-4));
        assert_near(h[77].cross, expected.cross, fmin(h[77].error, 2e-4));
    }
    gsf_waveform_free(waveform);
}
END_TEST

SUITE(waveform)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_test(quick, published_amplitudes);
    tcase_add_test(quick, the_bases_agree);
    tcase_add_loop_test(quick, the_quadrupole_formula, 0, 5);
    tcase_add_test(slow, the_strain_carries_the_flux);
    tcase_add_test(slow, the_strain_carries_the_resonant_flux);
    tcase_add_test(slow, resonant_fluxes_average_to_the_plain_ones);
    tcase_add_loop_test(slow, an_inspiral_gives_the_wave_of_each_geodesic, 0, 2);
}
