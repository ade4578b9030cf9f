/*
 * The conservative force of a generic orbit against the redshift, as its Hamiltonian. Two
 * neighbouring orbits with the same three frequencies obey Eq. (5) of docs/invariants.md,
 *
 *     z1' - z1 = 2 z0 <a_c (x'^c - x^c)>.
 */
#include "support.h"

#define SPIN 0.9

typedef struct {
    double p, e, x;
} elements;

typedef struct {
    double r, theta, phi;
} frequencies;

static frequencies frequencies_of(elements o)
{
    gsf_orbit *orbit;
    assert_ok(gsf_orbit_create(SPIN, o.p, o.e, o.x, &orbit, &error));
    const frequencies f = {orbit_value(orbit, GSF_ORBIT_OMEGA_R),
                           orbit_value(orbit, GSF_ORBIT_OMEGA_THETA),
                           orbit_value(orbit, GSF_ORBIT_OMEGA_PHI)};
    gsf_orbit_free(orbit);
    return f;
}

/* The orbit of eccentricity e with the same polar and azimuthal frequencies, by Newton's method. */
static elements partner(elements first, double e)
{
    const frequencies goal = frequencies_of(first);
    const double h = 1e-6;
    elements o = {first.p, e, first.x};
    for (int i = 0; i < 8; i++) {
        const frequencies f = frequencies_of(o), by_p = frequencies_of((elements){o.p + h, e, o.x}),
                          by_x = frequencies_of((elements){o.p, e, o.x + h});
        const double tp = by_p.theta - f.theta, tx = by_x.theta - f.theta;
        const double pp = by_p.phi - f.phi, px = by_x.phi - f.phi;
        const double theta = goal.theta - f.theta, phi = goal.phi - f.phi;
        o.p += h * (theta * px - phi * tx) / (tp * px - tx * pp);
        o.x += h * (phi * tp - theta * pp) / (tp * px - tx * pp);
    }
    return o;
}

/* Such pairs lie on either side of a surface just outside the separatrix. */
static void find_pair(elements pair[2])
{
    gsf_estimate separatrix;
    assert_ok(gsf_orbit_separatrix(SPIN, pair[1].e, pair[0].x, &separatrix, &error));
    double low = 1.0005 * separatrix.value, high = 1.01 * separatrix.value;
    for (int i = 0; i < 45; i++) {
        pair[0].p = (low + high) / 2;
        pair[1] = partner(pair[0], pair[1].e);
        *(frequencies_of(pair[1]).r > frequencies_of(pair[0]).r ? &low : &high) = pair[0].p;
    }
    assert_relative(frequencies_of(pair[1]).r, frequencies_of(pair[0]).r, 1e-11);
}

static gsf_orbit_state state_at_phase(const gsf_orbit *orbit, double q_r)
{
    const double rate = orbit_value(orbit, GSF_ORBIT_OMEGA_R) * orbit_value(orbit, GSF_ORBIT_GAMMA);
    gsf_orbit_state state;
    assert_ok(gsf_orbit_evaluate_mino(orbit, q_r / rate, &state, &error));
    return state;
}

/* <a_c (x'^c - x^c)> over proper time: a smooth window makes the long average converge fast. */
static double virtual_work(const gsf_orbit *const orbit[2], const gsf_force *force)
{
    enum { SAMPLES = 3000 };
    double work = 0, time = 0;
    for (int i = 1; i < SAMPLES; i++) {
        const double s = (double)i / SAMPLES, q_r = 250 * s;
        const gsf_orbit_state at = state_at_phase(orbit[0], q_r);
        const gsf_point from = at.position, to = state_at_phase(orbit[1], q_r).position;
        const double dx[4] = {to.t - from.t, to.r - from.r, to.theta - from.theta,
                              to.phi - from.phi};
        const double sigma = from.r * to.r + SPIN * SPIN * cos(from.theta) * cos(to.theta);
        const double weight = exp(-1 / (s * (1 - s))) * sigma;
        gsf_vector a;
        assert_ok(
            gsf_force_evaluate(force, GSF_FORCE_CONSERVATIVE, at.q_r, at.q_theta, &a, &error));
        for (int c = 0; c < 4; c++)
            work += weight * a.lower[c].value * dx[c];
        time += weight;
    }
    return work / time;
}

START_TEST(the_force_gives_the_slope_of_the_redshift)
{
    elements pair[2] = {{0, 0.0248, -0.7}, {0, 0.0252, -0.7}};
    find_pair(pair);
    const gsf_orbit *orbit[3];
    double z1[2];
    for (int i = 0; i < 2; i++) {
        orbit[i] = test_orbit(SPIN, pair[i].p, pair[i].e, pair[i].x);
        z1[i] = redshift_value(orbit[i], test_options(1e-8), GSF_REDSHIFT_Z1).value;
    }
    /* The force is that of the orbit half-way between them. */
    orbit[2] = test_orbit(SPIN, (pair[0].p + pair[1].p) / 2, (pair[0].e + pair[1].e) / 2,
                          (pair[0].x + pair[1].x) / 2);
    const double work = virtual_work(orbit, test_force(orbit[2], test_options(1e-4)));
    /* They differ by 2e-6, which grows as the square of the distance between the orbits. */
    assert_relative(2 * orbit_value(orbit[2], GSF_ORBIT_Z0) * work, z1[1] - z1[0], 1e-5);
}
END_TEST

SUITE(hamiltonian)
{
    tcase_add_test(slow_case(suite), the_force_gives_the_slope_of_the_redshift);
}
