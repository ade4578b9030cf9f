/* Adiabatic inspirals. */
#include "support.h"

static gsf_inspiral_state sample(const gsf_inspiral *inspiral, double fraction)
{
    gsf_inspiral_state state;
    assert_ok(gsf_inspiral_sample(inspiral, fraction, &state, &error));
    return state;
}

/* Peters, Phys. Rev. 136, B1224 (1964): p goes as e^(12/19) (1 + 121 e^2/304)^(870/2299). */
START_TEST(the_weak_field)
{
    const double p = 1e6, e = _i ? 0.3 : 0, ratio = 1e-3;
    const gsf_inspiral_state end =
        sample(test_inspiral(test_orbit(0, p, e, 1), ratio, p / 2, test_options(1e-5)), 1);
    if (e == 0) {
        assert_relative(end.t.value, 5 / (256 * ratio) * (pow(p, 4) - pow(end.p.value, 4)), 3e-5);
        assert_relative(end.phase_phi.value, (pow(p, 2.5) - pow(end.p.value, 2.5)) / (32 * ratio),
                        3e-5);
        ck_assert(end.e.value == 0 && end.e.error == 0 && end.x.value == 1 && end.x.error == 0);
        return;
    }
    const double f = end.e.value;
    assert_relative(
        end.p.value / p,
        pow(f / e, 12.0 / 19) * pow((304 + 121 * f * f) / (304 + 121 * e * e), 870.0 / 2299), 3e-5);
}
END_TEST

enum { P, E, X, RADIAL, POLAR, AZIMUTHAL, VARIABLES };

static void drift(double a, const double y[VARIABLES], const gsf_options *options,
                  double rate[VARIABLES])
{
    gsf_orbit *orbit;
    gsf_rates rates;
    assert_ok(gsf_orbit_create(a, y[P], y[E], y[X], &orbit, &error));
    assert_ok(gsf_rates_average(orbit, options, &rates, &error));
    const double found[VARIABLES] = {rates.pdot.value,
                                     rates.eccdot.value,
                                     rates.xdot.value,
                                     orbit_value(orbit, GSF_ORBIT_OMEGA_R),
                                     orbit_value(orbit, GSF_ORBIT_OMEGA_THETA),
                                     orbit_value(orbit, GSF_ORBIT_OMEGA_PHI)};
    for (int i = 0; i < VARIABLES; i++)
        rate[i] = found[i];
    gsf_orbit_free(orbit);
}

/* The classical Runge-Kutta method in t, on the average rates, shares nothing with the solver. */
START_TEST(plain_steps_in_time_give_the_same_path)
{
    enum { STEPS = 4 };
    static const double orbits[][4] = {{0.9, 12, 0.2, 1}, {0.9, 14, 0, -0.4}};
    const double *o = orbits[_i], time = 40, h = time / STEPS;
    const gsf_options *options = test_options(1e-8);
    double y[VARIABLES] = {o[1], o[2], o[3]};
    for (int step = 0; step < STEPS; step++) {
        double rate[VARIABLES] = {0}, sum[VARIABLES] = {0}, at[VARIABLES];
        for (int stage = 0; stage < 4; stage++) {
            for (int i = 0; i < VARIABLES; i++)
                at[i] = y[i] + h * (stage < 3 ? 0.5 : 1) * rate[i];
            drift(o[0], at, options, rate);
            for (int i = 0; i < VARIABLES; i++)
                sum[i] += h * rate[i] / (stage % 3 ? 3 : 6);
        }
        for (int i = 0; i < VARIABLES; i++)
            y[i] += sum[i];
    }
    const double ratio = 1e-5;
    gsf_inspiral_state state;
    const gsf_inspiral *inspiral =
        test_inspiral(test_orbit(o[0], o[1], o[2], o[3]), ratio, 3, test_options(1e-5));
    assert_ok(gsf_inspiral_evaluate(inspiral, time / ratio, &state, &error));
    const gsf_estimate found[VARIABLES] = {state.p,       state.e,           state.x,
                                           state.phase_r, state.phase_theta, state.phase_phi};
    for (int i = 0; i < VARIABLES; i++)
        assert_estimate(found[i], y[i] / (i >= RADIAL ? ratio : 1), 1e-4,
                        1e-8 * fabs(found[i].value));
}
END_TEST

/* The end is that of a run to 1e-6, with 51 fluxes. */
START_TEST(it_reaches_the_separatrix_with_few_fluxes)
{
    const gsf_inspiral *inspiral =
        test_inspiral(test_orbit(0.9, 10, 0.3, 1), 1, 0, test_options(1e-3));
    const gsf_inspiral_state start = sample(inspiral, 0), end = sample(inspiral, 1);
    gsf_estimate separatrix;
    assert_ok(gsf_orbit_separatrix(0.9, end.e.value, 1, &separatrix, &error));
    assert_near(end.p.value - separatrix.value, 1e-4, 1e-9);
    assert_estimate(end.t, 239.537608, 1e-3, 7e-5);
    ck_assert(start.t.value == 0 && start.p.value == 10 && start.e.value == 0.3 &&
              start.phase_phi.value == 0);
    ck_assert_int_le(gsf_inspiral_flux_count(inspiral), 20);
    gsf_inspiral_state state;
    assert_ok(gsf_inspiral_evaluate(inspiral, sample(inspiral, 0.4).t.value, &state, &error));
    assert_near(state.p.value, sample(inspiral, 0.4).p.value, 1e-9);
    assert_status(gsf_inspiral_evaluate(inspiral, 240, &state, &error), GSF_INVALID_ARGUMENT);
    assert_message("end of the inspiral");
}
END_TEST

START_TEST(what_cannot_inspiral_is_named)
{
    gsf_inspiral *inspiral;
    assert_status(
        gsf_inspiral_create(test_orbit(0, 5, 0, 1), NULL, 1e-5, 0, NULL, &inspiral, &error),
        GSF_NO_ORBIT);
    assert_message("unstable");
    assert_status(
        gsf_inspiral_create(test_orbit(0, 7, 0, 1), NULL, 1e-5, 2, NULL, &inspiral, &error),
        GSF_INVALID_ARGUMENT);
    assert_message("only 1 above the separatrix");
    assert_status(gsf_inspiral_create(test_orbit(0, 7, 0, 1), NULL, 0, 0, NULL, &inspiral, &error),
                  GSF_INVALID_ARGUMENT);
    assert_message("mass ratio");
}
END_TEST

START_TEST(an_eccentric_start_near_the_separatrix)
{
    const gsf_inspiral_state end =
        sample(test_inspiral(test_orbit(0, 7.2, 0.5, 1), 1e-5, 0, test_options(1e-2)), 1);
    assert_estimate(end.t, 50955.0, 1e-2, 0.5);
    assert_estimate(end.e, 0.502876, 1e-4, 5e-7);
}
END_TEST

/* On a circle the time is the integral of dp/pdot, here by Simpson's rule in ln(p - 1). */
START_TEST(a_circle_round_a_nearly_extremal_hole)
{
    enum { INTERVALS = 96 };
    const double a = _i ? 0.9999 : 0.99;
    const gsf_inspiral_state end =
        sample(test_inspiral(test_orbit(a, 20, 0, 1), 1, 0, test_options(1e-3)), 1);
    const double step = log(19 / (end.p.value - 1)) / INTERVALS;
    double time = 0;
    for (int i = 0; i <= INTERVALS; i++) {
        const double height = 19 * exp(-i * step);
        double rate[VARIABLES];
        drift(a, (double[VARIABLES]){1 + height, 0, 1}, test_options(1e-5), rate);
        time -= (i % INTERVALS ? 2 + 2 * (i % 2) : 1) * step / 3 * height / rate[P];
    }
    assert_estimate(end.t, time, 1e-3, 5e-5 * time);
}
END_TEST

START_TEST(a_start_within_the_default_end_goes_half_way)
{
    assert_near(
        sample(test_inspiral(test_orbit(0, 6.00002, 0, 1), 1, 0, test_options(1e-2)), 1).p.value,
        6.00001, 1e-12);
}
END_TEST

/* The second of 24 samples, where two passes agree by accident. The value is of a run to 1e-6. */
START_TEST(the_error_early_in_a_long_inspiral)
{
    const gsf_inspiral *inspiral =
        test_inspiral(test_orbit(-0.9, 600, 0.75, 1), 1e-5, 0, test_options(3e-3));
    assert_estimate(sample(inspiral, 1.0 / 23).e, 0.4573717, 3e-3, 5e-8);
}
END_TEST

/* At this time x has just passed 0, by less than its error. The value is of a tighter run. */
START_TEST(the_error_of_phase_phi_holds_its_jump)
{
    const gsf_inspiral *inspiral =
        test_inspiral(test_orbit(0.9, 10, 0, 0.003), 1e-5, 0, test_options(1e-2));
    gsf_inspiral_state state;
    assert_ok(gsf_inspiral_evaluate(inspiral, 6259585, &state, &error));
    assert_near(state.phase_phi.value, -203204, state.phase_phi.error);
    assert_ok(gsf_inspiral_evaluate(inspiral, 7e6, &state, &error));
    ck_assert(state.x.value < 0 && state.phase_phi.error < -2e-2 * state.phase_phi.value);
}
END_TEST

START_TEST(the_errors_start_from_zero)
{
    const gsf_orbit *orbit = test_orbit(0.9, 10, 0, 1);
    gsf_inspiral_state state;
    assert_ok(gsf_inspiral_evaluate(test_inspiral(orbit, 1e-7, 0, test_options(1e-5)), 1, &state,
                                    &error));
    assert_estimate(state.phase_phi, orbit_value(orbit, GSF_ORBIT_OMEGA_PHI), 1e-8, 1e-10);
}
END_TEST

/* Over a moment the phases show the frequencies, which an inspiral has from elliptic integrals. */
START_TEST(the_frequencies_are_those_of_the_geodesic)
{
    seed(_i);
    const double a = _i ? uniform(-0.999, 0.999) : 0, e = _i % 3 ? uniform(0, 0.3) : 0;
    const double x = _i % 2 ? 1 : uniform(-1, 1), gap = pow(10, uniform(-3, 3));
    gsf_estimate separatrix;
    assert_ok(gsf_orbit_separatrix(a, e, x, &separatrix, &error));
    const gsf_inspiral_plan plan = {a, separatrix.value + gap, e, x, 1e-15, .duration = 1e-3};
    const gsf_inspiral_state end = sample(test_planned(plan, NULL, test_options(0.5)), 1);
    const gsf_orbit *orbit = test_orbit(a, plan.p, e, x);
    const gsf_estimate phase[3] = {end.phase_r, end.phase_theta, end.phase_phi};
    for (int i = 0; i < 3; i++) {
        const double expected = plan.duration * orbit_value(orbit, GSF_ORBIT_OMEGA_R + i);
        assert_near(phase[i].value, expected, phase[i].error + 1e-13 * fabs(expected));
        assert_near(phase[i].error, 0, 1e-8 * fabs(expected) + 1e-13);
    }
}
END_TEST

/* Peters again: p^4 falls at the rate 256 eta/5. */
START_TEST(the_time_to_the_plunge_gives_p)
{
    const double ratio = 1e-3, end = 5e5, time = 5 / (256 * ratio) * (pow(1e6, 4) - pow(end, 4));
    const gsf_inspiral *inspiral = test_planned(
        (gsf_inspiral_plan){0, 0, 0, 1, ratio, .time_to_plunge = time, .end_gap = end - 6}, NULL,
        test_options(1e-5));
    gsf_estimate p;
    assert_ok(gsf_inspiral_initial_p(inspiral, &p, &error));
    assert_estimate(p, 1e6, 1e-5, 5);
    ck_assert(sample(inspiral, 0).p.value == p.value && sample(inspiral, 1).t.value == time);
}
END_TEST

/* The orbit passes through x = 0, where phase_phi jumps. */
START_TEST(backwards_leads_to_the_start)
{
    const gsf_options *options = test_options(1e-5);
    const gsf_inspiral_plan forth = {
        0.9, 30, 0, 1e-4, 1e-2, .duration = 1e6, .start = {1, 2, 3}, .phase_kind = GSF_PHASES_TIME};
    const gsf_inspiral_state end = sample(test_planned(forth, NULL, options), 1);
    ck_assert(end.t.value == 1e6 && end.t.error == 0 && end.x.value < 0);
    const gsf_inspiral_plan back = {
        0.9,
        end.p.value,
        0,
        end.x.value,
        1e-2,
        .duration = -1e6,
        .start = {end.phase_r.value, end.phase_theta.value, end.phase_phi.value},
        .phase_kind = GSF_PHASES_TIME};
    gsf_inspiral_state start;
    assert_ok(gsf_inspiral_evaluate(test_planned(back, NULL, options), -1e6, &start, &error));
    assert_near(start.p.value, 30, start.p.error + end.p.error);
    assert_near(start.x.value, 1e-4, start.x.error + 2 * end.x.error);
    assert_near(start.phase_phi.value, 3,
                fmin(start.phase_phi.error + 4 * end.phase_phi.error, 0.1));
}
END_TEST

/* An error of the fluxes changes only what the chirp adds to a phase. */
START_TEST(a_short_duration_takes_few_rough_fluxes)
{
    const gsf_inspiral_plan plan = {0.9, 10, 0.3, 1, 1e-5, .duration = 700};
    const gsf_inspiral *inspiral = test_planned(plan, NULL, test_options(1e-2));
    const gsf_inspiral_state end = sample(inspiral, 1);
    ck_assert_int_le(gsf_inspiral_flux_count(inspiral), 5);
    double y[VARIABLES] = {10, 0.3, 1}, rate[VARIABLES];
    drift(0.9, y, test_options(1e-6), rate);
    for (int i = P; i <= E; i++)
        y[i] += plan.duration / 2 * plan.mass_ratio * rate[i];
    const double middle = orbit_value(test_orbit(0.9, y[P], y[E], 1), GSF_ORBIT_OMEGA_PHI);
    assert_estimate(end.phase_phi, plan.duration * middle, 1e-7, 1e-8);
}
END_TEST

SUITE(inspiral)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, the_weak_field, 0, 2);
    tcase_add_loop_test(slow, plain_steps_in_time_give_the_same_path, 0, 2);
    tcase_add_test(slow, it_reaches_the_separatrix_with_few_fluxes);
    tcase_add_test(quick, what_cannot_inspiral_is_named);
    tcase_add_test(slow, an_eccentric_start_near_the_separatrix);
    tcase_add_loop_test(slow, a_circle_round_a_nearly_extremal_hole, 0, 2);
    tcase_add_test(quick, a_start_within_the_default_end_goes_half_way);
    tcase_add_test(slow, the_error_early_in_a_long_inspiral);
    tcase_add_test(slow, the_error_of_phase_phi_holds_its_jump);
    tcase_add_test(quick, the_errors_start_from_zero);
    tcase_add_loop_test(quick, the_frequencies_are_those_of_the_geodesic, 0, 6);
    tcase_add_test(quick, the_time_to_the_plunge_gives_p);
    tcase_add_test(quick, backwards_leads_to_the_start);
    tcase_add_test(quick, a_short_duration_takes_few_rough_fluxes);
}
