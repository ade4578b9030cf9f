/*
 * Inspirals against the classical Runge-Kutta method on gsf_rates_average(), which shares neither
 * the model of the fluxes, nor its variables, nor the integrator.
 */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "models.h"

/* At a mass ratio of 1. The azimuthal phase is kept less the polar one, or plus it if x < 0. */
enum { P, E, X, RADIAL, POLAR, PRECESSION, TIME, VARIABLES };

/* How much tighter than the inspiral's tolerance that of the oracle's rates is. */
#define SHARPER 300

typedef struct {
    job j;
    double mass_ratio;
    double start_time; /* When the orbit, from phases of 0, has the phases of the start. */
    gsf_inspiral *inspiral;
    bool by_gap; /* The independent variable is the logarithm of the gap, and not the time. */
} evolution;

static double separatrix(double a, double e, double x)
{
    gsf_estimate p = {NAN, NAN};
    gsf_orbit_separatrix(a, e, x, &p, NULL);
    return p.value;
}

static double gap_above(double a, const double y[VARIABLES])
{
    return y[P] - separatrix(a, y[E], y[X]);
}

/* Turns rates by time into those by the logarithm of the gap. */
static void divide_by_gap_rate(double a, const double y[VARIABLES], double rate[VARIABLES])
{
    const double h = 1e-6 / (fabs(rate[P]) + fabs(rate[E]) + fabs(rate[X]));
    const double drift = separatrix(a, y[E] + h * rate[E], y[X] + h * rate[X]) -
                         separatrix(a, y[E] - h * rate[E], y[X] - h * rate[X]);
    const double gap_rate = (rate[P] - drift / (2 * h)) / gap_above(a, y);
    for (int i = 0; i < VARIABLES; i++)
        rate[i] /= gap_rate;
}

static bool drift(const evolution *v, const double y[VARIABLES], double rate[VARIABLES])
{
    const job *j = &v->j;
    const settings sharp = {.tolerance = j->settings.tolerance / SHARPER, .escalation = true};
    job here = start_job(j->owner, "rates", (elements){j->elements.a, y[P], y[E], y[X]}, sharp);
    gsf_rates rates = {0};
    const bool ok =
        succeeded(&here, gsf_rates_average(here.orbit, here.options, &rates, &here.error));
    rate[P] = rates.pdot.value;
    rate[E] = rates.eccdot.value;
    rate[X] = j->elements.a == 0 ? 0 : rates.xdot.value;
    for (int i = 0; i < 3; i++)
        rate[RADIAL + i] = ok ? real_value(orbit_constant(&here, GSF_ORBIT_OMEGA_R + i)) : NAN;
    rate[PRECESSION] -= y[X] < 0 ? -rate[POLAR] : rate[POLAR];
    rate[TIME] = 1;
    end_job(&here);
    if (ok && v->by_gap)
        divide_by_gap_rate(j->elements.a, y, rate);
    return ok;
}

/* By gap, p is kept at the gap that the steps have reached. */
static bool step_through(const evolution *v, double length, int steps, double y[VARIABLES])
{
    const double h = length / steps, a = v->j.elements.a, first_gap = gap_above(a, y);
    for (int step = 0; step < steps; step++) {
        double rate[VARIABLES] = {0}, sum[VARIABLES] = {0}, at[VARIABLES];
        for (int stage = 0; stage < 4; stage++) {
            const double part = stage == 0 ? 0 : (stage < 3 ? 0.5 : 1);
            for (int i = 0; i < VARIABLES; i++)
                at[i] = y[i] + h * part * rate[i];
            if (v->by_gap)
                at[P] += first_gap * exp(h * (step + part)) - gap_above(a, at);
            if (!drift(v, at, rate))
                return false;
            for (int i = 0; i < VARIABLES; i++)
                sum[i] += h * rate[i] / (stage % 3 ? 3 : 6);
        }
        for (int i = 0; i < VARIABLES; i++)
            y[i] += sum[i];
    }
    if (v->by_gap)
        y[P] += first_gap * exp(length) - gap_above(a, y);
    return true;
}

/* Judges a state by the change of each variable since the start. */
static void judge_state(evolution *v, const gsf_inspiral_state *state, measured change[VARIABLES])
{
    job *j = &v->j;
    const elements o = j->elements;
    measured angle[3];
    for (int i = 0; i < 3; i++) {
        angle[i] = scaled_by(v->start_time, orbit_constant(j, GSF_ORBIT_OMEGA_R + i));
        angle[i].error += 1e-13 * magnitude(angle[i]);
        change[RADIAL + i] = scaled_by(1 / (long double)v->mass_ratio, change[RADIAL + i]);
    }
    const measured x = plus((measured){o.x, 0}, change[X]), polar = plus(angle[1], change[POLAR]);
    judge(j, "p", from_real(state->p), plus((measured){o.p, 0}, change[P]));
    judge(j, "e", from_real(state->e), plus((measured){o.e, 0}, change[E]));
    judge(j, "x", from_real(state->x), x);
    judge(j, "phase_r", from_real(state->phase_r), plus(angle[0], change[RADIAL]));
    judge(j, "phase_theta", from_real(state->phase_theta), polar);
    if (v->by_gap)
        judge(j, "t", from_real(state->t), scaled_by(1 / (long double)v->mass_ratio, change[TIME]));
    /* Through x = 0 the pole passes to the other side of the orbit, which turns it by pi. */
    const int before = o.x < 0 ? -1 : 1, after = real_value(x) < 0 ? -1 : 1;
    measured azimuthal = plus(plus(angle[2], scaled_by(-before, angle[1])), change[PRECESSION]);
    azimuthal =
        plus(plus(azimuthal, scaled_by(after, polar)), (measured){(before - after) * PI / 2, 0});
    if (x.error == 0 || magnitude(x) > x.error)
        judge(j, "phase_phi", from_real(state->phase_phi), azimuthal);
}

/* Two step sizes give a better result, and its error. */
static bool change_by_steps(const evolution *v, elements o, double length, int steps,
                            measured change[VARIABLES])
{
    const double start[VARIABLES] = {o.p, o.e, o.x};
    double coarse[VARIABLES] = {o.p, o.e, o.x}, fine[VARIABLES] = {o.p, o.e, o.x};
    if (!step_through(v, length, steps, coarse) || !step_through(v, length, 2 * steps, fine))
        return false;
    for (int i = 0; i < VARIABLES; i++) {
        const double correction = (fine[i] - coarse[i]) / 15, whole = fine[i] - start[i];
        const double of_rates = 1.5 * fabs(whole) * v->j.settings.tolerance / SHARPER;
        const double rounding = whole != 0 ? 1e-15 * steps * fabs(fine[i]) : 0;
        change[i] = (measured){whole + correction, 2 * fabs(correction) + of_rates + rounding};
    }
    return true;
}

static void judge_by_steps(evolution *v, const gsf_inspiral_state *state, double length, int steps)
{
    measured change[VARIABLES];
    if (change_by_steps(v, v->j.elements, length, steps, change))
        judge_state(v, state, change);
}

/* Any stable orbit: for a circular one the region's gap counts from the last that is stable. */
static elements draw_stable_orbit(audit_case *c, region where)
{
    elements orbit = draw_orbit(c, where);
    orbit.p = rounded(separatrix(orbit.a, orbit.e, orbit.x) * (1 + gap_of(orbit)), 9);
    return orbit;
}

/* Draws the mass ratio and the phases. */
static bool evolve(audit_case *c, elements orbit, settings chosen, double end_gap, evolution *v)
{
    *v = (evolution){.j = start_job(c, "inspiral", orbit, chosen)};
    job *j = &v->j;
    v->mass_ratio = draw_logarithmic(c, 1e-15, 1);
    const gsf_orbit_state at = state_after(j, draw_chance(c, 0.5) ? draw_uniform(c, -3, 3) : 0);
    const gsf_phases start = {at.q_r, at.q_theta, at.position.phi};
    v->start_time = at.position.t;
    add_flag(j, "mass-ratio", v->mass_ratio);
    add_flag(j, "end-gap", end_gap);
    return succeeded(j, gsf_inspiral_create(j->orbit, &start, v->mass_ratio, end_gap, j->options,
                                            &v->inspiral, &j->error));
}

static void end_evolution(evolution *v)
{
    gsf_inspiral_free(v->inspiral);
    end_job(&v->j);
}

static bool sample(evolution *v, double fraction, gsf_inspiral_state *state)
{
    return succeeded(&v->j, gsf_inspiral_sample(v->inspiral, fraction, state, &v->j.error));
}

static bool evaluate(evolution *v, double t, gsf_inspiral_state *state)
{
    add_flag(&v->j, "t", t);
    return succeeded(&v->j, gsf_inspiral_evaluate(v->inspiral, t, state, &v->j.error));
}

/* The time at which x passes 0, if that is before `latest`; else `latest`. */
static double crossing_time(const evolution *v, double latest)
{
    double early = 0, late = latest;
    for (int i = 0; i < 40; i++) {
        gsf_inspiral_state state = {0};
        gsf_inspiral_evaluate(v->inspiral, (early + late) / 2, &state, NULL);
        *(state.x.value * v->j.elements.x > 0 ? &early : &late) = (early + late) / 2;
    }
    return late;
}

/* In the first half of the time a few plain steps are good enough. Some cases end where x is 0. */
void audit_inspiral(audit_case *c)
{
    const region where = {
        .inclined = 0.5, .eccentric = 0.5, .e_max = 0.4, .gap_min = 0.3, .spin_margin = 1e-4};
    elements orbit = draw_stable_orbit(c, where);
    settings chosen = draw_settings(c, 1e-6);
    make_affordable(c, LIKE_FLUX, 1e3, &orbit, &chosen);
    const bool crosses = c->index % 5 == 1;
    if (crosses)
        orbit = (elements){orbit.a, fmax(orbit.p, 12), 0, 0.1 * orbit.a / pow(orbit.p + 12, 1.5)};
    const double whole = orbit.p - separatrix(orbit.a, orbit.e, orbit.x);
    const double gap = rounded(whole * draw_logarithmic(c, 1e-3, 0.7), 4);
    evolution v;
    gsf_inspiral_state state;
    if (evolve(c, orbit, chosen, gap, &v) && sample(&v, 1, &state)) {
        double t = rounded(state.t.value * draw_logarithmic(c, 1e-3, 0.5), 3);
        if (crosses)
            t = rounded(crossing_time(&v, state.t.value / 2) * draw_uniform(c, 0.9999, 1.0001), 6);
        if (evaluate(&v, t, &state))
            judge_by_steps(&v, &state, t * v.mass_ratio, 3);
    }
    end_evolution(&v);
}

/* Anywhere down to the separatrix, on orbits whose fluxes are cheap enough for the many steps. */
void audit_inspiral_whole(audit_case *c)
{
    const bool eccentric = c->index % 2;
    const region where = {.inclined = eccentric ? 0 : 0.5,
                          .eccentric = eccentric,
                          .e_max = 0.75,
                          .gap_min = 0.01,
                          .spin_margin = eccentric ? 0.1 : 1e-4};
    elements orbit = draw_stable_orbit(c, where);
    orbit.p = fmin(orbit.p, 1000);
    orbit.e = orbit.p < 30 ? fmin(orbit.e, 0.4) : orbit.e;
    const settings chosen = {.tolerance = draw_logarithmic(c, 1e-4, 1e-2)};
    const double first_gap = orbit.p - separatrix(orbit.a, orbit.e, orbit.x);
    evolution v;
    gsf_inspiral_state state;
    if (evolve(c, orbit, chosen, 0, &v) && sample(&v, draw_logarithmic(c, 0.02, 1), &state)) {
        const double y[VARIABLES] = {state.p.value, state.e.value, state.x.value};
        const double length = log(gap_above(orbit.a, y) / first_gap);
        v.by_gap = true;
        judge_by_steps(&v, &state, length, 2 + (int)(-1.3 * length));
    }
    end_evolution(&v);
}

/*
 * Every stable orbit has an inspiral that ends at the separatrix. Where whole fluxes would take
 * minutes, they are cut at a low l. Its first moments are judged by the rates of the start.
 */
void audit_inspiral_start(audit_case *c)
{
    const region where = {
        .inclined = 0.4, .eccentric = 0.75, .e_max = 0.9, .gap_min = 1e-5, .spin_margin = 1e-4};
    elements orbit = draw_stable_orbit(c, where);
    settings chosen = {.tolerance = draw_logarithmic(c, 1e-2, 0.1)};
    /* Even the lowest l takes minutes on these, so only one case in ten may be of that kind. */
    if (is_inclined(orbit) && orbit.e > 0.5 && orbit.p < 30 && c->index % 10 != 9)
        orbit.e /= 2;
    /* About the eccentricity that is left in the strong field. */
    const double last_e = orbit.e * pow(fmin(1, 8 / orbit.p), 19.0 / 12);
    const bool near_horizon = fabs(orbit.a) > 0.9 && orbit.a * orbit.x > 0.5;
    const bool costly = is_inclined(orbit) ? last_e > (near_horizon ? 0 : 0.1) || orbit.e > 0.7
                                           : near_horizon && last_e > 0.3;
    chosen.lmax = costly ? (is_inclined(orbit) && orbit.e > 0.5 ? 2 : 5) : 0;
    evolution v;
    gsf_inspiral_state end, state;
    if (evolve(c, orbit, chosen, 0, &v) && sample(&v, 1, &end)) {
        const double first_gap = orbit.p - separatrix(orbit.a, orbit.e, orbit.x);
        const double gap =
            gap_above(orbit.a, (double[VARIABLES]){end.p.value, end.e.value, end.x.value});
        judge_symmetry(&v.j, "the last gap",
                       (measured){gap, end.p.error + 9 * (end.e.error + end.x.error)},
                       (measured){first_gap > 1e-4 ? 1e-4 : first_gap / 2, 1e-14});
        const double t = rounded(1e-6 * end.t.value, 3), y[VARIABLES] = {orbit.p, orbit.e, orbit.x};
        double rate[VARIABLES];
        measured change[VARIABLES];
        if (!costly && evaluate(&v, t, &state) && drift(&v, y, rate)) {
            for (int i = 0; i < VARIABLES; i++) {
                change[i] = (measured){rate[i] * t * v.mass_ratio, 0};
                change[i].error = magnitude(change[i]) * (1e-5 + chosen.tolerance / SHARPER);
            }
            judge_state(&v, &state, change);
        }
    }
    end_evolution(&v);
}

/* Draws a duration, forwards or backwards, over which the gap changes by at most about a `part`. */
static gsf_inspiral_plan draw_plan(audit_case *c, evolution *v, double part)
{
    const elements o = v->j.elements;
    const double y[VARIABLES] = {o.p, o.e, o.x};
    double rate[VARIABLES] = {0};
    v->by_gap = true;
    drift(v, y, rate);
    v->by_gap = false;
    v->mass_ratio = draw_logarithmic(c, 1e-15, 1);
    const double time =
        rate[TIME] * part * (draw_chance(c, 0.3) ? draw_logarithmic(c, 1e-12, 1) : 1);
    const double duration = rounded(with_random_sign(c, time) / v->mass_ratio, 3);
    add_flag(&v->j, "mass-ratio", v->mass_ratio);
    add_flag(&v->j, "duration", duration);
    return (gsf_inspiral_plan){o.a, o.p, o.e, o.x, v->mass_ratio, .duration = duration};
}

static void judge_plan(audit_case *c, evolution *v, const gsf_model *model, double part)
{
    job *j = &v->j;
    const gsf_inspiral_plan plan = draw_plan(c, v, part);
    gsf_inspiral_state state;
    if (succeeded(j, gsf_inspiral_solve(&plan, model, j->options, &v->inspiral, &j->error)) &&
        sample(v, draw_chance(c, 0.5) ? 1 : draw_uniform(c, 0, 1), &state))
        judge_by_steps(v, &state, state.t.value * v->mass_ratio, 2);
}

void audit_inspiral_planned(audit_case *c)
{
    const region where = {
        .inclined = 0.5, .eccentric = 0.5, .e_max = 0.4, .gap_min = 0.01, .spin_margin = 1e-2};
    elements orbit = draw_stable_orbit(c, where);
    settings chosen = draw_settings(c, 1e-6);
    make_affordable(c, LIKE_FLUX, 5e2, &orbit, &chosen);
    orbit.p = fmin(fmax(orbit.p, 1.01 * separatrix(orbit.a, orbit.e, orbit.x)), 1e8);
    evolution v = {.j = start_job(c, "inspiral", orbit, chosen)};
    judge_plan(c, &v, NULL, 0.06);
    end_evolution(&v);
}

/* Over a box that just holds the path. */
void audit_model_inspiral(audit_case *c)
{
    const model_case drawn = draw_model_case(c, false);
    evolution v = {.j = start_job(c, "inspiral", drawn.orbit, drawn.settings)};
    gsf_model *model = build_model(&v.j, &drawn);
    if (model)
        judge_plan(c, &v, model, SAFE_PART);
    gsf_model_free(model);
    end_evolution(&v);
}

/* The time to the end gap, from the p that was found and from one beside it, gives the true p. */
void audit_inspiral_plunge(audit_case *c)
{
    const double a = draw_signed_spin(c, 1e-2);
    const double e = c->index % 5 == 1 ? draw_uniform(c, 0, 0.3) : 0;
    const double x = c->index % 5 == 2 ? draw_uniform(c, -1, 1) : with_random_sign(c, 1);
    const bool dear = e > 0 || fabs(x) < 1;
    const double end_gap = draw_logarithmic(c, dear ? 10 : 1e-4, 100);
    /* Of the order of Peters's time for a circle. */
    const double scale =
        pow(separatrix(a, e, x) + end_gap, 3) * fmin(end_gap * end_gap, end_gap) / 50;
    const settings chosen = {.tolerance = draw_logarithmic(c, 1e-5, 1e-2)};
    evolution v = {.j = start_job(c, "inspiral", (elements){a, 20, e, x}, chosen), .by_gap = true};
    job *j = &v.j;
    const double time = scale * draw_logarithmic(c, 1e-2, dear ? 1 : 10);
    const gsf_inspiral_plan plan = {a, 0, e, x, 1, .time_to_plunge = time, .end_gap = end_gap};
    add_flag(j, "time-to-plunge", time);
    add_flag(j, "end-gap", end_gap);
    gsf_estimate p;
    if (succeeded(j, gsf_inspiral_solve(&plan, NULL, j->options, &v.inspiral, &j->error)) &&
        succeeded(j, gsf_inspiral_initial_p(v.inspiral, &p, &j->error))) {
        const double gap = p.value - separatrix(a, e, x), step = 1e-3 * (gap - end_gap);
        measured change[2][VARIABLES];
        bool ok = true;
        for (int i = 0; i < 2 && ok; i++) {
            const double length = log(end_gap / (gap + i * step));
            ok = change_by_steps(&v, (elements){a, p.value + i * step, e, x}, length,
                                 2 + (int)(-8 * log(end_gap / gap)), change[i]);
        }
        const double found = ok ? real_value(change[0][TIME]) : NAN;
        const double slope = ok ? (real_value(change[1][TIME]) - found) / step : NAN;
        const double shift = (time - found) / slope;
        if (ok)
            judge(j, "p", from_real(p),
                  (measured){p.value + shift, change[0][TIME].error / slope + 0.1 * fabs(shift)});
    }
    end_evolution(&v);
}
