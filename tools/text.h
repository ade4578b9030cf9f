/* Growing strings, and the syntax of numbers. gsf-calc never leaves the "C" locale. */
#ifndef GSF_CALC_TEXT_H
#define GSF_CALC_TEXT_H

#include <stdbool.h>
#include <stddef.h>

/* The exit statuses of gsf-calc. */
enum { EXIT_INEXACT = 1, EXIT_BAD_INPUT = 2, EXIT_FAILED = 3, EXIT_INTERRUPTED = 130 };

/* Prints "gsf-calc: ..." on standard error, and returns `status`. */
int complain(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Makes room for `count` items, or ends the program with a message. */
void *resize(void *items, size_t count, size_t size);

/* Starts as {0}. Once anything is added, `data` is terminated by NUL. */
typedef struct {
    char *data;
    size_t length, capacity;
} text;

void text_add(text *t, const char *bytes, size_t length);
void text_format(text *t, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_add_json(text *t, const char *string);

/* Quotes a cell, and disarms what a spreadsheet would take for a formula. */
void text_add_csv(text *t, const char *string);
void text_free(text *t);

enum { NUMBER_SIZE = 80 };

/* Rewrites a decimal number, perhaps with Fortran's exponent, for strtod(). False if it is none. */
bool normalize_number(const char *written, char normal[NUMBER_SIZE]);

#endif
