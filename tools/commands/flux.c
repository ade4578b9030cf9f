/* The command for the total fluxes. */
#include "commands/values.h"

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
