/* The rounds of a model. A line of the journal is a sample, in hexadecimal. */
#include "sweep/samples.h"

#include "commands.h"
#include "sweep/queue.h"
#include "watch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What every rank knows of a round. It is followed by the points. */
typedef struct {
    int number;
    double achieved;     /* The error of the rates so far. */
    double later_points; /* About how many the rounds after it will want. */
} round_head;

typedef struct {
    model_build *build;
    const cluster *cluster;
    double start;
    int computed; /* By this rank. */
    text round;
    queue queue; /* On rank 0 alone, as is the rest. */
    text lines;  /* Those of this round. */
    bool replaying;
    size_t points_so_far;
} builder;

static const char hexadecimal[] = "0123456789abcdef";

static void add_line(const gsf_sample *sample, text *line)
{
    size_t size = 0;
    gsf_sample_to_bytes(sample, 0, NULL, &size, NULL);
    unsigned char *bytes = resize(NULL, size, 1);
    gsf_sample_to_bytes(sample, size, bytes, &size, NULL);
    for (size_t i = 0; i < size; i++)
        text_add(line, (const char[]){hexadecimal[bytes[i] / 16], hexadecimal[bytes[i] % 16]}, 2);
    text_add(line, "\n", 1);
    free(bytes);
}

/* Turns lines into bytes, in their place. The checksums will show any that was damaged. */
static size_t decode(text *lines)
{
    size_t size = 0;
    for (size_t i = 0; i + 1 < lines->length; i++)
        if (lines->data[i] != '\n') {
            const char pair[3] = {lines->data[i], lines->data[i + 1], '\0'};
            lines->data[size++] = (char)strtol(pair, NULL, 16);
            i++;
        }
    return size;
}

static size_t count_of(const text *round)
{
    return (round->length - sizeof(round_head)) / sizeof(gsf_model_point);
}

static void announce(const builder *b, assignment next)
{
    round_head head;
    memcpy(&head, b->round.data, sizeof head);
    char part[96];
    snprintf(part, sizeof part, "round %d, orbit %d of %zu, rates so far to %.1g", head.number,
             next.index + 1, count_of(&b->round), head.achieved);
    const double each = b->computed > 0 ? (clock_seconds() - b->start) / b->computed : NAN;
    watch_part(part, each * (next.left - 1 + head.later_points) / b->cluster->size);
}

static void compute_sample(void *context, assignment next, finished_row *done)
{
    builder *b = context;
    gsf_model_point point;
    memcpy(&point, b->round.data + sizeof(round_head) + (size_t)next.index * sizeof point,
           sizeof point);
    announce(b, next);
    /* --max-time is for the whole model. */
    const double budget = strtod(b->build->args->number[FLAG_MAX_TIME], NULL);
    const double deadline = budget > 0 ? b->start + budget : INFINITY;
    if (budget > 0)
        gsf_options_set_max_time(b->build->options, fmax(deadline - clock_seconds(), 1e-9), NULL);
    gsf_sample *sample = NULL;
    gsf_error error;
    gsf_status status = interrupted()
                            ? GSF_CANCELLED
                            : gsf_sample_create(&point, b->build->options, &sample, &error);
    b->computed++;
    done->index = next.index;
    done->line.length = 0;
    if (status == GSF_OK) {
        add_line(sample, &done->line);
    } else {
        watch_clear();
        if (status == GSF_CANCELLED)
            complain(0, "interrupted; run the same command again to resume");
        else if (clock_seconds() > deadline)
            complain(0, "the time budget of %g s ran out; run the same command again to resume",
                     budget);
        else
            complain(0, "the orbit (%.10g, %.10g, %.10g, %.10g) of the model: %s", point.a, point.p,
                     point.e, point.x, error.message);
        /* A model cannot do without a sample, so this is a status that stops the queue. */
        status = status == GSF_CANCELLED ? status : GSF_FILE_ERROR;
    }
    done->status = (int)status;
    gsf_sample_free(sample);
}

static int open_journal(builder *b)
{
    const model_build *build = b->build;
    journal *j = &b->queue.journal;
    const int status = journal_open(j, build->path);
    if (status != 0)
        return status;
    const journal_reading first = journal_read(j);
    b->replaying = first == JOURNAL_WHOLE && strcmp(j->line, build->heading) == 0;
    if (first == JOURNAL_END ||
        (first == JOURNAL_CUT && strncmp(j->line, build->heading, strlen(j->line)) == 0))
        return journal_append(j, build->heading);
    return b->replaying ? 0
                        : complain(EXIT_BAD_INPUT,
                                   "cannot resume: %s was not begun with this box and these "
                                   "settings. Remove it, or --save another file",
                                   build->path);
}

/* Describes the next round, and takes those of its lines that the journal has. */
static void start_round(builder *b, int number)
{
    /* Each digit takes about this many rounds. */
    const double rounds_per_digit = 4;
    const gsf_model *model = b->build->model;
    size_t count = 0;
    gsf_model_summary summary = {0};
    if (model) {
        gsf_model_wanted(model, &count, 0, NULL, NULL);
        gsf_model_describe(model, &summary, NULL);
    }
    b->points_so_far += count;
    const double digits = log10(fmax(fmin(summary.achieved, 1) / summary.tolerance, 1));
    const round_head head = {number, summary.achieved,
                             rounds_per_digit * digits * (double)b->points_so_far / number};
    gsf_model_point *points =
        memset(resize(NULL, count + 1, sizeof *points), 0, count * sizeof *points);
    gsf_model_wanted(model, &count, count, points, NULL);
    b->round.length = b->lines.length = 0;
    text_add(&b->round, (const char *)&head, sizeof head);
    text_add(&b->round, (const char *)points, count * sizeof *points);
    free(points);

    queue_free(&b->queue);
    b->queue = (queue){.journal = b->queue.journal, .copy = &b->lines};
    queue_start(&b->queue, (int)count);
    for (size_t i = 0; i < count && b->replaying; i++) {
        b->replaying = journal_read(&b->queue.journal) == JOURNAL_WHOLE;
        if (b->replaying) {
            text_format(&b->lines, "%s", b->queue.journal.line);
            queue_note_written(&b->queue, ROW_DONE, GSF_OK);
        }
    }
}

static int finish_round(builder *b)
{
    model_build *build = b->build;
    if (b->queue.failure)
        return b->queue.failure;
    gsf_model *next;
    const size_t size = decode(&b->lines);
    build->status = gsf_model_refine(build->model, size, b->lines.data, &next, &build->error);
    if (build->status == GSF_BAD_DATA)
        return complain(EXIT_BAD_INPUT, "cannot resume from %s: %s", build->path,
                        build->error.message);
    if (!has_result(build->status))
        return complain(exit_status(build->status), "%s", build->error.message);
    gsf_model_free(build->model);
    build->model = next;
    return 0;
}

int build_model(model_build *build, const cluster *c, int status)
{
    builder b = {.build = build, .cluster = c, .start = clock_seconds()};
    if (status == 0 && build->model)
        status = open_journal(&b);
    for (int number = 1;; number++) {
        if (c->rank == 0 && status == 0)
            start_round(&b, number);
        cluster_share(c, &status, &b.round);
        if (status != 0 || count_of(&b.round) == 0)
            break;
        queue_work(&b.queue, c, compute_sample, &b);
        if (c->rank == 0)
            status = finish_round(&b);
    }
    watch_clear();
    const int closed = journal_close(&b.queue.journal);
    queue_free(&b.queue);
    text_free(&b.round);
    text_free(&b.lines);
    return status ? status : closed;
}
