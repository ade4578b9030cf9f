/* Collects results, and lays them out as text, JSON or CSV. */
#include "record.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static field *find(const record *r, const char *key)
{
    for (size_t i = 0; i < r->count; i++)
        if (strcmp(r->fields[i].key, key) == 0)
            return &r->fields[i];
    return NULL;
}

void record_add(record *r, const char *key, const char *suffix, const char *number)
{
    field fresh = {.is_column = r->columns};
    snprintf(fresh.key, sizeof fresh.key, "%s%s", key, suffix);
    field *f = find(r, fresh.key);
    if (!f) {
        r->fields = resize(r->fields, r->count + 1, sizeof *r->fields);
        f = &r->fields[r->count++];
        *f = fresh;
    }
    if ((f->count & (f->count - 1)) == 0)
        f->value = resize(f->value, 2 * f->count + 1, sizeof *f->value);
    snprintf(f->value[f->count++], NUMBER_SIZE, "%s", number);
}

void record_add_word(record *r, const char *key, const char *word)
{
    record_add(r, key, "", word);
    r->fields[r->count - 1].is_word = true;
}

void record_add_integer(record *r, const char *key, const char *suffix, int value)
{
    char number[NUMBER_SIZE];
    snprintf(number, sizeof number, "%d", value);
    record_add(r, key, suffix, number);
}

const char *record_find(const record *r, const char *key)
{
    const field *f = find(r, key);
    return f ? f->value[0] : NULL;
}

const char *json_number(const char *number)
{
    return strpbrk(number, "in") ? "null" : number;
}

static void format_json(const record *r, text *out)
{
    for (size_t i = 0; i < r->count; i++) {
        const field *f = &r->fields[i];
        text_format(out, "%s\"%s\": %s", i ? ", " : "{", f->key, f->is_column ? "[" : "");
        for (size_t k = 0; k < f->count; k++)
            if (f->is_word)
                text_add_json(out, f->value[k]);
            else
                text_format(out, "%s%s", k ? ", " : "", json_number(f->value[k]));
        text_format(out, "%s", f->is_column ? "]" : "");
    }
    text_format(out, "}\n");
}

static size_t column_length(const record *r)
{
    size_t rows = 0;
    for (size_t i = 0; i < r->count; i++)
        if (r->fields[i].is_column)
            rows = r->fields[i].count;
    return rows;
}

/* Single values repeat on every row. */
static void format_csv(const record *r, text *out)
{
    const size_t rows = column_length(r);
    for (size_t row = 0; row <= (rows ? rows : 1); row++)
        for (size_t i = 0; i < r->count; i++) {
            const field *f = &r->fields[i];
            text_format(out, "%s%c", row ? f->value[f->is_column ? row - 1 : 0] : f->key,
                        i + 1 < r->count ? ',' : '\n');
        }
}

static bool is_error(const field *f)
{
    const size_t length = strlen(f->key);
    return length > 4 && strcmp(f->key + length - 4, "_err") == 0;
}

/* Single values come first. Then each row of the table is a paragraph, unless it fits a line. */
static void format_text(const record *r, text *out)
{
    int width = 0;
    size_t columns = 0;
    for (size_t i = 0; i < r->count; i++) {
        const int length = is_error(&r->fields[i]) ? 0 : (int)strlen(r->fields[i].key);
        width = length > width ? length : width;
        columns += r->fields[i].is_column;
    }
    const bool compact = columns <= 5;
    for (size_t row = 0; row <= column_length(r); row++) {
        bool first = true;
        for (size_t i = 0; i < r->count; i++) {
            const field *f = &r->fields[i];
            if (f->is_column != (row > 0))
                continue;
            const char *value = f->value[row ? row - 1 : 0];
            if (is_error(f))
                text_format(out, " +- %s", value);
            else if (row && compact)
                text_format(out, "%s%s = %s", first ? "" : "  ", f->key, value);
            else
                text_format(out, "%s%-*s = %s", first && !row ? "" : "\n", width, f->key, value);
            first = false;
        }
        text_format(out, "\n");
    }
}

void record_format(const record *r, format f, text *out)
{
    if (f == FORMAT_JSON)
        format_json(r, out);
    else if (f == FORMAT_CSV)
        format_csv(r, out);
    else
        format_text(r, out);
}

void record_free(record *r)
{
    for (size_t i = 0; i < r->count; i++)
        free(r->fields[i].value);
    free(r->fields);
    *r = (record){0};
}
