/* The physics of the scalar force: its observable, A and B. */
#include "body/force_sum.h"
#include "body/parameters.h"
#include "scalar/scalar.h"
#include "weyl/internal.h"

/* The gradient along t, r, the heading and across it, and the field itself. */
static void set_weights(probe_set *set, int point, const heading *h)
{
    const monomial by[4] = {{{1, 0, 0, 0}}, {{0, 1, 0, 0}}, {{0, 0, 1, 0}}, {{0, 0, 0, 1}}};
    gsf__probe_weigh(set, point, FORCE_T, by[T], 1);
    gsf__probe_weigh(set, point, FORCE_R, by[R], 1);
    gsf__probe_weigh(set, point, FORCE_ALONG, by[THETA], h->south);
    gsf__probe_weigh(set, point, FORCE_ALONG, by[PHI], h->east / h->sine);
    if (!set->points.equator) {
        gsf__probe_weigh(set, point, FORCE_ACROSS, by[THETA], h->east);
        gsf__probe_weigh(set, point, FORCE_ACROSS, by[PHI], -h->south / h->sine);
    }
    gsf__probe_weigh(set, point, FORCE_FIELD, (monomial){{0}}, 1);
}

static void weigh(const void *model, const phase_grid *grid, const place_points *place,
                  probe_set *probes)
{
    (void)model;
    for (int i = 0; i < place->count; i++)
        set_weights(probes, place->point[i], &grid->point[place->point[i]].heading);
}

static void set_local(const void *context, const grid_point *here, local_parts *local)
{
    const force_model *model = context;
    const gsf_orbit *orbit = orbit_of_model(model);
    comoving body;
    body_on_orbit(orbit, &here->state, &body);
    /* Phi = -h_uu/2 and F_c = u_c dPhi/d tau - a_c, docs/regularization.md, Eq. (8). */
    const force_parameters p =
        gsf__force_parameters(orbit, &here->state.position, &body, model->options);
    for (int c = 0; c < 4; c++) {
        local->a[c] = (gsf_estimate){-p.a[c].value, p.a[c].error};
        local->b[c] = add_estimates(-1, p.b[c], -body.u_lower[c] / 2, p.huu_rate);
    }
    rotate_to_heading(&here->heading, local->a);
    rotate_to_heading(&here->heading, local->b);
    local->b[FORCE_FIELD] = (gsf_estimate){-p.huu.value / 2, p.huu.error / 2};
    if (!is_inclined(&orbit->given))
        local->a[FORCE_ACROSS] = local->b[FORCE_ACROSS] = (gsf_estimate){0, 0};
}

/* There is no completion. F_r and the field change sign, and F_phi does not. */
static void natural_sizes(const gsf_orbit *orbit, const double total[MAX_COMPONENTS],
                          double natural[MAX_COMPONENTS])
{
    natural[FORCE_FIELD] = fmax(total[THETA], total[PHI]);
    natural[R] = natural[FORCE_FIELD] / (double)orbit->c.r2;
}

/*
 * In this signature the momentum changes by -F, and so does the mass, which Q holds as
 * a^2 cos^2(theta) mu^2.
 */
static void adapt_loss(const gsf_orbit *orbit, const grid_point *at, int loss,
                       real weight[MAX_COMPONENTS])
{
    const heading *h = &at->heading;
    const real *u = at->state.u, east = u[PHI] * h->sine;
    const real height = loss == LOSS_Q ? (real)orbit->a * REAL(cos)(at->state.position.theta) : 0;
    const real along[4] = {u[T], u[R], u[THETA] * h->south + east * h->east,
                           u[THETA] * h->east - east * h->south};
    for (int c = 0; c < 4; c++)
        weight[c] = 2 * height * height * along[c] - weight[c];
}

DEFINE_JOB(scalar)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(request, &orbit, error));
    const force_model scalar = {.kind = &scalar_force,
                                .sum = gsf__regularized_sum(weyl_modes_of(orbit, 0)),
                                .arcs = {gsf__scalar_event, NULL},
                                .order = 1,
                                .options = options,
                                .context = &scalar,
                                .weigh = weigh,
                                .set_local = set_local,
                                .natural_sizes = natural_sizes,
                                .adapt_loss = adapt_loss};
    const gsf_status status = gsf__force_compute(&scalar, (grid_shape){0}, result, error);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf__scalar_run(const gsf_orbit *orbit, const gsf_options *options, job_result *result,
                           gsf_error *error)
{
    return RUN_JOB(scalar, &orbit->given, options, result);
}
