/* The command for the redshift. */
#include "commands/values.h"

gsf_status PRECISE(redshift)(const task *t)
{
    static const char *const keys[] = {"delta_u",        "z1",   "huu", "huu_reconstructed",
                                       "huu_completion", "huu_b"};
    gsf_redshift *redshift;
    const gsf_status status = gsf_redshift_create(t->orbit, t->options, &redshift, t->error);
    if (!has_result(status))
        return status;
    gsf_estimate value;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        gsf_redshift_get(redshift, (gsf_redshift_quantity)i, &value, NULL);
        put_estimate(t, keys[i], value);
    }
    put_method(t, gsf_redshift_lmax(redshift));
    t->out->columns = true;
    for (int l = 0; t->args->given[FLAG_LMODES] && l <= gsf_redshift_lmax(redshift); l++) {
        gsf_redshift_lmode(redshift, l, &value, NULL);
        record_add_integer(t->out, "l", "", l);
        put_estimate(t, "huu_l", value);
    }
    gsf_redshift_free(redshift);
    return status;
}
