#include "overlap.h"

#include "selfforce/acceleration.h"
#include "selfforce/average_grid.h"

enum { COMPONENTS = 4, RADIAL_POINTS = 6, COLUMNS = RADIAL_POINTS * 2 * 2 * COMPONENTS };

static void observe_force(const void *context, const tensor *h, real *values)
{
    covariant_acceleration(&((const point_of_average *)context)->body, h, values);
}

static gsf_status make_probes(const gsf_orbit *orbit, int s, const gsf_options *options,
                              average_grid *g, gsf_error *error)
{
    const grid_shape shape = {RADIAL_POINTS, is_inclined(&orbit->given) ? 2 : 1};
    const average_request force = {.count = COMPONENTS, .order = 1, .observe = observe_force};
    if (s != 0)
        return gsf__average_grid(orbit, &force, shape, options, g, error);
    TRY(gsf__phase_grid(orbit, shape, &g->grid, error));
    TRY(gsf__grid_probes(orbit, shape, options->basis, 1, COMPONENTS, &g->probes, error));
    for (int i = 0; i < point_count(shape) * COMPONENTS; i++) {
        monomial derivative = {{0}};
        derivative.power[i % COMPONENTS] = 1;
        gsf__probe_weigh(&g->probes, i / COMPONENTS, i % COMPONENTS, derivative, 1);
    }
    return GSF_OK;
}

/* `scanned` holds the published l-modes of the scan. */
static gsf_status run_arcs(const overlap *wanted, arc_method *arcs, int width,
                           const job_value *scanned, const gsf_options *options,
                           overlap_judge *judge, void *context, gsf_error *error)
{
    gsf_estimate modes[COLUMNS];
    double scale[COLUMNS], radial = 0;
    for (int column = 0; column < width; column++) {
        const job_value mode = scanned[(size_t)wanted->first_l * width + column];
        modes[column] = (gsf_estimate){(double)mode.value, (double)mode.error / 2};
        radial = fmax(radial, column % COMPONENTS == R ? fabs(modes[column].value) : 0);
    }
    /* About the sizes of the regularized force. */
    for (int column = 0; column < width; column++)
        scale[column] = radial / 30 * (column % COMPONENTS >= THETA ? wanted->p : 1);
    monitor m;
    monitor_start(&m, options);
    multipole_request request = {wanted->first_l, wanted->lmax - wanted->first_l, scale, &m};
    /* As if the scan were this dear. Arcs that need more would leave the work to it. */
    const double work = 1e6;
    bool ready = gsf__arcs_pay(arcs, &request, modes, work);
    if (ready)
        TRY(gsf__arcs_calibrate(arcs, &request, modes, work, NULL, &ready, error));
    CHECK(ready, GSF_TOLERANCE_NOT_MET, "the arcs leave these multipoles to the scan");
    for (request.l++; request.l <= wanted->lmax; request.l++) {
        TRY(gsf__arcs_compute(arcs, &request, modes, error));
        for (int column = 0; column < width; column++)
            judge(context, to_estimate(published_lmode(modes[column])),
                  to_estimate(scanned[(size_t)request.l * width + column]));
    }
    return GSF_OK;
}

gsf_status compare_methods(const overlap *wanted, overlap_judge *judge, void *context,
                           gsf_error *error)
{
    gsf_orbit *orbit;
    TRY(gsf_orbit_create(wanted->a, wanted->p, wanted->e, wanted->x, &orbit, error));
    gsf_options options = gsf__options_or_default(NULL);
    time_budget budget;
    gsf__start_budget(&options, &budget);
    options.gauge = wanted->s < 0 ? GSF_GAUGE_IRG : GSF_GAUGE_ORG;
    options.lmax = wanted->lmax;
    options.threads = 1;
    options.escalate = false;
    options.tolerance = wanted->tolerance;
    mode_sum sum = wanted->s ? potential_at_body(orbit, &options)
                             : gsf__regularized_sum(weyl_modes_of(orbit, 0));
    const arc_field field =
        wanted->s ? potential_on_arcs(&options) : (arc_field){gsf__scalar_event, NULL};
    average_grid g = {0};
    job_result scanned = {0};
    arc_method *arcs = NULL;
    gsf_status status = make_probes(orbit, wanted->s, &options, &g, error);
    if (status == GSF_OK) {
        gsf__probes_attach(&g.probes, &sum);
        status = gsf__grid_arcs(&sum, field, g.grid.shape, &g.probes, &options, &arcs, error);
    }
    /* The scan is to be far the better, so its windows let little cancel. */
    sum.allowance = 1e-13;
    if (status == GSF_OK)
        status = gsf__lmodes(sum, &options, &scanned, error);
    if (status == GSF_OK)
        status = run_arcs(wanted, arcs, sum.modes.width, scanned.values, &options, judge, context,
                          error);
    gsf__arcs_free(arcs);
    gsf__job_discard(&scanned);
    average_grid_free(&g);
    gsf_orbit_free(orbit);
    return status;
}
