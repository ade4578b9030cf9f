/* A table of orbits, read row by row. */
#ifndef GSF_CALC_TABLE_H
#define GSF_CALC_TABLE_H

#include "sweep/header.h"

#include <gsf/core.h>

typedef struct {
    text decoded, ignored; /* The second lists the columns that are not used. */
    header header;
    bool decimal_comma, decimal_point; /* Whether any cell shows each beyond doubt. */
    const char *next;
    int line, rows;
    cells cells;
} table;

typedef struct {
    int number, line;
    char element[ELEMENTS][NUMBER_SIZE]; /* Normalized; empty if absent or unreadable. */
    const char *label;                   /* Valid until the next row is read. */
    gsf_status status;                   /* What the problem counts as. */
    char problem[256];                   /* Empty if the row is good. */
} table_row;

/* Returns false, and says why, if the bytes are no table. Close it in either case. */
bool table_open(table *t, const char *bytes, size_t length, const table_hints *hints,
                text *problem);
bool table_next(table *t, table_row *row);
void table_rewind(table *t);
void table_close(table *t);

#endif
