/* Gets the force of a command: computed or loaded, and perhaps saved. */
#define _POSIX_C_SOURCE 200809L
#include "values.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_scalar(const task *t)
{
    return t->args->integer[FLAG_FIELD] == FIELD_SCALAR;
}

static gsf_status load(const task *t, const char *path)
{
    return is_scalar(t) ? gsf_scalar_force_load(path, &t->force->scalar, t->error)
                        : gsf_force_load(path, &t->force->gravity, t->error);
}

static const gsf_orbit *orbit_of(const any_force *force)
{
    return force->scalar ? gsf_scalar_force_orbit(force->scalar) : gsf_force_orbit(force->gravity);
}

/* Puts the settings of a force in place of the flags. Returns whether they were the same. */
static bool adopt_settings(const any_force *force, arguments *args)
{
    const gsf_settings *s = force->scalar ? gsf_scalar_force_settings(force->scalar)
                                          : gsf_force_settings(force->gravity);
    const int values[][2] = {{FLAG_LMAX, s->lmax},   {FLAG_GAUGE, s->gauge},
                             {FLAG_BASIS, s->basis}, {FLAG_REGULARIZATION, s->regularization},
                             {FLAG_FRAME, s->frame}, {FLAG_ESCALATION, s->escalation}};
    bool same = s->tolerance == strtod(args->number[FLAG_TOL], NULL);
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        same &= args->integer[values[i][0]] == values[i][1];
        args->integer[values[i][0]] = values[i][1];
    }
    return same;
}

gsf_status PRECISE(load_force)(task *t, arguments *with_its_settings)
{
    const gsf_status status = load(t, t->args->word[FLAG_LOAD]);
    if (!has_result(status))
        return status == GSF_FILE_ERROR ? GSF_INVALID_ARGUMENT : status;
    adopt_settings(t->force, with_its_settings);
    t->orbit = orbit_of(t->force);
    PRECISE(put_elements)(t, NULL);
    return status;
}

/* Takes the force that an earlier run of the sweep saved. Another is never written over. */
static gsf_status reuse(const task *t, const char *path)
{
    const gsf_status status = load(t, path);
    if (!has_result(status))
        return status;
    arguments copy = *t->args;
    bool same = adopt_settings(t->force, &copy);
    for (int i = GSF_ORBIT_A; i <= GSF_ORBIT_X; i++)
        same &= orbit_value(t->orbit, (gsf_orbit_quantity)i) ==
                orbit_value(orbit_of(t->force), (gsf_orbit_quantity)i);
    return same ? status
                : FAIL(t, GSF_BAD_DATA,
                       "%.150s holds another orbit or other settings; choose another --save", path);
}

/* Finds what would keep the force from being saved, before the work and not after it. */
static gsf_status check_destination(const task *t, const char *path)
{
    struct stat info;
    if (!*path || (stat(path, &info) == 0 && !S_ISREG(info.st_mode)))
        return FAIL(t, GSF_INVALID_ARGUMENT, "cannot write '%.150s': it is not a regular file",
                    path);
    const char *slash = strrchr(path, '/');
    text directory = {0};
    text_format(&directory, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    const int failure = access(directory.data, W_OK) == 0 ? 0 : errno;
    text_free(&directory);
    return failure ? FAIL(t, t->args->reuse ? GSF_FILE_ERROR : GSF_INVALID_ARGUMENT,
                          "cannot write %.150s: %s", path, strerror(failure))
                   : GSF_OK;
}

gsf_status PRECISE(obtain_force)(const task *t)
{
    const char *path = t->args->word[FLAG_SAVE];
    any_force *force = t->force;
    if (t->args->reuse && access(path, F_OK) == 0)
        return reuse(t, path);
    gsf_status status = path ? check_destination(t, path) : GSF_OK;
    if (status == GSF_OK && !t->args->given[FLAG_LOAD])
        status = is_scalar(t)
                     ? gsf_scalar_force_create(t->orbit, t->options, &force->scalar, t->error)
                     : gsf_force_create(t->orbit, t->options, &force->gravity, t->error);
    if (has_result(status) && path && is_scalar(t))
        gsf_scalar_force_save(force->scalar, path, &t->out->trouble);
    else if (has_result(status) && path)
        gsf_force_save(force->gravity, path, &t->out->trouble);
    return status;
}
