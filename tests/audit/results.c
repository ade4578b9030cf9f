#include "results.h"

#include "box.h"
#include "draw.h"

const char *const flux_names[FLUXES] = {"edot_inf",  "edot_hor", "lzdot_inf",
                                        "lzdot_hor", "qdot_inf", "qdot_hor"};
const char *const force_names[4] = {"at", "ar_lower", "atheta", "aphi"};

static void unpack_fluxes(const gsf_fluxes *f, measured fluxes[FLUXES])
{
    const gsf_estimate all[FLUXES] = {f->edot_inf,  f->edot_hor, f->lzdot_inf,
                                      f->lzdot_hor, f->qdot_inf, f->qdot_hor};
    for (int i = 0; i < FLUXES; i++)
        fluxes[i] = from_real(all[i]);
}

bool compute_fluxes(job *j, measured fluxes[FLUXES])
{
    gsf_weyl *weyl;
    gsf_fluxes found;
    const bool ok = succeeded(j, gsf_weyl_create(j->orbit, j->options, &weyl, &j->error)) &&
                    succeeded(j, gsf_weyl_flux(weyl, &found, NULL, &j->error));
    gsf_weyl_free(weyl);
    if (ok)
        unpack_fluxes(&found, fluxes);
    return ok;
}

bool compute_redshift(job *j, measured quantities[REDSHIFT_QUANTITIES])
{
    gsf_redshift *redshift;
    bool ok = succeeded(j, gsf_redshift_create(j->orbit, j->options, &redshift, &j->error));
    for (int i = 0; ok && i < REDSHIFT_QUANTITIES; i++) {
        gsf_estimate value = {0};
        ok = succeeded(j, gsf_redshift_get(redshift, i, &value, &j->error));
        quantities[i] = from_real(value);
    }
    gsf_redshift_free(redshift);
    return ok;
}

gsf_force *compute_force(job *j)
{
    gsf_force *force;
    succeeded(j, gsf_force_create(j->orbit, j->options, &force, &j->error));
    return force;
}

bool evaluate_force(job *j, const gsf_force *force, double q_r, double q_theta, measured a[4])
{
    j->flags[0] = '\0';
    add_flag(j, "phase", q_r);
    if (is_inclined(j->elements))
        add_flag(j, "phase-theta", q_theta);
    gsf_vector value;
    if (!succeeded(j, gsf_force_evaluate(force, GSF_FORCE_TOTAL, q_r, q_theta, &value, &j->error)))
        return false;
    for (int i = 0; i < 4; i++)
        a[i] = from_real(value.lower[i]);
    return true;
}

/* A mirror carries as much as its mode. */
static bool add_fluxes(void *context, const mode_list *modes, measured *sums)
{
    (void)context;
    for (size_t i = 0; i < modes->count; i++) {
        measured own[FLUXES];
        unpack_fluxes(&modes->mode[i].flux, own);
        for (int k = 0; k < FLUXES; k++)
            sums[k] = plus(sums[k], scaled_by(is_own_mirror(&modes->index[i]) ? 1 : 2, own[k]));
    }
    return true;
}

bool fluxes_from_box(audit_case *c, elements orbit, int s, const double goal[FLUXES],
                     measured fluxes[FLUXES])
{
    /* Wide circular orbits have so few modes that quadruple precision is affordable. */
    const settings sharpest = {.tolerance = 1e-15,
                               .escalation = is_circular_equatorial(orbit) && gap_of(orbit) > 1.5};
    job oracle = start_job(c, "mode", orbit, sharpest);
    box b = {.oracle = &oracle, .s = s, .count = FLUXES, .add = add_fluxes};
    for (int i = 0; i < FLUXES; i++)
        b.goal[i] = goal[i];
    const bool ok = oracle.orbit && sum_all_multipoles(&b, fluxes);
    end_job(&oracle);
    return ok;
}
