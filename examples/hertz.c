/* The Hertz potential of your own psi4 amplitudes. */
#include <gsf/hertz.h>
#include <stdio.h>

int main(void)
{
    const gsf_amplitude modes[] = {
        {.l = 2, .m = 2, .omega = 0.3, .z = {.re = 1e-3, .im = 2e-4}},
        {.l = 2, .m = -2, .omega = -0.3, .z = {.re = 1e-3, .im = -2e-4}}};
    gsf_error error;
    gsf_hertz *hertz;
    gsf_complex_estimate psi;
    gsf_status status =
        gsf_hertz_create_from_modes(0.7, -2, GSF_SIDE_UP, 2, modes, NULL, &hertz, &error);
    if (status == GSF_OK)
        status = gsf_hertz_evaluate(hertz, &(gsf_point){.t = 0, .r = 20, .theta = 1, .phi = 0},
                                    &psi, &error);
    if (status == GSF_OK)
        printf("Psi_ORG = %.12e %+.12e i\n", psi.re, psi.im);
    else
        fprintf(stderr, "%s\n", error.message);
    gsf_hertz_free(hertz);
    return status != GSF_OK;
}
