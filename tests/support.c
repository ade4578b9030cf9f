/* Assertions, handles that free themselves, and random numbers. */
#include "support.h"

#include <string.h>

gsf_error error;

void check_status(gsf_status got, gsf_status expected, const char *call, const char *file, int line)
{
    if (got != expected)
        ck_abort_msg("%s:%d: %s gave %s, not %s (%s)", file, line, call, gsf_status_name(got),
                     gsf_status_name(expected), error.message);
}

void check_near(double complex value, double complex expected, double tolerance, const char *what,
                const char *file, int line)
{
    if (!(cabs(value - expected) <= tolerance))
        ck_abort_msg("%s:%d: %s = %.17g%+.17gi is %.2g from %.17g%+.17gi, and not within %.2g",
                     file, line, what, creal(value), cimag(value), cabs(value - expected),
                     creal(expected), cimag(expected), tolerance);
}

void assert_message(const char *part)
{
    ck_assert_msg(strstr(error.message, part), "'%s' does not say '%s'", error.message, part);
}

static struct {
    void *handle;
    void (*release)(void *);
} owned[256];
static int owned_count;

void free_after_test(void *handle, void (*release)(void *))
{
    ck_assert_int_lt(owned_count, COUNT(owned));
    owned[owned_count].handle = handle;
    owned[owned_count++].release = release;
}

static void free_owned(void)
{
    while (owned_count > 0) {
        owned_count--;
        owned[owned_count].release(owned[owned_count].handle);
    }
}

/* Defines test_NAME(PARAMETERS), which passes its arguments on to gsf_NAME_create(). */
#define OWNED(name, parameters, ...)                                                               \
    static void release_##name(void *handle)                                                       \
    {                                                                                              \
        gsf_##name##_free(handle);                                                                 \
    }                                                                                              \
    gsf_##name *test_##name parameters                                                             \
    {                                                                                              \
        gsf_##name *handle;                                                                        \
        assert_ok(gsf_##name##_create(__VA_ARGS__, &handle, &error));                              \
        free_after_test(handle, release_##name);                                                   \
        return handle;                                                                             \
    }

OWNED(orbit, (double a, double p, double e, double x), a, p, e, x)
OWNED(weyl, (const gsf_orbit *orbit, const gsf_options *options), orbit, options)
OWNED(hertz, (const gsf_orbit *orbit, const gsf_options *options), orbit, options)
OWNED(metric, (const gsf_hertz *hertz), hertz)
OWNED(force, (const gsf_orbit *orbit, const gsf_options *options), orbit, options)
OWNED(scalar_force, (const gsf_orbit *orbit, const gsf_options *options), orbit, options)
OWNED(inspiral,
      (const gsf_orbit *orbit, double mass_ratio, double end_gap, const gsf_options *options),
      orbit, NULL, mass_ratio, end_gap, options)
OWNED(waveform,
      (const gsf_orbit *orbit, const gsf_phases *start, double theta, double phi,
       const gsf_options *options),
      orbit, start, theta, phi, options)

static void release_options(void *handle)
{
    gsf_options_free(handle);
}

gsf_options *test_options(double tolerance)
{
    gsf_options *options;
    assert_ok(gsf_options_create(&options, &error));
    free_after_test(options, release_options);
    assert_ok(gsf_options_set_tolerance(options, tolerance, &error));
    return options;
}

double orbit_value(const gsf_orbit *orbit, gsf_orbit_quantity quantity)
{
    gsf_estimate value;
    assert_ok(gsf_orbit_get(orbit, quantity, &value, &error));
    return value.value;
}

gsf_estimate redshift_value(const gsf_orbit *orbit, const gsf_options *options,
                            gsf_redshift_quantity quantity)
{
    gsf_redshift *redshift;
    gsf_estimate value;
    assert_ok(gsf_redshift_create(orbit, options, &redshift, &error));
    assert_ok(gsf_redshift_get(redshift, quantity, &value, &error));
    gsf_redshift_free(redshift);
    return value;
}

gsf_vector force_part(const gsf_force *force, gsf_force_part part, double phase)
{
    gsf_vector value;
    assert_ok(gsf_force_evaluate(force, part, phase, 0, &value, &error));
    return value;
}

static uint64_t state;

void seed(uint64_t value)
{
    state = value;
}

double uniform(double low, double high)
{
    uint64_t z = state += 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return low + (high - low) * ldexp((double)((z ^ z >> 31) >> 11), -53);
}

int pick(int low, int high)
{
    return low + (int)uniform(0, high - low + 1);
}

static TCase *add_case(Suite *suite, const char *name)
{
    TCase *tests = tcase_create(name);
    tcase_set_tags(tests, name);
    tcase_set_timeout(tests, 600); /* Against hangs; it is no measure of speed. */
    tcase_add_checked_fixture(tests, NULL, free_owned);
    suite_add_tcase(suite, tests);
    return tests;
}

TCase *quick_case(Suite *suite)
{
    return add_case(suite, "quick");
}

TCase *slow_case(Suite *suite)
{
    return add_case(suite, "slow");
}

gsf_inspiral *test_planned(gsf_inspiral_plan plan, const gsf_model *model,
                           const gsf_options *options)
{
    gsf_inspiral *inspiral;
    assert_ok(gsf_inspiral_solve(&plan, model, options, &inspiral, &error));
    free_after_test(inspiral, release_inspiral);
    return inspiral;
}
