/* The command for one mode. */
#include "commands/values.h"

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
