/* Radial solutions. */
#include "bench/baseline.h"
#include "support.h"

#include <stdlib.h>

typedef struct {
    int s, l, m;
    double a, omega, r;
} mode;

static gsf_radial_value solve(mode k, gsf_side side, double *lambda)
{
    gsf_radial *radial;
    gsf_radial_value value;
    gsf_estimate separation;
    assert_ok(gsf_radial_create(k.s, k.l, k.m, k.a, k.omega, &radial, &error));
    const gsf_status status = gsf_radial_evaluate(radial, side, k.r, &value, &error);
    if (GSF_ESCALATES || status != GSF_TOLERANCE_NOT_MET) /* 1e-13 can take escalation. */
        assert_ok(status);
    assert_ok(gsf_radial_eigenvalue(radial, &separation, &error));
    gsf_radial_free(radial);
    if (lambda)
        *lambda = separation.value;
    return value;
}

static double complex dlog(mode k, gsf_side side)
{
    return complex_of(solve(k, side, NULL).dlog);
}

START_TEST(published_values)
{
    /* The tests of the Black Hole Perturbation Toolkit's Teukolsky package. */
    const gsf_radial_value in = solve((mode){2, 2, 2, 0.5, 0.1, 10}, GSF_SIDE_IN, NULL);
    assert_relative(unscaled(in.value), 0.8151274455692312 + 0.5569358329985331 * I, 1e-14);
    assert_relative(unscaled(in.derivative), 0.032005838396104935 - 0.07297367974124509 * I, 1e-14);
    assert_relative(unscaled(solve((mode){2, 2, 2, 1.0 / 3, 0, 10}, GSF_SIDE_UP, NULL).value),
                    1.7315110733101529e-05 - 8.5951614122181100e-07 * I, 1e-14);
    assert_relative(unscaled(solve((mode){2, 2, 0, 1.0 / 3, 0, 10}, GSF_SIDE_IN, NULL).value), 1,
                    1e-14);
    /* pybhpt (Z. Nasipak), commit 1ccff1e. */
    assert_relative(unscaled(solve((mode){-2, 2, 2, 0, 0.0632, 10}, GSF_SIDE_UP, NULL).value),
                    7.8307371048099449e+03 - 3.5737402010618866e+03 * I, 1e-14);
    assert_relative(dlog((mode){-2, 100, 100, 0.9, 6.4, 6}, GSF_SIDE_IN),
                    1.8418781462491854e+01 + 2.1059371314201822e-01 * I, 1e-13);
    assert_relative(dlog((mode){-2, 30, 30, 0.999, 12, 1.5}, GSF_SIDE_UP),
                    5.0893994987689224 + 2.8492474743058089 * I, 1e-13);
}
END_TEST

/* Where other solvers fail, and the corners of the promised range. */
static const mode hard[] = {{-2, 25, 25, 0.9, 6, 3},        {-2, 4, 2, 0.5, 17, 8},
                            {-2, 40, -7, 0.9, -30, 5},      {-2, 150, 1, 0.9, 0.064, 6},
                            {-2, 300, 300, 0.9999, 30, 4},  {-2, 2, 2, 0.9999, 1e-10, 10},
                            {-2, 300, 5, -0.3, -1e-10, 20}, {-2, 3, 3, 0.6, 0.5, 4},
                            {-2, 12, -9, -0.9999, 0, 1.1},  {-2, 2, 0, 0, 30, 2000}};

static mode random_mode(int index)
{
    if (index < COUNT(hard))
        return hard[index];
    seed(index);
    const int s = pick(-2, 2), l = abs(s) + (int)pow(298, uniform(0, 1)), m = pick(-l, l);
    const double a = index % 3 ? uniform(-1, 1) : 0.9999, horizon = 1 + sqrt(1 - a * a);
    const double choices[] = {0, fmin(fmax(m * a / (2 * horizon), -30), 30), uniform(-30, 30),
                              pow(10, uniform(-10, 0))};
    return (mode){s, l, m, a, choices[pick(0, 3)], horizon + pow(10, uniform(-1, 2))};
}

/* Delta^(s+1) (R_in R_up' - R_up R_in') over 2^exponent, and its error. */
static double complex wronskian(mode k, int *exponent, double *bound)
{
    const gsf_radial_value in = solve(k, GSF_SIDE_IN, NULL), up = solve(k, GSF_SIDE_UP, NULL);
    const double complex u = in.value.re + I * in.value.im, v = up.value.re + I * up.value.im;
    const double complex gap = complex_of(up.dlog) - complex_of(in.dlog);
    int shift[2];
    frexp(cabs(u), &shift[0]);
    frexp(cabs(v), &shift[1]);
    *exponent = in.value.exponent + up.value.exponent + shift[0] + shift[1];
    *bound = in.value.error / cabs(u) + up.value.error / cabs(v) +
             (in.dlog.error + up.dlog.error) / cabs(gap);
    return pow((k.r - 1) * (k.r - 1) - (1 - k.a) * (1 + k.a), k.s + 1) * (u * ldexp(1, -shift[0])) *
           (v * ldexp(1, -shift[1])) * gap;
}

START_TEST(the_wronskian_is_constant)
{
    mode k = random_mode(_i);
    int exponent[2];
    double bound[2];
    const double complex here = wronskian(k, &exponent[0], &bound[0]);
    k.r *= 1.75;
    const double complex there = wronskian(k, &exponent[1], &bound[1]);
    assert_relative(there * ldexp(1, exponent[1] - exponent[0]), here, bound[0] + bound[1] + 1e-14);
}
END_TEST

START_TEST(reversal_conjugates)
{
    const mode k = random_mode(_i), reversed = {k.s, k.l, -k.m, k.a, -k.omega, k.r};
    for (int side = 0; side < 2; side++)
        assert_near(dlog(reversed, side), conj(dlog(k, side)),
                    1e-13 * (cabs(dlog(k, side)) + 1 / k.r));
}
END_TEST

/* R_+2 is Dp^4 R_-2. The two spins take different paths through the solver, so this checks both. */
START_TEST(the_spins_are_related)
{
    mode k = random_mode(_i);
    k.s = -2;
    k.l = k.l < 2 ? 2 : k.l;
    for (int side = 0; side < 2; side++) {
        double lambda;
        const gsf_radial_value minus = solve(k, side, &lambda);
        /* g = R exp(-i Int K/Delta) obeys a short recurrence for its derivatives. */
        const long double r = k.r, w = k.omega, delta = r * r - 2 * r + (long double)k.a * k.a;
        const long double kk = (r * r + (long double)k.a * k.a) * w - (long double)k.a * k.m;
        long double complex g[6] = {1, complex_of(minus.dlog) - I * kk / delta};
        long double size[6] = {1, cabsl(g[1]) + fabsl(kk / delta) + 1 / r};
        for (int n = 0; n < 4; n++) {
            const long double complex c[] = {2 * (n - 1) * (r - 1) + 2 * I * kk,
                                             n * (n - 3) + I * w * r * (4 * n - 6) - lambda,
                                             2 * I * w * n * (n - 4)};
            g[n + 2] = -(c[0] * g[n + 1] + c[1] * g[n] + (n ? c[2] * g[n - 1] : 0)) / delta;
            size[n + 2] = (cabsl(c[0]) * size[n + 1] + cabsl(c[1]) * size[n] +
                           (n ? cabsl(c[2]) * size[n - 1] : 0)) /
                          delta;
        }
        mode plus = k;
        plus.s = 2;
        const long double complex slope = dlog(plus, side) - I * kk / delta;
        assert_near((double complex)(slope * g[4] / size[5]), (double complex)(g[5] / size[5]),
                    1e-13);
    }
}
END_TEST

START_TEST(a_runge_kutta_integrator_agrees)
{
    const mode k = hard[_i];
    double lambda;
    double complex expected[2];
    solve(k, GSF_SIDE_IN, &lambda);
    baseline_radial(k.m, k.a, k.omega, lambda, k.r, expected);
    assert_relative(dlog(k, GSF_SIDE_UP), expected[1], 1e-11);
}
END_TEST

START_TEST(limits_are_continuous)
{
    for (int side = 0; side < 2; side++) {
        assert_relative(dlog((mode){2, 5, 0, 0.9, 1e-20, 7}, side),
                        dlog((mode){2, 5, 0, 0.9, 0, 7}, side), 1e-13);
        assert_relative(dlog((mode){-1, 5, 3, 0.9, -1e-20, 7}, side),
                        dlog((mode){-1, 5, 3, 0.9, 0, 7}, side), 1e-13);
        assert_relative(dlog((mode){2, 3, 3, 0.6, 0.5 + 1e-14, 4}, side),
                        dlog((mode){2, 3, 3, 0.6, 0.5, 4}, side), 1e-12);
    }
    const gsf_scaled far = solve((mode){-2, 2, 2, 0.5, 0.25, 1e12}, GSF_SIDE_UP, NULL).value;
    assert_relative(cabs(unscaled(far)), 1e36, 1e-10);
}
END_TEST

SUITE(radial)
{
    TCase *quick = quick_case(suite);
    tcase_add_test(quick, published_values);
    tcase_add_loop_test(quick, the_wronskian_is_constant, 0, 50);
    tcase_add_loop_test(quick, reversal_conjugates, 0, 20);
    add_escalating_test(quick, the_spins_are_related, 0, 50);
    tcase_add_loop_test(quick, a_runge_kutta_integrator_agrees, 0, 4);
    tcase_add_test(quick, limits_are_continuous);
}
