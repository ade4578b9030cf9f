/* The command for the Weyl scalars, or the field of a charge. */
#include "commands/points.h"

gsf_status PRECISE(weyl)(const task *t)
{
    static const char *const keys[] = {"psi4", "phi2", "scalar", "phi0", "psi0"};
    const int spin = -spin_of(t->args), scalars = spin ? 2 : 1;
    const point_list list = list_points(t);
    gsf_complex_estimate *psi = resize(NULL, 2 * list.count, sizeof *psi);
    gsf_weyl *weyl;
    gsf_status status = gsf_weyl_create(t->orbit, t->options, &weyl, t->error);
    for (int k = 0; k < scalars && has_result(status); k++) {
        gsf_status *own = list.status + k * list.count;
        const gsf_status found = gsf_weyl_evaluate_many(
            weyl, k ? -spin : spin, list.count, list.point, psi + k * list.count, own, t->error);
        status = worse(status, outcome(t, &list, found, has_result(found) ? *own : found));
    }
    for (size_t i = 0; has_result(status) && goes_on(&list, i); i++) {
        put_point(t, &list, i, worse(list.status[i], list.status[(scalars - 1) * list.count + i]));
        if (spin == 0)
            put_estimate(t, keys[2], (gsf_estimate){psi[i].re, psi[i].error});
        for (int k = 0; spin && k < scalars; k++)
            put_complex(t, keys[2 + (k ? -spin : spin)], psi[k * list.count + i]);
    }
    gsf_weyl_free(weyl);
    free(psi);
    free(list.point);
    free(list.status);
    return status;
}
