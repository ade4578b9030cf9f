/* Runs a sweep: reads its table, finds what is left to do, and computes rows. */
#define _POSIX_C_SOURCE 200809L
#include "sweep/sweep.h"

#include "sweep/decode.h"
#include "sweep/resume.h"
#include "sweep/rows.h"
#include "watch.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const arguments *args;
    gsf_options *options;
    cluster cluster;
    text bytes;
    shard shard;
    queue queue; /* On rank 0 alone. */
} sweeper;

static int make_directory(const char *path)
{
    struct stat info;
    if (!path || mkdir(path, 0777) == 0 ||
        (errno == EEXIST && stat(path, &info) == 0 && S_ISDIR(info.st_mode)))
        return 0;
    return complain(EXIT_BAD_INPUT, "cannot make the directory %s: %s", path, strerror(errno));
}

static int read_table(sweeper *s)
{
    text problem = {0};
    if (read_table_file(s->args->table, &s->bytes, &problem))
        return 0;
    complain(0, "cannot read %s: %s", s->args->table, problem.data);
    text_free(&problem);
    return EXIT_BAD_INPUT;
}

static int prepare(sweeper *s)
{
    const char *output = s->args->word[FLAG_OUTPUT];
    const bool begun = journal_is_begun(output);
    int status = read_table(s);
    if (status == 0)
        status = shard_open(&s->shard, s->args, &s->bytes, begun);
    if (status == 0)
        status = check_columns(&s->shard, begun);
    if (status == 0)
        status = make_directory(s->args->word[FLAG_SAVE]);
    if (status != 0)
        return status;
    queue_start(&s->queue, s->shard.rows);
    status = journal_open(&s->queue.journal, output);
    return status == 0 ? resume(&s->shard, &s->queue) : status;
}

/* Sets the index, the status and the line of a row. */
static void compute_row(void *context, assignment next, finished_row *done)
{
    sweeper *s = context;
    table_row row;
    shard_read(&s->shard, next.index, &row);
    text path = force_path(s->args, &row);
    arguments args = *s->args;
    args.command = row_command(&args);
    args.given[FLAG_PHASE] = true;
    args.word[FLAG_SAVE] = path.data;
    args.reuse = path.data;
    memcpy(args.number[FLAG_A], row.element, sizeof row.element);
    watch_row((row_place){row.number, s->shard.rows_in_table, next.left, s->cluster.size});

    record result = {0};
    gsf_error error = {""};
    gsf_status status = interrupted() ? GSF_CANCELLED : row.status;
    if (!interrupted() && !*row.problem)
        status = calculator_for(&args)->run(&args, s->options, &result, &error);
    const char *message = *row.problem ? row.problem : error.message;
    if (result.trouble.message[0]) {
        status = GSF_FILE_ERROR;
        message = result.trouble.message;
    }
    if (status != GSF_OK) {
        watch_clear();
        complain(0, "%s, line %d: %s", args.table, row.line,
                 status == GSF_CANCELLED ? "interrupted" : message);
    }
    done->index = next.index;
    done->status = (int)status;
    done->line.length = 0;
    format_opening(s->args, &row, &done->line);
    format_orbit(s->args, &row, &done->line);
    format_outcome(s->args, &row, status, message, has_result(status) ? &result : NULL,
                   &done->line);
    record_free(&result);
    text_free(&path);
}

int sweep(const arguments *args, gsf_options *options)
{
    sweeper s = {.args = args, .options = options};
    int status = cluster_start(&s.cluster, args);
    if (status != 0)
        return status;
    if (s.cluster.rank == 0)
        status = prepare(&s);
    cluster_share(&s.cluster, &status, &s.bytes);
    const bool began = status == 0;
    /* Rank 0 has judged the doubtful columns. */
    if (began && s.cluster.rank != 0)
        status = shard_open(&s.shard, args, &s.bytes, true);
    if (status == 0)
        queue_work(&s.queue, &s.cluster, compute_row, &s);
    status = status ? status : s.queue.failure;
    watch_clear();
    const int closed = journal_close(&s.queue.journal);
    cluster_finish(&s.cluster, status, status != 0 && began);
    shard_close(&s.shard);
    queue_free(&s.queue);
    text_free(&s.bytes);
    return status ? status : (closed ? closed : s.queue.worst);
}
