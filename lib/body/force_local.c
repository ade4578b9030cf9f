/* Has a field prepare each point of a grid. */
#include "body/force_local.h"

/* All of them are conservative. */
static local_parts reversed_parts(local_parts local)
{
    for (int i = 0; i < MAX_COMPONENTS; i++) {
        local.a[i].value *= conservative_sign(i);
        local.b[i].value *= conservative_sign(i);
        local.completed[i].value *= conservative_sign(i);
    }
    return local;
}

typedef struct {
    const force_model *model;
    force_grid *g;
    monitor progress;
} preparation;

static gsf_status prepare_place(void *context, int index, int thread, gsf_error *error)
{
    preparation *p = context;
    const force_model *model = p->model;
    force_grid *g = p->g;
    const place_points place = gsf__points_at_place(g->grid.shape, index);
    model->weigh(model->context, &g->grid, &place, &g->probes);
    for (const int *point = place.point; point < place.point + place.count; point++) {
        const int reversed = reversed_point(g->grid.shape, *point);
        if (*point <= reversed)
            model->set_local(model->context, &g->grid.point[*point], &g->local[*point]);
        if (*point < reversed)
            g->local[reversed] = reversed_parts(g->local[*point]);
    }
    return monitor_count(&p->progress, 0, thread == 0, error);
}

IN_TWO_STAGES gsf_status gsf__force_grid(const force_model *model, grid_shape shape, force_grid *g,
                                         gsf_error *error)
{
    const gsf_orbit *orbit = orbit_of_model(model);
    *g = (force_grid){0};
    TRY(gsf__phase_grid(orbit, shape, &g->grid, error));
    TRY(gsf__grid_probes(orbit, shape, model->options->basis, model->order,
                         component_count(model->kind, shape), &g->probes, error));
    g->local = calloc(point_count(shape), sizeof *g->local);
    crew *threads = gsf__crew_create(min_int(gsf__team_size(model->options), place_count(shape)));
    preparation p = {.model = model, .g = g};
    monitor_start(&p.progress, model->options);
    const gsf_status status =
        g->local && threads
            ? gsf__run_watched(threads, &p.progress, prepare_place, &p, place_count(shape), error)
            : NO_MEMORY();
    gsf__crew_free(threads);
    return status;
}
