/* The settings of a sum at the body. */
#include "body/regularized.h"

IN_TWO_STAGES mode_sum gsf__regularized_sum(const gsf_orbit *orbit, int s, field_source *source)
{
    /* Where a sum that is left to itself gives up. Beyond, one multipole takes very long. */
    enum { LAST_CIRCULAR_L = 300, LAST_L = 100 };
    const bool circular = is_circular_equatorial(&orbit->given);
    return (mode_sum){.field = {.orbit = orbit,
                                .a = orbit->a,
                                .s = s,
                                .source = source,
                                .any_scale = true,
                                .windows = WINDOWS_AT_POINTS},
                      .at_body = true,
                      .first_l = circular ? 8 : 4,
                      .last_l = circular ? LAST_CIRCULAR_L : LAST_L};
}

/*
 * The multipole l that turns with the body at periastron has to tunnel to infinity or to the hole,
 * and its echo from there falls as exp(-2 l Int sqrt(lambda Delta - K^2) dr/Delta), with lambda
 * and K for l = 1. Near the light ring, or a fast hole, that is slow.
 */
static double tunnelling_length(const gsf_orbit *orbit)
{
    const orbit_node at = gsf__orbit_radial_node(orbit, 0);
    const wide *mean = orbit->radial.mean;
    const double a = (double)orbit->a, x = (double)orbit->x, kappa = (double)horizon_kappa(a);
    /* The mode has m = l x, and the azimuthal number l in the plane of the orbit. */
    const wide dragging = at.rate[RATE_PHI] + orbit->polar.mean[RATE_PHI];
    const double omega = (double)((orbit->polar.upsilon + x * dragging) /
                                  (orbit->gamma + at.rate[RATE_T] - mean[RATE_T]));
    const double c = a * omega, lambda = 1 - 2 * x * c + c * c * (1 + x * x) / 2;
    double thinnest = INFINITY;
    for (int direction = -1; direction <= 1; direction += 2) {
        /* Steps in ln(r - r+) that grow, so that a thin barrier is resolved. */
        double z = (double)horizon_height(orbit->a, at.position), integral = 0, step = 1e-4;
        for (int i = 0; i < 60 && integral < 1; i++) {
            const double middle = z * (1 + direction * fmin(step, 0.5) / 2), r = middle + 1 + kappa;
            const double delta = middle * (middle + 2 * kappa), k = (r * r + a * a) * omega - a * x;
            if (lambda * delta <= k * k)
                break;
            integral += sqrt(lambda * delta - k * k) / delta * 2 * fabs(middle - z);
            z = 2 * middle - z;
            step *= 1.2;
        }
        thinnest = fmin(thinnest, integral);
    }
    return fmin(1 / (2 * thinnest), GSF_LMAX);
}

IN_TWO_STAGES series_form gsf__lmode_form(const gsf_orbit *orbit, int lmax, int power, int known)
{
    return (series_form){lmax, power, 2, known, tunnelling_length(orbit)};
}
