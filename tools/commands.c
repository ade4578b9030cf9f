/* Runs a command. */
#include "values.h"

static gsf_status run(const arguments *args, gsf_options *options, record *out, gsf_error *error)
{
    static runner *const runners[COMMANDS] = {
        [COMMAND_ORBIT] = PRECISE(orbit),   [COMMAND_HARMONIC] = PRECISE(harmonic),
        [COMMAND_RADIAL] = PRECISE(radial), [COMMAND_MODE] = PRECISE(mode),
        [COMMAND_FLUX] = PRECISE(flux),     [COMMAND_REDSHIFT] = PRECISE(redshift),
        [COMMAND_FORCE] = PRECISE(force),   [COMMAND_INVARIANTS] = PRECISE(invariants),
        [COMMAND_WEYL] = PRECISE(weyl),     [COMMAND_METRIC] = PRECISE(metric),
#ifndef GSF_BUILDING_QUAD
        [COMMAND_RATES] = run_rates,        [COMMAND_INSPIRAL] = run_inspiral,
        [COMMAND_WAVEFORM] = run_waveform,
#endif
    };
    arguments settings = *args;
    any_force force = {0};
    task t = {&settings, options, .force = &force, .out = out, .error = error};
    t.phases = (gsf_phases){real_flag(&t, FLAG_PHASE), real_flag(&t, FLAG_PHASE_THETA),
                            real_flag(&t, FLAG_PHASE_PHI)};
    gsf_orbit *orbit = NULL;
    gsf_status status = GSF_OK;
    if (args->given[FLAG_LOAD])
        status = PRECISE(load_force)(&t, &settings);
    else if (args->command != COMMAND_HARMONIC && args->command != COMMAND_RADIAL)
        status = PRECISE(find_orbit)(&t, &orbit);
    if (has_result(status))
        status = worse(status, runners[args->command](&t));
    gsf_force_free(force.gravity);
    gsf_scalar_force_free(force.scalar);
    gsf_orbit_free(orbit);
    out->columns = false;
    return status;
}

static void respell(const char *number, char shortest[NUMBER_SIZE])
{
    spell(READ_REAL(number), shortest);
}

static gsf_status find_x(inclination_form form, char element[ELEMENTS][NUMBER_SIZE],
                         gsf_error *error)
{
    const gsf_real given = READ_REAL(element[X_COLUMN]),
                   half_turn = form == AS_DEGREES ? 180 : TURN / 2;
    gsf_elements found = {.x = {SINE_OF_HALF_TURNS(half_turn / 2 - given, half_turn), 0}};
    gsf_status status = GSF_OK;
    if (form == AS_Y)
        status = gsf_elements_from_y(READ_REAL(element[A_COLUMN]), READ_REAL(element[P_COLUMN]),
                                     READ_REAL(element[E_COLUMN]), given, &found, error);
    else if (!(given >= 0 && given <= half_turn))
        status = FAIL(&(task){.error = error}, GSF_INVALID_ARGUMENT,
                      "the inclination %g must be from 0 to %g", (double)given, (double)half_turn);
    element[X_COLUMN][0] = '\0';
    if (status == GSF_OK)
        spell(found.x.value, element[X_COLUMN]);
    return status;
}

const calculator PRECISE(calculator) = {run, respell, find_x};
