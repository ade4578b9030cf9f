/* Plots the radial self-force against radius round an eccentric orbit.  Usage: force_loop >
 * loop.svg */
#include "plot.h"
#include "require.h"

#include <gsf/selfforce.h>

int main(void)
{
    enum { POINTS = 129 };
    gsf_orbit *orbit;
    gsf_options *options;
    gsf_force *force;
    gsf_estimate omega_r, gamma;
    require(gsf_orbit_create(0.9, 6, 0.3, 1, &orbit, &error));
    require(gsf_orbit_get(orbit, GSF_ORBIT_OMEGA_R, &omega_r, &error));
    require(gsf_orbit_get(orbit, GSF_ORBIT_GAMMA, &gamma, &error));
    require(gsf_options_create(&options, &error));
    require(gsf_options_set_tolerance(options, 1e-2, &error));
    require(gsf_force_create(orbit, options, &force, &error));

    /* One radial period in Mino time. The factor r^2 takes out the Newtonian fall-off. */
    double r[POINTS], curve[2][POINTS];
    const double period = 2 * acos(-1) / (omega_r.value * gamma.value);
    for (int i = 0; i < POINTS; i++) {
        gsf_orbit_state state;
        require(gsf_orbit_evaluate_mino(orbit, period * i / (POINTS - 1), &state, &error));
        r[i] = state.position.r;
        for (int k = 0; k < 2; k++) {
            gsf_vector a;
            require(gsf_force_evaluate(force, k ? GSF_FORCE_CONSERVATIVE : GSF_FORCE_TOTAL,
                                       state.q_r, state.q_theta, &a, &error));
            curve[k][i] = r[i] * r[i] * a.upper[1].value;
        }
    }
    const axis x = {4, 9, 1, "r"}, y = {-0.2, 0.6, 0.1, "r^2 a^r"};
    plot_begin("Self-force at (a, p, e, x) = (0.9, 6, 0.3, 1), outgoing radiation gauge", x, y);
    plot_curve(x, y, 0, "total", POINTS, r, curve[0]);
    plot_curve(x, y, 1, "conservative part", POINTS, r, curve[1]);
    plot_end();
    gsf_force_free(force);
    gsf_options_free(options);
    gsf_orbit_free(orbit);
    return 0;
}
