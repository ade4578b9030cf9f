/* Finds how far a path goes, fits its curves, and stores them. */
#include "inspiral/solution.h"

/* Enough nodes for a path that stays far from the separatrix, compared with its length. */
enum { FEW_NODES = 24 };

/* The track goes this much beyond the duration, which the search for its length only nearly hits.
 */
#define OVERSHOOT 1e-8

gsf_status gsf__lay_out(const gsf_inspiral_plan *plan, const path_start *from, flux_law law,
                        solution *s, gsf_error *error)
{
    s->path = (path_equations){*from, law};
    s->time_by_p = 0;
    if (plan->time_to_plunge > 0)
        TRY(gsf__aim(&s->path, plan->time_to_plunge * plan->mass_ratio, plan->end_gap,
                     &s->time_by_p, error));
    const bool backwards = plan->duration < 0;
    const double limit = fabs(s->path.from.u - u_of_gap(backwards ? MAX_P - 12 : plan->end_gap));
    s->length = limit;
    if (plan->duration != 0 && plan->time_to_plunge == 0)
        TRY(gsf__reach(&s->path, fabs(plan->duration) * plan->mass_ratio * (1 + OVERSHOOT), limit,
                       &s->length, error));
    s->whole = s->length == limit;
    REQUIRE(!(backwards && s->whole), "so long before, p would be above %g", MAX_P);
    return GSF_OK;
}

/* Returns the last coefficients of the time and the phases, relative to all of them. */
static double fit(solution *s)
{
    const track *t = &s->linear.track;
    const int nodes = t->count - 2, last_few = nodes > FEW_NODES ? 8 : 4;
    double worst = 0;
    for (int v = 0; v < PATH_S; v++) {
        curve *c = &s->slope[v];
        *c = (curve){nodes, 0, s->length, {0}};
        double slope[MAX_NODES], all = 0, tail = 0;
        for (int j = 0; j < nodes; j++)
            slope[j] = (t->station[j + 1].value[v] - t->station[0].value[v]) / node_of(c, j);
        gsf__curve_fit(c, slope);
        for (int k = 0; k < nodes; k++)
            *(k < nodes - last_few ? &all : &tail) += fabs(c->c[k]);
        s->of_fit[v] = 64 * DBL_EPSILON * all + 4 * tail;
        worst = fmax(worst, accumulates(v) ? relative(tail, all) : 0);
    }
    s->of_fit[PATH_S] = 0;
    return worst;
}

gsf_status gsf__integrate(solution *s, bool detailed, gsf_error *error)
{
    const double resolved = 1e-13;
    bool done = false;
    if (!detailed && s->length < s->path.from.u / 4) {
        TRY(gsf__trace(&s->path, s->length, FEW_NODES, &s->linear.track, error));
        done = fit(s) < resolved;
    }
    if (!done) {
        TRY(gsf__trace(&s->path, s->length, MAX_NODES, &s->linear.track, error));
        fit(s);
    }
    return gsf__linearize(&s->path, &s->linear, error);
}

/* The variables at t = 0. */
static gsf_status set_start(gsf_inspiral *inspiral, gsf_error *error)
{
    const gsf_inspiral_plan *plan = &inspiral->plan;
    wide angle[3] = {plan->start.q_r, plan->start.q_theta, plan->start.phi};
    if (plan->phase_kind == GSF_PHASES_MINO && (angle[0] != 0 || angle[1] != 0)) {
        gsf_orbit *orbit;
        TRY(gsf__orbit_build(&(elements){plan->a, plan->p, plan->e, plan->x}, &orbit, error));
        const gsf_status status = gsf__orbit_angles(orbit, &plan->start, angle, error);
        gsf_orbit_free(orbit);
        TRY(status);
    }
    const double start[PATH_VALUES] = {[PATH_E] = plan->e,
                                       [PATH_X] = plan->x,
                                       [PATH_RADIAL] = (double)angle[0],
                                       [PATH_POLAR] = (double)angle[1],
                                       [PATH_PRECESSION] = (double)angle[2] -
                                                           polar_share(plan->x, (double)angle[1]),
                                       [PATH_P] = plan->p};
    memcpy(inspiral->start, start, sizeof start);
    return GSF_OK;
}

static void set_end(const solution *s, gsf_inspiral *inspiral)
{
    const gsf_inspiral_plan *plan = &inspiral->plan;
    const double whole_time = plan->time_to_plunge > 0
                                  ? plan->time_to_plunge
                                  : end_of(&inspiral->track)[PATH_T] / plan->mass_ratio;
    inspiral->plunges = s->whole && (plan->duration == 0 || plan->duration >= whole_time);
    inspiral->end_time = inspiral->plunges ? whole_time : plan->duration;
    inspiral->end = inspiral->plunges ? s->length : gsf__inspiral_s(inspiral, fabs(plan->duration));
}

gsf_status gsf__store(const solution *s, const path_errors *errors, gsf_inspiral *inspiral,
                      gsf_error *error)
{
    gsf_inspiral_plan *plan = &inspiral->plan;
    const int last = s->linear.track.count - 1;
    inspiral->from = s->path.from;
    inspiral->track = s->linear.track;
    inspiral->errors = *errors;
    gsf__complete_errors(&s->linear, s->of_fit, &inspiral->errors);
    memcpy(inspiral->slope, s->slope, sizeof s->slope);
    for (int v = 0; v < PATH_VALUES; v++)
        inspiral->last_rate[v] =
            s->linear.station[last].slope[v] / s->linear.station[last].slope[PATH_T];
    /* The search for a time brackets it by the stations, so these must lie on the curve. */
    for (station *at = inspiral->track.station; at <= inspiral->track.station + last; at++)
        at->value[PATH_T] = change_until(inspiral, PATH_T, at->value[PATH_S]);
    if (plan->time_to_plunge > 0) {
        double *of_time = &inspiral->errors.of[AT_GAP][last][PATH_T];
        *of_time +=
            fabs(plan->time_to_plunge * plan->mass_ratio - end_of(&inspiral->track)[PATH_T]);
        plan->p = inspiral->track.station[0].value[PATH_P];
        /* The derivative is rough, since it keeps the flux functions of each gap. */
        inspiral->p_error = 2 * *of_time / s->time_by_p + 32 * DBL_EPSILON * plan->p;
    }
    set_end(s, inspiral);
    return set_start(inspiral, error);
}
