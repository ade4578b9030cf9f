/* Places probes at a group of points, and sums a field there. */
#include "summation/point_sum.h"

#include "summation/series.h"

#include <string.h>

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

/* The first point of the group that has the angle of point i. */
static int first_with_angle(const point_group *group, int i)
{
    int j = 0;
    while (group->at[j].theta != group->at[i].theta)
        j++;
    return j;
}

static event_phase phase_at(const gsf_orbit *orbit, widest t, widest phi)
{
    return gsf__event_phase(orbit, (wide)t, (wide)reduced_angle(phi), 0, 0);
}

/* Counts the radii, angles and probes of a group. If the set has its arrays, fills them too. */
static void place_probes(const gsf_orbit *orbit, const point_group *group, probe_set *set)
{
    field_points *points = &set->points;
    const field_point *origin = NULL; /* The first with this radial factor, which has its phase. */
    points->radii = points->angles = set->probes = 0;
    for (int i = 0; i < group->count; i++) {
        const field_point *at = &group->at[i];
        const bool new_radius = !origin || !share_radial_factor(orbit, origin, at);
        const bool new_probe = new_radius || at->theta != at[-1].theta;
        const bool new_angle = new_probe && first_with_angle(group, i) == i;
        origin = new_radius ? at : origin;
        points->radii += new_radius;
        points->angles += new_angle;
        set->probes += new_probe;
        set->elapsed =
            fmax(set->elapsed, fabs((double)origin->t) + fabs((double)(at->t - origin->t)));
        if (!set->r)
            continue;
        if (new_radius) {
            set->r[points->radii - 1] = (wide)at->r;
            set->radial_phase[points->radii - 1] = phase_at(orbit, at->t, at->phi);
        }
        if (new_angle)
            set->theta[points->angles - 1] = (wide)at->theta;
        probe_place *place = &set->place[set->probes - 1];
        if (new_probe) {
            *place = (probe_place){points->radii - 1, 0, 1, 1, i, 0, false};
            while (set->theta[place->angle] != (wide)at->theta)
                place->angle++;
        }
        place->count++;
        place->turned |= at->t != origin->t || at->phi != origin->phi;
        set->turn[i] = phase_at(orbit, at->t - origin->t, at->phi - origin->phi);
    }
}

gsf_status gsf__probes_at(const gsf_orbit *orbit, const point_group *group, int order, int outputs,
                          probe_set *set, gsf_error *error)
{
    *set = (probe_set){.points = {.sides = 1U << group->at->side, .order = order},
                       .events = group->count,
                       .outputs = outputs,
                       .mirrors = orbit};
    place_probes(orbit, group, set);
    TRY(gsf__probes_allocate(set, error));
    place_probes(orbit, group, set);
    return GSF_OK;
}

void gsf__probe_value(probe_set *set, int probe, cplx factor)
{
    gsf__probe_weigh(set, probe, 0, (monomial){{0}}, factor);
    gsf__probe_weigh(set, probe, 1, (monomial){{0}}, factor * make_cplx(0, -1));
}

mode_sum gsf__point_sum(field_modes field, const field_point *at, const probe_set *set)
{
    const gsf_orbit *orbit = field.orbit;
    mode_sum sum = {.modes.field = field};
    gsf__probes_attach(set, &sum);
    /* A side's solution, extended past the body, is no field that a window would leave alone. */
    gsf_orbit_state body;
    if (orbit->e > 0 && gsf_orbit_evaluate(orbit, (real)at->t, &body, NULL) == GSF_OK) {
        const double beyond = (double)((real)at->r / body.position.r - 1);
        if ((at->side == GSF_SIDE_UP ? beyond : -beyond) > -1e-6)
            sum.modes.field.windows = WINDOWS_AT_POINTS;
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
    const gsf_options *options;
    int points;
    job_value *best; /* Laid out as the result. Each point keeps its own best values. */
} point_context;

/* Sums the columns of one point, which start at `start`. */
static quality assess_point(const output_groups *outputs, double tolerance,
                            const lmode_table *table, int start, job_value *values, double *scale)
{
    quality achieved = {0};
    for (int group = 0, first = 0; group < outputs->groups; first = outputs->group_end[group++]) {
        const int end = outputs->group_end[group];
        const sum_error e = gsf__sum_columns(table, start + first, end - first,
                                             outputs->unit ? outputs->unit + first : NULL,
                                             tolerance, values + first);
        /* The natural size of a field is that of its quadrupole. */
        double quadrupole = 0;
        for (int i = first; i < end; i++)
            quadrupole = fmax(quadrupole,
                              size_of(lmode(table, 2, start + i).value) / output_unit(outputs, i));
        const double size = reference_size(gsf__finish_group(outputs, group, values), quadrupole);
        /* The parts of a complex number are judged together. */
        include_quality(&achieved, 1.5 * e.error, 1.5 * e.noise, size);
        /* Until the sum settles, its size may be far too large to scale the scans. */
        for (int i = first; i < end; i++)
            scale[start + i] =
                (e.error < size / 8 ? size : LEAST_SIZE * quadrupole) * output_unit(outputs, i);
    }
    return achieved;
}

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    const point_context *c = context;
    const int count = output_count(c->outputs);
    const gsf_options *options = c->options;
    for (int point = 0; point < c->points; point++) {
        widest *record = &c->best[table->width + point].value;
        if (*record <= options->tolerance && !options->lmax)
            continue;
        const output_groups outputs = outputs_of_point(*c->outputs, point);
        job_value values[MAX_OUTPUTS];
        const quality q =
            assess_point(&outputs, options->tolerance, table, point * count, values, scale);
        include_quality(achieved, q.error, q.noise, 1);
        achieved->truncation = fmax(achieved->truncation, q.truncation);
        const double reached = q.error < DBL_MAX ? q.error : DBL_MAX;
        if (options->lmax || reached <= *record) {
            *record = reached;
            memcpy(c->best + (size_t)point * count, values, count * sizeof *values);
        }
    }
    return gsf__job_allocate(result, 0, error);
}

gsf_status gsf__converge_at_points(mode_sum sum, const output_groups *outputs,
                                   const gsf_options *options, job_result *result, gsf_error *error)
{
    const gsf_orbit *orbit = sum.modes.field.orbit;
    const int points = sum.modes.width / output_count(outputs);
    job_result best;
    TRY(gsf__job_allocate(&best, sum.modes.width + points, error));
    for (int i = 0; i < points; i++)
        best.values[sum.modes.width + i].value = DBL_MAX;
    sum.assess = assess;
    sum.assessor_context = &(point_context){outputs, options, points, best.values};
    sum.first_l = 5;
    sum.last_l = last_field_multipole(orbit);
    const gsf_status status = gsf__mode_sum(&sum, options, result, error);
    free(result->values);
    result->values = best.values;
    result->count = best.count;
    result->achieved = 0;
    for (int i = 0; i < points; i++) {
        const double reached = (double)best.values[sum.modes.width + i].value;
        result->achieved = fmax(result->achieved, reached < DBL_MAX ? reached : INFINITY);
    }
    return status;
}
