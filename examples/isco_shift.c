/*
 * The conservative shift of the ISCO frequency, (M + mu) Omega = M Omega_0 (1 + C mu/M), from
 * C = 1 - z1''/(2 Omega z0''') with derivatives by Omega (Isoyama et al., arXiv:1404.6133).
 * Half the stencil lies on unstable orbits.  Usage: isco_shift [SPIN...]
 */
#include "require.h"

#include <gsf/selfforce.h>
#include <math.h>

static double isco_shift(double a, const gsf_options *options)
{
    /* Central differences on nine points, for offsets 0 to 4. */
    static const double second[] = {-205.0 / 72, 8.0 / 5, -1.0 / 5, 8.0 / 315, -1.0 / 560};
    static const double third[] = {0, -61.0 / 30, 169.0 / 120, -3.0 / 10, 7.0 / 240};
    gsf_estimate isco;
    require(gsf_orbit_separatrix(a, 0, 1, &isco, &error));
    const double omega = 1 / (pow(isco.value, 1.5) + a), step = 0.01 * omega * sqrt(1 - fmax(a, 0));

    double z1_second = 0, z0_third = 0;
    for (int i = -4; i <= 4; i++) {
        gsf_orbit *orbit;
        gsf_redshift *redshift;
        gsf_estimate z0, z1;
        require(
            gsf_orbit_create(a, pow(1 / (omega + i * step) - a, 2.0 / 3), 0, 1, &orbit, &error));
        require(gsf_orbit_get(orbit, GSF_ORBIT_Z0, &z0, &error));
        require(gsf_redshift_create(orbit, options, &redshift, &error));
        require(gsf_redshift_get(redshift, GSF_REDSHIFT_Z1, &z1, &error));
        z1_second += second[abs(i)] * z1.value / pow(step, 2);
        z0_third += (i < 0 ? -1 : 1) * third[abs(i)] * z0.value / pow(step, 3);
        gsf_redshift_free(redshift);
        gsf_orbit_free(orbit);
    }
    return 1 - z1_second / (2 * omega * z0_third);
}

int main(int count, char **words)
{
    gsf_options *options;
    require(gsf_options_create(&options, &error));
    require(gsf_options_set_tolerance(options, gsf_has_quad() ? 1e-13 : 1e-10, &error));
    for (int i = 1; i < count || i == 1; i++) {
        const double a = i < count ? strtod(words[i], NULL) : 0;
        printf("a = %g: C = %.8f\n", a, isco_shift(a, options));
    }
    gsf_options_free(options);
    return 0;
}
