/* The self-force on eccentric orbits. */
#include "support.h"

#include <gsl/gsl_sf_ellint.h>

static gsf_orbit_state state_at_phase(const gsf_orbit *orbit, double q)
{
    gsf_orbit_state state;
    assert_ok(gsf_orbit_evaluate_mino(
        orbit, q / (orbit_value(orbit, GSF_ORBIT_OMEGA_R) * orbit_value(orbit, GSF_ORBIT_GAMMA)),
        &state, &error));
    return state;
}

static gsf_force *force_to_lmax(const gsf_orbit *orbit, gsf_basis basis, int lmax)
{
    gsf_options *options = test_options(1e-6);
    gsf_force *force;
    assert_ok(gsf_options_set_basis(options, basis, &error));
    assert_ok(gsf_options_set_lmax(options, lmax, &error));
    assert_ok(gsf_options_set_escalation(options, 0, &error));
    const gsf_status status = gsf_force_create(orbit, options, &force, &error);
    ck_assert(status == GSF_OK || status == GSF_TOLERANCE_NOT_MET);
    return force;
}

/* The closed forms of Barack and Ori, arXiv:gr-qc/0204093, projected orthogonally to u. */
START_TEST(the_parameters_are_those_of_the_lorenz_gauge)
{
    const gsf_orbit *orbit = test_orbit(0, 10, 0.3, 1);
    gsf_force *force = force_to_lmax(orbit, GSF_BASIS_SPHERICAL, 2);
    const double energy = orbit_value(orbit, GSF_ORBIT_ENERGY),
                 lz = orbit_value(orbit, GSF_ORBIT_LZ);
    for (int i = 0; i < 7; i++) {
        const gsf_orbit_state s = state_at_phase(orbit, i);
        const double r = s.position.r, rdot = s.u[1], f = 1 - 2 / r, v = 1 + lz * lz / (r * r),
                     modulus = sqrt(1 - 1 / v);
        const double k = gsl_sf_ellint_Kcomp(modulus, GSL_PREC_DOUBLE),
                     e = gsl_sf_ellint_Ecomp(modulus, GSL_PREC_DOUBLE);
        const double scalar[4] = {
            energy * rdot * (k - 2 * e) / (PI * r * r * pow(v, 1.5)),
            ((rdot * rdot - 2 * energy * energy) * k + (rdot * rdot + energy * energy) * e) /
                (PI * r * r * f * pow(v, 1.5)),
            0, rdot * (k - e) / (PI * lz * sqrt(v))};
        const double u_lower[4] = {energy, -rdot / f, 0, -lz};
        const double along = s.u[0] * scalar[0] + rdot * scalar[1] + s.u[3] * scalar[3];
        const gsf_vector a = force_part(force, GSF_FORCE_A, i),
                         b = force_part(force, GSF_FORCE_B, i);
        assert_near(a.lower[0].value, -rdot / (r * r * v), a.lower[0].error + 1e-15);
        assert_near(a.lower[1].value, energy / (r * r * f * v), a.lower[1].error + 1e-15);
        for (int c = 0; c < 4; c++) {
            assert_near(b.lower[c].value, u_lower[c] * along - scalar[c], b.lower[c].error + 1e-15);
            assert_near(b.lower[c].error, 0, 1e-8);
        }
    }
    gsf_force_free(force);
}
END_TEST

/* L^2 (mode - A L - B) settles to a constant, on each side and at every phase. */
START_TEST(the_remainder_falls_as_l_to_the_minus_two)
{
    gsf_force *force = force_to_lmax(test_orbit(0.9, 10, 0.2, 1), (gsf_basis)_i, 24);
    for (int c = 0; c < 4; c += c ? 2 : 1) {
        double size = 0, drift = 0;
        for (int i = 0; i < 26; i++) {
            const double q = 0.25 * (i - i % 2), sign = i % 2 ? 1 : -1;
            const double a = force_part(force, GSF_FORCE_A, q).lower[c].value,
                         b = force_part(force, GSF_FORCE_B, q).lower[c].value;
            double scaled[2];
            for (int k = 0; k < 2; k++) {
                const int l = 16 + 8 * k;
                gsf_vector mode;
                assert_ok(gsf_force_lmode(force, (gsf_side)(i % 2), l, q, 0, &mode, &error));
                scaled[k] = pow(l + 0.5, 2) * (mode.lower[c].value - sign * a * (l + 0.5) - b);
            }
            size = fmax(size, fabs(scaled[1]));
            drift = fmax(drift, fabs(scaled[1] - scaled[0]));
        }
        /* A wrong B would grow by 120%, and a term in 1/L by 48%. */
        assert_near(drift / size, 0, 0.03);
    }
    gsf_force_free(force);
}
END_TEST

START_TEST(the_averages_balance_the_fluxes)
{
    const gsf_orbit *orbit = test_orbit(0.9, 12, 0.2, _i ? -1 : 1);
    gsf_options *options = test_options(1e-5);
    assert_ok(gsf_options_set_gauge(options, (gsf_gauge)_i, &error));
    const gsf_force *force = test_force(orbit, options);
    gsf_fluxes flux;
    gsf_estimate edot, lzdot;
    assert_ok(gsf_weyl_flux(test_weyl(orbit, test_options(1e-10)), &flux, NULL, &error));
    assert_ok(gsf_force_losses(force, &edot, &lzdot, &error));
    assert_estimate(edot, flux.edot_inf.value + flux.edot_hor.value, 1e-8, flux.edot_inf.error);
    assert_estimate(lzdot, flux.lzdot_inf.value + flux.lzdot_hor.value, 1e-8, flux.lzdot_inf.error);

    /* The same from the regularized force at arbitrary phases, which must also be orthogonal to u.
     */
    double lost = 0, elapsed = 0;
    for (int i = 0; i < 40; i++) {
        const double q = 0.1 + 2 * PI * i / 40;
        const gsf_orbit_state s = state_at_phase(orbit, q);
        const gsf_vector a = force_part(force, GSF_FORCE_TOTAL, q);
        lost -= a.lower[0].value * pow(s.position.r, 2);
        elapsed += s.u[0] * pow(s.position.r, 2);
        double product = 0, bound = 0;
        for (int c = 0; c < 4; c++) {
            product += s.u[c] * a.lower[c].value;
            bound += fabs(s.u[c]) * a.lower[c].error;
        }
        assert_near(product, 0, bound);
        const gsf_vector conservative = force_part(force, GSF_FORCE_CONSERVATIVE, q),
                         reversed = force_part(force, GSF_FORCE_DISSIPATIVE, -q);
        assert_near(conservative.lower[3].value + reversed.lower[3].value, a.lower[3].value, 1e-14);
        assert_near(conservative.lower[1].value - reversed.lower[1].value, a.lower[1].value, 1e-14);
    }
    assert_relative(lost / elapsed, edot.value, 1e-5);
}
END_TEST

START_TEST(small_eccentricity_gives_the_circular_force)
{
    const gsf_vector circle =
        force_part(test_force(test_orbit(0.9, 8, 0, 1), NULL), GSF_FORCE_TOTAL, 0);
    const gsf_force *force = test_force(test_orbit(0.9, 8, 1e-9, 1), test_options(1e-6));
    for (int c = 0; c < 4; c++) {
        const gsf_estimate a = force_part(force, GSF_FORCE_TOTAL, 2).lower[c];
        assert_near(a.value, circle.lower[c].value, a.error + 2e-8 * fabs(a.value));
    }
}
END_TEST

START_TEST(both_bases_give_the_same_force)
{
    const gsf_orbit *orbit = test_orbit(0.9, 10, 0.15, 1);
    gsf_options *options = test_options(1e-5);
    const gsf_force *spheroidal = test_force(orbit, options);
    assert_ok(gsf_options_set_basis(options, GSF_BASIS_SPHERICAL, &error));
    const gsf_force *spherical = test_force(orbit, options);
    for (int i = 0; i < 24; i++) {
        const gsf_estimate u =
            force_part(spheroidal, GSF_FORCE_TOTAL, 0.275 * (i - i % 4)).lower[i % 4];
        const gsf_estimate v =
            force_part(spherical, GSF_FORCE_TOTAL, 0.275 * (i - i % 4)).lower[i % 4];
        assert_near(u.value, v.value, u.error + v.error);
    }
}
END_TEST

/* The conservative force near a circular orbit: a^r = push + stiffness dr, dE = energy dr, dL = lz
 * dr. */
typedef struct {
    double push, stiffness, energy, lz;
} response;

static response measure_response(double a, double p)
{
    const double e = 0.001;
    const gsf_orbit *orbit = test_orbit(a, p, e, 1);
    const gsf_force *force = test_force(orbit, test_options(3e-7));
    const double inner = force_part(force, GSF_FORCE_CONSERVATIVE, 0).upper[1].value;
    const double outer = force_part(force, GSF_FORCE_CONSERVATIVE, PI).upper[1].value;
    const gsf_vector middle = force_part(force, GSF_FORCE_CONSERVATIVE, PI / 2);
    const double speed = state_at_phase(orbit, PI / 2).u[1];
    return (response){(inner + outer) / 2, (outer - inner) / (2 * e * p),
                      middle.lower[0].value / speed, -middle.lower[3].value / speed};
}

/* Omega_r^2 of the circular orbit of frequency omega under `mu` times the force. */
static double epicyclic_square(double a, double omega, response f, double mu)
{
    /* With the velocity normalized in g, the force balances half the slope of g_ab k^a k^b. */
    double r = pow(1 / omega - a, 2.0 / 3), ut = 1;
    const double lag = pow(1 - a * omega, 2);
    for (int i = 0; i < 50; i++) {
        ut = 1 / sqrt(1 - 2 * lag / r - omega * omega * (r * r + a * a));
        r = cbrt(lag / (omega * omega + mu * f.push * r / (ut * ut * (r * r - 2 * r + a * a))));
    }
    const double energy = ut * (1 - 2 * (1 - a * omega) / r),
                 lz = ut * (omega * (r * r + a * a) - 2 * a * (1 - a * omega) / r);
    /* (dr/d tau)^2 = E^2 - 1 + 2/r + (a^2 (E^2 - 1) - L^2)/r^2 + 2 (L - a E)^2/r^3 */
    const double square = a * a * (energy * energy - 1) - lz * lz, x = lz - a * energy;
    const double by_r = 2 / pow(r, 3) + 3 * square / pow(r, 4) + 12 * x * x / pow(r, 5);
    const double by_energy = -2 * a * a * energy / pow(r, 3) + 6 * a * x / pow(r, 4),
                 by_lz = 2 * lz / pow(r, 3) - 6 * x / pow(r, 4);
    return -(by_r + mu * (f.stiffness + by_energy * f.energy + by_lz * f.lz)) / (ut * ut);
}

/*
 * The shift of Omega_r^2 at fixed Omega is gauge invariant. Carried to the ISCO it gives the
 * ISCO shift, which Isoyama et al., arXiv:1404.6133, found from the redshift.
 */
START_TEST(the_conservative_force_gives_the_isco_shift)
{
    enum { RADII = 5 };
    const double a = _i ? 0.9 : 0, published = _i ? 1.38157 : 1.25101539, mu = 1e-5;
    gsf_estimate isco;
    assert_ok(gsf_orbit_separatrix(a, 0, 1, &isco, &error));
    double shift = 0, binomial = 1;
    for (int k = 1; k <= RADII; k++) {
        const double p = isco.value * (1 + 0.015 * k), omega = 1 / (pow(p, 1.5) + a);
        const response f = measure_response(a, p);
        binomial *= (k - 1.0 - RADII) / k;
        shift -= binomial *
                 (epicyclic_square(a, omega, f, mu) - epicyclic_square(a, omega, f, -mu)) /
                 (2 * mu);
    }
    const double omega = 1 / (pow(isco.value, 1.5) + a);
    const response none = {0};
    const double slope = (epicyclic_square(a, omega * (1 + mu), none, 0) -
                          epicyclic_square(a, omega * (1 - mu), none, 0)) /
                         (2 * mu);
    assert_near(1 - shift / slope, published, 1e-4);
}
END_TEST

SUITE(eccentric)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_test(quick, the_parameters_are_those_of_the_lorenz_gauge);
    tcase_add_test(quick, small_eccentricity_gives_the_circular_force);
    tcase_add_loop_test(slow, the_remainder_falls_as_l_to_the_minus_two, 0, 2);
    add_escalating_test(slow, the_averages_balance_the_fluxes, 0, 2);
    tcase_add_test(slow, both_bases_give_the_same_force);
    tcase_add_loop_test(slow, the_conservative_force_gives_the_isco_shift, 0, 2);
}
