/* Looks at the values of a column whose name leaves a doubt. */
#include "sweep/doubts.h"

#include "sweep/lists.h"
#include "sweep/suspects.h"

#include <math.h>
#include <stdlib.h>

/* No bound orbit has less energy than this: 1/sqrt(3). */
#define LEAST_ENERGY 0.577

/* How far rounding may have lowered an energy in a table. */
#define ENERGY_ROUNDING 0.01

int find_constant(const name_list *list, int constant)
{
    for (int i = 0; i < list->count; i++)
        if (list->meaning[i].rank != RENAMED && constant_of(list->name[i]) == constant)
            return i;
    return -1;
}

static bool has_lz_or_carter(const name_list *list)
{
    for (int i = 0; i < list->count; i++)
        if (constant_of(list->name[i]) >= LZ_COLUMN)
            return true;
    return false;
}

static column_values values_of(const header *h, int index)
{
    column_values values = {0};
    cells row = {0};
    for (const char *line = h->body; (line = next_row(line, h->separator, &row));)
        note_value(&values, cell(&row, index));
    text_free(&row.storage);
    return values;
}

/* Whether some value of a column is too low for the energy of its row, as E^2 > 1 - 1/p. */
static bool is_below_energy(const header *h, int index)
{
    char value[NUMBER_SIZE], p[NUMBER_SIZE];
    cells row = {0};
    bool below = false;
    for (const char *line = h->body; !below && (line = next_row(line, h->separator, &row));)
        below = read_number(cell(&row, index), value) &&
                read_number(cell(&row, h->index[P_COLUMN]), p) && strtod(p, NULL) > 1 &&
                strtod(value, NULL) + ENERGY_ROUNDING < sqrt(1 - 1 / strtod(p, NULL));
    text_free(&row.storage);
    return below;
}

void settle_capital_e(name_list *list, const table_hints *hints, header *h, text *problem)
{
    int index = -1;
    bool other = false, capitals = true;
    for (int i = 0; i < list->count; i++) {
        const meaning m = list->meaning[i];
        const bool capital_e = constant_of(list->name[i]) == ENERGY_COLUMN &&
                               m.column == E_COLUMN && m.rank != RENAMED;
        index = capital_e ? i : index;
        other |= !capital_e && m.column == E_COLUMN;
        capitals &= m.column < 0 || m.column >= ELEMENTS || list->name[i][0] < 'a';
    }
    if (index < 0)
        return;
    const column_values values = values_of(h, index);
    if (!other && values.count > 0 && values.least < LEAST_ENERGY)
        return;
    if (other || has_lz_or_carter(list) || hints->given[E_COLUMN]) {
        list->meaning[index] = (meaning){UNKNOWN, -1, AS_X};
    } else if (!capitals && !is_below_energy(h, index)) {
        h->doubtful = true;
        text_format(problem,
                    "its column %s may be the energy or the eccentricity; give --rename %s=none or "
                    "--rename %s=e",
                    list->name[index], list->name[index], list->name[index]);
    }
}

static void refuse(const char *name, int column, text *problem)
{
    const char *element = column_names[column];
    if (constant_of(name) == CARTER_COLUMN) {
        text_format(problem,
                    "it has no column x, but '%s' may be the Carter constant of inclined orbits. "
                    "The columns E, L and Q give an orbit if p and e are absent, as with --rename "
                    "p=none. Or add a column x, or give --x for every row",
                    name);
        return;
    }
    text_format(problem,
                "it has no column %s, but '%.40s' may stand for it. Give --rename '%.40s=%s'%s, "
                "=none if it is something else, or --%s for every row",
                element, name, name, element,
                column == X_COLUMN ? " if that is cos(inclination), =degrees or =radians for the "
                                     "angle, =y for Lz/sqrt(Lz^2 + Q)"
                                   : "",
                element);
}

void check_ignored(const name_list *list, const table_hints *hints, header *h, text *ignored,
                   text *problem)
{
    const bool constants = has_lz_or_carter(list);
    const bool without_e = h->index[E_COLUMN] < 0 && !hints->given[E_COLUMN];
    h->energy = constants && without_e ? find_constant(list, ENERGY_COLUMN) : -1;
    for (int i = 0; i < list->count && !problem->length; i++) {
        const meaning m = list->meaning[i];
        const char *name = list->name[i];
        if (*name && m.rank != RENAMED && (m.column < 0 || h->index[m.column] != i))
            text_format(ignored, "%s'%.40s'", ignored->length ? ", " : "", name);
        const suspect s = suspect_by_name(name);
        /* Beside L, a name such as E1 is an energy. */
        if (m.rank != UNKNOWN || s.column < 0 || h->index[s.column] >= 0 ||
            hints->given[s.column] || (constants && *name == 'E' && !name[2]))
            continue;
        const column_values values = values_of(h, i);
        if (!fits_suspect(name, &s, &values))
            continue;
        if (hints->begun && s.ambiguous) {
            text_format(ignored, " (if that gives %s, the rows are of the wrong orbits)",
                        column_names[s.column]);
        } else {
            h->doubtful = true;
            refuse(name, s.column, problem);
        }
    }
}
