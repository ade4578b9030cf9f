/*
 * The average rates at which the local force takes E, Lz and Q away. Averaging each l-mode first
 * removes its singular part, and leaves a geometric series.
 */
#include "body/force_sum.h"
#include "summation/series.h"

enum { LOSS_E, LOSS_LZ, LOSS_Q, LOSSES };

/* The weights of the components in minus the rate of change of a constant by proper time. */
static void loss_weights(const gsf_orbit *orbit, const grid_point *at, int loss,
                         real weight[MAX_COMPONENTS])
{
    const heading *h = &at->heading;
    const real r = at->state.position.r, a = (real)orbit->a;
    const real cosine = REAL(cos)(at->state.position.theta), square = cosine * cosine;
    /* Of a_t, a_theta and a_phi/sin(theta). dE/d tau = a_t and dLz/d tau = -a_phi. */
    real of_t = -(loss == LOSS_E), of_theta = 0, of_phi = loss == LOSS_LZ ? h->sine : 0;
    if (loss == LOSS_Q && is_inclined(&orbit->given)) {
        /* dQ/d tau = 2 u_theta a_theta - 2 cos^2(theta) (a^2 E a_t + Lz a_phi/sin^2(theta)) */
        of_t = 2 * square * a * a * (real)orbit->c.energy;
        of_theta = 2 * (r * r + a * a * square) * at->state.u[THETA];
        of_phi = 2 * square * (real)orbit->c.lz / h->sine;
    }
    weight[FORCE_T] = of_t;
    weight[FORCE_R] = 0;
    weight[FORCE_ALONG] = of_theta * h->south + of_phi * h->east;
    weight[FORCE_ACROSS] = of_theta * h->east - of_phi * h->south;
}

/*
 * The same for the gradient F of a scalar field. In this signature the momentum changes by -F, and
 * so does the mass, which Q holds as a^2 cos^2(theta) mu^2.
 */
static void scalar_loss_weights(const gsf_orbit *orbit, const grid_point *at, int loss,
                                real weight[MAX_COMPONENTS])
{
    loss_weights(orbit, at, loss, weight);
    const heading *h = &at->heading;
    const real *u = at->state.u, east = u[PHI] * h->sine;
    const real height = loss == LOSS_Q ? (real)orbit->a * REAL(cos)(at->state.position.theta) : 0;
    const real along[4] = {u[T], u[R], u[THETA] * h->south + east * h->east,
                           u[THETA] * h->east - east * h->south};
    for (int c = 0; c < 4; c++)
        weight[c] = 2 * height * height * along[c] - weight[c];
}

static gsf_estimate component_of(const job_result *result, grid_shape shape, int l, int point,
                                 int c)
{
    if (l >= 0)
        return stored_lmode(result, shape, l, point, c, 1);
    return to_estimate(curve_of(result, shape, GSF_FORCE_DISSIPATIVE, c).value[point]);
}

/* Of the l-mode, or for l = -1 of the regularized force. `value` is scratch for every point. */
static gsf_estimate average_loss(const gsf_orbit *orbit, const phase_grid *grid,
                                 const job_result *result, int loss, int l, gsf_estimate *value)
{
    for (int point = 0; point < point_count(grid->shape); point++) {
        real weight[MAX_COMPONENTS] = {0};
        (grid->shape.scalar ? scalar_loss_weights : loss_weights)(orbit, &grid->point[point], loss,
                                                                  weight);
        value[point] = (gsf_estimate){0, 0};
        for (int c = 0; c < component_count(grid->shape); c++)
            if (weight[c] != 0)
                value[point] = add_estimates(1, value[point], (real)orbit->z0 * weight[c],
                                             component_of(result, grid->shape, l, point, c));
    }
    double aliasing;
    const gsf_estimate mean = gsf__grid_average(grid, value, &aliasing);
    return (gsf_estimate){mean.value, mean.error + aliasing};
}

static gsf_status sum_loss(const gsf_orbit *orbit, gsf_basis basis, int lmax, gsf_estimate *modes,
                           job_value *loss, gsf_error *error)
{
    if (basis == GSF_BASIS_SPHEROIDAL) {
        /* An average has added the errors of its points as if they all had one sign. */
        gsf__sum_bounded_terms(&(lmode_table){1, lmax, modes}, loss);
        return GSF_OK;
    }
    /* The re-expansion may leave a tail. */
    fitted sum;
    TRY(gsf__fit(gsf__lmode_form(orbit, lmax, -2, 0), REGULARIZED_SUM, modes, NULL, &sum, error));
    *loss = (job_value){sum.value, sum.error};
    return GSF_OK;
}

IN_TWO_STAGES gsf_status gsf__force_losses(const gsf_orbit *orbit, const gsf_options *options,
                                           const job_result *result, gsf_error *error)
{
    phase_grid grid;
    TRY(gsf__phase_grid(orbit, shape_of_result(result), &grid, error));
    gsf_estimate *scratch = malloc(point_count(grid.shape) * sizeof *scratch);
    gsf_status status = scratch ? GSF_OK : NO_MEMORY();
    const int losses = is_inclined(&orbit->given) ? LOSSES : LOSS_Q;
    for (int loss = 0; status == GSF_OK && loss < losses; loss++) {
        gsf_estimate modes[GSF_LMAX + 1];
        for (int l = 0; l <= result->lmax; l++)
            modes[l] = average_loss(orbit, &grid, result, loss, l, scratch);
        job_value *sum = &result->values[FORCE_LOSSES + loss];
        status = sum_loss(orbit, options->basis, result->lmax, modes, sum, error);
        /* At a loose tolerance the last terms may be too rough to show their decay. */
        const gsf_estimate whole = average_loss(orbit, &grid, result, loss, -1, scratch);
        if (whole.error < sum->error)
            *sum = (job_value){whole.value, whole.error};
    }
    free(scratch);
    free(grid.point);
    return status;
}
