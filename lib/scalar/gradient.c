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

static void prepare_point(const void *context, force_sum *f, int point, local_parts *local)
{
    (void)context;
    const grid_point *here = &f->grid.point[point];
    set_weights(&f->probes, point, &here->heading);
    if (!local || f->options->regularization != GSF_REGULARIZATION_ANALYTIC)
        return;
    comoving body;
    body_on_orbit(f->orbit, &here->state, &body);
    /* Phi = -h_uu/2 and F_c = u_c dPhi/d tau - a_c, docs/regularization.md, Eq. (8). */
    const force_parameters p =
        gsf__force_parameters(f->orbit, &here->state.position, &body, f->options);
    for (int c = 0; c < 4; c++) {
        local->a[c] = (gsf_estimate){-p.a[c].value, p.a[c].error};
        local->b[c] = add_estimates(-1, p.b[c], -body.u_lower[c] / 2, p.huu_rate);
    }
    rotate_to_heading(&here->heading, local->a);
    rotate_to_heading(&here->heading, local->b);
    local->b[FORCE_FIELD] = (gsf_estimate){-p.huu.value / 2, p.huu.error / 2};
    if (f->probes.points.equator)
        local->a[FORCE_ACROSS] = local->b[FORCE_ACROSS] = (gsf_estimate){0, 0};
}

DEFINE_JOB(scalar)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(request, &orbit, error));
    const force_model scalar = {gsf__regularized_sum(orbit, 0, source_of_spin(0)), 1, prepare_point,
                                NULL};
    const gsf_status status = gsf__force_compute(&scalar, (grid_shape){0}, options, result, error);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf__scalar_run(const gsf_orbit *orbit, const gsf_options *options, job_result *result,
                           gsf_error *error)
{
    return RUN_JOB(scalar, &orbit->given, options, result);
}
