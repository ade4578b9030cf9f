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

/* Takes over a row, unless its index is NO_ROW. Returns the next to do. */
assignment queue_trade(queue *q, finished_row *row);

/* On rank 0: trades with the other ranks until each has been told to stop, or the sweep fails. */
void queue_serve(queue *q, int ranks);

#endif
