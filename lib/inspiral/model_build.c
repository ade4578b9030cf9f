/* Builds a model in rounds. */
#include "inspiral/model_internal.h"
#include "inspiral/pace.h"

/* The tables cover every gap that an orbit of the box has, and so a little more than the box. */
static gsf_status find_gaps(const gsf_box *box, gsf_interval *gaps, gsf_error *error)
{
    /* The separatrix is monotonic in e and x, but in a it may have a maximum between the steps. */
    enum { SPIN_STEPS = 32 };
    const double step = (box->a.high - box->a.low) / SPIN_STEPS;
    double least = INFINITY, most = 0;
    for (int i = 0; i <= SPIN_STEPS; i++)
        for (int side = 0; side < 2; side++) {
            const double a = fmin(box->a.low + i * step, box->a.high);
            const double x = side ? box->x.high : box->x.low;
            least = fmin(least, (double)separatrix_p(a, box->e.low, x));
            most = fmax(most, (double)separatrix_p(a, box->e.high, x) + 2 * step * step);
        }
    *gaps = (gsf_interval){fmax(box->p.low - most, box->end_gap), box->p.high - least};
    CHECK(gaps->high >= gaps->low, GSF_NO_ORBIT,
          "the box holds no orbit: p ends at %g, and the separatrix is at %g or above", box->p.high,
          least);
    return GSF_OK;
}

/* Hands over a model that was made with this status. */
static gsf_status finish(gsf_model *made, gsf_status status, gsf_model **model)
{
    if (has_result(status))
        *model = made;
    else
        gsf_model_free(made);
    return status;
}

gsf_status gsf_model_begin(const gsf_box *box, gsf_real amplitude_tolerance,
                           const gsf_options *options, gsf_model **model, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(model);
    *model = NULL;
    REQUIRE_POINTER(box);
    TRY(gsf__check_box(box, error));
    REQUIRE(amplitude_tolerance >= 0 && amplitude_tolerance < 1,
            "the tolerance %g of the amplitudes must be below 1, or 0 for none",
            amplitude_tolerance);
    gsf_box complete = *box;
    complete.end_gap = box->end_gap != 0 ? box->end_gap : DEFAULT_END_GAP;
    gsf_interval gaps;
    TRY(find_gaps(&complete, &gaps, error));
    gsf_model *made = calloc(1, sizeof *made);
    if (!made)
        return NO_MEMORY();
    made->box = complete;
    const double tolerance[TABLES] = {gsf__options_or_default(options).tolerance,
                                      amplitude_tolerance};
    gsf_status status = GSF_OK;
    for (table_kind kind = 0; kind < TABLES && status == GSF_OK; kind++) {
        table *t = &made->table[kind];
        *t = (table){.kind = kind, .tolerance = tolerance[kind]};
        if (t->tolerance == 0)
            continue;
        gsf__table_span(t, &(gapped_orbit){box->a.low, gaps.low, box->e.low, box->x.low},
                        &(gapped_orbit){box->a.high, gaps.high, box->e.high, box->x.high});
        status = gsf__growth_start(t, &made->growth[kind], error);
    }
    return finish(made, status, model);
}

static size_t count_wanted(const gsf_model *model)
{
    return wanted_count(&model->growth[RATES_TABLE]) +
           wanted_count(&model->growth[AMPLITUDE_TABLE]);
}

/* Those of the rates come first. */
static gsf_model_point wanted_point(const gsf_model *model, size_t index)
{
    const size_t of_rates = wanted_count(&model->growth[RATES_TABLE]);
    const table_kind kind = index < of_rates ? RATES_TABLE : AMPLITUDE_TABLE;
    return gsf__wanted_point(&model->table[kind], &model->growth[kind],
                             index < of_rates ? index : index - of_rates);
}

gsf_status gsf_model_wanted(const gsf_model *model, size_t *wanted, size_t count,
                            gsf_model_point *points, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(model);
    REQUIRE_POINTER(wanted);
    REQUIRE(points || count == 0, "points is NULL");
    *wanted = count_wanted(model);
    for (size_t i = 0; i < count && i < *wanted; i++)
        points[i] = wanted_point(model, i);
    return GSF_OK;
}

static gsf_status refine_into(const gsf_model *model, size_t size, const unsigned char *bytes,
                              gsf_model *next, gsf_error *error)
{
    next->box = model->box;
    for (int i = 0; i < TABLES; i++) {
        TRY(gsf__table_copy(&model->table[i], &next->table[i], error));
        TRY(gsf__growth_copy(&model->growth[i], &next->growth[i], error));
        TRY(gsf__grow(&next->table[i], &next->growth[i], &bytes, &size, error));
    }
    CHECK(size == 0, GSF_BAD_DATA, "%zu bytes follow the samples that the model wants", size);
    return count_wanted(next) > 0
               ? GSF_OK
               : gsf__judge_model(next, "more orbits would not help; a smaller box may", error);
}

gsf_status gsf_model_refine(const gsf_model *model, size_t size, const void *bytes,
                            gsf_model **refined, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(refined);
    *refined = NULL;
    REQUIRE_POINTER(model);
    REQUIRE_POINTER(bytes);
    REQUIRE(count_wanted(model) > 0, "the model is finished, and wants no samples");
    gsf_model *made = calloc(1, sizeof *made);
    return made ? finish(made, refine_into(model, size, bytes, made, error), refined) : NO_MEMORY();
}

static double work_of(const gsf_model_point *point)
{
    const gapped_orbit orbit = {point->a, 0, point->e, point->x};
    return (point->amplitudes ? gsf__strain_work : gsf__flux_work)(&orbit, point->tolerance);
}

static gsf_status append_sample(const gsf_model_point *point, pace *progress, list *bytes,
                                gsf_error *error)
{
    gsf_sample *sample;
    TRY(gsf_sample_create(point, gsf__pace_next(progress, work_of(point), point->tolerance),
                          &sample, error));
    size_t size = 0;
    gsf_sample_to_bytes(sample, 0, NULL, &size, NULL);
    void *room = list_extend(bytes, size, 1);
    const gsf_status status =
        room ? gsf_sample_to_bytes(sample, size, room, &size, error) : NO_MEMORY();
    gsf_sample_free(sample);
    return status;
}

/* Replaces a model by that of the next round. If that fails, it stays. */
static gsf_status run_round(gsf_model **model, pace *progress, gsf_error *error)
{
    const size_t count = count_wanted(*model);
    progress->left = 0;
    for (size_t i = 0; i < count; i++) {
        const gsf_model_point point = wanted_point(*model, i);
        progress->left += work_of(&point);
    }
    list bytes = {0};
    gsf_status status = GSF_OK;
    for (size_t i = 0; i < count && status == GSF_OK; i++) {
        const gsf_model_point point = wanted_point(*model, i);
        status = append_sample(&point, progress, &bytes, error);
    }
    gsf_model *next = NULL;
    if (status == GSF_OK)
        status = gsf_model_refine(*model, bytes.count, bytes.items, &next, error);
    list_free(&bytes);
    if (next) {
        gsf_model_free(*model);
        *model = next;
    }
    return status;
}

gsf_status gsf_model_create(const gsf_box *box, gsf_real amplitude_tolerance,
                            const gsf_options *options, gsf_model **model, gsf_error *error)
{
    /* Each digit takes about this many rounds. */
    const double rounds_per_digit = 4;
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(model);
    *model = NULL;
    gsf_model *made;
    TRY(gsf_model_begin(box, amplitude_tolerance, options, &made, error));
    pace progress;
    gsf__pace_start(&progress, options);
    gsf_error cause;
    gsf_status status = GSF_OK;
    for (int rounds = 0; status == GSF_OK && count_wanted(made) > 0; rounds++) {
        const table *rates = &made->table[RATES_TABLE];
        const double digits = log10(fmax(fmin(table_achieved(rates), 1) / rates->tolerance, 1));
        progress.achieved = table_achieved(rates);
        progress.later = rounds_per_digit * digits * progress.done / max_int(rounds, 1);
        status = run_round(&made, &progress, &cause);
    }
    const bool stopped = progress.options.budget->spent && made->table[RATES_TABLE].terms.count > 0;
    if (stopped && !has_result(status))
        return finish(made, gsf__judge_model(made, cause.message, error), model);
    return finish(made, status == GSF_OK ? GSF_OK : FAIL(status, "%s", cause.message), model);
}
