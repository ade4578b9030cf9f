/* Finds the header of a table, and with it the separator and the columns. */
#ifndef GSF_CALC_HEADER_H
#define GSF_CALC_HEADER_H

#include "sweep/cells.h"
#include "sweep/names.h"

/* What the command line says about a table. Starts as {0}. */
typedef struct {
    const char *names;    /* The columns of a table that has no header. */
    const char *renames;  /* See meaning_of(). */
    bool given[ELEMENTS]; /* A flag gives the element. */
    bool begun;           /* The output has rows already. */
} table_hints;

typedef struct {
    char separator;
    int count;          /* Of cells. */
    int index[COLUMNS]; /* The cell of each column, or -1. */
    orbit_form form;
    int energy;       /* The cell of an energy that is not read although e has no value, or -1. */
    bool doubtful;    /* The header is refused for a column whose meaning is in doubt. */
    const char *body; /* The line after the header, and its number. */
    int body_line;
    const char *renames;
} header;

/*
 * The names that mean nothing here are added to `ignored`. Returns false, and says why, if there is
 * no header, or if it may be meant otherwise than it would be read.
 */
bool find_header(const char *table, const table_hints *hints, header *h, text *ignored,
                 text *problem);

/* Whether a row is the header again, as after tables are joined. */
bool repeats_header(const header *h, const cells *row);

#endif
