/* The spherical harmonics of one m at the polar nodes and at the angles of the field points. */
#ifndef GSF_HARMONIC_TABLE_H
#define GSF_HARMONIC_TABLE_H

#include "harmonics/internal.h"
#include "summation/grid.h"

/*
 * A row holds Y and Y' at each node. Then, for each angle and for its mirror pi - theta unless it
 * is the equator, it holds the derivatives up to the order of the points.
 */
typedef struct {
    int m, nodes;
    int first, last; /* The j of its rows. */
    int columns;
    lane_scalar y[];
} harmonic_table;

static inline int angle_columns(const field_points *points)
{
    return (points->equator ? 1 : 2) * (points->order + 1);
}

/* Scratch memory for building tables. */
typedef struct {
    spherical_basis basis;
    wide values[MAX_BAND_ROWS][MAX_DERIVATIVE + 1];
} harmonic_scratch;

/* One allocation, or NULL. `polar` is NULL without an orbit. */
harmonic_table *gsf__harmonic_table(int s, int m, int first, int last, const polar_grid *polar,
                                    const field_points *points, harmonic_scratch *scratch);

#endif
