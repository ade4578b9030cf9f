/* Sums over the frequencies (j + 1/2) 2 pi/period, outwards from those of the motion. */
#include "arc/band.h"

#include "arc/bundle.h"

#include <string.h>

/* A band ends with this many negligible terms in a row. Fewer might be a dip. */
enum { QUIET_TERMS = 3 };

/* If the terms go on beyond so many times the reach, that grows by this factor. */
#define OVERREACH 1.1
#define STRETCH 1.25

/* A band that needs more than this has met its round-off, and would never end. */
#define MOST_STRETCH 5

/* The part of an l-mode's allowance that the ends of its bands may take. */
#define END_SHARE 0.2

/* The sum of one output on one side of a point. */
typedef struct {
    vreal sum[BATCHES];
    vdouble noise_square[BATCHES];
    double dropped; /* The sum of the squares of the last terms of the bands. */
    double inverse_threshold;
} output_sum;

struct band_runner {
    bool reports;
    worker *worker;
    arc_harmonics table;
    /* These are of the station in hand. */
    const station *station;
    monitor *monitor;
    arc_outline outline;
    sampled_arcs arcs;
    int count; /* Of its columns. */
    output_sum *output;
    arc_term *terms; /* [batch][output] */
    radial_operands *operands;
};

static gsf_status create(const station *s, bool reports, band_runner **created, gsf_error *error)
{
    band_runner *r = *created = calloc(1, sizeof *r);
    if (!r)
        return NO_MEMORY();
    const field_modes *modes = s->modes;
    r->reports = reports;
    r->table.images = s->probes->points.equator || modes->has_parity ? 1 : 2;
    r->table.kinds = modes->s ? 2 : 1;
    field_modes vacuum = {
        .a = modes->a, .s = modes->s, .points = s->probes->points, .any_scale = true};
    return KERNEL(worker_create)(&vacuum, &r->worker, error);
}

static void destroy(band_runner *r)
{
    if (!r)
        return;
    KERNEL(worker_free)(r->worker);
    free_lanes(r->table.y);
    free(r);
}

static void observe_batch(band_runner *r, mode_batch *b, arc_term *terms)
{
    const station *s = r->station;
    station_field field;
    KERNEL(arc_operands)(&r->arcs, b, r->operands, field.noise);
    KERNEL(arc_field_start)(s, &r->arcs, b, &field);
    for (int arc = 0; arc < s->arcs;
         arc++, terms += (size_t)s->directions * 2 * s->probes->outputs) {
        arc_integrals integrals;
        KERNEL(arc_integrate)(&r->arcs, arc, &r->table, b, r->operands, &integrals);
        KERNEL(arc_observe)(s, arc, b, &field, &integrals, terms);
    }
}

static wide frequency_step(const band_runner *r)
{
    return 2 * WIDE_PI / r->outline.period;
}

/* Sets the terms of a bundle, from j = `first` on in a direction, and their sizes over the
 * threshold. */
static gsf_status compute_bundle(band_runner *r, int m, int first, int direction,
                                 double size[BUNDLE_MODES], gsf_error *error)
{
    wide omega[BUNDLE_MODES];
    for (int i = 0; i < BUNDLE_MODES; i++)
        omega[i] = (first + direction * i + (wide)0.5) * frequency_step(r);
    mode_batch *b;
    TRY(KERNEL(worker_solve)(r->worker, r->outline.l, m, omega, r->arcs.grid, &b, error));
    if (!r->station->probes->points.equator)
        TRY(KERNEL(arc_tabulate)(r->station, &r->arcs, b, r->outline.least_mixing, &r->table,
                                 error));
    for (int batch = 0; batch < BATCHES; batch++) {
        arc_term *terms = r->terms + (size_t)batch * r->count;
        observe_batch(r, &b[batch], terms);
        vdouble largest = d_all(0);
        for (int i = 0; i < r->count; i++) {
            const vdouble term = d_abs(terms[i].value.hi);
            largest = d_max(largest, d_select(term > 4 * terms[i].noise,
                                              term * r->output[i].inverse_threshold, d_all(0)));
        }
        for (int lane = 0; lane < LANES; lane++)
            size[batch * LANES + lane] = largest[lane];
    }
    return monitor_count(r->monitor, BUNDLE_MODES, r->reports, error);
}

/* Adds the first `used` terms of the bundle. Those from `quiet` on stand for what is left out. */
static void add_bundle(band_runner *r, int quiet, int used)
{
    for (int batch = 0; batch < BATCHES; batch++) {
        vdouble keep = d_all(0);
        for (int lane = 0; lane < LANES; lane++)
            keep[lane] = batch * LANES + lane < used;
        const arc_term *term = r->terms + (size_t)batch * r->count;
        for (output_sum *o = r->output; o < r->output + r->count; o++, term++) {
            o->sum[batch] = v_add(o->sum[batch], v_scale_exactly(term->value, keep));
            o->noise_square[batch] += term->noise * term->noise * keep;
        }
    }
    for (int i = 0; i < r->count && quiet < used; i++) {
        double largest = 0;
        for (int j = quiet; j < used; j++)
            largest = fmax(largest,
                           fabs(r->terms[(size_t)(j / LANES) * r->count + i].value.hi[j % LANES]));
        r->output[i].dropped += largest * largest;
    }
}

/*
 * Adds the terms from j = `first` on, through the frequency `driven` and until they die away. Sets
 * `resolved` to false if they do not within the reach of the nodes.
 */
static gsf_status add_half_band(band_runner *r, int m, int first, int direction, double driven,
                                bool *resolved, gsf_error *error)
{
    const double step = (double)frequency_step(r);
    for (int quiet = 0;; first += direction * BUNDLE_MODES) {
        double size[BUNDLE_MODES];
        TRY(compute_bundle(r, m, first, direction, size, error));
        int used = 0;
        double beyond = 0;
        for (; used < BUNDLE_MODES && quiet < QUIET_TERMS; used++) {
            beyond = direction * ((first + direction * used + 0.5) * step - driven);
            quiet = beyond > 0 && size[used] < 1 ? quiet + 1 : 0;
        }
        const bool ends = quiet == QUIET_TERMS;
        add_bundle(r, ends ? max_int(used - QUIET_TERMS, 0) : used, used);
        *resolved = beyond - quiet * step <= OVERREACH * r->outline.reach;
        if (ends || !*resolved)
            return GSF_OK;
    }
}

static gsf_status add_all_bands(band_runner *r, bool *resolved, gsf_error *error)
{
    const station *s = r->station;
    const int l = r->outline.l;
    const int spacing = s->modes->has_parity && s->probes->points.equator ? 2 : 1;
    r->table.m = l + 1;
    r->table.first = 0;
    r->table.last = -1;
    *resolved = true;
    for (int m = l; m >= 0 && *resolved; m -= spacing) {
        const frequency_range driven = gsf__driven_frequencies(s->modes->orbit, &r->outline, m);
        /* With m = 0 the mirrors of the positive frequencies are the negative ones. */
        const int middle =
            m ? (int)floor((driven.lowest + driven.highest) / (2 * (double)frequency_step(r))) : 0;
        TRY(add_half_band(r, m, middle, 1, driven.highest, resolved, error));
        if (m && *resolved)
            TRY(add_half_band(r, m, middle - 1, -1, driven.lowest, resolved, error));
    }
    return GSF_OK;
}

/* About how many terms the end of a band takes to fall by 1/e. */
static double tail_terms(const band_runner *r)
{
    return fmax(r->outline.reach / (r->outline.shape.digits * (double)frequency_step(r)), 1);
}

static void start_outputs(band_runner *r, const band_request *request)
{
    /* What the ends of the bands leave out has any sign. */
    const double share = END_SHARE / (tail_terms(r) * sqrt(2.0 * request->l + 1));
    memset(r->output, 0, r->count * sizeof *r->output);
    for (int i = 0; i < r->count; i++)
        r->output[i].inverse_threshold =
            1 / fmax(share * request->allowed[column_of(r->station, i)], 1e-150);
}

static void store_outputs(const band_runner *r, const band_request *request)
{
    for (int column = 0; column < r->count; column++) {
        const output_sum *o = &r->output[column];
        double square = 0;
        for (int i = 0; i < BUNDLE_MODES; i++)
            square += o->noise_square[i / LANES][i % LANES];
        const real value = (real)v_total(o->sum);
        request->mode[column_of(r->station, column)] =
            (gsf_estimate){value, sqrt(square) + tail_terms(r) * sqrt(o->dropped) +
                                      2 * REAL_EPSILON * size_of(value)};
    }
}

/* With the arcs sampled. */
static gsf_status sum_station(band_runner *r, const band_request *request, bool *resolved,
                              gsf_error *error)
{
    const station *s = r->station;
    r->count = column_count(s);
    r->output = allocate_lanes(r->count * (sizeof *r->output + BATCHES * sizeof *r->terms) +
                               r->arcs.nodes * sizeof *r->operands);
    if (!r->output)
        return NO_MEMORY();
    r->terms = (arc_term *)(r->output + r->count);
    r->operands = (radial_operands *)(r->terms + (size_t)BATCHES * r->count);
    start_outputs(r, request);
    const gsf_status status = add_all_bands(r, resolved, error);
    if (status == GSF_OK && *resolved)
        store_outputs(r, request);
    free_lanes(r->output);
    return status;
}

static gsf_status run(band_runner *r, const station *s, const band_request *request, monitor *m,
                      gsf_error *error)
{
    r->station = s;
    r->monitor = m;
    const arc_outline outline = gsf__arc_outline(s, request->l, request->shape);
    for (;;) {
        r->outline = stretched(outline, *request->stretch);
        bool resolved = false;
        gsf_status status = gsf__sample_arcs(s, &r->outline, &r->arcs, error);
        if (status == GSF_OK)
            status = sum_station(r, request, &resolved, error);
        sampled_arcs_free(&r->arcs);
        if (status != GSF_OK || resolved)
            return status;
        *request->stretch *= STRETCH;
        CHECK(*request->stretch < MOST_STRETCH, GSF_OUT_OF_REACH,
              "the spectrum of the arcs of l = %d does not end", request->l);
    }
}

band_functions KERNEL(bands)(void)
{
    return (band_functions){create, run, destroy};
}
