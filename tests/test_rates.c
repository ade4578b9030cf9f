/* The rates of the elements. */
#include "support.h"

static gsf_rates average_rates(double a, double p, double e, double x, double tolerance)
{
    gsf_rates rates;
    assert_ok(gsf_rates_average(test_orbit(a, p, e, x), test_options(tolerance), &rates, &error));
    return rates;
}

/* FastEMRIWaveforms: its trajectory tutorial, which interpolates, and then a node of its grid. */
START_TEST(published_rates)
{
    const gsf_rates rates = average_rates(0, 10, 0.3, 1, 1e-9);
    assert_relative(rates.pdot.value, -0.017771723696175704, 1e-6);
    assert_relative(rates.eccdot.value, -0.000779281500397855, 1e-5);
    assert_relative(average_rates(0.7, 10, 0.3, 1, 1e-9).pdot.value, -0.011514135697943613, 1e-6);
    const gsf_rates node = average_rates(0, 17.96889220797089, 0.128, 1, 1e-9);
    assert_relative(node.pdot.value, -0.002337631667858234, 1e-9);
    assert_relative(node.eccdot.value, -2.6253351869088206e-05, 2e-8);
}
END_TEST

/* Peters, Phys. Rev. 136, B1224 (1964), and for the plane Ryan, Phys. Rev. D 53, 3064 (1996). */
START_TEST(the_weak_field)
{
    const double p = 1e6, e = 0.5, scale = pow(1 - e * e, 1.5) / pow(p, 4);
    const gsf_rates rates = average_rates(0, p, e, 0.3, 1e-6);
    assert_relative(rates.pdot.value, -64.0 / 5 * p * scale * (1 + 7 * e * e / 8), 2e-5);
    assert_relative(rates.eccdot.value, -304.0 / 15 * e * scale * (1 + 121 * e * e / 304), 2e-5);
    assert_near(rates.xdot.value, 0, rates.xdot.error);
    const double x = 0.6, xdot = average_rates(0.9, 1e4, 0, x, 1e-6).xdot.value;
    assert_relative(xdot, -244.0 / 15 * 0.9 * (1 - x * x) * pow(1e4, -5.5), 2e-2);
}
END_TEST

/* The change of the elements when the constants are moved by the fluxes, both ways. */
START_TEST(the_rates_are_those_of_the_fluxes)
{
    static const double orbits[][4] = {
        {0.9, 12, 0.2, 0.5}, {0.6, 14, 0.1, -0.8}, {0.9, 12, 0.1, 0}};
    const double *o = orbits[_i], step = 1e-3;
    const gsf_orbit *orbit = test_orbit(o[0], o[1], o[2], o[3]);
    gsf_fluxes f;
    gsf_elements moved[2];
    assert_ok(gsf_weyl_flux(test_weyl(orbit, test_options(1e-8)), &f, NULL, &error));
    for (int i = 0; i < 2; i++) {
        const double t = i ? step : -step;
        assert_ok(gsf_elements_from_constants(
            o[0], orbit_value(orbit, GSF_ORBIT_ENERGY) - t * (f.edot_inf.value + f.edot_hor.value),
            orbit_value(orbit, GSF_ORBIT_LZ) - t * (f.lzdot_inf.value + f.lzdot_hor.value),
            orbit_value(orbit, GSF_ORBIT_CARTER) - t * (f.qdot_inf.value + f.qdot_hor.value),
            &moved[i], &error));
    }
    const gsf_rates rates = average_rates(o[0], o[1], o[2], o[3], 1e-7);
    assert_relative(rates.pdot.value, (moved[1].p.value - moved[0].p.value) / (2 * step), 1e-6);
    assert_relative(rates.eccdot.value, (moved[1].e.value - moved[0].e.value) / (2 * step), 1e-5);
    assert_relative(rates.xdot.value, (moved[1].x.value - moved[0].x.value) / (2 * step), 1e-5);
}
END_TEST

START_TEST(they_are_regular_at_the_edges)
{
    const gsf_rates edge = average_rates(0.9, 8, 0, 1, 1e-6),
                    near = average_rates(0.9, 8, 1e-3, 1 - 1e-6, 1e-6);
    const gsf_rates nearer = average_rates(0.9, 8, 1e-30, 1 - 0x1p-40, 1e-6);
    ck_assert(edge.eccdot.value == 0 && edge.eccdot.error == 0 && edge.xdot.value == 0 &&
              edge.xdot.error == 0);
    assert_relative(nearer.pdot.value, edge.pdot.value, 2e-6);
    assert_relative(nearer.eccdot.value / 1e-30, near.eccdot.value / 1e-3, 1e-5);
    assert_relative(nearer.xdot.value / 0x1p-40, near.xdot.value / 1e-6, 1e-5);
}
END_TEST

/* Gives the body a kick along the force, both ways, and finds the elements again. */
START_TEST(osculating_rates_are_those_of_a_kick)
{
    const double a = 0.9, step = 1e-4;
    const gsf_orbit *orbit = test_orbit(a, 14, 0.05, _i ? 0.7 : -1);
    const gsf_force *force = test_force(orbit, test_options(1e-3));
    gsf_orbit_state at;
    gsf_vector push;
    gsf_rates rates;
    gsf_elements moved[2];
    gsf_phases unused;
    assert_ok(gsf_orbit_evaluate(orbit, 123, &at, &error));
    assert_ok(gsf_force_evaluate(force, GSF_FORCE_TOTAL, at.q_r, at.q_theta, &push, &error));
    assert_ok(gsf_rates_osculating(force, GSF_FORCE_TOTAL, at.q_r, at.q_theta, &rates, &error));
    for (int i = 0; i < 2; i++) {
        double u[4];
        for (int c = 0; c < 4; c++)
            u[c] = at.u[c] + (i ? step : -step) * push.upper[c].value / at.u[0];
        assert_ok(gsf_elements_from_state(a, &at.position, u, &moved[i], &unused, &error));
    }
    assert_near(rates.pdot.value, (moved[1].p.value - moved[0].p.value) / (2 * step),
                rates.pdot.error);
    assert_near(rates.eccdot.value, (moved[1].e.value - moved[0].e.value) / (2 * step),
                rates.eccdot.error);
    assert_near(rates.xdot.value, (moved[1].x.value - moved[0].x.value) / (2 * step),
                rates.xdot.error);
    assert_near(rates.eccdot.error / rates.eccdot.value, 0, 1e-2);
}
END_TEST

START_TEST(osculating_rates_of_a_circle_are_a_limit)
{
    const gsf_options *options = test_options(1e-5);
    gsf_rates circle, near;
    assert_ok(gsf_rates_osculating(test_force(test_orbit(0.5, 10, 0, 1), options), GSF_FORCE_TOTAL,
                                   1, 0, &circle, &error));
    assert_ok(gsf_rates_osculating(test_force(test_orbit(0.5, 10, 1e-5, 1), options),
                                   GSF_FORCE_TOTAL, 1, 0, &near, &error));
    assert_relative(circle.eccdot.value, near.eccdot.value, 1e-3);
    assert_relative(circle.pdot.value, near.pdot.value, 1e-3);
    assert_near(circle.eccdot.error / circle.eccdot.value, 0, 1e-3);
}
END_TEST

SUITE(rates)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_test(quick, published_rates);
    tcase_add_test(quick, the_weak_field);
    tcase_add_loop_test(slow, the_rates_are_those_of_the_fluxes, 0, 3);
    add_escalating_test(slow, they_are_regular_at_the_edges, 0, 1);
    tcase_add_loop_test(slow, osculating_rates_are_those_of_a_kick, 0, 2);
    tcase_add_test(quick, osculating_rates_of_a_circle_are_a_limit);
}
