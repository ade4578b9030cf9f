/* Parses the command line. */
#include "flags.h"
#include "rules.h"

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

int split_numbers(const char *word, char separator, int most, char numbers[][NUMBER_SIZE])
{
    for (int count = 0; count < most; count++) {
        char part[NUMBER_SIZE];
        const size_t length = strcspn(word, (const char[]){separator, '\0'});
        if (snprintf(part, sizeof part, "%.*s", (int)length, word) >= NUMBER_SIZE ||
            !normalize_number(part, numbers[count]))
            return 0;
        if (!word[length])
            return count + 1;
        word += length + 1;
    }
    return 0;
}

static int set_range(arguments *args, flag f, const char *word)
{
    char part[3][NUMBER_SIZE];
    const double points = split_numbers(word, ':', 3, part) == 3 ? strtod(part[2], NULL) : 0;
    if (!(points >= 1 && points <= MAX_SAMPLES && points == (int)points))
        return complain(EXIT_BAD_INPUT, "--%s needs FROM:TO:N with N from 1 to %d, not '%s'",
                        flag_name(f), MAX_SAMPLES, word);
    memcpy(args->number[f], part[0], NUMBER_SIZE);
    args->integer[f] = (int)points;
    return PROCEED;
}

static int set_interval(arguments *args, flag f, const char *word)
{
    char part[2][NUMBER_SIZE];
    if (split_numbers(word, ':', 2, part) == 0)
        return complain(EXIT_BAD_INPUT, "--%s needs a number or LOW:HIGH, not '%s'", flag_name(f),
                        word);
    memcpy(args->number[f], part[0], NUMBER_SIZE);
    return PROCEED;
}

static int set_flag(arguments *args, flag f, const char *word)
{
    const flag_entry *entry = &flag_table[f];
    args->word[f] = word;
    args->integer[f] = 0;
    if (args->command == COMMAND_MODEL && f <= FLAG_X)
        return set_interval(args, f, word);
    if (entry->kind == RANGE_FLAG && strchr(word, ':'))
        return set_range(args, f, word);
    if ((entry->kind == REAL_FLAG || entry->kind == RANGE_FLAG) &&
        !normalize_number(word, args->number[f]))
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

static bool asks_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

int parse_arguments(int count, char **words, arguments *parsed)
{
    if (count < 2)
        return complain(EXIT_BAD_INPUT, "a command is needed; see gsf-calc --help");
    if (strcmp(words[1], "--version") == 0) {
        printf("gsf-calc %s\nkernels: %s (available: %s)\n", gsf_version(), gsf_kernels(),
               gsf_kernels_available());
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
        if (default_of(parsed->command, (flag)f))
            set_flag(parsed, (flag)f, default_of(parsed->command, (flag)f));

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
    /* These commands make two calls of the library, each with its own budget. */
    const bool two_calls = (args->command == COMMAND_WEYL && value[FLAG_FIELD] != FIELD_SCALAR) ||
                           args->given[FLAG_PERIASTRON] ||
                           (args->command == COMMAND_WAVEFORM && args->given[FLAG_MASS_RATIO]);
    const double seconds = strtod(args->number[FLAG_MAX_TIME], NULL);
    if (status == GSF_OK)
        status =
            gsf_options_set_max_time(o, seconds > 0 && two_calls ? seconds / 2 : seconds, error);
    if (status != GSF_OK)
        return status;
    /* A row or a sample that is interrupted stays open for the next run. */
    gsf_options_set_keep_best(o, args->command < COMMAND_MODEL, NULL);
    /* The choices are listed in the order of their enumerations, and so are valid. */
    gsf_options_set_gauge(o, (gsf_gauge)value[FLAG_GAUGE], NULL);
    gsf_options_set_basis(o, (gsf_basis)value[FLAG_BASIS], NULL);
    gsf_options_set_regularization(o, (gsf_regularization)value[FLAG_REGULARIZATION], NULL);
    gsf_options_set_frame(o, (gsf_frame)value[FLAG_FRAME], NULL);
    return gsf_options_set_escalation(o, value[FLAG_ESCALATION], error);
}
