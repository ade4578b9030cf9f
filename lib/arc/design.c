/* Chooses the length of the arcs of a station by trial, and measures what they miss. */
#include "arc/sample.h"
#include "arc/state.h"

/* A measured difference counts this many times, in case it was small by accident. */
#define SAFETY 3

double gsf__usual_length(const station *s, int l, double digits)
{
    return 1.4 * gsf__shortest_taper(s, l, digits);
}

/* A fifth of an arc's past is whole, and more once a longer taper would gain nothing. */
static arc_shape shape_of(const station *s, int l, const arc_design *design)
{
    const double taper = fmin(0.8 * design->length, 2 * gsf__shortest_taper(s, l, design->digits));
    return (arc_shape){design->length - taper, taper, design->digits};
}

double gsf__arc_work(const station *s, int l, const arc_design *design)
{
    const gsf_orbit *orbit = s->modes->orbit;
    const arc_outline outline =
        stretched(gsf__arc_outline(s, l, shape_of(s, l, design)), design->stretch);
    /* A band takes about 0.7 of the frequencies that the nodes resolve. */
    const double frequencies =
        0.7 * outline.period * gsf__sampling_frequency(orbit, &outline) / (2 * (double)PI);
    /* A bundle takes time for its solutions, for each radius, and for each arc there. */
    const bool equator = s->probes->points.equator;
    const double per_event = (equator ? 0.08 : 0.2) * (s->modes->has_parity ? 0.4 : 1);
    const double per_bundle = 50 + gsf__node_count(orbit, &outline) * (0.25 + per_event * s->arcs);
    const double bands = s->modes->has_parity && equator ? l / 2.0 + 1 : l + 1;
    return bands * (1 + frequencies / BUNDLE_MODES) * per_bundle;
}

gsf_status gsf__run_arcs(arc_method *a, const station *s, int thread, arc_design *design,
                         gsf_estimate *modes, gsf_error *error)
{
    const int l = a->request->l;
    if (!a->runner[thread])
        TRY(a->kernel.create(s, thread == 0, &a->runner[thread], error));
    /* The ends of the bands cannot fall below what the digits leave. */
    const double least = exp(SPARE_DIGITS - design->digits);
    for (int i = 0; i < column_count(s); i++) {
        const int column = column_of(s, i);
        a->allowed[column] =
            fmax(a->setting.allowance * a->request->scale[column], least * a->size[column]);
    }
    const band_request request = {l, shape_of(s, l, design), a->allowed, modes, &design->stretch};
    return a->kernel.run(a->runner[thread], s, &request, a->request->monitor, error);
}

typedef struct {
    double missed; /* As in station_state. */
    bool agrees;   /* The errors and the allowance explain every difference. */
} comparison;

/* Of the trial's l-modes with better ones. */
static comparison compare_trial(const arc_method *a, const station *s, const gsf_estimate *known)
{
    comparison c = {0, true};
    for (int i = 0; i < column_count(s); i++) {
        const int column = column_of(s, i);
        const double difference = size_of(a->trial[column].value - known[column].value);
        const double own = (double)a->trial[column].error;
        if (a->size[column] > 0)
            c.missed = fmax(c.missed, SAFETY * (difference - own) / a->size[column]);
        const gsf_estimate both = {0, own + known[column].error};
        c.agrees &= difference <= published_lmode(both).error + a->allowed[column] / SAFETY;
    }
    return c;
}

/* What the arcs miss depends little on the polar phase, so a trial takes only two of them. */
static station first_arcs(const station *s)
{
    station few = *s;
    few.arcs = min_int(few.arcs, 2);
    return few;
}

/* Either the length or the digits may be what falls short. */
static arc_design improved(arc_design design)
{
    return (arc_design){1.3 * design.length, fmin(design.digits + 1, MOST_DIGITS), design.stretch};
}

gsf_status gsf__lengthen_arcs(arc_method *a, station_state *state, int thread, gsf_error *error)
{
    const station *s = &state->station, few = first_arcs(s);
    for (;;) {
        TRY(gsf__run_arcs(a, &few, thread, &state->design, a->trial, error));
        arc_design better = improved(state->design);
        if (!a->scanned)
            TRY(gsf__run_arcs(a, &few, thread, &better, a->longer, error));
        const comparison c = compare_trial(a, &few, a->scanned ? a->scanned : a->longer);
        state->missed = c.missed;
        state->agrees = c.agrees;
        if (c.agrees)
            return a->modes ? gsf__run_arcs(a, s, thread, &state->design, a->modes, error) : GSF_OK;
        state->design = better;
        if (gsf__arc_work(s, a->request->l, &better) > a->work_limit)
            return GSF_OK;
    }
}

gsf_status gsf__shorten_arcs(arc_method *a, station_state *state, int thread, double digits,
                             gsf_error *error)
{
    enum { ATTEMPTS = 2 };
    const station few = first_arcs(&state->station);
    const double missed = state->missed, longer = state->design.length;
    /* The length that is needed falls a little faster than 1/L. */
    arc_design shorter = {0.92 * longer * (a->checked_l + 0.5) / (a->request->l + 0.5), digits, 1};
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        TRY(gsf__run_arcs(a, &few, thread, &shorter, a->trial, error));
        const comparison c = compare_trial(a, &few, a->modes);
        if (!c.agrees) {
            shorter = (arc_design){sqrt(shorter.length * longer), state->design.digits, 1};
            continue;
        }
        state->design = shorter;
        state->missed = missed + c.missed;
        /* Only arcs whose error did not show are likely to have length to spare. */
        if (c.missed > 0)
            break;
        shorter.length *= 0.85;
    }
    return GSF_OK;
}
