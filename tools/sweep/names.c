/* The names of columns. Case, punctuation and units do not count, except in E, L, Q and Y. */
#include "sweep/names.h"

#include <ctype.h>
#include <string.h>

const char *const column_names[COLUMNS] = {"a", "p", "e", "x", "label"};

const char *column_name(orbit_form form, int column)
{
    static const char *const constants[COLUMNS] = {"a", "E", "L", "Q", "label"};
    return form == AS_CONSTANTS ? constants[column] : column_names[column];
}

void simplify_name(const char *name, char word[WORD_SIZE])
{
    size_t length = 1;
    word[0] = ' ';
    for (const char *c = name; *c && length + 2 < WORD_SIZE; c++) {
        if (strcmp(c, "/M") == 0 || strcmp(c, "(M)") == 0 || strcmp(c, "[M]") == 0)
            break;
        if (!strchr(" _-()", *c))
            word[length++] = (char)tolower((unsigned char)*c);
    }
    word[length] = ' ';
    word[length + 1] = '\0';
}

static int find_in(const char *const lists[COLUMNS], const char *word)
{
    for (int column = 0; column < COLUMNS; column++)
        if (lists[column] && strstr(lists[column], word))
            return column;
    return -1;
}

/* The next NAME=AS of a list. Returns its end, or NULL if it has no such form. */
static const char *next_rename(const char *list, size_t *name_length, meaning *as)
{
    static const struct {
        const char *word;
        meaning as;
    } targets[] = {{"a", {RENAMED, A_COLUMN, AS_X}},
                   {"p", {RENAMED, P_COLUMN, AS_X}},
                   {"e", {RENAMED, E_COLUMN, AS_X}},
                   {"x", {RENAMED, X_COLUMN, AS_X}},
                   {"y", {RENAMED, X_COLUMN, AS_Y}},
                   {"degrees", {RENAMED, X_COLUMN, AS_DEGREES}},
                   {"radians", {RENAMED, X_COLUMN, AS_RADIANS}},
                   {"label", {RENAMED, LABEL_COLUMN, AS_X}},
                   {"none", {RENAMED, -1, AS_X}}};
    *name_length = strcspn(list, "=,");
    if (list[*name_length] != '=')
        return NULL;
    const char *target = list + *name_length + 1;
    const size_t length = strcspn(target, ",");
    for (size_t i = 0; i < sizeof targets / sizeof *targets; i++)
        if (strlen(targets[i].word) == length && strncmp(target, targets[i].word, length) == 0) {
            *as = targets[i].as;
            return target + length + (target[length] == ',');
        }
    return NULL;
}

static bool is_named(const char *list, size_t length, const char *name)
{
    return strlen(name) == length && strncmp(list, name, length) == 0;
}

meaning meaning_of(const char *name, const char *renames)
{
    static const char *const proper[COLUMNS] = {
        " a spin ", " p r0 semilatusrectum ", " e ecc eccentricity ",
        " x cosinclination cosinc cosi ", " label name id "};
    static const char *const common[COLUMNS] = {" a0 ", " p0 slr semilatus ", " e0 ecc0 ",
                                                " x0 xi xi0 xinc costhetainc "};
    for (const char *list = renames, *next; list && *list; list = next) {
        size_t length;
        meaning as;
        if ((next = next_rename(list, &length, &as)) && is_named(list, length, name))
            return as;
    }
    char word[WORD_SIZE];
    simplify_name(name, word);
    if (*name == 'Y' && strstr(" y y0 ", word))
        return (meaning){COMMON, X_COLUMN, AS_Y};
    const int column[] = {[COMMON] = find_in(common, word), [PROPER] = find_in(proper, word)};
    for (name_rank rank = PROPER; rank > UNKNOWN; rank--)
        if (column[rank] >= 0)
            return (meaning){rank, column[rank], AS_X};
    return (meaning){UNKNOWN, -1, AS_X};
}

bool check_renames(const char *renames, int count, const char *const *names, text *problem)
{
    for (const char *list = renames, *next; list && *list; list = next) {
        size_t length;
        meaning as;
        if (!(next = next_rename(list, &length, &as))) {
            text_format(problem,
                        "--rename needs NAME=AS, where AS is a, p, e, x, y, degrees, radians, "
                        "label or none, not '%.60s'",
                        list);
            return false;
        }
        int i = 0;
        while (names && i < count && !is_named(list, length, names[i]))
            i++;
        if (names && i == count) {
            text_format(problem, "it has no column '%.*s' to rename", (int)length, list);
            return false;
        }
    }
    return true;
}

int constant_of(const char *name)
{
    char word[WORD_SIZE];
    simplify_name(name, word);
    if ((*name == 'E' && strstr(" e e0 en ", word)) || strcmp(word, " energy ") == 0)
        return ENERGY_COLUMN;
    if (strcmp(name, "L") == 0 || strstr(" lz lz0 jz angularmomentum ", word))
        return LZ_COLUMN;
    return strcmp(name, "Q") == 0 || strcmp(word, " carter ") == 0 ? CARTER_COLUMN : -1;
}

bool is_prose(const char *name)
{
    char word[WORD_SIZE];
    simplify_name(name, word);
    return strstr(" in of the for and with vs versus over is are by from to on as ", word);
}
