/* Tabulates spherical harmonics for the kernels. */
#include "summation/harmonic_table.h"

/* Copies the derivatives up to `order`, which the scratch holds, from `column` on. */
static void store(const harmonic_scratch *scratch, int column, int order, harmonic_table *table)
{
    for (int j = table->first; j <= table->last; j++)
        for (int d = 0; d <= order; d++)
            table->y[(size_t)(j - table->first) * table->columns + column + d] =
                lane_scalar_of(j < scratch->basis.first ? 0 : scratch->values[j][d]);
}

harmonic_table *gsf__harmonic_table(int s, int m, int first, int last, const polar_grid *polar,
                                    const field_points *points, harmonic_scratch *scratch)
{
    const int nodes = polar ? polar->nodes : 0, order = points->order;
    const int columns = 2 * nodes + points->angles * angle_columns(points);
    harmonic_table *table =
        malloc(sizeof *table + (size_t)(last - first + 1) * columns * sizeof *table->y);
    if (!table)
        return NULL;
    *table = (harmonic_table){m, nodes, first, last, columns};
    gsf__basis_start(&scratch->basis, s, m);
    gsf__basis_extend(&scratch->basis, last);

    /* On the equator the one node is also the one angle. */
    const bool shared = nodes == 1 && points->equator;
    for (int i = 0; i < nodes; i++) {
        gsf__basis_evaluate(&scratch->basis, last, polar->node[i].theta,
                            shared ? max_int(order, 1) : 1, scratch->values);
        store(scratch, 2 * i, 1, table);
    }
    for (int i = 0, column = 2 * nodes; column < columns; i++, column += order + 1) {
        const wide theta = i % 2 ? WIDE_PI - points->theta[i / 2] : points->theta[i / 2];
        if (!shared)
            gsf__basis_evaluate(&scratch->basis, last, theta, order, scratch->values);
        store(scratch, column, order, table);
    }
    return table;
}
