/*
 * Runs the arcs of every station, and decides when they should take over from the scan.
 *
 * An arc of a fixed length in time gets better as l grows. So a length is checked at one l, against
 * the scan or against the length before it, and then serves the next few.
 */
#include "arc/state.h"

/* The growth of l between checks. Each costs part of a multipole, and shortens the arcs. */
#define CHECK_SPACING 1.3

/* The factor that the checks add to the work of the arcs; and in multipoles, their first one. */
#define CHECK_OVERHEAD 1.5
#define CALIBRATION_COST 1.5

/* Off the equator the arcs were measured to take this much longer than their work says. */
#define HARMONICS_OVERHEAD 2.2

/* A check may pass by luck, so the arcs count as missing at least this part of what is allowed. */
#define LEAST_MISSED 0.4

/* Gathers the points of one radius, and makes one arc of a point and its reverse. */
static void find_arcs(const arc_point *points, int radius_index, arc_centre *centre, station *s)
{
    const probe_set *set = s->probes;
    s->centre = centre;
    for (int probe = 0; probe < set->probes; probe++) {
        const arc_point *p = &points[probe];
        if (set->place[probe].radius != radius_index || p->reverse < probe)
            continue;
        s->radial_anomaly = p->radial_anomaly;
        s->directions = p->reverse > probe ? DIRECTIONS : 1;
        centre[s->arcs++] = (arc_centre){p->polar_anomaly, {probe, p->reverse}};
    }
    /* The first is nearest to the equator. For the trials, the second shall be nearest to a pole.
     */
    if (s->arcs > 2) {
        const arc_centre second = centre[1];
        centre[1] = centre[set->points.angles - 1];
        centre[set->points.angles - 1] = second;
    }
}

gsf_status gsf__arcs_create(const arc_setting *setting, const arc_point *points,
                            const gsf_options *options, arc_method **created, gsf_error *error)
{
    arc_method *a = *created = calloc(1, sizeof *a);
    if (!a)
        return NO_MEMORY();
    const probe_set *set = setting->probes;
    const size_t columns = probe_columns(set);
    a->setting = *setting;
    a->kernel = BEST_KERNEL(bands)();
    a->stations = set->points.radii;
    a->threads = min_int(gsf__team_size(options), a->stations);
    a->state = calloc(a->stations, sizeof *a->state);
    a->centres = malloc(set->probes * sizeof *a->centres);
    a->trial = malloc(2 * columns * sizeof *a->trial);
    a->size = calloc(2 * columns, sizeof *a->size);
    if (!a->state || !a->centres || !a->trial || !a->size)
        return NO_MEMORY();
    a->longer = a->trial + columns;
    a->allowed = a->size + columns;
    const field_modes *modes = setting->modes;
    const double least = modes->lingers ? gsf__least_cancellation(modes->orbit) : 0;
    for (int i = 0, arcs = 0; i < a->stations; arcs += a->state[i++].station.arcs) {
        a->state[i].station = (station){
            .modes = modes, .field = setting->field, .probes = set, .least_cancellation = least};
        find_arcs(points, i, a->centres + arcs, &a->state[i].station);
    }
    return GSF_OK;
}

void gsf__arcs_free(arc_method *a)
{
    if (!a)
        return;
    gsf__crew_free(a->crew);
    for (int i = 0; i < a->threads; i++)
        a->kernel.destroy(a->runner[i]);
    free(a->state);
    free(a->centres);
    free(a->trial);
    free(a->size);
    free(a);
}

/* Gives the stations from `first` on the usual length, or the longer one that has proved needed. */
static void guess_designs(arc_method *a, int first)
{
    const int l = a->request->l;
    for (station_state *state = a->state + first; state < a->state + a->stations; state++) {
        arc_design *design = &state->design;
        design->length =
            fmax(gsf__usual_length(&state->station, l, design->digits), a->least_length);
        /* At a low l the spectrum of the motion has a long tail. */
        design->stretch = 1 + 2.0 / l;
    }
}

/*
 * Whether the arcs should start now, after a scan that took `work`: they must be cheaper for the
 * next multipole, and over those to come repay a start that costs so many multipoles.
 */
static bool pays(const arc_method *a, double work, double start)
{
    const int l = a->request->l;
    const bool equator = a->setting.probes->points.equator;
    const double overhead = CHECK_OVERHEAD * (equator ? 1 : HARMONICS_OVERHEAD);
    double own = 0, saved = 0;
    for (const station_state *state = a->state; state < a->state + a->stations; state++)
        own += overhead * gsf__arc_work(&state->station, l, &state->design);
    /*
     * The work of the arcs grows at first as the root of l, and that of a scan as about this power.
     * Its range of n hardly grows until l e is 1.
     */
    const double power =
        (equator ? 2.5 : 3) - 1 / (1 + pow(l * (double)a->setting.modes->orbit->e, 2));
    for (int next = l + 1; next <= l + a->request->to_come; next++)
        saved += work * pow((double)next / l, power) - own * sqrt((double)next / l);
    return work * pow(1 + 1.0 / l, power) > own && saved > start * own;
}

bool gsf__arcs_pay(arc_method *a, const multipole_request *request, const gsf_estimate *sizes,
                   double work)
{
    const int l = request->l;
    a->request = request;
    a->least_length *= 1 - 0.5 / max_int(l, 1);
    if (isinf(a->least_length) || !arcs_might_pay(l, a->stations, work))
        return false;
    for (station_state *state = a->state; state < a->state + a->stations; state++) {
        gsf__measure_field(state, l, sizes);
        state->design.digits = gsf__set_term_sizes(a, state, l);
    }
    guess_designs(a, 0);
    return pays(a, work, CALIBRATION_COST);
}

static gsf_status run_stations(arc_method *a, watched_task *task, int first, int count,
                               gsf_error *error)
{
    if (!a->crew && !(a->crew = gsf__crew_create(a->threads)))
        return NO_MEMORY();
    a->first_station = first;
    return gsf__run_watched(a->crew, a->request->monitor, task, a, count, error);
}

static gsf_status calibrate_station(void *context, int index, int thread, gsf_error *error)
{
    arc_method *a = context;
    station_state *state = &a->state[a->first_station + index];
    gsf_error cause;
    const gsf_status status = gsf__lengthen_arcs(a, state, thread, &cause);
    /* Arcs that are out of reach leave the work to the scan. A spent budget ends both. */
    const bool spent = thread == 0 && a->request->monitor->options->budget->spent;
    if (status == GSF_OUT_OF_REACH && !spent) {
        state->agrees = false;
        state->design.length = INFINITY;
        return GSF_OK;
    }
    return status == GSF_OK ? GSF_OK : FAIL(status, "%s", cause.message);
}

gsf_status gsf__arcs_calibrate(arc_method *a, const multipole_request *request,
                               const gsf_estimate *scanned, double work, gsf_estimate *modes,
                               bool *ready, gsf_error *error)
{
    a->request = request;
    a->scanned = scanned;
    a->modes = modes;
    a->checked_l = request->l;
    /* Periastron goes first: it shows how long the hole rings, and little is lost if too long. */
    const station_state *first = a->state;
    const double guessed = first->design.length;
    a->work_limit = 2 * work / a->stations;
    TRY(run_stations(a, calibrate_station, 0, 1, error));
    if (first->design.length > guessed)
        a->least_length = first->design.length;
    guess_designs(a, 1);
    *ready = first->agrees && pays(a, work, 0);
    if (!*ready)
        return GSF_OK;
    a->work_limit = work;
    TRY(run_stations(a, calibrate_station, 1, a->stations - 1, error));
    for (const station_state *state = first; state < a->state + a->stations; state++)
        if (!state->agrees) {
            *ready = false;
            a->least_length = fmax(a->least_length, state->design.length);
        }
    return GSF_OK;
}

static bool is_check_due(const arc_method *a)
{
    return a->request->l >= fmax(a->checked_l + 2, CHECK_SPACING * a->checked_l);
}

static gsf_status compute_station(void *context, int index, int thread, gsf_error *error)
{
    arc_method *a = context;
    station_state *state = &a->state[index];
    const station *s = &state->station;
    arc_design *design = &state->design;
    const int l = a->request->l;
    const double digits = gsf__set_term_sizes(a, state, l - 1);
    if (is_check_due(a)) {
        design->length *= fmax(digits / design->digits, 1);
        design->digits = fmax(digits, design->digits);
        /* What the arcs miss is radiation, whose amplitude falls half as fast as its flux. */
        state->missed *= exp((a->checked_l - l) / (2 * fmax(a->setting.decay_length, 1)));
    }
    TRY(gsf__run_arcs(a, s, thread, design, a->modes, error));
    const double missed = fmax(state->missed, LEAST_MISSED * exp(SPARE_DIGITS - design->digits));
    if (is_check_due(a))
        TRY(gsf__shorten_arcs(a, state, thread, digits, error));
    for (int i = 0; i < column_count(s); i++)
        a->modes[column_of(s, i)].error += missed * a->size[column_of(s, i)];
    gsf__measure_field(state, l, a->modes);
    return GSF_OK;
}

gsf_status gsf__arcs_compute(arc_method *a, const multipole_request *request, gsf_estimate *modes,
                             gsf_error *error)
{
    a->request = request;
    a->modes = modes;
    TRY(run_stations(a, compute_station, 0, a->stations, error));
    if (is_check_due(a))
        a->checked_l = request->l;
    return GSF_OK;
}

static gsf_status compare(void *arcs, const multipole_request *request, const gsf_estimate *scanned,
                          double work, bool *ready, gsf_error *error)
{
    *ready = false;
    if (!gsf__arcs_pay(arcs, request, scanned, work))
        return GSF_OK;
    return gsf__arcs_calibrate(arcs, request, scanned, work, NULL, ready, error);
}

static gsf_status compute(void *arcs, const multipole_request *request, gsf_estimate *modes,
                          gsf_error *error)
{
    return gsf__arcs_compute(arcs, request, modes, error);
}

shortcut gsf__arcs_shortcut(arc_method *arcs)
{
    return (shortcut){arcs, compare, compute};
}
