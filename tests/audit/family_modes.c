/*
 * Single modes: their amplitudes and fluxes, the Hertz potential and the strain. The oracles are
 * the mirror mode in quadruple precision, and the field of the opposite spin.
 */
#include "draw.h"
#include "families.h"
#include "quad.h"
#include "results.h"
#include "tail.h"

#include <stdlib.h>

#ifdef GSF_HAVE_QUAD

static job start_mode_job(audit_case *c, const char *command, int s, int highest,
                          gsf_mode_index *index)
{
    const region where = {
        .inclined = 0.5, .eccentric = 0.7, .e_max = 0.9, .gap_min = 1e-2, .spin_margin = 1e-6};
    const elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, 1e-13);
    chosen.gauge = draw_chance(c, 0.5) ? GSF_GAUGE_IRG : GSF_GAUGE_ORG;
    chosen.basis = draw_chance(c, 0.5) ? GSF_BASIS_SPHERICAL : GSF_BASIS_SPHEROIDAL;
    *index = draw_mode(c, orbit, s, highest);
    job j = start_job(c, command, orbit, chosen);
    add_flag(&j, "s", s);
    add_flag(&j, "l", index->l);
    add_flag(&j, "m", index->m);
    add_flag(&j, "k", index->k);
    add_flag(&j, "n", index->n);
    return j;
}

static gsf_mode_index mirror_of(gsf_mode_index index)
{
    return (gsf_mode_index){index.l, -index.m, -index.k, -index.n};
}

static bool compute_mode(job *j, int s, gsf_mode_index index, gsf_mode *mode)
{
    gsf_weyl *weyl;
    const bool ok = succeeded(j, gsf_weyl_create(j->orbit, j->options, &weyl, &j->error)) &&
                    succeeded(j, gsf_weyl_modes(weyl, s, 1, &index, mode, &j->error));
    gsf_weyl_free(weyl);
    return ok;
}

static bool compute_quad_mode(const job *j, int s, gsf_mode_index index, gsf_quad_mode *mode)
{
    quad_job q = start_quad_job(j->owner, "mode", j->elements, (settings){.tolerance = 1e-20});
    const gsf_quad_mode_index wanted = {index.l, index.m, index.k, index.n};
    gsf_quad_weyl *weyl;
    const bool ok =
        succeeded(&q.base, gsf_quad_weyl_create(q.orbit, q.base.options, &weyl, &q.base.error)) &&
        succeeded(&q.base, gsf_quad_weyl_modes(weyl, s, 1, &wanted, mode, &q.base.error));
    gsf_quad_weyl_free(weyl);
    end_quad_job(&q);
    return ok;
}

void audit_modes(audit_case *c)
{
    const int s = draw_below(c, 5) - 2;
    gsf_mode_index index;
    job j = start_mode_job(c, "mode", s, 40, &index);
    gsf_mode own;
    gsf_quad_mode mirror, opposite;
    if (compute_mode(&j, s, index, &own) && compute_quad_mode(&j, s, mirror_of(index), &mirror) &&
        compute_quad_mode(&j, -s, index, &opposite)) {
        judge(&j, "omega", from_real(own.omega), scaled_by(-1, from_quad(mirror.omega)));
        const int sign = (index.l + index.k) % 2 ? -1 : 1;
        judge(&j, "z_in", from_scaled(own.z_in, own.z_in.exponent),
              scaled_by(sign, conjugated(from_quad_scaled(mirror.z_in, own.z_in.exponent))));
        judge(&j, "z_up", from_scaled(own.z_up, own.z_up.exponent),
              scaled_by(sign, conjugated(from_quad_scaled(mirror.z_up, own.z_up.exponent))));
        const gsf_quad_fluxes *f = &opposite.flux;
        const gsf_quad_estimate oracle[FLUXES] = {f->edot_inf,  f->edot_hor, f->lzdot_inf,
                                                  f->lzdot_hor, f->qdot_inf, f->qdot_hor};
        measured fluxes[FLUXES];
        unpack_fluxes(&own.flux, fluxes);
        for (int i = 0; i < FLUXES; i++)
            judge(&j, flux_names[i], fluxes[i], from_quad(oracle[i]));
    }
    end_job(&j);
}

static gsf_scaled amplitude_of(const gsf_mode *mode, gsf_side side)
{
    return side == GSF_SIDE_IN ? mode->z_in : mode->z_up;
}

static bool invert_in_quad(job *j, int s, gsf_side side, const gsf_amplitude *mode,
                           gsf_scaled mirror, gsf_quad_scaled *amplitude)
{
    const gsf_scaled z = mode->z;
    const gsf_quad_amplitude exact = {mode->l, mode->m, mode->omega, {z.re, z.im, 0, z.exponent}};
    const gsf_quad_scaled other = {mirror.re, mirror.im, 0, mirror.exponent};
    return succeeded(j, gsf_quad_hertz_invert(j->elements.a, s, side, j->settings.gauge, &exact,
                                              &other, amplitude, &j->error));
}

/* The amplitudes are taken as exact, so that the error is that of the inversion alone. */
static void judge_inversion(job *j, int s, gsf_side side, gsf_mode_index index)
{
    gsf_mode mode, mirror;
    if (!compute_mode(j, s, index, &mode) || !compute_mode(j, s, mirror_of(index), &mirror))
        return;
    gsf_amplitude given = {index.l, index.m, mode.omega.value, amplitude_of(&mode, side)};
    gsf_scaled other = amplitude_of(&mirror, side), found;
    given.z.error = other.error = 0;
    other.re *= draw_uniform(j->owner, -2, 2);
    gsf_quad_scaled oracle;
    if (succeeded(j, gsf_hertz_invert(j->elements.a, s, side, j->settings.gauge, &given, &other,
                                      &found, &j->error)) &&
        invert_in_quad(j, s, side, &given, other, &oracle))
        judge(j, "an inversion", from_scaled(found, found.exponent),
              from_quad_scaled(oracle, found.exponent));
}

/* One of psi0 and psi4 is inverted in angle, and the other in radius. */
void audit_hertz_modes(audit_case *c)
{
    const int s = draw_chance(c, 0.5) ? 2 : -2;
    const gsf_side side = draw_below(c, 2);
    gsf_mode_index index;
    job j = start_mode_job(c, "mode", s, 40, &index);
    const settings sharp = {.tolerance = 1e-20, .gauge = j.settings.gauge};
    quad_job q = start_quad_job(c, "mode", j.elements, sharp);
    const gsf_quad_mode_index wanted = {index.l, index.m, index.k, index.n};
    gsf_hertz *own;
    gsf_quad_hertz *twin = NULL;
    gsf_scaled found;
    gsf_quad_scaled oracle;
    if (succeeded(&j, gsf_hertz_create(j.orbit, j.options, &own, &j.error)) &&
        succeeded(&j, gsf_hertz_mode(own, s, side, &index, &found, &j.error)) &&
        succeeded(&q.base, gsf_quad_hertz_create(q.orbit, q.base.options, &twin, &q.base.error)) &&
        succeeded(&q.base, gsf_quad_hertz_mode(twin, -s, side, &wanted, &oracle, &q.base.error)))
        judge(&j, "a mode of the potential", from_scaled(found, found.exponent),
              from_quad_scaled(oracle, found.exponent));
    judge_inversion(&j, s, side, index);
    gsf_quad_hertz_free(twin);
    gsf_hertz_free(own);
    end_quad_job(&q);
    end_job(&j);
}

/* What the spheroidal mode `index` adds to H of the multipole l. */
static bool add_strain(job *j, gsf_mode_index index, int l, measured *term)
{
    gsf_quad_mode mode;
    *term = (measured){0};
    if (!compute_quad_mode(j, -2, index, &mode))
        return false;
    const quad omega = mode.omega.value;
    if (omega == 0)
        return true;
    gsf_quad_harmonic *harmonic = NULL;
    gsf_quad_estimate share = {1, 0};
    const bool ok =
        j->settings.basis == GSF_BASIS_SPHEROIDAL ||
        (succeeded(j, gsf_quad_harmonic_create(-2, index.l, index.m, j->elements.a * omega,
                                               &harmonic, &j->error)) &&
         succeeded(j, gsf_quad_harmonic_mixing(harmonic, l, &share, &j->error)));
    gsf_quad_harmonic_free(harmonic);
    *term = scaled_by((long double)(-2 / (omega * omega)),
                      times(from_quad(share), from_quad_scaled(mode.z_up, 0)));
    return ok;
}

void audit_strain_amplitudes(audit_case *c)
{
    gsf_mode_index index;
    job j = start_mode_job(c, "amplitude", -2, 8, &index);
    gsf_complex_estimate found;
    bool ok = succeeded(&j, gsf_strain_amplitudes(j.orbit, j.options, 1, &index, &found, &j.error));
    const bool spherical = j.settings.basis == GSF_BASIS_SPHERICAL;
    measured sum = {0}, term = {0}, before = {0};
    gsf_mode_index other = index;
    other.l = spherical ? (int)fmax(abs(index.m), 2) : index.l;
    for (bool more = true; ok && more; other.l++) {
        before = term;
        ok = add_strain(&j, other, index.l, &term);
        sum = plus(sum, term);
        const bool matters = magnitude(term) + magnitude(before) > 1e-3 * found.error;
        more = spherical && other.l < 60 && (other.l < index.l + abs(index.k) + 4 || matters);
    }
    sum.error += spherical ? magnitude(term) + magnitude(before) : 0;
    if (ok)
        judge(&j, "H", from_complex(found), sum);
    end_job(&j);
}

/* The mean of the sides is even in l + 1/2, so its limit can be found without the closed form. */
void audit_axisymmetric(audit_case *c)
{
    enum { LONG_SEQUENCE = 80 };
    const elements orbit = draw_orbit(c, (region){.gap_min = 0.3, .spin_margin = 1});
    const int lmax = 2 + draw_below(c, LONG_SEQUENCE - 1);
    job j = start_job(c, "weyl", orbit, draw_settings(c, 1e-13));
    quad_job q = start_quad_job(c, "weyl", orbit, (settings){.tolerance = 1e-20});
    gsf_weyl *own;
    gsf_quad_weyl *twin = NULL;
    bool ok = succeeded(&j, gsf_weyl_create(j.orbit, j.options, &own, &j.error)) &&
              succeeded(&j, gsf_quad_weyl_create(q.orbit, q.base.options, &twin, &j.error));
    lmodes mean = {.lmax = LONG_SEQUENCE};
    gsf_estimate found[LONG_SEQUENCE + 1];
    gsf_quad_estimate oracle[LONG_SEQUENCE + 1];
    for (int side = 0; ok && side < 2; side++) {
        ok = succeeded(&j, gsf_weyl_axisymmetric_lmodes(own, side, lmax, found, &j.error)) &&
             succeeded(&q.base, gsf_quad_weyl_axisymmetric_lmodes(twin, side, LONG_SEQUENCE, oracle,
                                                                  &q.base.error));
        for (int l = lmax; ok && l >= 2; l /= 2)
            judge(&j, "an axisymmetric l-mode", from_real(found[l]), from_quad(oracle[l]));
        for (int l = 0; ok && l <= LONG_SEQUENCE; l++) {
            mean.value[l] += oracle[l].value / 2;
            mean.error[l] += (double)oracle[l].error / 2;
        }
    }
    if (ok && succeeded(&j, gsf_weyl_axisymmetric_limit(own, found, &j.error)))
        judge_symmetry(&j, "the axisymmetric limit", from_real(*found), limit_of_modes(&mean));
    gsf_quad_weyl_free(twin);
    gsf_weyl_free(own);
    end_quad_job(&q);
    end_job(&j);
}
#endif
