/* The generalized redshift (Barack and Sago, arXiv:1101.3331), and its handle. */
#include "selfforce/redshift.h"

#include "body/parameters.h"
#include "selfforce/acceleration.h"
#include "selfforce/average.h"

#include <gsf/selfforce.h>

struct gsf_redshift {
    wide z0;
    job_result result; /* The average of h_uu. */
};

static void observe(const void *context, const tensor *h, real *values)
{
    const real *u = ((const point_of_average *)context)->body.u;
    values[0] = real_part(contract(h->at, u, u));
}

static gsf_status compute(const gsf_orbit *orbit, const gsf_options *options, job_result *result,
                          gsf_error *error)
{
    average_request request = {.count = 1, .observe = observe, .fit_b = true};
    averaged_quantity *huu = &request.quantity[0];
    huu->b_known = options->regularization == GSF_REGULARIZATION_ANALYTIC;
    if (huu->b_known)
        huu->b = gsf__redshift_parameter(orbit, options);
    completion c; /* The dipole adds nothing to h_uu. */
    TRY(gsf__completion_prepare(orbit, GSF_FRAME_NONE, options->tolerance, &c, error));
    huu->completed = &c.huu;
    /* The spherical basis has no shortcut: h_uu is found at points. */
    if (options->basis == GSF_BASIS_SPHERICAL)
        return gsf__average_on_grid(orbit, &request, options, result, error);

    const lane_scalar constant = lane_scalar_of(1 / (orbit->gamma * orbit->z0));
    /* Each mode's average is the same in both gauges, and s = -2 has the steadier In. */
    gsf_options ingoing = *options;
    ingoing.gauge = GSF_GAUGE_IRG;
    mode_sum sum = potential_at_body(orbit, &ingoing);
    sum.modes.field.windows = WINDOWS_FOR_AVERAGE;
    sum.modes.width = 1;
    sum.modes.summand = BEST_KERNEL(redshift_summand)();
    sum.modes.summand_context = &constant;
    return gsf__average_by_modes(sum, &request, &ingoing, result, error);
}

DEFINE_JOB(redshift)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(request, &orbit, error));
    const gsf_status status = compute(orbit, options, result, error);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_redshift_create(const gsf_orbit *orbit, const gsf_options *options,
                               gsf_redshift **redshift, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(redshift);
    *redshift = NULL;
    REQUIRE_POINTER(orbit);
    gsf_redshift *made = malloc(sizeof *made);
    if (!made)
        return NO_MEMORY();
    made->z0 = orbit->z0;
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
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(redshift);
    REQUIRE_POINTER(value);
    REQUIRE_ENUM(quantity, GSF_REDSHIFT_B);
    /* z1 = z0 <h_uu>/2 in this signature, and U = 1/z. */
    const struct {
        int part;
        wide factor;
    } from[] = {[GSF_REDSHIFT_DELTA_U] = {AVERAGE_TOTAL, -1 / (2 * redshift->z0)},
                [GSF_REDSHIFT_Z1] = {AVERAGE_TOTAL, redshift->z0 / 2},
                [GSF_REDSHIFT_HUU] = {AVERAGE_TOTAL, 1},
                [GSF_REDSHIFT_HUU_RECONSTRUCTED] = {AVERAGE_RECONSTRUCTED, 1},
                [GSF_REDSHIFT_HUU_COMPLETION] = {AVERAGE_COMPLETION, 1},
                [GSF_REDSHIFT_B] = {AVERAGE_B, 1}};
    const job_value part = redshift->result.values[from[quantity].part];
    const wide factor = from[quantity].factor;
    *value = to_estimate((job_value){factor * part.value, WIDE(fabs)(factor) * part.error});
    return GSF_OK;
}

int gsf_redshift_lmax(const gsf_redshift *redshift)
{
    return redshift ? redshift->result.lmax : -1;
}

gsf_status gsf_redshift_lmode(const gsf_redshift *redshift, int l, gsf_estimate *mode,
                              gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(redshift);
    REQUIRE_POINTER(mode);
    REQUIRE(l >= 0 && l <= redshift->result.lmax, "l = %d must be from 0 to lmax = %d", l,
            redshift->result.lmax);
    *mode = to_estimate(redshift->result.values[AVERAGE_PARTS + l]);
    return GSF_OK;
}
