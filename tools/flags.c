/* The commands and flags, and their help. */
#include "flags.h"

#include <stdio.h>

#define ONLY(name) (1U << COMMAND_##name)
#define ALL ((1U << COMMANDS) - 1)
#define ORBITS (ALL & ~(ONLY(HARMONIC) | ONLY(RADIAL)))
#define MODES (ONLY(HARMONIC) | ONLY(RADIAL) | ONLY(MODE))
#define FIELDS (ONLY(WEYL) | ONLY(METRIC))
#define LOCAL (ONLY(REDSHIFT) | ONLY(FORCE) | ONLY(INVARIANTS) | ONLY(SWEEP))
#define RIGHT_ANGLE "1.57079632679489661923132169163975144"

const flag_entry flag_table[FLAGS] = {
    [FLAG_A] = {"a", REAL_FLAG, "A", "0", ORBITS | ONLY(RADIAL), 0, "spin of the hole, |a| < 1"},
    [FLAG_P] = {"p", REAL_FLAG, "P", NULL, ORBITS, ORBITS & ~ONLY(SWEEP),
                "semi-latus rectum; the radius if e = 0"},
    [FLAG_E] = {"e", REAL_FLAG, "E", "0", ORBITS, 0, "eccentricity"},
    [FLAG_X] = {"x", REAL_FLAG, "X", "1", ORBITS, 0, "cos(inclination); -1 is retrograde"},
    [FLAG_S] = {"s", INTEGER_FLAG, "S", "-2", MODES, 0, "spin weight"},
    [FLAG_L] = {"l", INTEGER_FLAG, "L", NULL, MODES, MODES, "multipole"},
    [FLAG_M] = {"m", INTEGER_FLAG, "M", NULL, MODES, MODES, "azimuthal number"},
    [FLAG_K] = {"k", INTEGER_FLAG, "K", "0", ONLY(MODE), 0, "polar harmonic"},
    [FLAG_N] = {"n", INTEGER_FLAG, "N", "0", ONLY(MODE), 0, "radial harmonic"},
    [FLAG_C] = {"c", REAL_FLAG, "C", "0", ONLY(HARMONIC), 0, "spheroidicity a omega"},
    [FLAG_OMEGA] = {"omega", REAL_FLAG, "OMEGA", NULL, ONLY(RADIAL), ONLY(RADIAL), "frequency"},
    [FLAG_T] = {"t", REAL_FLAG, "T", "0", FIELDS | ONLY(ORBIT), 0, "coordinate time"},
    [FLAG_R] = {"r", REAL_FLAG, "R", NULL, FIELDS | ONLY(RADIAL), FIELDS | ONLY(RADIAL), "radius"},
    [FLAG_THETA] = {"theta", REAL_FLAG, "THETA", RIGHT_ANGLE, FIELDS | ONLY(HARMONIC), 0,
                    "polar angle"},
    [FLAG_PHI] = {"phi", REAL_FLAG, "PHI", "0", FIELDS, 0, "azimuth"},
    [FLAG_DERIVATIVES] = {"derivatives", CHOICE_FLAG, "0|1|2", "2", ONLY(METRIC), 0,
                          "highest order printed"},
    [FLAG_SAMPLES] = {"samples", INTEGER_FLAG, "N", NULL, ONLY(FORCE), 0,
                      "print N phases of each motion (default 16; 8 by 8 on a torus)"},
    [FLAG_PHASE] = {"phase", REAL_FLAG, "Q", "0", ONLY(FORCE) | ONLY(SWEEP), 0,
                    "the force at this radial Mino phase alone"},
    [FLAG_PHASE_THETA] = {"phase-theta", REAL_FLAG, "Q", "0", ONLY(FORCE) | ONLY(SWEEP), 0,
                          "and at this polar Mino phase"},
    [FLAG_PERIASTRON] = {"periastron", SWITCH_FLAG, "", NULL, ONLY(INVARIANTS), 0,
                         "also delta_w, the shift of (Omega_r/Omega_phi)^2; needs e = 0"},
    [FLAG_LMODES] = {"lmodes", SWITCH_FLAG, "", NULL, ONLY(REDSHIFT) | ONLY(FORCE), 0,
                     "print the unregularized l-modes too"},
    [FLAG_COMPUTE] = {"compute", CHOICE_FLAG,
                      "orbit|flux|redshift|force|invariants|inclined-force|eccentric-invariants",
                      "redshift", ONLY(SWEEP), 0, "what each row gets"},
    [FLAG_OUTPUT] = {"output", WORD_FLAG, "FILE", NULL, ONLY(SWEEP), 0,
                     "write here, resuming if it exists"},
    [FLAG_COLUMNS] = {"columns", WORD_FLAG, "NAMES", NULL, ONLY(SWEEP), 0,
                      "for a table with no header, such as a,p,e,x"},
    [FLAG_SHARD] = {"shard", WORD_FLAG, "I/N", "1/1", ONLY(SWEEP), 0,
                    "only rows I, I + N, ...; I = 0 means N"},
    [FLAG_GAUGE] = {"gauge", CHOICE_FLAG, "org|irg", "org", LOCAL | ONLY(METRIC), 0,
                    "outgoing or ingoing radiation gauge"},
    [FLAG_BASIS] = {"basis", CHOICE_FLAG, "spheroidal|spherical", "spheroidal", LOCAL, 0,
                    "harmonics of the l-modes"},
    [FLAG_REGULARIZATION] = {"regularization", CHOICE_FLAG, "analytic|matched", "analytic", LOCAL,
                             0, "source of A and B"},
    [FLAG_FRAME] = {"frame", CHOICE_FLAG, "none|hole|centre", "none",
                    ONLY(FORCE) | ONLY(METRIC) | ONLY(SWEEP), 0,
                    "even dipole, if circular and a = 0"},
    [FLAG_TOL] = {"tol", REAL_FLAG, "TOL", "1e-8", ALL, 0, "relative tolerance"},
    [FLAG_LMAX] = {"lmax", INTEGER_FLAG, "L", "0", ALL, 0, "last multipole; 0 follows --tol"},
    [FLAG_THREADS] = {"threads", INTEGER_FLAG, "N", "0", ALL, 0,
                      "0 follows OMP_NUM_THREADS, else all cores"},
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
                       "With --t, also the position and four-velocity at that time.\n"},
    [COMMAND_HARMONIC] = {"harmonic", "a spin-weighted spheroidal harmonic and its eigenvalue", ""},
    [COMMAND_RADIAL] =
        {"radial", "the In and Up solutions of the radial Teukolsky equation",
         "A value is (KEY_re + i KEY_im) 2^KEY_exp2; the exponent is 0 from 1e-150 to 1e150.\n"},
    [COMMAND_MODE] = {"mode", "amplitudes and fluxes of one mode, without its mirror",
                      "--s 2 is psi0 and --s -2 is psi4.\n"},
    [COMMAND_FLUX] = {"flux", "total fluxes of E, Lz and Q", "Positive fluxes leave the orbit.\n"},
    [COMMAND_REDSHIFT] =
        {"redshift", "the generalized redshift of any bound orbit",
         "delta_u and z1 are the shifts of <dt/dtau> and its inverse at fixed frequencies.\n"},
    [COMMAND_FORCE] =
        {"force", "the self-force on any bound orbit",
         "ar is contravariant; at = dE/dtau, atheta and aphi = -dLz/dtau are covariant. All are\n"
         "the mean of the two sides, and ar = ar_reconstructed + ar_completion + ar_dipole.\n"},
    [COMMAND_INVARIANTS] = {"invariants",
                            "redshift, spin and tidal invariants of an equatorial orbit",
                            "With e > 0 they are delta_u and delta_psi_eccentric.\n"},
    [COMMAND_WEYL] = {"weyl", "psi0 and psi4 at a point", ""},
    [COMMAND_METRIC] =
        {"metric", "the metric perturbation at a point",
         "Keys are like h_tphi, dr_h_tphi and dt_dr_h_tphi; tetrad ones like h_lm and h_mmbar.\n"},
    [COMMAND_SWEEP] =
        {"sweep", "one of these for each orbit of a table, resumably",
         "TABLE (- for standard input) has a header that names p, and any of a, e, x and label.\n"
         "Flags give the columns that it lacks. It may hold up to 16 MiB. The output is CSV, or\n"
         "JSON Lines with --format json. Run the same command again to resume it.\n"},
};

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
            printf(" (default %s)", f == FLAG_THETA ? "pi/2" : entry->fallback);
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
         "  gsf-calc sweep orbits.csv --compute flux --output fluxes.csv\n\n"
         "Exit status: 0; 1 if the tolerance was not met (the best result is printed);\n"
         "2 for bad input; 3 for any other failure; 130 if interrupted.");
}
