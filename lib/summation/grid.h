/* Quadrature grids along the orbit, on a ladder of sizes. */
#ifndef GSF_GRID_H
#define GSF_GRID_H

#include "orbit/internal.h"
#include "radial/radius.h"

enum { BOTH_SIDES = 1 << GSF_SIDE_IN | 1 << GSF_SIDE_UP };

/* Where, besides the orbit, the modes are wanted: at some radii, and at some angles. */
typedef struct {
    int radii, angles;
    const wide *r, *theta;
    unsigned sides; /* Bit `side` is set if the field of that side is wanted. */
    int order;      /* Of the derivatives. */
    bool equator;   /* The one angle is pi/2. Otherwise each is wanted at pi - theta too. */
} field_points;

static inline int side_count(const field_points *points)
{
    return points->sides == BOTH_SIDES ? 2 : 1;
}

/* Side i of those that are wanted. */
static inline gsf_side wanted_side(const field_points *points, int i)
{
    return i == 0 && points->sides & 1U << GSF_SIDE_IN ? GSF_SIDE_IN : GSF_SIDE_UP;
}

/*
 * The phase omega t + k q_theta + n q_r - m phi at an event, as the turns that each of m, k and n
 * adds. The coarse parts are short enough for their share to be exact, however large n is.
 */
typedef struct {
    double coarse[3];
    lane_scalar fine[3];
} event_phase;

/* For q_r and q_theta of 0, t and phi may be whole, and otherwise their oscillating parts. */
GSF_PRIVATE event_phase gsf__event_phase(const gsf_orbit *orbit, wide t, wide phi, wide q_r,
                                         wide q_theta);

/* A node of the radial integral. It stands for the way out and the way back. */
typedef struct {
    int radius;
    int moments; /* How many powers of a cos(theta)/r stand above round-off here. */
    event_phase phase;
    lane_scalar inverse_r;
    lane_scalar even[3], odd[3]; /* Sum and difference of weight (l.u)^j over the two. */
} radial_node;

/* The trapezoidal rule on half a radial period, and every radius at which R is needed. */
typedef struct {
    int nodes, radii;
    int in_count, up_first; /* In is solved below the first of these, and Up from the second. */
    lane_scalar inverse_gamma;
    wide *r; /* Of each node. */
    radial_node *node;
    radius *radius;
    int *point_radius; /* The index of each radius of the field points. */
} radial_grid;

/* A node of the polar integral, where sqrt(2) conj(zeta) m.u = i around -+ across. */
typedef struct {
    wide theta;
    event_phase phase;
    lane_scalar weight, cosine, sine, inverse_sine, around, across;
} polar_node;

/* The midpoint rule on half a polar period. It never samples a pole, and is symmetric. */
typedef struct {
    int nodes;
    polar_node node[];
} polar_grid;

enum { GRID_LEVELS = 56, MAX_MOMENTS = 400 };

/* The number of intervals in half a period. Finer steps would waste fewer nodes and more grids. */
static inline int grid_size(int level)
{
    int size = 2;
    while (level-- > 0)
        size += (size + 5) / 6;
    return size;
}

/* The lowest level with at least this many; GRID_LEVELS if there is none. */
static inline int grid_level(double intervals)
{
    int level = 0;
    for (int size = 2; size < intervals && level < GRID_LEVELS; level++)
        size += (size + 5) / 6;
    return level;
}

/* The `moments` of a node at radius r; above MAX_MOMENTS if there are too many. */
int gsf__moment_count(const gsf_orbit *orbit, wide r);

/* Each is one allocation, or NULL. With e = 0 there is one node, and with no orbit none. */
radial_grid *gsf__radial_grid(const gsf_orbit *orbit, wide a, int intervals,
                              const field_points *points);
polar_grid *gsf__polar_grid(const gsf_orbit *orbit, int nodes);

#endif
