/* The frequencies of a generic orbit, and the first part of its path. */
#include <gsf/orbit.h>
#include <stdio.h>

int main(void)
{
    gsf_error error;
    gsf_orbit *orbit;
    if (gsf_orbit_create(0.9, 6, 0.5, 0.5, &orbit, &error) != GSF_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    gsf_estimate radial, azimuthal;
    gsf_orbit_get(orbit, GSF_ORBIT_OMEGA_R, &radial, NULL);
    gsf_orbit_get(orbit, GSF_ORBIT_OMEGA_PHI, &azimuthal, NULL);
    printf("Omega_r = %.15g, Omega_phi = %.15g\n", radial.value, azimuthal.value);

    for (int t = 0; t <= 200; t += 50) {
        gsf_orbit_state state;
        gsf_orbit_evaluate(orbit, t, &state, NULL);
        printf("t = %3d: r = %9.6f, theta = %.6f, phi = %9.6f\n", t, state.position.r,
               state.position.theta, state.position.phi);
    }
    gsf_orbit_free(orbit);
    return 0;
}
