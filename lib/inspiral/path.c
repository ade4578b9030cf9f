/* Integrates the path of an inspiral, with GSL. */
#include "inspiral/path.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

/* The error of one step. It is so small that the choice of steps leaves no trace in a phase. */
#define FULL_ACCURACY fmax(1e-13, 1e4 * WIDE_EPSILON)

gapped_orbit gsf__path_orbit(const path_start *from, double s, double e, double x)
{
    const double most = fabs(from->x) != 1 ? fmax(1 - DBL_EPSILON, fabs(from->x)) : 1;
    return (gapped_orbit){from->a, gap_at(u_along(from, s)), from->e > 0 ? fmax(e, DBL_MIN) : 0,
                          fmax(fmin(x, most), -most)};
}

void gsf__path_slopes(const path_start *from, double s, const flux_response *r,
                      const double q[FLUX_FUNCTIONS], double slope[PATH_VALUES])
{
    const gsf_orbit *orbit = &r->geodesic.orbit;
    const element_rates drift = gsf__rates_of_functions(r, q);
    const double rate[PATH_S] = {[PATH_E] = drift.e,
                                 [PATH_X] = drift.x,
                                 [PATH_T] = 1,
                                 [PATH_RADIAL] = (double)orbit->omega_r,
                                 [PATH_POLAR] = (double)orbit->omega_theta,
                                 [PATH_PRECESSION] = (double)r->geodesic.precession,
                                 [PATH_P] = rate_of_p(r, drift)};
    const double u = u_along(from, s);
    const double t_by_s = from->heading * 3 * gap_at(u) / (tanh(u) * drift.gap);
    for (int v = 0; v < PATH_S; v++)
        slope[v] = rate[v] * t_by_s;
    slope[PATH_S] = 1;
}

station gsf__path_origin(const path_start *from)
{
    const wide p = separatrix_p(from->a, from->e, from->x) + gap_at(from->u);
    return (station){{[PATH_E] = from->e, [PATH_X] = from->x, [PATH_P] = (double)p}};
}

typedef struct {
    const path_equations *path;
    flux_response response; /* Of the last orbit. */
    gsf_error obstacle;
    gsl_odeiv2_system system;
    gsl_odeiv2_driver *driver;
} integrator;

static gsf_status slopes_at(integrator *in, double s, const double *y, double slope[PATH_VALUES],
                            gsf_error *error)
{
    const path_equations *p = in->path;
    const gapped_orbit orbit = gsf__path_orbit(&p->from, s, y[PATH_E], y[PATH_X]);
    TRY(gsf__flux_response(&orbit, &in->response, error));
    double q[FLUX_FUNCTIONS];
    p->law.at(p->law.context, u_along(&p->from, s), &orbit, q);
    gsf__path_slopes(&p->from, s, &in->response, q, slope);
    for (int v = 0; v < PATH_VALUES; v++)
        CHECK(isfinite(slope[v]), GSF_OUT_OF_REACH,
              "at a gap of %g and e = %g its rates leave the floating-point range", orbit.gap,
              orbit.e);
    return GSF_OK;
}

/* After GSL_FAILURE the stepper tries a shorter step. */
static int right_side(double s, const double y[], double slope[], void *context)
{
    integrator *in = context;
    double all[PATH_VALUES];
    if (slopes_at(in, s, y, all, &in->obstacle) != GSF_OK)
        return GSL_FAILURE;
    memcpy(slope, all, UNKNOWNS * sizeof *all);
    return GSL_SUCCESS;
}

static gsf_status open_integrator(const path_equations *p, double accuracy, integrator *in,
                                  gsf_error *error)
{
    enum { MAX_STEPS = 1000 };
    *in = (integrator){.path = p,
                       .obstacle = {"its equations need too many steps"},
                       .system = {right_side, NULL, UNKNOWNS, in}};
    accuracy = fmax(accuracy, FULL_ACCURACY);
    /* The time and the phases are above 1 wherever they matter, and need only a relative error. */
    in->driver = gsl_odeiv2_driver_alloc_y_new(
        &in->system, accuracy < 1e-8 ? gsl_odeiv2_step_rk8pd : gsl_odeiv2_step_rkck, p->from.u / 8,
        accuracy, accuracy);
    if (!in->driver)
        return NO_MEMORY();
    gsl_odeiv2_driver_set_nmax(in->driver, MAX_STEPS);
    return GSF_OK;
}

static gsf_status advance(integrator *in, double s, station *at, gsf_error *error)
{
    const path_start *from = &in->path->from;
    station next = *at;
    double *y = next.value;
    /* GSL aborts if its step points away from the goal. After a failure the step may be tiny. */
    const double step = fmax(fabs(in->driver->h), u_along(from, s) / 1024);
    gsl_odeiv2_driver_reset_hstart(in->driver, copysign(step, s - y[PATH_S]));
    CHECK(s == y[PATH_S] || gsl_odeiv2_driver_apply(in->driver, &y[PATH_S], s, y) == GSL_SUCCESS,
          GSF_OUT_OF_REACH, "the inspiral cannot be followed: %.200s", in->obstacle.message);
    const gapped_orbit orbit = gsf__path_orbit(from, s, fmin(y[PATH_E], MAX_E), y[PATH_X]);
    gsf__move_separatrix(orbit.a, orbit.e, orbit.x, &in->response.below);
    y[PATH_P] = (double)(in->response.below.p + orbit.gap);
    *at = next;
    return GSF_OK;
}

gsf_status gsf__follow(const path_equations *p, double accuracy, double s, station *at,
                       gsf_error *error)
{
    integrator in;
    TRY(open_integrator(p, accuracy, &in, error));
    const gsf_status status = advance(&in, s, at, error);
    gsl_odeiv2_driver_free(in.driver);
    return status;
}

gsf_status gsf__trace(const path_equations *p, double length, int nodes, track *t, gsf_error *error)
{
    integrator in;
    TRY(open_integrator(p, 0, &in, error));
    gsf_status status = GSF_OK;
    t->count = nodes + 2;
    t->station[0] = gsf__path_origin(&p->from);
    for (int j = 0; j <= nodes && status == GSF_OK; j++) {
        t->station[j + 1] = t->station[j];
        status = advance(&in, j < nodes ? chebyshev_node(0, length, nodes, j) : length,
                         &t->station[j + 1], error);
    }
    gsl_odeiv2_driver_free(in.driver);
    return status;
}

/* Newton's method. Forwards it never overshoots; backwards it allows for the growth of t. */
static gsf_status step_until(integrator *in, double time, double limit, double *s, gsf_error *error)
{
    enum { MAX_STEPS = 400 };
    /* In the weak field t goes as p^4, which is exp(12 u). */
    const double growth = 12, close_enough = 1e-11;
    const path_start *from = &in->path->from;
    station at = gsf__path_origin(from);
    double shortening = 1, slope[PATH_VALUES];
    for (int i = 0; i < MAX_STEPS; i++) {
        *s = at.value[PATH_S];
        const double miss = time - fabs(at.value[PATH_T]);
        if (fabs(miss) <= close_enough * time || (*s == limit && miss > 0))
            return GSF_OK;
        TRY(slopes_at(in, *s, at.value, slope, error));
        const double newton = miss / fabs(slope[PATH_T]), rate = growth / tanh(u_along(from, *s));
        const double step = from->heading > 0 && miss > 0 ? log1p(rate * newton) / rate : newton;
        const gsf_status status = advance(in, fmin(*s + shortening * step, limit), &at, error);
        shortening = status == GSF_OK ? fmin(2 * shortening, 1) : shortening / 4;
        if (shortening < 1e-3)
            return status;
    }
    return FAIL(GSF_OUT_OF_REACH, "the inspiral cannot be followed: %.200s", in->obstacle.message);
}

gsf_status gsf__reach(const path_equations *p, double time, double limit, double *s,
                      gsf_error *error)
{
    integrator in;
    TRY(open_integrator(p, 1e-11, &in, error));
    const gsf_status status = step_until(&in, time, limit, s, error);
    gsl_odeiv2_driver_free(in.driver);
    return status;
}

/* The secant method on the logarithms of the time and of the way, where the slope is 1 to 4. */
gsf_status gsf__aim(path_equations *p, double time, double end_gap, double *time_by_p,
                    gsf_error *error)
{
    enum { MAX_STEPS = 60 };
    const double close_enough = 20 * FULL_ACCURACY, least_way = 1e-6 * end_gap;
    const double most_way = MAX_P - 12 - end_gap;
    double way = gap_at(p->from.u) - end_gap, last_way = 0, last_miss = 0, power = 3;
    for (int i = 0; i < MAX_STEPS; i++) {
        p->from.u = u_of_gap(end_gap + way);
        station at = gsf__path_origin(&p->from);
        TRY(gsf__follow(p, 0, p->from.u - u_of_gap(end_gap), &at, error));
        const double miss = log(at.value[PATH_T] / time);
        if (i > 0 && fabs(miss - last_miss) > 100 * close_enough)
            power = fmin(fmax((miss - last_miss) / log(way / last_way), 0.25), 16);
        /* The gap itself is rounded. */
        if (i > 0 && fabs(miss) <= close_enough * (1 + end_gap / way)) {
            *time_by_p = power * time / way;
            return GSF_OK;
        }
        REQUIRE(miss < 0 || way > least_way, "the time to the plunge is too short to resolve");
        REQUIRE(miss > 0 || way < most_way, "the time to the plunge would need a p above %g",
                MAX_P);
        last_way = way;
        last_miss = miss;
        /* The first step is long enough to show the slope. */
        const double step = i == 0 && fabs(miss) < 1e-6 ? 1e-6 : -miss / power;
        way = fmin(fmax(way * exp(step), least_way), most_way);
    }
    return FAIL(GSF_OUT_OF_REACH, "the search for the starting p does not settle");
}
