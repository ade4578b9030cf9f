/* The physics of the gravitational force: its operator, the completion, A and B. */
#include "body/force_sum.h"
#include "body/parameters.h"
#include "selfforce/acceleration.h"
#include "selfforce/force.h"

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
    for (int i = 0; i < 4; i++)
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

static void prepare_point(const void *context, force_sum *f, int point, local_parts *local)
{
    const completion *c = context;
    const grid_point *here = &f->grid.point[point];
    const gsf_point *position = &here->state.position;
    point_context at = {.heading = here->heading};
    body_on_orbit(f->orbit, &here->state, &at.body);
    gsf__probe_observe(&f->probes, point, (real)f->orbit->a, f->options->gauge, observe_force, &at);
    if (!local)
        return;
    exact_force(gsf__completion, c, position, &at, local->completed);
    if (c->frame != GSF_FRAME_NONE)
        exact_force(gsf__dipole, c, position, &at, local->dipole);
    if (f->options->regularization != GSF_REGULARIZATION_ANALYTIC)
        return;
    const force_parameters parameters =
        gsf__force_parameters(f->orbit, position, &at.body, f->options);
    for (int i = 0; i < 4; i++) {
        local->a[i] = parameters.a[i];
        local->b[i] = parameters.b[i];
    }
    rotate_to_heading(&at.heading, local->a);
    rotate_to_heading(&at.heading, local->b);
}

typedef struct {
    elements orbit;
    grid_shape shape;
} force_request;

DEFINE_JOB(force)
{
    const force_request *wanted = request;
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&wanted->orbit, &orbit, error));
    completion c;
    gsf_status status =
        gsf__completion_prepare(orbit, options->frame, options->tolerance, &c, error);
    /* The force has one derivative of h, and h has two of the potential. */
    const force_model gravity = {potential_at_body(orbit, options), 3, prepare_point, &c};
    if (status == GSF_OK)
        status = gsf__force_compute(&gravity, wanted->shape, options, result, error);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf__gravity_run(const gsf_orbit *orbit, grid_shape shape, const gsf_options *options,
                            job_result *result, gsf_error *error)
{
    return RUN_JOB(force, (&(force_request){orbit->given, shape}), options, result);
}
