/* Parses the command line. */
#include "flags.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static command find_command(const char *name)
{
    int c = 0;
    while (c < COMMANDS && strcmp(name, command_table[c].name) != 0)
        c++;
    return (command)c;
}

const char *flag_name(flag f)
{
    return flag_table[f].name;
}

static int find_choice(const char *choices, const char *word)
{
    for (int index = 0; *choices; index++) {
        const size_t length = strcspn(choices, "|");
        if (strlen(word) == length && strncmp(word, choices, length) == 0)
            return index;
        choices += length + (choices[length] == '|');
    }
    return -1;
}

static int set_flag(arguments *args, flag f, const char *word)
{
    const flag_entry *entry = &flag_table[f];
    args->word[f] = word;
    if (entry->kind == REAL_FLAG && !normalize_number(word, args->number[f]))
        return complain(EXIT_BAD_INPUT, "--%s needs a finite decimal number, not '%s'", entry->name,
                        word);
    if (entry->kind == CHOICE_FLAG && (args->integer[f] = find_choice(entry->value, word)) < 0)
        return complain(EXIT_BAD_INPUT, "--%s needs one of %s, not '%s'", entry->name, entry->value,
                        word);
    if (entry->kind == INTEGER_FLAG) {
        char *end;
        errno = 0;
        const long value = strtol(word, &end, 10);
        if (end == word || *end)
            return complain(EXIT_BAD_INPUT, "--%s needs a whole number, not '%s'", entry->name,
                            word);
        if (errno || value <= INT_MIN || value > INT_MAX)
            return complain(EXIT_BAD_INPUT, "--%s %s is out of range", entry->name, word);
        args->integer[f] = (int)value;
    }
    return PROCEED;
}

/* Takes --name=value or --name value, and moves *at past it. */
static int take_flag(char **words, int *at, arguments *args)
{
    const char *name = words[*at] + 2, *command_name = command_table[args->command].name;
    const size_t length = strcspn(name, "=");
    int f = 0;
    while (f < FLAGS &&
           (strlen(flag_table[f].name) != length || strncmp(name, flag_table[f].name, length) != 0))
        f++;
    if (f == FLAGS || !(flag_table[f].allowed >> args->command & 1))
        return complain(EXIT_BAD_INPUT, "%s has no flag --%.*s; see gsf-calc %s --help",
                        command_name, (int)length, name, command_name);
    args->given[f] = true;
    if (flag_table[f].kind == SWITCH_FLAG)
        return name[length] ? complain(EXIT_BAD_INPUT, "--%s takes no value", flag_table[f].name)
                            : PROCEED;
    const char *value = name[length] ? name + length + 1 : words[++*at];
    return value ? set_flag(args, (flag)f, value)
                 : complain(EXIT_BAD_INPUT, "--%s needs a value", flag_table[f].name);
}

static int check_together(const arguments *args)
{
    for (int f = 0; f < FLAGS; f++)
        if (flag_table[f].required >> args->command & 1 && !args->given[f])
            return complain(EXIT_BAD_INPUT, "%s needs --%s (%s)", command_table[args->command].name,
                            flag_table[f].name, flag_table[f].help);
    const int samples = args->integer[FLAG_SAMPLES];
    if (args->given[FLAG_SAMPLES] && (samples < 1 || samples > MAX_SAMPLES))
        return complain(EXIT_BAD_INPUT, "--samples %d must be from 1 to %d", samples, MAX_SAMPLES);
    if (args->given[FLAG_SAMPLES] && wants_one_phase(args))
        return complain(EXIT_BAD_INPUT, "--samples excludes --phase, --phase-theta and --lmodes, "
                                        "which are for one phase");
    if (args->command == COMMAND_SWEEP && args->given[FLAG_PHASE_THETA] &&
        args->integer[FLAG_COMPUTE] != COMPUTE_INCLINED_FORCE)
        return complain(EXIT_BAD_INPUT, "--phase-theta needs --compute inclined-force");
    if (args->command == COMMAND_SWEEP && !args->table)
        return complain(EXIT_BAD_INPUT, "sweep needs a table of orbits, or - for standard input");
    if (args->integer[FLAG_PRECISION] && !gsf_has_quad())
        return complain(EXIT_BAD_INPUT, "--precision quad: this build has no quadruple precision");
    return PROCEED;
}

static bool asks_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

int parse_arguments(int count, char **words, arguments *parsed)
{
    if (count < 2)
        return complain(EXIT_BAD_INPUT, "a command is needed; see gsf-calc --help");
    if (strcmp(words[1], "--version") == 0) {
        printf("gsf-calc %s\n", gsf_version());
        return EXIT_SUCCESS;
    }
    *parsed = (arguments){.command = find_command(words[1])};
    for (int i = 1; i < count; i++)
        if (asks_help(words[i])) {
            print_help(parsed->command);
            return EXIT_SUCCESS;
        }
    if (parsed->command == COMMANDS)
        return complain(EXIT_BAD_INPUT, "'%s' is not a command; see gsf-calc --help", words[1]);
    for (int f = 0; f < FLAGS; f++)
        if (flag_table[f].fallback)
            set_flag(parsed, (flag)f, flag_table[f].fallback);

    int status = PROCEED;
    for (int i = 2; i < count && status == PROCEED; i++)
        if (strncmp(words[i], "--", 2) == 0)
            status = take_flag(words, &i, parsed);
        else if (parsed->command == COMMAND_SWEEP && !parsed->table)
            parsed->table = words[i];
        else
            status = complain(EXIT_BAD_INPUT, "unexpected argument '%s'", words[i]);
    return status == PROCEED ? check_together(parsed) : status;
}

gsf_status make_options(const arguments *args, gsf_options **options, gsf_error *error)
{
    gsf_status status = gsf_options_create(options, error);
    gsf_options *o = *options;
    const int *value = args->integer;
    if (status == GSF_OK)
        status = gsf_options_set_tolerance(o, strtod(args->number[FLAG_TOL], NULL), error);
    if (status == GSF_OK)
        status = gsf_options_set_lmax(o, value[FLAG_LMAX], error);
    if (status == GSF_OK)
        status = gsf_options_set_threads(o, value[FLAG_THREADS], error);
    if (status != GSF_OK)
        return status;
    /* The choices are listed in the order of their enumerations, and so are valid. */
    gsf_options_set_gauge(o, (gsf_gauge)value[FLAG_GAUGE], NULL);
    gsf_options_set_basis(o, (gsf_basis)value[FLAG_BASIS], NULL);
    gsf_options_set_regularization(o, (gsf_regularization)value[FLAG_REGULARIZATION], NULL);
    gsf_options_set_frame(o, (gsf_frame)value[FLAG_FRAME], NULL);
    return gsf_options_set_escalation(o, value[FLAG_ESCALATION], error);
}
