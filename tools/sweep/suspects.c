/* A column is suspected by its whole name, and only if its values could be that element. */
#include "sweep/suspects.h"

#include "sweep/lists.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const suspect nothing = {.column = -1}, spin = {A_COLUMN, -1, 1, 0, false},
                     eccentricity = {E_COLUMN, 0, 1, 0, false},
                     angle = {X_COLUMN, -180, 180, 0, false}, cosine = {X_COLUMN, -1, 1, 1, false},
                     sine = {X_COLUMN, -1, 1, 0, false}, carter = {X_COLUMN, 0, INFINITY, 0, false};

void note_value(column_values *values, const char *cell)
{
    char normal[NUMBER_SIZE], *end;
    /* A number may have a unit after it, as in "60 deg". */
    const char *number = read_number(cell, normal) ? normal : cell;
    const double value = strtod(number, &end);
    if (end == number || !isfinite(value))
        return;
    const bool first = values->count++ == 0;
    values->least = first ? value : fmin(values->least, value);
    values->most = first ? value : fmax(values->most, value);
    values->fractions |= value != floor(value);
    values->steps |= !first && value == values->last + 1;
    values->last = value;
}

/* Whether at most `edits` letters must be added, dropped or changed to make one from the other. */
static bool is_near(const char *u, const char *v, int edits)
{
    for (; *u && *u == *v; u++)
        v++;
    if (!*u || !*v)
        return strlen(u) + strlen(v) <= (size_t)edits;
    return edits > 0 && (is_near(u + 1, v, edits - 1) || is_near(u, v + 1, edits - 1) ||
                         is_near(u + 1, v + 1, edits - 1));
}

/* The letters of a word without those that only qualify it: " initialiota0[deg] " gives " iota ".
 */
static void find_stem(const char *word, char stem[WORD_SIZE])
{
    static const char *const qualifiers[] = {"initial", "init", "orbital", "orbit", "angle",
                                             "degrees", "deg",  "radians", "rad"};
    char letters[WORD_SIZE] = "";
    size_t length = 0;
    for (const char *c = word; *c; c++)
        if (isalpha((unsigned char)*c))
            letters[length++] = *c;
    for (size_t i = 0; i < sizeof qualifiers / sizeof *qualifiers; i++) {
        char *found = strstr(letters, qualifiers[i]);
        if (found)
            memmove(found, found + strlen(qualifiers[i]),
                    strlen(found) - strlen(qualifiers[i]) + 1);
    }
    snprintf(stem, WORD_SIZE, " %.*s ", WORD_SIZE - 3, letters);
}

static bool names_inclination(const char *stem)
{
    return strstr(" incl inclin iota ", stem) ||
           (is_near(stem, " inclination ", 2) && strcmp(stem, " declination ") != 0);
}

static bool names_cosine(const char *stem)
{
    if (strncmp(stem, " cos", 4) != 0)
        return false;
    char rest[WORD_SIZE];
    snprintf(rest, sizeof rest, " %s", stem + 4);
    return strcmp(stem, " cos ") == 0 || strcmp(stem, " cosine ") == 0 || names_inclination(rest) ||
           strstr(" i inc tilt theta thetamin thetainc ", rest);
}

/* "ecc", "eccen" and so on, or a misspelling; but not its rate or its error. */
static bool names_eccentricity(const char *stem)
{
    const size_t length = strlen(stem) - 1;
    return (length > 3 && strncmp(stem, " eccentricity", length) == 0) ||
           (is_near(stem, " eccentricity ", 3) && !strstr(stem, "dot ") && !strstr(stem, "err "));
}

static suspect suspect_by_word(const char *word)
{
    char stem[WORD_SIZE];
    find_stem(word, stem);
    if (strstr(" chi chi0 chi1 a1 q ahat astar a* abh spin0 spin1 spina spinbh spinchi ", word))
        return spin;
    if (strstr(" e1 ei einit einitial ", word) || names_eccentricity(stem))
        return eccentricity;
    if (strstr(" i i0 inc inc0 tilt theta theta0 thetamin thetainc ", word) ||
        names_inclination(stem))
        return angle;
    if (strstr(" y y0 ", word) || names_cosine(stem))
        return cosine;
    return strstr(" z zmax ", word) ? sine : nothing;
}

suspect suspect_by_name(const char *name)
{
    if (constant_of(name) == CARTER_COLUMN)
        return carter;
    char word[WORD_SIZE];
    simplify_name(name, word);
    suspect s = suspect_by_word(word);
    /* A mass ratio, coordinates or a redshift, and the direction of an observer. */
    s.ambiguous = strstr(" q y y0 z zmax theta theta0 ", word);
    return s;
}

bool fits_suspect(const char *name, const suspect *s, const column_values *values)
{
    const bool counts_rows = (strcmp(name, "i") == 0 || strcmp(name, "I") == 0) &&
                             !values->fractions &&
                             (values->steps || (values->count == 1 && values->most == 1));
    const bool harmless = values->least == s->harmless && values->most == s->harmless;
    return values->count > 0 && values->least >= s->low && values->most <= s->high && !harmless &&
           !counts_rows;
}
