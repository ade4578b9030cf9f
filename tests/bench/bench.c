/* Times the library, and the baseline on the same modes in the same run. `bench NAME` runs one
 * part. */
#define _POSIX_C_SOURCE 200809L
#include "baseline.h"
#include "timer.h"

#include <gsf/gsf.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#ifdef GSF_HAVE_QUAD
#include <gsf/quad.h>
#endif

typedef enum { FLUX, REDSHIFT, MODES, QUAD_REDSHIFT } kind;

typedef struct {
    const char *name;
    kind kind;
    double a, p, e, x, tolerance;
    int lmax, threads;
    bool double_alone;
    int k_range, n_first, n_last; /* Of a block of modes. */
    /* Results. */
    double error;
    int reached;
} job;

static gsf_error error;

static void require(gsf_status status)
{
    if (status != GSF_OK && status != GSF_TOLERANCE_NOT_MET) {
        fprintf(stderr, "bench: %s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

static void note(job *j, gsf_estimate e, int lmax)
{
    j->error = fmax(j->error, e.error / fabs(e.value));
    j->reached = lmax > j->reached ? lmax : j->reached;
}

static void run_modes(job *j, const gsf_weyl *weyl)
{
    enum { MOST = 4000 };
    static gsf_mode_index indices[MOST];
    static gsf_mode modes[MOST];
    size_t count = 0;
    for (int l = 2; l <= j->lmax; l++)
        for (int m = -l; m <= l; m++)
            for (int k = -j->k_range; k <= j->k_range; k++)
                for (int n = j->n_first; n <= j->n_last; n++)
                    if (m || k || n)
                        indices[count++] = (gsf_mode_index){l, m, k, n};
    require(gsf_weyl_modes(weyl, -2, count, indices, modes, &error));
    gsf_estimate total = {0, 0};
    for (size_t i = 0; i < count; i++) {
        total.value += modes[i].flux.edot_inf.value;
        total.error += modes[i].flux.edot_inf.error;
    }
    note(j, total, j->lmax);
}

static void run_radiation(job *j, const gsf_orbit *orbit, const gsf_options *options)
{
    gsf_weyl *weyl;
    require(gsf_weyl_create(orbit, options, &weyl, &error));
    if (j->kind == MODES) {
        run_modes(j, weyl);
    } else {
        gsf_fluxes fluxes;
        int lmax;
        require(gsf_weyl_flux(weyl, &fluxes, &lmax, &error));
        note(j, fluxes.edot_inf, lmax);
    }
    gsf_weyl_free(weyl);
}

static void run_redshift(job *j, const gsf_orbit *orbit, const gsf_options *options)
{
    gsf_redshift *redshift;
    gsf_estimate value;
    require(gsf_redshift_create(orbit, options, &redshift, &error));
    require(gsf_redshift_get(redshift, GSF_REDSHIFT_DELTA_U, &value, &error));
    note(j, value, gsf_redshift_lmax(redshift));
    gsf_redshift_free(redshift);
}

static void run_quad(job *j, const gsf_options *options)
{
#ifdef GSF_HAVE_QUAD
    gsf_quad_orbit *orbit;
    gsf_quad_redshift *redshift;
    gsf_quad_estimate value;
    require(gsf_quad_orbit_create(j->a, j->p, j->e, j->x, &orbit, &error));
    require(gsf_quad_redshift_create(orbit, options, &redshift, &error));
    require(gsf_quad_redshift_get(redshift, GSF_REDSHIFT_DELTA_U, &value, &error));
    note(j, (gsf_estimate){(double)value.value, (double)value.error},
         gsf_quad_redshift_lmax(redshift));
    gsf_quad_redshift_free(redshift);
    gsf_quad_orbit_free(orbit);
#else
    (void)options;
    j->error = NAN;
#endif
}

/* Everything that a caller would do, from the orbit's elements to freeing the handles. */
static void run(void *context)
{
    job *j = context;
    gsf_options *options;
    gsf_orbit *orbit;
    require(gsf_options_create(&options, &error));
    require(gsf_options_set_threads(options, j->threads ? j->threads : 1, &error));
    require(gsf_options_set_lmax(options, j->lmax, &error));
    require(gsf_options_set_escalation(options, !j->double_alone, &error));
    if (j->tolerance > 0)
        require(gsf_options_set_tolerance(options, j->tolerance, &error));
    require(gsf_orbit_create(j->a, j->p, j->e, j->x, &orbit, &error));
    if (j->kind == FLUX || j->kind == MODES)
        run_radiation(j, orbit, options);
    if (j->kind == REDSHIFT)
        run_redshift(j, orbit, options);
    if (j->kind == QUAD_REDSHIFT)
        run_quad(j, options);
    gsf_orbit_free(orbit);
    gsf_options_free(options);
}

static double report(job j)
{
    const double seconds = best_time(run, &j);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("  %-28s (%g, %g, %g, %g)\t%10.2f ms  lmax %3d  error %.0e  peak %ld MB\n", j.name, j.a,
           j.p, j.e, j.x, 1e3 * seconds, j.reached, j.error, usage.ru_maxrss / 1024);
    fflush(stdout);
    return seconds;
}

/* The harmonics and both radial solutions of the circular orbit's modes with 0 < m <= l <= 30. */
static void run_baseline(void *worst)
{
    const double a = 0.9, r = 6, frequency = 1 / (r * sqrt(r) + a);
    for (int l = 2; l <= 30; l++)
        for (int m = 1; m <= l; m++) {
            double complex dlog[2];
            const double omega = m * frequency;
            baseline_radial(m, a, omega, baseline_eigenvalue(-2, l, m, a * omega, NULL), r, dlog);
            for (int side = 0; side < 2 && worst; side++) {
                gsf_radial *radial;
                gsf_radial_value value;
                require(gsf_radial_create(-2, l, m, a, omega, &radial, &error));
                require(gsf_radial_evaluate(radial, (gsf_side)side, r, &value, &error));
                *(double *)worst = fmax(*(double *)worst,
                                        cabs(dlog[side] / (value.dlog.re + I * value.dlog.im) - 1));
                gsf_radial_free(radial);
            }
        }
}

static void circular(void)
{
    const double ours = report((job){.name = "flux, l <= 30", FLUX, 0.9, 6, 0, 1, .lmax = 30});
    double difference = 0;
    run_baseline(&difference);
    const double baseline = best_time(run_baseline, NULL);
    printf(
        "  GSL baseline on those modes: %.0f ms, %.0f times the whole flux; R'/R agrees to %.0e\n",
        1e3 * baseline, baseline / ours, difference);
    report((job){.name = "redshift, l <= 30", REDSHIFT, 0.9, 6, 0, 1, .lmax = 30});
    report(
        (job){.name = "quad redshift to 1e-20", QUAD_REDSHIFT, 0.9, 10, 0, 1, .tolerance = 1e-20});
}

static void scaling(void)
{
    job j = {.name = "redshift", REDSHIFT, 0.9, 6, 0, 1, .double_alone = true};
    double before = 0;
    for (j.lmax = 75; j.lmax <= 300; j.lmax *= 2) {
        const double seconds = report(j);
        if (before > 0)
            printf("    cost grows as lmax^%.2f\n", log2(seconds / before));
        before = seconds;
    }
    j.name = "redshift, two threads";
    j.lmax = 300;
    j.threads = 2;
    printf("    two threads give %.2f times\n", before / report(j));
}

static void blocks(void)
{
    job flat = {
        .name = "3150 modes", MODES, 0.9, 6, 0.5, 1, .lmax = 8, .n_first = -10, .n_last = 30};
    job tilted = {.name = "2556 modes",
                  MODES,
                  0.9,
                  6,
                  0.5,
                  0.5,
                  .lmax = 5,
                  .k_range = 2,
                  .n_first = -5,
                  .n_last = 10};
    report(flat);
    report(tilted);
    puts("  The same with escalation off:");
    flat.double_alone = tilted.double_alone = true;
    report(flat);
    report(tilted);
}

int main(int count, char **words)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {{"circular", circular}, {"scaling", scaling}, {"blocks", blocks}};
    puts("One thread unless stated; orbits are (a, p, e, x); errors are relative estimates.");
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (count < 2 || strcmp(words[1], parts[i].name) == 0) {
            puts(parts[i].name);
            parts[i].run();
        }
    return EXIT_SUCCESS;
}
