/* Runs a sweep: reads its table, finds what is left to do, and computes rows. */
#define _POSIX_C_SOURCE 200809L
#include "sweep/sweep.h"

#include "sweep/decode.h"
#include "sweep/queue.h"
#include "sweep/rows.h"
#include "watch.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const arguments *args;
    gsf_options *options;
    cluster cluster;
    text bytes;
    table table;
    int rows_read; /* Of this shard. */
    queue queue;   /* On rank 0 alone. */
    long shard, shards;
} sweeper;

static int parse_shard(sweeper *s)
{
    const char *word = s->args->word[FLAG_SHARD];
    char *slash, *end = NULL;
    s->shard = strtol(word, &slash, 10);
    if (slash != word && *slash == '/')
        s->shards = strtol(slash + 1, &end, 10);
    if (!end || *end || s->shards < 1 || s->shard < 0 || s->shard > s->shards)
        return complain(EXIT_BAD_INPUT, "--shard needs I/N with N >= 1 and 0 <= I <= N, not '%s'",
                        word);
    return 0;
}

static bool next_of_shard(sweeper *s, table_row *row)
{
    do {
        if (!table_next(&s->table, row))
            return false;
    } while (row->number % s->shards != s->shard % s->shards);
    s->rows_read++;
    return true;
}

static void rewind_rows(sweeper *s)
{
    table_rewind(&s->table);
    s->rows_read = 0;
}

/* Reads on to a row of this shard, and gives it the flags' values for the columns that it lacks. */
static void read_row(sweeper *s, int index, table_row *row)
{
    *row = (table_row){0};
    while (s->rows_read <= index && next_of_shard(s, row))
        continue;
    const header *h = &s->table.header;
    for (int i = 0; i < ELEMENTS; i++)
        if (h->index[i] < 0)
            memcpy(row->element[i], s->args->number[FLAG_A + i], NUMBER_SIZE);
    if (h->form != AS_X && *row->problem)
        row->element[X_COLUMN][0] = '\0';
    gsf_error error = {""};
    if (h->form != AS_X && !*row->problem) {
        row->status = calculator_for(s->args)->find_x(h->form, row->element, &error);
        memcpy(row->problem, error.message, sizeof row->problem);
    }
}

static int check_columns(const sweeper *s)
{
    const arguments *args = s->args;
    text assumed = {0};
    for (int i = 0; i < ELEMENTS; i++) {
        const bool present = s->table.header.index[i] >= 0;
        if (present && args->given[FLAG_A + i])
            return complain(EXIT_BAD_INPUT, "%s has a column %s, so --%s would be ignored",
                            args->table, column_names[i], column_names[i]);
    }
    if (s->table.header.index[P_COLUMN] < 0 && !args->given[FLAG_P])
        return complain(EXIT_BAD_INPUT, "%s has no column p; add one, or give --p", args->table);
    /* A misspelt name would otherwise turn into a default without a word. */
    for (int i = 0; i < ELEMENTS; i++)
        if (s->table.header.index[i] < 0 && !args->given[FLAG_A + i])
            text_format(&assumed, "%s%s = %s", assumed.length ? ", " : "", column_names[i],
                        args->word[FLAG_A + i]);
    if (assumed.length && s->table.ignored.length)
        complain(0, "note: taking %s, and ignoring the columns %s", assumed.data,
                 s->table.ignored.data);
    text_free(&assumed);
    return 0;
}

static int open_table(sweeper *s)
{
    text problem = {0};
    const bool have_bytes =
        s->cluster.rank > 0 || read_table_file(s->args->table, &s->bytes, &problem);
    table_hints hints = {s->args->word[FLAG_COLUMNS], s->args->word[FLAG_RENAME], {0}};
    memcpy(hints.given, &s->args->given[FLAG_A], sizeof hints.given);
    if (have_bytes && table_open(&s->table, s->bytes.data, s->bytes.length, &hints, &problem))
        return 0;
    complain(0, "cannot read %s: %s", s->args->table, problem.data);
    text_free(&problem);
    return EXIT_BAD_INPUT;
}

/* The file of a row's force, or no text at all without --save. */
static text force_path(const sweeper *s, const table_row *row)
{
    text path = {0};
    if (s->args->given[FLAG_SAVE])
        text_format(&path, "%s/row-%06d.gsf", s->args->word[FLAG_SAVE], row->number);
    return path;
}

/* Whether the output's next line is this row's. If so, notes what it says. */
static journal_reading resume_row(sweeper *s, int index)
{
    queue *q = &s->queue;
    table_row row;
    text identity = {0};
    gsf_status status;
    read_row(s, index, &row);
    format_identity(s->args, &row, &identity);
    journal_reading reading = journal_expect(&q->journal, identity.data);
    if (reading == JOURNAL_MATCH &&
        !read_outcome(s->args, q->journal.line + identity.length, &status))
        reading = JOURNAL_MISMATCH;
    if (reading == JOURNAL_MATCH) {
        text path = force_path(s, &row);
        queue_note(q, status);
        q->settled[q->written++] =
            !path.data || !has_result(status) || access(path.data, F_OK) == 0;
        text_free(&path);
    }
    text_free(&identity);
    return reading;
}

/* Passes over the rows that the output already has. */
static int resume(sweeper *s)
{
    queue *q = &s->queue;
    text heading = {0};
    format_heading(s->args, &heading);
    journal_reading reading =
        heading.length ? journal_expect(&q->journal, heading.data) : JOURNAL_MATCH;
    const bool needs_heading = reading == JOURNAL_END;
    while (reading == JOURNAL_MATCH)
        reading =
            q->written < q->rows ? resume_row(s, q->written) : journal_expect(&q->journal, "\n\n");
    int status = needs_heading ? journal_append(&q->journal, heading.data) : 0;
    text_free(&heading);
    rewind_rows(s);
    if (reading == JOURNAL_MISMATCH)
        status = complain(
            EXIT_BAD_INPUT,
            "cannot resume %s: after %d matching rows it has other settings, orbits, shard or "
            "format. It is untouched; repeat the command that began it, or choose another --output",
            q->journal.name, q->written);
    else if (q->written)
        complain(0, "resuming %s after %d rows%s", q->journal.name, q->written,
                 q->worst ? ", not all of them ok" : "");
    return status;
}

static int make_directory(const char *path)
{
    struct stat info;
    if (!path || mkdir(path, 0777) == 0 ||
        (errno == EEXIST && stat(path, &info) == 0 && S_ISDIR(info.st_mode)))
        return 0;
    return complain(EXIT_BAD_INPUT, "cannot make the directory %s: %s", path, strerror(errno));
}

static int prepare(sweeper *s)
{
    int status = parse_shard(s);
    if (status == 0)
        status = open_table(s);
    if (status == 0)
        status = check_columns(s);
    if (status == 0)
        status = make_directory(s->args->word[FLAG_SAVE]);
    if (status != 0)
        return status;
    for (table_row row; next_of_shard(s, &row);)
        continue;
    queue_start(&s->queue, s->rows_read);
    rewind_rows(s);
    status = journal_open(&s->queue.journal, s->args->word[FLAG_OUTPUT]);
    return status == 0 ? resume(s) : status;
}

/* Sets the status and the line of the row with that index. */
static void compute_row(sweeper *s, finished_row *done)
{
    table_row row;
    read_row(s, done->index, &row);
    text path = force_path(s, &row);
    arguments args = *s->args;
    args.command = row_command(&args);
    args.given[FLAG_PHASE] = true;
    args.word[FLAG_SAVE] = path.data;
    args.reuse = path.data;
    memcpy(args.number[FLAG_A], row.element, sizeof row.element);
    watch_row(row.number);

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
    done->status = (int)status;
    done->line.length = 0;
    format_identity(s->args, &row, &done->line);
    format_outcome(s->args, &row, status, message, has_result(status) ? &result : NULL,
                   &done->line);
    record_free(&result);
    text_free(&path);
}

static void *work(void *context)
{
    sweeper *s = context;
    finished_row row = {.index = NO_ROW};
    while ((row.index = s->cluster.rank == 0 ? queue_trade(&s->queue, &row)
                                             : cluster_trade(&row)) != NO_ROW)
        compute_row(s, &row);
    text_free(&row.line);
    return NULL;
}

/* Rank 0 computes rows too, on a second thread, so that its first is free to answer the others. */
static void work_and_serve(sweeper *s)
{
    pthread_t thread;
    const bool started = pthread_create(&thread, NULL, work, s) == 0;
    queue_serve(&s->queue, s->cluster.size);
    pthread_mutex_lock(&s->queue.lock);
    if (s->queue.failure)
        cluster_finish(&s->cluster, s->queue.failure, true);
    pthread_mutex_unlock(&s->queue.lock);
    if (started)
        pthread_join(thread, NULL);
}

int sweep(const arguments *args, gsf_options *options)
{
    sweeper s = {.args = args, .options = options};
    int status = cluster_start(&s.cluster, args->given[FLAG_SHARD]);
    if (status != 0)
        return status;
    if (s.cluster.rank == 0)
        status = prepare(&s);
    cluster_share(&s.cluster, &status, &s.bytes);
    const bool began = status == 0;
    if (began && s.cluster.rank != 0)
        status = parse_shard(&s) ? EXIT_BAD_INPUT : open_table(&s);
    if (status == 0 && s.cluster.rank == 0 && s.cluster.size > 1)
        work_and_serve(&s);
    else if (status == 0)
        work(&s);
    status = status ? status : s.queue.failure;
    watch_clear();
    const int closed = journal_close(&s.queue.journal);
    cluster_finish(&s.cluster, status, status != 0 && began);
    table_close(&s.table);
    queue_free(&s.queue);
    text_free(&s.bytes);
    return status ? status : (closed ? closed : s.queue.worst);
}
