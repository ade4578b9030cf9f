/* The scalar force of eccentric and inclined orbits: balance, the other basis, and rotation. */
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "results.h"

enum { PHASES = 4 };

/* The partner has the same orbit, or else the equatorial one that the job's is a rotation of. */
static void judge_against_partner(job *j, const gsf_scalar_force *force, settings chosen)
{
    const elements o = j->elements;
    const bool rotated = is_inclined(o);
    chosen.tolerance = rounded(chosen.tolerance / (rotated ? 100 : 5), 3);
    chosen.basis = rotated || chosen.basis ? GSF_BASIS_SPHEROIDAL : GSF_BASIS_SPHERICAL;
    job partner =
        start_job(j->owner, "force", (elements){o.a, o.p, o.e, rotated ? 1 : o.x}, chosen);
    gsf_scalar_force *other = compute_scalar_force(&partner);
    for (int i = 0; other && i < PHASES; i++) {
        const double q_r = draw_uniform(j->owner, -PI, PI);
        const gsf_orbit_state state = state_after(j, draw_uniform(j->owner, 0, 1));
        measured found[SCALAR_VALUES], expected[SCALAR_VALUES];
        if (!evaluate_scalar_force(j, force, q_r, state.q_theta, found) ||
            !evaluate_scalar_force(&partner, other, q_r, 0, expected))
            break;
        if (rotated)
            rotate(j, &state, expected);
        for (int k = 0; k < SCALAR_VALUES; k++)
            judge_symmetry(j, scalar_names[k], found[k], expected[k]);
    }
    gsf_scalar_force_free(other);
    end_job(&partner);
}

static void check_force(audit_case *c, region where)
{
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_local_settings(c, orbit, 1e-8);
    chosen.field = SCALAR;
    make_affordable(c, LIKE_REGULARIZED, 4e4, &orbit, &chosen);
    job j = start_job(c, "force", orbit, chosen);
    gsf_scalar_force *force = compute_scalar_force(&j);
    gsf_estimate loss[3];
    if (force && (orbit.a == 0 || !is_inclined(orbit)))
        judge_against_partner(&j, force, chosen);
    if (force && succeeded(&j, gsf_scalar_force_losses(force, loss, loss + 1, loss + 2, &j.error)))
        judge_balance(&j, loss);
    gsf_scalar_force_free(force);
    end_job(&j);
}

void audit_scalar_eccentric(audit_case *c)
{
    check_force(c, (region){.eccentric = 1, .e_max = 0.85, .gap_min = 1e-3, .spin_margin = 1e-6});
}

void audit_scalar_inclined(audit_case *c)
{
    const double spin_margin = draw_chance(c, 0.5) ? 1 : 1e-6;
    check_force(c, (region){.inclined = 1,
                            .eccentric = 0.6,
                            .e_max = 0.4,
                            .gap_min = 0.01,
                            .spin_margin = spin_margin});
}
