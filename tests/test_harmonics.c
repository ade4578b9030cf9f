/* Spin-weighted spheroidal harmonics. */
#include "bench/baseline.h"
#include "support.h"

#include <gsl/gsl_sf_legendre.h>
#include <stdlib.h>

static void release(void *handle)
{
    gsf_harmonic_free(handle);
}

static gsf_harmonic *harmonic(int s, int l, int m, double c)
{
    gsf_harmonic *h;
    assert_ok(gsf_harmonic_create(s, l, m, c, &h, &error));
    free_after_test(h, release);
    return h;
}

static double value(const gsf_harmonic *h, double theta, int order)
{
    gsf_estimate v;
    assert_ok(gsf_harmonic_evaluate(h, theta, order, &v, &error));
    return v.value;
}

static double eigenvalue(const gsf_harmonic *h)
{
    gsf_estimate lambda;
    assert_ok(gsf_harmonic_eigenvalue(h, &lambda, &error));
    return lambda.value;
}

static double mixing(const gsf_harmonic *h, int j)
{
    gsf_estimate b;
    assert_ok(gsf_harmonic_mixing(h, j, &b, &error));
    return b.value;
}

static double overlap(const gsf_harmonic *u, const gsf_harmonic *v)
{
    double sum = 0;
    for (int j = 0; j < 2 * GSF_LMAX; j++)
        sum += mixing(u, j) * mixing(v, j);
    return sum;
}

/* From the tests of the Black Hole Perturbation Toolkit's SpinWeightedSpheroidalHarmonics. */
START_TEST(published_values)
{
    assert_relative(eigenvalue(harmonic(2, 2, 2, 0.1)), -0.66407962199376178, 1e-15);
    assert_relative(eigenvalue(harmonic(2, 10, 10, 1.2345)), 79.76477183487565, 1e-15);
    assert_near(value(harmonic(-2, 7, 2, 0.01), PI / 2, 0), -0.17001322692047803, 1e-15);
    assert_near(value(harmonic(0, 1, 0, 0.01), 0, 0), 0.48860446631177094, 1e-15);
    assert_near(value(harmonic(0, 2, 2, 1e-8), 0.3, 1) * cos(0.4), 0.20088968520084053, 1e-15);
    assert_near(mixing(harmonic(-2, 5, 2, 0.1), 4), -0.0169795873354771, 1e-6);
}
END_TEST

START_TEST(spherical_limits)
{
    assert_near(value(harmonic(2, 2, 2, 0), 1.1, 0), sqrt(5 / PI) / 2 * pow(sin(0.55), 4), 1e-15);
    for (int m = 0; m <= 500; m += 125)
        assert_near(value(harmonic(0, 500, m, 0), 1.25, 0),
                    gsl_sf_legendre_sphPlm(500, m, cos(1.25)), 1e-13);
    for (int s = -2; s <= 2; s++) {
        const double pole = sqrt(1001 / (4 * PI));
        assert_near(value(harmonic(s, 500, -s, 0), 0, 0), s % 2 ? -pole : pole, 1e-13);
        assert_near(value(harmonic(s, 500, s, 0), PI, 0), pole, 1e-13);
        assert_near(value(harmonic(s, 500, 7, 0), 0, 0), 0, 0);
    }
    /* The slope of Y_l1 at the pole is -sqrt(l (l+1) (2l+1)/(4 pi))/2. */
    assert_relative(value(harmonic(0, 500, 1, 0), 0, 1), -sqrt(500.0 * 501 * 1001 / (4 * PI)) / 2,
                    1e-13);
}
END_TEST

typedef struct {
    int s, l, m;
    double c;
} mode;

/* Half of them have small l and large c, where eigenvalues pair up. */
static mode random_mode(int index, int lmax)
{
    seed(index);
    const int s = pick(-2, 2), l = pick(abs(s), index % 2 ? lmax : 9);
    return (mode){s, l, pick(-l, l), uniform(-50, 50)};
}

START_TEST(eigenvalues_match_a_dense_solver)
{
    const mode k = random_mode(_i, 80);
    double size;
    const gsf_harmonic *h = harmonic(k.s, k.l, k.m, k.c);
    assert_near(eigenvalue(h), baseline_eigenvalue(k.s, k.l, k.m, k.c, &size),
                1e-13 * (pow(k.l + 80, 2) + k.c * k.c));
    if (k.l > fabs(k.c))
        assert_near(fabs(mixing(h, k.l)), size, 1e-12);
}
END_TEST

START_TEST(they_solve_the_equation)
{
    const mode k = random_mode(_i, 500);
    const gsf_harmonic *h = harmonic(k.s, k.l, k.m, k.c);
    const double separation = eigenvalue(h) - k.c * k.c + 2 * k.m * k.c,
                 size = pow(k.l + fabs(k.c) + 1, 2);
    for (int i = 0; i < 5; i++) {
        const double theta = uniform(0.2, PI - 0.2), z = cos(theta), sine = sin(theta);
        const double potential =
            k.c * z * (k.c * z - 2 * k.s) - pow((k.m + k.s * z) / sine, 2) + k.s + separation;
        assert_near(value(h, theta, 2) + z / sine * value(h, theta, 1),
                    -potential * value(h, theta, 0), 1e-13 * size);
        /* Each higher derivative is the slope of the one before. */
        for (int order = 3; order <= 4; order++)
            assert_near((value(h, theta + 1e-7, order - 1) - value(h, theta - 1e-7, order - 1)) /
                            2e-7,
                        value(h, theta, order), 1e-7 * pow(size, order / 2.0));
    }
}
END_TEST

START_TEST(they_are_orthonormal_and_symmetric)
{
    const mode k = random_mode(_i, 499);
    const gsf_harmonic *h = harmonic(k.s, k.l, k.m, k.c);
    assert_near(overlap(h, h), 1, 1e-14);
    assert_near(overlap(h, harmonic(k.s, k.l + 1, k.m, k.c)), 0, 1e-14);
    const double theta = uniform(1.6, 3), here = value(h, theta, 0);
    assert_near(value(harmonic(-k.s, k.l, -k.m, -k.c), theta, 0), (k.m + k.s) % 2 ? -here : here,
                1e-13);
    assert_near(value(harmonic(-k.s, k.l, k.m, k.c), PI - theta, 0), (k.l + k.m) % 2 ? -here : here,
                1e-13);
}
END_TEST

/* Pairs that M cannot tell apart: a wrong mixture would break the Teukolsky-Starobinsky identity.
 */
START_TEST(paired_modes_are_not_mixed)
{
    const int l = 4 + _i, m = -2;
    const double c = 50, theta = 0.15;
    const gsf_harmonic *h = harmonic(-1, l, m, c);
    const double lambda = eigenvalue(h), sine = sin(theta), cot = cos(theta) / sine,
                 q = m / sine - c * sine;
    /* L_0 L_1 S_-1 = sqrt(lambda^2 + 4 m c - 4 c^2) S_+1, with L_n = d_theta - q + n cot(theta). */
    const double q_slope = -m * cot / sine - c * cos(theta), s = value(h, theta, 0),
                 slope = value(h, theta, 1);
    const double once = slope + (cot - q) * s;
    const double twice =
        value(h, theta, 2) + (cot - q) * slope - (1 / (sine * sine) + q_slope) * s - q * once;
    const double constant = sqrt(lambda * lambda + 4 * m * c - 4 * c * c);
    assert_near(twice / constant, value(harmonic(1, l, m, c), theta, 0), 1e-13);
}
END_TEST

START_TEST(the_sign_is_continuous)
{
    static const int modes[][3] = {{-2, 2, 2}, {-2, 3, -1}, {2, 6, 0},
                                   {0, 5, 1},  {1, 30, 4},  {-2, 100, 20}};
    const int *k = modes[_i];
    const gsf_harmonic *before = harmonic(k[0], k[1], k[2], -50);
    for (int i = -99; i <= 100; i++) {
        const gsf_harmonic *now = harmonic(k[0], k[1], k[2], i / 2.0);
        ck_assert_double_gt(overlap(before, now), 0.9);
        before = now;
    }
}
END_TEST

START_TEST(the_largest_spheroidicities_match_a_dense_solver)
{
    const mode k = {_i % 3, 2 + 3 * (_i % 3), 2, (_i % 2 ? -1 : 1) * (230 + 14 * _i)};
    double size;
    assert_near(eigenvalue(harmonic(k.s, k.l, k.m, k.c)),
                baseline_eigenvalue(k.s, k.l, k.m, k.c, &size), 1e-12 * k.c * k.c);
}
END_TEST

SUITE(harmonics)
{
    TCase *quick = quick_case(suite);
    tcase_add_test(quick, published_values);
    tcase_add_test(quick, spherical_limits);
    tcase_add_loop_test(quick, eigenvalues_match_a_dense_solver, 0, 40);
    tcase_add_loop_test(quick, they_solve_the_equation, 0, 20);
    tcase_add_loop_test(quick, they_are_orthonormal_and_symmetric, 0, 20);
    tcase_add_loop_test(quick, paired_modes_are_not_mixed, 0, 4);
    tcase_add_loop_test(slow_case(suite), the_sign_is_continuous, 0, 6);
    tcase_add_loop_test(quick, the_largest_spheroidicities_match_a_dense_solver, 0, 6);
}
