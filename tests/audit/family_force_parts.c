/*
 * Every part of the gravitational and the scalar force, their l-modes and Fourier coefficients,
 * against those of the mirror image. That has a tighter tolerance, and so another grid of phases.
 */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"

#include <stdio.h>

enum { PARTS = GSF_FORCE_B + 1, VALUES = 8, NMAX = 3, KMAX = 2 };
enum { HARMONICS = (2 * NMAX + 1) * (2 * KMAX + 1) };

/* One of the two forces is NULL. */
typedef struct {
    job j;
    gsf_force *gravity;
    gsf_scalar_force *scalar;
} any_force;

static bool compute(any_force *f)
{
    if (f->j.settings.field == SCALAR)
        return (f->scalar = compute_scalar_force(&f->j)) != NULL;
    return (f->gravity = compute_force(&f->j)) != NULL;
}

static void release(any_force *f)
{
    gsf_force_free(f->gravity);
    gsf_scalar_force_free(f->scalar);
    end_job(&f->j);
}

static int lmax_of(const any_force *f)
{
    return f->gravity ? gsf_force_lmax(f->gravity) : gsf_scalar_force_lmax(f->scalar);
}

/*
 * Of a part, or for l >= 0 of an l-mode from the side `part`. The covariant components come first,
 * and then the contravariant ones or the scalar field.
 */
static bool values_of(any_force *f, int part, int l, const double q[2], measured values[VALUES])
{
    gsf_error *error = &f->j.error;
    gsf_vector a = {0};
    gsf_scalar_value s = {0};
    gsf_status status;
    if (f->gravity)
        status = l < 0 ? gsf_force_evaluate(f->gravity, part, q[0], q[1], &a, error)
                       : gsf_force_lmode(f->gravity, part, l, q[0], q[1], &a, error);
    else
        status = l < 0 ? gsf_scalar_force_evaluate(f->scalar, part, q[0], q[1], &s, error)
                       : gsf_scalar_force_lmode(f->scalar, part, l, q[0], q[1], &s, error);
    for (int i = 0; i < 4; i++) {
        values[i] = from_real(f->gravity ? a.lower[i] : s.force[i]);
        values[4 + i] = from_real(f->gravity || i > 0 ? a.upper[i] : s.field);
    }
    return succeeded(&f->j, status);
}

static void judge_values(any_force *f, any_force *image, int part, int l)
{
    double q[2];
    for (int i = 0; i < 2; i++)
        q[i] = draw_uniform(f->j.owner, -10, 10);
    f->j.flags[0] = '\0';
    add_flag(&f->j, "phase", q[0]);
    add_flag(&f->j, "phase-theta", q[1]);
    measured own[VALUES], other[VALUES];
    const bool ok = values_of(f, part, l, q, own) && values_of(image, part, l, q, other);
    for (int i = 0; ok && i < VALUES; i++) {
        char name[64];
        snprintf(name, sizeof name, "value %d of %s %d", i, l < 0 ? "part" : "l-mode",
                 l < 0 ? part : l);
        judge_symmetry(&f->j, name, own[i], scaled_by(i % 4 == PHI ? -1 : 1, other[i]));
    }
}

static bool fourier_of(any_force *f, int part, gsf_complex_estimate (*coefficients)[4])
{
    gsf_error *error = &f->j.error;
    return succeeded(
        &f->j, f->gravity
                   ? gsf_force_fourier(f->gravity, part, NMAX, KMAX, coefficients, error)
                   : gsf_scalar_force_fourier(f->scalar, part, NMAX, KMAX, coefficients, error));
}

/* One coefficient by the trapezoidal rule. The rule on every other point gives its error. */
static bool integrate_harmonic(any_force *f, int part, int n, int k, measured coefficient[4])
{
    const int radial = f->j.elements.e > 0 ? 48 : 8, polar = is_inclined(f->j.elements) ? 48 : 8;
    measured coarse[4] = {{0}};
    for (int point = 0; point < radial * polar; point++) {
        const int i = point / polar, j = point % polar;
        const double q[2] = {2 * PI * (i + 0.3) / radial, 2 * PI * (j + 0.3) / polar};
        measured values[VALUES];
        if (!values_of(f, part, -1, q, values))
            return false;
        const long double complex weight = cexpl(-I * (n * q[0] + k * q[1])) / (radial * polar);
        for (int c = 0; c < 4; c++) {
            measured term = scaled_by(weight, values[c]);
            term.error += 1e-14 * magnitude(term);
            coefficient[c] = plus(coefficient[c], term);
            coarse[c] = plus(coarse[c], scaled_by(i % 2 || j % 2 ? 0 : 4, term));
        }
    }
    for (int c = 0; c < 4; c++)
        coefficient[c].error += 4 * (double)cabsl(coefficient[c].value - coarse[c].value);
    return true;
}

/* Near a pole a_theta and a_phi turn over too sharply for that rule. */
static void judge_fourier(any_force *f, any_force *image)
{
    audit_case *c = f->j.owner;
    const int part = draw_chance(c, 0.5) ? GSF_FORCE_TOTAL : draw_below(c, PARTS);
    const int index = draw_below(c, HARMONICS);
    gsf_complex_estimate own[HARMONICS][4], other[HARMONICS][4];
    if (!fourier_of(f, part, own) || !fourier_of(image, part, other))
        return;
    for (int i = index % 5; i < 4 * HARMONICS; i += 5)
        judge_symmetry(&f->j, "a Fourier coefficient", from_complex(own[i / 4][i % 4]),
                       scaled_by(i % 4 == PHI ? -1 : 1, from_complex(other[i / 4][i % 4])));
    measured sum[4] = {{0}};
    const int n = index / (2 * KMAX + 1) - NMAX, k = index % (2 * KMAX + 1) - KMAX;
    const bool ok = integrate_harmonic(image, part, n, k, sum);
    for (int i = 0; ok && i < (fabs(f->j.elements.x) > 0.3 ? 4 : THETA); i++)
        judge_symmetry(&f->j, "a Fourier integral", from_complex(own[index][i]),
                       scaled_by(i == PHI ? -1 : 1, sum[i]));
}

static void judge_osculating_rates(any_force *f, any_force *image)
{
    static const char *const names[] = {"osculating pdot", "osculating eccdot", "osculating xdot"};
    job *j = &f->j;
    const gsf_force_part part = draw_below(j->owner, GSF_FORCE_COMPLETION + 1);
    const double q_r = draw_uniform(j->owner, -10, 10), q_theta = draw_uniform(j->owner, -10, 10);
    gsf_rates own, other;
    if (!succeeded(j, gsf_rates_osculating(f->gravity, part, q_r, q_theta, &own, &j->error)) ||
        !succeeded(j, gsf_rates_osculating(image->gravity, part, q_r, q_theta, &other, &j->error)))
        return;
    judge_symmetry(j, names[0], from_real(own.pdot), from_real(other.pdot));
    judge_symmetry(j, names[1], from_real(own.eccdot), from_real(other.eccdot));
    judge_symmetry(j, names[2], from_real(own.xdot), scaled_by(-1, from_real(other.xdot)));
}

static void check_parts(audit_case *c, int field)
{
    const region where = {
        .inclined = 0.4, .eccentric = 0.5, .e_max = 0.5, .gap_min = 0.1, .spin_margin = 0.05};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_local_settings(c, orbit, 1e-8);
    make_affordable(c, LIKE_REGULARIZED, 1e4, &orbit, &chosen);
    chosen.field = field;
    chosen.frame = field == GRAVITY ? draw_frame(c, orbit) : GSF_FRAME_NONE;
    any_force f = {.j = start_job(c, "force", with_image(orbit), chosen)};
    any_force image = {.j = start_image(&f.j, 10)};
    if (compute(&f) && compute(&image)) {
        for (int part = 0; part < PARTS; part++)
            judge_values(&f, &image, part, -1);
        for (int l = 2; l <= lmax_of(&f) && l <= lmax_of(&image); l += l)
            judge_values(&f, &image, draw_below(c, 2), l);
        judge_fourier(&f, &image);
        if (field == GRAVITY && real_value(orbit_constant(&f.j, GSF_ORBIT_OMEGA_R)) > 0)
            judge_osculating_rates(&f, &image);
    }
    release(&image);
    release(&f);
}

void audit_force_parts(audit_case *c)
{
    check_parts(c, GRAVITY);
}

void audit_scalar_parts(audit_case *c)
{
    check_parts(c, SCALAR);
}
