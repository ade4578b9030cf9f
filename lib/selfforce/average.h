/* Regularized averages over proper time of local quantities that are linear in h. */
#ifndef GSF_AVERAGE_H
#define GSF_AVERAGE_H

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

/* The result holds these for each quantity, and then the l-modes of all, l by l. */
enum { AVERAGE_TOTAL, AVERAGE_RECONSTRUCTED, AVERAGE_COMPLETION, AVERAGE_B, AVERAGE_PARTS };

/* Averages on a phase grid, which it refines as needed. */
gsf_status gsf__average_on_grid(const gsf_orbit *orbit, const average_request *request,
                                const gsf_options *options, job_result *result, gsf_error *error);

/*
 * The same for one quantity whose modes and completion have known averages. `sum` is the
 * regularized sum with that summand.
 */
gsf_status gsf__average_by_modes(mode_sum sum, const average_request *request,
                                 const gsf_options *options, job_result *result, gsf_error *error);

#endif
