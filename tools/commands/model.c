/* Reads the box of a model, has it built, and saves and describes it. */
#include "commands/model.h"

#include "commands/evolution.h"
#include "files.h"
#include "sweep/samples.h"
#include "watch.h"

#include <string.h>

static gsf_interval interval_of(const task *t, flag f)
{
    char part[2][NUMBER_SIZE];
    const int count = split_numbers(t->args->word[f], ':', 2, part);
    return (gsf_interval){READ_REAL(part[0]), READ_REAL(part[count - 1])};
}

/* What was asked of a model. */
static void put_request(const task *t, const gsf_model_summary *s)
{
    const gsf_interval side[4] = {s->box.a, s->box.p, s->box.e, s->box.x};
    for (int i = 0; i < 4; i++) {
        put_real(t, flag_name((flag)(FLAG_A + i)), "_low", side[i].low);
        put_real(t, flag_name((flag)(FLAG_A + i)), "_high", side[i].high);
    }
    put_real(t, "end_gap", "", s->box.end_gap);
    put_real(t, "tol", "", s->tolerance);
    put_real(t, "amplitude_tol", "", s->amplitude_tolerance);
}

/* The same on one line. */
static text request_of(const gsf_model *model)
{
    gsf_model_summary summary = {0};
    gsf_model_describe(model, &summary, NULL);
    record fields = {0};
    put_request(&(task){.out = &fields}, &summary);
    text line = {0};
    text_format(&line, "gsf-calc model samples, format 1:");
    for (size_t i = 0; i < fields.count; i++)
        text_format(&line, " %s=%s", fields.fields[i].key, fields.fields[i].value[0]);
    record_free(&fields);
    return line;
}

static void print_model(const arguments *args, const gsf_model *model, gsf_status status)
{
    gsf_model_summary summary = {0};
    gsf_model_describe(model, &summary, NULL);
    record out = {0};
    const task t = {.out = &out};
    put_request(&t, &summary);
    put_real(&t, "achieved", "", summary.achieved);
    put_real(&t, "amplitude_achieved", "", summary.amplitude_achieved);
    record_add_integer(&out, "orbits", "", summary.orbits);
    record_add_integer(&out, "amplitude_orbits", "", summary.amplitude_orbits);
    record_add_integer(&out, "modes", "", summary.modes);
    record_add_word(&out, "status", gsf_status_name(status));
    record_print(&out, (format)args->integer[FLAG_FORMAT], interrupted);
    record_free(&out);
}

/* Prints a model that was made with this status, or the cause of a failure. */
static int report(const arguments *args, const gsf_model *model, gsf_status status,
                  const gsf_error *error)
{
    if (has_result(status))
        print_model(args, model, status);
    return status == GSF_OK ? 0 : complain(exit_status(status), "%s", error->message);
}

static gsf_status begin(const task *t, gsf_model **model)
{
    const char *path = t->args->word[FLAG_SAVE], *obstacle = obstacle_to_writing(path);
    const gsf_box box = {interval_of(t, FLAG_A), interval_of(t, FLAG_P), interval_of(t, FLAG_E),
                         interval_of(t, FLAG_X), real_flag(t, FLAG_END_GAP)};
    if (obstacle)
        return FAIL(t, GSF_INVALID_ARGUMENT, "cannot write %.150s: %s", path, obstacle);
    const gsf_status status = check_positive(t);
    return status == GSF_OK
               ? gsf_model_begin(&box, real_flag(t, FLAG_AMPLITUDES), t->options, model, t->error)
               : status;
}

/* The model in a file, if that is the one that is asked for and has met its tolerances. */
static gsf_model *finished_before(const char *path, const text *request)
{
    gsf_model *saved;
    const bool met = gsf_model_load(path, &saved, NULL) == GSF_OK;
    text own = request_of(saved);
    const bool same = met && strcmp(own.data, request->data) == 0;
    text_free(&own);
    if (!same)
        gsf_model_free(saved);
    return same ? saved : NULL;
}

/* The model of the last whole round replaces no file, and keeps its samples. */
static int keep_unfinished(const arguments *args, const gsf_model *model, int status)
{
    text path = {0};
    text_format(&path, "%s.unfinished", args->word[FLAG_SAVE]);
    const bool kept = gsf_model_save(model, path.data, NULL) == GSF_OK;
    if (kept) {
        print_model(args, model, GSF_TOLERANCE_NOT_MET);
        complain(0, "the best model so far is in %s", path.data);
    }
    text_free(&path);
    return kept && status == EXIT_FAILED ? EXIT_INEXACT : status;
}

static int keep_finished(const model_build *build)
{
    gsf_error error;
    const gsf_status saved = gsf_model_save(build->model, build->args->word[FLAG_SAVE], &error);
    if (saved != GSF_OK)
        return complain(exit_status(saved), "%s; run the same command again to resume",
                        error.message);
    remove(build->path);
    return report(build->args, build->model, build->status, &build->error);
}

/* The part of rank 0. */
static int lead(model_build *build, const cluster *c)
{
    const arguments *args = build->args;
    const gsf_status begun =
        begin(&(task){args, build->options, .error = &build->error}, &build->model);
    if (begun != GSF_OK)
        return build_model(build, c, report(args, NULL, begun, &build->error));
    text heading = request_of(build->model), path = {0};
    gsf_model *saved = finished_before(args->word[FLAG_SAVE], &heading);
    text_format(&heading, " lmax=%d escalation=%d\n", args->integer[FLAG_LMAX],
                args->integer[FLAG_ESCALATION]);
    text_format(&path, "%s.samples", args->word[FLAG_SAVE]);
    build->heading = heading.data;
    build->path = path.data;
    if (saved) {
        gsf_model_free(build->model);
        build->model = NULL;
    }
    int status = build_model(build, c, 0);
    if (saved)
        print_model(args, saved, GSF_OK);
    else if (status == 0)
        status = keep_finished(build);
    else if (status != EXIT_BAD_INPUT)
        status = keep_unfinished(args, build->model, status);
    gsf_model_free(saved);
    text_free(&heading);
    text_free(&path);
    return status;
}

int run_model(const arguments *args, gsf_options *options)
{
    model_build build = {.args = args, .options = options};
    int status;
    if (args->given[FLAG_LOAD]) {
        build.status = gsf_model_load(args->word[FLAG_LOAD], &build.model, &build.error);
        status = report(args, build.model, build.status, &build.error);
    } else {
        cluster c;
        if ((status = cluster_start(&c, args)) != 0)
            return status;
        status = c.rank == 0 ? lead(&build, &c) : build_model(&build, &c, 0);
        cluster_finish(&c, status, false);
    }
    gsf_model_free(build.model);
    return status;
}
