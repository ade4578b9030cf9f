/* (a, x) and (-a, -x) are mirror images: Lz and a_phi change sign, and nothing else changes. */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"

typedef void comparer(job *j, job *image);

static void compare_fluxes(job *j, job *image)
{
    measured own[FLUXES], other[FLUXES];
    const bool ok = compute_fluxes(j, own) && compute_fluxes(image, other);
    for (int i = 0; ok && i < FLUXES; i++) {
        const int sign = i == LZDOT_INF || i == LZDOT_HOR ? -1 : 1;
        judge_symmetry(j, flux_names[i], own[i], scaled_by(sign, other[i]));
    }
}

static void compare_redshifts(job *j, job *image)
{
    measured own[REDSHIFT_QUANTITIES], other[REDSHIFT_QUANTITIES];
    if (compute_redshift(j, own) && compute_redshift(image, other))
        judge_symmetry(j, "delta_u", own[GSF_REDSHIFT_DELTA_U], other[GSF_REDSHIFT_DELTA_U]);
}

static void compare_forces(job *j, job *image)
{
    const double q_r = draw_uniform(j->owner, -PI, PI);
    gsf_force *force = compute_force(j), *reflected = force ? compute_force(image) : NULL;
    measured own[4], other[4];
    const bool ok = reflected && evaluate_force(j, force, q_r, 0, own) &&
                    evaluate_force(image, reflected, q_r, 0, other);
    for (int i = 0; ok && i < 4; i++)
        judge_symmetry(j, force_names[i], own[i], scaled_by(i == PHI ? -1 : 1, other[i]));
    gsf_force_free(reflected);
    gsf_force_free(force);
}

/* The image has a tighter tolerance, or it would repeat the same arithmetic. */
static void check_image(audit_case *c, const char *command, elements orbit, settings chosen,
                        comparer *compare)
{
    job j = start_job(c, command, orbit, chosen);
    chosen.tolerance = rounded(chosen.tolerance / 10, 3);
    job image = start_job(c, command, (elements){-orbit.a, orbit.p, orbit.e, -orbit.x}, chosen);
    compare(&j, &image);
    end_job(&image);
    end_job(&j);
}

void audit_mirror(audit_case *c)
{
    const region where = {
        .inclined = 0.6, .eccentric = 0.6, .e_max = 0.5, .gap_min = 0.02, .spin_margin = 1e-6};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_local_settings(c, orbit, 1e-8);
    make_affordable(c, LIKE_REGULARIZED, 1e4, &orbit, &chosen);
    const settings plain = {.tolerance = chosen.tolerance, .escalation = chosen.escalation};
    check_image(c, "flux", orbit, plain, compare_fluxes);
    check_image(c, "redshift", orbit, chosen, compare_redshifts);
    if (!is_inclined(orbit))
        check_image(c, "force", orbit, chosen, compare_forces);
}
