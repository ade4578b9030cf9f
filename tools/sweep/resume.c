/* Compares the lines of an output with the rows that the sweep would write. */
#define _POSIX_C_SOURCE 200809L
#include "sweep/resume.h"

#include "sweep/rows.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Elements that are found from other numbers may differ by this much between releases. */
#define CONVERSION_ERROR 1e-10

typedef enum { SAME_ROW, NO_MORE_ROWS, OTHER_RUN, OTHER_ORBIT } comparison;

/* Moves past the setting max-time if it begins here, and gives its value. A line may end in it. */
static void skip_budget(const char **at, double *seconds)
{
    static const char key[] = " max-time=";
    const size_t length = strnlen(*at, sizeof key - 1);
    if (length == 0 || strncmp(*at, key, length) != 0)
        return;
    *seconds = strtod(*at + length, NULL);
    *at += strcspn(*at, "\"");
}

/*
 * Each of these moves along a line as long as it agrees with what is expected, and says whether it
 * did so to the end of either. The time budget may differ.
 */
static bool pass_opening(const char **line, const char *expected, double *budget)
{
    for (double own_budget; *expected; expected++, ++*line) {
        skip_budget(line, budget);
        if (expected[1])
            skip_budget(&expected, &own_budget);
        /* Releases up to 1.1.0 gave no apostrophe to a formula that follows a blank. */
        expected += *expected == '\'' && **line == ' ';
        if (!**line || **line != *expected)
            return !**line;
    }
    return true;
}

static bool pass_orbit(const char **line, const char *expected, bool converted)
{
    while (*expected && **line) {
        if (converted && (isdigit((unsigned char)*expected) || *expected == '-')) {
            char *line_end, *expected_end;
            const double found = strtod(*line, &line_end), own = strtod(expected, &expected_end);
            const bool cut_off = !line_end[strspn(line_end, "e+-")];
            if (cut_off || line_end == *line ||
                !(fabs(found - own) <= CONVERSION_ERROR * fmax(fabs(own), 1)))
                return cut_off;
            *line = line_end;
            expected = expected_end;
        } else if (*(*line)++ != *expected++) {
            return false;
        }
    }
    return true;
}

/* What is left to do for a row that was written with this status and time budget. */
static row_state state_of(const arguments *args, const table_row *row, gsf_status status,
                          double budget)
{
    const double own_budget = strtod(args->number[FLAG_MAX_TIME], NULL);
    const bool more_time = budget > 0 && (own_budget == 0 || own_budget > budget);
    if (more_time && (status == GSF_TOLERANCE_NOT_MET || status == GSF_OUT_OF_REACH))
        return ROW_OUT_OF_TIME;
    text path = force_path(args, row);
    const bool lacks_force = path.data && has_result(status) && access(path.data, F_OK) != 0;
    text_free(&path);
    return lacks_force ? ROW_LACKS_FORCE : ROW_DONE;
}

/* Compares the next line with the next row, and tells the queue if that is written. */
static comparison compare_row(shard *s, queue *q, table_row *row)
{
    const journal_reading reading = journal_read(&q->journal);
    if (reading == JOURNAL_END)
        return NO_MORE_ROWS;
    const char *line = q->journal.line;
    if (reading == JOURNAL_FOREIGN || q->written == q->rows)
        return reading == JOURNAL_CUT && !*line ? NO_MORE_ROWS : OTHER_RUN;
    text opening = {0}, orbit = {0};
    shard_read(s, q->written, row);
    format_opening(s->args, row, &opening);
    format_orbit(s->args, row, &orbit);
    double budget = 0;
    gsf_status status;
    comparison found = SAME_ROW;
    if (!pass_opening(&line, opening.data, &budget))
        found = OTHER_RUN;
    else if (!pass_orbit(&line, orbit.data, s->table.header.form != AS_X))
        found = OTHER_ORBIT;
    else if (reading == JOURNAL_WHOLE && read_outcome(s->args, line, &status))
        queue_note_written(q, state_of(s->args, row, status, budget), status);
    else
        found = reading == JOURNAL_CUT ? NO_MORE_ROWS : OTHER_RUN;
    text_free(&opening);
    text_free(&orbit);
    return found;
}

static comparison compare_heading(journal *j, const text *heading)
{
    const journal_reading reading = journal_read(j);
    if (reading == JOURNAL_WHOLE && strcmp(j->line, heading->data) == 0)
        return SAME_ROW;
    const bool unfinished =
        reading == JOURNAL_CUT && strncmp(j->line, heading->data, strlen(j->line)) == 0;
    return reading == JOURNAL_END || unfinished ? NO_MORE_ROWS : OTHER_RUN;
}

int resume(shard *s, queue *q)
{
    text heading = {0};
    format_heading(s->args, &heading);
    comparison found = heading.length ? compare_heading(&q->journal, &heading) : SAME_ROW;
    const int status = found == NO_MORE_ROWS ? journal_append(&q->journal, heading.data) : 0;
    q->heading_lines = heading.length > 0;
    text_free(&heading);
    table_row row = {0};
    while (found == SAME_ROW)
        found = compare_row(s, q, &row);
    if (found == OTHER_ORBIT)
        return complain(
            EXIT_BAD_INPUT,
            "cannot resume %s: it has rows of the wrong orbits. Its row %d is not (a, "
            "p, e, x) = (%s, %s, %s, %s): the table or the flags have changed, or an "
            "earlier release misread a column. It is untouched; choose another --output",
            q->journal.name, row.number, row.element[A_COLUMN], row.element[P_COLUMN],
            row.element[E_COLUMN], row.element[X_COLUMN]);
    if (found == OTHER_RUN)
        return complain(
            EXIT_BAD_INPUT,
            "cannot resume %s: after %d matching rows it has other settings, orbits, shard or "
            "format. It is untouched; repeat the command that began it, or choose another --output",
            q->journal.name, q->written);
    int repeated = 0;
    for (int i = 0; i < q->written; i++)
        repeated += q->state[i] == ROW_OUT_OF_TIME;
    if (q->written)
        complain(0, "resuming %s after %d rows%s", q->journal.name, q->written,
                 q->worst || repeated ? ", not all of them ok" : "");
    if (repeated)
        complain(0, "giving more time to %d of them", repeated);
    return status;
}
