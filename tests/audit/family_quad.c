/*
 * The estimates of the API in quadruple precision, at tolerances that a double cannot meet. No type
 * is wider, so the judges are symmetries: the opposite spin, rotation, and the other gauge.
 */
#include "draw.h"
#include "families.h"
#include "quad.h"

#ifdef GSF_HAVE_QUAD

/* The difference is taken first, since a long double would lose it. */
static void judge_equal(const quad_job *q, const char *name, gsf_quad_estimate x,
                        gsf_quad_estimate y)
{
    judge_symmetry(&q->base, name, (measured){(long double)(x.value - y.value), (double)x.error},
                   (measured){0, (double)y.error});
}

static bool quad_fluxes(quad_job *q, int s, gsf_quad_fluxes *fluxes)
{
    job *j = &q->base;
    gsf_quad_weyl *weyl;
    const bool ok = succeeded(j, gsf_quad_weyl_create(q->orbit, j->options, &weyl, &j->error)) &&
                    succeeded(j, gsf_quad_weyl_flux_of_spin(weyl, s, fluxes, NULL, &j->error));
    gsf_quad_weyl_free(weyl);
    return ok;
}

static bool quad_redshift(quad_job *q, gsf_quad_estimate *delta_u)
{
    job *j = &q->base;
    gsf_quad_redshift *redshift;
    const bool ok =
        succeeded(j, gsf_quad_redshift_create(q->orbit, j->options, &redshift, &j->error)) &&
        succeeded(j, gsf_quad_redshift_get(redshift, GSF_REDSHIFT_DELTA_U, delta_u, &j->error));
    gsf_quad_redshift_free(redshift);
    return ok;
}

static bool quad_losses(quad_job *q, gsf_quad_estimate *edot)
{
    job *j = &q->base;
    gsf_quad_force *force;
    gsf_quad_estimate lzdot;
    const bool ok = succeeded(j, gsf_quad_force_create(q->orbit, j->options, &force, &j->error)) &&
                    succeeded(j, gsf_quad_force_losses(force, edot, &lzdot, &j->error));
    gsf_quad_force_free(force);
    return ok;
}

static void judge_circular(quad_job *q, quad_job *partner, const gsf_quad_fluxes *f)
{
    gsf_quad_estimate x, y;
    if (quad_redshift(q, &x) && quad_redshift(partner, &y))
        judge_equal(q, "delta_u", x, y);
    if (f && quad_losses(q, &x))
        judge_equal(q, "edot", x,
                    (gsf_quad_estimate){f->edot_inf.value + f->edot_hor.value,
                                        f->edot_inf.error + f->edot_hor.error});
}

void audit_quad(audit_case *c)
{
    const region where = {
        .inclined = 0.3, .eccentric = 0.3, .e_max = 0.1, .gap_min = 2, .spin_margin = 1e-6};
    elements orbit = draw_orbit(c, where);
    if (orbit.e > 0 || is_inclined(orbit))
        orbit.p = fmax(orbit.p, orbit.e > 0 && is_inclined(orbit) ? 3000 : 60);
    settings chosen = {.tolerance = draw_logarithmic(c, 1e-22, 1e-16)};
    const int s = draw_below(c, 5) - 2;
    quad_job q = start_quad_job(c, "flux --precision quad", orbit, chosen);
    chosen.tolerance = rounded(chosen.tolerance / 100, 3);
    chosen.gauge = GSF_GAUGE_IRG;
    chosen.basis = GSF_BASIS_SPHERICAL;
    const elements turned = {-orbit.a, orbit.p, orbit.e, orbit.a == 0 ? 1 : -orbit.x};
    quad_job partner = start_quad_job(c, "flux --precision quad", turned, chosen);
    gsf_quad_fluxes own, other;
    if (quad_fluxes(&q, s, &own) && quad_fluxes(&partner, -s, &other)) {
        judge_equal(&q, "edot_inf", own.edot_inf, other.edot_inf);
        judge_equal(&q, "edot_hor", own.edot_hor, other.edot_hor);
        if (is_circular_equatorial(orbit))
            judge_circular(&q, &partner, s == 2 || s == -2 ? &other : NULL);
    }
    end_quad_job(&partner);
    end_quad_job(&q);
}
#endif
