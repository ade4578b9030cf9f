/* (a, x) and (-a, -x) are mirror images: Lz changes sign, and nothing else changes. */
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
    static const char *const names[REDSHIFT_QUANTITIES] = {
        "delta_u", "z1", "huu", "huu_reconstructed", "huu_completion", "huu_b"};
    gsf_redshift *own, *other = NULL;
    const bool ok =
        succeeded(j, gsf_redshift_create(j->orbit, j->options, &own, &j->error)) &&
        succeeded(image, gsf_redshift_create(image->orbit, image->options, &other, &image->error));
    gsf_estimate x, y;
    for (int i = 0; ok && i < REDSHIFT_QUANTITIES; i++)
        if (succeeded(j, gsf_redshift_get(own, i, &x, &j->error)) &&
            succeeded(j, gsf_redshift_get(other, i, &y, &j->error)))
            judge_symmetry(j, names[i], from_real(x), from_real(y));
    for (int l = 2; ok && l <= gsf_redshift_lmax(own) && l <= gsf_redshift_lmax(other); l += l / 2)
        if (succeeded(j, gsf_redshift_lmode(own, l, &x, &j->error)) &&
            succeeded(j, gsf_redshift_lmode(other, l, &y, &j->error)))
            judge_symmetry(j, "an l-mode of huu", from_real(x), from_real(y));
    gsf_redshift_free(other);
    gsf_redshift_free(own);
}

static void check_image(audit_case *c, const char *command, elements orbit, settings chosen,
                        comparer *compare)
{
    job j = start_job(c, command, orbit, chosen);
    job image = start_image(&j, 10);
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
}
