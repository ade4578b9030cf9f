/*
 * An output file that survives being cut off. It only grows, by whole lines, so
 * the worst that a crash or a full disk leaves is one unfinished line at the end.
 */
#ifndef GSF_CALC_JOURNAL_H
#define GSF_CALC_JOURNAL_H

#include "text.h"

#include <stdio.h>

typedef struct {
    const char *name;
    FILE *file; /* Read until its lines run out. NULL for a stream, which has no past. */
    int descriptor;
    long long kept; /* The length of the whole lines so far. */
    char *line;
    size_t capacity;
    bool appending;
    double synced;
} journal;

typedef enum { JOURNAL_MATCH, JOURNAL_END, JOURNAL_MISMATCH } journal_reading;

/* These return an exit status, having said what went wrong. A NULL path is standard output. */
int journal_open(journal *j, const char *path);
int journal_append(journal *j, const char *line);
int journal_close(journal *j);

/* Whether the next line begins with `start`. If so j->line holds it. Changes nothing on disk. */
journal_reading journal_expect(journal *j, const char *start);

#endif
