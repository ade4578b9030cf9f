/* Runs a command. */
#include "commands/values.h"

#include <string.h>

/* Where two calls of the library share --max-time, its message names the share of one. */
static void name_whole_budget(const arguments *args, gsf_error *error)
{
    static const char lead[] = "time budget of ";
    const gsf_error said = *error;
    const char *share = strstr(said.message, lead);
    if (!share)
        return;
    share += strlen(lead);
    const size_t kept = (size_t)(share - said.message);
    snprintf(error->message + kept, sizeof error->message - kept, "%g%s",
             strtod(args->number[FLAG_MAX_TIME], NULL), share + strcspn(share, " "));
}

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
    else if (args->command != COMMAND_HARMONIC && args->command != COMMAND_RADIAL && !seeks_p(args))
        status = PRECISE(find_orbit)(&t, &orbit);
    if (has_result(status))
        status = worse(status, runners[args->command](&t));
    gsf_force_free(force.gravity);
    gsf_scalar_force_free(force.scalar);
    gsf_orbit_free(orbit);
    out->columns = false;
    if (status != GSF_OK)
        name_whole_budget(args, error);
    return status;
}

static void respell(const char *number, char shortest[NUMBER_SIZE])
{
    spell(READ_REAL(number), shortest);
}

static gsf_status from_angle(gsf_real angle, gsf_real half_turn, gsf_elements *found,
                             gsf_error *error)
{
    found->x.value = SINE_OF_HALF_TURNS(half_turn / 2 - angle, half_turn);
    return angle >= 0 && angle <= half_turn
               ? GSF_OK
               : FAIL(&(task){.error = error}, GSF_INVALID_ARGUMENT,
                      "the inclination %g must be from 0 to %g", (double)angle, (double)half_turn);
}

static gsf_status convert(orbit_form form, char element[ELEMENTS][NUMBER_SIZE], gsf_error *error)
{
    gsf_real given[ELEMENTS];
    for (int i = 0; i < ELEMENTS; i++)
        given[i] = READ_REAL(element[i]);
    gsf_elements found;
    gsf_status status;
    if (form == AS_CONSTANTS)
        status = gsf_elements_from_constants(given[0], given[1], given[2], given[3], &found, error);
    else if (form == AS_Y)
        status = gsf_elements_from_y(given[0], given[1], given[2], given[3], &found, error);
    else
        status = from_angle(given[X_COLUMN], form == AS_DEGREES ? 180 : TURN / 2, &found, error);
    if (status != GSF_OK)
        return status;
    spell(found.x.value, element[X_COLUMN]);
    if (form == AS_CONSTANTS) {
        spell(found.p.value, element[P_COLUMN]);
        spell(found.e.value, element[E_COLUMN]);
    }
    return GSF_OK;
}

const calculator PRECISE(calculator) = {run, respell, convert};
