/* The rows that are still to do. Whoever is free takes the next, and they are written in order. */
#ifndef GSF_CALC_QUEUE_H
#define GSF_CALC_QUEUE_H

#include "sweep/cluster.h"
#include "sweep/journal.h"

#include <gsf/core.h>
#include <pthread.h>

typedef enum {
    ROW_OPEN,
    ROW_DONE,
    ROW_LACKS_FORCE, /* Its line stands, but the file of its force is missing. */
    ROW_OUT_OF_TIME  /* Its line is to be replaced, now that there is more time. */
} row_state;

typedef struct {
    pthread_mutex_t lock;
    journal journal;
    text *copy; /* Receives each line that the journal gets. Or NULL. */
    int rows, next, written;
    int left;            /* The rows that are still to be handed out. */
    int heading_lines;   /* In the journal, before the first row. */
    row_state *state;    /* By row, as the sweep found it. */
    finished_row *ready; /* By row: done, and waiting for those before it. */
    int worst;           /* The exit status that the rows so far call for. */
    int failure;         /* That with which the sweep must stop, or 0. */
} queue;

void queue_start(queue *q, int rows);
void queue_free(queue *q);

/* Notes that the journal has the next row already. */
void queue_note_written(queue *q, row_state state, gsf_status status);

/* Sets the index, the status and the line of a row. */
typedef void row_computer(void *context, assignment next, finished_row *done);

/*
 * Computes rows on every rank until none is left. The queue is that of rank 0. If it fails there,
 * and there are other ranks, this ends them all and does not return.
 */
void queue_work(queue *q, const cluster *c, row_computer *compute, void *context);

#endif
