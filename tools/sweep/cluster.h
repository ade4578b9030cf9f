/* The processes of one sweep: several under MPI, else one. Rank 0 reads and writes the files. */
#ifndef GSF_CALC_CLUSTER_H
#define GSF_CALC_CLUSTER_H

#include "text.h"

typedef struct {
    int rank, size;
} cluster;

/* Returns an exit status. */
int cluster_start(cluster *c);

/* Gives every rank the values of rank 0. */
void cluster_share(const cluster *c, int *numbers, int count, text *bytes);

/* From any other rank to rank 0, in order. */
void cluster_send(int status, const text *line);
int cluster_receive(int rank, text *line);

/* With `abandon`, ends the other ranks too, and does not return if there are any. */
void cluster_finish(const cluster *c, int status, bool abandon);

#endif
