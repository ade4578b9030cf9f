/*
 * Averages the l-modes of arcs, and compares them with those of the scan.
 *
 * The grid aliases their smooth part, which their harmonics show, and the waves that the hole rings
 * back, which lie beneath that. These are bounded once, where the two methods meet, and then fade.
 */
#include "selfforce/average_arcs.h"

#include "body/interpolate.h"
#include "body/parameters.h"
#include "selfforce/acceleration.h"

void gsf__average_arcs_free(average_arcs *a)
{
    gsf__arcs_free(a->arcs);
    average_grid_free(&a->g);
    free(a->modes);
    free(a->scale);
    a->arcs = NULL;
    a->modes = NULL;
    a->scale = NULL;
}

static const gsf_orbit *orbit_of(const average_arcs *a)
{
    return a->sum->modes.field.orbit;
}

static gsf_status make_arcs(average_arcs *a, gsf_error *error)
{
    TRY(gsf__average_grid(orbit_of(a), a->request, a->shape, a->options, &a->g, error));
    const int columns = probe_columns(&a->g.probes), points = point_count(a->shape);
    a->modes = malloc((columns + points) * sizeof *a->modes);
    a->scale = malloc(columns * sizeof *a->scale);
    if (!a->modes || !a->scale)
        return NO_MEMORY();
    a->b = a->modes + columns;
    for (int point = 0; point < points; point++)
        a->b[point] =
            gsf__local_redshift_parameter(orbit_of(a), &a->g.grid.point[point].state, a->options);
    a->mean_b = gsf__redshift_parameter(orbit_of(a), a->options);
    return gsf__grid_arcs(a->sum, potential_on_arcs(a->options), a->shape, &a->g.probes, a->options,
                          &a->arcs, error);
}

static multipole_request request_at_points(const average_arcs *a, const multipole_request *request)
{
    for (int column = 0; column < probe_columns(&a->g.probes); column++)
        a->scale[column] = *request->scale;
    return (multipole_request){request->l, request->to_come, a->scale, request->monitor};
}

/* The average of B is known, so the grid need resolve only the rest. */
static gsf_estimate average_modes(const average_arcs *a, aliasing_error *aliasing)
{
    const lmode_table row = {probe_columns(&a->g.probes), 0, a->modes};
    for (int point = 0; point < point_count(a->shape); point++)
        a->g.at_points[point] =
            combine(1, lmode_of_sides(&row, 1, 0, point, 0, 1), -1, a->b[point]);
    return combine(1, gsf__grid_average(&a->g.grid, a->g.at_points, aliasing), 1, a->mean_b);
}

/* For an error that is too large by the factor `excess`. */
static int more_points(int count, double excess, int most)
{
    return min_int(count + (excess > 100 ? 2 : 1) * (2 + count / 10 * 2), most);
}

/* The ringing falls as exp(-l/this). */
static double ringing_length(const average_arcs *a)
{
    return fmax(gsf__lmode_form(orbit_of(a), a->compared_l, 0, 0).decay_length, 1);
}

static gsf_status compare(void *state, const multipole_request *request,
                          const gsf_estimate *scanned, double work, bool *ready, gsf_error *error)
{
    average_arcs *a = state;
    *ready = false;
    /* On the equator the arcs of an average were measured to pay only against this much more. */
    if (!is_inclined(&orbit_of(a)->given))
        work /= 4;
    if (a->shape.radial == 0)
        a->shape = gsf__average_grid_shape(orbit_of(a), gsf__arc_allowance(a->sum, a->options));
    if (!arcs_might_pay(request->l, a->shape.radial / 2 + 1, work))
        return GSF_OK;
    if (!a->arcs)
        TRY(make_arcs(a, error));
    const multipole_request at_points = request_at_points(a, request);
    for (int column = 0; column < probe_columns(&a->g.probes); column++)
        a->modes[column] = *scanned;
    if (!gsf__arcs_pay(a->arcs, &at_points, a->modes, work))
        return GSF_OK;
    TRY(gsf__arcs_calibrate(a->arcs, &at_points, NULL, work, a->modes, ready, error));
    if (!*ready)
        return GSF_OK;
    aliasing_error aliasing;
    const gsf_estimate mean = average_modes(a, &aliasing);
    const double difference = size_of(mean.value - scanned->value);
    a->compared_l = request->l;
    a->ringing = fmax(2 * difference, aliasing.if_flat);
    /* What only adds to the result may be this part of the tolerance. */
    const double harmless = 0.05 * a->options->tolerance * *request->scale;
    /* The aliasing of the multipoles to come, whose smooth part falls as 1/L^2, may be ten times.
     */
    const double radial = request->l * aliasing.radial + a->ringing * ringing_length(a),
                 polar = request->l * aliasing.polar_if_smooth;
    *ready = difference <= harmless + (double)(mean.error + scanned->error) &&
             radial + polar <= 10 * harmless;
    if (*ready)
        return GSF_OK;
    gsf__average_arcs_free(a);
    a->shape.radial = more_points(a->shape.radial, radial / harmless, MAX_RADIAL_POINTS);
    if (aliasing.polar_if_smooth > harmless || polar > 5 * harmless)
        a->shape.polar = more_points(a->shape.polar, 1, MAX_POLAR_POINTS);
    return GSF_OK;
}

static gsf_status compute(void *state, const multipole_request *request, gsf_estimate *mode,
                          gsf_error *error)
{
    average_arcs *a = state;
    const multipole_request at_points = request_at_points(a, request);
    TRY(gsf__arcs_compute(a->arcs, &at_points, a->modes, error));
    aliasing_error aliasing;
    *mode = average_modes(a, &aliasing);
    const double ringing = a->ringing * exp((a->compared_l - request->l) / ringing_length(a));
    a->aliasing[request->l] = aliasing.radial + aliasing.polar_if_smooth + ringing;
    return GSF_OK;
}

shortcut gsf__average_shortcut(average_arcs *a)
{
    return (shortcut){orbit_of(a)->e > 0 ? a : NULL, compare, compute};
}
