/* The scalar self-force. */
#include "support.h"

enum { FIELD = 4 };

static gsf_estimate scalar_part(const gsf_scalar_force *force, gsf_force_part part, double q_r,
                                double q_theta, int component)
{
    gsf_scalar_value value;
    assert_ok(gsf_scalar_force_evaluate(force, part, q_r, q_theta, &value, &error));
    return component == FIELD ? value.field : value.force[component];
}

/* Warburton and Barack, arXiv:1003.1860, Tables II and III: a, r, F_t, F_r, and its last digit. */
START_TEST(published_forces)
{
    static const double table[][5] = {{0.9, 4, 1.14204820e-3, -9.5941e-4, 1e-8},
                                      {0.7, 5, 5.35768561e-4, -2.044174e-4, 1e-10}};
    const double *row = table[_i];
    const gsf_scalar_force *force =
        test_scalar_force(test_orbit(row[0], row[1], 0, 1), test_options(1e-7));
    assert_relative(scalar_part(force, GSF_FORCE_TOTAL, 0, 0, 0).value, row[2], 5e-9);
    assert_estimate(scalar_part(force, GSF_FORCE_TOTAL, 0, 0, 1), row[3], 1e-7, row[4]);
}
END_TEST

static const double orbits[][5] = {
    {0.9, 8, 0.2, 1, 1e-5}, {0.9, 8, 0, 0.5, 1e-5}, {0.6, 14, 0.05, -0.3, 1e-3}};

/* The fluxes balance, the parameters are those of the modes, and u.F is the rate of the field. */
START_TEST(the_force_is_consistent)
{
    const double *o = orbits[_i];
    const gsf_orbit *orbit = test_orbit(o[0], o[1], o[2], o[3]);
    gsf_options *options = test_options(o[4]);
    const gsf_scalar_force *force = test_scalar_force(orbit, options);
    gsf_estimate loss[3];
    gsf_fluxes flux;
    assert_ok(gsf_scalar_force_losses(force, &loss[0], &loss[1], &loss[2], &error));
    assert_ok(gsf_weyl_flux_of_spin(test_weyl(orbit, test_options(1e-9)), 0, &flux, NULL, &error));
    for (size_t i = 0; i < 3; i++) {
        const gsf_estimate *side = (const gsf_estimate *)&flux + 2 * i;
        assert_estimate(loss[i], side[0].value + side[1].value, o[4],
                        side[0].error + side[1].error);
    }
    assert_ok(gsf_options_set_regularization(options, GSF_REGULARIZATION_MATCHED, &error));
    const gsf_scalar_force *matched = test_scalar_force(orbit, options);
    for (int i = 0; i < 10; i++) {
        const gsf_force_part part = i < 5 ? GSF_FORCE_A : GSF_FORCE_B;
        const gsf_estimate u = scalar_part(force, part, 1, 2, i % 5),
                           v = scalar_part(matched, part, 1, 2, i % 5);
        assert_near(u.value, v.value, fmin(u.error + v.error, 1e-6));
    }
    gsf_orbit_state at[3];
    for (int i = 0; i < 3; i++)
        assert_ok(gsf_orbit_evaluate(orbit, 30 + 0.01 * i, &at[i], &error));
    double rate = 0, bound = 0, change = 0;
    for (int c = 0; c < 4; c++) {
        const gsf_estimate f = scalar_part(force, GSF_FORCE_TOTAL, at[1].q_r, at[1].q_theta, c);
        rate += at[1].u[c] / at[1].u[0] * f.value;
        bound += fabs(at[1].u[c] / at[1].u[0]) * f.error;
    }
    for (int i = 0; i < 3; i += 2)
        change += (i - 1) *
                  scalar_part(force, GSF_FORCE_TOTAL, at[i].q_r, at[i].q_theta, FIELD).value / 0.02;
    assert_near(rate, change, 2 * bound + 1e-6 * fabs(rate));
}
END_TEST

/* At a = 0 the angular part of the force is along that of the velocity. */
START_TEST(an_inclined_orbit_of_a_still_hole_is_a_rotation)
{
    const double p = 12, e = 0.05, x = _i ? 0 : -0.6;
    const gsf_orbit *orbit = test_orbit(0, p, e, x);
    const gsf_scalar_force *tilted = test_scalar_force(orbit, test_options(1e-2));
    const gsf_scalar_force *flat = test_scalar_force(test_orbit(0, p, e, 1), test_options(1e-5));
    gsf_orbit_state at;
    assert_ok(gsf_orbit_evaluate(orbit, 50, &at, &error));
    const double share[5] = {1, 1, pow(at.position.r, 2) * at.u[2] * sqrt(p - 3 - e * e) / p, x, 1};
    for (int c = 0; c <= FIELD; c++) {
        const gsf_estimate u = scalar_part(tilted, GSF_FORCE_TOTAL, at.q_r, at.q_theta, c);
        const gsf_estimate v = scalar_part(flat, GSF_FORCE_TOTAL, at.q_r, 0, c == 2 ? 3 : c);
        assert_near(u.value, share[c] * v.value, u.error + v.error);
        assert_near(u.error, 0, 2e-2 * fabs(v.value));
    }
}
END_TEST

START_TEST(the_parts_have_their_parities)
{
    const gsf_scalar_force *force =
        test_scalar_force(test_orbit(0.9, 10, 0.1, 1), test_options(1e-3));
    const int sign[] = {-1, 1, 1, -1, 1};
    for (int c = 0; c <= FIELD; c++) {
        const double there = scalar_part(force, GSF_FORCE_TOTAL, 1, 0, c).value;
        const double back = sign[c] * scalar_part(force, GSF_FORCE_TOTAL, -1, 0, c).value;
        assert_near(scalar_part(force, GSF_FORCE_CONSERVATIVE, 1, 0, c).value, (there + back) / 2,
                    1e-15);
        assert_near(scalar_part(force, GSF_FORCE_DISSIPATIVE, 1, 0, c).value, (there - back) / 2,
                    1e-15);
    }
    gsf_scalar_value monopole;
    assert_ok(gsf_scalar_force_lmode(force, GSF_SIDE_UP, 0, 1, 0, &monopole, &error));
    assert_relative(monopole.field.value, 0.1, 0.2);
}
END_TEST

SUITE(scalar)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, published_forces, 0, 2);
    tcase_add_loop_test(slow, the_force_is_consistent, 0, COUNT(orbits));
    tcase_add_loop_test(slow, an_inclined_orbit_of_a_still_hole_is_a_rotation, 0, 2);
    tcase_add_test(quick, the_parts_have_their_parities);
}
