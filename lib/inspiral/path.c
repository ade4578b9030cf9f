/* Integrates the path of an inspiral, with GSL. */
#include "inspiral/path.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <string.h>

/* A smaller e takes the rates of this one, as a relative rate of e. Rounding goes as 1/e^2. */
#define LEAST_E (20 * pow(WIDE_EPSILON, 0.4))

static elements elements_at(double a, double u, double e, double x)
{
    elements orbit = {a, 0, fmin(e, MAX_E), fmax(fmin(x, 1), -1)};
    orbit.p = gsf__separatrix(&orbit, 16 * WIDE_EPSILON) + gap_at(u);
    return orbit;
}

elements gsf__path_elements(const path_kind *kind, double u, const double y[UNKNOWNS])
{
    /* An inclined orbit stays so, though x may round to 1. */
    const double most = kind->inclined ? 1 - DBL_EPSILON : 1;
    return elements_at(kind->a, u, kind->eccentric ? fmax(y[PATH_E], LEAST_E) : 0,
                       fmax(fmin(y[PATH_X], most), -most));
}

typedef struct {
    const path_kind *kind;
    const flux_model *model;
    gsf_status status;
    gsf_error *error;
} equations;

static gsf_status derivatives(const equations *q, double u, const double *y, double *slope,
                              gsf_error *error)
{
    const elements here = gsf__path_elements(q->kind, u, y);
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&here, &orbit, error));
    const element_rates drift = gsf__model_rates(q->model, orbit, u, gap_at(u));
    const double e = (double)orbit->e;
    const double rate[UNKNOWNS] = {
        [PATH_E] = e > 0 ? drift.e_square / (2 * e * e) * y[PATH_E] : 0,
        [PATH_X] = plane_drifts(q->kind) ? drift.x : 0,
        [PATH_T] = 1,
        [PATH_RADIAL] = (double)orbit->omega_r,
        [PATH_POLAR] = (double)orbit->omega_theta,
        [PATH_PRECESSION] = (double)(orbit->omega_phi - sense_of(orbit->x) * orbit->omega_theta)};
    gsf_orbit_free(orbit);
    for (int i = 0; i < UNKNOWNS; i++) {
        slope[i] = rate[i] * 3 * gap_at(u) / (tanh(u) * drift.gap);
        CHECK(isfinite(slope[i]), GSF_OUT_OF_REACH,
              "at p = %g and e = %g its rates leave the floating-point range", (double)here.p, e);
    }
    return GSF_OK;
}

/* After GSL_FAILURE the stepper tries a shorter step, and after GSL_EBADFUNC it stops. */
static int right_side(double u, const double y[], double slope[], void *context)
{
    equations *q = context;
    const gsf_status status = derivatives(q, u, y, slope, q->error);
    q->status = status == GSF_OK ? q->status : status;
    return status == GSF_OK ? GSL_SUCCESS
                            : (status == GSF_OUT_OF_MEMORY ? GSL_EBADFUNC : GSL_FAILURE);
}

gsf_status gsf__follow(const path_kind *kind, const flux_model *model, double accuracy, double u,
                       const double y[UNKNOWNS], int count, const double *stops,
                       double (*values)[PATH_VALUES], gsf_error *error)
{
    enum { MAX_STEPS = 500 };
    gsf_error cause = {"its equations need too many steps"};
    equations q = {kind, model, GSF_OUT_OF_REACH, &cause};
    const gsl_odeiv2_system system = {right_side, NULL, UNKNOWNS, &q};
    /* The time and the phases are above 1 wherever they matter, and need only a relative error. */
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(
        &system, accuracy < 1e-9 ? gsl_odeiv2_step_rk8pd : gsl_odeiv2_step_rkck, -u / 8, accuracy,
        accuracy);
    if (!driver)
        return NO_MEMORY();
    gsl_odeiv2_driver_set_nmax(driver, MAX_STEPS);
    double now[UNKNOWNS];
    memcpy(now, y, sizeof now);
    int done = 0;
    for (; done < count && gsl_odeiv2_driver_apply(driver, &u, stops[done], now) == GSL_SUCCESS;
         done++) {
        memcpy(values[done], now, sizeof now);
        values[done][PATH_P] = (double)elements_at(kind->a, u, fmax(now[PATH_E], 0), now[PATH_X]).p;
    }
    gsl_odeiv2_driver_free(driver);
    CHECK(done == count, q.status == GSF_OUT_OF_MEMORY ? q.status : GSF_OUT_OF_REACH,
          "the inspiral cannot be followed: %.200s", cause.message);
    return GSF_OK;
}

gsf_status gsf__trace(const path_kind *kind, const double start[UNKNOWNS], const flux_model *model,
                      double accuracy, int nodes, node_values values, gsf_error *error)
{
    const curve *range = model->function;
    double stops[MAX_NODES];
    for (int j = 0; j < nodes; j++)
        stops[j] = chebyshev_node(range->first, range->last, nodes, j);
    return gsf__follow(kind, model, accuracy, range->first, start, nodes, stops, values, error);
}
