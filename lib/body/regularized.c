/* The settings of a sum at the body. */
#include "body/regularized.h"

IN_TWO_STAGES mode_sum gsf__regularized_sum(field_modes field)
{
    /* Where a sum that is left to itself gives up. Beyond, one multipole takes very long. */
    enum { LAST_CIRCULAR_L = 300, LAST_L = 100 };
    const bool circular = is_circular_equatorial(&field.orbit->given);
    field.any_scale = true;
    field.windows = WINDOWS_AT_POINTS;
    return (mode_sum){.modes.field = field,
                      .modes.at_body = true,
                      .first_l = circular ? 8 : 3,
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

IN_TWO_STAGES gsf_status gsf__grid_arcs(const mode_sum *sum, arc_field field, grid_shape shape,
                                        const probe_set *probes, const gsf_options *options,
                                        arc_method **arcs, gsf_error *error)
{
    const field_modes *modes = &sum->modes.field;
    *arcs = NULL;
    if (shape.radial == 1 || (probes->spherical && modes->a != 0))
        return GSF_OK;
    arc_point *points = malloc(point_count(shape) * sizeof *points);
    if (!points)
        return NO_MEMORY();
    for (int i = 0; i < point_count(shape); i++)
        points[i] = (arc_point){radial_anomaly_of(shape, i / shape.polar),
                                polar_anomaly_of(shape, i % shape.polar), reversed_point(shape, i)};
    const arc_setting setting = {modes, field, probes, gsf__arc_allowance(sum, options),
                                 tunnelling_length(modes->orbit)};
    const gsf_status status = gsf__arcs_create(&setting, points, options, arcs, error);
    free(points);
    return status;
}

IN_TWO_STAGES double gsf__arc_allowance(const mode_sum *sum, const gsf_options *options)
{
    /* A larger one makes the arcs shorter, until the fit needs more multipoles to make up for it.
     */
    const double usual = 4e-5 * options->tolerance;
    return sum->allowance > 0 ? sum->allowance : usual;
}

IN_TWO_STAGES gsf_status gsf__sum_on_grid(mode_sum sum, arc_field field, grid_shape shape,
                                          const probe_set *probes, const gsf_options *options,
                                          job_result *result, gsf_error *error)
{
    gsf__probes_attach(probes, &sum);
    sum.modes.layout[0] = shape.radial;
    sum.modes.layout[1] = shape.polar;
    arc_method *arcs;
    gsf_status status = gsf__grid_arcs(&sum, field, shape, probes, options, &arcs, error);
    sum.modes.shortcut = gsf__arcs_shortcut(arcs);
    if (status == GSF_OK)
        status = gsf__mode_sum(&sum, options, result, error);
    gsf__arcs_free(arcs);
    return status;
}
