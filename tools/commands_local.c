/* The commands for the redshift and the other invariants. */
#include "values.h"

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

gsf_status PRECISE(invariants)(const task *t)
{
    static const char *const keys[] = {"delta_u",         "delta_psi",          "delta_lambda_e1",
                                       "delta_lambda_e2", "delta_lambda_e3",    "delta_lambda_b",
                                       "delta_chi",       "delta_psi_eccentric"};
    const bool periastron = t->args->given[FLAG_PERIASTRON];
    gsf_estimate delta_w, value;
    gsf_status status =
        periastron ? gsf_periastron_shift(t->orbit, t->options, &delta_w, t->error) : GSF_OK;
    gsf_invariants *invariants = NULL;
    if (has_result(status))
        status = worse(status, gsf_invariants_create(t->orbit, t->options, &invariants, t->error));
    if (!has_result(status))
        return status;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (gsf_invariants_get(invariants, (gsf_invariants_quantity)i, &value, NULL) == GSF_OK)
            put_estimate(t, keys[i], value);
    if (periastron)
        put_estimate(t, "delta_w", delta_w);
    put_method(t, gsf_invariants_lmax(invariants));
    gsf_invariants_free(invariants);
    return status;
}
