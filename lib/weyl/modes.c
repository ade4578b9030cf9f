/* Amplitudes and fluxes of the modes that a caller lists. */
#include "core/scaled.h"
#include "summation/progress.h"
#include "weyl/internal.h"

enum { MAX_K = 2000, MAX_N = 20000 };

/* The values of each mode in the job. */
enum {
    OMEGA,
    AMPLITUDES,
    MODE_FLUXES = AMPLITUDES + 2 * SCALED_VALUES,
    MODE_VALUES = MODE_FLUXES + FLUXES
};

/* Long lists go in chunks, so that one hard mode does not raise the precision of them all. */
enum { CHUNK = 256 };

typedef struct {
    elements orbit;
    int s;
    size_t count;
    const gsf_mode_index *indices;
} modes_request;

/* Whether the symmetry of the orbit makes a mode vanish. */
static bool is_forbidden(const gsf_orbit *orbit, const gsf_mode_index *mode)
{
    const int along = mode->k + (orbit->x < 0 ? -mode->m : mode->m);
    return (orbit->e == 0 && mode->n != 0) || (!is_inclined(&orbit->given) && mode->k != 0) ||
           (orbit->a == 0 && abs(along) > mode->l);
}

/* Stores one lane, and returns the larger relative error of its amplitudes. */
static double store_mode(const gsf_orbit *orbit, const batch *b, const batch_fluxes *fluxes,
                         int lane, job_value *out)
{
    /* A change of omega by its rounding turns the phase of Z. */
    const double omega = fabs(b->modes.omega.hi[lane]), k = fabs(b->modes.horizon_k.hi[lane]);
    const double drift =
        normalization_error(b)[lane] + 4 * LANE_EPSILON * omega * (double)orbit->c.r1;
    double worst = 0;
    for (int side = 0; side < 2; side++) {
        const cplx factor = side == GSF_SIDE_IN ? 1 / gsf__radial_in_factor(&b->modes, lane) : 1;
        const cplx z = c_get(b->amplitude[side], lane) * factor;
        /* For s = +2, Z_in is proportional to K(r+), which may be a small difference. */
        const double cancelled =
            side == GSF_SIDE_IN && b->s > 0 && k > 0 ? 16 * WIDE_EPSILON * omega / k : 0;
        const double bound =
            2 * b->noise[side][lane] * modulus(factor) + (drift + cancelled) * modulus(z);
        store_scaled(out + AMPLITUDES + (size_t)side * SCALED_VALUES, z, bound,
                     (int)b->exponent[side][lane]);
        worst = fmax(worst, relative(bound, modulus(z)));
    }
    for (int i = 0; i < FLUXES; i++)
        out[MODE_FLUXES + i] =
            (job_value){v_get(fluxes->value[i], lane), 2 * fluxes->noise[i][lane]};
    return worst;
}

static gsf_status compute_modes(const modes_request *list, const gsf_orbit *orbit, worker *w,
                                job_result *result, gsf_error *error)
{
    for (size_t next = 0; next < list->count;) {
        gsf_mode_index modes[LANES];
        job_value *slots[LANES];
        int count = 0;
        for (; next < list->count && count < LANES; next++) {
            const gsf_mode_index *mode = &list->indices[next];
            if (count && (mode->l != modes[0].l ||
                          (mode->m != modes[0].m && !is_circular_equatorial(&orbit->given))))
                break;
            job_value *slot = result->values + next * MODE_VALUES;
            const wide parts = abs(mode->m) * WIDE(fabs)(orbit->omega_phi) +
                               abs(mode->k) * orbit->omega_theta + abs(mode->n) * orbit->omega_r;
            slot[OMEGA] = (job_value){orbit_frequency(orbit, mode->m, mode->k, mode->n),
                                      256 * WIDE_EPSILON * parts};
            if (is_forbidden(orbit, mode))
                continue;
            modes[count] = *mode;
            slots[count++] = slot;
        }
        if (count == 0)
            continue;
        batch *b;
        batch_fluxes fluxes;
        TRY(gsf__worker_source(w, count, modes, &b, error));
        gsf__batch_fluxes(orbit, b, &fluxes);
        for (int i = 0; i < count; i++)
            result->achieved = fmax(result->achieved, store_mode(orbit, b, &fluxes, i, slots[i]));
    }
    return GSF_OK;
}

DEFINE_JOB(modes)
{
    const modes_request *list = request;
    (void)options;
    result->noisy = true;
    TRY(gsf__job_allocate(result, list->count * MODE_VALUES, error));
    gsf_orbit *orbit;
    worker *w;
    TRY(gsf__orbit_build(&list->orbit, &orbit, error));
    gsf_status status = gsf__worker_create(orbit, orbit->a, list->s, &(stations){0}, &w, error);
    if (status == GSF_OK)
        status = compute_modes(list, orbit, w, result, error);
    gsf__worker_free(w);
    gsf_orbit_free(orbit);
    return status;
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
    REQUIRE_POINTER(weyl);
    REQUIRE_POINTER(indices);
    REQUIRE_POINTER(modes);
    TRY(check_weyl_spin(s, error));
    for (size_t i = 0; i < count; i++)
        TRY(check_index(s, &indices[i], error));
    monitor progress;
    monitor_start(&progress, &weyl->options);
    gsf_status overall = GSF_OK;
    for (size_t done = 0; done < count; done += CHUNK) {
        const modes_request list = {weyl->orbit->given, s,
                                    count - done < CHUNK ? count - done : CHUNK, indices + done};
        job_result result;
        const gsf_status status = RUN_JOB(modes, &list, &weyl->options, &result);
        if (!has_result(status))
            return status;
        overall = status == GSF_OK ? overall : status;
        for (size_t i = 0; i < list.count; i++) {
            const job_value *v = result.values + i * MODE_VALUES;
            modes[done + i] = (gsf_mode){to_estimate(v[OMEGA]), load_scaled(v + AMPLITUDES),
                                         load_scaled(v + AMPLITUDES + SCALED_VALUES),
                                         gsf__load_fluxes(v + MODE_FLUXES)};
        }
        free(result.values);
        progress.progress.l = indices[done].l;
        TRY(monitor_count(&progress, (int)list.count, true, error));
    }
    return overall;
}
