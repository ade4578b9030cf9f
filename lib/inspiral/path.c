/* Integrates the path of an inspiral, with GSL. */
#include "inspiral/path.h"

#include "orbit/variation.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <string.h>

/* A smaller e takes the rates of this one, as a relative rate of e. Rounding goes as 1/e^2. */
#define LEAST_E (20 * pow(WIDE_EPSILON, 0.4))

typedef struct {
    const double *next;
    size_t stride;
} value_list;

static double next_value(double u, void *context)
{
    (void)u;
    value_list *list = context;
    const double value = *list->next;
    list->next += list->stride;
    return value;
}

/* GSL's view of a curve. It asks for the nodes in their order. */
static gsl_cheb_series series_of(const curve *c, double *scratch)
{
    return (gsl_cheb_series){
        .c = (double *)c->c, .order = c->nodes - 1, .a = c->last, .b = c->first, .f = scratch};
}

void gsf__curve_fit(curve *c, const double *values, size_t stride)
{
    double scratch[MAX_NODES];
    gsl_cheb_series series = series_of(c, scratch);
    gsl_cheb_init(&series, &(gsl_function){next_value, &(value_list){values, stride}}, c->last,
                  c->first);
}

double gsf__curve_at(const curve *c, double u)
{
    const gsl_cheb_series series = series_of(c, NULL);
    return gsl_cheb_eval(&series, u);
}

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

void gsf__weak_field_rates(const gsf_orbit *orbit, double rate[3])
{
    /* Peters, Phys. Rev. 136, B1224 (1964). The last is his form to order e^2. */
    const double square = (double)(orbit->e * orbit->e),
                 scale = -6.4 * pow((double)orbit->given.p, -3.5);
    rate[0] = rate[1] = scale * pow(1 - square, 1.5) * (1 + 7 * square / 8);
    /* Near the innermost stable circle, J_r goes as Omega_r e^2 and its rate as e^2/Omega_r. */
    rate[2] = scale * (11.0 / 3 + square) * (double)(orbit->omega_theta / orbit->omega_r);
}

/* The derivatives of the separatrix by e and by x. On it, r2 - r3 stays 0. */
static void separatrix_slopes(const elements *orbit, double u, double slope[2])
{
    const widest h = sqrt(WIDEST_EPSILON) * 16, x_step = orbit->x > 0 ? -h : h;
    const elements on = {orbit->a, orbit->p - gap_at(u), orbit->e, orbit->x};
    const elements moved[4] = {on,
                               {on.a, on.p + h, on.e, on.x},
                               {on.a, on.p, on.e + h, on.x},
                               {on.a, on.p, on.e, on.x + x_step}};
    wide gap[4];
    for (int i = 0; i < 4; i++) {
        orbit_constants c;
        gsf__orbit_solve(&moved[i], &c);
        gap[i] = c.gap;
    }
    slope[0] = (double)(-(gap[2] - gap[0]) / (gap[1] - gap[0]));
    slope[1] = (double)(-(gap[3] - gap[0]) / (gap[1] - gap[0]) * (wide)(h / x_step));
}

/* The rates of p, e^2 and x. */
static void drift_at(const flux_model *model, const gsf_orbit *orbit, double u,
                     wide drift[SMOOTH_ELEMENTS])
{
    double rate[3];
    gsf__weak_field_rates(orbit, rate);
    for (int i = 0; i < 3; i++)
        rate[i] *= gsf__curve_at(&model->rate[i], u) + model->offset[i] +
                   model->slope[i] * (u - model->pivot);
    const wide x = orbit->x, turning = (1 - x) * (1 + x) * rate[1];
    const wide of_action[ACTIONS] = {x * rate[0] + turning,
                                     (1 - WIDE(fabs)(x)) * rate[0] - sense_of(x) * turning,
                                     orbit->e * orbit->e * rate[2]};
    constants_change change = {0};
    for (int action = 0; action < ACTIONS; action++) {
        const constants_change unit = gsf__vary_action(orbit, action);
        change.energy += unit.energy * of_action[action];
        change.lz += unit.lz * of_action[action];
        change.carter += unit.carter * of_action[action];
    }
    job_value response[SMOOTH_ELEMENTS];
    gsf__vary_elements(orbit, &change, response);
    for (int i = 0; i < SMOOTH_ELEMENTS; i++)
        drift[i] = (wide)response[i].value;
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
    wide drift[SMOOTH_ELEMENTS];
    double separatrix[2];
    drift_at(q->model, orbit, u, drift);
    separatrix_slopes(&here, u, separatrix);
    const wide e = orbit->e;
    const double rate[UNKNOWNS] = {
        [PATH_E] = e > 0 ? (double)(drift[OF_E_SQUARE] / (2 * e * e)) * y[PATH_E] : 0,
        [PATH_X] = q->kind->inclined ? (double)drift[OF_X] : 0,
        [PATH_T] = 1,
        [PATH_RADIAL] = (double)orbit->omega_r,
        [PATH_POLAR] = (double)orbit->omega_theta,
        [PATH_PRECESSION] = (double)(orbit->omega_phi - sense_of(orbit->x) * orbit->omega_theta)};
    gsf_orbit_free(orbit);
    const double gap_rate =
        (double)drift[OF_P] - separatrix[0] * rate[PATH_E] - separatrix[1] * rate[PATH_X];
    CHECK(gap_rate < 0, GSF_OUT_OF_REACH,
          "at p = %g and e = %g the orbit does not approach the separatrix", (double)here.p,
          (double)here.e);
    for (int i = 0; i < UNKNOWNS; i++)
        slope[i] = rate[i] * 3 * gap_at(u) / (tanh(u) * gap_rate);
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
