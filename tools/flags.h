/* The tables of commands and flags, which drive both the parser and --help. */
#ifndef GSF_CALC_FLAGS_H
#define GSF_CALC_FLAGS_H

#include "arguments.h"

/* A range is FROM:TO:N, or a plain number. */
typedef enum { REAL_FLAG, RANGE_FLAG, INTEGER_FLAG, CHOICE_FLAG, WORD_FLAG, SWITCH_FLAG } flag_kind;

typedef struct {
    const char *name;
    flag_kind kind;
    const char *value; /* What help shows for it; for a choice, the words joined by '|'. */
    const char *fallback;
    unsigned allowed, required; /* Sets of commands. */
    const char *help;
} flag_entry;

typedef struct {
    const char *name, *summary, *details;
    const char *tolerance; /* Its own default, or NULL. */
} command_entry;

extern const flag_entry flag_table[FLAGS];
extern const command_entry command_table[COMMANDS];

/* The default of a flag, which may depend on the command. */
const char *default_of(command c, flag f);

/* Of one command, or the overview for COMMANDS. */
void print_help(command c);

#endif
