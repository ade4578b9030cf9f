/* Quadrature grids along the orbit, on a ladder of sizes. */
#ifndef GSF_GRID_H
#define GSF_GRID_H

#include "summation/batch.h"

enum { GRID_LEVELS = 56 };

/* The number of intervals in half a period. */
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

/* One allocation, or NULL. A circular orbit has 0 intervals; without an orbit there are no nodes.
 */
radial_grid *gsf__radial_grid(const gsf_orbit *orbit, wide a, int intervals, const stations *where);

/* The midpoint rule on half a polar period, which never samples a pole. Or NULL. */
polar_node *gsf__polar_grid(const gsf_orbit *orbit, int nodes);

#endif
