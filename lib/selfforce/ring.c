/* Places probes round an orbit. */
#include "selfforce/ring.h"

int gsf__ring_size(const gsf_orbit *orbit, double tolerance)
{
    enum { MAX_HALF = 256, SAMPLES = 2 * MAX_HALF };
    if (orbit->e == 0)
        return 1;
    /* The steepest parts of the force go as Delta^-3. Count its harmonics above the tolerance. */
    const int samples = min_int(2 * orbit->radial.terms + 8, SAMPLES);
    const wide a2 = orbit->a * orbit->a, inner = orbit->c.r2 * (orbit->c.r2 - 2) + a2;
    wide profile[SAMPLES];
    for (int i = 0; i < samples; i++) {
        const wide r = gsf__orbit_radial_node(orbit, WIDE_PI * (i + 0.5) / samples).position;
        profile[i] = integer_power(inner / (r * (r - 2) + a2), 3);
    }
    int half = 1;
    for (; half < MAX_HALF && half < samples; half++) {
        wide harmonic = 0;
        for (int i = 0; i < samples; i++)
            harmonic += profile[i] * WIDE(cos)(WIDE_PI * half * (i + 0.5) / samples);
        if (fabs((double)harmonic) < samples * fmax(tolerance / 200, 16 * WIDE_EPSILON))
            break;
    }
    return 2 * (half + half / 4 + 3);
}

gsf_status gsf__ring_create(const gsf_orbit *orbit, const gsf_options *options, int points,
                            int order, int outputs, ring *r, gsf_error *error)
{
    *r = (ring){.points = points,
                .point = malloc(points * sizeof *r->point),
                .probes = {.where = {.count = points,
                                     .sides = BOTH_SIDES,
                                     .theta = WIDE_PI / 2,
                                     .order = order + 2},
                           .outputs = outputs,
                           .spherical = options->basis == GSF_BASIS_SPHERICAL,
                           .mirrors = true,
                           .factor = gsf__hertz_factor}};
    if (!r->point)
        return NO_MEMORY();
    TRY(gsf__probes_allocate(&r->probes, error));
    const orbit_node equator = gsf__orbit_polar_node(orbit, 0);
    for (int i = 0; i < points; i++) {
        /* Opposite anomalies then have the same radius to the bit. */
        const int turn = 2 * i > points ? i - points : i;
        const orbit_node at = gsf__orbit_radial_node(orbit, 2 * WIDE_PI * turn / points);
        r->point[i] = (ring_point){
            gsf__orbit_state(&at, &equator),
            (real)(at.weight * at.rate[RATE_TAU] / (points * orbit->radial.mean[RATE_TAU]))};
        gsf__probe_place(&r->probes, i, at.position, at.t, at.phi, at.q);
    }
    return GSF_OK;
}

void gsf__ring_free(ring *r)
{
    free(r->point);
    gsf__probes_free(&r->probes);
}

mode_sum gsf__regularized_sum(const gsf_orbit *orbit, const gsf_options *options, assessor *assess,
                              void *context)
{
    enum { LAST_CIRCULAR_L = 300, LAST_L = 100 };
    return (mode_sum){.orbit = orbit,
                      .s = potential_spin(options->gauge),
                      .assess = assess,
                      .assessor_context = context,
                      .first_l = 8,
                      .last_l = is_circular_equatorial(&orbit->given) ? LAST_CIRCULAR_L : LAST_L,
                      .cutoff = 1e-8};
}
