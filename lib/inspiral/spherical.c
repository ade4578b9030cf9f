/* Re-expands the modes of the strain of a geodesic in spherical harmonics. */
#include "inspiral/spherical.h"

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

/* Adds the part in one spherical mode, whose k is still that of gsf_mode_index. */
static gsf_status add_part(expansion *x, gsf_mode_index mode, cplx value, gsf_error *error)
{
    const int sense = sense_of(x->orbit->x);
    /* At m = 0, one of each pair of mirrors is kept. */
    if (mode.m == 0 && (mode.k < 0 || (mode.k == 0 && mode.n < 0))) {
        value = parity(mode.l + mode.k) * conjugate(value);
        mode = (gsf_mode_index){mode.l, 0, -mode.k, -mode.n};
    }
    mode.k += sense * mode.m;
    CHECK(abs(mode.n) < KEY_OFFSET, GSF_OUT_OF_REACH, "a model cannot hold the harmonic n = %d",
          mode.n);
    const keyed_value part = {key_of_mode(mode), (sense < 0 ? parity(mode.m) : 1) * value};
    const double bound = strain_bound(part.key, part.value);
    x->dropped += bound < x->least ? bound : 0;
    return bound < x->least ? GSF_OK : list_append(x->values, &part, 1, sizeof part, error);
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

/* Adds up the parts of each spherical mode, and returns their size. */
static double merge(list *values)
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
    double size = 0;
    for (size_t i = 0; i < kept; i++)
        size += size_share(v[i].key, v[i].value);
    return size;
}

static gsf_status expand_all(const gsf_orbit *orbit, const job_result *found, gsf_sample *sample,
                             gsf_error *error)
{
    const size_t count = found->count / HARMONIC_VALUES;
    const double p = sample->point.p,
                 allowed = sample->point.tolerance * p * (double)found->values->value;
    expansion x = {orbit, fmax(allowed / (double)(2 * count + 1), DBL_MIN), 0, &sample->values};
    for (size_t i = 0; i < count; i++)
        TRY(expand(&x, found->values + 1 + i * HARMONIC_VALUES, error));
    CHECK(sample->values.count > 0, GSF_OUT_OF_REACH,
          "the orbit has no wave in the range of double");
    sample->error[0] = (p * (double)found->values->error + x.dropped) / merge(&sample->values);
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
    if (status == GSF_OK)
        status = expand_all(orbit, &found, sample, error);
    free(found.values);
    gsf_orbit_free(orbit);
    return status;
}
