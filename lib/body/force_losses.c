/* Averaging each l-mode first removes its singular part, and leaves a geometric series. */
#include "body/force_losses.h"

#include "summation/series.h"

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

/* Some curves, with the weights of their components in one loss at each point. */
typedef struct {
    const force_curves *f;
    phase_grid grid;
    real (*weight)[MAX_COMPONENTS];
    gsf_estimate *value; /* Scratch, for every point. */
} loss_grid;

static gsf_status start_grid(const gsf_orbit *orbit, loss_grid *g, gsf_error *error)
{
    const int points = point_count(g->f->shape);
    g->weight = calloc(points, sizeof *g->weight);
    g->value = malloc(points * sizeof *g->value);
    return g->weight && g->value ? gsf__phase_grid(orbit, g->f->shape, &g->grid, error)
                                 : NO_MEMORY();
}

static void weigh_grid(const force_model *model, int loss, const loss_grid *g)
{
    const gsf_orbit *orbit = orbit_of_model(model);
    for (int point = 0; point < point_count(g->f->shape); point++) {
        loss_weights(orbit, &g->grid.point[point], loss, g->weight[point]);
        if (model->adapt_loss)
            model->adapt_loss(orbit, &g->grid.point[point], loss, g->weight[point]);
    }
}

/* Of the l-mode, or for l = -1 of the regularized force. Its aliasing is known to be at most so. */
static gsf_estimate average_loss(const gsf_orbit *orbit, const loss_grid *g, int l,
                                 double most_aliasing)
{
    const force_curves *f = g->f;
    for (int point = 0; point < point_count(f->shape); point++) {
        g->value[point] = (gsf_estimate){0, 0};
        for (int c = 0; c < f->components; c++) {
            if (g->weight[point][c] == 0)
                continue;
            const gsf_estimate component =
                l >= 0 ? stored_lmode(f, l, point, c, 1)
                       : to_estimate(curve_values(f, GSF_FORCE_DISSIPATIVE, c)[point]);
            g->value[point] =
                add_estimates(1, g->value[point], (real)orbit->z0 * g->weight[point][c], component);
        }
    }
    double aliasing;
    const gsf_estimate mean = grid_average(&g->grid, g->value, &aliasing);
    return (gsf_estimate){mean.value, mean.error + fmin(aliasing, most_aliasing)};
}

/*
 * The fine grid shows the aliasing of the coarse one at its last two multipoles. At a higher l that
 * is smaller. Returns a bound on it, times L^2.
 */
static double measured_aliasing(const gsf_orbit *orbit, const loss_grid grid[2], int low)
{
    enum { SAFETY = 4 };
    double largest = low > 0 ? 0 : INFINITY;
    for (int l = max_int(low - 1, 0); l <= low; l++) {
        const real fine = average_loss(orbit, &grid[0], l, 0).value,
                   coarse = average_loss(orbit, &grid[1], l, 0).value;
        largest = fmax(largest, SAFETY * size_of(fine - coarse) * pow(l + 0.5, 2));
    }
    return largest;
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

static gsf_status add_losses(const force_model *model, loss_grid grid[2], int low, gsf_error *error)
{
    const gsf_orbit *orbit = orbit_of_model(model);
    const force_curves *f = grid[0].f;
    for (int i = 0; i < 2; i++)
        TRY(start_grid(orbit, &grid[i], error));
    for (int loss = 0; loss < (is_inclined(&orbit->given) ? LOSSES : LOSS_Q); loss++) {
        for (int i = 0; i < 2; i++)
            weigh_grid(model, loss, &grid[i]);
        gsf_estimate modes[GSF_LMAX + 1];
        const double measured = measured_aliasing(orbit, grid, low);
        for (int l = 0; l <= f->lmax; l++)
            modes[l] = l > low ? average_loss(orbit, &grid[1], l, measured / pow(l + 0.5, 2))
                               : average_loss(orbit, &grid[0], l, INFINITY);
        job_value *sum = &f->values[FORCE_LOSSES + loss];
        TRY(sum_loss(orbit, model->options->basis, f->lmax, modes, sum, error));
        /* At a loose tolerance the last terms may be too rough to show their decay. */
        const gsf_estimate whole = average_loss(orbit, &grid[0], -1, INFINITY);
        if (whole.error < sum->error)
            *sum = (job_value){whole.value, whole.error};
    }
    return GSF_OK;
}

IN_TWO_STAGES gsf_status gsf__force_losses(const force_model *model, const force_curves *f,
                                           const force_curves *coarse, int low, gsf_error *error)
{
    loss_grid grid[2] = {{.f = f}, {.f = coarse}};
    const gsf_status status = add_losses(model, grid, low, error);
    for (int i = 0; i < 2; i++) {
        free(grid[i].grid.point);
        free(grid[i].weight);
        free(grid[i].value);
    }
    return status;
}
