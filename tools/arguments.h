/* The command line. */
#ifndef GSF_CALC_ARGUMENTS_H
#define GSF_CALC_ARGUMENTS_H

#include "text.h"

#include <gsf/core.h>

typedef enum {
    COMMAND_ORBIT,
    COMMAND_HARMONIC,
    COMMAND_RADIAL,
    COMMAND_MODE,
    COMMAND_FLUX,
    COMMAND_REDSHIFT,
    COMMAND_FORCE,
    COMMAND_INVARIANTS,
    COMMAND_WEYL,
    COMMAND_METRIC,
    COMMAND_SWEEP,
    COMMANDS
} command;

typedef enum {
    FLAG_A,
    FLAG_P,
    FLAG_E,
    FLAG_X,
    FLAG_S,
    FLAG_L,
    FLAG_M,
    FLAG_K,
    FLAG_N,
    FLAG_C,
    FLAG_OMEGA,
    FLAG_T,
    FLAG_R,
    FLAG_THETA,
    FLAG_PHI,
    FLAG_DERIVATIVES,
    FLAG_SAMPLES,
    FLAG_PHASE,
    FLAG_PHASE_THETA,
    FLAG_PERIASTRON,
    FLAG_LMODES,
    FLAG_COMPUTE,
    FLAG_OUTPUT,
    FLAG_COLUMNS,
    FLAG_SHARD,
    FLAG_GAUGE,
    FLAG_BASIS,
    FLAG_REGULARIZATION,
    FLAG_FRAME,
    FLAG_TOL,
    FLAG_LMAX,
    FLAG_THREADS,
    FLAG_PRECISION,
    FLAG_ESCALATION,
    FLAG_FORMAT,
    FLAG_PROGRESS,
    FLAGS
} flag;

/* The choices of --format, in order. */
typedef enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV } format;

/* The choices of --compute, in order. */
typedef enum {
    COMPUTE_ORBIT,
    COMPUTE_FLUX,
    COMPUTE_REDSHIFT,
    COMPUTE_FORCE,
    COMPUTE_INVARIANTS,
    COMPUTE_INCLINED_FORCE,
    COMPUTE_ECCENTRIC_INVARIANTS
} computation;

/* The most phases at which the force is printed. */
enum { MAX_SAMPLES = 100000 };

typedef struct {
    command command;
    const char *table; /* The operand of sweep. */
    bool given[FLAGS];
    const char *word[FLAGS]; /* As written, or the default; NULL if there is neither. */
    char number[FLAGS]
               [NUMBER_SIZE]; /* Of a real flag, left as text for either precision to read. */
    int integer[FLAGS];       /* Of an integer flag, or the index of a choice. */
} arguments;

static inline bool wants_one_phase(const arguments *args)
{
    return args->given[FLAG_PHASE] || args->given[FLAG_PHASE_THETA] || args->given[FLAG_LMODES];
}

/* Returned by parse_arguments() in place of an exit status, if there is work to do. */
enum { PROCEED = -1 };

int parse_arguments(int count, char **words, arguments *parsed);

const char *flag_name(flag f);

gsf_status make_options(const arguments *args, gsf_options **options, gsf_error *error);

#endif
