/* Amplitudes and fluxes of the modes that a caller lists. */
#include "weyl/modes.h"

#include "harmonics/internal.h"

#include <string.h>

enum { MAX_K = 2000, MAX_N = 20000 };

/* Long lists go in chunks. Longer ones would hold more memory; shorter ones rebuild more grids. */
enum { CHUNK = 8192 };

typedef struct {
    elements orbit;
    int s;
    size_t count;
    const gsf_mode_index *indices;
    monitor *progress;
} modes_request;

static double mode_error(const job_value *values, size_t mode)
{
    return (double)values[mode * MODE_VALUES + MODE_ERROR].value;
}

static gsf_status compute(const modes_request *list, const gsf_orbit *orbit, size_t count,
                          const gsf_mode_index *indices, job_value *values, gsf_error *error)
{
    for (size_t i = 0; i < count; i++) {
        const gsf_mode_index *mode = &indices[i];
        const wide parts = abs(mode->m) * WIDE(fabs)(orbit->omega_phi) +
                           abs(mode->k) * orbit->omega_theta + abs(mode->n) * orbit->omega_r;
        values[i * MODE_VALUES + MODE_OMEGA] = (job_value){
            orbit_frequency(orbit, mode->m, mode->k, mode->n), 256 * WIDE_EPSILON * parts};
    }
    list->progress->progress.quad = IS_QUAD;
    return BEST_KERNEL(listed_modes)(orbit, list->s, count, indices, list->progress, values, error);
}

/* Starts from the values of a lower precision, and computes only the modes that it missed. */
static gsf_status improve(const modes_request *list, const gsf_orbit *orbit,
                          const gsf_options *options, job_value *values, gsf_error *error)
{
    const job_value *old = options->inherited;
    gsf_mode_index *missed = malloc(list->count * sizeof *missed);
    if (!missed)
        return NO_MEMORY();
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        if (mode_error(old, i) > options->tolerance)
            missed[count++] = list->indices[i];
    const gsf_status status = compute(list, orbit, count, missed, values, error);
    free(missed);
    /* From the end, so that each new mode moves up to its place before that is overwritten. */
    for (size_t i = list->count; i-- > 0;)
        memmove(values + i * MODE_VALUES,
                mode_error(old, i) > options->tolerance ? values + --count * MODE_VALUES
                                                        : old + i * MODE_VALUES,
                MODE_VALUES * sizeof *values);
    return status;
}

DEFINE_JOB(modes)
{
    const modes_request *list = request;
    TRY(gsf__job_allocate(result, list->count * MODE_VALUES, error));
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&list->orbit, &orbit, error));
    const gsf_status status =
        options->inherited
            ? improve(list, orbit, options, result->values, error)
            : compute(list, orbit, list->count, list->indices, result->values, error);
    gsf_orbit_free(orbit);
    TRY(status);
    result->noisy = true;
    for (size_t i = 0; i < list->count; i++)
        result->achieved = fmax(result->achieved, mode_error(result->values, i));
    if (!will_escalate(options, result))
        return GSF_OK;
    const size_t size = result->count * sizeof *result->values;
    if (!(result->inheritance = malloc(size)))
        return NO_MEMORY();
    memcpy(result->inheritance, result->values, size);
    return GSF_OK;
}

static gsf_status check_index(int s, const gsf_mode_index *mode, gsf_error *error)
{
    TRY(gsf__check_harmonic(s, mode->l, mode->m, error));
    REQUIRE(mode->k >= -MAX_K && mode->k <= MAX_K, "k = %d must satisfy |k| <= %d", mode->k, MAX_K);
    REQUIRE(mode->n >= -MAX_N && mode->n <= MAX_N, "n = %d must satisfy |n| <= %d", mode->n, MAX_N);
    return GSF_OK;
}

gsf_status gsf_weyl_modes(const gsf_weyl *weyl, int s, size_t count, const gsf_mode_index *indices,
                          gsf_mode *modes, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(weyl);
    REQUIRE_POINTER(indices);
    REQUIRE_POINTER(modes);
    TRY(check_field_spin(s, error));
    for (size_t i = 0; i < count; i++)
        TRY(check_index(s, &indices[i], error));
    gsf_options options = weyl->options;
    time_budget budget;
    gsf__start_budget(&options, &budget);
    monitor progress;
    monitor_start(&progress, &options);
    gsf_status overall = GSF_OK;
    for (size_t done = 0; done < count; done += CHUNK) {
        const modes_request list = {weyl->orbit->given, s,
                                    count - done < CHUNK ? count - done : CHUNK, indices + done,
                                    &progress};
        job_result result;
        const gsf_status status = RUN_JOB(modes, &list, &options, &result);
        if (!has_result(status))
            return status;
        overall = status == GSF_OK ? overall : status;
        for (size_t i = 0; i < list.count; i++) {
            const job_value *v = result.values + i * MODE_VALUES;
            modes[done + i] = (gsf_mode){
                to_estimate(v[MODE_OMEGA]), load_scaled(v + MODE_AMPLITUDES),
                load_scaled(v + MODE_AMPLITUDES + SCALED_VALUES), load_fluxes(v + MODE_FLUXES)};
        }
        free(result.values);
    }
    return overall;
}
