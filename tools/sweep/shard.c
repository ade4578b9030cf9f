/* Selects the rows of a table, and makes orbits of them. */
#include "sweep/shard.h"

#include "commands.h"
#include "sweep/lists.h"

#include <gsf/orbit.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int parse_shard(shard *s)
{
    const char *word = s->args->word[FLAG_SHARD];
    char *slash, *end = NULL;
    s->number = strtol(word, &slash, 10);
    if (slash != word && *slash == '/')
        s->shards = strtol(slash + 1, &end, 10);
    if (!end || *end || s->shards < 1 || s->number < 0 || s->number > s->shards)
        return complain(EXIT_BAD_INPUT, "--shard needs I/N with N >= 1 and 0 <= I <= N, not '%s'",
                        word);
    return 0;
}

static bool next_of_shard(shard *s, table_row *row)
{
    do {
        if (!table_next(&s->table, row))
            return false;
    } while (row->number % s->shards != s->number % s->shards);
    s->rows_read++;
    return true;
}

static void warn_of_old_rows(const arguments *args)
{
    complain(0,
             "%s is untouched. If that column was misread, its rows are of the wrong orbits. Once "
             "the column is settled, the sweep resumes them only if they are right",
             args->word[FLAG_OUTPUT]);
}

int shard_open(shard *s, const arguments *args, const text *bytes, bool begun)
{
    *s = (shard){.args = args};
    if (parse_shard(s) != 0)
        return EXIT_BAD_INPUT;
    text problem = {0};
    table_hints hints = {args->word[FLAG_COLUMNS], args->word[FLAG_RENAME], .begun = begun};
    memcpy(hints.given, &args->given[FLAG_A], sizeof hints.given);
    if (!table_open(&s->table, bytes->data, bytes->length, &hints, &problem)) {
        complain(0, "cannot read %s: %s", args->table, problem.data);
        if (begun && s->table.header.doubtful)
            warn_of_old_rows(args);
        text_free(&problem);
        return EXIT_BAD_INPUT;
    }
    for (table_row row; next_of_shard(s, &row);)
        continue;
    s->rows = s->rows_read;
    s->rows_in_table = s->table.rows;
    return 0;
}

void shard_close(shard *s)
{
    table_close(&s->table);
}

/* What stands for a column that the table lacks. */
static const char *assumed_value(const shard *s, int column)
{
    const bool carter = s->table.header.form == AS_CONSTANTS && column == CARTER_COLUMN;
    return carter ? "0" : s->args->number[FLAG_A + column];
}

void shard_read(shard *s, int index, table_row *row)
{
    if (index < s->rows_read) {
        table_rewind(&s->table);
        s->rows_read = 0;
    }
    *row = (table_row){0};
    while (s->rows_read <= index && next_of_shard(s, row))
        continue;
    const header *h = &s->table.header;
    for (int i = 0; i < ELEMENTS; i++)
        if (h->index[i] < 0)
            snprintf(row->element[i], NUMBER_SIZE, "%s", assumed_value(s, i));
    if (h->form == AS_X)
        return;
    if (!*row->problem) {
        gsf_error error = {""};
        row->status = calculator_for(s->args)->convert(h->form, row->element, &error);
        memcpy(row->problem, error.message, sizeof row->problem);
    }
    for (int i = h->form == AS_CONSTANTS ? P_COLUMN : X_COLUMN; *row->problem && i < ELEMENTS; i++)
        row->element[i][0] = '\0';
}

text force_path(const arguments *args, const table_row *row)
{
    text path = {0};
    if (args->given[FLAG_SAVE])
        text_format(&path, "%s/row-%06d.gsf", args->word[FLAG_SAVE], row->number);
    return path;
}

/* One unit in the last place of a normalized number. */
static double last_place(const char *number)
{
    const char *point = strchr(number, '.'), *exponent = strchr(number, 'e');
    const double decimals = point ? (double)strspn(point + 1, "0123456789") : 0;
    return pow(10, (exponent ? strtod(exponent + 1, NULL) : 0) - decimals);
}

/* Whether a written energy is that of a bound orbit, and not that of the row with e = 0. */
static bool contradicts(const char *written, const table_row *row, gsf_estimate *circular)
{
    /* The share of the binding energy that rounding of a and p may explain. An e adds about e^2. */
    const double slack = 0.005;
    char number[NUMBER_SIZE];
    gsf_orbit *orbit;
    if (*row->problem || !read_number(written, number) ||
        gsf_orbit_create(strtod(row->element[A_COLUMN], NULL), strtod(row->element[P_COLUMN], NULL),
                         0, strtod(row->element[X_COLUMN], NULL), &orbit, NULL) != GSF_OK)
        return false;
    gsf_orbit_get(orbit, GSF_ORBIT_ENERGY, circular, NULL);
    gsf_orbit_free(orbit);
    const double energy = strtod(number, NULL);
    return energy > 0 && energy < 1 &&
           fabs(energy - circular->value) > last_place(number) + slack * (1 - energy);
}

/* A table with p, E and L but no e is of circular orbits, unless its energies say otherwise. */
static int check_energies(shard *s, bool begun)
{
    for (int i = 0; s->table.header.energy >= 0 && i < s->rows; i++) {
        table_row row;
        gsf_estimate circular;
        shard_read(s, i, &row);
        const char *written = cell(&s->table.cells, s->table.header.energy);
        if (!contradicts(written, &row, &circular))
            continue;
        complain(0,
                 "%s, line %d: with no column e this would be a circular orbit, whose energy is "
                 "%.6g and not %.40s. Add a column e, give --e 0 to ignore E and L, or --rename "
                 "p=none to take the orbits from E and L",
                 s->args->table, row.line, circular.value, written);
        if (begun)
            warn_of_old_rows(s->args);
        return EXIT_BAD_INPUT;
    }
    return 0;
}

int check_columns(shard *s, bool begun)
{
    const arguments *args = s->args;
    const header *h = &s->table.header;
    for (int i = 0; i < ELEMENTS; i++)
        if (h->index[i] >= 0 && args->given[FLAG_A + i])
            return complain(EXIT_BAD_INPUT, "%s has a column %s, so --%s would be ignored",
                            args->table, column_names[i], column_names[i]);
    if (h->index[P_COLUMN] < 0 && !args->given[FLAG_P])
        return complain(EXIT_BAD_INPUT, "%s has no column p; add one, or give --p", args->table);
    /* A misspelt name would otherwise turn into a default without a word. */
    text assumed = {0};
    for (int i = 0; i < ELEMENTS; i++)
        if (h->index[i] < 0 && !args->given[FLAG_A + i])
            text_format(&assumed, "%s%s = %s", assumed.length ? ", " : "", column_name(h->form, i),
                        assumed_value(s, i));
    if (assumed.length && s->table.ignored.length)
        complain(0, "note: taking %s, and ignoring the columns %s", assumed.data,
                 s->table.ignored.data);
    text_free(&assumed);
    return check_energies(s, begun);
}
