/*
 * Windows, which keep the sum over n from cancelling. docs/windows.md derives them.
 *
 * A window is a smooth step across the orbit, in rho = ln(r - 1 + sqrt(Delta)). The source inside
 * its edge acts through R_in(r') R_up(r), and that outside through R_up(r') R_in(r).
 */
#ifndef GSF_WINDOW_H
#define GSF_WINDOW_H

#include "summation/grid.h"

/* Under the barrier the radial solutions grow and decay as exp(+-l rho). */
static inline wide exp_rho(wide a, wide r)
{
    return r - 1 + WIDE(sqrt)(horizon_delta(a, r));
}

typedef enum {
    WINDOWS_NONE,
    WINDOWS_AT_POINTS,  /* Edge side_count() i + j serves side j at radius i of the field points. */
    WINDOWS_FOR_AVERAGE /* The edges cut the orbit into zones, from before it to after it. */
} window_use;

/* The windows of one multipole. */
typedef struct {
    int l;
    window_use use; /* WINDOWS_NONE if that l needs none. */
    int edges;
    int lag;       /* The zone after edge z is served by edge z + 1 + lag, or else the last. */
    wide distance; /* From a field point to its edge, or from one zone's edge to the next. */
    wide width;    /* The step is erfc((rho - edge)/width)/2. */
} window_shape;

/* The shares of the source at a node that count as inside and as outside an edge. */
typedef struct {
    lane_scalar share[2]; /* By the side of the solution that weighs it. */
} window_weight;

/* The nodes before `first` are wholly inside, and those from `end` on wholly outside. */
typedef struct {
    int first, end;
    const window_weight *weight; /* From `first` on. */
} window_edge;

typedef struct {
    window_shape shape;
    window_edge edge[];
} window_table;

/* The range of rho. Without windows the sum of one l cancels by exp(l times this). */
double gsf__radial_span(const gsf_orbit *orbit);

/* Below this a window is too near the body, for a field that `lingers`. */
double gsf__least_cancellation(const gsf_orbit *orbit);

/* Chooses windows that let the sum of one l cancel by about exp(`cancellation`). */
window_shape gsf__window_shape(const gsf_orbit *orbit, const field_points *points, window_use use,
                               double cancellation, int l);

/* Their weights on a grid: one allocation, or NULL. */
window_table *gsf__window_table(const gsf_orbit *orbit, const field_points *points,
                                const window_shape *shape, const radial_grid *grid);

#endif
