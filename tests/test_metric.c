/* The metric perturbation. */
#include "geometry.h"

static gsf_options *options_in(gsf_gauge gauge, double tolerance)
{
    gsf_options *options = test_options(tolerance);
    assert_ok(gsf_options_set_gauge(options, gauge, &error));
    return options;
}

static gsf_metric_value metric_at(const gsf_metric *metric, gsf_point point)
{
    gsf_metric_value h;
    assert_ok(gsf_metric_evaluate(metric, &point, &h, &error));
    return h;
}

static gsf_metric_value completion_at(const gsf_metric *metric, gsf_side side, gsf_point point)
{
    gsf_metric_value h;
    assert_ok(gsf_metric_completion(metric, side, &point, &h, &error));
    return h;
}

/* a, p, e, x, the tolerance, and the point's t and r. The last is between the turning points. */
static const double cases[][7] = {
    {0, 10, 0, 1, 1e-9, 0, 25},      {0.9, 6, 0, 1, 1e-9, 7, 2.5},
    {-0.9, 12, 0, 1, 1e-9, 0, 40},   {0, 14, 0, -0.5, 1e-6, 20, 4},
    {0.7, 12, 0.2, 1, 1e-7, 30, 4},  {0.5, 16, 0.1, 0.6, 1e-5, 30, 3.5},
    {0.9, 14, 0.3, 1, 1e-3, 0, 19.5}};

START_TEST(it_solves_the_vacuum_equations_and_returns_both_scalars)
{
    const double *c = cases[_i / 2], tolerance = c[4];
    const gsf_point point = {c[5], c[6], 1.1, 0.6};
    const gsf_orbit *orbit = test_orbit(c[0], c[1], c[2], c[3]);
    const gsf_options *options = options_in((gsf_gauge)(_i % 2), tolerance);
    const gsf_metric_value h = metric_at(test_metric(test_hertz(orbit, options)), point);
    const curvature found = perturbed_curvature(c[0], &point, &h);
    assert_near(found.ricci, 0, 1e-10 * found.riemann);
    for (int s = -2; s <= 2; s += 4) {
        gsf_complex_estimate psi;
        assert_ok(gsf_weyl_evaluate(test_weyl(orbit, options), s, &point, &psi, &error));
        assert_near(s > 0 ? found.psi0 : found.psi4, complex_of(psi),
                    psi.error + 3 * tolerance * found.riemann);
        ck_assert_double_gt(cabs(complex_of(psi)), 10 * tolerance * found.riemann);
    }
}
END_TEST

/* R S exp(i m phi - i omega t) of one mode. */
static double complex mode_at(double a, int s, gsf_side side, const gsf_amplitude *mode,
                              const gsf_point *p)
{
    gsf_radial *radial;
    gsf_harmonic *harmonic;
    gsf_radial_value r;
    gsf_estimate angular;
    assert_ok(gsf_radial_create(s, mode->l, mode->m, a, mode->omega, &radial, &error));
    assert_ok(gsf_radial_evaluate(radial, side, p->r, &r, &error));
    assert_ok(gsf_harmonic_create(s, mode->l, mode->m, a * mode->omega, &harmonic, &error));
    assert_ok(gsf_harmonic_evaluate(harmonic, p->theta, 0, &angular, &error));
    gsf_radial_free(radial);
    gsf_harmonic_free(harmonic);
    return unscaled(mode->z) * unscaled(r.value) * angular.value *
           cexp(I * (mode->m * p->phi - mode->omega * p->t));
}

/* Each route, side and kind of frequency: generic, static with m != 0, and with K(r+) = 0. */
START_TEST(the_curvature_returns_a_callers_own_mode)
{
    static const gsf_amplitude modes[] = {
        {3, -2, 0.4, {0.3, -0.8, 0, 0}}, {2, 1, 0, {1, 0.5, 0, 0}}, {4, 0, 0, {-1, 2, 0, 0}}};
    const gsf_amplitude *mode = &modes[_i / 8];
    const int s = _i & 1 ? 2 : -2;
    const gsf_side side = (gsf_side)(_i >> 1 & 1);
    const gsf_gauge gauge = (gsf_gauge)(_i >> 2 & 1);
    const gsf_point point = {2, 4.5, 2.0, -1};
    gsf_hertz *hertz;
    assert_ok(gsf_hertz_create_from_modes(0.8, s, side, 1, mode, options_in(gauge, 1e-10), &hertz,
                                          &error));
    const gsf_metric_value h = metric_at(test_metric(hertz), point);
    gsf_hertz_free(hertz);

    const curvature found = perturbed_curvature(0.8, &point, &h);
    const double complex zeta4 = cpow(point.r - 0.8 * I * cos(point.theta), 4);
    assert_near(found.ricci, 0, 1e-10 * found.riemann);
    assert_near(s > 0 ? found.psi0 : found.psi4,
                mode_at(0.8, s, side, mode, &point) / (s > 0 ? 1 : zeta4), 1e-10 * found.riemann);

    /* The gauge conditions hold, and so do their derivatives. */
    const int null = gauge == GSF_GAUGE_IRG ? 0 : 1;
    const double size = cabs(complex_of(h.tetrad[2][2]));
    for (int b = 0; b < 4; b++) {
        assert_near(complex_of(h.tetrad[null][b]), 0, 1e-12 * size);
        assert_near(complex_of(h.dtetrad[2][3][b]), 0, 1e-12 * size);
        assert_near(complex_of(h.ddtetrad[null][b][1][2]), 0, 1e-12 * size);
    }
}
END_TEST

START_TEST(derivatives_are_those_of_the_components)
{
    const gsf_metric *metric =
        test_metric(test_hertz(test_orbit(0.9, 10, 0, 1), test_options(1e-11)));
    const double step = 1e-4, shift[4] = {_i == 0, _i == 1, _i == 2, _i == 3};
    static gsf_metric_value h[3];
    for (int k = -1; k <= 1; k++)
        h[k + 1] = metric_at(metric, (gsf_point){k * step * shift[0], 4 + k * step * shift[1],
                                                 1 + k * step * shift[2], k * step * shift[3]});
    for (int i = 0; i < 16; i++) {
        const int a = i / 4, b = i % 4;
        assert_near((h[2].h[a][b].value - h[0].h[a][b].value) / (2 * step), h[1].dh[a][b][_i].value,
                    1e-6);
        assert_near((complex_of(h[2].dtetrad[a][b][1]) - complex_of(h[0].dtetrad[a][b][1])) /
                        (2 * step),
                    complex_of(h[1].ddtetrad[a][b][1][_i]), 1e-7);
    }
}
END_TEST

/* The closed forms of Zerilli, and of Detweiler and Poisson, arXiv:gr-qc/0312010. */
START_TEST(the_schwarzschild_completion)
{
    const gsf_orbit *orbit = test_orbit(0, 10, 0, 1);
    const gsf_metric *metric = test_metric(test_hertz(orbit, NULL));
    const double energy = orbit_value(orbit, GSF_ORBIT_ENERGY),
                 lz = orbit_value(orbit, GSF_ORBIT_LZ);
    const gsf_point sphere = {0, 10, 0.8, 0};
    const gsf_metric_value in = completion_at(metric, GSF_SIDE_IN, sphere),
                           up = completion_at(metric, GSF_SIDE_UP, sphere);
    assert_relative(up.h[0][0].value, -2 * energy / 10, 1e-15);
    assert_relative(up.h[1][1].value, -2 * energy / 6.4, 1e-15);
    assert_relative(up.h[0][3].value, 2 * lz * pow(sin(0.8), 2) / 10, 1e-15);
    assert_relative(in.h[0][0].value, up.h[0][0].value, 1e-15);
    assert_relative(in.h[0][3].value, up.h[0][3].value, 1e-15);
}
END_TEST

/* At a = 0 the angular momentum of a tilted orbit has the same size, about another axis. */
START_TEST(a_tilted_completion_is_the_flat_one_rotated)
{
    const double x = _i / 2 ? -0.6 : 0.6;
    const gsf_orbit *orbit = test_orbit(0, 10, 0, x), *flat = test_orbit(0, 10, 0, 1);
    gsf_orbit_state body, level;
    assert_ok(gsf_orbit_evaluate(orbit, 40, &body, &error));
    assert_ok(gsf_orbit_evaluate(flat, 40, &level, &error));
    const gsf_metric_value h = completion_at(test_metric(test_hertz(orbit, test_options(1e-13))),
                                             (gsf_side)(_i % 2), body.position);
    const gsf_metric_value same =
        completion_at(test_metric(test_hertz(flat, NULL)), (gsf_side)(_i % 2), level.position);
    assert_relative(h.h[0][2].value * body.u[2] + h.h[0][3].value * body.u[3],
                    same.h[0][3].value * level.u[3], 1e-13);
}
END_TEST

START_TEST(the_dipole_is_a_vacuum_solution_on_one_side)
{
    const gsf_orbit *orbit = test_orbit(0, 10, 0, -1);
    gsf_options *options = test_options(1e-8);
    assert_ok(gsf_options_set_frame(options, _i ? GSF_FRAME_BLACK_HOLE : GSF_FRAME_CENTRE_OF_MASS,
                                    &error));
    const gsf_metric *metric = test_metric(test_hertz(orbit, options));
    const gsf_point point = {13, _i ? 15 : 6, 1, 0.3};
    const gsf_metric_value h = completion_at(metric, (gsf_side)_i, point);
    const curvature found = perturbed_curvature(0, &point, &h);
    assert_near(found.ricci, 0, 1e-10 * found.riemann);
    assert_near(found.psi0, 0, 1e-10 * found.riemann);
    ck_assert(h.h[0][1].value != 0 &&
              completion_at(metric, (gsf_side)!_i, point).h[0][1].value == 0);

    gsf_metric_value unused;
    assert_status(gsf_metric_evaluate(test_metric(test_hertz(test_orbit(0.5, 10, 0, 1), options)),
                                      &point, &unused, &error),
                  GSF_NOT_SUPPORTED);
}
END_TEST

/* Sec. III D of arXiv:1004.2276: the odd part of h is one order in the distance below the even. */
START_TEST(near_the_body_h_is_even)
{
    const gsf_metric *metric =
        test_metric(test_hertz(test_orbit(0.5, 10, 0, 1), test_options(1e-2)));
    double odd_over_even[2];
    for (int i = 0; i < 2; i++) {
        const double d = 0.16 / (1 + i);
        double odd = 0, even = 0;
        const gsf_metric_value out =
            metric_at(metric, (gsf_point){0, 10 * (1 + d), PI / 2 + d / 2, d / 3});
        const gsf_metric_value in =
            metric_at(metric, (gsf_point){0, 10 * (1 - d), PI / 2 - d / 2, -d / 3});
        for (int k = 0; k < 16; k++) {
            odd += cabs(complex_of(out.tetrad[k / 4][k % 4]) - complex_of(in.tetrad[k / 4][k % 4]));
            even +=
                cabs(complex_of(out.tetrad[k / 4][k % 4]) + complex_of(in.tetrad[k / 4][k % 4]));
        }
        odd_over_even[i] = odd / even;
    }
    assert_near(odd_over_even[0] / odd_over_even[1], 2, 0.3);
    ck_assert_double_lt(odd_over_even[1], 0.2);
}
END_TEST

/* h_uu of l = 2 at a = 0.9, p = 6 in each basis, from an independent 220-bit calculation. */
START_TEST(lmodes_at_the_body)
{
    static const double expected[][2] = {{-0.302357930870494254, -0.302357930870494254},
                                         {-0.302068530820210188, -0.302989200349962798}};
    const gsf_orbit *orbit = test_orbit(0.9, 6, 0, 1);
    gsf_options *options = test_options(1e-8);
    assert_ok(gsf_options_set_basis(options, (gsf_basis)(_i / 2), &error));
    const gsf_metric *metric = test_metric(test_hertz(orbit, options));
    gsf_orbit_state body;
    static gsf_metric_value h[4];
    assert_ok(gsf_orbit_evaluate(orbit, 5, &body, &error));
    assert_ok(gsf_metric_lmodes(metric, (gsf_side)(_i % 2), &body.position, 3, h, &error));
    double huu = 0;
    for (int k = 0; k < 16; k++)
        huu += h[2].h[k / 4][k % 4].value * body.u[k / 4] * body.u[k % 4];
    assert_relative(huu, expected[_i / 2][_i % 2], 1e-13);
    assert_near(h[1].h[0][0].value, 0, 0);
    assert_status(gsf_metric_evaluate(metric, &(gsf_point){0, 6, 1, 1}, h, &error),
                  GSF_INVALID_ARGUMENT);
    assert_message("sphere");
}
END_TEST

/* The value is that in quadruple precision. It is nearly all the completion, 2 alpha (1 - 2/r). */
START_TEST(h_tt_keeps_its_digits_at_the_horizon)
{
    gsf_metric_value h;
    assert_ok(
        gsf_metric_evaluate(test_metric(test_hertz(test_orbit(0, 1000, 0, 1), test_options(1e-3))),
                            &(gsf_point){0, 2.00001, 0.625, 0}, &h, &error));
    assert_estimate(h.h[0][0], -1.001498369323346e-8, 1e-9, 1e-23);
}
END_TEST

SUITE(metric)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, it_solves_the_vacuum_equations_and_returns_both_scalars, 0, 6);
    tcase_add_loop_test(slow, it_solves_the_vacuum_equations_and_returns_both_scalars, 6,
                        2 * COUNT(cases));
    tcase_add_loop_test(quick, the_curvature_returns_a_callers_own_mode, 0, 24);
    tcase_add_loop_test(quick, derivatives_are_those_of_the_components, 0, 4);
    tcase_add_test(quick, the_schwarzschild_completion);
    tcase_add_loop_test(quick, a_tilted_completion_is_the_flat_one_rotated, 0, 4);
    tcase_add_loop_test(quick, the_dipole_is_a_vacuum_solution_on_one_side, 0, 2);
    tcase_add_test(slow, near_the_body_h_is_even);
    tcase_add_loop_test(quick, lmodes_at_the_body, 0, 4);
    tcase_add_test(quick, h_tt_keeps_its_digits_at_the_horizon);
}
