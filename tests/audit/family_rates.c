/* The average rates of the elements, against boxes of modes. */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"
#include "tail.h"

#ifdef GSF_HAVE_QUAD
/* The derivatives of p, e and x by E, Lz and Q, from the elements of orbits close by. */
static bool find_jacobian(job *j, double slope[3][3])
{
    const elements o = j->elements;
    gsf_quad_orbit *orbit;
    gsf_quad_estimate constant[3];
    bool ok = succeeded(j, gsf_quad_orbit_create(o.a, o.p, o.e, o.x, &orbit, &j->error));
    for (int i = 0; ok && i < 3; i++)
        gsf_quad_orbit_get(orbit, i, &constant[i], NULL);
    gsf_quad_orbit_free(orbit);
    for (int i = 0; ok && i < (is_inclined(o) ? 3 : 2); i++) {
        const double size[3] = {1 / o.p, sqrt(o.p), (double)constant[2].value};
        const double step = 1e-11 * size[i] * o.e * o.e;
        gsf_quad_elements moved[2] = {0};
        for (int side = 0; ok && side < 2; side++) {
            widest at[3] = {constant[0].value, constant[1].value, constant[2].value};
            at[i] += side ? step : -step;
            ok = succeeded(j, gsf_quad_elements_from_constants(o.a, at[0], at[1], at[2],
                                                               &moved[side], &j->error));
        }
        slope[0][i] = (double)((moved[1].p.value - moved[0].p.value) / (2 * step));
        slope[1][i] = (double)((moved[1].e.value - moved[0].e.value) / (2 * step));
        slope[2][i] = (double)((moved[1].x.value - moved[0].x.value) / (2 * step));
    }
    return ok;
}

static void judge_rates(job *j, const gsf_estimate rate[3], double slope[3][3])
{
    static const char *const names[] = {"pdot", "eccdot", "xdot"};
    double goal[FLUXES];
    for (int k = 0; k < FLUXES; k++) {
        goal[k] = INFINITY;
        for (int i = 0; i < 3; i++)
            goal[k] = fmin(goal[k], rate[i].error / fabs(4 * slope[i][k / 2]));
    }
    measured fluxes[FLUXES];
    if (!fluxes_from_box(j->owner, j->elements, 2, goal, fluxes))
        return;
    for (int i = 0; i < 3; i++) {
        measured sum = {0};
        for (int k = 0; k < FLUXES; k++)
            if (slope[i][k / 2] != 0)
                sum = plus(sum, times((measured){-slope[i][k / 2], 1e-14 * fabs(slope[i][k / 2])},
                                      fluxes[k]));
        judge(j, names[i], from_real(rate[i]), sum);
    }
}

void audit_rates(audit_case *c)
{
    const region where = {.inclined = 0.6,
                          .eccentric = 1,
                          .e_min = 0.02,
                          .e_max = 0.8,
                          .gap_min = 1e-3,
                          .spin_margin = 1e-6};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, 1e-9);
    make_affordable(c, LIKE_FLUX, 1e4, &orbit, &chosen);
    job j = start_job(c, "rates", orbit, chosen);
    gsf_rates rates;
    double slope[3][3] = {{0}};
    if (orbit.e > 0 && succeeded(&j, gsf_rates_average(j.orbit, j.options, &rates, &j.error)) &&
        find_jacobian(&j, slope))
        judge_rates(&j, (gsf_estimate[]){rates.pdot, rates.eccdot, rates.xdot}, slope);
    end_job(&j);
}
#endif
