/* From the flags to an inspiral. */
#include "commands/evolution.h"

gsf_status check_positive(const task *t)
{
    static const flag flags[] = {FLAG_MASS,    FLAG_DISTANCE,       FLAG_DT,        FLAG_DURATION,
                                 FLAG_END_GAP, FLAG_TIME_TO_PLUNGE, FLAG_AMPLITUDES};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        const double value = real_flag(t, flags[i]);
        if (t->args->given[flags[i]] && !(value >= 1e-100 && value <= 1e100))
            return FAIL(t, GSF_INVALID_ARGUMENT, "--%s %g must be %s", flag_name(flags[i]), value,
                        value > 0 ? "from 1e-100 to 1e100" : "above 0");
    }
    return GSF_OK;
}

gsf_status find_units(const task *t, gsf_units *units)
{
    const bool *given = t->args->given;
    *units = (gsf_units){1, 1};
    if (!given[FLAG_MASS])
        return GSF_OK;
    const bool far = given[FLAG_DISTANCE];
    const gsf_status status = gsf_units_of_observer(
        real_flag(t, FLAG_MASS), far ? real_flag(t, FLAG_MASS_RATIO) : 0,
        far ? real_flag(t, FLAG_DISTANCE) : 1, real_flag(t, FLAG_REDSHIFT), units, t->error);
    units->strain = far ? units->strain : 1;
    return status;
}

gsf_status load_model(const task *t, gsf_model **model)
{
    *model = NULL;
    const gsf_status status = t->args->given[FLAG_MODEL]
                                  ? gsf_model_load(t->args->word[FLAG_MODEL], model, t->error)
                                  : GSF_OK;
    return has_result(status) ? GSF_OK : status;
}

static gsf_inspiral_plan plan_of(const task *t, double duration, double unit)
{
    const bool *given = t->args->given;
    gsf_inspiral_plan plan = {.a = real_flag(t, FLAG_A),
                              .e = real_flag(t, FLAG_E),
                              .x = real_flag(t, FLAG_X),
                              .mass_ratio = real_flag(t, FLAG_MASS_RATIO),
                              .time_to_plunge = real_flag(t, FLAG_TIME_TO_PLUNGE) / unit,
                              .duration = (given[FLAG_BACKWARDS] ? -duration : duration) / unit,
                              .end_gap = given[FLAG_END_GAP] ? real_flag(t, FLAG_END_GAP) : 0,
                              .start = t->phases,
                              .phase_kind = (gsf_phase_kind)t->args->integer[FLAG_PHASE_KIND]};
    if (t->orbit) {
        plan.p = orbit_value(t->orbit, GSF_ORBIT_P);
        plan.e = orbit_value(t->orbit, GSF_ORBIT_E);
        plan.x = orbit_value(t->orbit, GSF_ORBIT_X);
    }
    return plan;
}

gsf_status evolve(const task *t, double duration, evolution *v)
{
    const gsf_inspiral_plan plan = plan_of(t, duration, v->units.time);
    gsf_status status = gsf_inspiral_solve(&plan, v->model, t->options, &v->inspiral, t->error);
    v->orbit = t->orbit;
    if (!has_result(status) || t->orbit)
        return status;
    gsf_elements found = {.e = {plan.e, 0}, .x = {plan.x, 0}};
    gsf_inspiral_initial_p(v->inspiral, &found.p, NULL);
    status =
        worse(status, gsf_orbit_create(plan.a, found.p.value, plan.e, plan.x, &v->found, t->error));
    task with_orbit = *t;
    with_orbit.orbit = v->orbit = v->found;
    if (has_result(status))
        double_put_elements(&with_orbit, &found);
    return status;
}

void end_evolution(evolution *v)
{
    gsf_inspiral_free(v->inspiral);
    gsf_model_free(v->model);
    gsf_orbit_free(v->found);
}
