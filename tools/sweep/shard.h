/* The orbits of one sweep: those rows of its table that --shard selects, completed by the flags. */
#ifndef GSF_CALC_SHARD_H
#define GSF_CALC_SHARD_H

#include "arguments.h"
#include "sweep/table.h"

typedef struct {
    const arguments *args;
    table table;
    long number, shards; /* I and N. */
    int rows, rows_in_table, rows_read;
} shard;

/* `begun` says that the output has rows. Returns an exit status. Close it in either case. */
int shard_open(shard *s, const arguments *args, const text *bytes, bool begun);
void shard_close(shard *s);

/* The row with this place in the shard, as a, p, e and x. Rising places are the fastest. */
void shard_read(shard *s, int index, table_row *row);

/* The file of a row's force, or no text at all without --save. */
text force_path(const arguments *args, const table_row *row);

/* Refuses columns that clash with the flags, and notes what is assumed. Returns an exit status. */
int check_columns(shard *s, bool begun);

#endif
