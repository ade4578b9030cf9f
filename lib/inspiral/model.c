/* What a model holds, and its rates. */
#include "inspiral/model_internal.h"

#include <gsf/inspiral.h>

void gsf_model_free(gsf_model *model)
{
    for (int i = 0; model && i < TABLES; i++) {
        gsf__table_free(&model->table[i]);
        gsf__growth_free(&model->growth[i]);
    }
    free(model);
}

gsf_status gsf_model_describe(const gsf_model *model, gsf_model_summary *summary, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(model);
    REQUIRE_POINTER(summary);
    const table *rates = &model->table[RATES_TABLE], *amplitudes = &model->table[AMPLITUDE_TABLE];
    *summary = (gsf_model_summary){model->box,
                                   rates->tolerance,
                                   table_achieved(rates),
                                   amplitudes->tolerance,
                                   table_achieved(amplitudes),
                                   (int)rates->terms.count,
                                   (int)amplitudes->terms.count,
                                   (int)amplitudes->keys.count};
    return GSF_OK;
}

static const char *const element_names[4] = {"a", "p", "e", "x"};

gsf_status gsf__check_box(const gsf_box *box, gsf_error *error)
{
    const gsf_interval side[4] = {box->a, box->p, box->e, box->x};
    gsf_estimate unused;
    TRY(gsf_orbit_separatrix(box->a.low, box->e.low, box->x.low, &unused, error));
    TRY(gsf_orbit_separatrix(box->a.high, box->e.high, box->x.high, &unused, error));
    REQUIRE(box->p.low >= 0 && box->p.high <= MAX_P - 12, "p from %g to %g must be within 0 to %g",
            box->p.low, box->p.high, MAX_P);
    for (int i = 0; i < 4; i++)
        REQUIRE(side[i].low <= side[i].high, "%s runs from %g to %g: the least must come first",
                element_names[i], side[i].low, side[i].high);
    return check_end_gap(box->end_gap, error);
}

gsf_status gsf__check_model(const gsf_model *model, gsf_error *error)
{
    REQUIRE_POINTER(model);
    REQUIRE(model->table[RATES_TABLE].terms.count > 0, "the model has no samples yet");
    return GSF_OK;
}

gsf_status gsf__judge_model(const gsf_model *model, const char *cause, gsf_error *error)
{
    for (const table *t = model->table; t < model->table + TABLES; t++)
        CHECK(table_achieved(t) <= t->tolerance, GSF_TOLERANCE_NOT_MET,
              "the relative error %.2g of the model's %s is above the tolerance %.2g%s%.150s",
              table_achieved(t), t->kind == RATES_TABLE ? "rates" : "amplitudes", t->tolerance,
              *cause ? ": " : "", cause);
    return GSF_OK;
}

gsf_status gsf__find_in_box(const gsf_model *model, const gapped_orbit *orbit, double p,
                            gsf_error *error)
{
    /* Elements and gaps that lie on a side by construction are rounded. */
    const double slack = 1e-12;
    const gsf_box *box = &model->box;
    const gsf_interval side[4] = {box->a, box->p, box->e, box->x};
    const double element[4] = {orbit->a, p, orbit->e, orbit->x};
    for (int i = 0; i < 4; i++) {
        const double margin = slack * fabs(element[i]);
        CHECK(side[i].low < side[i].high || fabs(element[i] - side[i].low) <= margin,
              GSF_INVALID_ARGUMENT, "the model has %s = %.12g alone", element_names[i],
              side[i].low);
        REQUIRE(element[i] >= side[i].low - margin, "the model has no %s below %.12g",
                element_names[i], side[i].low);
        REQUIRE(element[i] <= side[i].high + margin, "the model has no %s above %.12g",
                element_names[i], side[i].high);
    }
    REQUIRE(orbit->gap >= box->end_gap - slack * fmin(p, 100),
            "the model ends %g above the separatrix", box->end_gap);
    return GSF_OK;
}

gsf_status gsf__check_in_box(const gsf_model *model, const gapped_orbit *orbit, double p,
                             gsf_error *error)
{
    gsf_error side;
    REQUIRE(gsf__find_in_box(model, orbit, p, &side) == GSF_OK,
            "the orbit (a, p, e, x) = (%.8g, %.8g, %.8g, %.8g) is outside the box: %.100s",
            orbit->a, p, orbit->e, orbit->x, side.message);
    return GSF_OK;
}

static void functions_at(const void *context, double u, const gapped_orbit *orbit,
                         double q[FLUX_FUNCTIONS])
{
    (void)u;
    double z[AXES];
    gsf__table_locate(context, orbit, z);
    gsf__table_functions(context, z, q);
}

flux_law gsf__law_of_model(const gsf_model *model)
{
    return (flux_law){functions_at, &model->table[RATES_TABLE]};
}

static void rates_of(const flux_response *r, const double q[FLUX_FUNCTIONS], double rate[3])
{
    const element_rates drift = gsf__rates_of_functions(r, q);
    rate[0] = rate_of_p(r, drift);
    rate[1] = drift.e;
    rate[2] = drift.x;
}

gsf_status gsf_rates_from_model(const gsf_orbit *orbit, const gsf_model *model, gsf_rates *rates,
                                gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(orbit);
    REQUIRE_POINTER(rates);
    TRY(gsf__check_model(model, error));
    const double p = (double)orbit->given.p;
    gapped_orbit here = {(double)orbit->a, 0, (double)orbit->e, (double)orbit->x};
    here.gap = (double)(p - separatrix_p(here.a, here.e, here.x));
    TRY(gsf__check_in_box(model, &here, p, error));
    flux_response r = {0};
    TRY(gsf__flux_response(&here, &r, error));
    const table *t = &model->table[RATES_TABLE];
    double q[FLUX_FUNCTIONS], rate[3], bound[3];
    functions_at(t, 0, &here, q);
    rates_of(&r, q, rate);
    for (int k = 0; k < 3; k++)
        bound[k] = (8 * DBL_EPSILON + gsf__response_rounding(&here, &r, k == 1)) * fabs(rate[k]);
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        double moved[2][3];
        for (int side = 0; side < 2; side++) {
            double changed[FLUX_FUNCTIONS] = {q[0], q[1], q[2]};
            changed[i] += parity(side) * gsf__table_error(t, i, here.gap);
            rates_of(&r, changed, moved[side]);
        }
        for (int k = 0; k < 3; k++) {
            const double change = fmax(fabs(moved[0][k] - rate[k]), fabs(moved[1][k] - rate[k]));
            bound[k] += isnan(change) ? INFINITY : change;
        }
    }
    *rates = (gsf_rates){{rate[0], bound[0]}, {rate[1], bound[1]}, {rate[2], bound[2]}};
    return GSF_OK;
}
