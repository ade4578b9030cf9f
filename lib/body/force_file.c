/* Writes and reads the content of a saved force. docs/formats.md lists it. */
#include "body/force_file.h"

#include "core/archive.h"

/* The integers with which the content begins. */
enum {
    SPIN,
    FIXED_LMAX,
    GAUGE,
    BASIS,
    REGULARIZATION,
    FRAME,
    ESCALATION,
    LMAX,
    RADIAL_POINTS,
    POLAR_POINTS,
    COMPONENTS,
    INTEGERS
};

/* A number is the sum of three doubles, which holds all 113 bits of the widest type. */
enum { NUMBER_BYTES = 24, ESTIMATE_BYTES = NUMBER_BYTES + 8 };
enum { FIXED_BYTES = ARCHIVE_HEAD + 4 * INTEGERS + 2 * 8 + 4 * NUMBER_BYTES + ARCHIVE_TAIL };

static size_t size_for(size_t values)
{
    return FIXED_BYTES + (values - FORCE_LOSSES) * ESTIMATE_BYTES;
}

static void write_number(unsigned char **at, widest value)
{
    for (int i = 0; i < 3; i++) {
        write_double(at, (double)value);
        value -= (double)value;
    }
}

static widest read_number(const unsigned char **at)
{
    widest value = read_double(at);
    for (int i = 1; i < 3; i++) {
        const double part = read_double(at);
        value = part == 0 ? value : value + part; /* This keeps the sign of a zero. */
    }
    return value;
}

IN_TWO_STAGES gsf_status gsf__force_to_bytes(const body_force *force, size_t capacity, void *bytes,
                                             size_t *size, gsf_error *error)
{
    REQUIRE_POINTER(force);
    REQUIRE_POINTER(size);
    const job_result *result = &force->result;
    *size = size_for(result->count);
    if (!bytes && capacity == 0)
        return GSF_OK;
    REQUIRE_POINTER(bytes);
    REQUIRE(capacity >= *size, "the force takes %zu bytes, and the capacity is %zu", *size,
            capacity);
    const gsf_settings *s = &force->settings;
    const force_curves curves = curves_of(result);
    const int integer[INTEGERS] = {[SPIN] = force->kind->spin,
                                   [FIXED_LMAX] = s->lmax,
                                   [GAUGE] = s->gauge,
                                   [BASIS] = s->basis,
                                   [REGULARIZATION] = s->regularization,
                                   [FRAME] = s->frame,
                                   [ESCALATION] = s->escalation,
                                   [LMAX] = result->lmax,
                                   [RADIAL_POINTS] = curves.shape.radial,
                                   [POLAR_POINTS] = curves.shape.polar,
                                   [COMPONENTS] = curves.components};
    unsigned char *at = (unsigned char *)bytes + ARCHIVE_HEAD;
    for (int i = 0; i < INTEGERS; i++)
        write_integer(&at, integer[i], 4);
    write_double(&at, s->tolerance);
    write_double(&at, result->achieved);
    const elements *orbit = &force->orbit->given;
    const widest element[4] = {orbit->a, orbit->p, orbit->e, orbit->x};
    for (int i = 0; i < 4; i++)
        write_number(&at, element[i]);
    for (size_t i = FORCE_LOSSES; i < result->count; i++) {
        write_number(&at, result->values[i].value);
        write_double(&at, (double)result->values[i].error);
    }
    gsf__archive_seal(bytes, *size);
    return GSF_OK;
}

/* These expect the `name` of the data in scope. */
#define SOUND(condition, what) CHECK(condition, GSF_BAD_DATA, "%.150s is damaged: " what, name)

static bool suits(int points, bool moves)
{
    return moves ? points >= 2 && points % 2 == 0 : points == 1;
}

/* Reads all that comes before the values, and checks that it is consistent. */
static gsf_status read_description(const char *name, const unsigned char **at, body_force *force,
                                   force_curves *curves, gsf_error *error)
{
    static const unsigned most[INTEGERS] = {[SPIN] = 2,
                                            [FIXED_LMAX] = GSF_LMAX,
                                            [GAUGE] = GSF_GAUGE_IRG,
                                            [BASIS] = GSF_BASIS_SPHERICAL,
                                            [REGULARIZATION] = GSF_REGULARIZATION_MATCHED,
                                            [FRAME] = GSF_FRAME_CENTRE_OF_MASS,
                                            [ESCALATION] = 1,
                                            [LMAX] = GSF_LMAX,
                                            [RADIAL_POINTS] = MAX_RADIAL_POINTS,
                                            [POLAR_POINTS] = MAX_POLAR_POINTS,
                                            [COMPONENTS] = MAX_COMPONENTS};
    int integer[INTEGERS];
    for (int i = 0; i < INTEGERS; i++) {
        const uint64_t value = read_integer(at, 4);
        SOUND(value <= most[i], "a setting or a count is out of range");
        integer[i] = (int)value;
    }
    const double tolerance = read_double(at);
    force->settings = (gsf_settings){tolerance,          integer[FIXED_LMAX],     integer[GAUGE],
                                     integer[BASIS],     integer[REGULARIZATION], integer[FRAME],
                                     integer[ESCALATION]};
    force->result.achieved = read_double(at);
    SOUND(tolerance > 0 && tolerance < 1 && force->result.achieved >= 0 && integer[LMAX] >= 2 &&
              integer[SPIN] != 1,
          "its settings make no sense");
    widest element[4];
    for (int i = 0; i < 4; i++)
        element[i] = read_number(at);
    const elements orbit = {element[0], element[1], element[2], element[3]};
    const gsf_status built = gsf__orbit_build(&orbit, &force->orbit, NULL);
    if (built == GSF_OUT_OF_MEMORY)
        return NO_MEMORY();
    SOUND(built == GSF_OK, "its elements are not those of an orbit");
    CHECK(integer[SPIN] == force->kind->spin, GSF_BAD_DATA, "%.150s holds the force of a %s field",
          name, integer[SPIN] == 0 ? "scalar" : "gravitational");
    const grid_shape shape = {integer[RADIAL_POINTS], integer[POLAR_POINTS]};
    SOUND(suits(shape.radial, orbit.e > 0) && suits(shape.polar, is_inclined(&orbit)) &&
              integer[COMPONENTS] == component_count(force->kind, shape),
          "its grid does not suit its orbit");
    *curves = (force_curves){shape, integer[COMPONENTS], integer[LMAX], NULL};
    return GSF_OK;
}

static gsf_status read_content(const char *name, size_t size, const unsigned char *at,
                               body_force *force, gsf_error *error)
{
    SOUND(size >= FIXED_BYTES, "it is too short for a force");
    const unsigned char *mark = at;
    CHECK(read_integer(&mark, 4) != SAVED_MODEL, GSF_BAD_DATA, "%.150s is a model, and no force",
          name);
    force_curves curves;
    TRY(read_description(name, &at, force, &curves, error));
    job_result *result = &force->result;
    const size_t count = value_count(&curves);
    SOUND(size == size_for(count), "its length does not suit its grid");
    TRY(allocate_curves(&curves, result, error));
    for (size_t i = FORCE_LOSSES; i < count; i++) {
        job_value *v = &result->values[i];
        v->value = read_number(&at);
        v->error = read_double(&at);
        SOUND(fabs((double)v->value) < 1e150 && v->error >= 0, "it holds what is no number");
    }
    const double achieved = result->achieved + REAL_EPSILON;
    CHECK(achieved <= force->settings.tolerance, GSF_TOLERANCE_NOT_MET,
          "the relative error %.2g of the saved force is above its tolerance %.2g", achieved,
          force->settings.tolerance);
    return GSF_OK;
}

static gsf_status decode(const force_kind *kind, const char *name, size_t size,
                         const unsigned char *bytes, void *force, gsf_error *error)
{
    TRY(gsf__archive_check(name, bytes, size, error));
    body_force *made = calloc(1, sizeof *made);
    if (!made)
        return NO_MEMORY();
    made->kind = kind;
    const gsf_status status = read_content(name, size, bytes + ARCHIVE_HEAD, made, error);
    if (has_result(status))
        hand_over(made, force);
    else
        gsf__force_free(made);
    return status;
}

IN_TWO_STAGES gsf_status gsf__force_from_bytes(const force_kind *kind, size_t size,
                                               const void *bytes, void *force, gsf_error *error)
{
    REQUIRE_POINTER(force);
    hand_over(NULL, force);
    REQUIRE_POINTER(bytes);
    return decode(kind, "the data", size, bytes, force, error);
}

IN_TWO_STAGES gsf_status gsf__force_save(const body_force *force, const char *path,
                                         gsf_error *error)
{
    REQUIRE_POINTER(path);
    size_t size;
    TRY(gsf__force_to_bytes(force, 0, NULL, &size, error));
    unsigned char *bytes = malloc(size);
    if (!bytes)
        return NO_MEMORY();
    gsf__force_to_bytes(force, size, bytes, &size, NULL);
    const gsf_status status = gsf__archive_write(path, bytes, size, error);
    free(bytes);
    return status;
}

IN_TWO_STAGES gsf_status gsf__force_load(const force_kind *kind, const char *path, void *force,
                                         gsf_error *error)
{
    REQUIRE_POINTER(force);
    hand_over(NULL, force);
    REQUIRE_POINTER(path);
    unsigned char *bytes;
    size_t size;
    gsf_status status = gsf__archive_read(path, &bytes, &size, error);
    if (status == GSF_OK)
        status = decode(kind, path, size, bytes, force, error);
    free(bytes);
    return status;
}
