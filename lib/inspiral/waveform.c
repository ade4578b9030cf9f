/* Makes a waveform: one panel for a geodesic, and for an inspiral as many as it needs. */
#include "inspiral/waveform.h"

#include <string.h>

void gsf_waveform_free(gsf_waveform *waveform)
{
    for (int i = 0; waveform && i < waveform->panels; i++)
        free(waveform->panel[i].harmonic);
    free(waveform);
}

static gsf_status check_direction(direction towards, gsf_error *error)
{
    TRY(check_polar_angle(towards.theta, error));
    REQUIRE(fabs(towards.phi) <= MAX_PHASE, "phi = %g must be within %g of 0", towards.phi,
            MAX_PHASE);
    return GSF_OK;
}

static int worst_panel(const gsf_waveform *w)
{
    int worst = 0;
    for (int i = 1; i < w->panels; i++)
        if (w->panel[i].error / w->panel[i].size > w->panel[worst].error / w->panel[worst].size)
            worst = i;
    return worst;
}

static double achieved(const gsf_waveform *w)
{
    const panel *worst = &w->panel[worst_panel(w)];
    return worst->error / worst->size;
}

/* Hands over a waveform that was made with this status, and judges it. */
static gsf_status finish(gsf_waveform *made, gsf_status status, const char *obstacle,
                         gsf_waveform **waveform, gsf_error *error)
{
    if (status != GSF_OK) {
        gsf_waveform_free(made);
        return status;
    }
    *waveform = made;
    CHECK(achieved(made) <= made->tolerance, GSF_TOLERANCE_NOT_MET,
          "the relative error %.2g of the amplitudes is above the tolerance %.2g%s%.150s",
          achieved(made), made->tolerance, *obstacle ? ": " : "", obstacle);
    return GSF_OK;
}

gsf_status gsf_waveform_create(const gsf_orbit *orbit, const gsf_phases *start, gsf_real theta,
                               gsf_real phi, const gsf_options *options, gsf_waveform **waveform,
                               gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(waveform);
    *waveform = NULL;
    REQUIRE_POINTER(orbit);
    const direction towards = {theta, phi};
    TRY(check_direction(towards, error));
    wide angle[3];
    TRY(gsf__orbit_angles(orbit, start, angle, error));
    gsf_waveform *made = malloc(sizeof *made);
    if (!made)
        return NO_MEMORY();
    const gsf_options settings = gsf__options_or_default(options);
    *made = (gsf_waveform){
        .tolerance = settings.tolerance,
        .phase = {angle[0], angle[1], angle[2] - polar_share((double)orbit->x, (double)angle[1])},
        .frequency = {orbit->omega_r, orbit->omega_theta,
                      orbit->omega_phi - sense_of(orbit->x) * orbit->omega_theta},
        .frequency_error =
            (double)(128 * WIDE_EPSILON * horizon_nearness(orbit) * WIDE(fabs)(orbit->omega_phi)),
        .panels = 1,
        .panel = {{.nodes = 1}}};
    gsf_error cause = {""};
    const gsf_status status =
        gsf__panel_fill(made->panel, &orbit->given, towards, &settings, &cause);
    return finish(made, status == GSF_OK ? GSF_OK : FAIL(status, "%s", cause.message),
                  cause.message, waveform, error);
}

static gsf_status fill_along(const gsf_inspiral *inspiral, double first, double last,
                             direction towards, const gsf_options *options, panel *p,
                             gsf_error *error)
{
    *p = (panel){.nodes = PANEL_NODES, .first = first, .last = last};
    elements orbits[PANEL_NODES];
    for (int i = 0; i < PANEL_NODES; i++) {
        gsf_estimate value[PATH_VALUES];
        gsf__inspiral_at(inspiral, panel_node(p, i), value);
        const double y[UNKNOWNS] = {[PATH_E] = value[PATH_E].value, [PATH_X] = value[PATH_X].value};
        orbits[i] = gsf__path_elements(&inspiral->kind, panel_node(p, i), y);
    }
    return gsf__panel_fill(p, orbits, towards, options, error);
}

/* Halves the worst panel. If that fails, it stays. */
static gsf_status split(gsf_waveform *w, direction towards, const gsf_options *options,
                        gsf_error *error)
{
    panel *worst = &w->panel[worst_panel(w)], half[2] = {{0}};
    const double middle = (worst->first + worst->last) / 2, before = worst->error / worst->size;
    gsf_status status =
        fill_along(&w->inspiral, worst->first, middle, towards, options, &half[0], error);
    if (status == GSF_OK)
        status = fill_along(&w->inspiral, middle, worst->last, towards, options, &half[1], error);
    if (status == GSF_OK &&
        !(fmin(half[0].error / half[0].size, half[1].error / half[1].size) < before / 1.5))
        status = FAIL(GSF_OUT_OF_REACH, "shorter stretches of the inspiral do no better");
    if (status != GSF_OK) {
        free(half[0].harmonic);
        free(half[1].harmonic);
        return status;
    }
    free(worst->harmonic);
    memmove(worst + 1, worst, (size_t)(w->panel + w->panels++ - worst) * sizeof *worst);
    memcpy(worst, half, sizeof half);
    return GSF_OK;
}

gsf_status gsf_waveform_create_inspiral(const gsf_inspiral *inspiral, gsf_real duration,
                                        gsf_real theta, gsf_real phi, const gsf_options *options,
                                        gsf_waveform **waveform, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(waveform);
    *waveform = NULL;
    REQUIRE_POINTER(inspiral);
    REQUIRE(duration > 0, "the duration %g must be above 0", duration);
    const direction towards = {theta, phi};
    TRY(check_direction(towards, error));
    gsf_waveform *made = malloc(sizeof *made);
    if (!made)
        return NO_MEMORY();
    gsf_options settings = gsf__options_or_default(options);
    time_budget budget;
    gsf__start_budget(&settings, &budget);
    *made = (gsf_waveform){.evolves = true,
                           .tolerance = settings.tolerance,
                           .duration = fmin(duration, inspiral_duration(inspiral)),
                           .inspiral = *inspiral,
                           .panels = 1};
    /* The nodes must be further apart than their rounding. */
    const double first = inspiral->slope->first;
    const double last = fmin(gsf__inspiral_u(inspiral, made->duration), first * (1 - 1e-8));
    gsf_status status = fill_along(inspiral, first, last, towards, &settings, made->panel, error);
    gsf_error cause = {""};
    gsf_status refined = status;
    while (refined == GSF_OK && achieved(made) > settings.tolerance && made->panels < MAX_PANELS &&
           !budget.spent)
        refined = split(made, towards, &settings, &cause);
    if (status == GSF_OK && refined != GSF_OK && refined != GSF_OUT_OF_REACH &&
        !(refined == GSF_CANCELLED && budget.spent))
        status = FAIL(refined, "%s", cause.message);
    return finish(made, status, cause.message, waveform, error);
}
