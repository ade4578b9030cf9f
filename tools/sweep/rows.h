/*
 * The output of a sweep, in format 1. Each row describes itself. It opens with its identity:
 * the format, the settings and the orbit. A file is resumed only if those match.
 */
#ifndef GSF_CALC_ROWS_H
#define GSF_CALC_ROWS_H

#include "commands.h"
#include "sweep/table.h"

/* The command that computes each row. */
command row_command(const arguments *args);

/* The first line of a CSV file; nothing for JSON Lines. */
void format_heading(const arguments *args, text *out);

/* The start of a row: the format, the settings, its number and its label. */
void format_opening(const arguments *args, const table_row *row, text *out);

/* What follows, up to where its status begins. */
void format_orbit(const arguments *args, const table_row *row, text *out);

/* The rest, with the end of the line. `result` is NULL if there is none. */
void format_outcome(const arguments *args, const table_row *row, gsf_status status,
                    const char *message, const record *result, text *out);

/* The status with which an outcome begins. False if there is none. */
bool read_outcome(const arguments *args, const char *outcome, gsf_status *status);

#endif
