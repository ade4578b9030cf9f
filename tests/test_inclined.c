/* The self-force on inclined orbits. */
#include "support.h"

static gsf_vector part_at(const gsf_force *force, gsf_force_part part, double q_r, double q_theta)
{
    gsf_vector value;
    assert_ok(gsf_force_evaluate(force, part, q_r, q_theta, &value, &error));
    return value;
}

static void assert_same_force(gsf_vector u, gsf_vector v, double slack)
{
    for (int c = 0; c < 4; c++)
        assert_near(u.lower[c].value, v.lower[c].value,
                    u.lower[c].error + v.lower[c].error + slack);
}

static void assert_fluxes_balanced(const gsf_orbit *orbit, const gsf_force *force, double tolerance)
{
    gsf_fluxes f;
    gsf_estimate edot, lzdot, qdot;
    assert_ok(gsf_weyl_flux(test_weyl(orbit, test_options(tolerance / 100)), &f, NULL, &error));
    assert_ok(gsf_force_losses(force, &edot, &lzdot, &error));
    assert_ok(gsf_force_carter_loss(force, &qdot, &error));
    assert_estimate(edot, f.edot_inf.value + f.edot_hor.value, tolerance, f.edot_inf.error);
    assert_estimate(lzdot, f.lzdot_inf.value + f.lzdot_hor.value, 10 * tolerance,
                    f.lzdot_inf.error);
    assert_estimate(qdot, f.qdot_inf.value + f.qdot_hor.value, tolerance, f.qdot_inf.error);
}

static void assert_orthogonal(const gsf_orbit *orbit, const gsf_force *force)
{
    for (int i = 0; i < 20; i++) {
        gsf_orbit_state s;
        assert_ok(gsf_orbit_evaluate_mino(orbit, 0.05 + 0.37 * i, &s, &error));
        const gsf_vector a = part_at(force, GSF_FORCE_TOTAL, s.q_r, s.q_theta);
        double product = 0, bound = 0;
        for (int c = 0; c < 4; c++) {
            product += s.u[c] * a.lower[c].value;
            bound += fabs(s.u[c]) * a.lower[c].error;
        }
        assert_near(product, 0, bound);
    }
}

/*
 * Found one point at a time, from the l-modes of gsf/metric.h with B fitted: covariant total,
 * completion and B. `within` is the largest error of the total, and that of B is a 60th of it.
 */
static const struct {
    double a, p, e, x;
    gsf_gauge gauge;
    double tolerance, q_r, q_theta, within, total[4], completion[4], b[4];
} checkpoints[] = {{0.9,
                    8,
                    0,
                    0.5,
                    GSF_GAUGE_ORG,
                    1e-7,
                    0,
                    0.66493308536964302,
                    3.3e-10,
                    {-1.08361402956e-04, -6.65341001235e-03, 2.19974262713e-02, -1.33282639877e-02},
                    {1.44032857623e-04, 8.45630910459e-03, 2.17648319346e-02, -1.92110335369e-02},
                    {6.857820032e-06, 8.010967240e-03, -1.971924146e-04, -2.164848645e-05}},
                   {0.5,
                    10,
                    0,
                    0.02,
                    GSF_GAUGE_ORG,
                    1e-7,
                    0,
                    0.56543808101103465,
                    1.9e-10,
                    {-8.71523145335e-05, -4.73957352587e-03, 2.74304443996e-03, 2.53450113943e-04},
                    {-7.85481764547e-06, 5.15732033188e-03, 3.73939276735e-04, -1.22878527790e-03},
                    {1.024013899e-06, 5.124496596e-03, -3.251806746e-05, -1.322003886e-07}},
                   {0.9,
                    8,
                    0,
                    0.5,
                    GSF_GAUGE_IRG,
                    1e-7,
                    0,
                    0.66493308536964302,
                    3.1e-10,
                    {-9.94661051731e-05, -6.64029204867e-03, 2.18392859582e-02, -1.34270350618e-02},
                    {1.44032857623e-04, 8.45630910459e-03, 2.17648319346e-02, -1.92110335369e-02},
                    {6.857820036e-06, 8.010967240e-03, -1.971924151e-04, -2.164848615e-05}},
                   {0.9,
                    10,
                    0.1,
                    0.5,
                    GSF_GAUGE_ORG,
                    1e-4,
                    1.0687822889932446,
                    1.4396924049215873,
                    3.2e-08,
                    {7.45291663061e-05, -4.73682389790e-03, 2.03581442640e-03, -2.23357430635e-03},
                    {-6.31979005960e-05, 6.28938628406e-03, 6.27425887888e-04, -4.08329169976e-03},
                    {-1.290521239e-04, 5.646053787e-03, 5.147116934e-04, 3.104078981e-04}},
                   {0.7,
                    7,
                    0.12,
                    0,
                    GSF_GAUGE_ORG,
                    1e-3,
                    1.3076167746820817,
                    3.127377127609563,
                    3.7e-06,
                    {-5.70588907962e-05, -1.08444343553e-02, 4.24235646821e-03, -1.09251056909e-04},
                    {-3.05904712933e-05, 1.21294373030e-02, -3.07842798740e-03, 9.58779683093e-05},
                    {-2.549659691e-04, 1.136210194e-02, 1.112885186e-03, -6.389387220e-08}}};

START_TEST(checkpoints_fluxes_and_orthogonality)
{
    const double tolerance = checkpoints[_i].tolerance, within = checkpoints[_i].within;
    const double q_r = checkpoints[_i].q_r, q_theta = checkpoints[_i].q_theta;
    const gsf_orbit *orbit =
        test_orbit(checkpoints[_i].a, checkpoints[_i].p, checkpoints[_i].e, checkpoints[_i].x);
    gsf_options *options = test_options(tolerance);
    assert_ok(gsf_options_set_gauge(options, checkpoints[_i].gauge, &error));
    const gsf_force *force = test_force(orbit, options);
    const gsf_vector total = part_at(force, GSF_FORCE_TOTAL, q_r, q_theta),
                     completion = part_at(force, GSF_FORCE_COMPLETION, q_r, q_theta),
                     b = part_at(force, GSF_FORCE_B, q_r, q_theta);
    for (int c = 0; c < 4; c++) {
        assert_near(total.lower[c].value, checkpoints[_i].total[c], total.lower[c].error + within);
        assert_near(total.lower[c].error, 0, 0.05 * tolerance);
        assert_near(completion.lower[c].value, checkpoints[_i].completion[c],
                    completion.lower[c].error + 1e-13);
        assert_near(b.lower[c].value, checkpoints[_i].b[c], b.lower[c].error + within / 60);
    }
    assert_fluxes_balanced(orbit, force, tolerance);
    assert_orthogonal(orbit, force);
}
END_TEST

START_TEST(matched_parameters_are_the_analytic_ones)
{
    const gsf_orbit *orbit = test_orbit(0.9, 14, 0, -0.6);
    gsf_options *options = test_options(1e-6);
    const gsf_force *analytic = test_force(orbit, options);
    assert_ok(gsf_options_set_regularization(options, GSF_REGULARIZATION_MATCHED, &error));
    const gsf_force *matched = test_force(orbit, options);
    for (int q = 0; q < 6; q++) {
        for (gsf_force_part part = GSF_FORCE_A; part <= GSF_FORCE_B; part++) {
            const gsf_vector fitted = part_at(matched, part, 0, q);
            assert_same_force(fitted, part_at(analytic, part, 0, q), 0);
            assert_near(fitted.lower[1].error / fitted.lower[1].value, 0, 1e-6);
        }
        assert_same_force(part_at(matched, GSF_FORCE_TOTAL, 0, q),
                          part_at(analytic, GSF_FORCE_TOTAL, 0, q), 0);
    }
    assert_fluxes_balanced(orbit, analytic, 1e-6);
}
END_TEST

START_TEST(the_spherical_basis_is_refused_off_the_equator_of_a_spinning_hole)
{
    gsf_options *options = test_options(1e-3);
    gsf_force *force;
    assert_ok(gsf_options_set_basis(options, GSF_BASIS_SPHERICAL, &error));
    assert_status(gsf_force_create(test_orbit(0.9, 14, 0, 0.6), options, &force, &error),
                  GSF_NOT_SUPPORTED);
    assert_message("spheroidal basis");
    const gsf_orbit *orbit = test_orbit(0, 14, 0, 0.6);
    assert_same_force(part_at(test_force(orbit, options), GSF_FORCE_TOTAL, 0, 1),
                      part_at(test_force(orbit, test_options(1e-4)), GSF_FORCE_TOTAL, 0, 1), 0);
}
END_TEST

static const double tilts[][2] = {{0, 0.999}, {0, 0.3},    {0, 1e-3},  {0, 0},
                                  {0, -0.05}, {0, -0.999}, {0.1, -0.6}};

START_TEST(at_zero_spin_it_is_the_equatorial_force_rotated)
{
    const double e = tilts[_i][0], x = tilts[_i][1], tilt = sqrt(1 - x * x);
    const gsf_options *options = test_options(e > 0 ? 1e-3 : 1e-6);
    const gsf_force *flat = test_force(test_orbit(0, 15, e, 1), options);
    const gsf_force *tilted = test_force(test_orbit(0, 15, e, x), options);
    seed(_i);
    for (int i = 0; i < 20; i++) {
        /* cos(theta) = tilt cos(q_theta), and the force has no part out of the plane. */
        const double q_r = uniform(-7, 7), q_theta = i < 2 ? 1e-3 * (2 * i - 1) : uniform(-7, 7);
        const double south = tilt * sin(q_theta) / hypot(x, tilt * sin(q_theta));
        gsf_vector expected = part_at(flat, GSF_FORCE_TOTAL, q_r, 0);
        const gsf_estimate along = expected.lower[3];
        expected.lower[2] = (gsf_estimate){south * along.value, along.error};
        expected.lower[3] = (gsf_estimate){x * along.value, fabs(x) * along.error};
        assert_same_force(part_at(tilted, GSF_FORCE_TOTAL, q_r, q_theta), expected, 1e-17);
    }
}
END_TEST

/* e and x of an orbit and of its limit. The force differs by the square root of 1 - |x|. */
static const double limits[][4] = {{0, 1 - 1e-14, 0, 1}, {0, -1 + 1e-14, 0, -1},
                                   {0, 1e-7, 0, 0},      {0, -1e-7, 0, 0},
                                   {1e-7, 0.5, 0, 0.5},  {0.1, 1 - 1e-14, 0.1, 1}};

START_TEST(limits_are_continuous)
{
    const gsf_options *options = test_options(1e-5);
    const double *row = limits[_i];
    const gsf_force *near = test_force(test_orbit(0.9, 12, row[0], row[1]), options);
    const gsf_force *limit = test_force(test_orbit(0.9, 12, row[2], row[3]), options);
    for (int q = 1; q < 6; q++)
        assert_same_force(part_at(near, GSF_FORCE_TOTAL, 2 * q, q),
                          part_at(limit, GSF_FORCE_TOTAL, 2 * q, q), 1e-8);
}
END_TEST

START_TEST(at_the_pole_only_the_contravariant_phi_component_is_lost)
{
    const gsf_force *force = test_force(test_orbit(0.9, 12, 0, 0), test_options(1e-5));
    const gsf_vector pole = part_at(force, GSF_FORCE_TOTAL, 0, 0);
    assert_same_force(pole, part_at(force, GSF_FORCE_TOTAL, 0, 1e-9), 1e-10);
    ck_assert(isinf(pole.upper[3].error) && isfinite(pole.upper[2].error));
}
END_TEST

/* At Omega_r/Omega_theta = 2/3 some modes that are not axisymmetric in time are static. */
START_TEST(a_resonance_is_like_its_neighbours)
{
    double p = 11;
    for (int i = 0; i < 40; i++) {
        const gsf_orbit *orbit = test_orbit(0.5, p, 0.05, -0.8);
        p -= 30 *
             (orbit_value(orbit, GSF_ORBIT_OMEGA_R) / orbit_value(orbit, GSF_ORBIT_OMEGA_THETA) -
              2.0 / 3);
    }
    const gsf_options *options = test_options(1e-3);
    const gsf_orbit *orbit = test_orbit(0.5, p, 0.05, -0.8);
    assert_relative(3 * orbit_value(orbit, GSF_ORBIT_OMEGA_R),
                    2 * orbit_value(orbit, GSF_ORBIT_OMEGA_THETA), 1e-14);
    const gsf_force *on = test_force(orbit, options);
    const gsf_force *beside = test_force(test_orbit(0.5, p + 1e-5, 0.05, -0.8), options);
    assert_same_force(part_at(on, GSF_FORCE_TOTAL, 1, 2), part_at(beside, GSF_FORCE_TOTAL, 1, 2),
                      2e-8);
    assert_fluxes_balanced(orbit, on, 1e-3);
}
END_TEST

START_TEST(the_fourier_series_gives_the_force)
{
    enum { N = 10, K = 40 };
    static gsf_complex_estimate coefficient[(2 * N + 1) * (2 * K + 1)][4];
    const double e = _i == 0 ? 0 : 0.05, x = _i == 1 ? 1 : 0.7, q_r = 0.8, q_theta = 2.1;
    const gsf_force *force = test_force(test_orbit(0.9, 12, e, x), test_options(1e-3));
    for (gsf_force_part part = GSF_FORCE_TOTAL; part <= GSF_FORCE_CONSERVATIVE; part++) {
        assert_ok(gsf_force_fourier(force, part, N, K, coefficient, &error));
        const gsf_vector a = part_at(force, part, q_r, q_theta);
        for (int c = 0; c < 4; c++) {
            double complex sum = 0;
            for (int n = -N, i = 0; n <= N; n++)
                for (int k = -K; k <= K; k++, i++) {
                    sum += complex_of(coefficient[i][c]) * cexp(I * (n * q_r + k * q_theta));
                    assert_near(coefficient[i][c].error, 0, 1e-4);
                }
            assert_near(sum, a.lower[c].value, 1e-10);
        }
    }
}
END_TEST

SUITE(inclined)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, the_fourier_series_gives_the_force, 0, 2);
    tcase_add_test(quick, at_the_pole_only_the_contravariant_phi_component_is_lost);
    tcase_add_test(quick, the_spherical_basis_is_refused_off_the_equator_of_a_spinning_hole);
    tcase_add_loop_test(slow, the_fourier_series_gives_the_force, 2, 3);
    tcase_add_loop_test(slow, checkpoints_fluxes_and_orthogonality, 0, COUNT(checkpoints));
    tcase_add_test(slow, matched_parameters_are_the_analytic_ones);
    tcase_add_loop_test(slow, at_zero_spin_it_is_the_equatorial_force_rotated, 0, COUNT(tilts));
    tcase_add_loop_test(slow, limits_are_continuous, 0, COUNT(limits));
    tcase_add_test(slow, a_resonance_is_like_its_neighbours);
}
