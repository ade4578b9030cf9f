/* A model of circular orbits, and from it the last year of a signal as the solar system sees it. */
#include "require.h"

#include <gsf/inspiral.h>

int main(void)
{
    const gsf_box box = {.a = {0.7, 0.7}, .p = {3, 8}, .e = {0, 0}, .x = {1, 1}};
    gsf_options *options;
    gsf_model *model;
    require(gsf_options_create(&options, &error));
    require(gsf_options_set_tolerance(options, 1e-9, &error));
    require(gsf_model_create(&box, 1e-2, options, &model, &error));

    /* Ten suns fall into a million, at 1 Gpc. The plan leaves p to be found. */
    const double mass_ratio = 1e-5, year = 31557600;
    gsf_units units;
    gsf_inspiral *inspiral;
    gsf_estimate p;
    require(gsf_units_of_observer(1e6, mass_ratio, 1, 0, &units, &error));
    const gsf_inspiral_plan plan = {
        .a = 0.7, .x = 1, .mass_ratio = mass_ratio, .time_to_plunge = year / units.time};
    require(gsf_inspiral_solve(&plan, model, NULL, &inspiral, &error));
    require(gsf_inspiral_initial_p(inspiral, &p, &error));
    printf("the last year starts at p = %.6f +- %.0e\n", p.value, p.error);

    gsf_view view;
    gsf_waveform *waveform;
    require(gsf_view_from_sky(1, 2, 0.5, 4, &view, &error));
    require(gsf_options_set_tolerance(options, 1e-2, &error));
    require(gsf_waveform_observe(inspiral, GSF_INSPIRAL_FIXED, plan.time_to_plunge, model, &view, 0,
                                 NULL, options, &waveform, &error));
    for (int month = 0; month <= 15; month += 5) {
        const double t = month * year / 12 / units.time;
        gsf_strain h;
        require(gsf_waveform_evaluate_padded(waveform, 1, &t, &h, &error));
        printf("month %2d: h+ = %10.3e +- %.0e\n", month, h.plus * units.strain,
               h.error * units.strain);
    }
    gsf_waveform_free(waveform);
    gsf_inspiral_free(inspiral);
    gsf_model_free(model);
    gsf_options_free(options);
    return 0;
}
