/* Which flags go together. */
#include "rules.h"

#include "flags.h"

#include <stdlib.h>

/* Lists of flags end with FLAGS. */
static flag first_given(const arguments *args, const flag *list)
{
    while (*list != FLAGS && !args->given[*list])
        list++;
    return *list;
}

#define LIST(...) ((const flag[]){__VA_ARGS__, FLAGS})
#define SHAPE FLAG_P, FLAG_E, FLAG_X, FLAG_Y, FLAG_RESONANCE
#define CONSTANTS FLAG_ENERGY, FLAG_LZ, FLAG_CARTER
#define FREQUENCIES FLAG_OMEGA_R, FLAG_OMEGA_THETA, FLAG_OMEGA_PHI
#define STATE FLAG_POSITION, FLAG_VELOCITY
#define PHASES FLAG_PHASE, FLAG_PHASE_THETA, FLAG_PHASE_PHI
#define MODE FLAG_L, FLAG_M, FLAG_K, FLAG_N

/* Any of the first flags needs all of the second, or excludes them. */
typedef struct {
    const flag *any, *others;
    bool needs;
} rule;

static const rule rules[] = {
    {LIST(FLAG_Y), LIST(FLAG_X), false},
    {LIST(FLAG_RESONANCE), LIST(FLAG_P, FLAG_Y), false},
    {LIST(CONSTANTS), LIST(SHAPE, FREQUENCIES, STATE), false},
    {LIST(FREQUENCIES), LIST(SHAPE, STATE), false},
    {LIST(STATE), LIST(SHAPE, PHASES), false},
    {LIST(CONSTANTS), LIST(FLAG_ENERGY, FLAG_LZ), true},
    {LIST(FREQUENCIES, FLAG_BRANCH), LIST(FREQUENCIES), true},
    {LIST(STATE), LIST(STATE), true},
    {LIST(FLAG_LOAD),
     LIST(FLAG_A, SHAPE, CONSTANTS, FREQUENCIES, STATE, FLAG_GAUGE, FLAG_BASIS, FLAG_REGULARIZATION,
          FLAG_FRAME, FLAG_TOL, FLAG_LMAX, FLAG_ESCALATION),
     false},
    {LIST(FLAG_DISTANCE), LIST(FLAG_MASS, FLAG_MASS_RATIO), true},
    {LIST(FLAG_TIME_TO_PLUNGE),
     LIST(FLAG_P, FLAG_Y, FLAG_RESONANCE, CONSTANTS, FREQUENCIES, STATE, FLAG_BACKWARDS), false},
    {LIST(FLAG_BACKWARDS, FLAG_PAD), LIST(FLAG_DURATION), true},
    {LIST(FLAG_BACKWARDS), LIST(FLAG_PAD), false},
    {LIST(FLAG_PHASE_KIND), LIST(STATE), false},
    {LIST(FLAG_REDSHIFT), LIST(FLAG_MASS), true},
    {LIST(FLAG_SKY, FLAG_SPIN_AXIS), LIST(FLAG_SKY, FLAG_SPIN_AXIS), true},
    {LIST(FLAG_SKY), LIST(FLAG_THETA, FLAG_PHI), false},
    {LIST(FLAG_MODEL), LIST(FLAG_INSPIRAL_TOL, FLAG_OSCULATING), false},
};

/* Those of one command, or of one field. */
static const rule flux_rule = {LIST(FLAG_SAMPLES, FLAG_PHASE_THETA), LIST(FLAG_RESONANCE), true};
static const rule rates_rule = {
    LIST(FLAG_PHASE, FLAG_PHASE_THETA, FLAG_SAMPLES, FLAG_LOAD, FLAG_SAVE, FLAG_GAUGE),
    LIST(FLAG_OSCULATING), true};
static const rule inspiral_rule = {LIST(FLAG_T), LIST(FLAG_SAMPLES), false};
static const rule waveform_rules[] = {
    {LIST(MODE), LIST(FLAG_L, FLAG_M), true},
    {LIST(MODE),
     LIST(PHASES, STATE, FLAG_T, FLAG_THETA, FLAG_PHI, FLAG_DT, FLAG_DURATION, FLAG_MASS,
          FLAG_MASS_RATIO, FLAG_SKY, FLAG_MODES),
     false},
    {LIST(FLAG_END_GAP, FLAG_INSPIRAL_TOL, FLAG_TIME_TO_PLUNGE, FLAG_BACKWARDS, FLAG_PAD,
          FLAG_PHASE_KIND, FLAG_MODEL),
     LIST(FLAG_MASS_RATIO), true},
    {LIST(FLAG_BACKWARDS), LIST(FLAG_T), false}};
static const rule model_rule = {LIST(FLAG_LOAD), LIST(FLAG_SAVE, FLAG_AMPLITUDES, FLAG_END_GAP),
                                false};

static int apply(const arguments *args, const rule *r)
{
    const flag given = first_given(args, r->any);
    for (const flag *other = r->others; given != FLAGS && *other != FLAGS; other++)
        if (args->given[*other] != r->needs)
            return complain(EXIT_BAD_INPUT, "--%s %s --%s", flag_name(given),
                            r->needs ? "needs" : "excludes", flag_name(*other));
    return PROCEED;
}

static int apply_rules(const arguments *args)
{
    enum { MOST_OWN = 4 };
    static const rule *const own[COMMANDS][MOST_OWN] = {
        [COMMAND_FLUX] = {&flux_rule},
        [COMMAND_RATES] = {&rates_rule},
        [COMMAND_INSPIRAL] = {&inspiral_rule},
        [COMMAND_WAVEFORM] = {waveform_rules, waveform_rules + 1, waveform_rules + 2,
                              waveform_rules + 3},
        [COMMAND_MODEL] = {&model_rule}};
    int status = PROCEED;
    for (size_t i = 0; i < sizeof rules / sizeof *rules && status == PROCEED; i++)
        status = apply(args, &rules[i]);
    for (int i = 0; i < MOST_OWN && own[args->command][i] && status == PROCEED; i++)
        status = apply(args, own[args->command][i]);
    return status;
}

#define REFUSE_IF(condition, ...)                                                                  \
    do {                                                                                           \
        if (condition)                                                                             \
            return complain(EXIT_BAD_INPUT, __VA_ARGS__);                                          \
    } while (0)

static int check_required(const arguments *args)
{
    const command c = args->command;
    const bool orbit_given =
        seeks_p(args) ||
        first_given(args, LIST(FLAG_RESONANCE, CONSTANTS, FREQUENCIES, STATE, FLAG_LOAD)) != FLAGS;
    for (int f = 0; f < FLAGS; f++)
        REFUSE_IF(
            flag_table[f].required >> c & 1 && !args->given[f] && !(f == FLAG_P && orbit_given),
            "%s needs --%s (%s)", command_table[c].name, flag_table[f].name, flag_table[f].help);
    REFUSE_IF(seeks_p(args) && args->given[FLAG_Y], "--y needs --p");
    REFUSE_IF(c == COMMAND_WAVEFORM && args->given[FLAG_BASIS] && !args->given[FLAG_L] &&
                  !args->given[FLAG_MODES],
              "--basis needs --l and --m, or --modes");
    REFUSE_IF(c == COMMAND_MODEL && !args->given[FLAG_SAVE] && !args->given[FLAG_LOAD],
              "model needs --save (the file that it goes to)");
    REFUSE_IF(c == COMMAND_SWEEP && !args->table,
              "sweep needs a table of orbits, or - for standard input");
    return PROCEED;
}

static int check_samples(const arguments *args)
{
    const int samples = args->integer[FLAG_SAMPLES];
    const bool field = args->command == COMMAND_WEYL || args->command == COMMAND_METRIC;
    REFUSE_IF(args->given[FLAG_SAMPLES] && (samples < 1 || samples > MAX_SAMPLES),
              "--samples %d must be from 1 to %d", samples, MAX_SAMPLES);
    REFUSE_IF(args->given[FLAG_SAMPLES] && args->command != COMMAND_INSPIRAL &&
                  wants_one_phase(args),
              "--samples excludes --phase, --phase-theta, --position and --lmodes, which are for "
              "one phase");
    double points = 1;
    for (flag f = FLAG_T; f <= FLAG_PHI; f++) {
        REFUSE_IF(args->integer[f] && !field && args->command != COMMAND_RADIAL,
                  "%s takes one number for --%s, and no range", command_table[args->command].name,
                  flag_name(f));
        points *= args->integer[f] ? args->integer[f] : 1;
    }
    REFUSE_IF(field && points > MAX_FIELD_POINTS,
              "the ranges give %.0f points, and at most %d are printed", points, MAX_FIELD_POINTS);
    return PROCEED;
}

static int check_field(const arguments *args)
{
    const int field = args->integer[FLAG_FIELD], compute = args->integer[FLAG_COMPUTE];
    const bool sweep = args->command == COMMAND_SWEEP;
    const bool force = args->command == COMMAND_FORCE ||
                       (sweep && (compute == COMPUTE_FORCE || compute == COMPUTE_INCLINED_FORCE));
    const int spins[] = {
        [FIELD_GRAVITATIONAL] = 2, [FIELD_SCALAR] = 0, [FIELD_ELECTROMAGNETIC] = 1};
    REFUSE_IF(args->given[FLAG_FIELD] && abs(spin_of(args)) != spins[field],
              "--field %s has |s| = %d, and not --s %d", args->word[FLAG_FIELD], spins[field],
              spin_of(args));
    REFUSE_IF(field == FIELD_ELECTROMAGNETIC && force,
              "there is no electromagnetic self-force; its fluxes are in gsf-calc flux");
    REFUSE_IF(field != FIELD_GRAVITATIONAL && sweep && !force && compute != COMPUTE_FLUX,
              "--field needs --compute flux or force");
    REFUSE_IF(field != FIELD_GRAVITATIONAL && (args->given[FLAG_GAUGE] || args->given[FLAG_FRAME]),
              "--gauge and --frame are for gravity alone");
    REFUSE_IF(abs(spin_of(args)) != 2 && args->command == COMMAND_FLUX &&
                  args->given[FLAG_RESONANCE],
              "the fluxes on a resonance are for gravity alone");
    REFUSE_IF(sweep && args->given[FLAG_SAVE] && !force,
              "--save needs --compute force or inclined-force");
    REFUSE_IF(sweep && args->given[FLAG_PHASE_THETA] && compute != COMPUTE_INCLINED_FORCE &&
                  !(force && field == FIELD_SCALAR),
              "--phase-theta needs --compute inclined-force");
    return PROCEED;
}

static int check_precision(const arguments *args)
{
    const bool evolves =
        (args->command >= COMMAND_RATES && args->command <= COMMAND_MODEL) ||
        (args->command == COMMAND_SWEEP && args->integer[FLAG_COMPUTE] == COMPUTE_RATES);
    REFUSE_IF(args->integer[FLAG_PRECISION] && !gsf_has_quad(),
              "--precision quad: this build has no quadruple precision");
    REFUSE_IF(args->integer[FLAG_PRECISION] && evolves,
              "--precision quad: rates, inspirals and waveforms are in double precision alone");
    return PROCEED;
}

int check_together(const arguments *args)
{
    static int (*const checks[])(const arguments *) = {apply_rules, check_required, check_samples,
                                                       check_field, check_precision};
    int status = PROCEED;
    for (size_t i = 0; i < sizeof checks / sizeof *checks && status == PROCEED; i++)
        status = checks[i](args);
    return status;
}
