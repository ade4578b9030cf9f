/* Lays out the panels of an inspiral: as many as it needs, or for a model by a fixed rule. */
#include "waveform/cover.h"

/*
 * With a model, each panel but the last spans this much of ln(gap), whatever the errors. So the
 * wave is smooth in its parameters: as they change, a new panel begins with no width.
 */
#define FIXED_SPAN 0.8

typedef struct {
    gsf_waveform *w;
    const term_source *source;
    double tolerance;
} covering;

static double relative_error(const panel *p)
{
    return relative(p->error, p->size);
}

double gsf__amplitude_error(const gsf_waveform *w, gsf_interval s)
{
    double worst = 0;
    for (const panel *p = panel_at(w, s.low); p <= panel_at(w, s.high); p++)
        for (int node = 0; node < p->nodes; node++) {
            const term_quality q = gsf__model_quality(p, fmin(fmax(p->node[node], s.low), s.high));
            worst = fmax(worst, relative_error(p) + relative(q.error, q.size));
        }
    return worst;
}

static gsf_status fill(const covering *c, panel *p, gsf_error *error)
{
    const gsf_inspiral *inspiral = &c->w->inspiral;
    node_orbit orbits[PANEL_NODES];
    separatrix below = {0};
    for (int i = 0; i < p->nodes; i++) {
        const gapped_orbit o = gsf__inspiral_orbit(inspiral, p->node[i]);
        gsf__move_separatrix(o.a, o.e, o.x, &below);
        orbits[i] = (node_orbit){{o.a, below.p + o.gap, o.e, o.x}, o.gap};
    }
    TRY(gsf__panel_fill(p, orbits, c->source, c->tolerance, error));
    gsf_estimate at[PATH_VALUES];
    gsf__inspiral_at(inspiral, p->last, AT_GAP, at);
    p->path_error = SENSITIVITY * p->peak *
                    (at[PATH_E].error + at[PATH_X].error + at[PATH_P].error / at[PATH_P].value);
    return GSF_OK;
}

static gsf_status append(const covering *c, int nodes, double first, double last, gsf_error *error)
{
    panel *p = &c->w->panel[c->w->panels++];
    *p = gsf__empty_panel(nodes, first, last);
    return fill(c, p, error);
}

/* The s that is a `part` of the way from 0 to `length`, in the logarithm of the gap. */
static double part_of_way(const path_start *from, double length, double part)
{
    const double first = gap_at(from->u), ratio = gap_at(u_along(from, length)) / first;
    return part == 1 ? length : fabs(u_of_gap(first * pow(ratio, part)) - from->u);
}

/* `count` need not be whole. The last panel is then shorter than the others. */
static gsf_status cover_evenly(const covering *c, double count, double s, gsf_error *error)
{
    const double least_part = 1e-6;
    double first = 0;
    for (int i = 1; first < s; i++) {
        const double last =
            part_of_way(&c->w->inspiral.from, s, i + least_part < count ? i / count : 1);
        TRY(append(c, PANEL_NODES, first, last, error));
        first = last;
    }
    return GSF_OK;
}

static double span_of(const path_start *from, double s)
{
    return fabs(log(gap_at(u_along(from, s)) / gap_at(from->u)));
}

/* A panel seldom spans more than two decades of the gap, or three if the orbit is circular. */
static int first_panels(const path_start *from, double s)
{
    return 1 + (int)(span_of(from, s) / (log(10) * (from->e > 0 ? 2 : 3)));
}

/* An orbit that hardly changes needs few nodes. */
static int nodes_between(const gsf_inspiral *inspiral, double first, double last, double tolerance)
{
    /* The amplitudes usually change with the elements about this fast. */
    const double usual = 4;
    const gapped_orbit from = gsf__inspiral_orbit(inspiral, first);
    const gapped_orbit to = gsf__inspiral_orbit(inspiral, last);
    const double change =
        usual * (fabs(log(to.gap / from.gap)) / 2 + fabs(to.e - from.e) + fabs(to.x - from.x));
    return change < tolerance ? 2 : (pow(change, 3) < tolerance ? 4 : PANEL_NODES);
}

static double panel_work(const gsf_waveform *w, const term_source *source, int nodes,
                         double tolerance)
{
    const gapped_orbit first = gsf__inspiral_orbit(&w->inspiral, 0);
    return nodes * (source->model || source->mode_count > 0
                        ? 1
                        : gsf__strain_work(&first, gsf__node_tolerance(nodes, tolerance)));
}

double gsf__cover_work(const gsf_waveform *w, const term_source *source, double s, double tolerance)
{
    const path_start *from = &w->inspiral.from;
    const int nodes = nodes_between(&w->inspiral, 0, s, tolerance);
    /* Each digit beyond the first takes about one split, which fills two panels. */
    const int panels = first_panels(from, s);
    const double splits = panels > 1 && from->e > 0 ? fmax(-log10(tolerance) - 1, 0) : 0;
    return (panels + 2 * splits) * panel_work(w, source, nodes, tolerance);
}

/* Gives a panel all its nodes, or if it has them, halves it. If that fails, it stays. */
static gsf_status improve(const covering *c, panel *worst, gsf_error *error)
{
    gsf_waveform *w = c->w;
    const int count = worst->nodes < PANEL_NODES ? 1 : 2;
    const double middle = count == 1 ? worst->last : (worst->first + worst->last) / 2;
    panel part[2] = {gsf__empty_panel(PANEL_NODES, worst->first, middle),
                     gsf__empty_panel(PANEL_NODES, middle, worst->last)};
    gsf_status status = GSF_OK;
    double best = INFINITY;
    for (int i = 0; i < count && status == GSF_OK; i++) {
        status = fill(c, &part[i], error);
        best = fmin(best, relative_error(&part[i]));
    }
    if (status == GSF_OK && !(best < fmax(relative_error(worst) / 1.5, c->tolerance)))
        status = FAIL(GSF_OUT_OF_REACH, "shorter stretches of the inspiral do no better");
    if (status != GSF_OK) {
        free(part[0].harmonic);
        free(part[1].harmonic);
        return status;
    }
    free(worst->harmonic);
    memmove(worst + count - 1, worst, (size_t)(w->panel + w->panels - worst) * sizeof *worst);
    memcpy(worst, part, (size_t)count * sizeof *part);
    w->panels += count - 1;
    return GSF_OK;
}

/* Improves the panels from `first` on, the worst first. One place is kept for a later panel. */
static gsf_status improve_all(const covering *c, int first, gsf_error *error)
{
    gsf_waveform *w = c->w;
    pace *progress = c->source->progress;
    for (;;) {
        panel *worst = &w->panel[first];
        progress->left = 0;
        for (panel *p = worst; p < w->panel + w->panels; p++) {
            /* A split gains about a digit. */
            const double splits = ceil(log10(fmax(relative_error(p) / c->tolerance, 1)));
            progress->left +=
                2 * fmin(splits, 4) * panel_work(w, c->source, PANEL_NODES, c->tolerance);
            worst = relative_error(p) > relative_error(worst) ? p : worst;
        }
        if (relative_error(worst) <= c->tolerance)
            return GSF_OK;
        TRY(check_budget(&progress->options, error));
        CHECK(w->panels < MAX_PANELS - 1, GSF_OUT_OF_REACH, "they need too many panels");
        TRY(improve(c, worst, error));
    }
}

gsf_status gsf__cover(gsf_waveform *w, const term_source *source, double s, double tolerance,
                      gsf_error *obstacle, gsf_error *error)
{
    const covering c = {w, source, tolerance};
    const int old = w->panels;
    if (old == 0 && (source->model || (source->mode_count > 0 && w->inspiral.from_model))) {
        gsf__describe(obstacle, "limited by the %s", source->model ? "model" : "panels of a model");
        return cover_evenly(&c, fmin(span_of(&w->inspiral.from, s) / FIXED_SPAN, MAX_PANELS - 1), s,
                            error);
    }
    const double first = old > 0 ? w->panel[old - 1].last : 0;
    const int count = old > 0 ? 1 : first_panels(&w->inspiral.from, s);
    TRY(count > 1 ? cover_evenly(&c, count, s, error)
                  : append(&c, nodes_between(&w->inspiral, first, s, tolerance), first, s, error));
    gsf_error cause;
    const gsf_status status = improve_all(&c, old, &cause);
    if (status == GSF_OK)
        return GSF_OK;
    CHECK(status == GSF_OUT_OF_REACH ||
              (status == GSF_CANCELLED && source->progress->options.budget->spent),
          status, "%s", cause.message);
    *obstacle = cause;
    return GSF_OK;
}
