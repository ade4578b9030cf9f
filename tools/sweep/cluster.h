/*
 * The processes of one sweep: under MPI those that were given the same table and flags, else one.
 * Ranks count within the sweep, and its rank 0 reads and writes the files.
 */
#ifndef GSF_CALC_CLUSTER_H
#define GSF_CALC_CLUSTER_H

#include "arguments.h"

typedef struct {
    int rank, size;
} cluster;

/* Returns an exit status. A build without MPI runs under a launcher only with --shard. */
int cluster_start(cluster *c, const arguments *args);

/* Gives every rank the status and the bytes of rank 0. */
void cluster_share(const cluster *c, int *status, text *bytes);

/* A row that is done, by its place among those of the shard. NO_ROW is none. */
enum { NO_ROW = -1 };
typedef struct {
    int index, status;
    text line;
} finished_row;

/* The row to do next, or NO_ROW; and how many were left to hand out, with this one. */
typedef struct {
    int index, left;
} assignment;

/* From any other rank: hands a row to rank 0, sleeps until that names the next, and returns it. */
assignment cluster_trade(const finished_row *row);

/* On rank 0: takes a row if one has come, and returns the rank that now waits; or else 0. */
int cluster_collect(finished_row *row);
void cluster_assign(int rank, assignment next);

/* Sleeps between looks for a message: for longer, the more `looks` have been in vain. */
void cluster_pause(int looks);

/* With `abandon`, ends the other ranks too, and does not return if there are any. */
void cluster_finish(const cluster *c, int status, bool abandon);

#endif
