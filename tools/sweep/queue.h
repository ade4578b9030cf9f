/* The rows that are still to do. Whoever is free takes the next, and they are written in order. */
#ifndef GSF_CALC_QUEUE_H
#define GSF_CALC_QUEUE_H

#include "sweep/cluster.h"
#include "sweep/journal.h"

#include <gsf/core.h>
#include <pthread.h>

typedef struct {
    pthread_mutex_t lock;
    journal journal;
    int rows, next, written;
    bool *settled;       /* By row: nothing is to be done for it. */
    finished_row *ready; /* By row: done, and waiting for those before it. */
    int worst;           /* The exit status that the rows so far call for. */
    int failure;         /* That with which the sweep must stop, or 0. */
} queue;

void queue_start(queue *q, int rows);
void queue_free(queue *q);

void queue_note(queue *q, gsf_status status);

/* Takes over a row, unless its index is NO_ROW. Returns the next to do, or NO_ROW. */
int queue_trade(queue *q, finished_row *row);

/* On rank 0: trades with the other ranks until each has been told to stop, or the sweep fails. */
void queue_serve(queue *q, int ranks);

#endif
