/* The command for an inspiral. */
#include "commands/evolution.h"
#include "watch.h"

static gsf_estimate in_unit(const evolution *v, gsf_estimate time)
{
    return (gsf_estimate){time.value * v->units.time, time.error * v->units.time};
}

static void put_moment(const task *t, const evolution *v, const gsf_inspiral_state *state)
{
    put_estimate(t, "t", in_unit(v, state->t));
    put_estimate(t, "p", state->p);
    put_estimate(t, "e", state->e);
    put_estimate(t, "x", state->x);
    put_estimate(t, "phase_r", state->phase_r);
    put_estimate(t, "phase_theta", state->phase_theta);
    put_estimate(t, "phase_phi", state->phase_phi);
}

static void put_table(const task *t, const evolution *v)
{
    enum { DEFAULT_MOMENTS = 16 };
    static const table_column table[] = {{"t", "t", ""},
                                         {"p", "p", ""},
                                         {"e", "e", ""},
                                         {"x", "x", ""},
                                         {"phase_r", "Phi_r", ""},
                                         {"phase_theta", "Phi_theta", ""},
                                         {"phase_phi", "Phi_phi", ""},
                                         {0}};
    const int count =
        t->args->given[FLAG_SAMPLES] ? t->args->integer[FLAG_SAMPLES] : DEFAULT_MOMENTS;
    t->out->columns = true;
    t->out->table = table;
    for (int i = 0; i < count && (i < 1024 || !interrupted()); i++) {
        gsf_inspiral_state state = {0};
        gsf_inspiral_sample(v->inspiral, count > 1 ? (double)i / (count - 1) : 1, &state, NULL);
        put_moment(t, v, &state);
    }
}

static gsf_status put_inspiral(const task *t, const evolution *v)
{
    gsf_inspiral_state end = {0}, state;
    gsf_inspiral_sample(v->inspiral, 1, &end, NULL);
    const gsf_estimate duration = in_unit(v, end.t);
    put_real(t, "mass_ratio", "", real_flag(t, FLAG_MASS_RATIO));
    record_add_word(t->out, "time_unit", t->args->given[FLAG_MASS] ? "s" : "M");
    put_estimate(t, "duration", duration);
    record_add_integer(t->out, "fluxes", "", gsf_inspiral_flux_count(v->inspiral));
    const double time = real_flag(t, FLAG_T);
    if (!t->args->given[FLAG_T])
        put_table(t, v);
    else if (gsf_inspiral_evaluate(v->inspiral, time / v->units.time, &state, NULL) == GSF_OK)
        put_moment(t, v, &state);
    else
        return FAIL(t, GSF_INVALID_ARGUMENT,
                    "--t %.17g must be from 0 to the end of the inspiral at %.17g", time,
                    duration.value);
    /* The errors of a model are what they are, and can only be held against a tolerance. */
    if (!v->model || !t->args->given[FLAG_TOL])
        return GSF_OK;
    const double turned = fabs(end.phase_theta.value - t->phases.q_theta);
    return worse(judge(t, "the duration", duration.error, fabs(duration.value)),
                 judge(t, "the phases", end.phase_phi.error, turned));
}

gsf_status run_inspiral(const task *t)
{
    evolution v = {0};
    gsf_status status = check_positive(t);
    if (status == GSF_OK && real_flag(t, FLAG_T) < 0 && !t->args->given[FLAG_BACKWARDS])
        status = FAIL(t, GSF_INVALID_ARGUMENT, "--t %g is before the start of the inspiral",
                      real_flag(t, FLAG_T));
    if (status == GSF_OK)
        status = find_units(t, &v.units);
    if (status == GSF_OK)
        status = load_model(t, &v.model);
    if (status == GSF_OK)
        status = evolve(t, real_flag(t, FLAG_DURATION), &v);
    if (has_result(status))
        status = worse(status, put_inspiral(t, &v));
    end_evolution(&v);
    return status;
}
