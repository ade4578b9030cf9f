/* The commands for regularized quantities at the body. */
#include "values.h"

static void put_method(const task *t, int lmax)
{
    put_choice(t, FLAG_GAUGE);
    put_choice(t, FLAG_BASIS);
    put_choice(t, FLAG_REGULARIZATION);
    record_add_integer(t->out, "lmax", "", lmax);
}

gsf_status PRECISE(redshift)(const task *t)
{
    static const char *const keys[] = {"delta_u",        "z1",   "huu", "huu_reconstructed",
                                       "huu_completion", "huu_b"};
    gsf_redshift *redshift;
    const gsf_status status = gsf_redshift_create(t->orbit, t->options, &redshift, t->error);
    if (!has_result(status))
        return status;
    gsf_estimate value;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        gsf_redshift_get(redshift, (gsf_redshift_quantity)i, &value, NULL);
        put_estimate(t, keys[i], value);
    }
    put_method(t, gsf_redshift_lmax(redshift));
    t->out->columns = true;
    for (int l = 0; t->args->given[FLAG_LMODES] && l <= gsf_redshift_lmax(redshift); l++) {
        gsf_redshift_lmode(redshift, l, &value, NULL);
        record_add_integer(t->out, "l", "", l);
        put_estimate(t, "huu_l", value);
    }
    gsf_redshift_free(redshift);
    return status;
}

static void put_part(const task *t, const char *name, const char *suffix, gsf_estimate value)
{
    char key[48];
    snprintf(key, sizeof key, "%s%s", name, suffix);
    put_estimate(t, key, value);
}

static gsf_status put_force(const task *t, const gsf_force *force, gsf_real phase)
{
    static const char *const suffixes[] = {"",
                                           "_dissipative",
                                           "_conservative",
                                           "_reconstructed",
                                           "_completion",
                                           "_dipole",
                                           "_inside",
                                           "_outside",
                                           "_a",
                                           "_b"};
    gsf_estimate omega_r, gamma;
    gsf_orbit_state state;
    gsf_orbit_get(t->orbit, GSF_ORBIT_OMEGA_R, &omega_r, NULL);
    gsf_orbit_get(t->orbit, GSF_ORBIT_GAMMA, &gamma, NULL);
    gsf_vector a;
    gsf_status status = gsf_force_evaluate(force, GSF_FORCE_TOTAL, phase, 0, &a, t->error);
    if (status == GSF_OK)
        status = gsf_orbit_evaluate_mino(
            t->orbit, real_flag(t, FLAG_E) > 0 ? phase / (omega_r.value * gamma.value) : 0, &state,
            t->error);
    if (status != GSF_OK)
        return status;
    put_real(t, "phase", "", phase);
    put_real(t, "r", "", state.position.r);
    for (int part = GSF_FORCE_TOTAL; part <= GSF_FORCE_B; part++) {
        gsf_force_evaluate(force, (gsf_force_part)part, phase, 0, &a, NULL);
        put_part(t, "ar", suffixes[part], a.upper[1]);
        if (part > GSF_FORCE_COMPLETION)
            continue;
        put_part(t, "at", suffixes[part], a.lower[0]);
        put_part(t, "aphi", suffixes[part], a.lower[3]);
        if (part == GSF_FORCE_TOTAL) {
            put_estimate(t, "ar_lower", a.lower[1]);
            put_estimate(t, "at_upper", a.upper[0]);
            put_estimate(t, "aphi_upper", a.upper[3]);
        }
    }
    return GSF_OK;
}

static void put_force_lmodes(const task *t, const gsf_force *force)
{
    t->out->columns = true;
    for (int l = 0; l <= gsf_force_lmax(force); l++) {
        record_add_integer(t->out, "l", "", l);
        for (int side = 0; side < 2; side++) {
            gsf_vector mode;
            if (gsf_force_lmode(force, (gsf_side)side, l, real_flag(t, FLAG_PHASE), 0, &mode,
                                NULL) == GSF_OK)
                put_estimate(t, side == GSF_SIDE_IN ? "ar_l_inside" : "ar_l_outside",
                             mode.upper[1]);
        }
    }
}

gsf_status PRECISE(force)(const task *t)
{
    enum { DEFAULT_SAMPLES = 16 };
    const bool *given = t->args->given;
    gsf_force *force;
    gsf_status status = gsf_force_create(t->orbit, t->options, &force, t->error);
    if (!has_result(status))
        return status;
    const bool one_phase = !given[FLAG_SAMPLES] &&
                           (given[FLAG_PHASE] || given[FLAG_LMODES] || real_flag(t, FLAG_E) == 0);
    if (one_phase)
        status = worse(status, put_force(t, force, real_flag(t, FLAG_PHASE)));
    gsf_estimate edot, lzdot;
    gsf_force_losses(force, &edot, &lzdot, NULL);
    put_estimate(t, "edot", edot);
    put_estimate(t, "lzdot", lzdot);
    put_choice(t, FLAG_FRAME);
    put_method(t, gsf_force_lmax(force));
    if (given[FLAG_LMODES])
        put_force_lmodes(t, force);

    const int samples = given[FLAG_SAMPLES] ? t->args->integer[FLAG_SAMPLES] : DEFAULT_SAMPLES;
    const gsf_real turn = READ_REAL("6.28318530717958647692528676655900577");
    t->out->columns = true;
    for (int i = 0; i < samples && !one_phase && has_result(status); i++)
        status = worse(status, put_force(t, force, turn * i / samples));
    gsf_force_free(force);
    return status;
}

gsf_status PRECISE(invariants)(const task *t)
{
    static const char *const keys[] = {"delta_u",         "delta_psi",       "delta_lambda_e1",
                                       "delta_lambda_e2", "delta_lambda_e3", "delta_lambda_b",
                                       "delta_chi"};
    gsf_invariants *invariants;
    const gsf_status status = gsf_invariants_create(t->orbit, t->options, &invariants, t->error);
    if (!has_result(status))
        return status;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        gsf_estimate value;
        gsf_invariants_get(invariants, (gsf_invariants_quantity)i, &value, NULL);
        put_estimate(t, keys[i], value);
    }
    put_method(t, gsf_invariants_lmax(invariants));
    gsf_invariants_free(invariants);
    return status;
}
