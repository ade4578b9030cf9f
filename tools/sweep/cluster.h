/* The processes of one sweep: several under MPI, else one. Rank 0 reads and writes the files. */
#ifndef GSF_CALC_CLUSTER_H
#define GSF_CALC_CLUSTER_H

#include "text.h"

typedef struct {
    int rank, size;
} cluster;

/* Returns an exit status. A build without MPI runs under a launcher only if it is `sharded`. */
int cluster_start(cluster *c, bool sharded);

/* Gives every rank the status and the bytes of rank 0. */
void cluster_share(const cluster *c, int *status, text *bytes);

/* A row that is done, by its place among those of the shard. NO_ROW is none. */
enum { NO_ROW = -1 };
typedef struct {
    int index, status;
    text line;
} finished_row;

/* From any other rank: hands a row to rank 0, sleeps until that names the next, and returns it. */
int cluster_trade(const finished_row *row);

/* On rank 0: takes a row if one has come, and returns the rank that now waits; or else 0. */
int cluster_collect(finished_row *row);
void cluster_assign(int rank, int index);

/* Sleeps between looks for a message: for longer, the more `looks` have been in vain. */
void cluster_pause(int looks);

/* With `abandon`, ends the other ranks too, and does not return if there are any. */
void cluster_finish(const cluster *c, int status, bool abandon);

#endif
