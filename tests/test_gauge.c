/* Changes of gauge. */
#include "geometry.h"

START_TEST(the_helical_change_of_the_force)
{
    const double xi[4] = {0.3, 0.7, -0.2, 0.4}, still[4] = {0};
    double helical[4], general[4];
    /* 3 f Omega^2 (u^t)^2 xi^r in Schwarzschild (Barack and Sago, arXiv:gr-qc/0701069). */
    assert_ok(gsf_gauge_force_helical(test_orbit(0, 10, 0, 1), xi, helical, &error));
    assert_relative(helical[1], 3 * 0.8 * 1e-3 / 0.7 * xi[1], 1e-14);
    const gsf_orbit *kerr = test_orbit(0.9, 9, 0, -1);
    assert_ok(gsf_gauge_force_helical(kerr, xi, helical, &error));
    assert_ok(gsf_gauge_force(kerr, 17, xi, still, still, general, &error));
    for (int b = 0; b < 4; b++)
        assert_near(general[b], helical[b], 1e-16);
    assert_status(gsf_gauge_force_helical(test_orbit(0, 10, 0.1, 1), xi, helical, &error),
                  GSF_INVALID_ARGUMENT);
}
END_TEST

static gsf_orbit_state state_at(const gsf_orbit *orbit, double t)
{
    gsf_orbit_state state;
    assert_ok(gsf_orbit_evaluate(orbit, t, &state, &error));
    return state;
}

/* A vector that joins two geodesics changes no force, though each of its terms does. */
START_TEST(geodesic_deviation_changes_nothing)
{
    /* Five-point differences, in p for the vector and then in t for its derivatives. */
    static const double first[] = {1, -8, 0, 8, -1}, second[] = {-1, 16, -30, 16, -1};
    const double dp = 1e-2, t = 40, dt = 0.1;
    const gsf_orbit *orbit = test_orbit(0.9, 7, 0.3, 0.6);
    const double ut = state_at(orbit, t).u[0];
    double xi[4] = {0}, dot[4] = {0}, ddot[4] = {0}, ut_slope = 0, change[4], part[4];
    for (int k = 0; k < 5; k++)
        ut_slope += first[k] * state_at(orbit, t + (k - 2) * dt).u[0] / (12 * dt);
    for (int i = 0; i < 5; i++) {
        const gsf_orbit *neighbour = test_orbit(0.9, 7 + (i - 2) * dp, 0.3, 0.6);
        for (int k = 0; k < 5; k++) {
            const gsf_point at = state_at(neighbour, t + (k - 2) * dt).position;
            for (int b = 1; b < 4; b++) {
                const double share =
                    first[i] * (double[]){0, at.r, at.theta, at.phi}[b] / (12 * dp);
                xi[b] += k == 2 ? share : 0;
                dot[b] += share * ut * first[k] / (12 * dt);
                ddot[b] += share * ut * (ut * second[k] / dt + ut_slope * first[k]) / (12 * dt);
            }
        }
    }
    assert_ok(gsf_gauge_force(orbit, t, xi, dot, ddot, change, &error));
    assert_ok(gsf_gauge_force(orbit, t, xi, dot, (const double[4]){0}, part, &error));
    for (int b = 1; b < 4; b++)
        assert_near(change[b], 0, 1e-6 * fabs(part[b]));
}
END_TEST

/* A made-up mode of a vector field. The caller's h is minus its Lie derivative of g. */
typedef struct {
    double a, omega;
    int m;
    gsf_wave wave;
} pure_gauge;

static void tetrad_components(const pure_gauge *mode, double r, double theta, double complex xi[4])
{
    const double u = 1 / r, fall = mode->wave == GSF_WAVE_OUTGOING ? u : 1;
    xi[0] = (1 + 2 * I * u) * u * fall * sin(theta);
    xi[1] = (0.5 - I) * u * cos(theta) / (1 + u);
    xi[2] = (I + u) * u * sin(2 * theta);
    xi[3] = 0.3 * u * exp(u * cos(theta));
}

static void contravariant(const pure_gauge *mode, double r, double theta, double complex v[4])
{
    double complex e[4][4], xi[4];
    kerr_tetrad(mode->a, r, theta, e);
    tetrad_components(mode, r, theta, xi);
    for (int b = 0; b < 4; b++)
        v[b] = xi[1] * e[0][b] + xi[0] * e[1][b] - xi[3] * e[2][b] - xi[2] * e[3][b];
}

/* -(Lie_xi g)(l, e) for each tetrad vector e, in coordinates and by finite differences. */
static void along_l(const pure_gauge *mode, double r, double theta, double complex h[4])
{
    const double k = (r * r + mode->a * mode->a) * mode->omega - mode->a * mode->m,
                 delta = r * r - 2 * r + mode->a * mode->a;
    double complex v[4], slope[4][4], e[4][4];
    contravariant(mode, r, theta, v);
    for (int b = 0; b < 4; b++) {
        slope[0][b] = -I * mode->omega * v[b];
        slope[1][b] = (mode->wave == GSF_WAVE_OUTGOING ? I : -I) * k / delta * v[b];
        slope[2][b] = 0;
        slope[3][b] = I * mode->m * v[b];
    }
    for (int c = 1; c <= 2; c++)
        for (int i = -2; i <= 2; i++) {
            const double step = c == 1 ? 5e-4 * r : 5e-4,
                         weight = (double[]){1, -8, 0, 8, -1}[i + 2] / (12 * step);
            double complex there[4];
            contravariant(mode, r + (c == 1) * i * step, theta + (c == 2) * i * step, there);
            for (int b = 0; b < 4; b++)
                slope[c][b] += weight * there[b];
        }
    long double g[4][4], dg[2][4][4];
    kerr_metric(mode->a, r, theta, g);
    kerr_metric_slope(mode->a, r, theta, 1, dg[0]);
    kerr_metric_slope(mode->a, r, theta, 2, dg[1]);
    kerr_tetrad(mode->a, r, theta, e);
    h[0] = h[1] = h[2] = h[3] = 0;
    for (int i = 0; i < 16; i++) {
        const int a = i / 4, b = i % 4;
        double complex lie = v[1] * (double)dg[0][a][b] + v[2] * (double)dg[1][a][b];
        for (int c = 0; c < 4; c++)
            lie += (double)g[c][b] * slope[a][c] + (double)g[a][c] * slope[b][c];
        for (int j = 0; j < 4; j++)
            h[j] -= lie * e[0][a] * e[j][b];
    }
}

static gsf_complex to_api(double complex z)
{
    return (gsf_complex){creal(z), cimag(z)};
}

static int supply(double r, double theta, gsf_gauge_source *source, void *mode)
{
    double complex h[4];
    along_l(mode, r, theta, h);
    /* h_ll has the factor sin(theta) of xi_l. */
    *source = (gsf_gauge_source){to_api(h[0]), to_api(h[0] / tan(theta)), to_api(h[1]),
                                 to_api(h[2]), to_api(h[3])};
    return 0;
}

START_TEST(the_gauge_vector_undoes_a_pure_gauge_mode)
{
    pure_gauge modes[] = {{0, 0.3, 2, GSF_WAVE_OUTGOING},
                          {0.9, -0.2, 1, GSF_WAVE_OUTGOING},
                          {0.9, 0, 0, GSF_WAVE_OUTGOING},
                          {0, 0.3, 2, GSF_WAVE_INGOING},
                          {0.7, 0.5, -1, GSF_WAVE_INGOING}};
    pure_gauge *mode = &modes[_i];
    gsf_complex_estimate found[4];
    double complex expected[4];
    assert_ok(gsf_gauge_vector(mode->a, mode->m, mode->omega, mode->wave, supply, mode, 6, 1.1,
                               test_options(1e-6), found, &error));
    tetrad_components(mode, 6, 1.1, expected);
    const double input_error = 1e-12; /* Of the finite differences in along_l(). */
    for (int b = 0; b < 4; b++)
        assert_near(complex_of(found[b]), expected[b], found[b].error + input_error);
}
END_TEST

static int supply_too_slow(double r, double theta, gsf_gauge_source *source, void *cancel)
{
    source->ll.re = theta / r;
    return cancel != NULL;
}

START_TEST(a_mode_that_does_not_fall_off_is_reported)
{
    gsf_complex_estimate xi[4];
    assert_status(gsf_gauge_vector(0, 2, 0.3, GSF_WAVE_OUTGOING, supply_too_slow, NULL, 6, 1, NULL,
                                   xi, &error),
                  GSF_TOLERANCE_NOT_MET);
    assert_status(
        gsf_gauge_vector(0, 2, 0.3, GSF_WAVE_OUTGOING, supply_too_slow, xi, 6, 1, NULL, xi, &error),
        GSF_CANCELLED);
}
END_TEST

SUITE(gauge)
{
    TCase *quick = quick_case(suite);
    tcase_add_test(quick, the_helical_change_of_the_force);
    tcase_add_test(quick, geodesic_deviation_changes_nothing);
    tcase_add_loop_test(quick, the_gauge_vector_undoes_a_pure_gauge_mode, 0, 5);
    tcase_add_test(quick, a_mode_that_does_not_fall_off_is_reported);
}
