/* Where the body is, and averages along its path. */
#include "orbit/internal.h"

#define MAX_TIME 1e18
#define MAX_MINO_TIME 1e15

typedef wide increasing(const void *context, wide x, wide *slope);

/* Solves f(x) = target within `reach` of the guess: Newton's method inside a bracket. */
static wide invert(increasing *f, const void *context, wide target, wide guess, wide reach)
{
    wide low = guess - reach, high = guess + reach, x = guess;
    for (int i = 0; i < 200; i++) {
        wide slope;
        const wide miss = f(context, x, &slope) - target, step = miss / slope;
        if (WIDE(fabs)(step) <= 16 * WIDE_EPSILON * WIDE(fabs)(x))
            return x - step;
        *(miss > 0 ? &high : &low) = x;
        if (high - low <= 16 * WIDE_EPSILON * WIDE(fabs)(x))
            break;
        x = x - step > low && x - step < high ? x - step : (low + high) / 2;
    }
    return x;
}

static wide radial_phase(const void *orbit, wide w, wide *slope)
{
    const orbit_node node = gsf__orbit_radial_node(orbit, w);
    *slope = node.weight;
    return node.q;
}

static wide polar_phase(const void *orbit, wide w, wide *slope)
{
    const orbit_node node = gsf__orbit_polar_node(orbit, w);
    *slope = node.weight;
    return node.q;
}

wide gsf__orbit_radial_anomaly(const gsf_orbit *orbit, wide q)
{
    return invert(radial_phase, orbit, q, q, WIDE_PI);
}

wide gsf__orbit_polar_anomaly(const gsf_orbit *orbit, wide q)
{
    return invert(polar_phase, orbit, q, q, WIDE_PI);
}

gsf_orbit_state gsf__orbit_state(const orbit_node *radial, const orbit_node *polar)
{
    const wide sigma = radial->rate[RATE_TAU] + polar->rate[RATE_TAU];
    return (gsf_orbit_state){
        .position = {(real)(radial->t + polar->t), (real)radial->position,
                     (real)WIDE(atan2)(polar->sine, polar->position),
                     (real)(radial->phi + polar->phi)},
        .u = {(real)((radial->rate[RATE_T] + polar->rate[RATE_T]) / sigma),
              (real)(radial->velocity / sigma), (real)(polar->velocity / sigma),
              (real)((radial->rate[RATE_PHI] + polar->rate[RATE_PHI]) / sigma)},
        .q_r = (real)radial->q,
        .q_theta = (real)polar->q};
}

/* A path on the torus of an orbit. At lambda = 0 it has the phases, and t and phi have the offsets
 * beside their oscillating parts. */
typedef struct {
    const gsf_orbit *orbit;
    wide q_r, q_theta, t, phi;
} path;

static void nodes_at(const path *p, wide lambda, orbit_node *radial, orbit_node *polar)
{
    const gsf_orbit *orbit = p->orbit;
    const wide q_r = p->q_r + orbit->radial.upsilon * lambda;
    const wide q_theta = p->q_theta + orbit->polar.upsilon * lambda;
    *radial = gsf__orbit_radial_node(orbit, gsf__orbit_radial_anomaly(orbit, q_r));
    *polar = gsf__orbit_polar_node(orbit, gsf__orbit_polar_anomaly(orbit, q_theta));
    radial->t += p->t + orbit->gamma * lambda;
    radial->phi += p->phi + orbit->omega_phi * orbit->gamma * lambda;
}

static gsf_status start_path(const gsf_orbit *orbit, const gsf_phases *start, path *p,
                             gsf_error *error)
{
    *p = (path){.orbit = orbit};
    if (!start)
        return GSF_OK;
    REQUIRE(size_of(start->q_r) <= MAX_PHASE && size_of(start->q_theta) <= MAX_PHASE &&
                size_of(start->phi) <= MAX_PHASE,
            "the phases q_r = %g, q_theta = %g and phi = %g must be within %g of 0",
            (double)start->q_r, (double)start->q_theta, (double)start->phi, MAX_PHASE);
    p->q_r = start->q_r;
    p->q_theta = start->q_theta;
    orbit_node radial, polar;
    nodes_at(p, 0, &radial, &polar);
    p->t = -(radial.t + polar.t);
    p->phi = start->phi - (radial.phi + polar.phi);
    return GSF_OK;
}

gsf_status gsf__orbit_angles(const gsf_orbit *orbit, const gsf_phases *start, wide angle[3],
                             gsf_error *error)
{
    path p;
    TRY(start_path(orbit, start, &p, error));
    angle[0] = p.q_r - orbit->omega_r * p.t;
    angle[1] = p.q_theta - orbit->omega_theta * p.t;
    angle[2] = p.phi - orbit->omega_phi * p.t;
    return GSF_OK;
}

static wide coordinate_time(const void *p, wide lambda, wide *slope)
{
    orbit_node radial, polar;
    nodes_at(p, lambda, &radial, &polar);
    *slope = radial.rate[RATE_T] + polar.rate[RATE_T];
    return radial.t + polar.t;
}

static gsf_orbit_state state_at(const path *p, wide lambda)
{
    orbit_node radial, polar;
    nodes_at(p, lambda, &radial, &polar);
    return gsf__orbit_state(&radial, &polar);
}

gsf_status gsf_orbit_evaluate_mino(const gsf_orbit *orbit, gsf_real lambda, gsf_orbit_state *state,
                                   gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(orbit);
    REQUIRE_POINTER(state);
    REQUIRE(size_of(lambda) <= MAX_MINO_TIME, "the Mino time %g must be within %g of 0",
            (double)lambda, MAX_MINO_TIME);
    *state = state_at(&(path){.orbit = orbit}, lambda);
    return GSF_OK;
}

gsf_status gsf_orbit_evaluate_from(const gsf_orbit *orbit, const gsf_phases *start, gsf_real t,
                                   gsf_orbit_state *state, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(orbit);
    REQUIRE_POINTER(state);
    REQUIRE(size_of(t) <= MAX_TIME, "the time t = %g must be within %g of 0", (double)t, MAX_TIME);
    path p;
    TRY(start_path(orbit, start, &p, error));
    /* Each oscillation moves t by less than half its period. */
    const wide reach =
        WIDE_PI / orbit->polar.upsilon + (orbit->e > 0 ? WIDE_PI / orbit->radial.upsilon : 0);
    *state =
        state_at(&p, t == 0 ? 0 : invert(coordinate_time, &p, t, (t - p.t) / orbit->gamma, reach));
    state->position.t = t;
    return GSF_OK;
}

gsf_status gsf_orbit_evaluate(const gsf_orbit *orbit, gsf_real t, gsf_orbit_state *state,
                              gsf_error *error)
{
    return gsf_orbit_evaluate_from(orbit, NULL, t, state, error);
}

/* The midpoint rule on the torus. Reversing both motions, or the equator, changes nothing. */
static void average_on_grid(const gsf_orbit *orbit, orbit_function *function, int count,
                            double accuracy, const int nodes[2], gsf_estimate *averages)
{
    wide sum[MAX_AVERAGES] = {0}, bound[MAX_AVERAGES] = {0}, total = 0;
    for (int i = 0; i < nodes[0]; i++) {
        const orbit_node radial = gsf__orbit_radial_node(orbit, WIDE_PI * (i + 0.5) / nodes[0]);
        for (int j = 0; j < nodes[1]; j++) {
            const orbit_node polar = gsf__orbit_polar_node(orbit, WIDE_PI * (j + 0.5) / nodes[1]);
            const gsf_orbit_state state = gsf__orbit_state(&radial, &polar);
            const wide weight =
                radial.weight * polar.weight * (radial.rate[RATE_TAU] + polar.rate[RATE_TAU]);
            gsf_estimate values[MAX_AVERAGES];
            function(orbit, &state, accuracy, values);
            total += weight;
            for (int k = 0; k < count; k++) {
                sum[k] += weight * values[k].value;
                bound[k] += weight * values[k].error;
            }
        }
    }
    for (int k = 0; k < count; k++)
        averages[k] = (gsf_estimate){(real)(sum[k] / total), (real)(bound[k] / total)};
}

void gsf__orbit_average(const gsf_orbit *orbit, orbit_function *function, int count,
                        double accuracy, gsf_estimate *averages)
{
    enum { FIRST_NODES = 6, MAX_NODES = 600 };
    const bool moves[2] = {orbit->e > 0, is_inclined(&orbit->given)};
    int nodes[2] = {moves[0] ? FIRST_NODES : 1, moves[1] ? FIRST_NODES : 1};
    real truncation[MAX_AVERAGES] = {0};
    average_on_grid(orbit, function, count, accuracy, nodes, averages);
    for (int axis = 0; axis < 2; axis++) {
        real change[MAX_AVERAGES] = {0};
        for (bool settled = !moves[axis]; !settled && nodes[axis] < MAX_NODES;) {
            gsf_estimate finer[MAX_AVERAGES];
            nodes[axis] += nodes[axis] / 2;
            average_on_grid(orbit, function, count, accuracy, nodes, finer);
            settled = true;
            for (int k = 0; k < count; k++) {
                change[k] = REAL(fabs)(finer[k].value - averages[k].value);
                settled &= change[k] <= accuracy * REAL(fabs)(finer[k].value) + finer[k].error;
                averages[k] = finer[k];
            }
        }
        for (int k = 0; k < count; k++)
            truncation[k] += change[k];
    }
    for (int k = 0; k < count; k++)
        averages[k].error += truncation[k];
}
