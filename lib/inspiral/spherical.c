/* Re-expands the modes of the strain of a geodesic in spherical harmonics. */
#include "inspiral/spherical.h"

#include "inspiral/anomaly.h"
#include "inspiral/pace.h"
#include "weyl/strain.h"

#include <gsf/harmonics.h>

/* The direction in which the modes are found. Any will do that is no pole and no equator. */
#define THETA 1.2

typedef struct {
    const gsf_orbit *orbit;
    double least;   /* A part of a mode that adds less to the strain is left out. */
    double dropped; /* The sum of those. */
    list *values;
} expansion;

/* -H of a mode that stands for its mirror too, from its terms in one direction. */
static cplx amplitude_of(const job_value *harmonic, const gsf_harmonic *spheroidal)
{
    cplx term[2];
    gsf_estimate s[2];
    for (int i = 0; i < 2; i++) {
        term[i] = make_cplx((double)harmonic[HARMONIC_DIRECT + 2 * i].value,
                            (double)harmonic[HARMONIC_DIRECT + 2 * i + 1].value);
        gsf_harmonic_evaluate(spheroidal, i ? PI - THETA : THETA, 0, &s[i], NULL);
    }
    if (term[1] == 0)
        return term[0] / (2 * s[0].value);
    const double mirror = parity((int)harmonic[HARMONIC_K].value) * s[1].value;
    return (term[0] * s[0].value + term[1] * mirror) / (s[0].value * s[0].value + mirror * mirror);
}

static gsf_status add_value(expansion *x, gsf_mode_index mode, cplx value, gsf_error *error)
{
    CHECK(abs(mode.n) < KEY_OFFSET, GSF_OUT_OF_REACH, "a model cannot hold the harmonic n = %d",
          mode.n);
    const keyed_value part = {key_of_mode(mode), value};
    const double bound = strain_bound(part.key, value);
    x->dropped += bound < x->least ? bound : 0;
    return bound < x->least ? GSF_OK : list_append(x->values, &part, 1, sizeof part, error);
}

/* Adds the part in one spherical mode, whose k is still that of gsf_mode_index. */
static gsf_status add_part(expansion *x, gsf_mode_index mode, cplx value, gsf_error *error)
{
    const int sense = sense_of(x->orbit->x);
    if (mode.m > 0) {
        mode.k += sense * mode.m;
        return add_value(x, mode, (sense < 0 ? parity(mode.m) : 1) * value, error);
    }
    /* At m = 0 the mirror is in the list too. The one with k > 0 stands for both, or each for half.
     */
    const double own = mode.k == 0 ? 0.5 : mode.k > 0;
    TRY(add_value(x, mode, own * value, error));
    return add_value(x, (gsf_mode_index){mode.l, 0, -mode.k, -mode.n},
                     (1 - own) * parity(mode.l + mode.k) * conjugate(value), error);
}

static gsf_status expand(expansion *x, const job_value *harmonic, gsf_error *error)
{
    const gsf_mode_index mode = {(int)harmonic[HARMONIC_L].value, (int)harmonic[HARMONIC_M].value,
                                 (int)harmonic[HARMONIC_K].value, (int)harmonic[HARMONIC_N].value};
    gsf_harmonic *spheroidal;
    TRY(gsf_harmonic_create(
        -2, mode.l, mode.m,
        (double)(x->orbit->a * orbit_frequency(x->orbit, mode.m, mode.k, mode.n)), &spheroidal,
        error));
    const cplx amplitude = amplitude_of(harmonic, spheroidal) * (double)x->orbit->given.p;
    gsf_status status = GSF_OK;
    gsf_estimate b = {1, 0};
    for (int l = max_int(mode.m, 2);
         (l <= mode.l || b.value != 0) && l <= GSF_LMAX && status == GSF_OK; l++) {
        gsf_harmonic_mixing(spheroidal, l, &b, NULL);
        status =
            add_part(x, (gsf_mode_index){l, mode.m, mode.k, mode.n}, b.value * amplitude, error);
    }
    gsf_harmonic_free(spheroidal);
    return status;
}

/* Adds up the parts of each spherical mode. */
static void merge(list *values)
{
    keyed_value *v = values->items;
    qsort(v, values->count, sizeof *v, gsf__by_key);
    size_t kept = 0;
    for (size_t i = 0; i < values->count; i++)
        if (kept > 0 && v[kept - 1].key == v[i].key)
            v[kept - 1].value += v[i].value;
        else
            v[kept++] = v[i];
    values->count = kept;
}

enum { FEWEST_ANOMALIES = 16, MOST_ANOMALIES = 2048 };

typedef struct {
    modulation at[MOST_ANOMALIES / 2 + 1];
    cplx value[MOST_ANOMALIES];
} anomaly_grid;

/* Sets the B of the modes from `first` to `end`, which share l, m and k. */
static void demodulate(const keyed_value *first, const keyed_value *end, int count,
                       anomaly_grid *grid)
{
    const gsf_mode_index lowest = mode_of_key(first->key);
    for (int i = 0; i < count; i++) {
        const modulation at = modulation_on(grid->at, MOST_ANOMALIES / count, count, i);
        const cplx turn = unit_phase(-at.phase);
        cplx wave = unit_phase(lowest.m * at.of_m + lowest.k * at.of_k - lowest.n * at.phase);
        grid->value[i] = 0;
        table_key key = first->key;
        for (const keyed_value *v = first; v < end; v++) {
            for (; key < v->key; key++)
                wave *= turn;
            grid->value[i] += v->value * wave;
        }
    }
    to_coefficients(grid->value, count);
}

/* Adds the B of those modes, from a grid that leaves at most `allowed` to its highest harmonics. */
static gsf_status add_row(expansion *x, const keyed_value *first, const keyed_value *end,
                          double allowed, anomaly_grid *grid, gsf_error *error)
{
    int count = FEWEST_ANOMALIES;
    double beyond;
    for (;; count *= 2) {
        demodulate(first, end, count, grid);
        beyond = strain_bound(first->key, highest_harmonics(grid->value, count));
        if (beyond <= allowed || count == MOST_ANOMALIES)
            break;
    }
    x->dropped += beyond;
    gsf_mode_index mode = mode_of_key(first->key);
    for (mode.n = -count / 2; mode.n < count / 2; mode.n++)
        TRY(add_value(x, mode, grid->value[(mode.n + count) % count], error));
    return GSF_OK;
}

static gsf_status add_rows(expansion *x, const list *modes, anomaly_grid *grid, gsf_error *error)
{
    const keyed_value *first = modes->items, *last = first + modes->count;
    for (int i = 0; i <= MOST_ANOMALIES / 2; i++)
        grid->at[i] = modulation_at(x->orbit, 2 * PI * i / MOST_ANOMALIES);
    for (const keyed_value *end = first; first < last; first = end) {
        while (end < last && end->key >> 16 == first->key >> 16)
            end++;
        TRY(add_row(x, first, end, (double)(end - first) * x->least, grid, error));
    }
    return GSF_OK;
}

static gsf_status expand_all(const gsf_orbit *orbit, const job_result *found, list *modes,
                             anomaly_grid *grid, gsf_sample *sample, gsf_error *error)
{
    const size_t count = found->count / HARMONIC_VALUES;
    const double p = sample->point.p;
    const double allowed = sample->point.tolerance * p * (double)found->values->value;
    expansion x = {orbit, fmax(allowed / (double)(2 * count + 1), DBL_MIN), 0, modes};
    for (size_t i = 0; i < count; i++)
        TRY(expand(&x, found->values + 1 + i * HARMONIC_VALUES, error));
    CHECK(modes->count > 0, GSF_OUT_OF_REACH, "the orbit has no wave in the range of double");
    merge(modes);
    x.values = &sample->values;
    TRY(add_rows(&x, modes, grid, error));
    sample->error[0] = (p * (double)found->values->error + x.dropped) / size_of_sample(sample);
    return GSF_OK;
}

gsf_status gsf__sample_amplitudes(gsf_sample *sample, const gsf_options *options, gsf_error *error)
{
    const gsf_model_point *at = &sample->point;
    gsf_orbit *orbit;
    TRY(gsf_orbit_create(at->a, at->p, at->e, at->x, &orbit, error));
    job_result found;
    gsf_status status = gsf__strain_harmonics(&orbit->given, THETA, options, &found, error);
    if (has_result(status))
        status = check_budget(options, error);
    list modes = {0};
    anomaly_grid *grid = malloc(sizeof *grid);
    if (status == GSF_OK)
        status = grid ? expand_all(orbit, &found, &modes, grid, sample, error) : NO_MEMORY();
    free(grid);
    list_free(&modes);
    free(found.values);
    gsf_orbit_free(orbit);
    return status;
}
