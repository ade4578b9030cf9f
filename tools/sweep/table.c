/* Reads the rows of a table, and the numbers in them. */
#include "sweep/table.h"

#include "sweep/decode.h"
#include "sweep/lists.h"

#include <stdio.h>
#include <string.h>

/* Moves to the next row that holds anything, and gives its line; 0 at the end. */
static int next_cells(table *t)
{
    cells *row = &t->cells;
    while (*t->next) {
        const char *start = t->next;
        const int line = t->line;
        t->next = split_cells(start, t->header.separator, row);
        /* Columns that were lined up by hand mix tabs and spaces. */
        if (t->header.separator == '\t' && row->count != t->header.count) {
            const char *end = split_cells(start, ' ', row);
            if (row->count != t->header.count || end != t->next || strchr(cell(row, 0), '"'))
                split_cells(start, '\t', row);
        }
        t->line += row->lines;
        if (row->count && !row->comment && !repeats_header(&t->header, row))
            return line;
    }
    return 0;
}

/* Whether the mark in "1,000" or "12.500" could group thousands. */
static bool could_group(const char *number, char mark)
{
    const char *digits = "0123456789";
    number += *number == '-' || *number == '+';
    const size_t before = strspn(number, digits);
    return before >= 1 && before <= 3 && *number != '0' && number[before] == mark &&
           strspn(number + before + 1, digits) == 3 && !number[before + 4];
}

void table_rewind(table *t)
{
    t->next = t->header.body;
    t->line = t->header.body_line;
    t->rows = 0;
}

bool table_open(table *t, const char *bytes, size_t length, const table_hints *hints, text *problem)
{
    *t = (table){0};
    if (!decode_table(bytes, length, &t->decoded, problem) ||
        !find_header(t->decoded.data, hints, &t->header, &t->ignored, problem))
        return false;
    bool empty = true;
    for (table_rewind(t); next_cells(t); empty = false)
        for (int column = 0; column < ELEMENTS; column++) {
            const char *written = cell(&t->cells, t->header.index[column]);
            char normal[NUMBER_SIZE];
            if (!read_number(written, normal))
                continue;
            t->decimal_comma |= strchr(written, ',') && !could_group(written, ',');
            t->decimal_point |= strchr(written, '.') && !could_group(written, '.');
        }
    table_rewind(t);
    if (empty)
        text_format(problem, "it has a header but no rows");
    return !empty;
}

/* What is wrong with a cell, or NULL. */
static const char *read_element(const table *t, const char *written, char normal[NUMBER_SIZE])
{
    if (!read_number(written, normal))
        return "is not a decimal number (without units or thousands marks)";
    /* In semicolon tables, "1.000" is a thousand unless other cells show decimal points. */
    const bool doubtful_point =
        t->decimal_comma || (t->header.separator == ';' && !t->decimal_point);
    if ((could_group(written, ',') && (!t->decimal_comma || t->decimal_point)) ||
        (could_group(written, '.') && doubtful_point))
        return "is ambiguous: write thousands with no mark, and decimals with other than 3 digits";
    return NULL;
}

static void describe_cell(table_row *row, const char *name, const char *written, const char *fault)
{
    /* The cell is shown in ASCII, since it may be cut short or in any encoding. */
    char shown[41];
    snprintf(shown, sizeof shown, "%s", written);
    for (char *c = shown; *c; c++)
        if (*c < ' ' || *c > '~')
            *c = '?';
    if (*written)
        snprintf(row->problem, sizeof row->problem, "%s = '%s' %s", name, shown, fault);
    else
        snprintf(row->problem, sizeof row->problem, "the cell for %s is empty", name);
}

bool table_next(table *t, table_row *row)
{
    const int line = next_cells(t);
    if (!line)
        return false;
    const header *h = &t->header;
    const cells *c = &t->cells;
    *row = (table_row){.number = ++t->rows,
                       .line = line,
                       .label = cell(c, h->index[LABEL_COLUMN]),
                       .status = GSF_INVALID_ARGUMENT};
    if (!is_utf8(row->label)) {
        describe_cell(row, column_names[LABEL_COLUMN], row->label,
                      "is not UTF-8; save the table in that encoding");
        row->label = "";
    }
    /* With blanks between them, a missing cell shifts the rest. */
    if (c->count > h->count || (c->count < h->count && h->separator == ' ')) {
        snprintf(row->problem, sizeof row->problem, "it has %d cells but the header has %d%s",
                 c->count, h->count,
                 h->separator == ',' ? "; decimal commas need semicolons between cells" : "");
        return true;
    }
    for (int column = ELEMENTS - 1; column >= 0; column--) {
        const char *written = cell(c, h->index[column]);
        const char *fault =
            h->index[column] < 0 ? NULL : read_element(t, written, row->element[column]);
        if (fault) {
            describe_cell(row, column_name(h->form, column), written, fault);
            row->element[column][0] = '\0';
        }
    }
    if (c->problem)
        snprintf(row->problem, sizeof row->problem, "%s", c->problem);
    return true;
}

void table_close(table *t)
{
    text_free(&t->decoded);
    text_free(&t->ignored);
    text_free(&t->cells.storage);
}
