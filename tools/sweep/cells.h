/* Splits a line of a table into cells. */
#ifndef GSF_CALC_CELLS_H
#define GSF_CALC_CELLS_H

#include "text.h"

enum { MAX_CELLS = 256 };

/* Starts as {0}, and can be reused. */
typedef struct {
    int count; /* Without empty cells at the end. */
    int lines; /* More than 1 if a quoted cell holds line breaks. */
    bool comment;
    const char *problem; /* Or NULL. */
    size_t start[MAX_CELLS];
    text storage;
} cells;

/*
 * Splits the row at `line` and returns the start of the next. The separator ' ' stands for any
 * run of blanks. A comment is split too, without its mark, since it may be the header.
 */
const char *split_cells(const char *line, char separator, cells *row);

/*
 * Splits the next row that is no comment, and returns the line after it. Or NULL, if the table or
 * SEARCHED_LINES end first.
 */
enum { SEARCHED_LINES = 500 };
const char *next_row(const char *line, char separator, cells *row);

/* Trimmed and unquoted; empty past the end of the row. */
static inline const char *cell(const cells *row, int index)
{
    return index >= 0 && index < row->count ? row->storage.data + row->start[index] : "";
}

#endif
