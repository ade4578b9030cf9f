/* The l-modes of short arcs, against those of the sum over k and n. */
#include "draw.h"
#include "families.h"
#include "overlap.h"

static void judge_lmode(void *j, gsf_estimate by_arcs, gsf_estimate by_scan)
{
    judge_symmetry(j, "an l-mode by arcs", from_real(by_arcs), from_real(by_scan));
}

void audit_arcs(audit_case *c)
{
    const bool inclined = draw_chance(c, 0.4);
    /* A nearly extremal hole rings for so long that the library keeps to the scan. */
    const region where = {.inclined = inclined,
                          .eccentric = 1,
                          .e_min = 0.01,
                          .e_max = inclined ? 0.45 : 0.8,
                          .gap_min = 0.01,
                          .spin_margin = 0.03};
    const elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, 1e-8);
    const int s = 2 * draw_below(c, 3) - 2, first_l = 4 + draw_below(c, 3);
    chosen.gauge = s < 0 ? GSF_GAUGE_IRG : GSF_GAUGE_ORG;
    chosen.field = s ? GRAVITY : SCALAR;
    chosen.lmax = first_l + (inclined ? 3 : 5);
    job j = start_job(c, "force", orbit, chosen);
    const overlap wanted = {orbit.a, orbit.p,          orbit.e, orbit.x,
                            s,       chosen.tolerance, first_l, chosen.lmax};
    succeeded(&j, compare_methods(&wanted, judge_lmode, &j, &j.error));
    end_job(&j);
}
