/* The kernels' amplitudes, against a plain average of the source of weyl/event.c over the torus. */
#include "orbit/internal.h"
#include "weyl/event.h"

#include "support.h"

enum { NODES = 64 };

typedef struct {
    int s;
    gsf_mode_index index;
    double a, omega, lambda;
    gsf_radial *radial;
    gsf_harmonic *harmonic;
} plain_mode;

/* R, R' and R'' of a solution, the last by Teukolsky's equation. */
static void solve(const plain_mode *mode, gsf_side side, double r, double complex f[3])
{
    gsf_radial_value value;
    const gsf_status status = gsf_radial_evaluate(mode->radial, side, r, &value, &error);
    ck_assert(has_result(status));
    const double a = mode->a, delta = r * r - 2 * r + a * a, s = mode->s;
    const double k = (r * r + a * a) * mode->omega - a * mode->index.m;
    const double complex potential =
        (k * k - 2 * I * s * (r - 1) * k) / delta + 4 * I * s * mode->omega * r - mode->lambda;
    f[0] = unscaled(value.value);
    f[1] = unscaled(value.derivative);
    f[2] = -(2 * (s + 1) * (r - 1) * f[1] + potential * f[0]) / delta;
}

/* X, dX and ddX of docs/source.md. */
static void radial_factors(const plain_mode *mode, gsf_side side, double r, double complex x[3])
{
    double complex f[3];
    solve(mode, side, r, f);
    const double a = mode->a, delta = r * r - 2 * r + a * a, slope = 2 * (r - 1);
    if (mode->s > 0) {
        f[2] = delta * delta * f[2] + 4 * delta * slope * f[1] +
               (2 * slope * slope + 4 * delta) * f[0];
        f[1] = delta * delta * f[1] + 2 * delta * slope * f[0];
        f[0] *= delta * delta;
    }
    /* d = d_r + shift */
    const double complex sign = mode->s > 0 ? I : -I;
    const double k = (r * r + a * a) * mode->omega - a * mode->index.m;
    const double complex shift = sign * k / delta;
    const double complex change = sign * (2 * r * mode->omega - k * slope / delta) / delta;
    x[0] = f[0];
    x[1] = f[1] + shift * f[0];
    x[2] = f[2] + 2 * shift * f[1] + (change + shift * shift) * f[0];
}

/* S, LS and LLS. */
static void angular_factors(const plain_mode *mode, double theta, double out[3])
{
    gsf_estimate s[3];
    for (int order = 0; order < 3; order++)
        assert_ok(gsf_harmonic_evaluate(mode->harmonic, theta, order, &s[order], &error));
    const double sign = mode->s > 0 ? -1 : 1, c = sign * mode->a * mode->omega;
    const double m = sign * mode->index.m, sine = sin(theta), cot = cos(theta) / sine;
    const double shift = c * sine - m / sine + 2 * cot;
    const double change = c * cos(theta) + m * cot / sine - 2 / (sine * sine);
    out[0] = s[0].value;
    out[1] = s[1].value + shift * s[0].value;
    out[2] = s[2].value + shift * s[1].value + change * s[0].value + (shift - cot) * out[1];
}

static double complex term_at(const gsf_orbit *orbit, const plain_mode *mode, const orbit_node *r,
                              const orbit_node *theta, const double complex x[3], const double s[3])
{
    const source_event at = {mode->a,
                             (double)orbit->c.energy,
                             (double)orbit->c.lz,
                             (double)r->position,
                             (double)horizon_delta(orbit->a, r->position),
                             (double)theta->position,
                             (double)theta->sine,
                             (double)r->velocity,
                             (double)theta->velocity};
    cplx w[OPERANDS];
    (mode->s > 0 ? gsf__psi0_event : (mode->s ? gsf__psi4_event : gsf__scalar_event))(&at, w);
    const double phase =
        (double)(mode->omega * (r->t + theta->t) - mode->index.m * (r->phi + theta->phi) +
                 mode->index.k * theta->q + mode->index.n * r->q);
    return cexp(I * phase) * (double)(r->weight * theta->weight) *
           (x[0] * (w[X_S] * s[0] + w[X_LS] * s[1] + w[X_LLS] * s[2]) +
            x[1] * (w[DX_S] * s[0] + w[DX_LS] * s[1]) + x[2] * w[DDX_S] * s[0]);
}

/* The amplitude of a side, and the mean modulus of its terms. */
static double complex plain_amplitude(const gsf_orbit *orbit, const plain_mode *mode, gsf_side side,
                                      double *size)
{
    orbit_node polar[NODES];
    double s[NODES][3];
    for (int j = 0; j < NODES; j++) {
        polar[j] = gsf__orbit_polar_node(orbit, 2 * PI * (j + 0.5) / NODES);
        angular_factors(mode, atan2((double)polar[j].sine, (double)polar[j].position), s[j]);
    }
    double complex in[3], up[3], sum = 0;
    const double r = (double)orbit->c.r2;
    solve(mode, GSF_SIDE_IN, r, in);
    solve(mode, GSF_SIDE_UP, r, up);
    const double complex divisor = pow(r * r - 2 * r + mode->a * mode->a, mode->s + 1) *
                                   (in[0] * up[1] - up[0] * in[1]) * (double)orbit->gamma * NODES *
                                   NODES;
    *size = 0;
    for (int i = 0; i < NODES; i++) {
        const orbit_node radial = gsf__orbit_radial_node(orbit, 2 * PI * i / NODES);
        double complex x[3];
        radial_factors(mode, 1 - side, (double)radial.position, x);
        for (int j = 0; j < NODES; j++) {
            const double complex term = term_at(orbit, mode, &radial, &polar[j], x, s[j]) / divisor;
            sum += term;
            *size += cabs(term);
        }
    }
    return sum;
}

START_TEST(the_kernels_sum_the_plain_source)
{
    seed(_i);
    const double a = uniform(-0.95, 0.95), p = uniform(11, 15), e = uniform(0, 0.5);
    const gsf_orbit *orbit = test_orbit(a, p, e, uniform(-1, 1));
    plain_mode mode = {.s = 2 * (_i % 3) - 2, .a = a};
    gsf_mode_index *index = &mode.index;
    index->l = pick(2, 6);
    index->m = pick(-index->l, index->l);
    index->n = pick(1, 4);
    /* An odd l + m + k would leave a scalar mode nothing to compare. */
    index->k = (mode.s ? pick(-1, 1) : (index->l + index->m) % 2);
    mode.omega = (double)orbit_frequency(orbit, index->m, index->k, index->n);
    gsf_estimate lambda;
    assert_ok(gsf_radial_create(mode.s, index->l, index->m, a, mode.omega, &mode.radial, &error));
    assert_ok(
        gsf_harmonic_create(mode.s, index->l, index->m, a * mode.omega, &mode.harmonic, &error));
    assert_ok(gsf_radial_eigenvalue(mode.radial, &lambda, &error));
    mode.lambda = lambda.value;
    gsf_mode found;
    assert_ok(
        gsf_weyl_modes(test_weyl(orbit, test_options(1e-6)), mode.s, 1, index, &found, &error));
    for (int side = 0; side < 2; side++) {
        double size;
        const double complex plain = plain_amplitude(orbit, &mode, side, &size);
        assert_near(unscaled(side == GSF_SIDE_UP ? found.z_up : found.z_in), plain, 1e-11 * size);
        ck_assert_double_gt(cabs(plain), 1e-8 * size);
    }
    gsf_radial_free(mode.radial);
    gsf_harmonic_free(mode.harmonic);
}
END_TEST

SUITE(source)
{
    tcase_add_loop_test(quick_case(suite), the_kernels_sum_the_plain_source, 0, 18);
}
