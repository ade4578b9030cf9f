/* Gets the force of a command: computed or loaded, and perhaps saved. */
#define _POSIX_C_SOURCE 200809L
#include "commands/values.h"
#include "files.h"
#include "watch.h"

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

static int lmax_of(const any_force *force)
{
    return force->scalar ? gsf_scalar_force_lmax(force->scalar) : gsf_force_lmax(force->gravity);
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

static gsf_status create(const task *t, any_force *force)
{
    return is_scalar(t) ? gsf_scalar_force_create(t->orbit, t->options, &force->scalar, t->error)
                        : gsf_force_create(t->orbit, t->options, &force->gravity, t->error);
}

static gsf_status save(const task *t, const char *path)
{
    return is_scalar(t) ? gsf_scalar_force_save(t->force->scalar, path, &t->out->trouble)
                        : gsf_force_save(t->force->gravity, path, &t->out->trouble);
}

/* A force that a signal has cut short replaces no file. */
static void save_unfinished(const task *t, const char *path)
{
    const bool taken = access(path, F_OK) == 0;
    text name = {0};
    watch_clear();
    text_format(&name, "%s%s", path, taken ? ".unfinished" : "");
    if (save(t, name.data) == GSF_OK)
        complain(0, "the unfinished force is in %s%s", name.data,
                 taken ? "; the file that --save names is as it was" : "");
    text_free(&name);
}

/* A saved force that missed its tolerance may have run out of time. The longer sum is kept. */
static gsf_status try_again(const task *t, const char *path)
{
    const gsf_error of_saved = *t->error;
    any_force other = {0};
    gsf_status status = create(t, &other);
    if (status == GSF_OK || (has_result(status) && lmax_of(&other) >= lmax_of(t->force))) {
        const any_force saved = *t->force;
        *t->force = other;
        other = saved;
        save(t, path);
    } else if (has_result(status) || status == GSF_OUT_OF_REACH) {
        status = GSF_TOLERANCE_NOT_MET;
        *t->error = of_saved;
    }
    gsf_force_free(other.gravity);
    gsf_scalar_force_free(other.scalar);
    return status;
}

gsf_status PRECISE(obtain_force)(const task *t)
{
    const char *path = t->args->word[FLAG_SAVE];
    if (t->args->reuse && access(path, F_OK) == 0) {
        const gsf_status status = reuse(t, path);
        const bool may_improve =
            status == GSF_TOLERANCE_NOT_MET && lmax_of(t->force) != t->args->integer[FLAG_LMAX];
        return may_improve && !obstacle_to_writing(path) ? try_again(t, path) : status;
    }
    /* What would keep the force from being saved is found before the work, and not after it. */
    const char *obstacle = path ? obstacle_to_writing(path) : NULL;
    if (obstacle)
        return FAIL(t, t->args->reuse ? GSF_FILE_ERROR : GSF_INVALID_ARGUMENT,
                    "cannot write %.150s: %s", *path ? path : "''", obstacle);
    const gsf_status status = t->args->given[FLAG_LOAD] ? GSF_OK : create(t, t->force);
    if (path && status == GSF_TOLERANCE_NOT_MET && interrupted())
        save_unfinished(t, path);
    else if (path && has_result(status))
        save(t, path);
    return status;
}
