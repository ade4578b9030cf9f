/*
 * The invariants of the radial motion. The force differs between the gauges, so a partner in the
 * other gauge and basis sums other numbers, at other phases.
 */
#include "cost.h"
#include "draw.h"
#include "families.h"

typedef bool invariant(job *j, gsf_estimate *value);

static bool precession(job *j, gsf_estimate *value)
{
    gsf_invariants *all;
    const bool ok =
        succeeded(j, gsf_invariants_create(j->orbit, j->options, &all, &j->error)) &&
        succeeded(j, gsf_invariants_get(all, GSF_INVARIANTS_DELTA_PSI_ECCENTRIC, value, &j->error));
    gsf_invariants_free(all);
    return ok;
}

static bool periastron(job *j, gsf_estimate *value)
{
    return succeeded(j, gsf_periastron_shift(j->orbit, j->options, value, &j->error));
}

static void check(audit_case *c, const char *command, const char *key, invariant *compute,
                  elements orbit, settings chosen)
{
    const settings other = {.tolerance = rounded(chosen.tolerance / 10, 3),
                            .gauge = chosen.gauge == GSF_GAUGE_ORG ? GSF_GAUGE_IRG : GSF_GAUGE_ORG,
                            .basis = chosen.basis == GSF_BASIS_SPHERICAL ? GSF_BASIS_SPHEROIDAL
                                                                         : GSF_BASIS_SPHERICAL};
    job j = start_job(c, command, orbit, chosen), partner = start_job(c, command, orbit, other);
    gsf_estimate own, expected;
    if (compute(&j, &own) && compute(&partner, &expected))
        judge_symmetry(&j, key, from_real(own), from_real(expected));
    end_job(&partner);
    end_job(&j);
}

void audit_precession(audit_case *c)
{
    const region where = {.eccentric = 1, .e_max = 0.6, .gap_min = 0.01, .spin_margin = 1e-3};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_local_settings(c, orbit, 1e-7);
    make_affordable(c, LIKE_REGULARIZED, 1e4, &orbit, &chosen);
    check(c, "invariants", "delta_psi_eccentric", precession, orbit, chosen);
}

void audit_periastron(audit_case *c)
{
    elements orbit = {draw_uniform(c, -0.9, 0.9), 0, 0, 1};
    gsf_estimate isco = {NAN, NAN};
    gsf_orbit_separatrix(orbit.a, 0, 1, &isco, NULL);
    orbit.p = rounded(isco.value * (1 + draw_logarithmic(c, 1e-4, 1e3)), 7);
    check(c, "invariants --periastron", "delta_w", periastron, orbit,
          draw_local_settings(c, orbit, 1e-5));
}
