/* Makes a waveform, and shares its tolerance between the amplitudes and the phases. */
#include "inspiral/passes.h"
#include "waveform/cover.h"

/*
 * The parts of the tolerance for the amplitudes, and for what the errors of the elements do to
 * them. The phases get the rest, and at least as much as the elements.
 */
#define AMPLITUDE_SHARE 0.6
#define ELEMENT_SHARE 0.1

/* Below this gap the last orbit is spared: there any error of the time is magnified without bound.
 */
#define PLUNGING_GAP 0.1

void gsf_waveform_free(gsf_waveform *waveform)
{
    for (int i = 0; waveform && i < waveform->panels; i++)
        free(waveform->panel[i].harmonic);
    free(waveform);
}

/* A waveform that is being made. */
typedef struct {
    gsf_waveform *made;
    pace progress;
    term_source source;
    double duration;                  /* That which was asked for. */
    gsf_error of_amplitudes, of_path; /* What kept each from its tolerance, or empty. */
} builder;

/* Starts a builder whose source has its view and its modes. Finish it in any case. */
static gsf_status start(builder *b, const gsf_options *options, gsf_error *error)
{
    gsf__pace_start(&b->progress, options);
    b->source.progress = &b->progress;
    TRY(gsf__open_terms(&b->source, error));
    if (!(b->made = calloc(1, sizeof *b->made)))
        return NO_MEMORY();
    b->made->tolerance = b->progress.options.tolerance;
    return GSF_OK;
}

static gsf_status finish(builder *b, gsf_status status, gsf_waveform **waveform)
{
    gsf__close_terms(&b->source);
    if (has_result(status))
        *waveform = b->made;
    else
        gsf_waveform_free(b->made);
    return status;
}

static gsf_status judge_amplitudes(const builder *b, double s, gsf_error *error)
{
    const double achieved = gsf__amplitude_error(b->made, (gsf_interval){0, s});
    const char *obstacle = b->of_amplitudes.message;
    CHECK(achieved <= b->made->tolerance, GSF_TOLERANCE_NOT_MET,
          "the relative error %.2g of the amplitudes is above the tolerance %.2g%s%.150s", achieved,
          b->made->tolerance, *obstacle ? ": " : "", obstacle);
    return GSF_OK;
}

static gsf_status make_geodesic(builder *b, const gsf_orbit *orbit, const gsf_phases *phases,
                                gsf_error *error)
{
    gsf_waveform *w = b->made;
    TRY(gsf__orbit_angles(orbit, phases, w->phase, error));
    w->phase[2] -= polar_share((double)orbit->x, (double)w->phase[1]);
    w->frequency[0] = orbit->omega_r;
    w->frequency[1] = orbit->omega_theta;
    w->frequency[2] = orbit->omega_phi - sense_of(orbit->x) * orbit->omega_theta;
    w->frequency_error =
        (double)(128 * WIDE_EPSILON * horizon_nearness(orbit) * WIDE(fabs)(orbit->omega_phi));
    w->duration = w->accepted = MAX_TIME;
    w->panel[w->panels++] = gsf__empty_panel(1, 0, 0);
    gsf_error *cause = &b->of_amplitudes;
    const gsf_status status =
        gsf__panel_fill(w->panel, &(node_orbit){orbit->given, 0}, &b->source, w->tolerance, cause);
    CHECK(status == GSF_OK, status, "%s", cause->message);
    return judge_amplitudes(b, 0, error);
}

gsf_status gsf_waveform_observe_geodesic(const gsf_orbit *orbit, const gsf_phases *phases,
                                         const gsf_view *view, size_t count,
                                         const gsf_mode_index *modes, const gsf_options *options,
                                         gsf_waveform **waveform, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(waveform);
    *waveform = NULL;
    REQUIRE_POINTER(orbit);
    REQUIRE_POINTER(view);
    builder b = {.source = {*view, count, modes, .sense = sense_of(orbit->x)}};
    gsf_status status = start(&b, options, error);
    /* One mode sum knows best how long it will take. */
    if (count == 0)
        b.progress.options = gsf__options_or_default(options);
    if (status == GSF_OK)
        status = make_geodesic(&b, orbit, phases, error);
    return finish(&b, status, waveform);
}

gsf_status gsf_waveform_create(const gsf_orbit *orbit, const gsf_phases *start, gsf_real theta,
                               gsf_real phi, const gsf_options *options, gsf_waveform **waveform,
                               gsf_error *error)
{
    return gsf_waveform_observe_geodesic(orbit, start, &(gsf_view){theta, phi, 0}, 0, NULL, options,
                                         waveform, error);
}

/* The s at which the signal ends. */
static double last_s(const builder *b)
{
    const gsf_inspiral *inspiral = &b->made->inspiral;
    return b->duration < fabs(inspiral->end_time) ? gsf__inspiral_s(inspiral, b->duration)
                                                  : inspiral->end;
}

/* The range of s over which the tolerance holds. */
static gsf_interval judged_range(const builder *b)
{
    const gsf_inspiral *inspiral = &b->made->inspiral;
    const path_start *from = &inspiral->from;
    const double s = last_s(b), time = fmin(b->duration, fabs(inspiral->end_time));
    const double s_of_last_orbit = from->heading > 0 ? 0 : s;
    if (gap_at(u_along(from, s_of_last_orbit)) > PLUNGING_GAP)
        return (gsf_interval){0, s};
    /* So near the separatrix the frequency is that of the last station, or backwards the first. */
    const double *next = inspiral->track.station[1].value;
    const double frequency =
        from->heading > 0 ? next[PATH_POLAR] / next[PATH_T] : inspiral->last_rate[PATH_POLAR];
    const double spared = fmin(2 * PI / frequency, time / 2);
    return from->heading > 0 ? (gsf_interval){gsf__inspiral_s(inspiral, spared), s}
                             : (gsf_interval){0, gsf__inspiral_s(inspiral, time - spared)};
}

/* Before there are panels: the peak is a few times the size, and the length must be about right. */
static error_measure element_measure(const void *context, const gsf_inspiral *inspiral)
{
    const double peak = 3, of_element = peak * SENSITIVITY;
    const double *end = end_of(&inspiral->track);
    const double least_p = fmin(inspiral->start[PATH_P], end[PATH_P]);
    return (error_measure){AT_GAP,
                           {[PATH_E] = of_element,
                            [PATH_X] = of_element,
                            [PATH_T] = 0.01 / fabs(end[PATH_T]),
                            [PATH_P] = of_element / least_p},
                           true,
                           last_s(context)};
}

static error_measure phase_measure(const void *context, const gsf_inspiral *inspiral)
{
    const builder *b = context;
    error_measure m = {AT_TIME, {0}, true, judged_range(b).high};
    for (const panel *p = b->made->panel; p <= panel_at(b->made, m.until); p++) {
        for (int i = 0; i < 3; i++)
            m.weight[PATH_RADIAL + i] =
                fmax(m.weight[PATH_RADIAL + i],
                     relative(p->swing[i], p->size * inspiral->plan.mass_ratio));
        m.weight[PATH_S] = fmax(m.weight[PATH_S], relative(gsf__steepness(p, 0, m.until), p->size));
    }
    return m;
}

/* The largest relative error of the strain, and of that the part which the inspiral causes. */
static double whole_error(const builder *b, double *of_path)
{
    const gsf_waveform *w = b->made;
    const double until = judged_range(b).high;
    *of_path = 0;
    for (const panel *p = w->panel; p <= panel_at(w, until); p++)
        for (int node = 1; node < p->nodes; node++) {
            /* The last panel may end a little early. */
            const bool last = p == panel_at(w, until) && node == p->nodes - 1;
            gsf_estimate at[PATH_VALUES];
            gsf__inspiral_at(&w->inspiral, last ? until : fmin(p->node[node], until), AT_TIME, at);
            const double phase_error[3] = {at[PATH_RADIAL].error, at[PATH_POLAR].error,
                                           at[PATH_PRECESSION].error};
            *of_path = fmax(*of_path, relative(dephasing(p, phase_error, at[PATH_S]), p->size));
        }
    return gsf__amplitude_error(w, judged_range(b)) + *of_path + BLOCK_SHARE * w->tolerance;
}

/* Refines the inspiral as far as the signal goes. An obstacle is noted, and is no failure. */
static gsf_status refine(builder *b, const inspiral_goal *goal, gsf_error *error)
{
    gsf_inspiral *inspiral = &b->made->inspiral;
    if (gsf__achieved(goal, inspiral) <= goal->tolerance)
        return GSF_OK;
    gsf_inspiral_plan *plan = &inspiral->plan;
    plan->time_to_plunge = 0;
    if (b->duration < (plan->duration != 0 ? fabs(plan->duration) : INFINITY))
        plan->duration = -inspiral->from.heading * b->duration;
    const gsf_status status = gsf__refine(inspiral, goal, &b->progress, &b->of_path);
    CHECK(status == GSF_OK || status == GSF_OUT_OF_REACH ||
              (status == GSF_CANCELLED && b->progress.options.budget->spent),
          status, "%s", b->of_path.message);
    return GSF_OK;
}

/* About the work of the passes that the phases will need, beyond those for the elements. */
static double phase_work(const builder *b)
{
    /* The sum of the amplitudes times their mode numbers is about this many times the size. */
    const double swing = 5;
    const gsf_inspiral *inspiral = &b->made->inspiral;
    const double s = last_s(b), tolerance = b->made->tolerance;
    gsf_estimate end[PATH_VALUES], before[PATH_VALUES];
    gsf__inspiral_at(inspiral, s, AT_GAP, end);
    gsf__inspiral_at(inspiral, 0.9 * s, AT_GAP, before);
    /* A relative error of the fluxes moves the phase by as much of what the chirp adds to it. */
    const double frequency = (end[PATH_POLAR].value - before[PATH_POLAR].value) /
                             (end[PATH_T].value - before[PATH_T].value);
    const double chirp =
        fabs(frequency * end[PATH_T].value - (end[PATH_POLAR].value - inspiral->start[PATH_POLAR]));
    const double from = ELEMENT_SHARE * tolerance / SENSITIVITY,
                 to = tolerance / (3 * swing * chirp);
    const gapped_orbit first = gsf__inspiral_orbit(inspiral, 0);
    return to < from ? gsf__passes_work(&first, s, from, to) : 0;
}

/* The elements may take a third of a time budget, since without amplitudes there is no result. */
static gsf_status refine_elements(builder *b, double of_amplitudes, gsf_error *error)
{
    time_budget *budget = b->progress.options.budget;
    const double deadline = budget->deadline, now = gsf__seconds_now();
    b->progress.later =
        gsf__cover_work(b->made, &b->source, last_s(b), of_amplitudes) + phase_work(b);
    budget->deadline = now + (deadline - now) / 3;
    const gsf_status status =
        refine(b, &(inspiral_goal){ELEMENT_SHARE * b->made->tolerance, element_measure, b}, error);
    budget->deadline = deadline;
    budget->spent = budget->cancelled;
    return status;
}

static gsf_status refine_phases(builder *b, double of_amplitudes, gsf_error *error)
{
    /* The last panel may be extrapolated by this part of its length. */
    const double reach = 0.005;
    gsf_waveform *w = b->made;
    double of_path, of_elements = 0;
    const double rest = whole_error(b, &of_path) - of_path;
    if (rest + of_path <= w->tolerance || b->progress.options.budget->spent)
        return GSF_OK;
    for (const panel *p = w->panel; p < w->panel + w->panels; p++)
        of_elements = fmax(of_elements, relative(p->path_error, p->size));
    const double allowed =
        fmax(w->tolerance - rest - of_elements, ELEMENT_SHARE * fmax(w->tolerance, rest));
    TRY(refine(b, &(inspiral_goal){allowed, phase_measure, b}, error));
    const panel *last = &w->panel[w->panels - 1];
    if (last_s(b) - last->last <= reach * (last->last - last->first))
        return GSF_OK;
    return gsf__cover(w, &b->source, last_s(b), of_amplitudes, &b->of_amplitudes, error);
}

static gsf_status judge_strain(const builder *b, gsf_inspiral_use use, gsf_error *error)
{
    const gsf_waveform *w = b->made;
    double of_path;
    const double achieved = whole_error(b, &of_path);
    if (achieved <= w->tolerance)
        return GSF_OK;
    const char *obstacle = b->of_amplitudes.message;
    CHECK(of_path >= achieved / 2, GSF_TOLERANCE_NOT_MET,
          "the relative error %.2g of the strain is above the tolerance %.2g, mostly through its "
          "amplitudes%s%.100s",
          achieved, w->tolerance, *obstacle ? ": " : "", obstacle);
    const char *cause = w->inspiral.from_model      ? "the rates of the model are too rough"
                        : use == GSF_INSPIRAL_FIXED ? "the inspiral's own tolerance is too loose"
                        : *b->of_path.message       ? b->of_path.message
                                                    : "there was no time to refine it";
    return FAIL(GSF_TOLERANCE_NOT_MET,
                "the phases of the inspiral raise the relative error of the strain to %.2g, above "
                "the tolerance %.2g (%.100s)",
                achieved, w->tolerance, cause);
}

static gsf_status cover_inspiral(builder *b, const gsf_inspiral *inspiral, gsf_inspiral_use use,
                                 double amplitude_share, gsf_error *error)
{
    gsf_waveform *w = b->made;
    const bool refined = use == GSF_INSPIRAL_REFINED && !inspiral->from_model;
    const double of_amplitudes = amplitude_share * w->tolerance;
    w->evolves = true;
    w->inspiral = *inspiral;
    if (b->source.model)
        TRY(gsf__check_path_in_box(b->source.model, inspiral, last_s(b), error));
    if (refined)
        TRY(refine_elements(b, of_amplitudes, error));
    b->progress.achieved = INFINITY;
    b->progress.left = gsf__cover_work(w, &b->source, last_s(b), of_amplitudes);
    b->progress.later = refined ? phase_work(b) : 0;
    TRY(gsf__cover(w, &b->source, last_s(b), of_amplitudes, &b->of_amplitudes, error));
    b->progress.later = 0;
    if (refined)
        TRY(refine_phases(b, of_amplitudes, error));
    w->duration = fmin(b->duration, fabs(w->inspiral.end_time));
    w->accepted = fmax(w->duration, fmin(b->duration, fabs(inspiral->end_time)));
    w->plunges = w->inspiral.plunges && w->duration == w->inspiral.end_time;
    return GSF_OK;
}

/* With `whole`, the tolerance refers to the strain, and otherwise to the amplitudes. */
static gsf_status observe(builder *b, const gsf_inspiral *inspiral, gsf_inspiral_use use,
                          bool whole, const gsf_options *options, gsf_waveform **waveform,
                          gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(waveform);
    *waveform = NULL;
    REQUIRE_POINTER(inspiral);
    REQUIRE_ENUM(use, GSF_INSPIRAL_FIXED);
    REQUIRE(b->duration >= 1e-100, "the duration %g must be above 0", b->duration);
    b->source.sense = sense_of(inspiral->from.x);
    gsf_status status = start(b, options, error);
    if (status == GSF_OK)
        status = cover_inspiral(b, inspiral, use, whole ? AMPLITUDE_SHARE : 1, error);
    if (status == GSF_OK)
        status = whole ? judge_strain(b, use, error) : judge_amplitudes(b, last_s(b), error);
    return finish(b, status, waveform);
}

gsf_status gsf_waveform_observe(const gsf_inspiral *inspiral, gsf_inspiral_use use,
                                gsf_real duration, const gsf_model *model, const gsf_view *view,
                                size_t count, const gsf_mode_index *modes,
                                const gsf_options *options, gsf_waveform **waveform,
                                gsf_error *error)
{
    if (waveform)
        *waveform = NULL;
    REQUIRE_POINTER(view);
    if (model)
        TRY(gsf__check_model(model, error));
    builder b = {.source = {*view, count, .modes = modes}, .duration = duration};
    b.source.model = count == 0 && has_amplitudes(model) ? model : NULL;
    return observe(&b, inspiral, use, true, options, waveform, error);
}

gsf_status gsf_waveform_create_inspiral(const gsf_inspiral *inspiral, gsf_real duration,
                                        gsf_real theta, gsf_real phi, const gsf_options *options,
                                        gsf_waveform **waveform, gsf_error *error)
{
    builder b = {.source = {.view = {theta, phi, 0}}, .duration = duration};
    return observe(&b, inspiral, GSF_INSPIRAL_FIXED, false, options, waveform, error);
}
