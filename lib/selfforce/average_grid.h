/* Local quantities that are linear in h, as probes on a phase grid. */
#ifndef GSF_AVERAGE_GRID_H
#define GSF_AVERAGE_GRID_H

#include "body/phase_grid.h"
#include "metric/internal.h"

enum { MAX_AVERAGED = 7 };

/* The context of the observable at each point. */
typedef struct {
    const void *data;
    const grid_point *point;
    wide radial_anomaly, polar_anomaly;
    comoving body;
} point_of_average;

typedef struct {
    int power;    /* Its l-modes go as L^power, L^(power - 2) and so on. */
    bool b_known; /* The first of those coefficients is `b`. */
    gsf_estimate b;
    const gsf_estimate *completed; /* The average of the completion if it is known, or NULL. */
    double natural_size;           /* See reference_size(). If 0, it is that of the completion. */
    double terms;                  /* The size of terms that cancel within the completion. */
    double uncertainty;            /* An error of the observable itself. */
} averaged_quantity;

typedef struct {
    int count;
    averaged_quantity quantity[MAX_AVERAGED];
    int order; /* Of the derivatives of h that the observable uses. */
    observable *observe;
    const void *data;
    double magnification; /* By how much more than its average the observable varies; or 0. */
    bool fit_b;           /* An unknown B is wanted too. */
} average_request;

typedef struct {
    phase_grid grid;
    probe_set probes;
    gsf_estimate *at_points; /* Scratch, for each quantity at every point. */
} average_grid;

/* average_grid_free() is due whatever the status. */
gsf_status gsf__average_grid(const gsf_orbit *orbit, const average_request *request,
                             grid_shape shape, const gsf_options *options, average_grid *g,
                             gsf_error *error);

static inline void average_grid_free(average_grid *g)
{
    free(g->grid.point);
    gsf__probes_free(&g->probes);
    free(g->at_points);
    *g = (average_grid){0};
}

/* The average of each quantity for the completion, as the mean of its sides. */
gsf_status gsf__average_completion(const gsf_orbit *orbit, const average_request *request,
                                   const average_grid *g, double tolerance, gsf_estimate *mean,
                                   gsf_error *error);

#endif
