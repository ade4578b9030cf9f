/* Computes samples, and turns them into bytes and back. */
#include "inspiral/sample.h"

#include "core/archive.h"
#include "inspiral/spherical.h"

/* The bytes of all but the values, and of each of those. */
enum {
    FIXED_BYTES = ARCHIVE_HEAD + 2 * 4 + (5 + ERROR_GROUPS) * 8 + ARCHIVE_TAIL,
    VALUE_BYTES = 3 * 8
};

int gsf__by_key(const void *left, const void *right)
{
    const keyed_value *u = left, *v = right;
    return (u->key > v->key) - (u->key < v->key);
}

static gsf_status sample_rates(gsf_sample *sample, const gsf_options *options, gsf_error *error)
{
    const gsf_model_point *at = &sample->point;
    gsf_orbit *valid;
    TRY(gsf_orbit_create(at->a, at->p, at->e, at->x, &valid, error));
    gsf_orbit_free(valid);
    const gapped_orbit orbit = {at->a, (double)(at->p - separatrix_p(at->a, at->e, at->x)), at->e,
                                at->x};
    CHECK(orbit.gap > 0, GSF_NO_ORBIT, "an unstable circular orbit has no place in a model");
    gsf_estimate q[FLUX_FUNCTIONS];
    const gsf_status status = gsf__compute_functions(&orbit, options, q, error);
    if (!has_result(status))
        return status;
    keyed_value values[FLUX_FUNCTIONS];
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        values[i] = (keyed_value){(table_key)i, q[i].value};
        sample->error[i] = q[i].error;
    }
    return list_append(&sample->values, values, FLUX_FUNCTIONS, sizeof *values, error);
}

gsf_status gsf_sample_create(const gsf_model_point *point, const gsf_options *options,
                             gsf_sample **sample, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(sample);
    *sample = NULL;
    REQUIRE_POINTER(point);
    REQUIRE(point->amplitudes == 0 || point->amplitudes == 1, "amplitudes = %d must be 0 or 1",
            point->amplitudes);
    gsf_options settings = gsf__options_or_default(options);
    TRY(gsf_options_set_tolerance(&settings, point->tolerance, error));
    time_budget budget;
    gsf__start_budget(&settings, &budget);
    gsf_sample *made = calloc(1, sizeof *made);
    if (!made)
        return NO_MEMORY();
    made->point = *point;
    /* A sample that misses its tolerance carries its error into the model. */
    gsf_error cause;
    const gsf_status status = point->amplitudes ? gsf__sample_amplitudes(made, &settings, &cause)
                                                : sample_rates(made, &settings, &cause);
    if (status != GSF_OK) {
        gsf_sample_free(made);
        return FAIL(final_status(&settings, status), "%s", cause.message);
    }
    *sample = made;
    return GSF_OK;
}

void gsf_sample_free(gsf_sample *sample)
{
    if (sample)
        list_free(&sample->values);
    free(sample);
}

gsf_status gsf_sample_to_bytes(const gsf_sample *sample, size_t capacity, void *bytes, size_t *size,
                               gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(sample);
    REQUIRE_POINTER(size);
    *size = FIXED_BYTES + VALUE_BYTES * sample->values.count;
    if (!bytes && capacity == 0)
        return GSF_OK;
    REQUIRE_POINTER(bytes);
    REQUIRE(capacity >= *size, "the sample takes %zu bytes, and there is room for %zu", *size,
            capacity);
    const gsf_model_point *point = &sample->point;
    unsigned char *at = (unsigned char *)bytes + ARCHIVE_HEAD;
    write_integer(&at, SAVED_SAMPLE, 4);
    write_integer(&at, point->amplitudes, 4);
    const double numbers[5] = {point->a, point->p, point->e, point->x, point->tolerance};
    for (int i = 0; i < 5 + ERROR_GROUPS; i++)
        write_double(&at, i < 5 ? numbers[i] : sample->error[i - 5]);
    const keyed_value *values = sample->values.items;
    for (size_t i = 0; i < sample->values.count; i++) {
        write_integer(&at, values[i].key, 8);
        write_double(&at, real_part(values[i].value));
        write_double(&at, imag_part(values[i].value));
    }
    gsf__archive_seal(bytes, *size);
    return GSF_OK;
}

static gsf_status read_values(const unsigned char *at, size_t count, gsf_sample *sample,
                              gsf_error *error)
{
    const table_kind kind = sample->point.amplitudes ? AMPLITUDE_TABLE : RATES_TABLE;
    keyed_value *values = list_extend(&sample->values, count, sizeof *values);
    if (!values)
        return NO_MEMORY();
    bool sound = kind == AMPLITUDE_TABLE ? count > 0 : count == FLUX_FUNCTIONS;
    for (size_t i = 0; i < count; i++) {
        values[i].key = read_integer(&at, 8);
        const double re = read_double(&at), im = read_double(&at);
        values[i].value = make_cplx(re, im);
        sound &= isfinite(re + im) && is_sound_key(kind, values[i].key, i) &&
                 (i == 0 || values[i].key > values[i - 1].key);
    }
    CHECK(sound, GSF_BAD_DATA, "a sample is damaged: its values make no sense");
    return GSF_OK;
}

gsf_status gsf__read_sample(const unsigned char **bytes, size_t *size, gsf_sample *sample,
                            gsf_error *error)
{
    CHECK(*size >= FIXED_BYTES, GSF_BAD_DATA, "a sample is missing or cut short");
    const unsigned char *at = *bytes + ARCHIVE_HEAD - 8;
    const uint64_t stated = read_integer(&at, 8);
    const size_t length = stated >= FIXED_BYTES && stated < *size ? (size_t)stated : *size;
    TRY(gsf__archive_check("a sample", *bytes, length, error));
    CHECK(read_integer(&at, 4) == SAVED_SAMPLE && (length - FIXED_BYTES) % VALUE_BYTES == 0,
          GSF_BAD_DATA, "the data is no sample of a model");
    gsf_model_point *point = &sample->point;
    point->amplitudes = read_integer(&at, 4) != 0;
    double *const numbers[5] = {&point->a, &point->p, &point->e, &point->x, &point->tolerance};
    for (int i = 0; i < 5; i++)
        *numbers[i] = read_double(&at);
    for (int i = 0; i < ERROR_GROUPS; i++) {
        sample->error[i] = read_double(&at);
        CHECK(sample->error[i] >= 0, GSF_BAD_DATA, "a sample is damaged: its error makes no sense");
    }
    *bytes += length;
    *size -= length;
    return read_values(at, (length - FIXED_BYTES) / VALUE_BYTES, sample, error);
}
