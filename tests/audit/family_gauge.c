/*
 * What has a closed form or a plain integral, and so no truncation but that of its arithmetic: the
 * completion and the gauge vector, against quadruple precision.
 */
#include "draw.h"
#include "families.h"
#include "field.h"
#include "quad.h"

#ifdef GSF_HAVE_QUAD

/* Components cancel at the horizon and on the surface of the ergoregion. */
static gsf_point draw_completion_point(audit_case *c, elements orbit)
{
    gsf_point at = {.t = draw_uniform(c, -100, 100)};
    at.theta = draw_polar_angle(c);
    at.phi = draw_uniform(c, -PI, PI);
    const int kind = draw_below(c, 4);
    const double static_limit = 1 + sqrt(1 - pow(orbit.a * cos(at.theta), 2));
    if (kind == 0)
        at.r = draw_horizon_radius(c, orbit.a);
    else if (kind == 1)
        at.r = rounded(static_limit + draw_logarithmic(c, 1e-12, 1e-3), 15);
    else
        at.r = draw_radius(c, orbit, draw_below(c, 2));
    return at;
}

static bool completion_in_quad(const job *j, gsf_side side, const gsf_point *at,
                               gsf_quad_metric_value *h)
{
    settings sharp = j->settings;
    sharp.tolerance = 1e-18;
    quad_job q = start_quad_job(j->owner, "metric", j->elements, sharp);
    job *base = &q.base;
    const gsf_quad_point point = {at->t, at->r, at->theta, at->phi};
    gsf_quad_hertz *hertz;
    gsf_quad_metric *metric = NULL;
    const bool ok =
        succeeded(base, gsf_quad_hertz_create(q.orbit, base->options, &hertz, &base->error)) &&
        succeeded(base, gsf_quad_metric_create(hertz, &metric, &base->error)) &&
        succeeded(base, gsf_quad_metric_completion(metric, side, &point, h, &base->error));
    gsf_quad_metric_free(metric);
    gsf_quad_hertz_free(hertz);
    end_quad_job(&q);
    return ok;
}

void audit_completion(audit_case *c)
{
    const region where = {.inclined = 0.4,
                          .eccentric = 0.4,
                          .e_max = 0.9,
                          .gap_min = 1e-2,
                          .spin_margin = c->index % 3 ? 1e-9 : 1};
    const elements orbit = draw_orbit(c, where);
    settings chosen = draw_local_settings(c, orbit, 1e-12);
    chosen.frame = draw_frame(c, orbit);
    const gsf_side side = draw_below(c, 2);
    const gsf_point at = draw_completion_point(c, orbit);
    const int first = draw_below(c, 4), second = draw_below(c, 4);
    job j = start_job(c, "metric", orbit, chosen);
    add_point(&j, &at);
    add_flag(&j, "side", side);
    gsf_hertz *hertz;
    gsf_metric *metric = NULL;
    gsf_metric_value h;
    gsf_quad_metric_value g;
    const bool ok = succeeded(&j, gsf_hertz_create(j.orbit, j.options, &hertz, &j.error)) &&
                    succeeded(&j, gsf_metric_create(hertz, &metric, &j.error)) &&
                    succeeded(&j, gsf_metric_completion(metric, side, &at, &h, &j.error)) &&
                    completion_in_quad(&j, side, &at, &g);
    for (int a = 0; ok && a < 4; a++)
        for (int b = a; b < 4; b++) {
            judge(&j, "h", from_real(h.h[a][b]), from_quad(g.h[a][b]));
            judge(&j, "h in the tetrad", from_complex(h.tetrad[a][b]),
                  from_quad_complex(g.tetrad[a][b]));
            judge(&j, "dh", from_real(h.dh[a][b][first]), from_quad(g.dh[a][b][first]));
            judge(&j, "ddh", from_real(h.ddh[a][b][first][second]),
                  from_quad(g.ddh[a][b][first][second]));
        }
    gsf_metric_free(metric);
    gsf_hertz_free(hertz);
    end_job(&j);
}

enum { SOURCES = 5 };

/* Each component of the source is (re + i im)/(r^power (1 + scale/r)). */
typedef struct {
    double re[SOURCES], im[SOURCES], scale[SOURCES];
    bool slow; /* All powers are 1. */
} made_up_mode;

static int supply_in_quad(quad r, quad theta, gsf_quad_gauge_source *source, void *context)
{
    (void)theta;
    const made_up_mode *mode = context;
    gsf_quad_complex z[SOURCES];
    for (int i = 0; i < SOURCES; i++) {
        const quad fall = (r + mode->scale[i]) * (mode->slow ? 1 : (i < 2 ? r * r : r));
        z[i] = (gsf_quad_complex){mode->re[i] / fall, mode->im[i] / fall};
    }
    *source = (gsf_quad_gauge_source){z[0], z[1], z[2], z[3], z[4]};
    return 0;
}

static gsf_complex narrowed(gsf_quad_complex z)
{
    return (gsf_complex){(double)z.re, (double)z.im};
}

static int supply(double r, double theta, gsf_gauge_source *source, void *context)
{
    gsf_quad_gauge_source s;
    supply_in_quad(r, theta, &s, context);
    *source = (gsf_gauge_source){narrowed(s.ll), narrowed(s.ll_dtheta), narrowed(s.ln),
                                 narrowed(s.lm), narrowed(s.lmbar)};
    return 0;
}

void audit_gauge_vector(audit_case *c)
{
    const double a = draw_signed_spin(c, 1e-4), theta = draw_polar_angle(c);
    const int m = draw_below(c, 11) - 5;
    const double size = draw_chance(c, 0.2) ? 0 : draw_logarithmic(c, 1e-3, 3);
    const double omega = with_random_sign(c, size);
    const double r = rounded(1 + sqrt(1 - a * a) + draw_logarithmic(c, 0.1, 1e3), 5);
    const gsf_wave wave = draw_below(c, 2);
    made_up_mode mode = {.slow = wave == GSF_WAVE_INGOING && omega != 0};
    for (int i = 0; i < SOURCES; i++) {
        mode.re[i] = draw_uniform(c, -1, 1);
        mode.im[i] = draw_uniform(c, -1, 1);
        mode.scale[i] = draw_logarithmic(c, 0.1, 10);
    }
    const elements hole = {a, 100, 0, 1};
    job j = start_job(c, "gauge", hole, draw_settings(c, 1e-12));
    job sharp = start_job(c, "gauge", hole, (settings){.tolerance = 1e-17});
    add_flag(&j, "m", m);
    add_flag(&j, "omega", omega);
    add_flag(&j, "wave", wave);
    add_flag(&j, "r", r);
    add_flag(&j, "theta", theta);
    gsf_complex_estimate xi[4];
    gsf_quad_complex_estimate oracle[4];
    const bool ok =
        succeeded(&j, gsf_gauge_vector(a, m, omega, wave, supply, &mode, r, theta, j.options, xi,
                                       &j.error)) &&
        succeeded(&sharp, gsf_quad_gauge_vector(a, m, omega, wave, supply_in_quad, &mode, r, theta,
                                                sharp.options, oracle, &sharp.error));
    for (int i = 0; ok && i < 4; i++)
        judge(&j, "xi", from_complex(xi[i]), from_quad_complex(oracle[i]));
    end_job(&sharp);
    end_job(&j);
}
#endif
