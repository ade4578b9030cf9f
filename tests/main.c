/*
 * Runs the suites, or lists them if it is given an argument. CK_RUN_SUITE=name picks one, and
 * CK_EXCLUDE_TAGS=slow leaves out the slow cases.
 */
#include <check.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef GSF_HAVE_QUAD
#define QUAD_SUITES(X) X(quad) X(binary128)
#else
#define QUAD_SUITES(X)
#endif

#ifdef GSF_WRAPS_HEAP
#define HEAP_SUITES(X) X(allocation)
#else
#define HEAP_SUITES(X)
#endif

/* clang-format off */
#define SUITES(X) \
    HEAP_SUITES(X) X(arguments) X(orbit) X(conversions) X(harmonics) X(radial) X(scattering) \
    X(weyl) X(charges) X(fields) X(hertz) X(metric) X(points) X(gauge) X(modesum) X(scan) \
    X(source) X(arcs) \
    X(engine) X(redshift) X(force) X(eccentric) X(inclined) X(invariants) X(hamiltonian) X(scalar) \
    X(rates) X(inspiral) X(waveform) X(observer) X(model) X(saving) X(stopping) X(edges) \
    QUAD_SUITES(X) X(examples) X(decimal) \
    X(threads) X(host) X(table) X(calc) X(sweep) X(resuming) X(kernels) X(audit)
/* clang-format on */

#define DECLARE(name) void name##_suite(Suite *suite);
SUITES(DECLARE)

static void add(SRunner *runner, const char *name, void (*fill)(Suite *))
{
    Suite *suite = suite_create(name);
    fill(suite);
    srunner_add_suite(runner, suite);
}

int main(int count, char **words)
{
    (void)words;
#define LIST(name) #name "\n"
    if (count > 1)
        return fputs(SUITES(LIST), stdout) < 0;
    const char *wanted = getenv("CK_RUN_SUITE");
    char line[64];
    snprintf(line, sizeof line, "\n%s\n", wanted ? wanted : "");
    if (wanted && !strstr("\n" SUITES(LIST), line)) {
        fprintf(stderr, "There is no suite '%s'.\n", wanted);
        return EXIT_FAILURE;
    }
    SRunner *runner = srunner_create(NULL);
#define ADD(name) add(runner, #name, name##_suite);
    SUITES(ADD)
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner), run = srunner_ntests_run(runner);
    srunner_free(runner);
    /* Every test of a suite may be slow. */
    const bool may_be_empty = getenv("CK_EXCLUDE_TAGS") && !getenv("CK_RUN_CASE");
    return failed == 0 && (run > 0 || may_be_empty) ? EXIT_SUCCESS : EXIT_FAILURE;
}
