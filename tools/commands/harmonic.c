/* The command for a spheroidal harmonic. */
#include "commands/values.h"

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
