/* Hands out the rows of a sweep, and writes their lines. */
#include "sweep/queue.h"

#include "commands.h"
#include "watch.h"

#include <stdlib.h>
#include <string.h>

void queue_start(queue *q, int rows)
{
    pthread_mutex_init(&q->lock, NULL);
    q->rows = q->left = rows;
    q->state = memset(resize(NULL, rows, sizeof *q->state), 0, rows * sizeof *q->state);
    q->ready = memset(resize(NULL, rows, sizeof *q->ready), 0, rows * sizeof *q->ready);
}

void queue_free(queue *q)
{
    for (int i = 0; i < q->rows; i++)
        text_free(&q->ready[i].line);
    free(q->state);
    free(q->ready);
}

static void note_status(queue *q, gsf_status status)
{
    q->worst = exit_status(status) > q->worst ? exit_status(status) : q->worst;
}

void queue_note_written(queue *q, row_state state, gsf_status status)
{
    q->state[q->written++] = state;
    q->left -= state == ROW_DONE;
    if (state != ROW_OUT_OF_TIME)
        note_status(q, status);
}

static void take_over(queue *q, finished_row *row)
{
    /* Any status after these says nothing about the orbit, so the row stays open for the next run.
     */
    if (row->status > GSF_OUT_OF_REACH && !q->failure)
        q->failure = exit_status((gsf_status)row->status);
    if (q->failure || q->state[row->index] == ROW_LACKS_FORCE)
        return;
    if (q->state[row->index] == ROW_OUT_OF_TIME) {
        q->failure = journal_replace(&q->journal, q->heading_lines + row->index, row->line.data);
        note_status(q, (gsf_status)row->status);
        return;
    }
    q->ready[row->index] = *row;
    row->line = (text){0};
    for (; !q->failure && q->written < q->rows && q->ready[q->written].line.data; q->written++) {
        finished_row *first = &q->ready[q->written];
        if (!q->journal.file)
            watch_clear();
        q->failure = journal_append(&q->journal, first->line.data);
        if (q->copy)
            text_add(q->copy, first->line.data, first->line.length);
        note_status(q, (gsf_status)first->status);
        text_free(&first->line);
    }
}

/* Takes over a row, unless its index is NO_ROW. Returns the next to do. */
static assignment queue_trade(queue *q, finished_row *row)
{
    pthread_mutex_lock(&q->lock);
    if (row->index != NO_ROW)
        take_over(q, row);
    while (q->next < q->rows && q->state[q->next] == ROW_DONE)
        q->next++;
    assignment next = {NO_ROW, 0};
    if (!q->failure && q->next < q->rows)
        next = (assignment){q->next++, q->left--};
    pthread_mutex_unlock(&q->lock);
    return next;
}

static bool has_failed(queue *q)
{
    pthread_mutex_lock(&q->lock);
    const bool failed = q->failure;
    pthread_mutex_unlock(&q->lock);
    return failed;
}

/* Trades with the other ranks until each has been told to stop, or the queue fails. */
static void serve(queue *q, int ranks)
{
    finished_row row = {0};
    for (int working = ranks - 1, looks = 0; working > 0 && !has_failed(q);) {
        const int rank = cluster_collect(&row);
        looks = rank ? 0 : looks + (looks < 1000);
        if (!rank) {
            cluster_pause(looks);
            continue;
        }
        const assignment next = queue_trade(q, &row);
        cluster_assign(rank, next);
        working -= next.index == NO_ROW;
    }
    text_free(&row.line);
}

typedef struct {
    queue *queue;
    int rank;
    row_computer *compute;
    void *context;
} worker;

static void *work(void *context)
{
    const worker *w = context;
    finished_row row = {.index = NO_ROW};
    for (;;) {
        const assignment next = w->rank == 0 ? queue_trade(w->queue, &row) : cluster_trade(&row);
        if (next.index == NO_ROW)
            break;
        w->compute(w->context, next, &row);
    }
    text_free(&row.line);
    return NULL;
}

/* Rank 0 computes rows too, on a second thread, so that its first is free to answer the others. */
void queue_work(queue *q, const cluster *c, row_computer *compute, void *context)
{
    worker w = {q, c->rank, compute, context};
    if (c->rank > 0 || c->size == 1) {
        work(&w);
        return;
    }
    pthread_t thread;
    const bool started = pthread_create(&thread, NULL, work, &w) == 0;
    serve(q, c->size);
    pthread_mutex_lock(&q->lock);
    if (q->failure)
        cluster_finish(c, q->failure, true);
    pthread_mutex_unlock(&q->lock);
    if (started)
        pthread_join(thread, NULL);
}
