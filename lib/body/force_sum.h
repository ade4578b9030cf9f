/* The steps of the force's job. */
#ifndef GSF_FORCE_SUM_H
#define GSF_FORCE_SUM_H

#include "body/force.h"
#include "body/regularized.h"

/* The parts that need no mode sum, at one point. */
typedef struct {
    gsf_estimate a[MAX_COMPONENTS], b[MAX_COMPONENTS];
    gsf_estimate completed[MAX_COMPONENTS], dipole[MAX_COMPONENTS];
    double noise[MAX_COMPONENTS]; /* Of the latest total. */
} local_parts;

typedef struct force_sum force_sum;

/* All that the job knows of a field. */
typedef struct {
    mode_sum sum; /* From gsf__regularized_sum(). */
    int order;    /* Of the derivatives that its probes see. */
    /* Sets the weights of the probe at a point and, unless `local` is NULL, the parts there. */
    void (*prepare)(const void *context, force_sum *f, int point, local_parts *local);
    const void *context;
} force_model;

/* A first `shape` of 0 by 0 leaves the choice to the job. Any other is taken without a trial. */
gsf_status gsf__force_compute(const force_model *model, grid_shape shape,
                              const gsf_options *options, job_result *result, gsf_error *error);

/* One sum over modes, on one grid. */
struct force_sum {
    const force_model *model;
    const gsf_orbit *orbit;
    const gsf_options *options;
    phase_grid grid;
    probe_set probes;
    local_parts *local;
    int threads; /* For the work at each point. */
};

/* Sets up all but the first three members. force_sum_free() is due whatever the status. */
gsf_status gsf__force_prepare(force_sum *f, grid_shape shape, gsf_error *error);

static inline void force_sum_free(force_sum *f)
{
    free(f->grid.point);
    gsf__probes_free(&f->probes);
    free(f->local);
}

/* Allocates a result with the l-modes of the table, and the parts up to GSF_FORCE_DIPOLE. */
gsf_status gsf__force_regularize(const force_sum *f, const lmode_table *table, job_result *result,
                                 gsf_error *error);

/* Adds the one-sided sums and the parameters, which the tolerance does not concern. */
gsf_status gsf__force_one_sided(const force_sum *f, const job_result *result, gsf_error *error);

/* Adds the losses to a result on an unstaggered grid. */
gsf_status gsf__force_losses(const gsf_orbit *orbit, const gsf_options *options,
                             const job_result *result, gsf_error *error);

/* (outside + sign inside)/2 of an l-mode that a result holds, before published_lmode(). */
static inline gsf_estimate stored_lmode(const job_result *result, grid_shape shape, int l,
                                        int point, int component, int sign)
{
    gsf_estimate of[2];
    for (int side = 0; side < 2; side++) {
        const job_value v = curve_of(result, shape, lmode_curve(l, side), component).value[point];
        of[side] = (gsf_estimate){(real)v.value, (real)v.error / 2};
    }
    return combine(0.5 * sign, of[GSF_SIDE_IN], 0.5, of[GSF_SIDE_UP]);
}

#endif
