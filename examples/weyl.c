/* The fluxes of an eccentric orbit, and psi4 far away. */
#include <gsf/weyl.h>
#include <stdio.h>

int main(void)
{
    gsf_error error;
    gsf_orbit *orbit;
    gsf_weyl *weyl = NULL;
    gsf_fluxes fluxes;
    gsf_complex_estimate psi4;
    gsf_status status = gsf_orbit_create(0.9, 8, 0.3, 1, &orbit, &error);
    if (status == GSF_OK)
        status = gsf_weyl_create(orbit, NULL, &weyl, &error);
    if (status == GSF_OK)
        status = gsf_weyl_flux(weyl, &fluxes, NULL, &error);
    if (status == GSF_OK)
        status = gsf_weyl_evaluate(
            weyl, -2, &(gsf_point){.t = 0, .r = 1000, .theta = 0.5, .phi = 0}, &psi4, &error);
    if (status == GSF_OK)
        printf("Edot_inf = %.9e +- %.1g\npsi4 = %.7e %+.7e i\n", fluxes.edot_inf.value,
               fluxes.edot_inf.error, psi4.re, psi4.im);
    else
        fprintf(stderr, "%s\n", error.message);
    gsf_weyl_free(weyl);
    gsf_orbit_free(orbit);
    return status != GSF_OK;
}
