/* Checks the plan of an inspiral, and solves it from the fluxes or from a model. */
#include "inspiral/model_internal.h"
#include "inspiral/passes.h"
#include "inspiral/solution.h"

/* The range of a time in a plan. */
#define LEAST_TIME 1e-100
#define MOST_TIME 1e100

static gsf_status check_numbers(const gsf_inspiral_plan *plan, gsf_error *error)
{
    const gsf_phases *start = &plan->start;
    REQUIRE(plan->mass_ratio >= 1e-15 && plan->mass_ratio <= 1,
            "the mass ratio %g must be from 1e-15 to 1", plan->mass_ratio);
    TRY(check_end_gap(plan->end_gap, error));
    REQUIRE(plan->time_to_plunge == 0 ||
                (plan->time_to_plunge >= LEAST_TIME && plan->time_to_plunge <= MOST_TIME),
            "the time to the plunge %g must be from %g to %g, or 0 for none", plan->time_to_plunge,
            LEAST_TIME, MOST_TIME);
    REQUIRE(plan->duration == 0 ||
                (fabs(plan->duration) >= LEAST_TIME && plan->duration > -MOST_TIME),
            "the duration %g must be 0, or at least %g in size and above -%g", plan->duration,
            LEAST_TIME, MOST_TIME);
    REQUIRE(plan->time_to_plunge == 0 || (plan->p == 0 && plan->duration >= 0),
            "with a time to the plunge, p must be 0 and the inspiral must run forwards");
    REQUIRE_ENUM(plan->phase_kind, GSF_PHASES_TIME);
    REQUIRE(fabs(start->q_r) <= MAX_PHASE && fabs(start->q_theta) <= MAX_PHASE &&
                fabs(start->phi) <= MAX_PHASE,
            "the phases q_r = %g, q_theta = %g and phi = %g must be within %g of 0", start->q_r,
            start->q_theta, start->phi, MAX_PHASE);
    return GSF_OK;
}

/* A first guess at the gap from which the plunge takes this time: Peters's law for a circle. */
static double gap_before_plunge(const gsf_inspiral_plan *plan, double least_p)
{
    const double ratio = 51.2 * plan->time_to_plunge * plan->mass_ratio / pow(least_p, 4);
    const double way = least_p * fmax(pow(1 + ratio, 0.25) - 1, fmin(sqrt(ratio), 1) / 4);
    return plan->end_gap + fmin(fmax(way, plan->end_gap), MAX_P / 2);
}

/* Fills in the p and the end gap of a plan, and gives its gap. */
static gsf_status complete_plan(gsf_inspiral_plan *plan, double default_end, double *gap,
                                gsf_error *error)
{
    gsf_estimate below;
    TRY(gsf_orbit_separatrix(plan->a, plan->e, plan->x, &below, error));
    const bool end_given = plan->end_gap != 0, backwards = plan->duration < 0;
    plan->end_gap = end_given ? plan->end_gap : default_end;
    if (plan->time_to_plunge > 0) {
        *gap = gap_before_plunge(plan, below.value);
        return GSF_OK;
    }
    if (plan->p == 0 && backwards)
        plan->p = below.value + plan->end_gap;
    gsf_orbit *orbit;
    TRY(gsf_orbit_create(plan->a, plan->p, plan->e, plan->x, &orbit, error));
    gsf_orbit_free(orbit);
    *gap = (double)(plan->p - separatrix_p(plan->a, plan->e, plan->x));
    CHECK(*gap > 0, GSF_NO_ORBIT, "an unstable circular orbit has no adiabatic inspiral");
    if (!end_given && !(*gap > (1 + 1e-6) * default_end))
        plan->end_gap = *gap / 2;
    REQUIRE(backwards || *gap > (1 + 1e-6) * plan->end_gap,
            "p is only %g above the separatrix, and the inspiral ends %g above it", *gap,
            plan->end_gap);
    return GSF_OK;
}

static gsf_status solve_from_fluxes(gsf_inspiral *inspiral, const gsf_options *options,
                                    gsf_error *error)
{
    pace progress;
    gsf__pace_start(&progress, options);
    const inspiral_goal goal = {progress.options.tolerance, gsf__plain_measure, NULL};
    gsf_error cause;
    const gsf_status status = gsf__refine(inspiral, &goal, &progress, &cause);
    if (status == GSF_OK)
        return GSF_OK;
    CHECK(status == GSF_OUT_OF_REACH && inspiral->track.count > 0,
          final_status(&progress.options, status), "%s", cause.message);
    return FAIL(GSF_TOLERANCE_NOT_MET,
                "the relative error %.2g of the inspiral is above the tolerance %.2g (%.150s)",
                gsf__achieved(&goal, inspiral), goal.tolerance, cause.message);
}

/* The error of a model may have one sign over any stretch, and the other over the next. */
static void add_model_errors(const gsf_model *model, const solution *s, path_errors *sum)
{
    enum { STRETCH = 4 };
    const track *t = &s->linear.track;
    for (int first = 0; first < t->count; first += STRETCH) {
        double change[FLUX_FUNCTIONS][MAX_STATIONS] = {{0}};
        for (int j = first; j < min_int(first + STRETCH, t->count); j++) {
            const double gap = gap_at(u_along(&s->path.from, t->station[j].value[PATH_S]));
            for (int i = 0; i < FLUX_FUNCTIONS; i++)
                change[i][j] = gsf__table_error(&model->table[RATES_TABLE], i, gap);
        }
        for (int i = 0; i < FLUX_FUNCTIONS; i++)
            gsf__add_effect(&s->linear, i, change[i], sum);
    }
}

static gsf_status follow_model(const gsf_model *model, solution *s, path_errors *errors,
                               gsf_inspiral *inspiral, gsf_error *error)
{
    const gsf_inspiral_plan *plan = &inspiral->plan;
    const path_start *from = &inspiral->from;
    const gapped_orbit first = {from->a, gap_at(from->u), from->e, from->x};
    if (plan->time_to_plunge == 0)
        TRY(gsf__check_in_box(model, &first, plan->p, error));
    TRY(gsf__lay_out(plan, from, gsf__law_of_model(model), s, error));
    TRY(gsf__integrate(s, false, error));
    add_model_errors(model, s, errors);
    TRY(gsf__store(s, errors, inspiral, error));
    /* A search for p has used the whole way to the plunge. */
    return gsf__check_path_in_box(model, inspiral,
                                  plan->time_to_plunge > 0 ? s->length : inspiral->end, error);
}

static gsf_status solve_from_model(gsf_inspiral *inspiral, const gsf_model *model, gsf_error *error)
{
    solution *s = malloc(sizeof *s);
    path_errors *errors = calloc(1, sizeof *errors);
    inspiral->from_model = true;
    const gsf_status status =
        s && errors ? follow_model(model, s, errors, inspiral, error) : NO_MEMORY();
    free(s);
    free(errors);
    return status;
}

gsf_status gsf_inspiral_solve(const gsf_inspiral_plan *plan, const gsf_model *model,
                              const gsf_options *options, gsf_inspiral **inspiral, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(inspiral);
    *inspiral = NULL;
    REQUIRE_POINTER(plan);
    TRY(check_numbers(plan, error));
    if (model)
        TRY(gsf__check_model(model, error));
    gsf_inspiral_plan complete = *plan;
    double gap;
    TRY(complete_plan(&complete, model ? model->box.end_gap : DEFAULT_END_GAP, &gap, error));
    gsf_inspiral *made = calloc(1, sizeof *made);
    if (!made)
        return NO_MEMORY();
    made->plan = complete;
    made->from =
        (path_start){plan->a, u_of_gap(gap), plan->e, plan->x, plan->duration < 0 ? 1 : -1};
    const gsf_status status =
        model ? solve_from_model(made, model, error) : solve_from_fluxes(made, options, error);
    if (has_result(status))
        *inspiral = made;
    else
        free(made);
    return status;
}

gsf_status gsf_inspiral_create(const gsf_orbit *orbit, const gsf_phases *start, gsf_real mass_ratio,
                               gsf_real end_gap, const gsf_options *options,
                               gsf_inspiral **inspiral, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(inspiral);
    *inspiral = NULL;
    REQUIRE_POINTER(orbit);
    const elements *given = &orbit->given;
    const gsf_inspiral_plan plan = {.a = (double)given->a,
                                    .p = (double)given->p,
                                    .e = (double)given->e,
                                    .x = (double)given->x,
                                    .mass_ratio = mass_ratio,
                                    .end_gap = end_gap,
                                    .start = start ? *start : (gsf_phases){0}};
    return gsf_inspiral_solve(&plan, NULL, options, inspiral, error);
}
