/* The field of each spin at a point, against boxes of Z R(r) S(theta) exp(i m phi - i omega t). */
#include "draw.h"
#include "families.h"
#include "field.h"

#include <stdlib.h>

typedef struct {
    const field_case *field;
    job *oracle;
    int s;
} weyl_sum;

static bool radial_factor(const weyl_sum *w, const gsf_amplitude *mode, gsf_radial_value *value)
{
    job *j = w->oracle;
    const field_case *f = w->field;
    gsf_radial *radial;
    const bool ok =
        succeeded(j, gsf_radial_create(w->s, mode->l, mode->m, f->orbit.a, mode->omega, &radial,
                                       &j->error)) &&
        succeeded(j, gsf_radial_evaluate(radial, f->side, f->point.r, value, &j->error));
    gsf_radial_free(radial);
    return ok;
}

static bool polar_factor(const weyl_sum *w, const gsf_amplitude *mode, gsf_estimate *value)
{
    job *j = w->oracle;
    const double spheroidicity = w->field->orbit.a * mode->omega, theta = w->field->point.theta;
    gsf_harmonic *harmonic;
    const bool ok = succeeded(j, gsf_harmonic_create(w->s, mode->l, mode->m, spheroidicity,
                                                     &harmonic, &j->error)) &&
                    succeeded(j, gsf_harmonic_evaluate(harmonic, theta, 0, value, &j->error));
    gsf_harmonic_free(harmonic);
    return ok;
}

static bool evaluate_mode(const weyl_sum *w, const gsf_amplitude *mode, measured *term)
{
    gsf_radial_value radial;
    gsf_estimate polar;
    if (!radial_factor(w, mode, &radial) || !polar_factor(w, mode, &polar))
        return false;
    const gsf_point *at = &w->field->point;
    const long double phase = (long double)mode->m * at->phi - (long double)mode->omega * at->t;
    const long double complex zeta = at->r - I * w->field->orbit.a * cosl(at->theta);
    measured wave = {unscaled(mode->z) * unscaled(radial.value) * cexpl(I * phase), 0};
    for (int s = w->s; s < 0; s++)
        wave.value /= zeta * zeta;
    wave.error = magnitude(wave) * (relative_error(mode->z) + relative_error(radial.value));
    *term = times(wave, from_real(polar));
    return true;
}

static bool add_psi(void *context, const mode_list *modes, measured *sum)
{
    const weyl_sum *w = context;
    size_t count;
    gsf_amplitude *list = list_amplitudes(w->field, modes, &count);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        measured term = {0};
        ok = evaluate_mode(w, &list[i], &term);
        *sum = plus(*sum, term);
    }
    free(list);
    return ok;
}

static void judge_psi(job *j, const field_case *f, int s, measured psi)
{
    job oracle = start_field_oracle(j->owner, f);
    weyl_sum sum = {f, &oracle, s};
    box b = {&oracle, s, 1, add_psi, &sum, .goal = {psi.error}};
    measured expected;
    if (sum_all_multipoles(&b, &expected))
        judge(j, (const char *[]){"psi4", "phi2", "scalar", "phi0", "psi0"}[s + 2], psi, expected);
    end_job(&oracle);
}

static void check_field(audit_case *c, int field)
{
    field_case f = draw_field_case(c, 4e3, 0.25);
    f.settings.field = field;
    for (int s = 2 - field; s >= field - 2; s -= field == GRAVITY ? 4 : 2) {
        job j = start_field_job(c, "weyl", &f);
        gsf_weyl *weyl;
        gsf_complex_estimate psi;
        if (succeeded(&j, gsf_weyl_create(j.orbit, j.options, &weyl, &j.error)) &&
            succeeded(&j, gsf_weyl_evaluate(weyl, s, &f.point, &psi, &j.error)))
            judge_psi(&j, &f, s, from_complex(psi));
        gsf_weyl_free(weyl);
        end_job(&j);
    }
}

void audit_weyl(audit_case *c)
{
    check_field(c, GRAVITY);
}

void audit_field_charge(audit_case *c)
{
    check_field(c, draw_chance(c, 0.5) ? SCALAR : ELECTROMAGNETIC);
}
