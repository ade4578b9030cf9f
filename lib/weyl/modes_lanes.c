/* Computes a caller's list of modes in bundles. */
#include "weyl/modes.h"

#include "weyl/constants.h"

/* Whether the symmetry of the orbit makes a mode vanish. */
static bool is_forbidden(const gsf_orbit *orbit, int s, const gsf_mode_index *mode)
{
    const int in_plane = mode->k + (orbit->x < 0 ? -mode->m : mode->m);
    return (orbit->e == 0 && mode->n != 0) || (mode->k != 0 && !is_inclined(&orbit->given)) ||
           (orbit->a == 0 && abs(in_plane) > mode->l) ||
           (s == 0 && (mode->l + mode->m + mode->k) % 2 != 0);
}

/*
 * The round-off of an integral takes all its nodes to count alike. But Z_in comes from those near
 * periastron and Z_up from those near apastron, so fewer errors average out. A sum of modes has a
 * margin for that, and a single mode needs its own.
 */
static void allow_for_peaks(const gsf_orbit *orbit, mode_batch *b)
{
    const double e = (double)orbit->e;
    for (int side = 0; side < 2; side++) {
        /* One over the square of the width of (r/r_peak)^(+-l), in the eccentric anomaly. */
        const double sharpness = (b->l + 2) * e / (2 * (side == GSF_SIDE_IN ? 1 - e : 1 + e));
        b->amplitude[side].noise *= sqrt(sqrt(fmax(1, sharpness)));
    }
}

static void store_mode(const gsf_orbit *orbit, const mode_batch *b, const batch_fluxes *fluxes,
                       int lane, job_value *out)
{
    /* A change of omega by its rounding turns the phase of Z. */
    const double omega = fabs(b->modes.omega.hi[lane]), k = fabs(b->modes.horizon_k.hi[lane]);
    /* Near a resonance omega is a small difference, and Z_up goes as up to l + 3 powers of it. */
    const double parts = fabs(b->modes.m[lane] * (double)orbit->omega_phi) +
                         fabs(b->k[lane] * (double)orbit->omega_theta) +
                         fabs(b->n[lane] * (double)orbit->omega_r);
    const double resonant = omega > 0 ? 8 * WIDE_EPSILON * (b->l + 3) * parts / omega : 0;
    double worst = 0;
    for (int side = 0; side < 2; side++) {
        const double drift =
            normalization_error(b, side)[lane] + 4 * LANE_EPSILON * omega * (double)orbit->c.r1;
        const cplx factor = side == GSF_SIDE_IN ? 1 / KERNEL(radial_in_factor)(&b->modes, lane) : 1;
        const cplx z = c_get(b->amplitude[side].value, lane) * factor;
        /* For s > 0, Z_in is proportional to K(r+), which may be a small difference. */
        const double cancelled =
            side == GSF_SIDE_UP ? resonant
                                : (b->modes.s > 0 && k > 0 ? 16 * WIDE_EPSILON * omega / k : 0);
        const double size = modulus(z), noise = b->amplitude[side].noise[lane] * modulus(factor);
        const double bound = 2 * noise + (drift + cancelled) * size;
        store_scaled(out + MODE_AMPLITUDES + (size_t)side * SCALED_VALUES, z, bound,
                     (int)b->exponent[side][lane]);
        worst = fmax(worst, relative(bound, size));
    }
    for (int i = 0; i < FLUXES; i++)
        out[MODE_FLUXES + i] =
            (job_value){v_get(fluxes->value[i], lane),
                        2 * (fluxes->noise[i][lane] + resonant * fabs(fluxes->value[i].hi[lane]))};
    out[MODE_ERROR].value = fmin(worst, DBL_MAX);
}

static gsf_status compute(const gsf_orbit *orbit, int s, worker *w, size_t total,
                          const gsf_mode_index *indices, monitor *progress, job_value *values,
                          gsf_error *error)
{
    const flux_weights weights = weights_of_constants(orbit);
    /* Elsewhere a bundle shares its polar table, or its radial grid suits one m. */
    const bool any_m = is_circular_equatorial(&orbit->given);
    for (size_t next = 0; next < total;) {
        gsf_mode_index modes[BUNDLE_MODES];
        job_value *slots[BUNDLE_MODES];
        int count = 0;
        for (; next < total && count < BUNDLE_MODES; next++) {
            const gsf_mode_index *mode = &indices[next];
            if (count && (mode->l != modes[0].l || (mode->m != modes[0].m && !any_m)))
                break;
            if (is_forbidden(orbit, s, mode))
                continue;
            modes[count] = *mode;
            slots[count++] = values + next * MODE_VALUES;
        }
        if (count == 0)
            continue;
        if (modes[0].l != progress->progress.l)
            KERNEL(worker_reset)(w);
        progress->progress.l = modes[0].l;
        mode_batch *b;
        batch_fluxes fluxes;
        TRY(KERNEL(worker_compute)(w, count, modes, &b, error));
        for (int i = 0; i < count; i++) {
            if (i % LANES == 0) {
                allow_for_peaks(orbit, &b[i / LANES]);
                KERNEL(batch_fluxes)(&weights, &b[i / LANES], &fluxes);
            }
            store_mode(orbit, &b[i / LANES], &fluxes, i % LANES, slots[i]);
        }
        TRY(monitor_count(progress, count, true, error));
    }
    return GSF_OK;
}

gsf_status KERNEL(listed_modes)(const gsf_orbit *orbit, int s, size_t count,
                                const gsf_mode_index *indices, monitor *progress, job_value *values,
                                gsf_error *error)
{
    field_modes field = weyl_modes_of(orbit, s);
    field.signed_amplitudes = true;
    worker *w;
    gsf_status status = KERNEL(worker_create)(&field, &w, error);
    if (status == GSF_OK)
        status = compute(orbit, s, w, count, indices, progress, values, error);
    KERNEL(worker_free)(w);
    return status;
}
