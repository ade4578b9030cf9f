/* Orbits from their constants, frequencies, Y, position and velocity, and resonances. */
#include "support.h"

typedef struct {
    double a, p, e, x;
} elements;

/* Circular, equatorial and polar orbits each have a share. */
static elements draw_orbit(double least_gap, double greatest_gap)
{
    static const double special_x[] = {1, -1, 0};
    elements o = {.a = uniform(-0.99, 0.99)};
    o.e = pick(0, 4) ? uniform(0, 0.9) : 0;
    o.x = pick(0, 2) ? uniform(-1, 1) : special_x[pick(0, 2)];
    gsf_estimate separatrix;
    assert_ok(gsf_orbit_separatrix(o.a, o.e, o.x, &separatrix, &error));
    o.p = separatrix.value + exp(uniform(log(least_gap), log(greatest_gap)));
    return o;
}

static bool covers(const gsf_elements *found, elements o)
{
    return fabs(found->p.value - o.p) <= found->p.error &&
           fabs(found->e.value - o.e) <= found->e.error &&
           fabs(found->x.value - o.x) <= found->x.error;
}

static void assert_found(const gsf_elements *found, elements o, double accuracy)
{
    assert_estimate(found->p, o.p, accuracy, 0);
    assert_near(found->e.value, o.e, o.e == 0 ? 0 : fmin(found->e.error, accuracy));
    assert_near(found->x.value, o.x, fabs(o.x) == 1 ? 0 : fmin(found->x.error, accuracy));
}

START_TEST(constants_and_y_give_back_the_elements)
{
    seed(_i);
    const elements o = draw_orbit(1e-3, 1e3);
    const gsf_orbit *orbit = test_orbit(o.a, o.p, o.e, o.x);
    const double lz = orbit_value(orbit, GSF_ORBIT_LZ),
                 carter = orbit_value(orbit, GSF_ORBIT_CARTER);
    gsf_elements found;
    assert_ok(gsf_elements_from_constants(o.a, orbit_value(orbit, GSF_ORBIT_ENERGY), lz, carter,
                                          &found, &error));
    assert_found(&found, o, 1e-7);
    assert_near(orbit_value(orbit, GSF_ORBIT_Y), lz / sqrt(lz * lz + carter), 1e-15);
    assert_ok(gsf_elements_from_y(o.a, o.p, o.e, orbit_value(orbit, GSF_ORBIT_Y), &found, &error));
    assert_found(&found, o, 1e-14);
    ck_assert(orbit_value(orbit, GSF_ORBIT_P) == o.p && orbit_value(orbit, GSF_ORBIT_E) == o.e);
}
END_TEST

/* The orbit through a state, started from its phases, goes on as the first one does. */
START_TEST(a_state_gives_back_the_path)
{
    seed(100 + _i);
    const elements o = draw_orbit(1e-2, 1e2);
    const gsf_orbit *orbit = test_orbit(o.a, o.p, o.e, o.x);
    const double t = _i % 5 || o.x == 0 ? uniform(0, 500) : 0;
    gsf_orbit_state now, later, again;
    assert_ok(gsf_orbit_evaluate(orbit, t, &now, &error));
    assert_ok(gsf_orbit_evaluate(orbit, t + 77, &later, &error));
    const double scale = _i % 2 ? 1 : 1 / now.u[0];
    const double velocity[4] = {scale * now.u[0], scale * now.u[1], scale * now.u[2],
                                scale * now.u[3]};
    gsf_elements found;
    gsf_phases phases;
    assert_ok(gsf_elements_from_state(o.a, &now.position, velocity, &found, &phases, &error));
    assert_found(&found, o, 1e-8);
    const gsf_orbit *same = test_orbit(o.a, found.p.value, found.e.value, found.x.value);
    assert_ok(gsf_orbit_evaluate_from(same, &phases, 77, &again, &error));
    assert_relative(again.position.r, later.position.r, 1e-9);
    assert_near(again.position.theta, later.position.theta, 1e-9);
    assert_near(cexp(I * again.position.phi), cexp(I * later.position.phi), 1e-9);
}
END_TEST

static int find_by_frequencies(elements o, gsf_elements found[2])
{
    const gsf_orbit *orbit = test_orbit(o.a, o.p, o.e, o.x);
    int count;
    assert_ok(gsf_elements_from_frequencies(
        o.a, orbit_value(orbit, GSF_ORBIT_OMEGA_R), orbit_value(orbit, GSF_ORBIT_OMEGA_THETA),
        orbit_value(orbit, GSF_ORBIT_OMEGA_PHI), found, &count, &error));
    return count;
}

START_TEST(frequencies_give_back_the_elements)
{
    seed(200 + _i);
    const elements o = draw_orbit(1e-4, 300);
    gsf_elements found[2];
    const int count = find_by_frequencies(o, found);
    assert_found(&found[count == 2 && !covers(found, o)], o, 1e-6);
}
END_TEST

START_TEST(two_orbits_share_their_frequencies)
{
    const elements rounder = {0, 6.255, 0.05, 1};
    gsf_elements pair[2], again[2];
    ck_assert_int_eq(find_by_frequencies(rounder, pair), 2);
    ck_assert(covers(&pair[0], rounder) && pair[1].e.value > 0.1 && pair[1].x.error >= 1);
    ck_assert_int_eq(find_by_frequencies((elements){0, pair[1].p.value, pair[1].e.value, 1}, again),
                     2);
    assert_near(again[0].e.value, rounder.e, 1e-10);
    ck_assert_int_eq(find_by_frequencies((elements){0.9, 8, 0.3, 0.5}, pair), 1);
}
END_TEST

START_TEST(resonances)
{
    gsf_elements found;
    /* At a = 0 and e = 0 the square of the ratio is 1 - 6/p. */
    assert_ok(gsf_elements_of_resonance(0, 0, 1, 2, 3, &found, &error));
    assert_estimate(found.p, 10.8, 1e-12, 1e-15);
    assert_ok(gsf_elements_of_resonance(0.9, 0.7, -0.3, 1, 3, &found, &error));
    const gsf_orbit *orbit = test_orbit(0.9, found.p.value, 0.7, -0.3);
    assert_relative(3 * orbit_value(orbit, GSF_ORBIT_OMEGA_R),
                    orbit_value(orbit, GSF_ORBIT_OMEGA_THETA), 1e-13);
    assert_status(gsf_elements_of_resonance(0.9, 0.3, 0.5, 3, 2, &found, &error),
                  GSF_INVALID_ARGUMENT);
    assert_status(gsf_elements_of_resonance(0.9, 0.3, 0.5, 1, 100, &found, &error),
                  GSF_OUT_OF_REACH);
    assert_message("separatrix");
}
END_TEST

START_TEST(what_is_no_orbit_is_named)
{
    gsf_elements found[2];
    gsf_phases phases;
    int count;
    assert_status(gsf_elements_from_constants(0, 1.1, 4, 0, found, &error), GSF_NO_ORBIT);
    assert_message("unbound");
    assert_status(gsf_elements_from_constants(0, 0.96, 3, 0, found, &error), GSF_NO_ORBIT);
    assert_message("plunges");
    assert_status(gsf_elements_from_constants(0, 0.956182, 3.779645, 0, found, &error),
                  GSF_NO_ORBIT);
    assert_message("give p = 9.999");
    assert_status(gsf_elements_from_y(0.9, 3, 0.3, 0.1, found, &error), GSF_NO_ORBIT);
    assert_message("separatrix");
    assert_status(gsf_elements_from_frequencies(0.9, 0.02, 0.03, 0.05, found, &count, &error),
                  GSF_NO_ORBIT);
    assert_message("nearest");
    const gsf_point at = {0, 10, 1, 0};
    assert_status(gsf_elements_from_state(0, &at, (double[]){1, 0, 0, 0.2}, found, &phases, &error),
                  GSF_INVALID_ARGUMENT);
    assert_message("slower than light");
}
END_TEST

/* x hardly shows in the first four. Then come two next to the horizon, and one of a pair. */
START_TEST(frequencies_find_the_orbits_that_hide)
{
    static const elements orbits[] = {
        {2.98e-6, 1156, 0.0267, -0.78629}, {0.000158, 622800, 0.20073, 1},
        {-2.32e-8, 164000, 0.96236, 0},    {4.64e-7, 20410, 0.17827, -0.76895},
        {0.9999946, 1.045288, 0.0239, 1},  {-0.9999741, 1.351677, 0, -0.8576},
        {-0.937, 4.82797, 0, -0.16318}};
    gsf_elements found[2];
    const int count = find_by_frequencies(orbits[_i], found);
    ck_assert(covers(&found[0], orbits[_i]) || (count == 2 && covers(&found[1], orbits[_i])));
}
END_TEST

SUITE(conversions)
{
    TCase *quick = quick_case(suite);
    tcase_add_loop_test(quick, constants_and_y_give_back_the_elements, 0, 60);
    tcase_add_loop_test(quick, a_state_gives_back_the_path, 0, 40);
    tcase_add_loop_test(slow_case(suite), frequencies_give_back_the_elements, 0, 30);
    tcase_add_test(quick, two_orbits_share_their_frequencies);
    tcase_add_test(quick, resonances);
    tcase_add_test(quick, what_is_no_orbit_is_named);
    tcase_add_loop_test(slow_case(suite), frequencies_find_the_orbits_that_hide, 0, 7);
}
