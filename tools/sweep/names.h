/* What the name of a column means. */
#ifndef GSF_CALC_NAMES_H
#define GSF_CALC_NAMES_H

#include "text.h"

/* a, p, e and x, in the order of their flags, and the label. */
enum { A_COLUMN, P_COLUMN, E_COLUMN, X_COLUMN, ELEMENTS, LABEL_COLUMN = ELEMENTS, COLUMNS };

extern const char *const column_names[COLUMNS];

/* How a column gives the inclination. */
typedef enum { AS_X, AS_Y, AS_DEGREES, AS_RADIANS } inclination_form;

/* A column of a higher rank takes the place of one of a lower. */
typedef enum {
    UNKNOWN,
    SUSPECT, /* It may be that element, and is not read as it. */
    COMMON,  /* It is read, unless a flag gives that element. */
    PROPER,
    RENAMED
} name_rank;

typedef struct {
    name_rank rank;
    int column; /* -1 if it is to be ignored. */
    inclination_form form;
} meaning;

/* `renames` is the word of --rename, or NULL. */
meaning meaning_of(const char *name, const char *renames);

/* Checks that word, and that each of its names is among the `count` of the header. */
bool check_renames(const char *renames, int count, const char *const *names, text *problem);

/* Whether a capital E beside this name is the energy. */
bool is_constant_of_motion(const char *name);

/* Whether it is a word of a sentence, and no name. */
bool is_prose(const char *name);

#endif
