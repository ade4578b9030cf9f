/* Has a field prepare each point of a grid, before any mode is computed. */
#include "body/force_sum.h"
#include "core/crew.h"
#include "summation/progress.h"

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
    force_sum *sum;
    monitor progress;
    gsf_status status;
    gsf_error *error;
} preparation;

static void prepare_point(void *context, int point, int thread)
{
    preparation *p = context;
    force_sum *f = p->sum;
    if (atomic_load(&p->progress.stop))
        return;
    const int reversed = reversed_point(f->grid.shape, point);
    f->model->prepare(f->model->context, f, point, point <= reversed ? &f->local[point] : NULL);
    if (point < reversed)
        f->local[reversed] = reversed_parts(f->local[point]);
    if (thread == 0 && (p->status = monitor_count(&p->progress, 0, true, p->error)) != GSF_OK)
        atomic_store(&p->progress.stop, true);
}

IN_TWO_STAGES gsf_status gsf__force_prepare(force_sum *f, grid_shape shape, gsf_error *error)
{
    const gsf_options *options = f->options;
    const int points = point_count(shape);
    TRY(gsf__phase_grid(f->orbit, shape, &f->grid, error));
    TRY(gsf__grid_probes(f->orbit, shape, options->basis, f->model->order, component_count(shape),
                         &f->probes, error));
    if (!(f->local = calloc(points, sizeof *f->local)))
        return NO_MEMORY();
    f->threads = gsf__team_size(options);
    preparation p = {.sum = f, .error = error};
    monitor_start(&p.progress, options);
    TRY(gsf__share_out(f->threads, &(crew_tasks){prepare_point, NULL, &p, points}, error));
    return p.status;
}
