/*
 * The scan over k and n. A spectrum has lobes with deep dips and long silences between them, so
 * small terms alone never end a scan. docs/summation.md explains the safeguards:
 *
 * - every scan covers the ranges that the kinematics give;
 * - inside them a stretch is left out only if samples on both sides show it far below threshold;
 * - those samples alternate in parity, include n = -1, 0 and 1, and do not count in a dip;
 * - beyond them a scan ends only where its terms are falling,
 * - judged in blocks long enough to span a dip,
 * - and where the geometric series of what would follow is below threshold.
 */
#include "summation/scan.h"

enum { MAX_HARMONIC = 100000, MAX_SAMPLES = 64 };

/* A skipped term is taken to be at most this many times the samples beside it. A larger margin
 * skips less. */
#define SURVEY_MARGIN 16

/* The modes that differ in n, or in k if e = 0. If every other k vanishes, it counts the rest. */
typedef struct {
    scanner *scan;
    gsf_mode_index mode;
    double total; /* Of its terms above round-off, over the threshold. */
} row;

int gsf__scan_ends(const gsf_orbit *orbit, int l)
{
    return 2 * (l + 1) * (orbit->e > 0 && is_inclined(&orbit->given) ? 2 * l + 5 : 1);
}

/* Reads a bundle of harmonics of a row. */
static gsf_status read_listed(row *r, const int harmonic[BUNDLE_MODES], bool add,
                              term_over_threshold *terms, gsf_error *error)
{
    scanner *s = r->scan;
    gsf_mode_index modes[BUNDLE_MODES];
    for (int i = 0; i < BUNDLE_MODES; i++) {
        CHECK(abs(harmonic[i]) < MAX_HARMONIC, GSF_OUT_OF_REACH,
              "the spectrum of l = %d, m = %d does not end within %d harmonics", r->mode.l,
              r->mode.m, MAX_HARMONIC);
        modes[i] = r->mode;
        if (s->motion->eccentric)
            modes[i].n = harmonic[i];
        else
            modes[i].k += (s->even_only ? 2 : 1) * harmonic[i];
    }
    TRY(s->read(s->context, modes, add, terms, error));
    for (int i = 0; i < BUNDLE_MODES; i++)
        r->total += terms[i].above_roundoff;
    return GSF_OK;
}

/* Adds a bundle of neighbours, from `first` on in a direction. */
static gsf_status add_bundle(row *r, int first, int direction, term_over_threshold *terms,
                             gsf_error *error)
{
    int harmonic[BUNDLE_MODES];
    for (int i = 0; i < BUNDLE_MODES; i++)
        harmonic[i] = first + i * direction;
    return read_listed(r, harmonic, true, terms, error);
}

/* Adds the harmonics from *next to `last` or a little further, and moves *next past them. */
static gsf_status add_through(row *r, int *next, int last, gsf_error *error)
{
    term_over_threshold terms[BUNDLE_MODES];
    for (; *next <= last; *next += BUNDLE_MODES)
        TRY(add_bundle(r, *next, 1, terms, error));
    return GSF_OK;
}

/* What is left of a series whose last two terms are these, or infinity if it is not falling. */
static double remainder_after(double before, double last)
{
    if (last == 0)
        return 0;
    if (!(last < before) || isinf(before))
        return INFINITY;
    return last * fmax(1, last / (before - last));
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

static gsf_status add_whole_row(row *r, harmonic_range range, gsf_error *error)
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

/* Samples a row, and adds only the stretches that may matter. */
static gsf_status survey_row(row *r, harmonic_range range, gsf_error *error)
{
    /* A lobe is about sqrt(l) times narrower than the range. */
    const int count = BUNDLE_MODES * (int)ceil((6 + 1.7 * sqrt(r->mode.l)) / BUNDLE_MODES);
    const int stride = (range.last - range.first + count - 5) / (count - 4);
    if (stride < 2)
        return add_whole_row(r, range, error);
    int n[MAX_SAMPLES] = {0};
    term_over_threshold sample[MAX_SAMPLES] = {{0}};
    place_samples(range, stride, count, n);
    for (int i = 0; i < count; i += BUNDLE_MODES)
        TRY(read_listed(r, n + i, false, sample + i, error));

    int next = n[0];
    bool added[MAX_SAMPLES] = {false};
    for (int i = 0; i + 1 < count; i++) {
        const double bound = SURVEY_MARGIN * (n[i + 1] - n[i]) *
                             fmax(level_at(sample, count, i), level_at(sample, count, i + 1));
        added[i] = !(bound < 1);
        if (added[i]) {
            next = max_int(next, n[i]);
            TRY(add_through(r, &next, n[i + 1] - 1, error));
        } else {
            r->scan->dropped += bound;
        }
    }
    const int last = count - 1, block = block_length(range);
    if (added[last - 1] || sample[last].above_roundoff > sample[last - 1].size)
        TRY(add_tail(r, max_int(next, n[last]), 1, block, error));
    if (added[0] || sample[0].above_roundoff > sample[1].size)
        TRY(add_tail(r, n[0] - 1, -1, block, error));
    return GSF_OK;
}

/* Adds the row of n at one k, and gives the total of its terms. */
static gsf_status add_row(scanner *s, int l, int m, int k, double *total, gsf_error *error)
{
    *total = 0;
    if (s->even_only && (l + m + k) % 2)
        return GSF_OK;
    row r = {s, {l, m, k, 0}, 0};
    const harmonic_range range = gsf__radial_range(s->motion, l, m, k, !s->at_body);
    /* A survey would find nothing to skip in a row that makes up the body's own field. */
    const bool strong = s->at_body && gsf__in_polar_band(s->motion, l, m, k);
    const gsf_status status = (strong ? add_whole_row : survey_row)(&r, range, error);
    *total = r.total;
    return status;
}

/* Adds rows from k on, through `last` and until they die away. */
static gsf_status add_rows(scanner *s, int l, int m, int k, int direction, int last,
                           gsf_error *error)
{
    /* Rows alternate in parity, and so in strength: judge them in pairs. */
    for (double before = INFINITY;;) {
        double pair = 0;
        for (int i = 0; i < 2; i++, k += direction) {
            double total;
            TRY(add_row(s, l, m, k, &total, error));
            pair += total;
        }
        const double left = remainder_after(before, pair);
        if (direction * (k - last) > 0 && left < 1) {
            s->dropped += left;
            return GSF_OK;
        }
        before = pair;
    }
}

gsf_status gsf__scan(scanner *s, int l, int m, gsf_error *error)
{
    if (!s->motion->inclined) {
        double total;
        return add_row(s, l, m, 0, &total, error);
    }
    const harmonic_range range = gsf__polar_range(s->motion, l, m);
    if (!s->motion->eccentric && s->even_only) {
        const int odd = (l + m) % 2;
        const harmonic_range halved = {(int)floor((range.first - odd) / 2.0),
                                       (int)ceil((range.last - odd) / 2.0)};
        return add_whole_row(&(row){s, {l, m, odd, 0}, 0}, halved, error);
    }
    if (!s->motion->eccentric)
        return add_whole_row(&(row){s, {l, m, 0, 0}, 0}, range, error);
    const int middle = (range.first + range.last) / 2;
    TRY(add_rows(s, l, m, middle, 1, range.last, error));
    return add_rows(s, l, m, middle - 1, -1, range.first, error);
}
