/* Geodesics. */
#include "geometry.h"

/* From pybhpt (Z. Nasipak), commit 1ccff1e: a, p, e, x, then the quantities in their order. */
static const double published[][11] = {
    {0, 8, 0.5, 0.6, 9.5971486993739308e-01, 2.2023910451573947, 8.6231578947368561,
     1.6646911845727964e-02, 3.5113285038637004e-02, 3.5113285038637032e-02,
     8.2446070647969627e-01},
    {0.5, 12, 0.3, -1, 9.6678428008638395e-01, -4.1986161174629437, 0, 1.3862587346715227e-02,
     2.2638442809263352e-02, -2.2043473332460064e-02, 8.7215511049448291e-01},
    {0.9, 8, 0.9, 0.7, 9.8832273098368140e-01, 2.3818567237858295, 5.9143937581806769,
     3.3833773546195914e-03, 4.7477229542153407e-03, 5.1441788708872522e-03,
     9.5820714295596665e-01},
    {0.999, 3.5, 0.4, 0.8, 8.9523755499247770e-01, 1.9013363553672085, 2.1048174790621923,
     4.9965678843334332e-02, 9.5307877648652409e-02, 1.2377103208019838e-01,
     6.0284936513927045e-01}};

START_TEST(published_values)
{
    const double *row = published[_i];
    const gsf_orbit *orbit = test_orbit(row[0], row[1], row[2], row[3]);
    for (int q = GSF_ORBIT_ENERGY; q <= GSF_ORBIT_Z0; q++)
        assert_relative(orbit_value(orbit, q), row[4 + q], 1e-13);
}
END_TEST

static double separatrix(double a, double e, double x)
{
    gsf_estimate p;
    assert_ok(gsf_orbit_separatrix(a, e, x, &p, &error));
    if (GSF_ESCALATES) /* Long double leaves 2e-13 at a = 0.9999. */
        assert_near(p.error, 0, 1e-13);
    return p.value;
}

/* Bardeen, Press and Teukolsky, Astrophys. J. 178, 347 (1972). */
START_TEST(circular_closed_forms)
{
    static const double spins[] = {0, 0.9, -0.9, 0.9999, -0.9999};
    const long double a = spins[_i], z1 = 1 + cbrtl(1 - a * a) * (cbrtl(1 + a) + cbrtl(1 - a));
    const long double z2 = sqrtl(3 * a * a + z1 * z1);
    const double isco = (double)(3 + z2 - copysignl(sqrtl((3 - z1) * (3 + z1 + 2 * z2)), a));
    assert_relative(separatrix(spins[_i], 0, 1), isco, 1e-14);

    const double radii[] = {isco * 0.995, isco, isco + 1, 1e6};
    for (int i = 0; i < COUNT(radii); i++) {
        const gsf_orbit *orbit = test_orbit(spins[_i], radii[i], 0, 1);
        const long double v = 1 / sqrtl(radii[i]), v2 = v * v, av3 = a * v * v2,
                          q = sqrtl(1 - 3 * v2 + 2 * av3);
        const long double omega = v * v2 / (1 + av3),
                          epicycle = 1 - 6 * v2 + 8 * av3 - 3 * a * a * v2 * v2;
        assert_relative(orbit_value(orbit, GSF_ORBIT_ENERGY), (double)((1 - 2 * v2 + av3) / q),
                        1e-14);
        assert_relative(orbit_value(orbit, GSF_ORBIT_OMEGA_PHI), (double)omega, 1e-14);
        assert_relative(orbit_value(orbit, GSF_ORBIT_Z0), (double)(q / (1 + av3)), 1e-14);
        assert_near(orbit_value(orbit, GSF_ORBIT_OMEGA_R_SQUARE) / (double)(omega * omega),
                    (double)epicycle, 1e-14);
        ck_assert(i > 0 || orbit_value(orbit, GSF_ORBIT_OMEGA_R) == 0);
    }
}
END_TEST

START_TEST(refusals_give_the_limit)
{
    gsf_orbit *orbit;
    assert_near(separatrix(0, 0.25, 0.3), 6.5, 1e-14);
    assert_status(gsf_orbit_create(0, 6.4, 0.25, 0.3, &orbit, &error), GSF_NO_ORBIT);
    assert_message("separatrix at p = 6.5");
    assert_status(gsf_orbit_create(0, 3, 0, 1, &orbit, &error), GSF_NO_ORBIT);
    assert_message("light ring at p = 3");
    ck_assert_ptr_null(orbit);
}
END_TEST

START_TEST(the_separatrix_divides_the_orbits)
{
    seed(_i);
    const double a = uniform(-1, 1), e = uniform(0, 0.95), x = uniform(-1, 1),
                 limit = separatrix(a, e, x);
    gsf_orbit *orbit;
    for (int i = 0; i < 50; i++)
        assert_status(gsf_orbit_create(a, uniform(0.01, limit), e, x, &orbit, &error),
                      GSF_NO_ORBIT);
    /* The radial period grows as the logarithm of the distance. */
    double period[3];
    for (int i = 0; i < 3; i++)
        period[i] =
            1 / orbit_value(test_orbit(a, limit + 1e-7 / pow(10, i), e, x), GSF_ORBIT_OMEGA_R);
    assert_relative(period[2] - period[1], period[1] - period[0], 1e-3);
}
END_TEST

/* a, the distance of p from the separatrix, e and x. */
static const double corners[][4] = {
    {0, 3, 0, 1},         {0, 2, 0.3, 0},         {0.9, 1, 0.5, 0},   {0.9, 2, 0.2, 0.001},
    {-0.7, 1, 0.4, -1},   {-0.7, 1e-9, 0.3, 0.6}, {0.9, 2, 0.9, 0.7}, {0.9999, 0.1, 0.3, 0.95},
    {0.9999, 1, 0, -0.4}, {0.5, 1e5, 0.6, 0.3}};

static gsf_orbit *corner(int i, int mirror)
{
    const double *c = corners[i];
    return test_orbit(mirror * c[0], separatrix(c[0], c[2], c[3]) + c[1], c[2], mirror * c[3]);
}

static gsf_orbit_state state_at(const gsf_orbit *orbit, double t)
{
    gsf_orbit_state state;
    assert_ok(gsf_orbit_evaluate(orbit, t, &state, &error));
    return state;
}

START_TEST(the_velocity_carries_the_constants)
{
    const gsf_orbit *orbit = corner(_i, 1);
    const double a = corners[_i][0], energy = orbit_value(orbit, GSF_ORBIT_ENERGY),
                 lz = orbit_value(orbit, GSF_ORBIT_LZ);
    const double scale = sqrt(orbit_value(orbit, GSF_ORBIT_CARTER) + lz * lz);
    seed(_i);
    for (int i = 0; i < 20; i++) {
        const gsf_orbit_state s =
            state_at(orbit, uniform(-50, 50) / orbit_value(orbit, GSF_ORBIT_OMEGA_THETA));
        long double g[4][4], lower[4] = {0}, norm = 0;
        kerr_metric(a, s.position.r, s.position.theta, g);
        for (int b = 0; b < 16; b++) {
            lower[b / 4] += g[b / 4][b % 4] * s.u[b % 4];
            norm += g[b / 4][b % 4] * s.u[b / 4] * s.u[b % 4];
        }
        const double z = cos(s.position.theta), cot = z / sin(s.position.theta);
        assert_near((double)norm, 1, 1e-13 * s.u[0]);
        assert_near((double)lower[0], energy, 1e-13);
        assert_near((double)lower[3], -lz, 1e-13 * scale);
        assert_near((double)(lower[2] * lower[2]) + pow(a * z, 2) * (1 - energy * energy) +
                        pow(lz * cot, 2),
                    orbit_value(orbit, GSF_ORBIT_CARTER), 1e-13 * scale * scale);
    }
}
END_TEST

/* Gauss's rule on the velocity must return the change of position. */
START_TEST(the_path_follows_the_velocity)
{
    const gsf_orbit *orbit = corner(_i, 1);
    const double node = sqrt(0.6), step = 1e-3 / orbit_value(orbit, GSF_ORBIT_OMEGA_THETA);
    seed(_i);
    for (int i = 0; i < 10; i++) {
        const double t = uniform(-1e4, 1e4) * step;
        const gsf_point from = state_at(orbit, t - step).position,
                        to = state_at(orbit, t + step).position;
        double moved[4] = {0};
        for (int k = -1; k <= 1; k++) {
            const gsf_orbit_state s = state_at(orbit, t + k * node * step);
            for (int b = 1; b < 4; b++)
                moved[b] += step * (k ? 5 : 8) / 9 * s.u[b] / s.u[0];
        }
        assert_near(to.r - from.r, moved[1], 1e-13 * to.r);
        assert_near(to.theta - from.theta, moved[2], 1e-13);
        assert_near(to.phi - from.phi, moved[3], 1e-13);
    }
}
END_TEST

START_TEST(mirror_images_agree)
{
    const gsf_orbit *orbit = corner(_i, 1), *image = corner(_i, -1);
    for (int q = GSF_ORBIT_ENERGY; q <= GSF_ORBIT_GAMMA; q++) {
        const bool odd = q == GSF_ORBIT_LZ || q == GSF_ORBIT_OMEGA_PHI;
        if (!odd || corners[_i][3] != 0)
            assert_relative(orbit_value(image, q), (odd ? -1 : 1) * orbit_value(orbit, q), 1e-15);
    }
}
END_TEST

START_TEST(a_polar_orbit_is_the_limit)
{
    const gsf_orbit *polar = test_orbit(0.9, 8, 0.3, 0), *near = test_orbit(0.9, 8, 0.3, 1e-15);
    assert_relative(orbit_value(polar, GSF_ORBIT_OMEGA_PHI), orbit_value(near, GSF_ORBIT_OMEGA_PHI),
                    1e-14);
    assert_near(state_at(polar, 500).position.phi, state_at(near, 500).position.phi, 1e-13);
    gsf_orbit_state start;
    assert_ok(gsf_orbit_evaluate_mino(polar, 0, &start, &error));
    ck_assert(start.position.theta == 0 && start.u[2] > 0 && isfinite(start.u[3]));
}
END_TEST

/* Periastron is 4e-5 outside the horizon, where Omega_phi is within 1e-3 of the hole's 1/2. */
START_TEST(an_orbit_may_graze_a_nearly_extremal_horizon)
{
    const gsf_orbit *orbit = test_orbit(-0.9999999999852, 1.3795488, 0.37948, -1);
    assert_near(orbit_value(orbit, GSF_ORBIT_OMEGA_PHI), -0.5, 1e-3);
}
END_TEST

SUITE(orbit)
{
    TCase *quick = quick_case(suite);
    tcase_add_loop_test(quick, published_values, 0, COUNT(published));
    tcase_add_loop_test(quick, circular_closed_forms, 0, 5);
    tcase_add_test(quick, refusals_give_the_limit);
    tcase_add_loop_test(quick, the_separatrix_divides_the_orbits, 0, 12);
    tcase_add_loop_test(quick, the_velocity_carries_the_constants, 0, COUNT(corners));
    tcase_add_loop_test(quick, the_path_follows_the_velocity, 0, COUNT(corners));
    tcase_add_loop_test(quick, mirror_images_agree, 0, COUNT(corners));
    tcase_add_test(quick, a_polar_orbit_is_the_limit);
    add_escalating_test(slow_case(suite), an_orbit_may_graze_a_nearly_extremal_horizon, 0, 1);
}
