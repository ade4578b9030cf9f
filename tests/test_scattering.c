/* The asymptotic amplitudes of the radial solutions, and solutions at many radii. */
#include "support.h"

static gsf_scattering scatter(int s, int l, int m, double a, double omega, gsf_side side,
                              gsf_status expected)
{
    gsf_radial *radial;
    gsf_scattering waves = {0};
    assert_ok(gsf_radial_create(s, l, m, a, omega, &radial, &error));
    assert_status(gsf_radial_amplitudes(radial, side, &waves, &error), expected);
    gsf_radial_free(radial);
    return waves;
}

/* The Black Hole Perturbation Toolkit as recorded by Y. Manita; and Lo, arXiv:2306.16469. */
START_TEST(published_amplitudes)
{
    const gsf_scattering in = scatter(-2, 2, 2, 0, 0.1, GSF_SIDE_IN, GSF_OK),
                         up = scatter(-2, 2, 2, 0.7, 0.5, GSF_SIDE_UP, GSF_OK);
    assert_near(unscaled(in.incidence), 6522.40032021270115707 + 251268.283685574773347 * I,
                in.incidence.error + 3e-10);
    assert_near(unscaled(in.reflection), -10.8690064695185207688 - 12.7261943043535479431 * I,
                in.reflection.error + 2e-14);
    assert_relative(unscaled(up.incidence), -1.1698840333870053 - 2.545572334044037 * I, 1e-12);
    assert_relative(unscaled(up.reflection), 2.516990858632645 - 8.644964686262956 * I, 1e-12);
    ck_assert(unscaled(in.transmission) == 1 && unscaled(up.transmission) == 1);
}
END_TEST

/*
 * The Wronskian of spin s with the conjugate of spin -s is the flux of energy, and is the same at
 * both ends. It holds the reflections to their relative accuracy through a second identity.
 */
START_TEST(energy_is_conserved)
{
    seed(_i);
    const int s = pick(-2, 2), l = pick(2, 6), m = pick(-l, l);
    const double a = uniform(-0.99, 0.99), kappa = sqrt(1 - a * a);
    const double omega = (_i % 2 ? -1 : 1) * exp(uniform(log(0.01), log(1.5)));
    const double complex at_infinity = 2 * I * omega;
    const double complex at_horizon = 2 * I * (2 * (1 + kappa) * omega - a * m) + 2 * s * kappa;
    gsf_scattering w[2][2];
    for (int i = 0; i < 4; i++)
        w[i / 2][i % 2] = scatter(i / 2 ? -s : s, l, m, a, omega, i % 2, GSF_OK);
    const double complex incident =
        at_infinity * unscaled(w[0][0].incidence) * conj(unscaled(w[1][0].incidence));
    const double complex reflected =
        at_infinity * unscaled(w[0][0].reflection) * conj(unscaled(w[1][0].reflection));
    assert_near(incident - reflected, at_horizon, 4e-12 * cabs(incident));
    assert_relative(at_infinity * unscaled(w[0][0].incidence),
                    at_horizon * unscaled(w[0][1].incidence), 4e-12);
    assert_relative(at_infinity * unscaled(w[0][0].reflection),
                    -at_horizon * conj(unscaled(w[1][1].reflection)), 4e-12);
}
END_TEST

/* The two spins are tied by the Teukolsky-Starobinsky constant, which is 24 + 12 i omega here. */
START_TEST(a_tiny_reflection_keeps_its_digits)
{
    const double omega = 2.5;
    const gsf_scattering minus = scatter(-2, 2, 2, 0, omega, GSF_SIDE_IN, GSF_OK),
                         plus = scatter(2, 2, 2, 0, omega, GSF_SIDE_IN, GSF_OK);
    const double ratio = cabs(unscaled(minus.reflection) / unscaled(minus.incidence));
    const double constant = 24 * 24 + 144 * omega * omega;
    ck_assert(ratio < 1e-10);
    assert_relative(cabs(unscaled(plus.reflection) / unscaled(plus.incidence)),
                    ratio * constant / (256 * pow(omega, 8)), 4e-12);
}
END_TEST

START_TEST(what_is_out_of_reach_says_so)
{
    const gsf_scattering lost = scatter(-2, 2, 2, 0, 20, GSF_SIDE_IN, GSF_TOLERANCE_NOT_MET);
    ck_assert(lost.reflection.error >= cabs(unscaled(lost.reflection)));
    scatter(-2, 2, 2, 0.5, 0, GSF_SIDE_UP, GSF_NOT_SUPPORTED);
    assert_message("omega = 0");
}
END_TEST

START_TEST(many_radii_agree_with_each_alone)
{
    enum { RADII = 30 };
    seed(_i);
    const int s = pick(-2, 2), l = pick(2, 30), m = pick(-l, l);
    const double omega = _i ? uniform(-1, 1) : 0;
    gsf_radial *radial;
    double r[RADII];
    gsf_radial_value many[RADII], alone;
    for (int i = 0; i < RADII; i++)
        r[i] = i == 7 ? r[2] : 1.5 + exp(uniform(-4, 12));
    assert_ok(gsf_radial_create(s, l, m, 0.9, omega, &radial, &error));
    ck_assert_int_le(gsf_radial_evaluate_many(radial, _i % 2, RADII, r, many, &error),
                     GSF_TOLERANCE_NOT_MET);
    for (int i = 0; i < RADII; i++) {
        ck_assert_int_le(gsf_radial_evaluate(radial, _i % 2, r[i], &alone, &error),
                         GSF_TOLERANCE_NOT_MET);
        const gsf_scaled u = many[i].value, v = alone.value;
        const double scale = ldexp(1, u.exponent - v.exponent);
        assert_near(scale * (u.re + I * u.im), v.re + I * v.im,
                    fmin(scale * u.error + v.error, 1e-8 * hypot(v.re, v.im)));
        assert_near(complex_of(many[i].dlog), complex_of(alone.dlog),
                    many[i].dlog.error + alone.dlog.error);
    }
    gsf_radial_free(radial);
}
END_TEST

SUITE(scattering)
{
    TCase *quick = quick_case(suite);
    add_escalating_test(quick, published_amplitudes, 0, 1);
    add_escalating_test(quick, energy_is_conserved, 0, 40);
    add_escalating_test(quick, a_tiny_reflection_keeps_its_digits, 0, 1);
    tcase_add_test(quick, what_is_out_of_reach_says_so);
    tcase_add_loop_test(quick, many_radii_agree_with_each_alone, 0, 12);
}
