/* The redshift of eccentric and inclined orbits, against the same by another route. */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"

static void check_pair(audit_case *c, elements orbit, settings chosen, elements partner_orbit,
                       settings partner_settings)
{
    job j = start_job(c, "redshift", orbit, chosen);
    job partner = start_job(c, "redshift", partner_orbit, partner_settings);
    measured own[REDSHIFT_QUANTITIES], other[REDSHIFT_QUANTITIES];
    if (compute_redshift(&j, own) && compute_redshift(&partner, other))
        judge_symmetry(&j, "delta_u", own[GSF_REDSHIFT_DELTA_U], other[GSF_REDSHIFT_DELTA_U]);
    end_job(&partner);
    end_job(&j);
}

/* One basis multiplies amplitudes, and the other samples the metric round the orbit. */
void audit_redshift_bases(audit_case *c)
{
    const region where = {.eccentric = 1, .e_max = 0.85, .gap_min = 1e-3, .spin_margin = 1e-6};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_local_settings(c, orbit, 1e-9);
    make_affordable(c, LIKE_REGULARIZED, 5e4, &orbit, &chosen);
    sometimes_raise_eccentricity(c, 0.85, &orbit, &chosen);
    const settings other = {.tolerance = rounded(chosen.tolerance / 10, 3),
                            .gauge = chosen.gauge == GSF_GAUGE_ORG ? GSF_GAUGE_IRG : GSF_GAUGE_ORG,
                            .basis = chosen.basis == GSF_BASIS_SPHERICAL ? GSF_BASIS_SPHEROIDAL
                                                                         : GSF_BASIS_SPHERICAL};
    check_pair(c, orbit, chosen, orbit, other);
}

/* At a = 0 the inclination does not matter. */
void audit_redshift_rotated(audit_case *c)
{
    const region where = {
        .inclined = 1, .eccentric = 0.7, .e_max = 0.6, .gap_min = 1e-3, .spin_margin = 1};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_local_settings(c, orbit, 1e-10);
    make_affordable(c, LIKE_REGULARIZED, 1.5e5, &orbit, &chosen);
    check_pair(c, orbit, chosen, (elements){0, orbit.p, orbit.e, 1},
               (settings){.tolerance = rounded(chosen.tolerance / 100, 3), .escalation = true});
}

void audit_redshift_high(audit_case *c)
{
    const elements orbit = draw_very_eccentric(c, true);
    const settings chosen = draw_local_settings(c, orbit, 1e-5);
    check_pair(c, orbit, chosen, (elements){0, orbit.p, orbit.e, 1},
               (settings){.tolerance = rounded(chosen.tolerance / 100, 3), .escalation = true});
}
