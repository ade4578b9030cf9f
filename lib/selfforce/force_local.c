/* What the force needs at each point before any mode: its operator, the completion, A and B. */
#include "selfforce/acceleration.h"
#include "selfforce/force_sum.h"
#include "selfforce/parameters.h"
#include "summation/progress.h"

typedef struct {
    comoving body;
    heading heading;
} point_context;

static void observe_force(const void *context, const tensor *h, real *values)
{
    const point_context *at = context;
    covariant_acceleration(&at->body, h, values);
    gsf_estimate a[4] = {{values[T], 0}, {values[R], 0}, {values[THETA], 0}, {values[PHI], 0}};
    rotate_to_heading(&at->heading, a);
    for (int i = 0; i < MAX_COMPONENTS; i++)
        values[i] = a[i].value;
}

typedef void exact_piece(const completion *c, gsf_side side, const gsf_point *point, tensor *h);

/* The mean of the two sides. */
static void exact_force(exact_piece *piece, const completion *c, const gsf_point *point,
                        const point_context *at, gsf_estimate force[4])
{
    for (int i = 0; i < 4; i++)
        force[i] = (gsf_estimate){0, 0};
    for (int side = 0; side < 2; side++) {
        tensor h = {.order = 1};
        real a[4];
        piece(c, side, point, &h);
        covariant_acceleration(&at->body, &h, a);
        /* Off the equator each component has terms as large as the body's velocity makes of a_r. */
        const real off = is_inclined(&c->orbit->given) ? REAL(fabs)(a[R]) : 0;
        const real terms[4] = {off * REAL(fabs)(at->body.u[R] + point->r * at->body.u[THETA]), 0,
                               off * point->r, off * point->r * at->heading.sine};
        for (int i = 0; i < 4; i++) {
            force[i].value += a[i] / 2;
            force[i].error += 2 * c->error * REAL(fabs)(a[i]) + 4 * REAL_EPSILON * terms[i];
        }
    }
    rotate_to_heading(&at->heading, force);
}

static void set_local_parts(const force_sum *f, const completion *c, const gsf_point *position,
                            const point_context *at, local_parts *local)
{
    exact_force(gsf__completion, c, position, at, local->completed);
    if (c->frame != GSF_FRAME_NONE)
        exact_force(gsf__dipole, c, position, at, local->dipole);
    if (f->options->regularization != GSF_REGULARIZATION_ANALYTIC)
        return;
    gsf__force_parameters(f->orbit, position, &at->body, f->options, local->a, local->b);
    rotate_to_heading(&at->heading, local->a);
    rotate_to_heading(&at->heading, local->b);
}

/* All of them are conservative. */
static local_parts reversed_parts(local_parts local)
{
    for (int i = 0; i < MAX_COMPONENTS; i++) {
        local.a[i].value *= conservative_sign(i);
        local.b[i].value *= conservative_sign(i);
        local.completed[i].value *= conservative_sign(i);
    }
    return local;
}

static void prepare_point(force_sum *f, const completion *c, int point)
{
    const grid_point *here = &f->grid.point[point];
    point_context at = {.heading = here->heading};
    body_on_orbit(f->orbit, &here->state, &at.body);
    gsf__probe_observe(&f->probes, point, (real)f->orbit->a, f->options->gauge, observe_force, &at);
    const int reversed = reversed_point(f->grid.shape, point);
    if (point > reversed)
        return;
    set_local_parts(f, c, &here->state.position, &at, &f->local[point]);
    if (point < reversed)
        f->local[reversed] = reversed_parts(f->local[point]);
}

gsf_status gsf__force_prepare(force_sum *f, grid_shape shape, gsf_error *error)
{
    const gsf_options *options = f->options;
    const int points = point_count(shape);
    completion c;
    TRY(gsf__completion_prepare(f->orbit, options->frame, options->tolerance, &c, error));
    TRY(gsf__phase_grid(f->orbit, shape, &f->grid, error));
    TRY(gsf__grid_probes(f->orbit, shape, options->basis, 1, component_count(shape), &f->probes,
                         error));
    if (!(f->local = calloc(points, sizeof *f->local)))
        return NO_MEMORY();
    f->threads = points > 1 ? gsf__team_size(options) : 1;
    /* A few points at a time, so that a large grid can be cancelled. */
    monitor progress;
    monitor_start(&progress, options);
    for (int first = 0; first < points; first += 8 * f->threads) {
        const int end = min_int(first + 8 * f->threads, points);
#pragma omp parallel for schedule(dynamic) num_threads(f->threads) if (f->threads > 1)
        for (int i = first; i < end; i++)
            prepare_point(f, &c, i);
        TRY(monitor_count(&progress, 0, true, error));
    }
    return GSF_OK;
}
