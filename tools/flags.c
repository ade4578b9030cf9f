/* The commands and flags, and their help. */
#include "flags.h"

#include <stdio.h>
#include <string.h>

#define ONLY(name) (1U << COMMAND_##name)
#define ALL ((1U << COMMANDS) - 1)
#define ORBITS (ALL & ~(ONLY(HARMONIC) | ONLY(RADIAL)))
#define MODES (ONLY(HARMONIC) | ONLY(RADIAL) | ONLY(MODE))
#define FIELDS (ONLY(WEYL) | ONLY(METRIC))
#define LOCAL (ONLY(REDSHIFT) | ONLY(FORCE) | ONLY(INVARIANTS) | ONLY(SWEEP))
#define SINGLE (ORBITS & ~(ONLY(SWEEP) | ONLY(MODEL)))
#define EVOLVING (ONLY(INSPIRAL) | ONLY(WAVEFORM))
#define STARTED (EVOLVING | ONLY(ORBIT))
#define AT_PHASE (ONLY(FORCE) | ONLY(RATES) | ONLY(SWEEP) | STARTED)
/* Modes and fields have the body at periastron at t = 0, so they take no other phases. */
#define ANY_PHASE (SINGLE & ~(FIELDS | ONLY(MODE)))
#define RIGHT_ANGLE "1.57079632679489661923132169163975144"

const flag_entry flag_table[FLAGS] = {
    [FLAG_A] = {"a", REAL_FLAG, "A", "0", ORBITS | ONLY(RADIAL), 0, "spin of the hole, |a| < 1"},
    [FLAG_P] = {"p", REAL_FLAG, "P", NULL, ORBITS, ORBITS & ~ONLY(SWEEP),
                "semi-latus rectum; the radius if e = 0"},
    [FLAG_E] = {"e", REAL_FLAG, "E", "0", ORBITS, 0, "eccentricity"},
    [FLAG_X] = {"x", REAL_FLAG, "X", "1", ORBITS, 0, "cos(inclination); -1 is retrograde"},
    [FLAG_Y] = {"y", REAL_FLAG, "Y", NULL, SINGLE, 0, "Lz/sqrt(Lz^2 + Q), in place of --x"},
    [FLAG_ENERGY] = {"energy", REAL_FLAG, "E", NULL, SINGLE, 0,
                     "with the next two, in place of p, e and x"},
    [FLAG_LZ] = {"lz", REAL_FLAG, "LZ", NULL, SINGLE, 0, "axial angular momentum"},
    [FLAG_CARTER] = {"carter", REAL_FLAG, "Q", "0", SINGLE, 0, "Carter constant"},
    [FLAG_OMEGA_R] = {"omega-r", REAL_FLAG, "W", NULL, SINGLE, 0,
                      "with the next two, in place of p, e and x"},
    [FLAG_OMEGA_THETA] = {"omega-theta", REAL_FLAG, "W", NULL, SINGLE, 0, "polar frequency in t"},
    [FLAG_OMEGA_PHI] = {"omega-phi", REAL_FLAG, "W", NULL, SINGLE, 0, "azimuthal frequency in t"},
    [FLAG_BRANCH] = {"branch", CHOICE_FLAG, "1|2", NULL, SINGLE, 0,
                     "of two orbits with those, the less or the more eccentric"},
    [FLAG_POSITION] = {"position", WORD_FLAG, "R,THETA,PHI", NULL, ANY_PHASE, 0,
                       "with the next, in place of p, e, x and the phases"},
    [FLAG_VELOCITY] = {"velocity", WORD_FLAG, "[T,]R,THETA,PHI", NULL, ANY_PHASE, 0,
                       "three of dx/dt, or four of the four-velocity"},
    [FLAG_RESONANCE] = {"resonance", WORD_FLAG, "I:J", NULL, SINGLE, 0,
                        "Omega_r : Omega_theta, such as 2:3, in place of --p"},
    [FLAG_FIELD] = {"field", CHOICE_FLAG, "gravitational|scalar|electromagnetic", "gravitational",
                    ONLY(MODE) | ONLY(FLUX) | ONLY(FORCE) | ONLY(WEYL) | ONLY(SWEEP), 0,
                    "of the body's mass, or of a unit charge"},
    [FLAG_S] = {"s", INTEGER_FLAG, "S", "-2", MODES | ONLY(FLUX), 0, "spin weight"},
    [FLAG_L] = {"l", INTEGER_FLAG, "L", NULL, MODES | ONLY(WAVEFORM), MODES, "multipole"},
    [FLAG_M] = {"m", INTEGER_FLAG, "M", NULL, MODES | ONLY(WAVEFORM), MODES, "azimuthal number"},
    [FLAG_K] = {"k", INTEGER_FLAG, "K", "0", ONLY(MODE) | ONLY(WAVEFORM), 0, "polar harmonic"},
    [FLAG_N] = {"n", INTEGER_FLAG, "N", "0", ONLY(MODE) | ONLY(WAVEFORM), 0, "radial harmonic"},
    [FLAG_C] = {"c", REAL_FLAG, "C", "0", ONLY(HARMONIC), 0, "spheroidicity a omega"},
    [FLAG_OMEGA] = {"omega", REAL_FLAG, "OMEGA", NULL, ONLY(RADIAL), ONLY(RADIAL), "frequency"},
    [FLAG_T] = {"t", RANGE_FLAG, "T", "0", FIELDS | STARTED, 0, "coordinate time"},
    [FLAG_R] = {"r", RANGE_FLAG, "R", NULL, FIELDS | ONLY(RADIAL), FIELDS, "radius"},
    [FLAG_THETA] = {"theta", RANGE_FLAG, "THETA", RIGHT_ANGLE,
                    FIELDS | ONLY(HARMONIC) | ONLY(WAVEFORM), 0, "polar angle"},
    [FLAG_PHI] = {"phi", RANGE_FLAG, "PHI", "0", FIELDS | ONLY(WAVEFORM), 0, "azimuth"},
    [FLAG_DERIVATIVES] = {"derivatives", CHOICE_FLAG, "0|1|2", NULL, ONLY(METRIC), 0,
                          "highest order printed (default 2; 0 with a range)"},
    [FLAG_SAMPLES] =
        {"samples", INTEGER_FLAG, "N", NULL,
         ONLY(FORCE) | ONLY(FLUX) | ONLY(RATES) | ONLY(INSPIRAL), 0,
         "print N phases of each motion, or N moments (default 16; 8 by 8 on a torus)"},
    [FLAG_PHASE] = {"phase", REAL_FLAG, "Q", "0", AT_PHASE, 0,
                    "radial Mino phase: the only one printed, or that at t = 0"},
    [FLAG_PHASE_THETA] = {"phase-theta", REAL_FLAG, "Q", "0", AT_PHASE | ONLY(FLUX), 0,
                          "polar Mino phase, likewise"},
    [FLAG_PHASE_PHI] = {"phase-phi", REAL_FLAG, "PHI", "0", STARTED, 0,
                        "azimuth of the body at t = 0"},
    [FLAG_OSCULATING] = {"osculating", SWITCH_FLAG, "", NULL, ONLY(RATES), 0,
                         "the rates at each phase, from the self-force"},
    [FLAG_MASS_RATIO] = {"mass-ratio", REAL_FLAG, "RATIO", NULL, EVOLVING, ONLY(INSPIRAL),
                         "of the body to the hole"},
    [FLAG_MASS] = {"mass", REAL_FLAG, "SUNS", NULL, EVOLVING, 0,
                   "of the hole, in solar masses; times are then in seconds"},
    [FLAG_DISTANCE] = {"distance", REAL_FLAG, "GPC", NULL, ONLY(WAVEFORM), 0,
                       "luminosity distance; gives the strain itself, in place of h D/mu"},
    [FLAG_END_GAP] = {"end-gap", REAL_FLAG, "GAP", "1e-4", EVOLVING | ONLY(MODEL), 0,
                      "how far above the separatrix p ends"},
    [FLAG_DT] = {"dt", REAL_FLAG, "T", NULL, ONLY(WAVEFORM), 0,
                 "time step (default: about 30 for each turn at periastron)"},
    [FLAG_DURATION] = {"duration", REAL_FLAG, "T", NULL, EVOLVING, 0,
                       "how far to go (default: to the end; a geodesic for 1000 steps)"},
    [FLAG_INSPIRAL_TOL] = {"inspiral-tol", REAL_FLAG, "TOL", NULL, ONLY(WAVEFORM), 0,
                           "relative tolerance of the phases (default: what --tol needs)"},
    [FLAG_TIME_TO_PLUNGE] = {"time-to-plunge", REAL_FLAG, "T", NULL, EVOLVING, 0,
                             "in place of --p: start so long before the end"},
    [FLAG_BACKWARDS] = {"backwards", SWITCH_FLAG, "", NULL, EVOLVING, 0,
                        "the --duration before this orbit; without --p, before the end"},
    [FLAG_PAD] = {"pad", SWITCH_FLAG, "", NULL, ONLY(WAVEFORM), 0,
                  "fill the time after the plunge with zeros"},
    [FLAG_PHASE_KIND] = {"phase-kind", CHOICE_FLAG, "mino|time", "mino", EVOLVING, 0,
                         "with time, the three phases are Phi_r, Phi_theta and Phi_phi"},
    [FLAG_REDSHIFT] = {"redshift", REAL_FLAG, "Z", "0", EVOLVING, 0,
                       "cosmological; times are then the observer's"},
    [FLAG_SKY] = {"sky", WORD_FLAG, "THETA,PHI", NULL, ONLY(WAVEFORM), 0,
                  "ecliptic colatitude and longitude of the source"},
    [FLAG_SPIN_AXIS] = {"spin-axis", WORD_FLAG, "THETA,PHI", NULL, ONLY(WAVEFORM), 0,
                        "the same of the hole's axis; both in place of --theta and --phi"},
    [FLAG_MODES] = {"modes", WORD_FLAG, "L,M,K,N[:...]", NULL, ONLY(WAVEFORM), 0,
                    "these modes alone, each with its mirror"},
    [FLAG_MODEL] = {"model", WORD_FLAG, "FILE", NULL, EVOLVING | ONLY(RATES), 0,
                    "take the rates, and any amplitudes, from this model"},
    [FLAG_AMPLITUDES] = {"amplitudes", REAL_FLAG, "TOL", NULL, ONLY(MODEL), 0,
                         "add the amplitudes, for waveforms of this tolerance"},
    [FLAG_SAVE] = {"save", WORD_FLAG, "PATH", NULL,
                   ONLY(FORCE) | ONLY(RATES) | ONLY(SWEEP) | ONLY(MODEL), 0,
                   "keep the force or the model in this file; for a sweep, in this directory"},
    [FLAG_LOAD] = {"load", WORD_FLAG, "FILE", NULL, ONLY(FORCE) | ONLY(RATES) | ONLY(MODEL), 0,
                   "take the force or the model, with its settings, from here"},
    [FLAG_PERIASTRON] = {"periastron", SWITCH_FLAG, "", NULL, ONLY(INVARIANTS), 0,
                         "also delta_w, the shift of (Omega_r/Omega_phi)^2; needs e = 0"},
    [FLAG_LMODES] = {"lmodes", SWITCH_FLAG, "", NULL, ONLY(REDSHIFT) | ONLY(FORCE), 0,
                     "print the unregularized l-modes too"},
    [FLAG_COMPUTE] =
        {"compute", CHOICE_FLAG,
         "orbit|flux|redshift|force|invariants|inclined-force|eccentric-invariants|rates",
         "redshift", ONLY(SWEEP), 0, "what each row gets"},
    [FLAG_OUTPUT] = {"output", WORD_FLAG, "FILE", NULL, ONLY(SWEEP), 0,
                     "write here, resuming if it exists"},
    [FLAG_COLUMNS] = {"columns", WORD_FLAG, "NAMES", NULL, ONLY(SWEEP), 0,
                      "for a table with no header, such as a,p,e,x"},
    [FLAG_RENAME] = {"rename", WORD_FLAG, "NAME=AS,...", NULL, ONLY(SWEEP), 0,
                     "read columns as a, p, e, x, y, degrees, radians, label or none"},
    [FLAG_SHARD] = {"shard", WORD_FLAG, "I/N", "1/1", ONLY(SWEEP), 0,
                    "only rows I, I + N, ...; I = 0 means N"},
    [FLAG_GAUGE] = {"gauge", CHOICE_FLAG, "org|irg", "org", LOCAL | ONLY(METRIC) | ONLY(RATES), 0,
                    "outgoing or ingoing radiation gauge"},
    [FLAG_BASIS] = {"basis", CHOICE_FLAG, "spheroidal|spherical", "spheroidal",
                    LOCAL | ONLY(WAVEFORM), 0, "harmonics of the l-modes"},
    [FLAG_REGULARIZATION] = {"regularization", CHOICE_FLAG, "analytic|matched", "analytic", LOCAL,
                             0, "source of A and B"},
    [FLAG_FRAME] = {"frame", CHOICE_FLAG, "none|hole|centre", "none",
                    ONLY(FORCE) | ONLY(METRIC) | ONLY(SWEEP), 0,
                    "even dipole, if circular and a = 0"},
    [FLAG_TOL] = {"tol", REAL_FLAG, "TOL", "1e-8", ALL, 0, "relative tolerance"},
    [FLAG_MAX_TIME] = {"max-time", REAL_FLAG, "SECONDS", "0", ALL, 0,
                       "then end with the best result so far; 0 is no limit"},
    [FLAG_LMAX] = {"lmax", INTEGER_FLAG, "L", "0", ALL, 0, "last multipole; 0 follows --tol"},
    [FLAG_THREADS] = {"threads", INTEGER_FLAG, "N", "0", ALL, 0,
                      "0 follows OMP_NUM_THREADS, else all usable cores"},
    [FLAG_PRECISION] = {"precision", CHOICE_FLAG, "double|quad", "double", ALL, 0,
                        "of input, work and output"},
    [FLAG_ESCALATION] = {"escalation", CHOICE_FLAG, "off|on", "on", ALL, 0,
                         "redo in quad what round-off spoils"},
    [FLAG_FORMAT] = {"format", CHOICE_FLAG, "text|json|csv", "text", ALL, 0, "of the output"},
    [FLAG_PROGRESS] = {"progress", SWITCH_FLAG, "", NULL, ALL, 0,
                       "report on standard error, terminal or not"},
};

const command_entry command_table[COMMANDS] = {
    [COMMAND_ORBIT] = {"orbit", "constants and frequencies of a geodesic",
                       "With --t, also the position and four-velocity at that time.\n", NULL},
    [COMMAND_HARMONIC] = {"harmonic", "a spin-weighted spheroidal harmonic and its eigenvalue", "",
                          NULL},
    [COMMAND_RADIAL] =
        {"radial", "the In and Up solutions of the radial Teukolsky equation",
         "A value is (KEY_re + i KEY_im) 2^KEY_exp2; the exponent is 0 from 1e-150 to 1e150.\n"
         "--r may be a range FROM:TO:N. Without it, the amplitudes of the waves are printed "
         "alone.\n",
         NULL},
    [COMMAND_MODE] =
        {"mode", "amplitudes and fluxes of one mode, without its mirror",
         "--s 2 is psi0 and --s -2 is psi4; --s 1 and -1 are electromagnetic, and 0 is scalar.\n",
         NULL},
    [COMMAND_FLUX] = {"flux", "total fluxes of E, Lz and Q",
                      "Positive fluxes leave the orbit. With --resonance they depend on the polar "
                      "phase at periastron.\n",
                      NULL},
    [COMMAND_REDSHIFT] =
        {"redshift", "the generalized redshift of any bound orbit",
         "delta_u and z1 are the shifts of <dt/dtau> and its inverse at fixed frequencies.\n",
         NULL},
    [COMMAND_FORCE] =
        {"force", "the self-force on any bound orbit",
         "ar is contravariant; at = dE/dtau, atheta and aphi = -dLz/dtau are covariant. All are\n"
         "the mean of the two sides, and ar = ar_reconstructed + ar_completion + ar_dipole.\n"
         "With --field scalar, ft, fr, ftheta and fphi are the gradient of the regular field.\n",
         NULL},
    [COMMAND_INVARIANTS] = {"invariants",
                            "redshift, spin and tidal invariants of an equatorial orbit",
                            "With e > 0 they are delta_u and delta_psi_eccentric.\n", NULL},
    [COMMAND_WEYL] = {"weyl", "psi0 and psi4 at a point",
                      "Each coordinate may be a range FROM:TO:N.\n", NULL},
    [COMMAND_METRIC] =
        {"metric", "the metric perturbation at a point",
         "Keys are like h_tphi, dr_h_tphi and dt_dr_h_tphi; tetrad ones like h_lm and h_mmbar.\n"
         "Each coordinate may be a range FROM:TO:N.\n",
         NULL},
    [COMMAND_RATES] =
        {"rates", "the rates of change of p, e and x",
         "They are per unit t and mass ratio, and are averages unless --osculating.\n", NULL},
    [COMMAND_INSPIRAL] =
        {"inspiral", "the adiabatic inspiral down to the separatrix",
         "It is given at --samples moments from start to end, or at the time --t.\n", "1e-6"},
    [COMMAND_WAVEFORM] =
        {"waveform", "h+ and hx in the direction --theta, --phi",
         "The orbit is a geodesic, or with --mass-ratio an inspiral. JSON has a line for each "
         "time.\n"
         "With --l and --m, the amplitude of that mode of a geodesic is printed instead.\n"
         "With a --model that has amplitudes, --tol defaults to theirs.\n",
         "1e-3"},
    [COMMAND_MODEL] =
        {"model", "a model of the rates over a box of orbits, built resumably",
         "--a, --p, --e and --x may each be LOW:HIGH. The box is cut at --end-gap above the\n"
         "separatrix. The work is kept in FILE.samples: run the same command again to resume it.\n"
         "With --load FILE, it describes that model.\n",
         "1e-6"},
    [COMMAND_SWEEP] =
        {"sweep", "one of these for each orbit of a table, resumably",
         "TABLE (- for standard input) has a header that names p, and any of a, e, x and label.\n"
         "E, L and Q may stand for p, e and x. Flags give the columns that it lacks. It may hold "
         "up\n"
         "to 16 MiB. The output is CSV, or JSON Lines with --format json. Run the same command "
         "again\n"
         "to resume it; with a longer --max-time, that also completes the rows that ran out.\n",
         NULL},
};

const char *flag_name(flag f)
{
    return flag_table[f].name;
}

void choice_word(flag f, int index, char word[NUMBER_SIZE])
{
    const char *choices = flag_table[f].value;
    for (; index > 0; index--)
        choices += strcspn(choices, "|") + 1;
    snprintf(word, NUMBER_SIZE, "%.*s", (int)strcspn(choices, "|"), choices);
}

int spin_of(const arguments *args)
{
    static const int spins[] = {
        [FIELD_GRAVITATIONAL] = -2, [FIELD_SCALAR] = 0, [FIELD_ELECTROMAGNETIC] = -1};
    return args->given[FLAG_S] ? args->integer[FLAG_S] : spins[args->integer[FLAG_FIELD]];
}

const char *default_of(command c, flag f)
{
    const bool own = f == FLAG_TOL && c != COMMANDS && command_table[c].tolerance;
    return own ? command_table[c].tolerance : flag_table[f].fallback;
}

static void print_flags(command c)
{
    for (int f = 0; f < FLAGS; f++) {
        const flag_entry *entry = &flag_table[f];
        if (c == COMMANDS ? entry->allowed != ALL && f > FLAG_X : !(entry->allowed >> c & 1))
            continue;
        const int column = 30, used = printf("  --%s %s", entry->name, entry->value);
        printf("%s%*s%s", used < column ? "" : "\n", used < column ? column - used : column, "",
               entry->help);
        if (entry->fallback)
            printf(" (default %s)", f == FLAG_THETA ? "pi/2" : default_of(c, (flag)f));
        puts(entry->required >> c & 1 ? " (required)" : "");
    }
}

void print_help(command c)
{
    if (c != COMMANDS) {
        const command_entry *entry = &command_table[c];
        printf("Usage: gsf-calc %s%s [FLAGS]\n\nPrints %s.\n%s\n", entry->name,
               c == COMMAND_SWEEP ? " TABLE" : "", entry->summary, entry->details);
        print_flags(c);
        return;
    }
    puts("Usage: gsf-calc COMMAND [FLAGS]\n\n"
         "The gravitational self-force on a small body orbiting a Kerr black hole.\n"
         "G = c = M = 1, and results are per unit small mass.\n\nCommands:");
    for (int i = 0; i < COMMANDS; i++)
        printf("  %-12s%s\n", command_table[i].name, command_table[i].summary);
    puts("\nCommon flags (gsf-calc COMMAND --help lists the rest):");
    print_flags(c);
    puts("\nExamples:\n"
         "  gsf-calc redshift --a 0.9 --p 6 --tol 1e-11\n"
         "  gsf-calc force --a 0.9 --p 6 --e 0.3 --tol 1e-6 --samples 32 --format csv\n"
         "  gsf-calc inspiral --a 0.9 --p 10 --e 0.3 --mass 1e6 --mass-ratio 1e-5\n"
         "  gsf-calc sweep orbits.csv --compute flux --output fluxes.csv\n\n"
         "Exit status: 0; 1 if the tolerance was not met (the best result is printed);\n"
         "2 for bad input; 3 for any other failure; 130 or 143 after SIGINT or SIGTERM.");
}
