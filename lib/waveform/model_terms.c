/* Sums the amplitudes of a model over l, and puts the radial modulation of anomaly.h back in. */
#include "waveform/model_terms.h"

#include "inspiral/anomaly.h"
#include "inspiral/spherical.h"

/*
 * The parts of the tolerance for the highest harmonics of one (m, k), and for one term that is left
 * out. They are so small that a change of the grid or of the terms leaves no visible step.
 */
#define HIGHEST_SHARE 3e-3
#define TERM_SHARE 1e-5

enum { FEWEST_PHASES = 16, MOST_PHASES = 16384 };

/* An amplitude of the model, and what a unit of it adds to the two polarizations. */
typedef struct {
    term unit;
    double quadrupole; /* What its modulus adds to the size of the strain. */
    size_t place;
} weighted_mode;

struct model_reader {
    const table *table;
    weighted_mode *mode; /* Sorted by m, k and j. */
    cplx *amplitude;     /* By place. */
    list row;            /* The terms of one m and k, for each j from the lowest. */
    /* The grid of even steps in the radial phase, at a stride that depends on its `known` points.
     */
    int known;
    modulation at[MOST_PHASES / 2 + 1];
    cplx value[2][MOST_PHASES];
};

static int by_harmonic(const void *left, const void *right)
{
    const weighted_mode *u = left, *v = right;
    const int order = compare_terms(&u->unit, &v->unit);
    return order ? order : (u->place > v->place) - (u->place < v->place);
}

gsf_status gsf__open_reader(const gsf_model *model, const gsf_view *view, model_reader **reader,
                            gsf_error *error)
{
    const table *t = &model->table[AMPLITUDE_TABLE];
    model_reader *r = *reader = calloc(1, sizeof *r);
    if (!r || !(r->mode = calloc(t->keys.count + 1, sizeof *r->mode)) ||
        !(r->amplitude = calloc(t->keys.count + 1, sizeof *r->amplitude)))
        return NO_MEMORY();
    r->table = t;
    const table_key *key = t->keys.items;
    double y[2] = {0}, rounding;
    for (size_t i = 0; i < t->keys.count; i++) {
        const gsf_mode_index mode = mode_of_key(key[i]);
        if (i == 0 || key[i] >> 32 != key[i - 1] >> 32)
            TRY(harmonic_pair(mode.l, mode.m, 0, view->theta, y, &rounding, error));
        r->mode[i] = (weighted_mode){term_of(view, mode, y[0], parity(mode.m + mode.k) * y[1]),
                                     mode.l == 2 ? fabs(y[0]) + fabs(y[1]) : 0, i};
    }
    qsort(r->mode, t->keys.count, sizeof *r->mode, by_harmonic);
    return GSF_OK;
}

void gsf__close_reader(model_reader *reader)
{
    if (!reader)
        return;
    free(reader->mode);
    free(reader->amplitude);
    list_free(&reader->row);
    free(reader);
}

/* The point between two that has a radial phase: Newton's method inside the bracket. */
static modulation between(const gsf_orbit *orbit, modulation low, modulation high, double phase)
{
    enum { MOST_STEPS = 60 };
    /* Hermite's cubic gives the first guess. */
    double w = (low.w + high.w) / 2 +
               (high.phase - low.phase) * (1 / low.phase_by_w - 1 / high.phase_by_w) / 8;
    modulation at = low;
    for (int i = 0; i < MOST_STEPS && fabs(at.phase - phase) > 1e-12; i++) {
        at = modulation_at(orbit, w > low.w && w < high.w ? w : (low.w + high.w) / 2);
        *(at.phase < phase ? &low : &high) = at;
        w = at.w - (at.phase - phase) / at.phase_by_w;
    }
    return at;
}

static void extend_grid(model_reader *r, const gsf_orbit *orbit, int count)
{
    for (; r->known < count; r->known *= 2) {
        const int stride = MOST_PHASES / r->known;
        for (int i = stride / 2; i < MOST_PHASES / 2; i += stride)
            r->at[i] = between(orbit, r->at[i - stride / 2], r->at[i + stride / 2],
                               2 * PI * i / MOST_PHASES);
    }
}

/* Sets the harmonics in n of the row, and returns the size of the highest. */
static double modulate(model_reader *r, int count)
{
    const term *first = r->row.items;
    for (int i = 0; i < count; i++) {
        const modulation at = modulation_on(r->at, MOST_PHASES / count, count, i);
        const cplx turn = unit_phase(-at.w);
        cplx plus = 0, cross = 0;
        for (size_t j = r->row.count; j-- > 0;) {
            plus = plus * turn + first[j].plus;
            cross = cross * turn + first[j].cross;
        }
        const cplx wave = unit_phase(-first->m * at.of_m - first->k * at.of_k - first->n * at.w);
        r->value[0][i] = plus * wave;
        r->value[1][i] = cross * wave;
    }
    to_coefficients(r->value[0], count);
    to_coefficients(r->value[1], count);
    return fmax(highest_harmonics(r->value[0], count), highest_harmonics(r->value[1], count));
}

static double size_of_parts(cplx plus, cplx cross)
{
    return fabs(real_part(plus)) + fabs(imag_part(plus)) + fabs(real_part(cross)) +
           fabs(imag_part(cross));
}

/* Appends the terms of the row. `allowed` is the tolerance times the size. */
static gsf_status add_row(model_reader *r, const gsf_orbit *orbit, double allowed, list *terms,
                          double *left_out, gsf_error *error)
{
    const term *first = r->row.items;
    double size = 0, beyond;
    for (size_t j = 0; j < r->row.count; j++)
        size += size_of_parts(first[j].plus, first[j].cross);
    if (size < TERM_SHARE * allowed) {
        *left_out += size;
        return GSF_OK;
    }
    int count = FEWEST_PHASES;
    while (count < 2 * (abs(first->n) + (int)r->row.count) && count < MOST_PHASES)
        count *= 2;
    for (;; count *= 2) {
        extend_grid(r, orbit, count);
        beyond = modulate(r, count);
        if (beyond <= HIGHEST_SHARE * allowed || count == MOST_PHASES)
            break;
    }
    *left_out += beyond;
    for (int i = 0; i < count; i++) {
        const term t = {first->m, first->k,       harmonic_at(i, count),
                        0,        r->value[0][i], r->value[1][i]};
        if (size_of_parts(t.plus, t.cross) < TERM_SHARE * allowed)
            *left_out += size_of_parts(t.plus, t.cross);
        else
            TRY(list_append(terms, &t, 1, sizeof t, error));
    }
    return GSF_OK;
}

static gsf_status add_rows(model_reader *r, const gsf_orbit *orbit, double allowed, list *terms,
                           double *left_out, gsf_error *error)
{
    r->known = 2;
    r->at[0] = modulation_at(orbit, 0);
    r->at[MOST_PHASES / 2] = modulation_at(orbit, PI);
    const weighted_mode *last = r->mode + r->table->keys.count;
    for (const weighted_mode *first = r->mode, *end = first; first < last; first = end) {
        while (end < last && end->unit.m == first->unit.m && end->unit.k == first->unit.k)
            end++;
        r->row.count = 0;
        term *row = list_extend(&r->row, (size_t)(end[-1].unit.n - first->unit.n) + 1, sizeof *row);
        if (!row)
            return NO_MEMORY();
        *row = (term){first->unit.m, first->unit.k, first->unit.n, 0, 0, 0};
        for (const weighted_mode *mode = first; mode < end; mode++) {
            row[mode->unit.n - row->n].plus += mode->unit.plus * r->amplitude[mode->place];
            row[mode->unit.n - row->n].cross += mode->unit.cross * r->amplitude[mode->place];
        }
        TRY(add_row(r, orbit, allowed, terms, left_out, error));
    }
    return GSF_OK;
}

gsf_status gsf__add_model_terms(model_reader *r, const elements *given, double gap,
                                double tolerance, list *terms, term_quality *quality,
                                gsf_error *error)
{
    const table *t = r->table;
    const table_key *key = t->keys.items;
    double z[AXES], model_size = 0;
    gsf__table_locate(t, &(gapped_orbit){(double)given->a, gap, (double)given->e, (double)given->x},
                      z);
    gsf__table_evaluate(t, z, r->amplitude);
    const double inverse_p = 1 / (double)given->p;
    for (const weighted_mode *mode = r->mode; mode < r->mode + t->keys.count; mode++) {
        const cplx amplitude = r->amplitude[mode->place] *= inverse_p;
        model_size += size_share(key[mode->place], amplitude);
        quality->size += mode->quadrupole > 0 ? mode->quadrupole * modulus(amplitude) : 0;
    }
    quality->error = gsf__table_error(t, 0, gap) * model_size;
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(given, &orbit, error));
    const gsf_status status =
        add_rows(r, orbit, tolerance * quality->size, terms, &quality->error, error);
    gsf_orbit_free(orbit);
    return status;
}
