/* All that the job of a force knows of a field. */
#ifndef GSF_FORCE_MODEL_H
#define GSF_FORCE_MODEL_H

#include "body/force_curves.h"
#include "body/regularized.h"

/* The parts that need no mode sum, at one point. */
typedef struct {
    gsf_estimate a[MAX_COMPONENTS], b[MAX_COMPONENTS];
    gsf_estimate completed[MAX_COMPONENTS], dipole[MAX_COMPONENTS];
} local_parts;

enum { LOSS_E, LOSS_LZ, LOSS_Q, LOSSES };

typedef struct {
    const force_kind *kind;
    mode_sum sum; /* From gsf__regularized_sum(). */
    arc_field arcs;
    int order; /* Of the derivatives that its probes see. */
    const gsf_options *options;
    const void *context;

    /* Sets the weights of the probes at some points that have the same r and theta. */
    void (*weigh)(const void *context, const phase_grid *grid, const place_points *place,
                  probe_set *probes);
    void (*set_local)(const void *context, const grid_point *at, local_parts *local);

    /*
     * The largest covariant components of the total and of the completion are given, the second in
     * `natural`. This may put other natural sizes there: see reference_size(). Or NULL.
     */
    void (*natural_sizes)(const gsf_orbit *orbit, const double total[MAX_COMPONENTS],
                          double natural[MAX_COMPONENTS]);

    /*
     * `weight` holds the weights of the components of an acceleration in a loss. This makes them
     * those of the field's own components. Or NULL.
     */
    void (*adapt_loss)(const gsf_orbit *orbit, const grid_point *at, int loss,
                       real weight[MAX_COMPONENTS]);
} force_model;

static inline const gsf_orbit *orbit_of_model(const force_model *model)
{
    return model->sum.modes.field.orbit;
}

#endif
