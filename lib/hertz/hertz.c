/* The Hertz handle. */
#include "hertz/internal.h"

enum { MAX_GIVEN_MODES = 10000000 };

/* Leaves the caller to fill in the modes. */
static gsf_status make(const potential *source, const gsf_options *options, gsf_hertz **hertz,
                       gsf_error *error)
{
    gsf_hertz *made = *hertz = malloc(sizeof *made + source->count * sizeof *made->modes);
    if (!made)
        return NO_MEMORY();
    made->source = *source;
    made->source.modes = made->modes;
    made->options = gsf__options_or_default(options);
    made->weyl = NULL;
    if (!source->sourced)
        return GSF_OK;
    const gsf_status status =
        gsf_weyl_create(&(gsf_orbit){.given = source->orbit}, options, &made->weyl, error);
    if (status != GSF_OK) {
        free(made);
        *hertz = NULL;
    }
    return status;
}

gsf_status gsf__hertz_copy(const gsf_hertz *hertz, gsf_hertz **copy, gsf_error *error)
{
    TRY(make(&hertz->source, &hertz->options, copy, error));
    for (size_t i = 0; i < hertz->source.count; i++)
        (*copy)->modes[i] = hertz->modes[i];
    return GSF_OK;
}

gsf_status gsf_hertz_create(const gsf_orbit *orbit, const gsf_options *options, gsf_hertz **hertz,
                            gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(hertz);
    *hertz = NULL;
    REQUIRE_POINTER(orbit);
    return make(&(potential){.sourced = true, .orbit = orbit->given}, options, hertz, error);
}

gsf_status gsf_hertz_create_from_modes(gsf_real a, int s, gsf_side side, size_t count,
                                       const gsf_amplitude *modes, const gsf_options *options,
                                       gsf_hertz **hertz, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(hertz);
    *hertz = NULL;
    REQUIRE_POINTER(modes);
    REQUIRE_ENUM(side, GSF_SIDE_UP);
    TRY(check_spin(a, error));
    TRY(check_weyl_spin(s, error));
    REQUIRE(count <= MAX_GIVEN_MODES, "count = %zu is above the limit of %d", count,
            MAX_GIVEN_MODES);
    for (size_t i = 0; i < count; i++)
        TRY(gsf__check_amplitude(&modes[i], error));
    TRY(make(&(potential){.orbit = {.a = a}, .s = s, .side = side, .count = count}, options, hertz,
             error));
    for (size_t i = 0; i < count; i++) {
        const gsf_amplitude *mode = &modes[i];
        (*hertz)->modes[i] = (given_mode){mode->l,    mode->m,    mode->z.exponent, mode->omega,
                                          mode->z.re, mode->z.im, mode->z.error};
    }
    return GSF_OK;
}

void gsf_hertz_free(gsf_hertz *hertz)
{
    if (hertz)
        gsf_weyl_free(hertz->weyl);
    free(hertz);
}

gsf_status gsf_hertz_mode(const gsf_hertz *hertz, int s, gsf_side side, const gsf_mode_index *index,
                          gsf_scaled *amplitude, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(hertz);
    REQUIRE_POINTER(index);
    REQUIRE_POINTER(amplitude);
    REQUIRE(hertz->weyl, "this potential has no orbit: gsf_hertz_invert() gives its modes");
    gsf_mode mode;
    const gsf_status status = gsf_weyl_modes(hertz->weyl, s, 1, index, &mode, error);
    if (!has_result(status))
        return status;
    const real omega = size_of(mode.omega.value) < MIN_FREQUENCY ? 0 : mode.omega.value;
    const gsf_amplitude own = {index->l, index->m, omega,
                               side == GSF_SIDE_IN ? mode.z_in : mode.z_up};
    const int sign = parity(index->l + index->k);
    const gsf_scaled mirror = {sign * own.z.re, -sign * own.z.im, own.z.error, own.z.exponent};
    TRY(gsf_hertz_invert((real)hertz->source.orbit.a, s, side, hertz->options.gauge, &own, &mirror,
                         amplitude, error));
    return status;
}

point_map gsf__hertz_map(const gsf_hertz *hertz)
{
    return (point_map){.orbit = hertz->weyl ? hertz->weyl->orbit : NULL,
                       .a = (real)hertz->source.orbit.a,
                       .side = hertz->source.side,
                       .options = &hertz->options};
}

typedef struct {
    potential source;
    point_group group;
    void *values; /* The caller's, which the job does not touch. */
} hertz_request;

DEFINE_JOB(hertz)
{
    const hertz_request *psi = request;
    gsf_orbit *orbit = NULL;
    if (psi->source.sourced)
        TRY(gsf__orbit_build(&psi->source.orbit, &orbit, error));
    probe_set set;
    gsf_status status = gsf__probes_at(orbit, &psi->group, 0, 2, &set, error);
    for (int probe = 0; status == GSF_OK && probe < set.probes; probe++)
        gsf__probe_value(&set, probe, 1);
    if (status == GSF_OK)
        status = gsf__potential_sum(&psi->source, orbit, psi->group.at, &set,
                                    &(output_groups){.groups = 1, .group_end = (int[]){2}}, options,
                                    result, error);
    gsf__probes_free(&set);
    gsf_orbit_free(orbit);
    return status;
}

static gsf_status run(const void *context, const point_group *group, const gsf_options *options,
                      job_result *result, gsf_error *error)
{
    hertz_request request = *(const hertz_request *)context;
    request.group = *group;
    return RUN_JOB(hertz, &request, options, result);
}

static void take(const void *context, size_t index, const job_value *outputs)
{
    gsf_complex_estimate *psi = ((const hertz_request *)context)->values;
    psi[index] = complex_output(outputs);
}

static gsf_status evaluate(const gsf_hertz *hertz, size_t count, const gsf_point *points,
                           gsf_complex_estimate *psi, gsf_status *statuses, gsf_error *error)
{
    REQUIRE_POINTER(hertz);
    REQUIRE_POINTER(psi);
    point_map map = gsf__hertz_map(hertz);
    map.anywhere = true;
    map.outputs = 2;
    map.run = run;
    map.take = take;
    map.context = &(hertz_request){.source = hertz->source, .values = psi};
    return gsf__map_points(&map, count, points, statuses, error);
}

gsf_status gsf_hertz_evaluate(const gsf_hertz *hertz, const gsf_point *point,
                              gsf_complex_estimate *psi, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    return evaluate(hertz, 1, point, psi, NULL, error);
}

gsf_status gsf_hertz_evaluate_many(const gsf_hertz *hertz, size_t count, const gsf_point *points,
                                   gsf_complex_estimate *psi, gsf_status *statuses,
                                   gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(statuses);
    return evaluate(hertz, count, points, psi, statuses, error);
}
