/* Adds one row of a scan: all of it, the stretches that may matter, or every so many terms. */
#include "summation/row.h"

enum { MAX_HARMONIC = 100000, MAX_SAMPLES = 64 };

/* A skipped term is taken to be at most this many times the samples beside it. A larger margin
 * skips less. */
#define SURVEY_MARGIN 16

/* Reads a bundle of harmonics of a row. */
static gsf_status read_listed(row *r, const int harmonic[BUNDLE_MODES], bool add,
                              term_over_threshold *terms, gsf_error *error)
{
    scanner *s = r->scan;
    gsf_mode_index modes[BUNDLE_MODES];
    for (int i = 0; i < BUNDLE_MODES; i++) {
        CHECK(abs(harmonic[i]) * r->stride < MAX_HARMONIC, GSF_OUT_OF_REACH,
              "the spectrum of l = %d, m = %d does not end within %d harmonics", r->mode.l,
              r->mode.m, MAX_HARMONIC);
        modes[i] = r->mode;
        if (s->motion->eccentric)
            modes[i].n = harmonic[i] * r->stride;
        else
            modes[i].k += (s->even_only ? 2 : 1) * harmonic[i];
    }
    TRY(s->read(s->context, modes, add, terms, error));
    for (term_over_threshold *term = terms; term < terms + BUNDLE_MODES; term++) {
        term->size *= r->stride;
        term->above_roundoff *= r->stride;
        r->total += term->above_roundoff;
    }
    return GSF_OK;
}

/* Adds a bundle of neighbours, and gives their terms from `first` on in a direction. */
static gsf_status add_bundle(row *r, int first, int direction, term_over_threshold *terms,
                             gsf_error *error)
{
    int harmonic[BUNDLE_MODES];
    for (int i = 0; i < BUNDLE_MODES; i++)
        harmonic[i] = first + (direction > 0 ? i : i + 1 - BUNDLE_MODES);
    TRY(read_listed(r, harmonic, true, terms, error));
    for (int i = 0; direction < 0 && 2 * i < BUNDLE_MODES; i++) {
        const term_over_threshold first_term = terms[i];
        terms[i] = terms[BUNDLE_MODES - 1 - i];
        terms[BUNDLE_MODES - 1 - i] = first_term;
    }
    return GSF_OK;
}

/* Adds the harmonics from *next to `last` or a little further, and moves *next past them. */
static gsf_status add_through(row *r, int *next, int last, gsf_error *error)
{
    term_over_threshold terms[BUNDLE_MODES];
    for (; *next <= last; *next += BUNDLE_MODES)
        TRY(add_bundle(r, *next, 1, terms, error));
    return GSF_OK;
}

/* Adds the harmonics from `next` on until they die away, judged by the largest of each block. */
static gsf_status add_tail(row *r, int next, int direction, int block, gsf_error *error)
{
    double before = INFINITY, largest = 0, left = INFINITY;
    for (int filled = 0; !(left < 1 && largest <= before); next += direction * BUNDLE_MODES) {
        term_over_threshold terms[BUNDLE_MODES];
        TRY(add_bundle(r, next, direction, terms, error));
        for (int i = 0; i < BUNDLE_MODES; i++) {
            largest = fmax(largest, terms[i].above_roundoff);
            if (++filled < block)
                continue;
            left = block * remainder_after(before, largest);
            before = largest;
            largest = 0;
            filled = 0;
        }
    }
    r->scan->dropped += left;
    return GSF_OK;
}

/* Dips widen with the spectrum. Two terms at least see through alternating parity. */
static int block_length(harmonic_range range)
{
    return max_int(2, (range.last - range.first) / 24);
}

gsf_status gsf__add_whole_row(row *r, harmonic_range range, gsf_error *error)
{
    int next = range.first;
    TRY(add_through(r, &next, range.last, error));
    TRY(add_tail(r, next, 1, block_length(range), error));
    return add_tail(r, range.first - 1, -1, block_length(range), error);
}

/*
 * Places `count` samples about `stride` apart, from the start of the range on. Three are n = -1, 0
 * and 1. A nearly circular orbit excites no others, and n = 0 alone may be static, and so silent.
 */
static void place_samples(harmonic_range range, int stride, int count, int *n)
{
    int j = -((stride - 1 - range.first) / stride);
    for (int i = 0; i < count; j++) {
        if (j == 0) {
            for (int near = -1; near <= 1; near++)
                n[i++] = near;
            continue;
        }
        /* Every other harmonic may be weak, so neighbouring samples differ in parity. */
        const int shift = (j * stride - j) % 2 == 0;
        n[i++] = j * stride + (j < 0 ? -shift : shift);
    }
}

/* What a sample says of its stretches. One that lies in a dip says nothing, but its neighbours do.
 */
static double level_at(const term_over_threshold *sample, int count, int i)
{
    if (i == 0 || i == count - 1)
        return sample[i].size;
    const double before = sample[i - 1].size, after = sample[i + 1].size;
    return SURVEY_MARGIN * sample[i].size < fmin(before, after) ? fmax(before, after)
                                                                : sample[i].size;
}

/* What the samples of a row show. */
typedef struct {
    int count, n[MAX_SAMPLES];
    bool matters[MAX_SAMPLES]; /* The stretch from each sample to the next. */
    bool tail[2];              /* What lies below the first sample, and above the last. */
    double total;              /* About that of the row. */
} survey;

static gsf_status take_survey(row *r, harmonic_range range, int stride, survey *s, gsf_error *error)
{
    const int count = s->count, last = count - 1;
    term_over_threshold sample[MAX_SAMPLES] = {{0}};
    place_samples(range, stride, count, s->n);
    for (int i = 0; i < count; i += BUNDLE_MODES)
        TRY(read_listed(r, s->n + i, false, sample + i, error));
    for (int i = 0; i < last; i++) {
        const int width = s->n[i + 1] - s->n[i];
        const double bound = SURVEY_MARGIN * width *
                             fmax(level_at(sample, count, i), level_at(sample, count, i + 1));
        s->matters[i] = !(bound < 1);
        r->scan->dropped += s->matters[i] ? 0 : bound;
        s->total += width * (sample[i].size + sample[i + 1].size) / 2;
    }
    s->tail[0] = s->matters[0] || sample[0].above_roundoff > sample[1].size;
    s->tail[1] = s->matters[last - 1] || sample[last].above_roundoff > sample[last - 1].size;
    return GSF_OK;
}

/* Adds the stretches that may matter. */
static gsf_status add_stretches(row *r, const survey *s, int block, gsf_error *error)
{
    const int *n = s->n, last = s->count - 1;
    int next = n[0];
    for (int i = 0; i < last; i++)
        if (s->matters[i]) {
            next = max_int(next, n[i]);
            TRY(add_through(r, &next, n[i + 1] - 1, error));
        }
    if (s->tail[1])
        TRY(add_tail(r, max_int(next, n[last]), 1, block, error));
    return s->tail[0] ? add_tail(r, n[0] - 1, -1, block, error) : GSF_OK;
}

/* From the first stretch that may matter to the last. It is empty if there is none. */
static harmonic_range span_of(const survey *s)
{
    const int last = s->count - 1;
    harmonic_range span = {s->tail[0] ? s->n[0] : s->n[last], s->tail[1] ? s->n[last] : s->n[0]};
    for (int i = 0; i < last; i++)
        if (s->matters[i])
            span = (harmonic_range){min_int(span.first, s->n[i]), max_int(span.last, s->n[i + 1])};
    return span;
}

/*
 * The error of a stride, in thresholds. Only the strong rows take one, and their estimates are far
 * too large, so each may have more than its share.
 */
static double stride_allowance(const row *r)
{
    return r->scan->motion->inclined ? 25 : 5;
}

/* A wider stride would save no bundle. */
enum { FEWEST_TERMS = 12 };

/* The largest stride that is likely to do. */
static int likely_stride(const row *r, const survey *s)
{
    const harmonic_range span = span_of(s);
    int stride =
        min_int((span.last - span.first) / FEWEST_TERMS, gsf__widest_stride(r->scan->motion));
    while (stride > 1 && s->total * gsf__burst_overlap(r->scan->motion, r->mode.l, 2 * stride) >
                             stride_allowance(r))
        stride -= 1 + stride / 16;
    return stride;
}

/* Adds every `stride`th term, unless that proves too few. */
static gsf_status try_stride(row *r, const survey *s, int stride, int block, bool *added,
                             gsf_error *error)
{
    scanner *scan = r->scan;
    const double dropped = scan->dropped;
    const harmonic_range span = span_of(s);
    row sparse = {scan, r->mode, 0, stride};
    const int first = (int)floor((double)span.first / stride);
    int next = first;
    TRY(add_through(&sparse, &next, (int)floor((double)span.last / stride), error));
    if (s->tail[1])
        TRY(add_tail(&sparse, next, 1, max_int(block / stride, 2), error));
    if (s->tail[0])
        TRY(add_tail(&sparse, first - 1, -1, max_int(block / stride, 2), error));
    /* The alternating sum is the error of twice the stride, unless it is near a zero. */
    const double alternating = scan->close(scan->context, stride, 2 * stride_allowance(r));
    const double total = sparse.total,
                 likely = total * gsf__burst_overlap(scan->motion, r->mode.l, 2 * stride);
    *added = alternating <= 2 * stride_allowance(r);
    scan->dropped = *added ? scan->dropped + fmax(alternating, likely / 4) : dropped;
    r->total += *added ? total : 0;
    return GSF_OK;
}

gsf_status gsf__survey_row(row *r, harmonic_range range, gsf_error *error)
{
    /* A lobe is about sqrt(l) times narrower than the range. */
    survey s = {.count = BUNDLE_MODES * (int)ceil((6 + 1.7 * sqrt(r->mode.l)) / BUNDLE_MODES)};
    const int spacing = (range.last - range.first + s.count - 5) / (s.count - 4);
    if (spacing < 2)
        return gsf__add_whole_row(r, range, error);
    TRY(take_survey(r, range, spacing, &s, error));
    bool added = false;
    for (int stride = r->scan->close ? likely_stride(r, &s) : 1; stride > 1 && !added; stride /= 2)
        TRY(try_stride(r, &s, stride, block_length(range), &added, error));
    return added ? GSF_OK : add_stretches(r, &s, block_length(range), error);
}
