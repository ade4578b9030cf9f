/* The command for the self-force of either field. */
#include "commands/values.h"

static void put_part(const task *t, const char *name, const char *suffix, gsf_estimate value)
{
    char key[48];
    snprintf(key, sizeof key, "%s%s", name, suffix);
    put_estimate(t, key, value);
}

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

static gsf_status put_gravity(const task *t, gsf_real q_r, gsf_real q_theta)
{
    for (int part = GSF_FORCE_TOTAL; part <= GSF_FORCE_B; part++) {
        gsf_vector a;
        const gsf_status status =
            gsf_force_evaluate(t->force->gravity, (gsf_force_part)part, q_r, q_theta, &a, t->error);
        if (status != GSF_OK)
            return status;
        put_part(t, "ar", suffixes[part], a.upper[1]);
        if (part > GSF_FORCE_COMPLETION)
            continue;
        put_part(t, "at", suffixes[part], a.lower[0]);
        put_part(t, "atheta", suffixes[part], a.lower[2]);
        put_part(t, "aphi", suffixes[part], a.lower[3]);
        if (part == GSF_FORCE_TOTAL) {
            put_estimate(t, "ar_lower", a.lower[1]);
            put_estimate(t, "at_upper", a.upper[0]);
            put_estimate(t, "atheta_upper", a.upper[2]);
            put_estimate(t, "aphi_upper", a.upper[3]);
        }
    }
    return GSF_OK;
}

static gsf_status put_scalar(const task *t, gsf_real q_r, gsf_real q_theta)
{
    static const char *const keys[] = {"ft", "fr", "ftheta", "fphi"};
    static const gsf_force_part parts[] = {GSF_FORCE_TOTAL, GSF_FORCE_DISSIPATIVE,
                                           GSF_FORCE_CONSERVATIVE, GSF_FORCE_A, GSF_FORCE_B};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        gsf_scalar_value v;
        const gsf_status status =
            gsf_scalar_force_evaluate(t->force->scalar, parts[i], q_r, q_theta, &v, t->error);
        if (status != GSF_OK)
            return status;
        const bool whole = parts[i] < GSF_FORCE_A;
        for (int c = 0; c < 4; c++)
            if (whole || c == 1)
                put_part(t, keys[c], suffixes[parts[i]], v.force[c]);
        if (whole)
            put_part(t, "regular_field", suffixes[parts[i]], v.field);
    }
    return GSF_OK;
}

static void put_lmodes(const task *t, int lmax)
{
    const any_force *force = t->force;
    const gsf_real q_r = t->phases.q_r, q_theta = t->phases.q_theta;
    t->out->columns = true;
    for (int l = 0; l <= lmax; l++) {
        record_add_integer(t->out, "l", "", l);
        for (gsf_side side = GSF_SIDE_IN; side <= GSF_SIDE_UP; side++) {
            const char *suffix = side == GSF_SIDE_IN ? "_l_inside" : "_l_outside";
            gsf_vector a;
            gsf_scalar_value v;
            if (gsf_force_lmode(force->gravity, side, l, q_r, q_theta, &a, NULL) == GSF_OK)
                put_part(t, "ar", suffix, a.upper[1]);
            if (gsf_scalar_force_lmode(force->scalar, side, l, q_r, q_theta, &v, NULL) == GSF_OK)
                put_part(t, "fr", suffix, v.force[1]);
        }
    }
}

/* The losses and the method. Returns the last multipole. */
static int put_summary(const task *t)
{
    const any_force *force = t->force;
    gsf_estimate edot, lzdot, qdot;
    gsf_force_losses(force->gravity, &edot, &lzdot, NULL);
    gsf_force_carter_loss(force->gravity, &qdot, NULL);
    gsf_scalar_force_losses(force->scalar, &edot, &lzdot, &qdot, NULL);
    put_estimate(t, "edot", edot);
    put_estimate(t, "lzdot", lzdot);
    put_estimate(t, "qdot", qdot);
    if (force->gravity)
        put_choice(t, FLAG_FRAME);
    const int lmax =
        force->gravity ? gsf_force_lmax(force->gravity) : gsf_scalar_force_lmax(force->scalar);
    put_method(t, lmax);
    return lmax;
}

static const table_column gravity_table[] = {PHASE_COLUMNS,
                                             {"at", "a_t", "(lower)"},
                                             {"ar", "a^r", "(upper)"},
                                             {"atheta", "a_theta", "(lower)"},
                                             {"aphi", "a_phi", "(lower)"},
                                             {0}};
static const table_column scalar_table[] = {PHASE_COLUMNS,
                                            {"ft", "F_t", "(lower)"},
                                            {"fr", "F_r", "(lower)"},
                                            {"ftheta", "F_theta", "(lower)"},
                                            {"fphi", "F_phi", "(lower)"},
                                            {0}};

gsf_status PRECISE(force)(const task *t)
{
    phase_samples samples;
    gsf_status status = PRECISE(count_samples)(t, &samples);
    if (status == GSF_OK)
        status = PRECISE(obtain_force)(t);
    if (!has_result(status))
        return status;
    phase_writer *put = t->force->gravity ? put_gravity : put_scalar;
    if (samples.radial == 0)
        status = worse(status, PRECISE(put_samples)(t, samples, put));
    const int lmax = put_summary(t);
    if (t->args->given[FLAG_LMODES])
        put_lmodes(t, lmax);
    if (samples.radial == 0)
        return status;
    t->out->table = t->force->gravity ? gravity_table : scalar_table;
    return worse(status, PRECISE(put_samples)(t, samples, put));
}
