/* Columns that are not read, but may be meant as an element of the orbit. */
#ifndef GSF_CALC_SUSPECTS_H
#define GSF_CALC_SUSPECTS_H

#include "sweep/names.h"

/* What the cells of a column hold, as far as they begin with numbers. Starts as {0}. */
typedef struct {
    int count;
    double least, most, last;
    bool fractions; /* Some are not whole. */
    bool steps;     /* Some are 1 more than the one before. */
} column_values;

void note_value(column_values *values, const char *cell);

typedef struct {
    int column;       /* The element that the name may stand for, or -1. */
    double low, high; /* The values that it could then have. */
    double harmless;  /* The value that would give the default orbit. */
    bool ambiguous;   /* The name often means something else. */
} suspect;

suspect suspect_by_name(const char *name);

/* Whether the values bear that out, and would change the orbit. */
bool fits_suspect(const char *name, const suspect *s, const column_values *values);

#endif
