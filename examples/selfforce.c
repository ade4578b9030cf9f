/* The self-force and the redshift of a circular orbit. */
#include <gsf/selfforce.h>
#include <stdio.h>

int main(void)
{
    gsf_error error;
    gsf_orbit *orbit;
    gsf_redshift *redshift = NULL;
    gsf_force *force = NULL;
    gsf_status status = gsf_orbit_create(0.9, 6, 0, 1, &orbit, &error);
    if (status == GSF_OK)
        status = gsf_redshift_create(orbit, NULL, &redshift, &error);
    if (status == GSF_OK)
        status = gsf_force_create(orbit, NULL, &force, &error);
    if (status == GSF_OK) {
        gsf_estimate delta_u;
        gsf_vector a;
        gsf_redshift_get(redshift, GSF_REDSHIFT_DELTA_U, &delta_u, NULL);
        gsf_force_evaluate(force, GSF_FORCE_TOTAL, 0, 0, &a, NULL);
        printf("Delta U = %.10f +- %.1g\n", delta_u.value, delta_u.error);
        printf("a^r = %.10e +- %.1g\n", a.upper[1].value, a.upper[1].error);
        printf("a_t = %.10e +- %.1g\n", a.lower[0].value, a.lower[0].error);
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    gsf_force_free(force);
    gsf_redshift_free(redshift);
    gsf_orbit_free(orbit);
    return status != GSF_OK;
}
