/* The invariants handle, and their mode sums. */
#include "selfforce/parameters.h"
#include "selfforce/phase_grid.h"
#include "selfforce/regularized.h"
#include "selfforce/tidal.h"

struct gsf_invariants {
    int lmax;
    gsf_estimate value[INVARIANTS];
};

typedef struct {
    const gsf_orbit *orbit;
    probe_set probes;
    bool analytic;
    gsf_estimate b; /* Of Delta U. */
    gsf_estimate completed[INVARIANTS];
} invariants_sum;

/* Each goes as this inverse power of r in the weak field at a = 0, which is its natural size. */
static const double falloff[INVARIANTS] = {
    [GSF_INVARIANTS_DELTA_U] = 1,         [GSF_INVARIANTS_DELTA_PSI] = 2,
    [GSF_INVARIANTS_DELTA_LAMBDA_E1] = 3, [GSF_INVARIANTS_DELTA_LAMBDA_E2] = 3,
    [GSF_INVARIANTS_DELTA_LAMBDA_E3] = 3, [GSF_INVARIANTS_DELTA_LAMBDA_B] = 3.5,
    [GSF_INVARIANTS_DELTA_CHI] = 2.5};

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    const invariants_sum *sum = context;
    TRY(gsf__job_allocate(result, INVARIANTS, error));
    for (int i = 0; i < INVARIANTS; i++) {
        gsf_estimate modes[GSF_LMAX + 1];
        for (int l = 0; l <= table->lmax; l++)
            modes[l] = lmode_of_sides(table, INVARIANTS, l, 0, i, 1);
        /* Each derivative of h brings a power of L; odd powers cancel between the sides. */
        const int power = i <= GSF_INVARIANTS_DELTA_PSI ? 0 : 2;
        const int known = i == GSF_INVARIANTS_DELTA_U && sum->analytic;
        fitted f;
        TRY(gsf__fit(gsf__lmode_form(sum->orbit, table->lmax, power, known), REGULARIZED_SUM, modes,
                     &sum->b, &f, error));
        const double rounding = (double)sum->completed[i].error;
        result->values[i] = (job_value){f.value + sum->completed[i].value, f.error + rounding};
        scale[i] = scale[INVARIANTS + i] = reference_size(
            (double)result->values[i].value, pow((double)sum->orbit->c.r2, -falloff[i]));
        include_quality(achieved, f.error + rounding, f.noise + rounding, scale[i]);
    }
    return GSF_OK;
}

static gsf_status compute(const gsf_orbit *orbit, invariants_sum *context,
                          const gsf_options *options, job_result *result, gsf_error *error)
{
    const helix circle = gsf__helix(orbit);
    completion c; /* The dipole is pure gauge. */
    TRY(gsf__completion_prepare(orbit, GSF_FRAME_NONE, options->tolerance, &c, error));
    TRY(gsf__grid_probes(orbit, (grid_shape){1, 1, false}, options->basis, 2, INVARIANTS,
                         &context->probes, error));
    for (int side = 0; side < 2; side++) {
        tensor h = {.order = 2};
        real values[INVARIANTS];
        gsf__completion(&c, side, &(gsf_point){0, circle.r, PI / 2, 0}, &h);
        gsf__invariant_shifts(&circle, &h, values);
        for (int i = 0; i < INVARIANTS; i++) {
            /* The terms that cancel in each are of order 1/r, or 1/r^3 for the tidal field. */
            const bool tidal = i > GSF_INVARIANTS_DELTA_PSI && i < GSF_INVARIANTS_DELTA_CHI;
            const real terms = (tidal ? 1 / (circle.r * circle.r * circle.r) : 1 / circle.r);
            context->completed[i].value += values[i] / 2;
            context->completed[i].error += 4 * c.error * (REAL(fabs)(values[i]) + terms);
        }
    }
    context->analytic = options->regularization == GSF_REGULARIZATION_ANALYTIC;
    if (context->analytic) {
        const gsf_estimate b = gsf__redshift_parameter(orbit, options);
        const real to_delta_u = 1 / (2 * (real)orbit->z0);
        context->b = (gsf_estimate){-b.value * to_delta_u, 2 * b.error * to_delta_u};
    }

    gsf__probe_observe(&context->probes, 0, circle.a, options->gauge, gsf__invariant_shifts,
                       &circle);
    mode_sum sum = gsf__regularized_sum(orbit, options, assess, context);
    gsf__probes_attach(&context->probes, &sum);
    return gsf__mode_sum(&sum, options, result, error);
}

DEFINE_JOB(invariants)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(request, &orbit, error));
    invariants_sum context = {.orbit = orbit};
    const gsf_status status = compute(orbit, &context, options, result, error);
    gsf__probes_free(&context.probes);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_invariants_create(const gsf_orbit *orbit, const gsf_options *options,
                                 gsf_invariants **invariants, gsf_error *error)
{
    REQUIRE_POINTER(invariants);
    *invariants = NULL;
    REQUIRE_POINTER(orbit);
    const elements *given = &orbit->given;
    CHECK(is_circular_equatorial(given), GSF_NOT_SUPPORTED,
          "the spin and tidal invariants need a circular equatorial orbit: e = 0 and x = 1 or -1");
    const gsf_options settings = gsf__options_or_default(options);
    const elements prograde = {given->a * given->x, given->p, 0, 1};
    job_result result;
    const gsf_status status = RUN_JOB(invariants, &prograde, &settings, &result);
    if (!has_result(status))
        return status;
    gsf_invariants *made = *invariants = malloc(sizeof *made);
    for (int i = 0; made && i < INVARIANTS; i++) {
        made->lmax = result.lmax;
        made->value[i] = to_estimate(result.values[i]);
    }
    free(result.values);
    return made ? status : NO_MEMORY();
}

void gsf_invariants_free(gsf_invariants *invariants)
{
    free(invariants);
}

gsf_status gsf_invariants_get(const gsf_invariants *invariants, gsf_invariants_quantity quantity,
                              gsf_estimate *value, gsf_error *error)
{
    REQUIRE_POINTER(invariants);
    REQUIRE_POINTER(value);
    REQUIRE_ENUM(quantity, INVARIANTS - 1);
    *value = invariants->value[quantity];
    return GSF_OK;
}

int gsf_invariants_lmax(const gsf_invariants *invariants)
{
    return invariants ? invariants->lmax : -1;
}
