/* The command that describes an orbit. */
#include "commands/values.h"

gsf_status PRECISE(orbit)(const task *t)
{
    static const char *const keys[] = {"energy",    "lz", "carter", "omega_r",       "omega_theta",
                                       "omega_phi", "z0", "gamma",  "omega_r_square"};
    gsf_estimate value;
    gsf_status status = GSF_OK;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        gsf_orbit_get(t->orbit, (gsf_orbit_quantity)i, &value, NULL);
        put_estimate(t, keys[i], value);
        /* Omega_r passes through zero at the ISCO. */
        if (i != GSF_ORBIT_OMEGA_R && i != GSF_ORBIT_OMEGA_R_SQUARE)
            status = worse(status, judge(t, keys[i], value.error, fabs((double)value.value)));
    }
    gsf_orbit_separatrix(orbit_value(t->orbit, GSF_ORBIT_A), orbit_value(t->orbit, GSF_ORBIT_E),
                         orbit_value(t->orbit, GSF_ORBIT_X), &value, NULL);
    put_estimate(t, "separatrix", value);
    gsf_orbit_get(t->orbit, GSF_ORBIT_Y, &value, NULL);
    put_estimate(t, "y", value);
    const bool *given = t->args->given;
    if (!given[FLAG_T] && !given[FLAG_PHASE_PHI] && !wants_one_phase(t->args))
        return status;
    gsf_orbit_state s;
    status = worse(
        status, gsf_orbit_evaluate_from(t->orbit, &t->phases, real_flag(t, FLAG_T), &s, t->error));
    if (!has_result(status))
        return status;
    static const char *const names[] = {"t",  "r",      "theta", "phi", "ut",
                                        "ur", "utheta", "uphi",  "q_r", "q_theta"};
    const gsf_real state[] = {s.position.t, s.position.r, s.position.theta, s.position.phi,
                              s.u[0],       s.u[1],       s.u[2],           s.u[3],
                              s.q_r,        s.q_theta};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        put_real(t, names[i], "", state[i]);
    return status;
}
