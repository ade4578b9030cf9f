/*
 * A mode takes the actions J_phi, J_theta and J_r away at m, k and n times Edot/omega. Any rate is
 * a sum of those. Weighing each mode before the sum keeps the digits that dE/dt and dLz/dt would
 * lose to each other near e = 0 or |x| = 1.
 */
#include "weyl/drift.h"

#include "summation/series.h"
#include "weyl/internal.h"

typedef struct {
    elements orbit;
    drift_kind kind;
} drift_request;

static void set_weight(flux_weight *w, int action, job_value weight)
{
    lane_scalar *of[ACTIONS] = {&w->of_m, &w->of_k, &w->of_n};
    *of[action] = lane_scalar_of((wide)weight.value);
    w->error[action] = (double)weight.error;
}

static flux_weights weights_of_elements(const gsf_orbit *orbit)
{
    flux_weights weights = {0};
    const wide to_e = orbit->e > 0 ? 1 / (2 * orbit->e) : 0;
    const wide factor[SMOOTH_ELEMENTS] = {1, to_e, is_inclined(&orbit->given)};
    for (int action = 0; action < ACTIONS; action++) {
        const constants_change change = gsf__vary_action(orbit, action);
        job_value response[SMOOTH_ELEMENTS];
        gsf__vary_elements(orbit, &change, response);
        for (int i = 0; i < SMOOTH_ELEMENTS; i++)
            set_weight(&weights.of[i], action,
                       (job_value){-factor[i] * response[i].value, factor[i] * response[i].error});
    }
    return weights;
}

static flux_weights weights_of_actions(const gsf_orbit *orbit)
{
    const wide x = orbit->x, e = orbit->e;
    flux_weights weights = {{{.of_m = lane_scalar_of(-sense_of(x)), .of_k = lane_scalar_of(-1)}}};
    if (is_inclined(&orbit->given)) {
        weights.of[1].of_m = lane_scalar_of(-1 / (1 + WIDE(fabs)(x)));
        weights.of[1].of_k = lane_scalar_of(x / ((1 - x) * (1 + x)));
    }
    if (e > 0)
        weights.of[2].of_n = lane_scalar_of(-1 / (e * e));
    return weights;
}

static gsf_status assess(void *kind, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    TRY(gsf__job_allocate(result, 3, error));
    for (int i = 0; i < 3; i++) {
        job_value *rate = &result->values[i];
        double gross = 0, noise = 0;
        for (int column = 2 * i; column < 2 * i + 2; column++) {
            job_value side;
            noise += gsf__sum_signed_terms(table, column, FLUXES + column, &side).noise;
            gross += gross_flux(table, FLUXES + column);
            *rate = (job_value){rate->value + side.value, rate->error + side.error};
        }
        /* The drift of the plane matters only beside that of L. */
        const bool beside = *(const drift_kind *)kind == DRIFT_OF_ACTIONS && i == 1;
        const double least = beside ? fabs((double)result->values[0].value) : LEAST_SIZE * gross;
        const double net = fabs((double)rate->value), bound = (double)rate->error;
        include_quality(achieved, bound, noise, fmax(net, least));
        for (int column = 2 * i; column < 2 * i + 2; column++)
            scale[column] = scale[FLUXES + column] = fmax(net - 2 * bound, least);
    }
    return GSF_OK;
}

DEFINE_JOB(drift)
{
    drift_request wanted = *(const drift_request *)request;
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&wanted.orbit, &orbit, error));
    const flux_weights weights =
        wanted.kind == DRIFT_OF_ACTIONS ? weights_of_actions(orbit) : weights_of_elements(orbit);
    mode_sum sum = gsf__flux_sum(orbit, -2, &weights);
    sum.assess = assess;
    sum.assessor_context = &wanted.kind;
    const gsf_status status =
        wanted.kind == DRIFT_OF_ELEMENTS && orbit->c.gap == 0
            ? FAIL(GSF_OUT_OF_REACH, "dp/dt is infinite at the innermost stable orbit")
            : gsf__mode_sum(&sum, options, result, error);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf__drift(const elements *orbit, drift_kind kind, const gsf_options *options,
                      gsf_estimate rates[3], gsf_error *error)
{
    job_result result;
    const gsf_status status = RUN_JOB(drift, (&(drift_request){*orbit, kind}), options, &result);
    for (size_t i = 0; i < result.count; i++)
        rates[i] = to_estimate(result.values[i]);
    free(result.values);
    return status;
}
