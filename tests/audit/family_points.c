/*
 * Fields at many points, some of them between the turning points of the orbit, against single
 * points of the mirror image. That reverses phi, and conjugates the tetrad.
 */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "field.h"

#include <stdlib.h>

enum { POINTS = 4 };

/* On the far side of the hole from the body, where the sum over l can be tapered. */
static gsf_point draw_point_opposite(job *j)
{
    const gsf_orbit_state body = state_after(j, draw_uniform(j->owner, 0, 3));
    const gsf_point at = body.position;
    const double r = at.r * (1 + with_random_sign(j->owner, draw_logarithmic(j->owner, 1e-3, 0.1)));
    return (gsf_point){rounded(at.t, 12), rounded(r, 6), rounded(0.9 * (PI - at.theta) + 0.15, 5),
                       rounded(at.phi + PI, 8)};
}

/* Each point keeps the r and the theta of the one before, or draws its own. */
static job start_case(audit_case *c, const char *command, int field, gsf_point points[POINTS])
{
    field_case f = draw_field_case(c, 1e3, 0.2);
    f.orbit = with_image(f.orbit);
    f.settings.gauge = draw_chance(c, 0.5) ? GSF_GAUGE_IRG : GSF_GAUGE_ORG;
    f.settings.field = field;
    f.settings.basis = draw_chance(c, 0.3) ? GSF_BASIS_SPHERICAL : GSF_BASIS_SPHEROIDAL;
    const bool near_body = !is_inclined(f.orbit) && f.orbit.e < 0.1 && draw_chance(c, 0.5);
    if (near_body)
        f.settings.tolerance = fmax(f.settings.tolerance, f.orbit.e > 0 ? 1e-3 : 1e-6);
    job j = start_job(c, command, f.orbit, f.settings);
    points[0] = f.point;
    for (int i = 1; i < POINTS; i++) {
        points[i] = points[i - 1];
        points[i].phi = draw_uniform(c, -10, 10);
        if (draw_chance(c, 0.5))
            points[i].r = draw_radius(c, f.orbit, draw_below(c, 2));
        if (draw_chance(c, 0.5))
            points[i].theta = draw_polar_angle(c);
        if (draw_chance(c, 0.3))
            points[i].t = -points[i].t;
    }
    if (near_body)
        points[POINTS - 1] = draw_point_opposite(&j);
    return j;
}

/* Makes the point that of the job's command, and gives its image. */
static gsf_point turn_to(job *j, gsf_point point)
{
    j->flags[0] = '\0';
    add_point(j, &point);
    point.phi = -point.phi;
    return point;
}

void audit_points_weyl(audit_case *c)
{
    const int s = draw_below(c, 5) - 2;
    gsf_point points[POINTS];
    job j = start_case(c, "weyl", 2 - abs(s), points), image = start_image(&j, 30);
    gsf_weyl *own, *other = NULL;
    gsf_complex_estimate psi[POINTS], expected;
    gsf_status statuses[POINTS];
    const bool ok =
        succeeded(&j, gsf_weyl_create(j.orbit, j.options, &own, &j.error)) &&
        succeeded(&j, gsf_weyl_create(image.orbit, image.options, &other, &j.error)) &&
        succeeded(&j, gsf_weyl_evaluate_many(own, s, POINTS, points, psi, statuses, &j.error));
    for (int i = 0; ok && i < POINTS; i++) {
        const gsf_point at = turn_to(&j, points[i]);
        if (succeeded(&j, statuses[i]) &&
            succeeded(&image, gsf_weyl_evaluate(other, s, &at, &expected, &image.error)))
            judge_symmetry(&j, "psi", from_complex(psi[i]), conjugated(from_complex(expected)));
    }
    gsf_weyl_free(other);
    gsf_weyl_free(own);
    end_job(&image);
    end_job(&j);
}

static void judge_potentials(job *j, const gsf_hertz *own, const gsf_hertz *other,
                             const gsf_point points[POINTS])
{
    gsf_complex_estimate psi[POINTS], expected;
    gsf_status statuses[POINTS];
    const bool ok =
        succeeded(j, gsf_hertz_evaluate_many(own, POINTS, points, psi, statuses, &j->error));
    for (int i = 0; ok && i < POINTS; i++) {
        const gsf_point at = turn_to(j, points[i]);
        if (succeeded(j, statuses[i]) &&
            succeeded(j, gsf_hertz_evaluate(other, &at, &expected, &j->error)))
            judge_symmetry(j, "the Hertz potential", from_complex(psi[i]),
                           conjugated(from_complex(expected)));
    }
}

/* Judges some of the components up to an order. Each index phi changes their sign. */
static void judge_reflected(job *j, int order, const gsf_metric_value *h, const gsf_metric_value *g)
{
    for (int i = 0; i < 6; i++) {
        int index[4], sign[4];
        for (int k = 0; k < 4; k++) {
            index[k] = draw_below(j->owner, 4);
            sign[k] = index[k] == PHI ? -1 : 1;
        }
        const int a = index[0], b = index[1], c = index[2], d = index[3], ab = sign[0] * sign[1];
        judge_symmetry(j, "h", from_real(h->h[a][b]), scaled_by(ab, from_real(g->h[a][b])));
        judge_symmetry(j, "h in the tetrad", from_complex(h->tetrad[a][b]),
                       conjugated(from_complex(g->tetrad[a][b])));
        if (order >= 1)
            judge_symmetry(j, "dh", from_real(h->dh[a][b][c]),
                           scaled_by(ab * sign[2], from_real(g->dh[a][b][c])));
        if (order >= 2)
            judge_symmetry(
                j, "ddh in the tetrad", from_complex(h->ddtetrad[a][b][c][d]),
                scaled_by(sign[2] * sign[3], conjugated(from_complex(g->ddtetrad[a][b][c][d]))));
    }
}

static void judge_metrics(job *j, const gsf_metric *own, const gsf_metric *other,
                          const gsf_point points[POINTS])
{
    const int order = draw_below(j->owner, 3);
    gsf_metric_value h[POINTS], expected;
    gsf_status statuses[POINTS];
    gsf_estimate packed[POINTS * 150];
    const bool ok =
        draw_chance(j->owner, 0.5)
            ? succeeded(
                  j, gsf_metric_evaluate_many(own, order, POINTS, points, h, statuses, &j->error))
            : succeeded(j, gsf_metric_evaluate_packed(own, order, POINTS, points, packed, statuses,
                                                      &j->error)) &&
                  succeeded(j, gsf_metric_unpack(own, order, POINTS, points, packed, h, &j->error));
    for (int i = 0; ok && i < POINTS; i++) {
        const gsf_point at = turn_to(j, points[i]);
        gsf_status status;
        if (succeeded(j, statuses[i]) &&
            succeeded(
                j, gsf_metric_evaluate_many(other, order, 1, &at, &expected, &status, &j->error)))
            judge_reflected(j, order, &h[i], &expected);
    }
}

/* At the body, from either side, and in either basis. */
static void judge_lmodes(job *j, const gsf_metric *own, const gsf_metric *other)
{
    enum { HIGHEST = 6 };
    const gsf_side side = draw_below(j->owner, 2);
    const int lmax = 2 + draw_below(j->owner, HIGHEST - 1);
    const gsf_point body = state_after(j, draw_uniform(j->owner, 0.01, 3)).position;
    const gsf_point at = turn_to(j, body);
    gsf_metric_value h[HIGHEST + 1], expected[HIGHEST + 1];
    if (succeeded(j, gsf_metric_lmodes(own, side, &body, lmax, h, &j->error)) &&
        succeeded(j, gsf_metric_lmodes(other, side, &at, lmax, expected, &j->error)))
        judge_reflected(j, 2, &h[lmax], &expected[lmax]);
}

void audit_points_metric(audit_case *c)
{
    gsf_point points[POINTS];
    job j = start_case(c, "metric", GRAVITY, points), image = start_image(&j, 30);
    gsf_hertz *hertz[2] = {NULL, NULL};
    gsf_metric *metric[2] = {NULL, NULL};
    bool ok = true;
    for (int i = 0; ok && i < 2; i++) {
        job *of = i ? &image : &j;
        ok = succeeded(of, gsf_hertz_create(of->orbit, of->options, &hertz[i], &of->error)) &&
             succeeded(of, gsf_metric_create(hertz[i], &metric[i], &of->error));
    }
    if (ok) {
        judge_potentials(&j, hertz[0], hertz[1], points);
        judge_metrics(&j, metric[0], metric[1], points);
        judge_lmodes(&j, metric[0], metric[1]);
    }
    for (int i = 0; i < 2; i++) {
        gsf_metric_free(metric[i]);
        gsf_hertz_free(hertz[i]);
    }
    end_job(&image);
    end_job(&j);
}
