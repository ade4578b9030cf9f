/* The commands for single modes, and for the fluxes. */
#include "values.h"

#include <math.h>

gsf_status PRECISE(harmonic)(const task *t)
{
    static const char *const keys[] = {"value", "dtheta", "dtheta2"};
    const int *n = t->args->integer;
    gsf_harmonic *harmonic;
    gsf_estimate value;
    gsf_status status = gsf_harmonic_create(n[FLAG_S], n[FLAG_L], n[FLAG_M], real_flag(t, FLAG_C),
                                            &harmonic, t->error);
    if (gsf_harmonic_eigenvalue(harmonic, &value, NULL) == GSF_OK)
        put_estimate(t, "lambda", value);
    for (int order = 0; order < 3 && has_result(status); order++) {
        status = worse(status, gsf_harmonic_evaluate(harmonic, real_flag(t, FLAG_THETA), order,
                                                     &value, t->error));
        if (!has_result(status))
            break;
        put_estimate(t, keys[order], value);
        if (order == 0)
            status = judge(t, keys[0], value.error, fmax(fabs((double)value.value), 1));
    }
    gsf_harmonic_free(harmonic);
    return status;
}

static gsf_status put_solutions(const task *t, const gsf_radial *radial)
{
    const int count = range_points(t, FLAG_R);
    gsf_real *r = resize(NULL, count, sizeof *r);
    gsf_radial_value *values = resize(NULL, 2 * (size_t)count, sizeof *values);
    for (int i = 0; i < count; i++)
        r[i] = range_point(t, FLAG_R, i);
    gsf_status status = GSF_OK;
    for (int side = 0; side < 2 && has_result(status); side++)
        status = worse(status, gsf_radial_evaluate_many(radial, (gsf_side)side, count, r,
                                                        values + (size_t)side * count, t->error));
    t->out->columns = t->args->integer[FLAG_R] > 0;
    for (int i = 0; i < count && has_result(status); i++) {
        if (t->out->columns)
            put_real(t, "r", "", r[i]);
        for (int side = 0; side < 2; side++) {
            const gsf_radial_value *v = &values[side * count + i];
            put_scaled(t, side == GSF_SIDE_IN ? "in" : "up", v->value);
            put_complex(t, side == GSF_SIDE_IN ? "dlog_in" : "dlog_up", v->dlog);
            const double size =
                fmax(hypot((double)v->dlog.re, (double)v->dlog.im), 1 / (double)r[i]);
            status = worse(status, judge(t, "R'/R", v->dlog.error, size));
        }
    }
    t->out->columns = false;
    free(r);
    free(values);
    return status;
}

static gsf_status put_scattering(const task *t, const gsf_radial *radial)
{
    static const char *const keys[2][3] = {{"in_incidence", "in_reflection", "in_transmission"},
                                           {"up_incidence", "up_reflection", "up_transmission"}};
    gsf_status status = GSF_OK;
    for (int side = 0; side < 2; side++) {
        gsf_scattering waves;
        const gsf_status found = gsf_radial_amplitudes(radial, (gsf_side)side, &waves, t->error);
        if (!has_result(found))
            return found;
        const gsf_scaled z[3] = {waves.incidence, waves.reflection, waves.transmission};
        for (int i = 0; i < 3; i++) {
            put_scaled(t, keys[side][i], z[i]);
            status = worse(status, judge(t, keys[side][i], z[i].error,
                                         hypot((double)z[i].re, (double)z[i].im)));
        }
    }
    return status;
}

gsf_status PRECISE(radial)(const task *t)
{
    const int *n = t->args->integer;
    gsf_radial *radial;
    gsf_estimate lambda;
    gsf_status status = gsf_radial_create(n[FLAG_S], n[FLAG_L], n[FLAG_M], real_flag(t, FLAG_A),
                                          real_flag(t, FLAG_OMEGA), &radial, t->error);
    if (status != GSF_OK)
        return status;
    gsf_radial_eigenvalue(radial, &lambda, NULL);
    put_estimate(t, "lambda", lambda);
    /* With a radius, the status is that of the solutions there alone. */
    task aside = *t;
    aside.error = &(gsf_error){""};
    const bool at_radius = t->args->given[FLAG_R];
    status = at_radius ? put_solutions(t, radial) : put_scattering(t, radial);
    if (at_radius && has_result(status) && put_scattering(&aside, radial) == GSF_TOLERANCE_NOT_MET)
        complain(0, "note: %s", aside.error->message);
    gsf_radial_free(radial);
    return status;
}

static void put_fluxes(const task *t, const gsf_fluxes *f)
{
    put_estimate(t, "edot_inf", f->edot_inf);
    put_estimate(t, "edot_hor", f->edot_hor);
    put_estimate(t, "lzdot_inf", f->lzdot_inf);
    put_estimate(t, "lzdot_hor", f->lzdot_hor);
    put_estimate(t, "qdot_inf", f->qdot_inf);
    put_estimate(t, "qdot_hor", f->qdot_hor);
}

gsf_status PRECISE(mode)(const task *t)
{
    const int *n = t->args->integer;
    gsf_weyl *weyl;
    gsf_mode mode;
    gsf_status status = gsf_weyl_create(t->orbit, t->options, &weyl, t->error);
    if (status != GSF_OK)
        return status;
    status = gsf_weyl_modes(weyl, spin_of(t->args), 1,
                            &(gsf_mode_index){n[FLAG_L], n[FLAG_M], n[FLAG_K], n[FLAG_N]}, &mode,
                            t->error);
    gsf_weyl_free(weyl);
    if (has_result(status)) {
        put_estimate(t, "omega", mode.omega);
        put_scaled(t, "z_up", mode.z_up);
        put_scaled(t, "z_in", mode.z_in);
        put_fluxes(t, &mode.flux);
    }
    return status;
}

static gsf_status put_resonant_fluxes(const task *t, const gsf_weyl *weyl)
{
    enum { DEFAULT_PHASES = 16 };
    int ratio[2];
    PRECISE(read_resonance)(t, ratio);
    const bool one = t->args->given[FLAG_PHASE_THETA];
    const int count =
        one ? 1 : (t->args->given[FLAG_SAMPLES] ? t->args->integer[FLAG_SAMPLES] : DEFAULT_PHASES);
    gsf_real *phase = resize(NULL, count, sizeof *phase);
    gsf_fluxes *fluxes = resize(NULL, count, sizeof *fluxes);
    /* In lowest terms, the fluxes have the period 2 pi/radial, or half that if `radial` is odd. */
    int divisor = ratio[0];
    while (ratio[0] % divisor || ratio[1] % divisor)
        divisor--;
    const int radial = ratio[0] / divisor, periods = radial % 2 ? 2 * radial : radial;
    for (int i = 0; i < count; i++)
        phase[i] = one ? t->phases.q_theta : TURN * i / (count * periods);
    const gsf_status status =
        gsf_weyl_resonant_flux(weyl, ratio[0], ratio[1], count, phase, fluxes, t->error);
    t->out->columns = !one;
    for (int i = 0; i < count && has_result(status); i++) {
        put_real(t, "phase_theta", "", phase[i]);
        put_fluxes(t, &fluxes[i]);
    }
    free(phase);
    free(fluxes);
    return status;
}

gsf_status PRECISE(flux)(const task *t)
{
    gsf_weyl *weyl;
    gsf_fluxes fluxes;
    int lmax;
    gsf_status status = gsf_weyl_create(t->orbit, t->options, &weyl, t->error);
    if (status != GSF_OK)
        return status;
    const bool resonant = t->args->given[FLAG_RESONANCE];
    status = resonant ? put_resonant_fluxes(t, weyl)
                      : gsf_weyl_flux_of_spin(weyl, spin_of(t->args), &fluxes, &lmax, t->error);
    gsf_weyl_free(weyl);
    if (has_result(status) && !resonant) {
        put_fluxes(t, &fluxes);
        record_add_integer(t->out, "lmax", "", lmax);
    }
    return status;
}
