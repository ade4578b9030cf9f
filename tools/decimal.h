/* Prints doubles as printf() does, several times faster. A year of a signal has ten million. */
#ifndef GSF_CALC_DECIMAL_H
#define GSF_CALC_DECIMAL_H

#include <stdbool.h>

/*
 * Writes what "%*.*g" would with this width and from 2 to 17 digits, or if `scientific` what
 * "%*.*e" would with as many digits in all. Needs room for 64 bytes, adds no NUL, and returns the
 * end.
 */
char *add_decimal(char *at, double value, int digits, bool scientific, int width);

#endif
