/* Judges the columns of a header whose names alone do not say what they are. */
#ifndef GSF_CALC_DOUBTS_H
#define GSF_CALC_DOUBTS_H

#include "sweep/header.h"

/* The names of a header. */
typedef struct {
    int count;
    const char *name[MAX_CELLS];
    meaning meaning[MAX_CELLS];
} name_list;

/* The place in the list of a constant of motion that --rename has not taken, or -1. */
int find_constant(const name_list *list, int constant);

/* A capital E is the eccentricity in a header of capitals, and the energy beside e or L. */
void settle_capital_e(name_list *list, const table_hints *hints, header *h, text *problem);

/* Lists the names that are not read, and refuses one that may be an element which has no column. */
void check_ignored(const name_list *list, const table_hints *hints, header *h, text *ignored,
                   text *problem);

#endif
