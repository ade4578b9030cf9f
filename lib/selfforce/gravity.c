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

typedef struct {
    completion completion;
    const gsf_options *options;
} gravity;

static void weigh(const void *context, const phase_grid *grid, const place_points *place,
                  probe_set *probes)
{
    const gravity *g = context;
    const gsf_orbit *orbit = g->completion.orbit;
    point_context at[4];
    const void *contexts[4];
    for (int i = 0; i < place->count; i++) {
        const grid_point *here = &grid->point[place->point[i]];
        at[i].heading = here->heading;
        body_on_orbit(orbit, &here->state, &at[i].body);
        contexts[i] = &at[i];
    }
    gsf__probes_observe(probes, place->count, place->point, (real)orbit->a, g->options->gauge,
                        observe_force, contexts);
}

static void set_local(const void *context, const grid_point *here, local_parts *local)
{
    const gravity *g = context;
    const completion *c = &g->completion;
    const gsf_point *position = &here->state.position;
    point_context at = {.heading = here->heading};
    body_on_orbit(c->orbit, &here->state, &at.body);
    exact_force(gsf__completion, c, position, &at, local->completed);
    if (c->frame != GSF_FRAME_NONE)
        exact_force(gsf__dipole, c, position, &at, local->dipole);
    const force_parameters parameters =
        gsf__force_parameters(c->orbit, position, &at.body, g->options);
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
    gravity g = {.options = options};
    gsf_status status =
        gsf__completion_prepare(orbit, options->frame, options->tolerance, &g.completion, error);
    /* The force has one derivative of h, and h has two of the potential. */
    const force_model model = {.kind = &gravitational_force,
                               .sum = potential_at_body(orbit, options),
                               .arcs = potential_on_arcs(options),
                               .order = 3,
                               .options = options,
                               .context = &g,
                               .weigh = weigh,
                               .set_local = set_local};
    if (status == GSF_OK)
        status = gsf__force_compute(&model, wanted->shape, result, error);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf__gravity_run(const gsf_orbit *orbit, grid_shape shape, const gsf_options *options,
                            job_result *result, gsf_error *error)
{
    return RUN_JOB(force, (&(force_request){orbit->given, shape}), options, result);
}
