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
    COMMAND_RATES,
    COMMAND_INSPIRAL,
    COMMAND_WAVEFORM,
    COMMAND_MODEL,
    COMMAND_SWEEP,
    COMMANDS
} command;

typedef enum {
    FLAG_A,
    FLAG_P,
    FLAG_E,
    FLAG_X,
    FLAG_Y,
    FLAG_ENERGY,
    FLAG_LZ,
    FLAG_CARTER,
    FLAG_OMEGA_R,
    FLAG_OMEGA_THETA,
    FLAG_OMEGA_PHI,
    FLAG_BRANCH,
    FLAG_POSITION,
    FLAG_VELOCITY,
    FLAG_RESONANCE,
    FLAG_FIELD,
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
    FLAG_PHASE_PHI,
    FLAG_OSCULATING,
    FLAG_MASS_RATIO,
    FLAG_MASS,
    FLAG_DISTANCE,
    FLAG_END_GAP,
    FLAG_DT,
    FLAG_DURATION,
    FLAG_INSPIRAL_TOL,
    FLAG_TIME_TO_PLUNGE,
    FLAG_BACKWARDS,
    FLAG_PAD,
    FLAG_PHASE_KIND,
    FLAG_REDSHIFT,
    FLAG_SKY,
    FLAG_SPIN_AXIS,
    FLAG_MODES,
    FLAG_MODEL,
    FLAG_AMPLITUDES,
    FLAG_SAVE,
    FLAG_LOAD,
    FLAG_PERIASTRON,
    FLAG_LMODES,
    FLAG_COMPUTE,
    FLAG_OUTPUT,
    FLAG_COLUMNS,
    FLAG_RENAME,
    FLAG_SHARD,
    FLAG_GAUGE,
    FLAG_BASIS,
    FLAG_REGULARIZATION,
    FLAG_FRAME,
    FLAG_TOL,
    FLAG_MAX_TIME,
    FLAG_LMAX,
    FLAG_THREADS,
    FLAG_PRECISION,
    FLAG_ESCALATION,
    FLAG_FORMAT,
    FLAG_PROGRESS,
    FLAGS
} flag;

/* The choices of --format, in order, and the compact form of text for a terminal. */
typedef enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV, FORMAT_TABLE } format;

/* The choices of --compute, in order. */
typedef enum {
    COMPUTE_ORBIT,
    COMPUTE_FLUX,
    COMPUTE_REDSHIFT,
    COMPUTE_FORCE,
    COMPUTE_INVARIANTS,
    COMPUTE_INCLINED_FORCE,
    COMPUTE_ECCENTRIC_INVARIANTS,
    COMPUTE_RATES
} computation;

/* The choices of --field, in order. */
typedef enum { FIELD_GRAVITATIONAL, FIELD_SCALAR, FIELD_ELECTROMAGNETIC } field_kind;

/* The most phases, times or radii that are printed, and the most points of a field. */
enum { MAX_SAMPLES = 100000, MAX_FIELD_POINTS = 40000 };

typedef struct {
    command command;
    const char *table; /* The operand of sweep. */
    bool given[FLAGS];
    const char *word[FLAGS]; /* As written, or the default; NULL if there is neither. */
    /* Of a real flag, left as text for either precision to read. Of a range, its start. */
    char number[FLAGS][NUMBER_SIZE];
    int integer[FLAGS]; /* Of an integer flag, the index of a choice, or the points of a range. */
    bool reuse;         /* A sweep takes the force that --save names, if it is there. */
} arguments;

/* Splits a list of numbers at `separator`. Returns how many it has, or 0 if it is no such list. */
int split_numbers(const char *word, char separator, int most, char numbers[][NUMBER_SIZE]);

/* The index of a choice as its word. */
void choice_word(flag f, int index, char word[NUMBER_SIZE]);

/* The spin that --field and --s stand for. */
int spin_of(const arguments *args);

static inline bool wants_one_phase(const arguments *args)
{
    return args->given[FLAG_PHASE] || args->given[FLAG_PHASE_THETA] || args->given[FLAG_LMODES] ||
           args->given[FLAG_POSITION];
}

/* Whether the inspiral is to find the p of its orbit. */
static inline bool seeks_p(const arguments *args)
{
    const bool *given = args->given;
    return given[FLAG_TIME_TO_PLUNGE] ||
           (given[FLAG_BACKWARDS] && !given[FLAG_P] && !given[FLAG_RESONANCE] &&
            !given[FLAG_ENERGY] && !given[FLAG_OMEGA_R] && !given[FLAG_POSITION]);
}

/* Returned by parse_arguments() in place of an exit status, if there is work to do. */
enum { PROCEED = -1 };

int parse_arguments(int count, char **words, arguments *parsed);

const char *flag_name(flag f);

gsf_status make_options(const arguments *args, gsf_options **options, gsf_error *error);

#endif
