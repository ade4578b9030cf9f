/* Runs a sweep. Ranks take the rows in turn, and rank 0 writes them in the order of the table. */
#include "sweep/sweep.h"

#include "sweep/cluster.h"
#include "sweep/decode.h"
#include "sweep/journal.h"
#include "sweep/rows.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const arguments *args;
    const gsf_options *options;
    watch *watch;
    cluster cluster;
    text bytes, line;
    table table;
    journal journal;
    long shard, shards;
    int worst; /* The exit status that the rows so far call for. */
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

/* The next row of this shard, with the flags' values for the columns that the table lacks. */
static bool next_row(sweeper *s, table_row *row)
{
    do {
        if (!table_next(&s->table, row))
            return false;
    } while (row->number % s->shards != s->shard % s->shards);
    for (int i = 0; i < ELEMENTS; i++)
        if (s->table.header.index[i] < 0)
            memcpy(row->element[i], s->args->number[FLAG_A + i], NUMBER_SIZE);
    return true;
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
    if (have_bytes && table_open(&s->table, s->bytes.data, s->bytes.length,
                                 s->args->word[FLAG_COLUMNS], &problem))
        return 0;
    complain(0, "cannot read %s: %s", s->args->table, problem.data);
    text_free(&problem);
    return EXIT_BAD_INPUT;
}

static void note_status(sweeper *s, gsf_status status)
{
    s->worst = exit_status(status) > s->worst ? exit_status(status) : s->worst;
}

/* Passes over the rows that the output already has, and counts them. */
static int resume(sweeper *s, int *done)
{
    text heading = {0};
    format_heading(s->args, &heading);
    journal_reading reading =
        heading.length ? journal_expect(&s->journal, heading.data) : JOURNAL_MATCH;
    const bool needs_heading = reading == JOURNAL_END;
    while (reading == JOURNAL_MATCH) {
        table_row row;
        gsf_status status = GSF_OK;
        const bool more = next_row(s, &row);
        s->line.length = 0;
        if (more)
            format_identity(s->args, &row, &s->line);
        reading = journal_expect(&s->journal, more ? s->line.data : "\n\n");
        if (reading == JOURNAL_MATCH &&
            !read_outcome(s->args, s->journal.line + s->line.length, &status))
            reading = JOURNAL_MISMATCH;
        note_status(s, reading == JOURNAL_MATCH ? status : GSF_OK);
        *done += reading == JOURNAL_MATCH;
    }
    int status = needs_heading ? journal_append(&s->journal, heading.data) : 0;
    text_free(&heading);
    table_rewind(&s->table);
    if (reading == JOURNAL_MISMATCH)
        status = complain(
            EXIT_BAD_INPUT,
            "cannot resume %s: after %d matching rows it has other settings, orbits, shard or "
            "format. "
            "It is untouched; repeat the command that began it, or choose another --output",
            s->journal.name, *done);
    else if (*done)
        complain(0, "resuming %s after %d rows%s", s->journal.name, *done,
                 s->worst ? ", not all of them ok" : "");
    return status;
}

static int prepare(sweeper *s, int *done)
{
    int status = parse_shard(s);
    if (status == 0)
        status = open_table(s);
    if (status == 0)
        status = check_columns(s);
    if (status == 0)
        status = journal_open(&s->journal, s->args->word[FLAG_OUTPUT]);
    return status == 0 ? resume(s, done) : status;
}

/* Leaves the row's line in s->line. */
static gsf_status compute_row(sweeper *s, const table_row *row)
{
    arguments args = *s->args;
    args.command = row_command(&args);
    args.given[FLAG_PHASE] = true;
    memcpy(args.number[FLAG_A], row->element, sizeof row->element);
    snprintf(s->watch->stage, sizeof s->watch->stage, "row %d: ", row->number);

    record result = {0};
    gsf_error error = {""};
    gsf_status status = interrupted() ? GSF_CANCELLED : GSF_INVALID_ARGUMENT;
    if (!interrupted() && !*row->problem)
        status = calculator_for(&args)->run(&args, s->options, &result, &error);
    const char *message = *row->problem ? row->problem : error.message;
    if (status != GSF_OK) {
        watch_clear(s->watch);
        complain(0, "%s, line %d: %s", args.table, row->line,
                 status == GSF_CANCELLED ? "interrupted" : message);
    }
    s->line.length = 0;
    format_identity(s->args, row, &s->line);
    format_outcome(s->args, row, status, message, has_result(status) ? &result : NULL, &s->line);
    record_free(&result);
    return status;
}

/* Returns 0 if it got to the end. */
static int run_rows(sweeper *s, int done)
{
    const cluster *c = &s->cluster;
    table_row row;
    for (int index = 0; next_row(s, &row); index++) {
        const int owner = index % c->size;
        if (index < done || (c->rank != 0 && c->rank != owner))
            continue;
        const gsf_status status =
            c->rank == owner ? compute_row(s, &row) : (gsf_status)cluster_receive(owner, &s->line);
        /* These say nothing about the orbit, so the row stays open for the next run. */
        if (status == GSF_CANCELLED || status == GSF_OUT_OF_MEMORY)
            return exit_status(status);
        if (c->rank != 0) {
            cluster_send((int)status, &s->line);
            continue;
        }
        if (!s->journal.file)
            watch_clear(s->watch);
        const int written = journal_append(&s->journal, s->line.data);
        if (written != 0)
            return written;
        note_status(s, status);
    }
    return 0;
}

int sweep(const arguments *args, const gsf_options *options, watch *w)
{
    sweeper s = {.args = args, .options = options, .watch = w};
    int status = cluster_start(&s.cluster);
    if (status != 0)
        return status;
    enum { STATUS, DONE, SHARED };
    int shared[SHARED] = {0, 0};
    if (s.cluster.rank == 0)
        shared[STATUS] = prepare(&s, &shared[DONE]);
    cluster_share(&s.cluster, shared, SHARED, &s.bytes);
    status = shared[STATUS];
    if (status == 0 && s.cluster.rank != 0)
        status = parse_shard(&s) ? EXIT_BAD_INPUT : open_table(&s);
    if (status == 0)
        status = run_rows(&s, shared[DONE]);
    watch_clear(w);
    const int closed = journal_close(&s.journal);
    cluster_finish(&s.cluster, status, status != 0 && shared[STATUS] == 0);
    table_close(&s.table);
    text_free(&s.bytes);
    text_free(&s.line);
    return status ? status : (closed ? closed : s.worst);
}
