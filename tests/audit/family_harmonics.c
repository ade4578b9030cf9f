/*
 * Harmonics and radial solutions over their whole ranges. The oracle is in quadruple precision, and
 * has other labels that a symmetry relates. Each must also solve its equation.
 */
#include "draw.h"
#include "families.h"
#include "quad.h"

#include <stdlib.h>

#ifdef GSF_HAVE_QUAD

static job start_mode(audit_case *c, const char *command, double a, int s, gsf_mode_index index)
{
    job j = start_job(c, command, (elements){a, 100, 0, 1}, (settings){.tolerance = 1e-8});
    add_flag(&j, "s", s);
    add_flag(&j, "l", index.l);
    add_flag(&j, "m", index.m);
    return j;
}

/* S'' + cot(theta) S' + (lambda + 2 m c + s - (c sin)^2 - 2 c s cos - (m + s cos)^2/sin^2) S = 0 */
static void judge_angular_equation(const job *j, int s, int m, long double c, long double theta,
                                   measured lambda, const measured value[3])
{
    const long double sine = sinl(theta), cosine = cosl(theta), axial = (m + s * cosine) / sine;
    const long double rest = 2 * m * c + s - c * c * sine * sine - 2 * c * s * cosine;
    const measured potential = plus(
        lambda, (measured){rest - axial * axial,
                           1e-18 * (double)(fabsl(rest) + fabsl(axial) * (abs(m) + 2) / sine)});
    judge_symmetry(j, "the angular equation", scaled_by(-1, value[2]),
                   plus(scaled_by(cosine / sine, value[1]), times(potential, value[0])));
}

/* The harmonic (-s, l, -m, -c) is (-1)^(s+m) times that of (s, l, m, c). */
void audit_harmonics(audit_case *c)
{
    const int s = draw_below(c, 5) - 2;
    const gsf_mode_index index = draw_multipole(c, s, GSF_LMAX);
    const double size = draw_chance(c, 0.1) ? 0 : draw_logarithmic(c, 1e-3, 300);
    const double spheroidicity = with_random_sign(c, size);
    const bool on_axis = draw_chance(c, 0.1);
    const double theta = on_axis ? PI * draw_below(c, 2) : draw_polar_angle(c);
    const int row = abs(index.l + draw_below(c, 21) - 10), sign = (s + index.m) % 2 ? -1 : 1;
    job j = start_mode(c, "harmonic", 0, s, index);
    add_flag(&j, "c", spheroidicity);
    add_flag(&j, "theta", theta);
    gsf_harmonic *own;
    gsf_quad_harmonic *twin = NULL;
    gsf_estimate x;
    gsf_quad_estimate y;
    if (succeeded(&j, gsf_harmonic_create(s, index.l, index.m, spheroidicity, &own, &j.error)) &&
        succeeded(
            &j, gsf_quad_harmonic_create(-s, index.l, -index.m, -spheroidicity, &twin, &j.error))) {
        measured lambda = {0}, value[5] = {{0}};
        if (succeeded(&j, gsf_harmonic_eigenvalue(own, &x, &j.error)) &&
            succeeded(&j, gsf_quad_harmonic_eigenvalue(twin, &y, &j.error)))
            judge(&j, "lambda", lambda = from_real(x),
                  from_quad((gsf_quad_estimate){y.value - 2 * s, y.error}));
        for (int order = 0; order <= 4; order++)
            if (succeeded(&j, gsf_harmonic_evaluate(own, theta, order, &x, &j.error)) &&
                succeeded(&j, gsf_quad_harmonic_evaluate(twin, theta, order, &y, &j.error)))
                judge(&j, "S or a derivative", value[order] = from_real(x),
                      scaled_by(sign, from_quad(y)));
        if (succeeded(&j, gsf_harmonic_mixing(own, row, &x, &j.error)) &&
            succeeded(&j, gsf_quad_harmonic_mixing(twin, row, &y, &j.error)))
            judge(&j, "a mixing coefficient", from_real(x), from_quad(y));
        if (!on_axis)
            judge_angular_equation(&j, s, index.m, spheroidicity, theta, lambda, value);
    }
    gsf_quad_harmonic_free(twin);
    gsf_harmonic_free(own);
    end_job(&j);
}

enum { RADII = 3 };

/* The first power of two of a value that leaves its error within the range of a double. */
static int unit_of(gsf_scaled z)
{
    return z.exponent + (z.re != 0 || z.im != 0 ? ilogb(hypot(z.re, z.im)) : 0);
}

static void judge_solution(const job *j, const gsf_radial_value *own,
                           const gsf_quad_radial_value *twin)
{
    const int unit = unit_of(own->value);
    judge(j, "R", from_scaled(own->value, unit), conjugated(from_quad_scaled(twin->value, unit)));
    judge(j, "dR/dr", from_scaled(own->derivative, unit),
          conjugated(from_quad_scaled(twin->derivative, unit)));
    judge(j, "R'/R", from_complex(own->dlog), conjugated(from_quad_complex(twin->dlog)));
}

/* Delta^(s+1) (R_in R_up' - R_up R_in'), in units of 2^unit. */
static measured wronskian(int s, long double a, long double r, const gsf_radial_value *in,
                          const gsf_radial_value *up, int unit)
{
    const int own = unit_of(in->value);
    const long double kappa = sqrtl((1 - a) * (1 + a)), height = r - 1 - kappa;
    const long double delta = powl(height * (r - 1 + kappa), s + 1);
    const measured difference = plus(
        times(from_scaled(in->value, own), from_scaled(up->derivative, unit - own)),
        scaled_by(-1, times(from_scaled(in->derivative, own), from_scaled(up->value, unit - own))));
    return times((measured){delta, (double)(1e-18 * delta * r / height)}, difference);
}

/* The solutions of (-m, -omega) are the conjugates of those of (m, omega). */
void audit_radial(audit_case *c)
{
    const double a = draw_signed_spin(c, 1e-6);
    const int s = draw_below(c, 5) - 2;
    const gsf_mode_index index = draw_multipole(c, s, GSF_LMAX);
    const double lowest = draw_chance(c, 0.2) ? 1e-30 : 1e-4;
    const double size = draw_chance(c, 0.1) ? 0 : draw_logarithmic(c, lowest, 100);
    const double omega = with_random_sign(c, size);
    double r[RADII];
    gsf_quad_real wide_r[RADII];
    for (int i = 0; i < RADII; i++) {
        const double height = i ? draw_logarithmic(c, 1e-2, 1e3) : draw_logarithmic(c, 1e-9, 9e11);
        wide_r[i] = r[i] = rounded(1 + sqrt((1 - a) * (1 + a)) + height, 13);
    }
    job j = start_mode(c, "radial", a, s, index);
    add_flag(&j, "omega", omega);
    for (int i = 0; i < RADII; i++)
        add_flag(&j, "r", r[i]);
    gsf_radial *own;
    gsf_quad_radial *twin = NULL;
    gsf_estimate x;
    gsf_quad_estimate y;
    bool ok =
        succeeded(&j, gsf_radial_create(s, index.l, index.m, a, omega, &own, &j.error)) &&
        succeeded(&j, gsf_quad_radial_create(s, index.l, -index.m, a, -omega, &twin, &j.error)) &&
        succeeded(&j, gsf_radial_eigenvalue(own, &x, &j.error)) &&
        succeeded(&j, gsf_quad_radial_eigenvalue(twin, &y, &j.error));
    if (ok)
        judge(&j, "lambda", from_real(x), from_quad(y));
    gsf_radial_value value[2][RADII], single;
    gsf_quad_radial_value oracle[RADII];
    for (int side = 0; ok && side < 2; side++) {
        ok = succeeded(&j, gsf_radial_evaluate_many(own, side, RADII, r, value[side], &j.error)) &&
             succeeded(&j, gsf_radial_evaluate(own, side, r[0], &single, &j.error)) &&
             succeeded(&j,
                       gsf_quad_radial_evaluate_many(twin, side, RADII, wide_r, oracle, &j.error));
        for (int i = 0; ok && i <= RADII; i++)
            judge_solution(&j, i < RADII ? &value[side][i] : &single, &oracle[i % RADII]);
    }
    if (ok) {
        const int unit = unit_of(value[0][1].value) + unit_of(value[1][1].value);
        judge_symmetry(&j, "the Wronskian", wronskian(s, a, r[1], &value[0][1], &value[1][1], unit),
                       wronskian(s, a, r[2], &value[0][2], &value[1][2], unit));
    }
    gsf_quad_radial_free(twin);
    gsf_radial_free(own);
    end_job(&j);
}
#endif
