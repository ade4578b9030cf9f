/* The command for the self-force. */
#include "values.h"

static void put_part(const task *t, const char *name, const char *suffix, gsf_estimate value)
{
    char key[48];
    snprintf(key, sizeof key, "%s%s", name, suffix);
    put_estimate(t, key, value);
}

static bool is_eccentric(const task *t)
{
    return real_flag(t, FLAG_E) > 0;
}

static bool is_inclined(const task *t)
{
    return real_flag(t, FLAG_X) != 1 && real_flag(t, FLAG_X) != -1;
}

/* Where the body is when the motion of this frequency, if it `moves`, has the given phase. */
static gsf_status position_at(const task *t, gsf_orbit_quantity frequency, bool moves,
                              gsf_real phase, gsf_point *position)
{
    gsf_estimate omega, gamma;
    gsf_orbit_state state = {0};
    gsf_orbit_get(t->orbit, frequency, &omega, NULL);
    gsf_orbit_get(t->orbit, GSF_ORBIT_GAMMA, &gamma, NULL);
    const gsf_status status = gsf_orbit_evaluate_mino(
        t->orbit, moves ? phase / (omega.value * gamma.value) : 0, &state, t->error);
    *position = state.position;
    return status;
}

static gsf_status put_force(const task *t, const gsf_force *force, gsf_real q_r, gsf_real q_theta)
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
    gsf_vector a;
    gsf_point radial, polar;
    gsf_status status = gsf_force_evaluate(force, GSF_FORCE_TOTAL, q_r, q_theta, &a, t->error);
    if (status == GSF_OK)
        status = position_at(t, GSF_ORBIT_OMEGA_R, is_eccentric(t), q_r, &radial);
    if (status == GSF_OK)
        status = position_at(t, GSF_ORBIT_OMEGA_THETA, is_inclined(t), q_theta, &polar);
    if (status != GSF_OK)
        return status;
    put_real(t, "phase", "", q_r);
    put_real(t, "r", "", radial.r);
    put_real(t, "phase_theta", "", q_theta);
    put_real(t, "theta", "", polar.theta);
    for (int part = GSF_FORCE_TOTAL; part <= GSF_FORCE_B; part++) {
        if (part != GSF_FORCE_TOTAL)
            gsf_force_evaluate(force, (gsf_force_part)part, q_r, q_theta, &a, NULL);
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

static void put_force_lmodes(const task *t, const gsf_force *force)
{
    t->out->columns = true;
    for (int l = 0; l <= gsf_force_lmax(force); l++) {
        record_add_integer(t->out, "l", "", l);
        for (int side = 0; side < 2; side++) {
            gsf_vector mode;
            if (gsf_force_lmode(force, (gsf_side)side, l, real_flag(t, FLAG_PHASE),
                                real_flag(t, FLAG_PHASE_THETA), &mode, NULL) == GSF_OK)
                put_estimate(t, side == GSF_SIDE_IN ? "ar_l_inside" : "ar_l_outside",
                             mode.upper[1]);
        }
    }
}

/* The numbers of radial and polar phases to print, which are 0 for a single point. */
static gsf_status count_samples(const task *t, int samples[2])
{
    enum { ON_LOOP = 16, ON_TORUS = 8 };
    const bool eccentric = is_eccentric(t), inclined = is_inclined(t);
    const bool given = t->args->given[FLAG_SAMPLES];
    samples[0] = samples[1] = 0;
    if (!given && (wants_one_phase(t->args) || !(eccentric || inclined)))
        return GSF_OK;
    const int count =
        given ? t->args->integer[FLAG_SAMPLES] : (eccentric && inclined ? ON_TORUS : ON_LOOP);
    samples[0] = eccentric || !inclined ? count : 1;
    samples[1] = inclined ? count : 1;
    if (samples[0] <= MAX_SAMPLES / samples[1])
        return GSF_OK;
    snprintf(t->error->message, sizeof t->error->message,
             "--samples %d gives %d by %d points on this orbit, and at most %d are printed", count,
             count, count, MAX_SAMPLES);
    return GSF_INVALID_ARGUMENT;
}

gsf_status PRECISE(force)(const task *t)
{
    int samples[2];
    gsf_force *force;
    gsf_status status = count_samples(t, samples);
    if (status != GSF_OK)
        return status;
    status = gsf_force_create(t->orbit, t->options, &force, t->error);
    if (!has_result(status))
        return status;
    if (samples[0] == 0)
        status = worse(
            status, put_force(t, force, real_flag(t, FLAG_PHASE), real_flag(t, FLAG_PHASE_THETA)));
    gsf_estimate edot, lzdot, qdot;
    gsf_force_losses(force, &edot, &lzdot, NULL);
    gsf_force_carter_loss(force, &qdot, NULL);
    put_estimate(t, "edot", edot);
    put_estimate(t, "lzdot", lzdot);
    put_estimate(t, "qdot", qdot);
    put_choice(t, FLAG_FRAME);
    put_method(t, gsf_force_lmax(force));
    if (t->args->given[FLAG_LMODES])
        put_force_lmodes(t, force);

    const gsf_real turn = READ_REAL("6.28318530717958647692528676655900577");
    t->out->columns = true;
    for (int i = 0; i < samples[0]; i++)
        for (int j = 0; j < samples[1] && has_result(status); j++)
            status =
                worse(status, put_force(t, force, turn * i / samples[0], turn * j / samples[1]));
    gsf_force_free(force);
    return status;
}
