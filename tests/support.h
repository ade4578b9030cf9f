/* What the tests share. */
#ifndef GSF_TESTS_SUPPORT_H
#define GSF_TESTS_SUPPORT_H

#include <check.h>
#include <complex.h>
#include <gsf/gsf.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#ifndef PI /* The internal headers have it too. */
#define PI 3.14159265358979323846
#endif
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* Pass &error to the call. */
extern gsf_error error;

#define assert_status(call, expected) check_status(call, expected, #call, __FILE__, __LINE__)
#define assert_ok(call) assert_status(call, GSF_OK)

/* Real or complex. */
#define assert_near(value, expected, tolerance)                                                    \
    check_near(value, expected, tolerance, #value, __FILE__, __LINE__)
#define assert_relative(value, expected, tolerance)                                                \
    assert_near(value, expected, (tolerance)*modulus_of(expected))

static inline double modulus_of(double complex z)
{
    return cabs(z);
}

/* The estimate is within the tolerance, and covers the truth, known to `uncertainty`. */
#define assert_estimate(estimate, truth, tolerance, uncertainty)                                   \
    do {                                                                                           \
        assert_near((estimate).value, truth, (estimate).error + (uncertainty));                    \
        assert_near((estimate).error, 0, (tolerance)*fabs(truth));                                 \
    } while (0)

void check_status(gsf_status got, gsf_status expected, const char *call, const char *file,
                  int line);
void check_near(double complex value, double complex expected, double tolerance, const char *what,
                const char *file, int line);
void assert_message(const char *part);

/* These belong to the test, and are freed after it. */
gsf_orbit *test_orbit(double a, double p, double e, double x);
gsf_options *test_options(double tolerance);
gsf_weyl *test_weyl(const gsf_orbit *orbit, const gsf_options *options);
gsf_hertz *test_hertz(const gsf_orbit *orbit, const gsf_options *options);
gsf_metric *test_metric(const gsf_hertz *hertz);
gsf_force *test_force(const gsf_orbit *orbit, const gsf_options *options);
gsf_scalar_force *test_scalar_force(const gsf_orbit *orbit, const gsf_options *options);
gsf_inspiral *test_inspiral(const gsf_orbit *orbit, double mass_ratio, double end_gap,
                            const gsf_options *options);
gsf_waveform *test_waveform(const gsf_orbit *orbit, const gsf_phases *start, double theta,
                            double phi, const gsf_options *options);
gsf_inspiral *test_planned(gsf_inspiral_plan plan, const gsf_model *model,
                           const gsf_options *options);
void free_after_test(void *handle, void (*release)(void *));

double orbit_value(const gsf_orbit *orbit, gsf_orbit_quantity quantity);
gsf_estimate redshift_value(const gsf_orbit *orbit, const gsf_options *options,
                            gsf_redshift_quantity quantity);
gsf_vector force_part(const gsf_force *force, gsf_force_part part, double phase);

static inline double complex complex_of(gsf_complex_estimate z)
{
    return z.re + I * z.im;
}

static inline double complex unscaled(gsf_scaled z)
{
    return ldexp(z.re, z.exponent) + I * ldexp(z.im, z.exponent);
}

/* A seeded generator (SplitMix64). */
void seed(uint64_t value);
double uniform(double low, double high);
int pick(int low, int high);

/* A case of a suite. Slow cases are left out under the sanitizers. */
TCase *quick_case(Suite *suite);
TCase *slow_case(Suite *suite);

/* Adds a test whose tolerance takes escalation, which a build with no quad type does not have. */
#define add_escalating_test(tests, test, first, end)                                               \
    if (GSF_ESCALATES)                                                                             \
    tcase_add_loop_test(tests, test, first, end)

/* Each file ends with SUITE(name) { ... }, and tests/main.c lists the names. */
#define SUITE(name)                                                                                \
    void name##_suite(Suite *suite);                                                               \
    void name##_suite(Suite *suite)

#endif
