/* Hands out the rows of a sweep, and writes their lines. */
#include "sweep/queue.h"

#include "commands.h"
#include "watch.h"

#include <stdlib.h>
#include <string.h>

void queue_start(queue *q, int rows)
{
    pthread_mutex_init(&q->lock, NULL);
    q->rows = rows;
    q->settled = memset(resize(NULL, rows, sizeof *q->settled), 0, rows * sizeof *q->settled);
    q->ready = memset(resize(NULL, rows, sizeof *q->ready), 0, rows * sizeof *q->ready);
}

void queue_free(queue *q)
{
    for (int i = 0; i < q->rows; i++)
        text_free(&q->ready[i].line);
    free(q->settled);
    free(q->ready);
}

void queue_note(queue *q, gsf_status status)
{
    q->worst = exit_status(status) > q->worst ? exit_status(status) : q->worst;
}

static void take_over(queue *q, finished_row *row)
{
    /* Any status after these says nothing about the orbit, so the row stays open for the next run.
     */
    if (row->status > GSF_OUT_OF_REACH && !q->failure)
        q->failure = exit_status((gsf_status)row->status);
    /* A row that was written long ago is done again only for its saved force. */
    if (q->failure || row->index < q->written)
        return;
    q->ready[row->index] = *row;
    row->line = (text){0};
    for (; !q->failure && q->written < q->rows && q->ready[q->written].line.data; q->written++) {
        finished_row *first = &q->ready[q->written];
        if (!q->journal.file)
            watch_clear();
        q->failure = journal_append(&q->journal, first->line.data);
        queue_note(q, (gsf_status)first->status);
        text_free(&first->line);
    }
}

int queue_trade(queue *q, finished_row *row)
{
    pthread_mutex_lock(&q->lock);
    if (row->index != NO_ROW)
        take_over(q, row);
    while (q->next < q->rows && q->settled[q->next])
        q->next++;
    const int next = q->failure || q->next == q->rows ? NO_ROW : q->next++;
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

void queue_serve(queue *q, int ranks)
{
    finished_row row = {0};
    for (int working = ranks - 1, looks = 0; working > 0 && !has_failed(q);) {
        const int rank = cluster_collect(&row);
        looks = rank ? 0 : looks + (looks < 1000);
        if (!rank) {
            cluster_pause(looks);
            continue;
        }
        const int next = queue_trade(q, &row);
        cluster_assign(rank, next);
        working -= next == NO_ROW;
    }
    text_free(&row.line);
}
