/* Splits a line into cells. */
#include "sweep/cells.h"

#include <string.h>

/* An open quote is followed this far, so that a stray one cannot swallow the table. */
enum { MAX_QUOTED_BYTES = 4096 };

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool separates(char c, char separator)
{
    return separator == ' ' ? is_blank(c) : c == separator;
}

static const char *skip_padding(const char *c, char separator)
{
    while (is_blank(*c) && *c != (separator == '\t' ? '\t' : '\0'))
        c++;
    return c;
}

/* The quote that closes a cell, if the cell ends there. Else NULL. */
static const char *closing_quote(const char *open, char separator, bool one_line)
{
    for (const char *c = open + 1; *c && c - open < MAX_QUOTED_BYTES && !(one_line && *c == '\n');
         c++) {
        if (*c != '"')
            continue;
        if (c[1] == '"') {
            c++;
            continue;
        }
        const char after = *skip_padding(c + 1, separator);
        return separates(c[1], separator) || after == separator || after == '\n' || !after ? c
                                                                                           : NULL;
    }
    return NULL;
}

static const char *read_cell(const char *c, char separator, cells *row)
{
    const char *close = *c == '"' ? closing_quote(c, separator, row->comment) : NULL;
    if (close) {
        for (c = c + 1 + strspn(c + 1, " \t"); c < close; c += *c == '"' ? 2 : 1) {
            row->lines += *c == '\n';
            text_add(&row->storage, *c == '\n' ? " " : c, 1);
        }
        return close + 1;
    }
    if (*c == '"')
        row->problem = "a quote is not closed at the end of its cell";
    const char *end = c;
    while (*end && *end != '\n' && !separates(*end, separator))
        end++;
    text_add(&row->storage, c, (size_t)(end - c));
    return end;
}

/* "# " after a blank starts a remark, whereas "run #5" is a label. */
static const char *find_remark(const char *from, const char *to)
{
    for (const char *c = from; c < to; c++)
        if (is_blank(c[0]) && c[1] == '#' && (is_blank(c[2]) || c[2] == '\n' || !c[2]))
            return c;
    return NULL;
}

const char *split_cells(const char *line, char separator, cells *row)
{
    row->count = 0;
    row->lines = 1;
    row->problem = NULL;
    row->storage.length = 0;
    const char *c = line + strspn(line, " \t");
    /* "#N/A" and its like are what a spreadsheet puts in a cell that failed. */
    const size_t shout = *c == '#' ? strspn(c + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0") : 0;
    const bool failed_cell =
        strncmp(c, "#N/A", 4) == 0 || (shout >= 3 && (c[shout + 1] == '!' || c[shout + 1] == '?'));
    row->comment =
        !failed_cell && (*c == '#' || *c == '%' || *c == '!' || strncmp(c, "//", 2) == 0);
    c = row->comment ? c + strspn(c, "#%!/") : line;

    for (int index = 0;; index++, c++) {
        const char *begin = skip_padding(c, separator);
        if (index > 0 && *begin == '#' && (separator == ' ' || find_remark(begin - 1, begin)))
            break;
        const size_t start = row->storage.length;
        c = read_cell(begin, separator, row);
        const char *remark = *begin == '"' ? NULL : find_remark(begin, c);
        if (remark)
            row->storage.length = start + (size_t)(remark - begin);
        while (row->storage.length > start && is_blank(row->storage.data[row->storage.length - 1]))
            row->storage.length--;
        if (index < MAX_CELLS)
            row->start[index] = start;
        if (row->storage.length > start && index < MAX_CELLS)
            row->count = index + 1;
        else if (row->storage.length > start)
            row->problem = "it has too many cells";
        text_add(&row->storage, "", 1);
        c = separator == ' ' ? c : skip_padding(c, separator);
        if (remark || !separates(*c, separator))
            break;
    }
    c += strcspn(c, "\n");
    return c + (*c == '\n');
}

const char *next_row(const char *line, char separator, cells *row)
{
    for (int searched = 0; *line && searched < SEARCHED_LINES; searched++) {
        line = split_cells(line, separator, row);
        if (row->count && !row->comment)
            return line;
    }
    return NULL;
}
