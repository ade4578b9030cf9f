/* Reads and prints numbers in the precision for which a command is being compiled. */
#ifndef GSF_CALC_VALUES_H
#define GSF_CALC_VALUES_H

#include "commands.h"

#include <gsf/gsf.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef GSF_BUILDING_QUAD
#define PRECISE(name) quad_##name
#define SINE_OF_HALF_TURNS(top, bottom) GSF_QUAD(sin)(GSF_QUAD(acos)(-1) * (top) / (bottom))
#if GSF_QUAD_IS_LONG_DOUBLE
#define READ_REAL(number) strtold(number, NULL)
#define PRINT_REAL(buffer, digits, value) snprintf(buffer, NUMBER_SIZE, "%.*Lg", digits, value)
#else
#include <quadmath.h>
#define READ_REAL(number) strtoflt128(number, NULL)
#define PRINT_REAL(buffer, digits, value)                                                          \
    quadmath_snprintf(buffer, NUMBER_SIZE, "%.*Qg", digits, value)
#endif
enum { SAFE_DIGITS = 33, FULL_DIGITS = 36 };
#else
#define PRECISE(name) double_##name
#define READ_REAL(number) strtod(number, NULL)
#if __LDBL_MANT_DIG__ > __DBL_MANT_DIG__
#define SINE_OF_HALF_TURNS(top, bottom) ((double)sinl(acosl(-1) * (top) / (bottom)))
#else
#define SINE_OF_HALF_TURNS(top, bottom) sin(acos(-1) * (top) / (bottom))
#endif
#define PRINT_REAL(buffer, digits, value) snprintf(buffer, NUMBER_SIZE, "%.*g", digits, value)
enum { SAFE_DIGITS = 15, FULL_DIGITS = 17 };
#endif

/* The force of either field. One of them is NULL. */
typedef struct {
    gsf_force *gravity;
    gsf_scalar_force *scalar;
} any_force;

/* What every command on an orbit gets. */
typedef struct {
    const arguments *args;
    gsf_options *options;
    const gsf_orbit *orbit;
    gsf_phases phases; /* From their flags, or from the position and velocity. */
    any_force *force;  /* Loaded already if the flags say so. */
    record *out;
    gsf_error *error;
} task;

typedef gsf_status runner(const task *t);
runner PRECISE(orbit), PRECISE(harmonic), PRECISE(radial), PRECISE(mode), PRECISE(flux),
    PRECISE(redshift), PRECISE(force), PRECISE(invariants), PRECISE(weyl), PRECISE(metric);
runner run_rates, run_inspiral, run_waveform; /* In double precision alone. */

/* Makes the orbit that the flags describe, sets the phases, and prints how it was found. */
gsf_status PRECISE(find_orbit)(task *t, gsf_orbit **orbit);
void PRECISE(put_elements)(const task *t, const gsf_elements *found);

/* The radial and polar numbers of --resonance. */
gsf_status PRECISE(read_resonance)(const task *t, int ratio[2]);

/* Loads the force that --load names, and takes its orbit. */
gsf_status PRECISE(load_force)(task *t, arguments *with_its_settings);

/* Computes the force unless it is loaded, and saves it if the flags say so. */
runner PRECISE(obtain_force);

/* Puts something at the task's phases, or as columns at each of a grid of phases. */
typedef gsf_status phase_writer(const task *t, gsf_real q_r, gsf_real q_theta);
typedef struct {
    int radial, polar; /* Both 0 for the task's own phases. */
} phase_samples;
gsf_status PRECISE(count_samples)(const task *t, phase_samples *samples);
gsf_status PRECISE(put_samples)(const task *t, phase_samples samples, phase_writer *put);

/* The first columns of a compact table of samples. */
#define PHASE_COLUMNS                                                                              \
    {"phase", "q_r", NULL}, {"phase_theta", "q_theta", NULL}, {"r", "r", NULL},                    \
    {                                                                                              \
        "theta", "theta", NULL                                                                     \
    }

#define TURN READ_REAL("6.28318530717958647692528676655900577")

#define FAIL(t, status, ...)                                                                       \
    (snprintf((t)->error->message, sizeof(t)->error->message, __VA_ARGS__), (status))

static inline gsf_real real_flag(const task *t, flag f)
{
    return READ_REAL(t->args->number[f]);
}

static inline gsf_real orbit_value(const gsf_orbit *orbit, gsf_orbit_quantity quantity)
{
    gsf_estimate value = {0, 0};
    gsf_orbit_get(orbit, quantity, &value, NULL);
    return value.value;
}

/* The number of points of a flag that may be a range, and point i of them. */
static inline int range_points(const task *t, flag f)
{
    return t->args->integer[f] ? t->args->integer[f] : 1;
}

static inline gsf_real range_point(const task *t, flag f, int i)
{
    char part[3][NUMBER_SIZE];
    const int last = range_points(t, f) - 1;
    if (i == 0 || split_numbers(t->args->word[f], ':', 3, part) != 3)
        return real_flag(t, f);
    return i == last ? READ_REAL(part[1])
                     : (real_flag(t, f) * (last - i) + READ_REAL(part[1]) * i) / last;
}

/* With as many digits as it takes to read it back exactly. */
static inline void spell(gsf_real value, char number[NUMBER_SIZE])
{
    for (int digits = SAFE_DIGITS; digits <= FULL_DIGITS; digits++) {
        PRINT_REAL(number, digits, value == 0 ? 0 : value);
        if (READ_REAL(number) == value)
            break;
    }
}

static inline void put_real(const task *t, const char *key, const char *suffix, gsf_real value)
{
    char number[NUMBER_SIZE];
    spell(value, number);
    record_add(t->out, key, suffix, number);
}

/* With three digits, and never rounded down. */
static inline void put_error(const task *t, const char *key, gsf_real error)
{
    char number[NUMBER_SIZE];
    PRINT_REAL(number, 3, error);
    if (READ_REAL(number) < error)
        PRINT_REAL(number, 3, error * (gsf_real)1.005);
    record_add(t->out, key, "_err", number);
}

static inline void put_estimate(const task *t, const char *key, gsf_estimate e)
{
    put_real(t, key, "", e.value);
    put_error(t, key, e.error);
}

static inline void put_complex(const task *t, const char *key, gsf_complex_estimate z)
{
    put_real(t, key, "_re", z.re);
    put_real(t, key, "_im", z.im);
    put_error(t, key, z.error);
}

static inline void put_choice(const task *t, flag f)
{
    char word[NUMBER_SIZE];
    choice_word(f, t->args->integer[f], word);
    record_add_word(t->out, flag_name(f), word);
}

static inline void put_method(const task *t, int lmax)
{
    put_choice(t, t->args->integer[FLAG_FIELD] == FIELD_GRAVITATIONAL ? FLAG_GAUGE : FLAG_FIELD);
    put_choice(t, FLAG_BASIS);
    put_choice(t, FLAG_REGULARIZATION);
    record_add_integer(t->out, "lmax", "", lmax);
}

static inline void put_fluxes(const task *t, const gsf_fluxes *f)
{
    put_estimate(t, "edot_inf", f->edot_inf);
    put_estimate(t, "edot_hor", f->edot_hor);
    put_estimate(t, "lzdot_inf", f->lzdot_inf);
    put_estimate(t, "lzdot_hor", f->lzdot_hor);
    put_estimate(t, "qdot_inf", f->qdot_inf);
    put_estimate(t, "qdot_hor", f->qdot_hor);
}

static inline void put_scaled(const task *t, const char *key, gsf_scaled z)
{
    put_complex(t, key, (gsf_complex_estimate){z.re, z.im, z.error});
    record_add_integer(t->out, key, "_exp2", z.exponent);
}

/* The first three stages take no tolerance, so their results are held against it here. */
static inline gsf_status judge(const task *t, const char *key, gsf_real error, double size)
{
    const double tolerance = strtod(t->args->number[FLAG_TOL], NULL);
    if (error <= tolerance * size)
        return GSF_OK;
    return FAIL(t, GSF_TOLERANCE_NOT_MET,
                "the relative error %.2g of %s is above the tolerance %.2g", (double)error / size,
                key, tolerance);
}

/* The status of two calls together. */
static inline gsf_status worse(gsf_status first, gsf_status second)
{
    return second == GSF_OK || !has_result(first) ? first : second;
}

#endif
