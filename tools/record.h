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

/* Starts as {0}. While `columns` is set, a key that comes again grows into a column. */
typedef struct {
    field *fields;
    size_t count;
    bool columns;
} record;

void record_add(record *r, const char *key, const char *suffix, const char *number);
void record_add_word(record *r, const char *key, const char *word);
void record_add_integer(record *r, const char *key, const char *suffix, int value);

/* The first value of a key, or NULL. */
const char *record_find(const record *r, const char *key);

/* JSON has no infinity, so an unknown error is null there. */
const char *json_number(const char *number);

void record_format(const record *r, format f, text *out);
void record_free(record *r);

#endif
