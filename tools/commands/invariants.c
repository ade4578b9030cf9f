/* The command for the invariants. */
#include "commands/values.h"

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
