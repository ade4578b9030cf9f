/* A phase grid, with all that a force needs at its points before any mode is computed. */
#ifndef GSF_FORCE_LOCAL_H
#define GSF_FORCE_LOCAL_H

#include "body/force_model.h"

typedef struct {
    phase_grid grid;
    probe_set probes;
    local_parts *local;
} force_grid;

/* force_grid_free() is due whatever the status. */
gsf_status gsf__force_grid(const force_model *model, grid_shape shape, force_grid *g,
                           gsf_error *error);

static inline void force_grid_free(force_grid *g)
{
    free(g->grid.point);
    gsf__probes_free(&g->probes);
    free(g->local);
    *g = (force_grid){0};
}

#endif
