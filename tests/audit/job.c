/* Sets up calls of the library, and prints the command lines that repeat them. */
#include "draw.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static int is_overdue(const gsf_progress *progress, void *owner)
{
    (void)progress;
    return cpu_seconds() > ((const audit_case *)owner)->deadline;
}

static bool create_options(job *j)
{
    const settings *s = &j->settings;
    gsf_error *error = &j->error;
    return succeeded(j, gsf_options_create(&j->options, error)) &&
           succeeded(j, gsf_options_set_threads(j->options, 1, error)) &&
           succeeded(j, gsf_options_set_progress(j->options, is_overdue, j->owner, error)) &&
           succeeded(j, gsf_options_set_tolerance(j->options, s->tolerance, error)) &&
           succeeded(j, gsf_options_set_lmax(j->options, s->lmax, error)) &&
           succeeded(j, gsf_options_set_gauge(j->options, s->gauge, error)) &&
           succeeded(j, gsf_options_set_basis(j->options, s->basis, error)) &&
           succeeded(j, gsf_options_set_regularization(j->options, s->regularization, error)) &&
           succeeded(j, gsf_options_set_frame(j->options, s->frame, error)) &&
           succeeded(j, gsf_options_set_escalation(j->options, s->escalation, error));
}

job start_job(audit_case *c, const char *command, elements orbit, settings chosen)
{
    job j = {.owner = c, .command = command, .elements = orbit, .settings = chosen};
    if (c->verbose)
        print_command(&j);
    if (create_options(&j))
        succeeded(&j, gsf_orbit_create(orbit.a, orbit.p, orbit.e, orbit.x, &j.orbit, &j.error));
    return j;
}

job start_image(const job *j, double sharper)
{
    settings chosen = j->settings;
    chosen.tolerance = rounded(chosen.tolerance / sharper, 3);
    const elements o = j->elements;
    return start_job(j->owner, j->command, (elements){-o.a, o.p, o.e, -o.x}, chosen);
}

void end_job(job *j)
{
    gsf_orbit_free(j->orbit);
    gsf_options_free(j->options);
}

bool succeeded(job *j, gsf_status status)
{
    j->missed_tolerance |= status == GSF_TOLERANCE_NOT_MET;
    if (status == GSF_OK || status == GSF_TOLERANCE_NOT_MET)
        return true;
    j->owner->tally->failures++;
    printf("FAILED %s %d: %s: %s\n", j->owner->family, j->owner->index, gsf_status_name(status),
           status == GSF_CANCELLED ? "the case ran out of time" : j->error.message);
    print_command(j);
    return false;
}

void add_flag(job *j, const char *name, double value)
{
    char number[32];
    snprintf(number, sizeof number, "%.15g", value);
    if (strtod(number, NULL) != value)
        snprintf(number, sizeof number, "%.17g", value);
    const size_t used = strlen(j->flags);
    snprintf(j->flags + used, sizeof j->flags - used, " --%s %s", name, number);
}

void print_command(const job *j)
{
    const settings *s = &j->settings;
    const bool is_sum = strcmp(j->command, "orbit") != 0;
    job numbers = {0};
    add_flag(&numbers, "a", j->elements.a);
    add_flag(&numbers, "p", j->elements.p);
    add_flag(&numbers, "e", j->elements.e);
    add_flag(&numbers, "x", j->elements.x);
    if (is_sum)
        add_flag(&numbers, "tol", s->tolerance);
    if (s->lmax)
        add_flag(&numbers, "lmax", s->lmax);
    static const char *const fields[] = {"", " --field electromagnetic", " --field scalar"};
    static const char *const frames[] = {"", " --frame hole", " --frame centre"};
    printf("    gsf-calc %s%s%s%s%s%s%s%s%s\n", j->command, fields[s->field], numbers.flags,
           frames[s->frame], s->gauge == GSF_GAUGE_IRG ? " --gauge irg" : "",
           s->basis == GSF_BASIS_SPHERICAL ? " --basis spherical" : "",
           s->regularization == GSF_REGULARIZATION_MATCHED ? " --regularization matched" : "",
           is_sum && !s->escalation ? " --escalation off" : "", j->flags);
    fflush(stdout);
}

measured orbit_constant(job *j, gsf_orbit_quantity quantity)
{
    gsf_estimate value = {NAN, NAN};
    succeeded(j, gsf_orbit_get(j->orbit, quantity, &value, &j->error));
    return from_real(value);
}

gsf_orbit_state state_after(job *j, double periods)
{
    const double omega = real_value(orbit_constant(j, GSF_ORBIT_OMEGA_THETA));
    const double gamma = real_value(orbit_constant(j, GSF_ORBIT_GAMMA));
    gsf_orbit_state state = {0};
    succeeded(j, gsf_orbit_evaluate_mino(j->orbit, 2 * PI * periods / (omega * gamma), &state,
                                         &j->error));
    return state;
}
