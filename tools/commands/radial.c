/* The command for the radial solutions. */
#include "commands/values.h"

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
