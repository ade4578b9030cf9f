/* Places a probe at one point, and sums a field there. */
#include "summation/point_sum.h"

#include "summation/series.h"

/* How near to the body's sphere, relatively, a point counts as on it. */
#define ON_SPHERE (64 * DBL_EPSILON)

gsf_status gsf__locate_point(const gsf_orbit *orbit, const gsf_point *point, bool sphere,
                             field_point *at, gsf_error *error)
{
    gsf_orbit_state state;
    TRY(gsf_orbit_evaluate(orbit, point->t, &state, error));
    const gsf_point *body = &state.position;
    *at = point_on_side(point, point->r < body->r ? GSF_SIDE_IN : GSF_SIDE_UP);
    if (size_of(point->r - body->r) > ON_SPHERE * (double)body->r)
        return GSF_OK;
    REQUIRE(sphere, "r = %.17g is on the body's sphere, where the field jumps", (double)point->r);
    const double around = sin((double)(point->phi - body->phi) / 2) * sin((double)body->theta);
    REQUIRE(size_of(point->theta - body->theta) + fabs(around) >
                ON_SPHERE * (1 + size_of(body->phi)),
            "the point is on the worldline, where the field is infinite");
    return GSF_OK;
}

gsf_status gsf__probe_at(const gsf_orbit *orbit, const field_point *at, int order, int outputs,
                         probe_set *set, gsf_error *error)
{
    *set = (probe_set){.points = {.radii = 1, .angles = 1, .sides = 1U << at->side, .order = order},
                       .probes = 1,
                       .outputs = outputs,
                       .mirrors = orbit,
                       .elapsed = fabs((double)at->t)};
    TRY(gsf__probes_allocate(set, error));
    set->r[0] = (wide)at->r;
    set->theta[0] = (wide)at->theta;
    const widest phi = WIDEST(remainder)(at->phi, 2 * WIDEST(acos)(-1));
    set->radial_phase[0] = gsf__event_phase(orbit, (wide)at->t, (wide)phi, 0, 0);
    set->place[0] = (probe_place){0, 0, 1, 1};
    return GSF_OK;
}

gsf_status gsf__probe_value(const gsf_orbit *orbit, const field_point *at, cplx factor,
                            probe_set *set, gsf_error *error)
{
    TRY(gsf__probe_at(orbit, at, 0, 2, set, error));
    gsf__probe_weigh(set, 0, 0, (monomial){{0}}, factor);
    gsf__probe_weigh(set, 0, 1, (monomial){{0}}, factor * make_cplx(0, -1));
    return GSF_OK;
}

mode_sum gsf__point_sum(const gsf_orbit *orbit, int s, field_source *source, const field_point *at,
                        const probe_set *set)
{
    mode_sum sum = {.field = {.orbit = orbit, .a = orbit->a, .s = s, .source = source}};
    gsf__probes_attach(set, &sum);
    /* A side's solution, extended past the body, is no field that a window would leave alone. */
    gsf_orbit_state body;
    if (orbit->e > 0 && gsf_orbit_evaluate(orbit, (real)at->t, &body, NULL) == GSF_OK) {
        const double beyond = (double)((real)at->r / body.position.r - 1);
        if ((at->side == GSF_SIDE_UP ? beyond : -beyond) > -1e-6)
            sum.field.windows = WINDOWS_AT_POINTS;
    }
    return sum;
}

double gsf__finish_group(const output_groups *outputs, int group, job_value *values)
{
    double size = 0;
    for (int i = group ? outputs->group_end[group - 1] : 0; i < outputs->group_end[group]; i++) {
        if (outputs->offset) {
            values[i].value += outputs->offset[i].value;
            values[i].error += outputs->offset[i].error;
        }
        size = fmax(size, fabs((double)values[i].value) / output_unit(outputs, i));
    }
    return size;
}

typedef struct {
    const output_groups *outputs;
    double tolerance;
} point_context;

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    const point_context *point = context;
    const output_groups *outputs = point->outputs;
    TRY(gsf__job_allocate(result, table->width, error));
    for (int group = 0, first = 0; group < outputs->groups; first = outputs->group_end[group++]) {
        const int end = outputs->group_end[group];
        const sum_error e = gsf__sum_columns(table, first, end - first,
                                             outputs->unit ? outputs->unit + first : NULL,
                                             point->tolerance, result->values + first);
        /* The natural size of a field is that of its quadrupole. */
        double quadrupole = 0;
        for (int i = first; i < end; i++)
            quadrupole =
                fmax(quadrupole, size_of(lmode(table, 2, i).value) / output_unit(outputs, i));
        const double size =
            reference_size(gsf__finish_group(outputs, group, result->values), quadrupole);
        /* The parts of a complex number are judged together. */
        include_quality(achieved, 1.5 * e.error, 1.5 * e.noise, size);
        /* Until the sum settles, its size may be far too large to scale the scans. */
        for (int i = first; i < end; i++)
            scale[i] =
                (e.error < size / 8 ? size : LEAST_SIZE * quadrupole) * output_unit(outputs, i);
    }
    return GSF_OK;
}

gsf_status gsf__converge_at_point(mode_sum sum, const output_groups *outputs,
                                  const gsf_options *options, job_result *result, gsf_error *error)
{
    const gsf_orbit *orbit = sum.field.orbit;
    point_context context = {outputs, options->tolerance};
    sum.assess = assess;
    sum.assessor_context = &context;
    sum.first_l = 5;
    sum.last_l = GSF_LMAX >> ((orbit->e > 0) + is_inclined(&orbit->given));
    return gsf__mode_sum(&sum, options, result, error);
}
