/* Prints a record as text, JSON, CSV or a compact table. */
#include "record.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* So many rows are printed even after an interruption. */
enum { SURE_ROWS = 1024 };

static bool goes_on(const record *r, size_t row, bool (*stop)(void))
{
    return row < record_rows(r) && (row < SURE_ROWS || !stop());
}

/* Words are the program's own, and need no escapes. */
static void print_json(const record *r)
{
    for (size_t i = 0; i < r->count; i++) {
        const field *f = &r->fields[i];
        printf("%s\"%s\": %s", i ? ", " : "{", f->key, f->is_column ? "[" : "");
        for (size_t k = 0; k < f->count; k++) {
            fputs(k ? ", " : "", stdout);
            if (f->is_word)
                printf("\"%s\"", f->value[k]);
            else
                fputs(json_number(f->value[k]), stdout);
        }
        fputs(f->is_column ? "]" : "", stdout);
    }
    puts("}");
}

/* Single values repeat on every row. */
static void print_csv(const record *r, bool (*stop)(void))
{
    for (size_t line = 0; line < 2 || goes_on(r, line - 1, stop); line++)
        for (size_t i = 0; i < r->count; i++) {
            const field *f = &r->fields[i];
            fputs(line ? f->value[f->is_column ? line - 1 : 0] : f->key, stdout);
            putchar(i + 1 < r->count ? ',' : '\n');
        }
}

static bool is_error(const field *f)
{
    const size_t length = strlen(f->key);
    return length > 4 && strcmp(f->key + length - 4, "_err") == 0;
}

/* The single values if `row` is 0, and else that row: as a paragraph, unless it fits a line. */
static void print_paragraph(const record *r, size_t row, int width, bool one_line)
{
    bool first = true;
    for (size_t i = 0; i < r->count; i++) {
        const field *f = &r->fields[i];
        if (f->is_column != (row > 0))
            continue;
        const char *value = f->value[row ? row - 1 : 0];
        if (is_error(f))
            printf(" +- %s", value);
        else if (one_line)
            printf("%s%s = %s", first ? "" : "  ", f->key, value);
        else
            printf("%s%-*s = %s", first && !row ? "" : "\n", width, f->key, value);
        first = false;
    }
    putchar('\n');
}

/* Where a record lacks a column of its table, or has it all the same, that is left out. */
static const field *shown_field(const record *r, const table_column *column)
{
    const field *f = record_field(r, column->key);
    for (size_t row = 1; f && row < f->count; row++)
        if (strcmp(f->value[row], f->value[0]) != 0)
            return f;
    return f && f->is_column && column->note && strcmp(f->value[0], "0") != 0 ? f : NULL;
}

static double largest_error(const record *r, const char *key)
{
    char name[sizeof r->fields->key];
    snprintf(name, sizeof name, "%s_err", key);
    const field *f = record_field(r, name);
    double largest = f ? 0 : NAN;
    for (size_t row = 0; f && row < f->count; row++)
        largest = fmax(largest, strtod(f->value[row], NULL));
    return largest;
}

static void print_table(const record *r, bool (*stop)(void))
{
    enum { MAX_COLUMNS = 12, HEADING = -2, NOTE };
    const field *shown[MAX_COLUMNS];
    int count = 0;
    for (; r->table[count].key; count++)
        shown[count] = shown_field(r, &r->table[count]);
    putchar('\n');
    bool ended = false;
    for (long row = HEADING; !ended; row++, putchar('\n')) {
        ended = row >= 0 && !goes_on(r, (size_t)row, stop);
        for (int i = 0; i < count; i++) {
            const table_column *column = &r->table[i];
            const int width = column->note ? 17 : 9;
            if (!shown[i])
                continue;
            if (row < 0 || (ended && !column->note))
                printf("%*s", width,
                       row == HEADING ? column->heading : (column->note ? column->note : ""));
            else if (ended)
                printf("%*s+- %7.1e", width - 10, "", 1.05 * largest_error(r, column->key));
            else
                printf(column->note ? " %16.9g" : " %8.4f", strtod(shown[i]->value[row], NULL));
        }
    }
    puts("The last row has the largest errors. --format text or csv gives every digit and every "
         "part.");
}

void record_print(const record *r, format f, bool (*stop)(void))
{
    if (f == FORMAT_JSON || f == FORMAT_CSV) {
        f == FORMAT_JSON ? print_json(r) : print_csv(r, stop);
        return;
    }
    int width = 0;
    size_t columns = 0;
    for (size_t i = 0; i < r->count; i++) {
        const int length = is_error(&r->fields[i]) ? 0 : (int)strlen(r->fields[i].key);
        width = length > width ? length : width;
        columns += r->fields[i].is_column;
    }
    print_paragraph(r, 0, width, false);
    if (f == FORMAT_TABLE)
        print_table(r, stop);
    for (size_t row = 0; f == FORMAT_TEXT && goes_on(r, row, stop); row++)
        print_paragraph(r, row + 1, width, columns <= 5);
}
