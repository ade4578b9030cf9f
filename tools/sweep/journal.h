/*
 * An output file that survives being cut off. It grows by whole lines, or is replaced in one step,
 * so the worst that a crash or a full disk leaves is one unfinished line at the end.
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
    double synced, rewritten; /* When, in whole seconds. */
    text *replacement;        /* By line: what is to take its place at the next rewriting. */
    int replacements;         /* The length of that array. */
} journal;

/* Whether the path names a file that holds anything. */
bool journal_is_begun(const char *path);

/* These return an exit status, having said what went wrong. A NULL path is standard output. */
int journal_open(journal *j, const char *path);
int journal_append(journal *j, const char *line);
/* Replaces a whole line, counted from 0. That reaches the disk soon, and on closing at the latest.
 */
int journal_replace(journal *j, int number, const char *line);
int journal_close(journal *j);

typedef enum {
    JOURNAL_WHOLE,
    JOURNAL_CUT, /* The last line is unfinished. The first change of the file drops it. */
    JOURNAL_END,
    JOURNAL_FOREIGN /* The file cannot be read, or is no text. */
} journal_reading;

/* Reads the next line into j->line. Changes nothing on disk. */
journal_reading journal_read(journal *j);

#endif
