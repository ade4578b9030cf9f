/* The total fluxes of E, Lz and Q. */
#include "summation/series.h"
#include "weyl/internal.h"

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    (void)context;
    TRY(gsf__job_allocate(result, FLUXES, error));
    for (int i = 0; i < FLUXES; i++) {
        const sum_error e = gsf__sum_signed_terms(table, i, FLUXES + i, &result->values[i]);
        /* Modes carry Lz and Q both ways, and the hole takes from some and gives to others. */
        const double gross = gross_flux(table, FLUXES + i);
        const double net = fabs((double)result->values[i].value);
        include_quality(achieved, e.error, e.noise, reference_size(net, gross));
        /* The multipoles to come may cancel what is left. */
        scale[i] = scale[FLUXES + i] = fmax(net - 2 * e.error, LEAST_SIZE * gross);
    }
    return GSF_OK;
}

mode_sum gsf__flux_sum(const gsf_orbit *orbit, int s, const flux_weights *weights)
{
    field_modes field = weyl_modes_of(orbit, s);
    field.lean_grids = true;
    return (mode_sum){.modes.field = field,
                      .modes.width = 2 * FLUXES,
                      .modes.smooth = FLUXES,
                      .modes.summand = BEST_KERNEL(flux_summand)(),
                      .modes.summand_context = weights,
                      .last_l = GSF_LMAX};
}

typedef struct {
    elements orbit;
    int s;
} flux_request;

DEFINE_JOB(flux)
{
    const flux_request *wanted = request;
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&wanted->orbit, &orbit, error));
    const flux_weights weights = weights_of_constants(orbit);
    mode_sum sum = gsf__flux_sum(orbit, wanted->s, &weights);
    sum.assess = assess;
    const gsf_status status = gsf__mode_sum(&sum, options, result, error);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_weyl_flux_of_spin(const gsf_weyl *weyl, int s, gsf_fluxes *fluxes, int *lmax,
                                 gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(weyl);
    REQUIRE_POINTER(fluxes);
    TRY(check_field_spin(s, error));
    job_result result;
    const gsf_status status =
        RUN_JOB(flux, (&(flux_request){weyl->orbit->given, s}), &weyl->options, &result);
    if (has_result(status)) {
        *fluxes = load_fluxes(result.values);
        if (lmax)
            *lmax = result.lmax;
    }
    free(result.values);
    return status;
}

gsf_status gsf_weyl_flux(const gsf_weyl *weyl, gsf_fluxes *fluxes, int *lmax, gsf_error *error)
{
    /* s = -2 has the better-conditioned In solution. */
    return gsf_weyl_flux_of_spin(weyl, -2, fluxes, lmax, error);
}
