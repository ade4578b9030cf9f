/* The lists of a spectrum. */
#include "weyl/spectrum.h"

enum { LISTS = (GSF_LMAX + 1) * (GSF_LMAX + 2) / 2 };

gsf_status gsf__spectrum_start(const gsf_orbit *orbit, spectrum *s, mode_sum *sum, gsf_error *error)
{
    *sum = (mode_sum){.modes.field = weyl_modes_of(orbit, -2),
                      .modes.width = s->strain ? 1 : FLUXES,
                      .modes.summand = BEST_KERNEL(spectrum_summand)(),
                      .modes.summand_context = s,
                      .last_l = GSF_LMAX,
                      .modes.layout = {IS_QUAD}}; /* An inherited multipole would have no list. */
    sum->modes.field.signed_amplitudes = !s->strain;
    return (s->list = calloc(LISTS, sizeof *s->list)) ? GSF_OK : NO_MEMORY();
}

gsf_status gsf__spectrum_check(const spectrum *s, int lmax, gsf_error *error)
{
    for (const mode_list *list = s->list; list <= list_of(s, lmax, lmax); list++)
        if (list->out_of_memory)
            return NO_MEMORY();
    return GSF_OK;
}

void gsf__spectrum_free(spectrum *s)
{
    for (int i = 0; s->list && i < LISTS; i++)
        free(s->list[i].mode);
    free(s->list);
}
