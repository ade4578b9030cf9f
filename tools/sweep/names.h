/* What the name of a column means. */
#ifndef GSF_CALC_NAMES_H
#define GSF_CALC_NAMES_H

#include "text.h"

/* a, p, e and x, in the order of their flags, and the label. */
enum { A_COLUMN, P_COLUMN, E_COLUMN, X_COLUMN, ELEMENTS, LABEL_COLUMN = ELEMENTS, COLUMNS };

extern const char *const column_names[COLUMNS];

/* How a table gives the inclination. AS_CONSTANTS has E, L and Q in the places of p, e and x. */
typedef enum { AS_X, AS_Y, AS_DEGREES, AS_RADIANS, AS_CONSTANTS } orbit_form;

enum { ENERGY_COLUMN = P_COLUMN, LZ_COLUMN = E_COLUMN, CARTER_COLUMN = X_COLUMN };

/* What a message calls a column of a table that has this form. */
const char *column_name(orbit_form form, int column);

/* A column of a higher rank takes the place of one of a lower. */
typedef enum {
    UNKNOWN,
    COMMON, /* It is read, unless a flag gives that element. */
    PROPER,
    RENAMED
} name_rank;

typedef struct {
    name_rank rank;
    int column; /* -1 if it is to be ignored. */
    orbit_form form;
} meaning;

/* The name in small letters, without punctuation or units, and between two spaces. */
enum { WORD_SIZE = 32 };
void simplify_name(const char *name, char word[WORD_SIZE]);

/* `renames` is the word of --rename, or NULL. */
meaning meaning_of(const char *name, const char *renames);

/* Checks that word, and that each of its names is among the `count` of the header. */
bool check_renames(const char *renames, int count, const char *const *names, text *problem);

/* ENERGY_COLUMN, LZ_COLUMN or CARTER_COLUMN if it names that constant of motion, or else -1. */
int constant_of(const char *name);

/* Whether it is a word of a sentence, and no name. */
bool is_prose(const char *name);

#endif
