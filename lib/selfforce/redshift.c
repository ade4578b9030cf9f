/* The generalized redshift (Barack and Sago, arXiv:1101.3331), and its handle. */
#include "selfforce/redshift.h"

#include "selfforce/interpolate.h"
#include "selfforce/parameters.h"
#include "selfforce/regularized.h"

#include <gsf/selfforce.h>

/* The job's values are the quantities, then the l-modes. */
enum { QUANTITIES = GSF_REDSHIFT_B + 1 };

struct gsf_redshift {
    job_result result;
};

typedef struct {
    const gsf_orbit *orbit;
    bool analytic;
    gsf_estimate b, completed;
    lane_scalar constant; /* Of the summand. */
    /* The spherical basis has no shortcut: h_uu is found at points, and averaged. */
    phase_grid grid;
    probe_set probes;
    gsf_estimate *at_points;
} redshift_sum;

static void observe(const void *state, const tensor *h, real *values)
{
    const real *u = ((const gsf_orbit_state *)state)->u;
    values[0] = real_part(contract(h->at, u, u));
}

static gsf_estimate averaged_lmode(const redshift_sum *sum, const lmode_table *table, int l)
{
    if (!sum->at_points)
        return lmode(table, l, 0);
    for (int i = 0; i < sum->probes.probes; i++)
        sum->at_points[i] = lmode_of_sides(table, 1, l, i, 0, 1);
    return gsf__grid_average(&sum->grid, sum->at_points);
}

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    const redshift_sum *sum = context;
    TRY(gsf__job_allocate(result, QUANTITIES + table->lmax + 1, error));
    job_value *out = result->values;
    gsf_estimate modes[GSF_LMAX + 1];
    for (int l = 0; l <= table->lmax; l++) {
        modes[l] = averaged_lmode(sum, table, l);
        out[QUANTITIES + l] = published_lmode(modes[l]);
    }
    const series_form form = gsf__lmode_form(sum->orbit, table->lmax, 0, sum->analytic);
    fitted reconstructed, b;
    TRY(gsf__fit(form, REGULARIZED_SUM, modes, &sum->b, &reconstructed, error));
    TRY(gsf__fit(form, 0, modes, &sum->b, &b, error));
    const wide z0 = sum->orbit->z0, huu = reconstructed.value + sum->completed.value;
    const double bound = reconstructed.error + (double)sum->completed.error;
    /* z1 = z0 <h_uu>/2 in this signature, and U = 1/z. */
    out[GSF_REDSHIFT_DELTA_U] = (job_value){-huu / (2 * z0), bound / (2 * z0)};
    out[GSF_REDSHIFT_Z1] = (job_value){huu * z0 / 2, bound * z0 / 2};
    out[GSF_REDSHIFT_HUU] = (job_value){huu, bound};
    out[GSF_REDSHIFT_HUU_RECONSTRUCTED] = (job_value){reconstructed.value, reconstructed.error};
    out[GSF_REDSHIFT_HUU_COMPLETION] = (job_value){sum->completed.value, sum->completed.error};
    out[GSF_REDSHIFT_B] = (job_value){b.value, b.error};
    /* It changes sign near a fast hole. */
    const double size = reference_size((double)huu, size_of(sum->completed.value));
    include_quality(achieved, bound, reconstructed.noise + (double)sum->completed.error, size);
    for (int i = 0; i < table->width; i++)
        scale[i] = size;
    return GSF_OK;
}

static gsf_status probe_round_orbit(redshift_sum *sum, const gsf_options *options, gsf_error *error)
{
    const grid_shape shape = gsf__grid_shape(sum->orbit, options->tolerance);
    TRY(gsf__phase_grid(sum->orbit, shape, &sum->grid, error));
    TRY(gsf__grid_probes(sum->orbit, shape, options->basis, 0, 1, &sum->probes, error));
    if (!(sum->at_points = malloc(point_count(shape) * sizeof *sum->at_points)))
        return NO_MEMORY();
    for (int i = 0; i < point_count(shape); i++)
        gsf__probe_observe(&sum->probes, i, (real)sum->orbit->a, options->gauge, observe,
                           &sum->grid.point[i].state);
    return GSF_OK;
}

static gsf_status compute(redshift_sum *context, const gsf_options *options, job_result *result,
                          gsf_error *error)
{
    const gsf_orbit *orbit = context->orbit;
    completion c; /* The dipole adds nothing to h_uu. */
    TRY(gsf__completion_prepare(orbit, GSF_FRAME_NONE, options->tolerance, &c, error));
    context->completed = c.huu;
    context->analytic = options->regularization == GSF_REGULARIZATION_ANALYTIC;
    if (context->analytic)
        context->b = gsf__redshift_parameter(orbit, options);

    mode_sum sum = gsf__regularized_sum(orbit, options, assess, context);
    if (options->basis == GSF_BASIS_SPHERICAL) {
        TRY(probe_round_orbit(context, options, error));
        gsf__probes_attach(&context->probes, &sum);
    } else {
        /* Each mode's average is the same in both gauges, and s = -2 has the steadier In. */
        sum.field.s = -2;
        sum.field.windows = WINDOWS_FOR_AVERAGE;
        context->constant = lane_scalar_of(1 / (orbit->gamma * orbit->z0));
        sum.width = 1;
        sum.summand = BEST_KERNEL(redshift_summand)();
        sum.summand_context = &context->constant;
    }
    return gsf__mode_sum(&sum, options, result, error);
}

DEFINE_JOB(redshift)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(request, &orbit, error));
    redshift_sum context = {.orbit = orbit};
    const gsf_status status = compute(&context, options, result, error);
    free(context.grid.point);
    gsf__probes_free(&context.probes);
    free(context.at_points);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_redshift_create(const gsf_orbit *orbit, const gsf_options *options,
                               gsf_redshift **redshift, gsf_error *error)
{
    REQUIRE_POINTER(redshift);
    *redshift = NULL;
    REQUIRE_POINTER(orbit);
    gsf_redshift *made = malloc(sizeof *made);
    if (!made)
        return NO_MEMORY();
    const gsf_options settings = gsf__options_or_default(options);
    const gsf_status status = RUN_JOB(redshift, &orbit->given, &settings, &made->result);
    if (has_result(status))
        *redshift = made;
    else
        free(made);
    return status;
}

void gsf_redshift_free(gsf_redshift *redshift)
{
    if (redshift)
        free(redshift->result.values);
    free(redshift);
}

gsf_status gsf_redshift_get(const gsf_redshift *redshift, gsf_redshift_quantity quantity,
                            gsf_estimate *value, gsf_error *error)
{
    REQUIRE_POINTER(redshift);
    REQUIRE_POINTER(value);
    REQUIRE_ENUM(quantity, QUANTITIES - 1);
    *value = to_estimate(redshift->result.values[quantity]);
    return GSF_OK;
}

int gsf_redshift_lmax(const gsf_redshift *redshift)
{
    return redshift ? redshift->result.lmax : -1;
}

gsf_status gsf_redshift_lmode(const gsf_redshift *redshift, int l, gsf_estimate *mode,
                              gsf_error *error)
{
    REQUIRE_POINTER(redshift);
    REQUIRE_POINTER(mode);
    REQUIRE(l >= 0 && l <= redshift->result.lmax, "l = %d must be from 0 to lmax = %d", l,
            redshift->result.lmax);
    *mode = to_estimate(redshift->result.values[QUANTITIES + l]);
    return GSF_OK;
}
