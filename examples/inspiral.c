/* A circular inspiral down to the last stable orbit, and the first moments of its wave. */
#include "require.h"

#include <gsf/inspiral.h>

int main(void)
{
    gsf_orbit *orbit;
    gsf_options *options;
    gsf_inspiral *inspiral;
    gsf_inspiral_state end;
    require(gsf_orbit_create(0.9, 10, 0, 1, &orbit, &error));
    require(gsf_options_create(&options, &error));
    require(gsf_options_set_tolerance(options, 1e-6, &error));
    require(gsf_inspiral_create(orbit, NULL, 1e-5, 0, options, &inspiral, &error));
    require(gsf_inspiral_sample(inspiral, 1, &end, &error));
    printf("p = %.4f after t = %.0f +- %.0f\n", end.p.value, end.t.value, end.t.error);

    enum { TIMES = 4 };
    const double times[TIMES] = {0, 25, 50, 75}, duration = 100, theta = 1, phi = 0;
    gsf_waveform *waveform;
    gsf_strain h[TIMES];
    require(gsf_options_set_tolerance(options, 1e-4, &error));
    require(
        gsf_waveform_create_inspiral(inspiral, duration, theta, phi, options, &waveform, &error));
    require(gsf_waveform_evaluate(waveform, TIMES, times, h, &error));
    for (int i = 0; i < TIMES; i++)
        printf("t = %2.0f: h+ = %8.5f, hx = %8.5f\n", times[i], h[i].plus, h[i].cross);
    gsf_waveform_free(waveform);
    gsf_inspiral_free(inspiral);
    gsf_options_free(options);
    gsf_orbit_free(orbit);
    return 0;
}
