/* Finds the header: among the first lines, the one that names the most columns. */
#include "sweep/header.h"

#include "sweep/doubts.h"
#include "sweep/lists.h"

#include <string.h>

/* In "# columns: a p e x" the names start after the colon. */
static void list_names(const cells *row, const char *renames, name_list *list)
{
    list->count = 0;
    for (int i = 0; i < row->count; i++) {
        const char *name = cell(row, i), *colon = row->comment && i < 3 ? strchr(name, ':') : NULL;
        const char *rest = colon ? colon + 1 + strspn(colon + 1, " ") : name;
        if (colon && meaning_of(cell(row, 0), renames).rank < COMMON && (i == 0 || !*rest)) {
            list->count = 0;
            name = rest;
            if (!*name)
                continue;
        }
        list->name[list->count] = name;
        list->meaning[list->count++] = meaning_of(name, renames);
    }
}

/* Takes the best name of each column, and returns how many it found. `twice` receives a column that
 * has two equally good ones, or -1. */
static int choose_columns(const name_list *list, const bool given[ELEMENTS], header *h, int *twice)
{
    int known = 0;
    h->count = list->count;
    *twice = -1;
    for (int column = 0; column < COLUMNS; column++) {
        h->index[column] = -1;
        for (name_rank rank = RENAMED;
             rank >= (column < ELEMENTS && given[column] ? PROPER : COMMON) && h->index[column] < 0;
             rank--)
            for (int i = 0; i < list->count; i++) {
                const meaning m = list->meaning[i];
                if (m.column != column || m.rank != rank)
                    continue;
                /* Beside x, Y says the same and is ignored. */
                const int other = h->index[column];
                if (other >= 0 && column != LABEL_COLUMN &&
                    (rank == RENAMED || m.form == list->meaning[other].form))
                    *twice = column;
                if (other < 0 || m.form < list->meaning[other].form)
                    h->index[column] = i;
            }
        known += h->index[column] >= 0;
    }
    h->form = h->index[X_COLUMN] < 0 ? AS_X : list->meaning[h->index[X_COLUMN]].form;
    return known;
}

bool repeats_header(const header *h, const cells *row)
{
    for (int column = 0; column < COLUMNS; column++) {
        const char *name = cell(row, h->index[column]);
        const bool constant = h->form == AS_CONSTANTS && column > A_COLUMN && column < ELEMENTS;
        if (h->index[column] >= 0 &&
            (constant ? constant_of(name) : meaning_of(name, h->renames).column) != column)
            return false;
    }
    return true;
}

static bool looks_numeric(const char *string)
{
    return *string && !string[strspn(string, "0123456789+-.,eEdD")] &&
           strpbrk(string, "0123456789");
}

/* The cells of the first row if it has a number for each element of the header, and otherwise 0. */
static int first_row_length(const header *h, char separator, cells *row)
{
    char number[NUMBER_SIZE];
    if (!next_row(h->body, separator, row))
        return 0;
    const char *comma = strrchr(cell(row, 0), ',');
    if (separator == ' ' && comma && !comma[1])
        return 0;
    for (int column = 0; column < ELEMENTS; column++)
        if (h->index[column] >= 0 && !read_number(cell(row, h->index[column]), number))
            return 0;
    return row->count;
}

/* Takes a separator with which the first row has the header's length or, if `longer`, more. */
static bool find_separator(header *h, bool longer, cells *row)
{
    for (const char *separator = "\t; ,"; *separator; separator++) {
        const int length = first_row_length(h, *separator, row);
        if (longer ? length > h->count : length == h->count) {
            h->separator = *separator;
            h->count = length;
            return true;
        }
    }
    return false;
}

/* A line that may be the header. The separator of its names may differ from that of the rows. */
typedef struct {
    header header;
    const char *line;
    char separator;
    int rating;
} candidate;

/* How good a header the line makes, or 0. Prose may well hold a "p". */
static int rate_line(int number, const table_hints *hints, candidate *c, cells *row)
{
    header *h = &c->header;
    name_list list;
    int twice;
    *h = (header){.separator = c->separator,
                  .body = split_cells(c->line, c->separator, row),
                  .renames = hints->renames};
    h->body_line = number + row->lines;
    list_names(row, hints->renames, &list);
    int known = choose_columns(&list, (const bool[ELEMENTS]){0}, h, &twice);
    if (known == 0 && find_constant(&list, ENERGY_COLUMN) >= 0 &&
        find_constant(&list, LZ_COLUMN) >= 0)
        known = 2;
    const bool comment = row->comment, loose = comment || h->separator == ' ';
    for (int i = 0; loose && i < list.count; i++)
        if (is_prose(list.name[i]) && 2 * known <= list.count)
            return 0;
    if (known == 0)
        return 0;
    const bool fits = (next_row(h->body, h->separator, row) && row->count == h->count) ||
                      (comment && find_separator(h, false, row));
    if (loose && 2 * known < h->count && !fits)
        return 0;
    return 8 * known + 4 * fits + 2 * (known == h->count) + !comment;
}

/* A row of numbers above the header would be lost without a word. */
static bool check_above(const char *table, const char *header_line, const header *h, cells *row,
                        text *problem)
{
    for (int number = 1; table < header_line; number += row->lines) {
        table = split_cells(table, h->separator, row);
        bool numeric = !row->comment && row->count == h->count && h->count > 1;
        for (int column = 0; column < ELEMENTS; column++)
            numeric &= h->index[column] < 0 || looks_numeric(cell(row, h->index[column]));
        if (numeric) {
            text_format(problem, "line %d looks like an orbit, but comes before the header",
                        number);
            return false;
        }
    }
    return true;
}

static candidate search(const char *table, const table_hints *hints, cells *row)
{
    candidate best = {.rating = 0};
    const char *line = table;
    for (int number = 1; *line && number <= SEARCHED_LINES; number++) {
        for (const char *separator = "\t;, "; *separator; separator++) {
            candidate c = {.line = line, .separator = *separator};
            c.rating = rate_line(number, hints, &c, row);
            best = c.rating > best.rating ? c : best;
        }
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    return best;
}

/* A table that has E and L, and none of p, e and x, gives its orbits by their constants. */
static bool adopt_constants(name_list *list, const table_hints *hints, const header *h)
{
    const int energy = find_constant(list, ENERGY_COLUMN);
    if (energy < 0 || find_constant(list, LZ_COLUMN) < 0)
        return false;
    for (int column = P_COLUMN; column < ELEMENTS; column++)
        if (hints->given[column] || (h->index[column] >= 0 && h->index[column] != energy))
            return false;
    for (int column = ENERGY_COLUMN; column <= CARTER_COLUMN; column++)
        if (find_constant(list, column) >= 0)
            list->meaning[find_constant(list, column)] = (meaning){RENAMED, column, AS_CONSTANTS};
    return true;
}

static void read_header(const candidate *c, const table_hints *hints, header *h, text *ignored,
                        text *problem)
{
    cells names = {0}, row = {0};
    name_list list;
    int twice;
    split_cells(c->line, c->separator, &names);
    list_names(&names, hints->renames, &list);
    *h = c->header;
    choose_columns(&list, hints->given, h, &twice);
    /* Without a header, rows may go on after the columns that are named. */
    if (hints->names && !find_separator(h, false, &row) && !find_separator(h, true, &row))
        for (const char *separator = "\t; ,";
             *separator && !(next_row(h->body, h->separator, &row) && row.count == h->count);)
            h->separator = *separator++;
    const int count = h->count;
    if (check_renames(hints->renames, list.count, list.name, problem)) {
        const bool constants = adopt_constants(&list, hints, h);
        if (!hints->names)
            settle_capital_e(&list, hints, h, problem);
        choose_columns(&list, hints->given, h, &twice);
        h->form = constants ? AS_CONSTANTS : h->form;
        if (twice >= 0 && !problem->length)
            text_format(problem, "the header names the column %s twice", column_names[twice]);
        check_ignored(&list, hints, h, ignored, problem);
    }
    h->count = count;
    text_free(&names.storage);
    text_free(&row.storage);
}

bool find_header(const char *table, const table_hints *hints, header *h, text *ignored,
                 text *problem)
{
    if (!check_renames(hints->renames, 0, NULL, problem))
        return false;
    cells row = {0};
    const candidate named = {
        {.separator = '\t', .body = table, .body_line = 1, .renames = hints->renames},
        hints->names,
        ',',
        1};
    const candidate c = hints->names ? named : search(table, hints, &row);
    if (c.rating == 0)
        text_format(problem, "no header names a column a, p, e or x; add one, or give --columns");
    else if (hints->names || check_above(table, c.line, &c.header, &row, problem))
        read_header(&c, hints, h, ignored, problem);
    text_free(&row.storage);
    return !problem->length;
}
