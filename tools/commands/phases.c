/* The phases at which a command prints what depends on them. */
#include "commands/values.h"
#include "watch.h"

static bool is_eccentric(const task *t)
{
    return orbit_value(t->orbit, GSF_ORBIT_E) > 0;
}

static bool is_inclined(const task *t)
{
    const gsf_real x = orbit_value(t->orbit, GSF_ORBIT_X);
    return x != 1 && x != -1;
}

static gsf_status state_at(const task *t, gsf_real q_r, gsf_real q_theta, gsf_orbit_state *state)
{
    const gsf_phases phases = {q_r, is_inclined(t) ? q_theta : 0, 0};
    return gsf_orbit_evaluate_from(t->orbit, &phases, 0, state, t->error);
}

gsf_status PRECISE(count_samples)(const task *t, phase_samples *samples)
{
    enum { ON_LOOP = 16, ON_TORUS = 8 };
    const bool eccentric = is_eccentric(t), inclined = is_inclined(t);
    const bool given = t->args->given[FLAG_SAMPLES];
    *samples = (phase_samples){0, 0};
    /* A bad phase is refused before the work. */
    gsf_orbit_state state;
    const gsf_status status = state_at(t, t->phases.q_r, t->phases.q_theta, &state);
    if (status != GSF_OK)
        return status;
    if (!given && (wants_one_phase(t->args) || !(eccentric || inclined)))
        return GSF_OK;
    const int count =
        given ? t->args->integer[FLAG_SAMPLES] : (eccentric && inclined ? ON_TORUS : ON_LOOP);
    *samples = (phase_samples){eccentric || !inclined ? count : 1, inclined ? count : 1};
    if (samples->radial <= MAX_SAMPLES / samples->polar)
        return GSF_OK;
    return FAIL(t, GSF_INVALID_ARGUMENT,
                "--samples %d gives %d by %d points on this orbit, and at most %d are printed",
                count, count, count, MAX_SAMPLES);
}

static gsf_status put_at(const task *t, gsf_real q_r, gsf_real q_theta, phase_writer *put)
{
    gsf_orbit_state state;
    const gsf_status status = state_at(t, q_r, q_theta, &state);
    if (status != GSF_OK)
        return status;
    put_real(t, "phase", "", q_r);
    put_real(t, "r", "", state.position.r);
    put_real(t, "phase_theta", "", q_theta);
    put_real(t, "theta", "", state.position.theta);
    return put(t, q_r, q_theta);
}

gsf_status PRECISE(put_samples)(const task *t, phase_samples samples, phase_writer *put)
{
    /* So many take no time to speak of, even after an interruption. */
    enum { SURE_SAMPLES = 64 };
    if (samples.radial == 0)
        return put_at(t, t->phases.q_r, t->phases.q_theta, put);
    t->out->columns = true;
    gsf_status status = GSF_OK;
    for (int i = 0; i < samples.radial * samples.polar && status == GSF_OK &&
                    (i < SURE_SAMPLES || !output_must_end());
         i++) {
        const int radial = i / samples.polar, polar = i % samples.polar;
        status = put_at(t, TURN * radial / samples.radial, TURN * polar / samples.polar, put);
    }
    return status;
}
