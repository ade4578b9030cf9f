/* Finds the header of a table, and with it the separator and the columns. */
#ifndef GSF_CALC_HEADER_H
#define GSF_CALC_HEADER_H

#include "sweep/cells.h"

/* a, p, e and x, in the order of their flags, and the label. */
enum { ELEMENTS = 4, P_COLUMN = 1, LABEL_COLUMN = ELEMENTS, COLUMNS };

extern const char *const column_names[COLUMNS];

typedef struct {
    char separator;
    int count;          /* Of cells. */
    int index[COLUMNS]; /* The cell of each column, or -1. */
    const char *body;   /* The line after the header, and its number. */
    int body_line;
} header;

/*
 * `names`, if not NULL, lists the columns of a table that has no header. The names that mean
 * nothing here are added to `ignored`. Returns false, and says why, if there is no header.
 */
bool find_header(const char *table, const char *names, header *h, text *ignored, text *problem);

/* Whether a row is the header again, as after tables are joined. */
bool repeats_header(const header *h, const cells *row);

#endif
