/* Sorts points into groups, and keeps the trouble of one point from the others. */
#include "summation/point_map.h"

#include "core/crew.h"
#include "kerr/kerr.h"

/* Larger groups share more of their modes, and take more memory. */
enum { MAX_COLUMNS = 16384, MAX_PROBES = 256, MAX_POINTS = 100000000 };

/* A group sums every radius with every angle. This many pairs cost less than the modes do. */
enum { FREE_PAIRS = 48 };

/* A group runs to the multipole that its point nearest to the body needs, and that goes as the
 * inverse of the distance. So distances differ by at most this factor. */
#define DISTANCE_RATIO 1.5

/* A picture has very many of these, so they only refer to the caller's points. */
typedef struct {
    const gsf_point *at;
    double distance;
    gsf_side side;
    bool timed; /* Its t keeps it from sharing a radial factor. */
} listed_point;

static field_point located(const listed_point *point)
{
    return point_on_side(point->at, point->side);
}

typedef struct {
    const point_map *map;
    gsf_options options;
    gsf_status *statuses;
    size_t count;
    const gsf_point *points;
    listed_point *list;
    field_point *scratch; /* For the points of a group. */
    size_t failures, first_failure;
    gsf_error cause;
} mapping;

static int compare(widest u, widest v)
{
    return (u > v) - (u < v);
}

static int in_order(const void *left, const void *right)
{
    const listed_point *u = left, *v = right;
    const int keys[] = {compare(u->side, v->side), u->timed ? compare(u->at->t, v->at->t) : 0,
                        compare(u->at->r, v->at->r), compare(u->at->theta, v->at->theta)};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (keys[i])
            return keys[i];
    return (u->at > v->at) - (u->at < v->at);
}

/* How many of the sorted points, from the first, make a group. */
static int group_length(const point_map *map, const listed_point *point, size_t available)
{
    widest angle[MAX_PROBES] = {point->at->theta};
    int count = 1, radii = 1, angles = 1, probes = 1;
    double nearest = point->distance, furthest = nearest;
    for (; (size_t)count < available && (count + 1) * map->outputs <= MAX_COLUMNS; count++) {
        const field_point at = located(&point[count]), before = located(&point[count - 1]);
        const bool new_radius = !share_radial_factor(map->orbit, &at, &before);
        if (at.side != before.side || (!map->orbit && at.t != before.t))
            break;
        if (!new_radius && at.theta == before.theta)
            continue;
        int known = 0;
        while (known < angles && angle[known] != at.theta)
            known++;
        radii += new_radius;
        nearest = fmin(nearest, point[count].distance);
        furthest = fmax(furthest, point[count].distance);
        if (++probes > MAX_PROBES || furthest > DISTANCE_RATIO * nearest ||
            radii * (angles + (known == angles)) > max_int(FREE_PAIRS, 2 * probes))
            break;
        if (known == angles)
            angle[angles++] = at.theta;
    }
    return count;
}

static void settle(mapping *m, const gsf_point *point, gsf_status status, const job_value *outputs,
                   const gsf_error *cause)
{
    const size_t index = (size_t)(point - m->points);
    m->statuses[index] = status;
    m->map->take(m->map->context, index, outputs);
    if (status != GSF_OK && (m->failures++ == 0 || index < m->first_failure)) {
        m->first_failure = index;
        m->cause = *cause;
    }
}

/*
 * Sums a group, at first without escalation. Its points that miss are tried again, in ever smaller
 * groups, unless they had every multipole that they would have had alone.
 */
static gsf_status run_group(mapping *m, listed_point *point, int count, bool again,
                            gsf_error *error)
{
    const point_map *map = m->map;
    gsf_options options = m->options;
    options.escalate &= again || count == 1;
    for (int i = 0; i < count; i++)
        m->scratch[i] = located(&point[i]);
    job_result result = {0};
    gsf_error cause = {"the call was stopped before its turn"};
    const gsf_status status =
        options.budget->spent
            ? GSF_OUT_OF_REACH
            : map->run(map->context, &(point_group){count, m->scratch}, &options, &result, &cause);
    const bool stopped = options.budget->spent;
    CHECK(has_result(status) || status == GSF_OUT_OF_REACH || (stopped && status == GSF_CANCELLED),
          status, "%s", cause.message);
    const int last_l =
        options.lmax || !map->orbit ? options.lmax : last_field_multipole(map->orbit);
    const bool exhausted = has_result(status) && result.lmax >= last_l && (again || !result.noisy);
    int missed = 0;
    for (int i = 0; i < count; i++) {
        const job_value *outputs = result.values ? result.values + (size_t)i * map->outputs : NULL;
        const widest achieved = outputs ? result.values[count * map->outputs + i].value : INFINITY;
        if (status == GSF_OK || achieved + REAL_EPSILON <= options.tolerance)
            settle(m, point[i].at, GSF_OK, outputs, NULL);
        else if (count == 1 || stopped || exhausted)
            settle(m, point[i].at, status, outputs, &cause);
        else
            point[missed++] = point[i];
    }
    free(result.values);
    const int half = again && missed == count ? count / 2 : 0;
    if (half > 0)
        TRY(run_group(m, point, half, true, error));
    return missed > 0 ? run_group(m, point + half, missed - half, true, error) : GSF_OK;
}

/* Checks a point, and finds its side and its distance from the body's sphere. */
static gsf_status list_point(const point_map *map, const gsf_point *point, listed_point *listed,
                             gsf_error *error)
{
    TRY(gsf__check_point(map->a, point, map->anywhere, error));
    *listed = (listed_point){point, 1, map->side, !is_stationary(map->orbit)};
    if (!map->orbit)
        return GSF_OK;
    field_point at;
    TRY(gsf__locate_point(map->orbit, point, map->anywhere, &at, error));
    listed->side = at.side;
    const orbit_constants *c = &map->orbit->c;
    const wide ratio = at.side == GSF_SIDE_UP ? point->r / c->r1 : c->r2 / point->r;
    listed->distance = fmin(fmax(log((double)ratio), 0.02), 1);
    return GSF_OK;
}

static gsf_status run_all(void *context, gsf_error *error)
{
    mapping *m = context;
    listed_point *list = m->list;
    size_t valid = 0;
    for (size_t i = 0; i < m->count; i++) {
        gsf_error cause;
        const gsf_status status = list_point(m->map, &m->points[i], &list[valid], &cause);
        if (status == GSF_OK)
            valid++;
        else
            settle(m, &m->points[i], status, NULL, &cause);
    }
    qsort(list, valid, sizeof *list, in_order);
    for (size_t done = 0; done < valid;) {
        const int length = group_length(m->map, list + done, valid - done);
        TRY(run_group(m, list + done, length, false, error));
        done += length;
    }
    return GSF_OK;
}

gsf_status gsf__map_points(const point_map *map, size_t count, const gsf_point *points,
                           gsf_status *statuses, gsf_error *error)
{
    REQUIRE(points, "%s is NULL", statuses ? "points" : "point");
    REQUIRE(count <= MAX_POINTS, "count = %zu is above the limit of %d", count, MAX_POINTS);
    const size_t longest = count < MAX_COLUMNS ? count : MAX_COLUMNS;
    field_point *scratch = malloc(longest * sizeof *scratch + (count + 1) * sizeof(listed_point));
    if (!scratch)
        return NO_MEMORY();
    gsf_status single = GSF_OK;
    mapping m = {.map = map,
                 .options = *map->options,
                 .statuses = statuses ? statuses : &single,
                 .count = count,
                 .points = points,
                 .list = (listed_point *)(scratch + longest),
                 .scratch = scratch};
    m.options.threads = gsf__team_size(map->options);
    time_budget budget;
    gsf__start_budget(&m.options, &budget);
    const gsf_status status = gsf__with_room(run_all, &m, error);
    free(scratch);
    TRY(status);
    CHECK(statuses || single == GSF_OK, single, "%s", m.cause.message);
    CHECK(m.failures == 0, GSF_TOLERANCE_NOT_MET,
          "%zu of %zu points failed or missed; point %zu: %.190s", m.failures, count,
          m.first_failure, m.cause.message);
    return GSF_OK;
}
