/* Finds the header: among the first lines, the one that names the most columns. */
#include "sweep/header.h"

#include <ctype.h>
#include <string.h>

enum { SEARCHED_LINES = 500 };

const char *const column_names[COLUMNS] = {"a", "p", "e", "x", "label"};

/* The column that a name stands for, or -1. Case, punctuation and units do not count. */
static int column_of(const char *name)
{
    static const char *const synonyms[COLUMNS] = {
        " a spin ", " p r0 semilatusrectum ", " e ecc eccentricity ",
        " x cosinclination cosinc cosi ", " label name id "};
    char word[32] = " ";
    size_t length = 1;
    for (const char *c = name; *c && length + 2 < sizeof word; c++) {
        if (strcmp(c, "/M") == 0 || strcmp(c, "(M)") == 0 || strcmp(c, "[M]") == 0)
            break;
        if (!strchr(" _-()", *c))
            word[length++] = (char)tolower((unsigned char)*c);
    }
    word[length] = ' ';
    for (int column = 0; column < COLUMNS; column++)
        if (strstr(synonyms[column], word))
            return column;
    return -1;
}

/* Returns how many cells it knows. `twice` receives a column that is named again, or -1. */
static int read_names(const cells *row, header *h, int *twice)
{
    int known = 0;
    h->count = row->count;
    *twice = -1;
    for (int column = 0; column < COLUMNS; column++)
        h->index[column] = -1;
    for (int i = 0; i < row->count; i++) {
        const int column = column_of(cell(row, i));
        if (column >= 0 && h->index[column] < 0) {
            h->index[column] = i;
            known++;
        } else if (column >= 0 && column != LABEL_COLUMN) {
            *twice = column;
        }
    }
    return known;
}

bool repeats_header(const header *h, const cells *row)
{
    for (int column = 0; column < COLUMNS; column++)
        if (h->index[column] >= 0 && column_of(cell(row, h->index[column])) != column)
            return false;
    return true;
}

static bool looks_numeric(const char *string)
{
    return *string && !string[strspn(string, "0123456789+-.,eEdD")] &&
           strpbrk(string, "0123456789");
}

/* Whether the next row that is no comment has as many cells as the header. */
static bool next_row_fits(const header *h, cells *row)
{
    const char *line = h->body;
    for (int searched = 0; *line && searched < SEARCHED_LINES; searched++) {
        line = split_cells(line, h->separator, row);
        if (row->count && !row->comment)
            return row->count == h->count;
    }
    return false;
}

/* How good a header the line makes with h->separator, or 0. Prose may well hold a "p". */
static int rate_line(const char *line, int number, header *h, cells *row)
{
    int twice;
    h->body = split_cells(line, h->separator, row);
    h->body_line = number + row->lines;
    const int known = read_names(row, h, &twice);
    const bool comment = row->comment, loose = comment || h->separator == ' ';
    if (known == 0 || (loose && 2 * known < row->count && !next_row_fits(h, row)))
        return 0;
    return 4 * known + 2 * (known == h->count) + !comment;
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

static const char *search(const char *table, header *best, cells *row)
{
    const char *best_line = NULL, *line = table;
    int best_rating = 0;
    for (int number = 1; *line && number <= SEARCHED_LINES; number++) {
        for (const char *separator = "\t;, "; *separator; separator++) {
            header h = {.separator = *separator};
            const int rating = rate_line(line, number, &h, row);
            if (rating > best_rating) {
                *best = h;
                best_rating = rating;
                best_line = line;
            }
        }
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    return best_line;
}

/* Without a header, the separator is the first that gives the first row the right length. */
static void adopt_names(const char *table, const char *names, header *h, cells *row)
{
    int twice;
    split_cells(names, ',', row);
    read_names(row, h, &twice);
    h->body = table;
    h->body_line = 1;
    for (const char *separator = "\t; ,"; *separator; separator++) {
        h->separator = *separator;
        if (next_row_fits(h, row) && !(*separator == ' ' && strstr(table, ", ")))
            return;
    }
}

bool find_header(const char *table, const char *names, header *h, text *ignored, text *problem)
{
    cells row = {0};
    const char *line = names ? names : search(table, h, &row);
    if (names)
        adopt_names(table, names, h, &row);
    if (!line) {
        text_format(problem, "no header names a column a, p, e or x; add one, or give --columns");
    } else if (names || check_above(table, line, h, &row, problem)) {
        int twice;
        split_cells(line, names ? (char)',' : h->separator, &row);
        read_names(&row, h, &twice);
        if (twice >= 0)
            text_format(problem, "the header names the column %s twice", column_names[twice]);
        for (int i = 0; i < row.count; i++)
            if (*cell(&row, i) && column_of(cell(&row, i)) < 0)
                text_format(ignored, "%s'%.40s'", ignored->length ? ", " : "", cell(&row, i));
    }
    text_free(&row.storage);
    return !problem->length;
}
