/*
 * Places the nodes of the trapezoidal rule evenly in u = (sampling frequency) t + (harmonics) w,
 * where w is the radial anomaly. The first term resolves the waves, and the second a periastron.
 */
#include "arc/sample.h"

/* More could take over a hundred megabytes for each thread. */
enum { MAX_EVENTS = 1 << 16 };

double gsf__node_count(const gsf_orbit *orbit, const arc_outline *outline)
{
    return (2 * arc_length(outline->shape) * gsf__sampling_frequency(orbit, outline) +
            outline->anomalies * outline->harmonics) /
           (2 * (double)PI);
}

/* A node, before the arcs part ways. */
typedef struct {
    radial_place place;
    real turn, phi; /* The change of the polar phase, and the radial part of phi. */
    real factor[DIRECTIONS];
} common_place;

static void set_shares(const gsf_orbit *orbit, const arc_outline *outline, wide r, arc_node *node)
{
    const real distance = gsf__barrier_distance(orbit, outline, r);
    for (int side = 0; side < 2; side++) {
        /* The field outside is R_up times the source that R_in weighs, and the reverse. */
        real share[2] = {1, 0};
        if (outline->window[side].length > 0)
            gsf__smooth_step(outline->window[side], side == GSF_SIDE_UP ? distance : -distance,
                             share);
        for (int i = 0; i < 2; i++) {
            const int solution = i ? side : 1 - side;
            node->share[side][solution] = lane_scalar_of(share[i]);
            node->acts[solution] |= share[i] != 0;
        }
    }
}

/* Returns how many nodes there are, at most `room`. */
static int place_nodes(const gsf_orbit *orbit, const arc_outline *outline, int room,
                       common_place *places)
{
    const double per_time = gsf__sampling_frequency(orbit, outline);
    const double length = arc_length(outline->shape), per_anomaly = outline->harmonics;
    const radial_place *origin = &outline->origin;
    radial_place p = gsf__find_place(orbit, origin, origin, 1, 0, -length);
    const double first =
        (double)(per_time * p.t + per_anomaly * (p.anomaly - origin->anomaly)) / (2 * (double)PI);
    int count = 0;
    for (; count < room; count++) {
        p = gsf__find_place(orbit, origin, &p, per_time, per_anomaly,
                            2 * WIDE_PI * (ceil(first) + count));
        if (p.t >= length)
            break;
        const wide mino_rate = p.at.rate[RATE_MINO];
        const wide step = 2 * WIDE_PI * mino_rate / (per_time * p.t_rate * mino_rate + per_anomaly);
        places[count] = (common_place){
            .place = p,
            .turn = (real)WIDE(remainder)(orbit->polar.upsilon * p.mino, 2 * WIDE_PI),
            .phi = (real)WIDE(remainder)(p.phi, 2 * WIDE_PI),
            .factor = {(real)(step / outline->period) * gsf__taper(outline, (real)p.t),
                       (real)(step / outline->period) * gsf__taper(outline, -(real)p.t)}};
    }
    return count;
}

static void set_angles(const polar_place *polar, arc_event *event)
{
    const real large = REAL(sqrt)((1 + REAL(fabs)(polar->cosine)) / 2);
    const real small = polar->sine / (2 * large);
    const real half_sine = polar->cosine > 0 ? small : large;
    const real half_cosine = polar->cosine > 0 ? large : small;
    event->cosine = lane_scalar_of(polar->cosine);
    event->sine = lane_scalar_of(polar->sine);
    event->half_sine = lane_scalar_of(half_sine);
    event->half_cosine = lane_scalar_of(half_cosine);
    event->half_tangent = lane_scalar_of(half_sine / half_cosine);
    event->half_cotangent = lane_scalar_of(half_cosine / half_sine);
}

static void set_weights(const station *s, double big_l, const common_place *common,
                        const polar_place *polar, arc_node *node, arc_event *event)
{
    const gsf_orbit *orbit = s->modes->orbit;
    const orbit_node *at = &common->place.at;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        if (!node->serves[direction])
            continue;
        const real sign = direction == FORWARDS ? 1 : -1;
        cplx weight[OPERANDS];
        s->field.source(&(source_event){(real)orbit->a, (real)orbit->c.energy, (real)orbit->c.lz,
                                        (real)at->position,
                                        (real)horizon_delta(orbit->a, at->position), polar->cosine,
                                        polar->sine, sign * (real)at->velocity,
                                        sign * polar->velocity},
                        weight);
        double size[OPERANDS];
        for (int i = 0; i < OPERANDS; i++) {
            const cplx w = weight[i] * common->factor[direction];
            event->weight[direction][i] =
                (lane_complex){lane_scalar_of(real_part(w)), lane_scalar_of(imag_part(w))};
            size[i] = size_of(real_part(w)) + size_of(imag_part(w));
        }
        node->size[0] = fmax(node->size[0], size[X_S] + big_l * (size[X_LS] + big_l * size[X_LLS]));
        node->size[1] = fmax(node->size[1], size[DX_S] + big_l * size[DX_LS]);
        node->size[2] = fmax(node->size[2], size[DDX_S]);
    }
}

static void follow_arc(const station *s, int l, int arc, const common_place *places,
                       sampled_arcs *arcs)
{
    const gsf_orbit *orbit = s->modes->orbit;
    const real q = (real)gsf__orbit_polar_node(orbit, s->centre[arc].polar_anomaly).q;
    const polar_place centre = gsf__polar_place(orbit, q);
    for (int n = 0; n < arcs->nodes; n++) {
        const polar_place polar = gsf__polar_place(orbit, q + places[n].turn);
        arc_event *event = &arcs->event[(size_t)arc * arcs->nodes + n];
        const real phi = places[n].phi + (polar.phi - centre.phi);
        event->t = lane_scalar_of(places[n].place.t + (polar.t - centre.t));
        event->phi = lane_scalar_of(phi - 2 * WIDE_PI * nearbyint((double)(phi / (2 * PI))));
        set_angles(&polar, event);
        set_weights(s, l + 0.5, &places[n], &polar, &arcs->node[n], event);
    }
}

/* Makes the grid of radii, on which each solution is wanted only as far as it acts. */
static gsf_status make_grid(const gsf_orbit *orbit, const arc_outline *outline,
                            const common_place *places, sampled_arcs *arcs, gsf_error *error)
{
    const int nodes = arcs->nodes;
    wide *r = malloc((nodes + 1) * sizeof *r);
    if (!r)
        return NO_MEMORY();
    for (int n = 0; n <= nodes; n++)
        r[n] = n < nodes ? places[n].place.at.position : outline->origin.at.position;
    radial_grid *grid = arcs->grid =
        gsf__radial_grid(NULL, orbit->a, 0, &(field_points){.radii = nodes + 1, .r = r});
    free(r);
    if (!grid)
        return NO_MEMORY();
    for (int n = 0; n <= nodes; n++) {
        const int index = grid->point_radius[n];
        if (n == nodes || arcs->node[n].acts[GSF_SIDE_IN])
            grid->in_count = max_int(grid->in_count, index + 1);
        if (n == nodes || arcs->node[n].acts[GSF_SIDE_UP])
            grid->up_first = min_int(grid->up_first, index);
    }
    return GSF_OK;
}

static gsf_status fill(const station *s, const arc_outline *outline, const common_place *places,
                       sampled_arcs *arcs, gsf_error *error)
{
    const gsf_orbit *orbit = s->modes->orbit;
    CHECK(arcs->nodes > 0, GSF_OUT_OF_REACH, "the arcs of l = %d have no length", outline->l);
    arcs->node = calloc(arcs->nodes, sizeof *arcs->node);
    arcs->event = calloc((size_t)s->arcs * arcs->nodes, sizeof *arcs->event);
    if (!arcs->node || !arcs->event)
        return NO_MEMORY();
    for (int n = 0; n < arcs->nodes; n++) {
        for (int direction = 0; direction < DIRECTIONS; direction++)
            arcs->node[n].serves[direction] =
                direction < s->directions && places[n].factor[direction] != 0;
        set_shares(orbit, outline, places[n].place.at.position, &arcs->node[n]);
    }
    for (int arc = 0; arc < s->arcs; arc++)
        follow_arc(s, outline->l, arc, places, arcs);
    return make_grid(orbit, outline, places, arcs, error);
}

gsf_status gsf__sample_arcs(const station *s, const arc_outline *outline, sampled_arcs *arcs,
                            gsf_error *error)
{
    *arcs = (sampled_arcs){0};
    const double expected = gsf__node_count(s->modes->orbit, outline);
    CHECK(expected * s->arcs < MAX_EVENTS, GSF_OUT_OF_REACH,
          "the arcs of l = %d need more than %d samples", outline->l, MAX_EVENTS);
    const int room = (int)expected + 2;
    common_place *places = malloc(room * sizeof *places);
    if (!places)
        return NO_MEMORY();
    arcs->nodes = place_nodes(s->modes->orbit, outline, room, places);
    const gsf_status status = fill(s, outline, places, arcs, error);
    free(places);
    return status;
}
