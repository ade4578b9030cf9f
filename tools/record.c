/* Collects results. */
#include "record.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each row adds its keys in the same order, so the search starts from the last that was used. */
const field *record_field(const record *r, const char *key)
{
    for (size_t i = 0; i < r->count; i++) {
        const field *f = &r->fields[(r->last_used + i) % r->count];
        if (strcmp(f->key, key) == 0)
            return f;
    }
    return NULL;
}

void record_add(record *r, const char *key, const char *suffix, const char *number)
{
    field fresh = {.is_column = r->columns};
    snprintf(fresh.key, sizeof fresh.key, "%s%s", key, suffix);
    field *f = (field *)record_field(r, fresh.key);
    if (!f) {
        r->fields = resize(r->fields, r->count + 1, sizeof *r->fields);
        f = &r->fields[r->count++];
        *f = fresh;
    }
    r->last_used = (size_t)(f - r->fields);
    if ((f->count & (f->count - 1)) == 0)
        f->value = resize(f->value, 2 * f->count + 1, sizeof *f->value);
    snprintf(f->value[f->count++], NUMBER_SIZE, "%s", number);
}

void record_add_word(record *r, const char *key, const char *word)
{
    record_add(r, key, "", word);
    r->fields[r->last_used].is_word = true;
}

void record_add_integer(record *r, const char *key, const char *suffix, int value)
{
    char number[NUMBER_SIZE];
    snprintf(number, sizeof number, "%d", value);
    record_add(r, key, suffix, number);
}

const char *record_find(const record *r, const char *key)
{
    const field *f = record_field(r, key);
    return f ? f->value[0] : NULL;
}

const char *json_number(const char *number)
{
    return strpbrk(number, "in") ? "null" : number;
}

size_t record_rows(const record *r)
{
    size_t rows = 0;
    for (size_t i = 0; i < r->count; i++)
        if (r->fields[i].is_column)
            rows = r->fields[i].count;
    return rows;
}

void record_truncate(record *r, size_t rows)
{
    for (size_t i = 0; i < r->count; i++)
        if (r->fields[i].count > rows)
            r->fields[i].count = rows;
}

void record_free(record *r)
{
    for (size_t i = 0; i < r->count; i++)
        free(r->fields[i].value);
    free(r->fields);
    *r = (record){0};
}
