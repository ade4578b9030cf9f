/* The orbit of a command, from any of the ways to give it. */
#include "commands/values.h"

#include <math.h>

gsf_status PRECISE(read_resonance)(const task *t, int ratio[2])
{
    char part[2][NUMBER_SIZE];
    const char *word = t->args->word[FLAG_RESONANCE];
    const bool pair = split_numbers(word, ':', 2, part) == 2;
    for (int i = 0; i < 2; i++) {
        const double number = pair ? strtod(part[i], NULL) : NAN;
        if (!(fabs(number) < 1e9 && number == floor(number)))
            return FAIL(t, GSF_INVALID_ARGUMENT,
                        "--resonance needs two whole numbers such as 2:3, not '%.100s'", word);
        ratio[i] = (int)number;
    }
    return GSF_OK;
}

static gsf_status from_frequencies(const task *t, gsf_real a, gsf_elements *found)
{
    gsf_elements pair[2];
    int count;
    const gsf_status status =
        gsf_elements_from_frequencies(a, real_flag(t, FLAG_OMEGA_R), real_flag(t, FLAG_OMEGA_THETA),
                                      real_flag(t, FLAG_OMEGA_PHI), pair, &count, t->error);
    if (status != GSF_OK)
        return status;
    if (count == 2 && !t->args->given[FLAG_BRANCH])
        return FAIL(t, GSF_INVALID_ARGUMENT,
                    "two orbits have these frequencies: --branch 1 is (p, e, x) = (%.10g, %.8g, "
                    "%.8g), and --branch 2 is (%.10g, %.8g, %.8g)",
                    (double)pair[0].p.value, (double)pair[0].e.value, (double)pair[0].x.value,
                    (double)pair[1].p.value, (double)pair[1].e.value, (double)pair[1].x.value);
    if (t->args->integer[FLAG_BRANCH] >= count)
        return FAIL(t, GSF_NO_ORBIT,
                    "only one orbit has these frequencies, so there is no --branch 2");
    *found = pair[t->args->integer[FLAG_BRANCH]];
    return GSF_OK;
}

static gsf_status from_state(task *t, gsf_real a, gsf_elements *found)
{
    char position[3][NUMBER_SIZE], velocity[4][NUMBER_SIZE];
    const int count = split_numbers(t->args->word[FLAG_VELOCITY], ',', 4, velocity);
    if (split_numbers(t->args->word[FLAG_POSITION], ',', 3, position) != 3 || count < 3)
        return FAIL(t, GSF_INVALID_ARGUMENT,
                    "--position needs three numbers and --velocity three or four, with commas "
                    "between them");
    gsf_real u[4] = {1};
    for (int i = 0; i < count; i++)
        u[4 - count + i] = READ_REAL(velocity[i]);
    const gsf_point at = {0, READ_REAL(position[0]), READ_REAL(position[1]),
                          READ_REAL(position[2])};
    return gsf_elements_from_state(a, &at, u, found, &t->phases, t->error);
}

/* Leaves the errors at 0 where the elements are given as they are. */
static gsf_status find_elements(task *t, gsf_real a, gsf_elements *found)
{
    const bool *given = t->args->given;
    const gsf_real p = real_flag(t, FLAG_P), e = real_flag(t, FLAG_E), x = real_flag(t, FLAG_X);
    *found = (gsf_elements){{p, 0}, {e, 0}, {x, 0}};
    if (given[FLAG_Y])
        return gsf_elements_from_y(a, p, e, real_flag(t, FLAG_Y), found, t->error);
    if (given[FLAG_ENERGY])
        return gsf_elements_from_constants(a, real_flag(t, FLAG_ENERGY), real_flag(t, FLAG_LZ),
                                           real_flag(t, FLAG_CARTER), found, t->error);
    if (given[FLAG_OMEGA_R])
        return from_frequencies(t, a, found);
    if (given[FLAG_POSITION])
        return from_state(t, a, found);
    if (!given[FLAG_RESONANCE])
        return GSF_OK;
    int ratio[2];
    const gsf_status status = PRECISE(read_resonance)(t, ratio);
    return status == GSF_OK
               ? gsf_elements_of_resonance(a, e, x, ratio[0], ratio[1], found, t->error)
               : status;
}

/* `found` has the errors, or is NULL. An inspiral has columns p, e and x of its own. */
void PRECISE(put_elements)(const task *t, const gsf_elements *found)
{
    for (int i = 0; i < 4; i++) {
        char key[8];
        snprintf(key, sizeof key, "%s%s", flag_name((flag)(FLAG_A + i)),
                 i && t->args->command == COMMAND_INSPIRAL ? "0" : "");
        put_real(t, key, "", orbit_value(t->orbit, (gsf_orbit_quantity)(GSF_ORBIT_A + i)));
        if (found && i > 0)
            put_error(t, key, (i == 1 ? found->p : (i == 2 ? found->e : found->x)).error);
    }
}

gsf_status PRECISE(find_orbit)(task *t, gsf_orbit **orbit)
{
    const gsf_real a = real_flag(t, FLAG_A);
    gsf_elements found;
    gsf_status status = find_elements(t, a, &found);
    if (status == GSF_OK)
        status = gsf_orbit_create(a, found.p.value, found.e.value, found.x.value, orbit, t->error);
    if (status != GSF_OK)
        return status;
    t->orbit = *orbit;
    PRECISE(put_elements)(t, found.p.error > 0 || t->args->given[FLAG_Y] ? &found : NULL);
    return GSF_OK;
}
