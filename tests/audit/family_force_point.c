/*
 * The force at one point of the orbit, against the l-modes of the metric at the body and the tail
 * of tail.h. That needs no grid of phases, no interpolation and no regularization parameter:
 *
 *     a_a = -(delta_a^d - u_a u^d) f_d,
 *     f_d = (d_b h_dc - d_d h_bc/2) u^b u^c + h_db du^b/d tau.
 */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"
#include "tail.h"

#include <float.h>
#include <stdlib.h>

typedef struct {
    gsf_orbit_state state;
    long double u_lower[4], u_dot[4];
} body;

/* Complex arguments give derivatives by the complex step. */
static void kerr_metric(long double a, long double complex r, long double complex theta,
                        long double complex g[4][4])
{
    const long double complex sine2 = csinl(theta) * csinl(theta);
    const long double complex sigma = r * r + a * a * (1 - sine2), pull = 2 * r / sigma;
    for (int i = 0; i < 16; i++)
        g[i / 4][i % 4] = 0;
    g[T][T] = 1 - pull;
    g[T][PHI] = g[PHI][T] = a * pull * sine2;
    g[R][R] = -sigma / (r * (r - 2) + a * a);
    g[THETA][THETA] = -sigma;
    g[PHI][PHI] = -(r * r + a * a * (1 + pull * sine2)) * sine2;
}

/* g_ab du^b/d tau = (d_a g_bc/2 - d_c g_ab) u^b u^c. */
static void lowered_u_dot(double a, const gsf_orbit_state *state, long double lowered[4])
{
    const long double step = 1e-40L;
    const double *u = state->u;
    for (int d = R; d <= THETA; d++) {
        long double complex g[4][4];
        kerr_metric(a, state->position.r + I * step * (d == R),
                    state->position.theta + I * step * (d == THETA), g);
        for (int b = 0; b < 4; b++)
            for (int c = 0; c < 4; c++) {
                const long double slope = cimagl(g[b][c]) / step;
                lowered[d] += slope * u[b] * u[c] / 2;
                lowered[b] -= slope * u[c] * u[d];
            }
    }
}

static body body_at(double a, gsf_orbit_state state)
{
    body b = {.state = state};
    long double complex g[4][4];
    long double lowered[4] = {0};
    kerr_metric(a, state.position.r, state.position.theta, g);
    lowered_u_dot(a, &state, lowered);
    for (int i = 0; i < 16; i++)
        b.u_lower[i / 4] += creall(g[i / 4][i % 4]) * state.u[i % 4];
    const long double complex determinant = g[T][T] * g[PHI][PHI] - g[T][PHI] * g[T][PHI];
    b.u_dot[T] = creall((g[PHI][PHI] * lowered[T] - g[T][PHI] * lowered[PHI]) / determinant);
    b.u_dot[PHI] = creall((g[T][T] * lowered[PHI] - g[T][PHI] * lowered[T]) / determinant);
    b.u_dot[R] = lowered[R] / creall(g[R][R]);
    b.u_dot[THETA] = lowered[THETA] / creall(g[THETA][THETA]);
    return b;
}

/* The errors of the components are independent. The body's state is rounded too. */
static void add_term(long double factor, gsf_estimate h, measured *sum)
{
    sum->value += factor * h.value;
    sum->error = hypot(sum->error, (double)factor * (h.error + 2 * DBL_EPSILON * fabs(h.value)));
}

/* Adds half of the acceleration: one side's part in the mean. */
static void add_side(const body *at, const gsf_metric_value *h, measured a[4])
{
    const double *u = at->state.u;
    for (int d = 0; d < 4; d++) {
        measured f = {0};
        for (int b = 0; b < 4; b++) {
            add_term(at->u_dot[b], h->h[d][b], &f);
            for (int c = 0; c < 4; c++) {
                add_term((long double)u[b] * u[c], h->dh[d][c][b], &f);
                add_term(-0.5L * u[b] * u[c], h->dh[b][c][d], &f);
            }
        }
        for (int i = 0; i < 4; i++)
            a[i] = plus(a[i], scaled_by((at->u_lower[i] * u[d] - (i == d)) / 2, f));
    }
}

/* Adds one side to a[0] to a[lmax], and its completion to a[lmax + 1]. */
static bool add_lmodes(job *j, const gsf_metric *metric, gsf_side side, const body *at, int lmax,
                       measured a[][4])
{
    const gsf_point *point = &at->state.position;
    gsf_metric_value *h = malloc((lmax + 2) * sizeof *h);
    if (!h)
        abort();
    const bool ok =
        succeeded(j, gsf_metric_lmodes(metric, side, point, lmax, h, &j->error)) &&
        succeeded(j, gsf_metric_completion(metric, side, point, &h[lmax + 1], &j->error));
    for (int l = 0; ok && l <= lmax + 1; l++)
        add_side(at, &h[l], a[l]);
    free(h);
    return ok;
}

static bool force_from_metric(job *j, const body *at, int lmax, measured force[4])
{
    gsf_hertz *hertz;
    gsf_metric *metric = NULL;
    measured a[GSF_LMAX + 2][4] = {{{0}}};
    const bool ok = succeeded(j, gsf_hertz_create(j->orbit, j->options, &hertz, &j->error)) &&
                    succeeded(j, gsf_metric_create(hertz, &metric, &j->error)) &&
                    add_lmodes(j, metric, GSF_SIDE_IN, at, lmax, a) &&
                    add_lmodes(j, metric, GSF_SIDE_UP, at, lmax, a);
    gsf_metric_free(metric);
    gsf_hertz_free(hertz);
    for (int i = 0; ok && i < 4; i++) {
        lmodes modes = {.lmax = lmax};
        for (int l = 0; l <= lmax; l++) {
            modes.value[l] = creall(a[l][i].value);
            modes.error[l] = a[l][i].error;
        }
        force[i] = plus(regularized_sum(&modes), a[lmax + 1][i]);
    }
    return ok;
}

static void judge_at_point(job *j, const gsf_force *force)
{
    const elements orbit = j->elements;
    const int lmax = (int)fmin(1.1 * gsf_force_lmax(force) + 8, 60);
    const body at = body_at(orbit.a, state_after(j, draw_uniform(j->owner, 0, 3)));
    const settings sharpest = {.tolerance = 1e-15, .gauge = j->settings.gauge};
    job oracle = start_job(j->owner, "metric", orbit, sharpest);
    measured a[4], expected[4];
    const bool ok = evaluate_force(j, force, at.state.q_r, at.state.q_theta, a) &&
                    force_from_metric(&oracle, &at, lmax, expected);
    for (int i = 0; ok && i < 4; i++)
        if (i != THETA || is_inclined(orbit))
            judge(j, force_names[i], a[i], expected[i]);
    end_job(&oracle);
}

static void check_region(audit_case *c, region where)
{
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_local_settings(c, orbit, 1e-4);
    make_affordable(c, LIKE_REGULARIZED, 2e4, &orbit, &chosen);
    /* Left to itself the library often does as well as this oracle can in double precision. */
    chosen.lmax = draw_lmax(c, 0.6, 10, 13);
    job j = start_job(c, "force", orbit, chosen);
    gsf_force *force = compute_force(&j);
    if (force)
        judge_at_point(&j, force);
    gsf_force_free(force);
    end_job(&j);
}

void audit_force_point(audit_case *c)
{
    check_region(c, (region){.eccentric = 1, .e_max = 0.12, .gap_min = 0.1, .spin_margin = 1e-6});
}

void audit_force_point_inclined(audit_case *c)
{
    const region where = {
        .inclined = 1, .eccentric = 0.3, .e_max = 0.1, .gap_min = 0.1, .spin_margin = 1e-6};
    check_region(c, where);
}
