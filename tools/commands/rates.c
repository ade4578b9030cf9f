/* The command for the rates of the elements. */
#include "commands/evolution.h"

static void put_rates(const task *t, const gsf_rates *rates)
{
    put_estimate(t, "pdot", rates->pdot);
    put_estimate(t, "eccdot", rates->eccdot);
    put_estimate(t, "xdot", rates->xdot);
}

static gsf_status put_osculating(const task *t, double q_r, double q_theta)
{
    gsf_rates rates;
    const gsf_status status =
        gsf_rates_osculating(t->force->gravity, GSF_FORCE_TOTAL, q_r, q_theta, &rates, t->error);
    if (status == GSF_OK)
        put_rates(t, &rates);
    return status;
}

static gsf_status put_from_model(const task *t)
{
    gsf_model *model;
    gsf_rates rates;
    gsf_status status = load_model(t, &model);
    if (status == GSF_OK)
        status = gsf_rates_from_model(t->orbit, model, &rates, t->error);
    gsf_model_free(model);
    if (status != GSF_OK)
        return status;
    put_rates(t, &rates);
    return t->args->given[FLAG_TOL] ? judge(t, "pdot", rates.pdot.error, fabs(rates.pdot.value))
                                    : GSF_OK;
}

gsf_status run_rates(const task *t)
{
    static const table_column table[] = {
        PHASE_COLUMNS, {"pdot", "dp/dt", ""}, {"eccdot", "de/dt", ""}, {"xdot", "dx/dt", ""}, {0}};
    if (t->args->given[FLAG_MODEL])
        return put_from_model(t);
    if (!t->args->given[FLAG_OSCULATING]) {
        gsf_rates rates;
        const gsf_status status = gsf_rates_average(t->orbit, t->options, &rates, t->error);
        if (has_result(status))
            put_rates(t, &rates);
        return status;
    }
    phase_samples samples;
    gsf_status status = double_count_samples(t, &samples);
    if (status == GSF_OK)
        status = double_obtain_force(t);
    if (!has_result(status))
        return status;
    put_choice(t, FLAG_GAUGE);
    t->out->table = samples.radial ? table : NULL;
    return worse(status, double_put_samples(t, samples, put_osculating));
}
