/* The invariants handle. */
#include "selfforce/invariants.h"

#include "body/parameters.h"

struct gsf_invariants {
    bool eccentric;
    job_result result;
};

averaged_quantity gsf__delta_u_quantity(const gsf_orbit *orbit, const gsf_options *options)
{
    const double size = (double)(1 - orbit->e * orbit->e) / (double)orbit->given.p;
    averaged_quantity delta_u = {.b_known = options->regularization == GSF_REGULARIZATION_ANALYTIC,
                                 .natural_size = size,
                                 .terms = size};
    if (delta_u.b_known) {
        /* Delta U = -<h_uu>/(2 z0) */
        const gsf_estimate b = gsf__redshift_parameter(orbit, options);
        const real factor = 1 / (2 * (real)orbit->z0);
        delta_u.b = (gsf_estimate){-b.value * factor, 2 * b.error * factor};
    }
    return delta_u;
}

DEFINE_JOB(invariants)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(request, &orbit, error));
    const gsf_status status = (orbit->e > 0 ? gsf__eccentric_invariants : gsf__circular_invariants)(
        orbit, options, result, error);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_invariants_create(const gsf_orbit *orbit, const gsf_options *options,
                                 gsf_invariants **invariants, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(invariants);
    *invariants = NULL;
    REQUIRE_POINTER(orbit);
    CHECK(!is_inclined(&orbit->given), GSF_NOT_SUPPORTED,
          "the spin and tidal invariants need an equatorial orbit: x = 1 or -1");
    gsf_invariants *made = malloc(sizeof *made);
    if (!made)
        return NO_MEMORY();
    made->eccentric = orbit->e > 0;
    const gsf_options settings = gsf__options_or_default(options);
    const elements prograde = prograde_image(&orbit->given);
    const gsf_status status = RUN_JOB(invariants, &prograde, &settings, &made->result);
    if (has_result(status))
        *invariants = made;
    else
        free(made);
    return status;
}

void gsf_invariants_free(gsf_invariants *invariants)
{
    if (invariants)
        free(invariants->result.values);
    free(invariants);
}

gsf_status gsf_invariants_get(const gsf_invariants *invariants, gsf_invariants_quantity quantity,
                              gsf_estimate *value, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(invariants);
    REQUIRE_POINTER(value);
    REQUIRE_ENUM(quantity, GSF_INVARIANTS_DELTA_PSI_ECCENTRIC);
    const bool eccentric = quantity == GSF_INVARIANTS_DELTA_PSI_ECCENTRIC;
    CHECK(quantity == GSF_INVARIANTS_DELTA_U || eccentric == invariants->eccentric,
          GSF_NOT_SUPPORTED, "this invariant needs %s orbit",
          eccentric ? "an eccentric" : "a circular");
    const size_t index = eccentric ? 1 : quantity;
    *value = to_estimate(invariants->result.values[AVERAGE_PARTS * index + AVERAGE_TOTAL]);
    return GSF_OK;
}

int gsf_invariants_lmax(const gsf_invariants *invariants)
{
    return invariants ? invariants->result.lmax : -1;
}
