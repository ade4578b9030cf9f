/* The commands that compute one result. Their sources are compiled in each precision. */
#ifndef GSF_CALC_COMMANDS_H
#define GSF_CALC_COMMANDS_H

#include "record.h"
#include "sweep/names.h"

typedef struct {
    /* Fills the record if the status is GSF_OK or GSF_TOLERANCE_NOT_MET. */
    gsf_status (*run)(const arguments *args, gsf_options *options, record *out, gsf_error *error);
    /* The shortest spelling of the value that a normalized number has in this precision. */
    void (*respell)(const char *number, char shortest[NUMBER_SIZE]);
    /* Turns the numbers of a row that has another form into a, p, e and x. */
    gsf_status (*convert)(orbit_form form, char element[ELEMENTS][NUMBER_SIZE], gsf_error *error);
} calculator;

extern const calculator double_calculator, quad_calculator;

static inline const calculator *calculator_for(const arguments *args)
{
#ifdef GSF_HAVE_QUAD
    if (args->integer[FLAG_PRECISION])
        return &quad_calculator;
#endif
    (void)args;
    return &double_calculator;
}

static inline bool has_result(gsf_status status)
{
    return status == GSF_OK || status == GSF_TOLERANCE_NOT_MET;
}

static inline int exit_status(gsf_status status)
{
    switch (status) {
    case GSF_OK:
        return 0;
    case GSF_TOLERANCE_NOT_MET:
        return EXIT_INEXACT;
    case GSF_INVALID_ARGUMENT:
    case GSF_NO_ORBIT:
    case GSF_NOT_SUPPORTED:
    case GSF_BAD_DATA:
        return EXIT_BAD_INPUT;
    case GSF_CANCELLED:
        return EXIT_INTERRUPTED;
    default:
        return EXIT_FAILED;
    }
}

#endif
