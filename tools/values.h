/* Reads and prints numbers in the precision for which a command is being compiled. */
#ifndef GSF_CALC_VALUES_H
#define GSF_CALC_VALUES_H

#include "commands.h"

#include <gsf/gsf.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef GSF_BUILDING_QUAD
#include <quadmath.h>
#define PRECISE(name) quad_##name
#define READ_REAL(number) strtoflt128(number, NULL)
#define PRINT_REAL(buffer, digits, value)                                                          \
    quadmath_snprintf(buffer, NUMBER_SIZE, "%.*Qg", digits, value)
enum { SAFE_DIGITS = 33, FULL_DIGITS = 36 };
#else
#define PRECISE(name) double_##name
#define READ_REAL(number) strtod(number, NULL)
#define PRINT_REAL(buffer, digits, value) snprintf(buffer, NUMBER_SIZE, "%.*g", digits, value)
enum { SAFE_DIGITS = 15, FULL_DIGITS = 17 };
#endif

/* What every command on an orbit gets. */
typedef struct {
    const arguments *args;
    const gsf_options *options;
    const gsf_orbit *orbit;
    record *out;
    gsf_error *error;
} task;

typedef gsf_status runner(const task *t);
runner PRECISE(redshift), PRECISE(force), PRECISE(invariants), PRECISE(weyl), PRECISE(metric);

static inline gsf_real real_flag(const task *t, flag f)
{
    return READ_REAL(t->args->number[f]);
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
    record_add_word(t->out, flag_name(f), t->args->word[f]);
}

static inline void put_method(const task *t, int lmax)
{
    put_choice(t, FLAG_GAUGE);
    put_choice(t, FLAG_BASIS);
    put_choice(t, FLAG_REGULARIZATION);
    record_add_integer(t->out, "lmax", "", lmax);
}

/* The status of two calls together. */
static inline gsf_status worse(gsf_status first, gsf_status second)
{
    return second == GSF_OK || !has_result(first) ? first : second;
}

#endif
