/* Fields at one point: the sums that later stages share, and psi0 and psi4. */
#include "kerr/kerr.h"
#include "weyl/internal.h"

gsf_status gsf__site_of(const gsf_orbit *orbit, const gsf_point *point, bool sphere, site *at,
                        gsf_error *error)
{
    gsf_orbit_state state;
    TRY(gsf_orbit_evaluate(orbit, point->t, &state, error));
    const gsf_point *body = &state.position;
    *at = site_on_side(point, point->r < body->r ? GSF_SIDE_IN : GSF_SIDE_UP);
    const double close = 64 * DBL_EPSILON;
    if (size_of(point->r - body->r) > close * (double)body->r)
        return GSF_OK;
    REQUIRE(sphere, "r = %.17g is on the body's sphere, where the field jumps", (double)point->r);
    const double around = sin((double)(point->phi - body->phi) / 2) * sin((double)body->theta);
    REQUIRE(size_of(point->theta - body->theta) + fabs(around) > close * (1 + size_of(body->phi)),
            "the point is on the worldline, where the field is infinite");
    return GSF_OK;
}

gsf_status gsf__probe_at(const site *at, int order, int outputs, probe_set *set, gsf_error *error)
{
    *set = (probe_set){
        .where = {.count = 1, .sides = 1U << at->side, .theta = (wide)at->theta, .order = order},
        .outputs = outputs,
        .mirrors = true};
    TRY(gsf__probes_allocate(set, error));
    gsf__probe_place(set, 0, (wide)at->r, (wide)at->t, (wide)at->phi, 0);
    return GSF_OK;
}

gsf_status gsf__probe_value(const site *at, cplx factor, probe_set *set, gsf_error *error)
{
    TRY(gsf__probe_at(at, 0, 2, set, error));
    gsf__probe_weigh(set, 0, 0, (monomial){{0}}, factor);
    gsf__probe_weigh(set, 0, 1, (monomial){{0}}, factor * make_cplx(0, -1));
    return GSF_OK;
}

double gsf__field_finish(const field_layout *layout, int group, job_value *values)
{
    double size = 0;
    for (int i = group ? layout->group_end[group - 1] : 0; i < layout->group_end[group]; i++) {
        if (layout->offset) {
            values[i].value += layout->offset[i].value;
            values[i].error += layout->offset[i].error;
        }
        size = fmax(size, fabs((double)values[i].value) / (layout->unit ? layout->unit[i] : 1));
    }
    return size;
}

static gsf_status assess_field(void *context, const lmode_table *table, job_result *result,
                               quality *achieved, double *scale, gsf_error *error)
{
    const field_layout *layout = context;
    TRY(gsf__job_allocate(result, table->width, error));
    for (int group = 0, first = 0; group < layout->groups; first = layout->group_end[group++]) {
        const int count = layout->group_end[group] - first;
        const double *unit = layout->unit ? layout->unit + first : NULL;
        const sum_error e =
            gsf__sum_columns(table, first, count, unit, layout->accuracy, result->values + first);
        const double size = gsf__field_finish(layout, group, result->values);
        /* The parts of a complex number are judged together. */
        include_quality(achieved, 1.5 * e.error, 1.5 * e.noise, size);
        /* Until the sum settles, its size may be far too large to scale the scans. */
        for (int i = 0; i < count; i++)
            scale[first + i] = e.error < size / 8 ? size * (unit ? unit[i] : 1) : 0;
    }
    return GSF_OK;
}

gsf_status gsf__field_sum(const gsf_orbit *orbit, int s, const probe_set *set, field_layout layout,
                          const gsf_options *options, job_result *result, gsf_error *error)
{
    layout.accuracy = options->tolerance;
    mode_sum sum = {.orbit = orbit,
                    .s = s,
                    .assess = assess_field,
                    .assessor_context = &layout,
                    .first_l = 5,
                    .last_l = GSF_LMAX >> ((orbit->e > 0) + is_inclined(&orbit->given)),
                    .cutoff = 1e-5};
    gsf__probes_attach(set, &sum);
    return gsf__mode_sum(&sum, options, result, error);
}

/* Copies the l-modes. Each is judged against the largest column of its l. */
static gsf_status assess_lmodes(void *context, const lmode_table *table, job_result *result,
                                quality *achieved, double *scale, gsf_error *error)
{
    (void)context;
    TRY(gsf__job_allocate(result, (size_t)(table->lmax + 1) * table->width, error));
    for (int l = 0; l <= table->lmax; l++) {
        double size = 0, noise = 0;
        for (int i = 0; i < table->width; i++) {
            const gsf_estimate mode = lmode(table, l, i);
            result->values[(size_t)l * table->width + i] = (job_value){mode.value, 2 * mode.error};
            size = fmax(size, size_of(mode.value));
            noise = fmax(noise, 2 * (double)mode.error);
            scale[i] = 0;
        }
        include_quality(achieved, noise, noise, size);
    }
    return GSF_OK;
}

gsf_status gsf__lmodes(mode_sum sum, const gsf_options *options, job_result *result,
                       gsf_error *error)
{
    sum.assess = assess_lmodes;
    sum.first_l = options->lmax;
    return gsf__mode_sum(&sum, options, result, error);
}

typedef struct {
    elements orbit;
    int s;
    site at;
} psi_request;

DEFINE_JOB(psi)
{
    const psi_request *psi = request;
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&psi->orbit, &orbit, error));
    const cplx zeta =
        make_cplx((real)psi->at.r, -(real)psi->orbit.a * REAL(cos)((real)psi->at.theta));
    probe_set set;
    gsf_status status =
        gsf__probe_value(&psi->at, psi->s > 0 ? 1 : 1 / (zeta * zeta * zeta * zeta), &set, error);
    if (status == GSF_OK)
        status = gsf__field_sum(orbit, psi->s, &set,
                                (field_layout){.groups = 1, .group_end = (int[]){2}}, options,
                                result, error);
    gsf__probes_free(&set);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_weyl_evaluate(const gsf_weyl *weyl, int s, const gsf_point *point,
                             gsf_complex_estimate *psi, gsf_error *error)
{
    REQUIRE_POINTER(weyl);
    REQUIRE_POINTER(psi);
    TRY(check_weyl_spin(s, error));
    TRY(gsf__check_point((real)weyl->orbit->a, point, true, error));
    psi_request request = {.orbit = weyl->orbit->given, .s = s};
    TRY(gsf__site_of(weyl->orbit, point, true, &request.at, error));
    job_result result;
    const gsf_status status = RUN_JOB(psi, &request, &weyl->options, &result);
    if (has_result(status))
        *psi = to_complex_estimate(result.values);
    free(result.values);
    return status;
}
