/* Formats the rows of a sweep. Files are resumed across releases, so these columns never change. */
#include "sweep/rows.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FORMAT_VERSION "1"

/* The command and the estimates of each choice of --compute. */
typedef struct {
    command command;
    const char *estimates[14];
} row_content;

static const row_content computations[] = {
    [COMPUTE_ORBIT] = {COMMAND_ORBIT,
                       {"energy", "lz", "carter", "omega_r", "omega_theta", "omega_phi", "z0",
                        "separatrix"}},
    [COMPUTE_FLUX] = {COMMAND_FLUX,
                      {"edot_inf", "edot_hor", "lzdot_inf", "lzdot_hor", "qdot_inf", "qdot_hor"}},
    [COMPUTE_REDSHIFT] = {COMMAND_REDSHIFT, {"delta_u", "z1", "huu"}},
    [COMPUTE_FORCE] = {COMMAND_FORCE,
                       {"ar", "at", "aphi", "ar_reconstructed", "ar_completion", "ar_dipole",
                        "ar_conservative", "at_conservative", "aphi_conservative", "edot",
                        "lzdot"}},
    [COMPUTE_INVARIANTS] = {COMMAND_INVARIANTS,
                            {"delta_u", "delta_psi", "delta_lambda_e1", "delta_lambda_e2",
                             "delta_lambda_e3", "delta_lambda_b", "delta_chi"}},
    [COMPUTE_INCLINED_FORCE] = {COMMAND_FORCE,
                                {"ar", "at", "atheta", "aphi", "ar_conservative", "at_conservative",
                                 "atheta_conservative", "aphi_conservative", "edot", "lzdot",
                                 "qdot"}},
    [COMPUTE_ECCENTRIC_INVARIANTS] = {COMMAND_INVARIANTS, {"delta_u", "delta_psi_eccentric"}},
    [COMPUTE_RATES] = {COMMAND_RATES, {"pdot", "eccdot", "xdot"}},
};

static const row_content scalar_force = {
    COMMAND_FORCE,
    {"ft", "fr", "ftheta", "fphi", "ft_conservative", "fr_conservative", "ftheta_conservative",
     "fphi_conservative", "regular_field", "edot", "lzdot", "qdot"}};

static const row_content *content_of(const arguments *args)
{
    const row_content *content = &computations[args->integer[FLAG_COMPUTE]];
    return content->command == COMMAND_FORCE && args->integer[FLAG_FIELD] == FIELD_SCALAR
               ? &scalar_force
               : content;
}

command row_command(const arguments *args)
{
    return content_of(args)->command;
}

/* The flags that can change a result. */
static const flag settings[] = {FLAG_COMPUTE,    FLAG_TOL,   FLAG_LMAX,        FLAG_PRECISION,
                                FLAG_ESCALATION, FLAG_GAUGE, FLAG_BASIS,       FLAG_REGULARIZATION,
                                FLAG_FRAME,      FLAG_PHASE, FLAG_PHASE_THETA, FLAG_FIELD,
                                FLAG_MAX_TIME};

/* The last three are listed only where they apply, so that older files still match. */
static bool is_listed(const arguments *args, flag f)
{
    if (f == FLAG_PHASE_THETA)
        return args->integer[FLAG_COMPUTE] == COMPUTE_INCLINED_FORCE ||
               content_of(args) == &scalar_force;
    if (f == FLAG_FIELD)
        return args->integer[f] != FIELD_GRAVITATIONAL;
    return f != FLAG_MAX_TIME || strtod(args->number[f], NULL) > 0;
}

typedef struct {
    enum { CSV_NAMES, CSV_VALUES, JSON_VALUES } style;
    text *out;
} writer;

static writer writer_for(const arguments *args, text *out)
{
    return (writer){args->integer[FLAG_FORMAT] == FORMAT_JSON ? JSON_VALUES : CSV_VALUES, out};
}

/* A value that is a number, or else text; NULL or "" leaves it out. */
static void put(const writer *w, const char *key, const char *value, bool number, bool last)
{
    value = value ? value : "";
    if (w->style == CSV_NAMES) {
        text_format(w->out, "%s", key);
    } else if (w->style == JSON_VALUES) {
        text_format(w->out, "\"%s\": ", key);
        if (number)
            text_format(w->out, "%s", *value ? json_number(value) : "null");
        else
            text_add_json(w->out, value);
    } else if (number) {
        text_format(w->out, "%s", value);
    } else {
        text_add_csv(w->out, value);
    }
    text_format(w->out, "%s",
                w->style == JSON_VALUES ? (last ? "}\n" : ", ") : (last ? "\n" : ","));
}

static void put_integer(const writer *w, const char *key, int value)
{
    char number[NUMBER_SIZE];
    snprintf(number, sizeof number, "%d", value);
    put(w, key, number, true, false);
}

static void put_opening(const writer *w, const arguments *args, const table_row *row)
{
    const calculator *calc = calculator_for(args);
    char number[NUMBER_SIZE];
    text_format(w->out, "%s", w->style == JSON_VALUES ? "{" : "");
    put(w, "format", FORMAT_VERSION, true, false);
    text joined = {0};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        const flag f = settings[i];
        if (!is_listed(args, f))
            continue;
        if (f == FLAG_LMAX)
            snprintf(number, sizeof number, "%d", args->integer[f]);
        else if (*args->number[f])
            (f == FLAG_TOL ? &double_calculator : calc)->respell(args->number[f], number);
        else
            snprintf(number, sizeof number, "%s", args->word[f]);
        text_format(&joined, "%s%s=%s", i ? " " : "", flag_name(f), number);
    }
    put(w, "settings", joined.data, false, false);
    text_free(&joined);
    put_integer(w, "row", row->number);
    put(w, "label", row->label, false, false);
}

static void put_orbit(const writer *w, const arguments *args, const table_row *row)
{
    char number[NUMBER_SIZE];
    for (int i = 0; i < ELEMENTS; i++) {
        calculator_for(args)->respell(row->element[i], number);
        put(w, column_names[i], *row->element[i] ? number : "", true, false);
    }
}

static void put_outcome(const writer *w, const arguments *args, const table_row *row,
                        gsf_status status, const char *message, const record *result)
{
    put(w, "status", gsf_status_name(status), false, false);
    for (const char *const *key = content_of(args)->estimates; *key; key++) {
        char error_key[48];
        snprintf(error_key, sizeof error_key, "%s_err", *key);
        put(w, *key, result ? record_find(result, *key) : NULL, true, false);
        put(w, error_key, result ? record_find(result, error_key) : NULL, true, false);
    }
    put(w, "lmax", result ? record_find(result, "lmax") : NULL, true, false);
    text located = {0};
    if (status != GSF_OK)
        text_format(&located, "line %d: %s", row->line, message);
    put(w, "message", located.data, false, false);
    text_free(&located);
    put(w, "version", gsf_version(), false, true);
}

void format_heading(const arguments *args, text *out)
{
    text_add(out, "", 0);
    if (args->integer[FLAG_FORMAT] == FORMAT_JSON)
        return;
    const writer w = {CSV_NAMES, out};
    put_opening(&w, args, &(table_row){0});
    put_orbit(&w, args, &(table_row){0});
    put_outcome(&w, args, &(table_row){0}, GSF_OK, "", NULL);
}

void format_opening(const arguments *args, const table_row *row, text *out)
{
    const writer w = writer_for(args, out);
    put_opening(&w, args, row);
}

void format_orbit(const arguments *args, const table_row *row, text *out)
{
    const writer w = writer_for(args, out);
    put_orbit(&w, args, row);
}

void format_outcome(const arguments *args, const table_row *row, gsf_status status,
                    const char *message, const record *result, text *out)
{
    const writer w = writer_for(args, out);
    put_outcome(&w, args, row, status, message, result);
}

bool read_outcome(const arguments *args, const char *outcome, gsf_status *status)
{
    bool found = false;
    text expected = {0};
    const writer w = writer_for(args, &expected);
    for (int candidate = GSF_OK; candidate <= GSF_OUT_OF_REACH && !found; candidate++) {
        *status = (gsf_status)candidate;
        expected.length = 0;
        put(&w, "status", gsf_status_name(*status), false, false);
        found = strncmp(outcome, expected.data, expected.length) == 0;
    }
    text_free(&expected);
    return found;
}
