/* Threads: the library's own, and a caller's that share handles. */
#include "support.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    gsf_fluxes flux;
    gsf_estimate redshift;
    gsf_vector force;
} results;

static bool same_bits(const void *u, const void *v, size_t size)
{
    return memcmp(u, v, size) == 0;
}

/* Raises *most to the number of threads of the process, on a system that tells it. */
static int count_threads(const gsf_progress *progress, void *most)
{
    (void)progress;
    FILE *file = fopen("/proc/self/status", "r");
    for (char line[128]; file && fgets(line, sizeof line, file);)
        if (strncmp(line, "Threads:", 8) == 0 && strtol(line + 8, NULL, 10) > *(long *)most)
            *(long *)most = strtol(line + 8, NULL, 10);
    if (file)
        fclose(file);
    return 0;
}

static results compute_with(int threads, const gsf_orbit *orbit, long *most_threads)
{
    gsf_options *options = test_options(1e-3);
    assert_ok(gsf_options_set_progress(options, count_threads, most_threads, &error));
    assert_ok(gsf_options_set_threads(options, threads, &error));
    results out = {.redshift = redshift_value(orbit, options, GSF_REDSHIFT_Z1)};
    assert_ok(gsf_weyl_flux(test_weyl(orbit, options), &out.flux, NULL, &error));
    out.force = force_part(test_force(orbit, options), GSF_FORCE_TOTAL, 1);
    return out;
}

/* The quick cases are what the race detector sees of the library's threads. */
START_TEST(any_number_of_threads_gives_the_same_bits)
{
    const gsf_orbit *orbit = test_orbit(0.9, 12, _i ? 0.1 : 0, _i == 2 ? 0.7 : 1);
    long few = 0, many = 0;
    const results alone = compute_with(1, orbit, &few);
    for (int threads = 2; threads <= 5; threads += 3) {
        const results together = compute_with(threads, orbit, &many);
        ck_assert(same_bits(&together, &alone, sizeof alone));
    }
#ifndef GSF_SINGLE_THREAD
    ck_assert(few == 0 || many > few);
#endif
}
END_TEST

typedef struct {
    const gsf_options *options;
    const gsf_orbit *orbit;
    const gsf_weyl *weyl;
    const gsf_hertz *hertz;
    const gsf_metric *metric;
    const gsf_force *force;
    gsf_harmonic *harmonic;
    gsf_radial *radial;
    gsf_modesum *modesum;
} handles;

typedef struct {
    const handles *shared;
    int failures;
    double sum;
} job;

static void *use_everything(void *context)
{
    job *j = context;
    const handles *h = j->shared;
    const gsf_point point = {1, 3, 1, 1};
    gsf_orbit_state state;
    gsf_estimate values[3];
    gsf_radial_value radial;
    gsf_fluxes flux;
    gsf_complex_estimate psi;
    gsf_metric_value metric;
    gsf_vector force;
    gsf_redshift *redshift = NULL;
    j->failures = gsf_orbit_evaluate(h->orbit, 5, &state, NULL) ||
                  gsf_harmonic_evaluate(h->harmonic, 1, 1, &values[0], NULL) ||
                  gsf_radial_evaluate(h->radial, GSF_SIDE_UP, 5, &radial, NULL) ||
                  gsf_weyl_flux(h->weyl, &flux, NULL, NULL) ||
                  gsf_hertz_evaluate(h->hertz, &point, &psi, NULL) ||
                  gsf_metric_evaluate(h->metric, &point, &metric, NULL) ||
                  gsf_modesum_total(h->modesum, &values[1], NULL) ||
                  gsf_force_evaluate(h->force, GSF_FORCE_TOTAL, 0, 0, &force, NULL) ||
                  gsf_redshift_create(h->orbit, h->options, &redshift, NULL) ||
                  gsf_redshift_get(redshift, GSF_REDSHIFT_Z1, &values[2], NULL);
    gsf_redshift_free(redshift);
    if (!j->failures)
        j->sum = state.position.phi + values[0].value + values[1].value + values[2].value +
                 radial.dlog.re + flux.edot_inf.value + psi.re + metric.h[0][0].value +
                 force.upper[1].value;
    return NULL;
}

START_TEST(handles_can_be_shared)
{
    enum { THREADS = 4 };
    gsf_options *options = test_options(1e-5);
    assert_ok(gsf_options_set_threads(options, 1, &error));
    const gsf_orbit *orbit = test_orbit(0.9, 10, 0, 1);
    const gsf_hertz *hertz = test_hertz(orbit, options);
    handles shared = {options,
                      orbit,
                      test_weyl(orbit, options),
                      hertz,
                      test_metric(hertz),
                      test_force(orbit, options),
                      NULL,
                      NULL,
                      NULL};
    gsf_estimate modes[21];
    for (int l = 0; l < COUNT(modes); l++)
        modes[l] = (gsf_estimate){pow(l + 0.5, -2), 0};
    assert_ok(gsf_harmonic_create(-2, 4, 2, 3, &shared.harmonic, &error));
    assert_ok(gsf_radial_create(-2, 4, 2, 0.9, 0.3, &shared.radial, &error));
    assert_ok(gsf_modesum_create(COUNT(modes) - 1, modes, 0, 2, 0, NULL, &shared.modesum, &error));

    pthread_t threads[THREADS];
    job jobs[THREADS], alone = {.shared = &shared};
    for (int i = 0; i < THREADS; i++) {
        jobs[i] = alone;
        ck_assert_int_eq(pthread_create(&threads[i], NULL, use_everything, &jobs[i]), 0);
    }
    use_everything(&alone);
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        ck_assert(jobs[i].failures == 0 && jobs[i].sum == alone.sum);
    }
    gsf_harmonic_free(shared.harmonic);
    gsf_radial_free(shared.radial);
    gsf_modesum_free(shared.modesum);
}
END_TEST

SUITE(threads)
{
    TCase *quick = quick_case(suite);
    tcase_add_test(quick, handles_can_be_shared);
    tcase_add_loop_test(quick, any_number_of_threads_gives_the_same_bits, 0, 2);
    tcase_add_loop_test(slow_case(suite), any_number_of_threads_gives_the_same_bits, 2, 3);
}
