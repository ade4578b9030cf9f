/* The output of a command: named values in order, some of them columns of a table. */
#ifndef GSF_CALC_RECORD_H
#define GSF_CALC_RECORD_H

#include "arguments.h"

typedef struct {
    char key[48];
    bool is_word, is_column;
    size_t count;
    char (*value)[NUMBER_SIZE];
} field;

/* A column of the compact table. A list of them ends with a NULL key. */
typedef struct {
    const char *key, *heading, *note;
} table_column;

/* Starts as {0}. While `columns` is set, a key that comes again grows into a column. */
typedef struct {
    field *fields;
    size_t count, last_used;
    bool columns;
    const table_column *table; /* Or NULL, if there is no compact form. */
    bool printed;              /* The command has written its own output. */
    gsf_error trouble;         /* A failure that leaves the result good, or empty. */
} record;

void record_add(record *r, const char *key, const char *suffix, const char *number);
void record_add_word(record *r, const char *key, const char *word);
void record_add_integer(record *r, const char *key, const char *suffix, int value);

/* The first value of a key, or NULL. */
const char *record_find(const record *r, const char *key);

/* JSON has no infinity, so an unknown error is null there. */
const char *json_number(const char *number);

const field *record_field(const record *r, const char *key);

/* The length of its columns, which can be cut. */
size_t record_rows(const record *r);
void record_truncate(record *r, size_t rows);

/* Writes to standard output. A long table ends early, but whole, once `stop` returns true. */
void record_print(const record *r, format f, bool (*stop)(void));
void record_free(record *r);

#endif
