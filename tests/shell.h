/* Runs the built programs, as a user would. */
#ifndef GSF_TESTS_SHELL_H
#define GSF_TESTS_SHELL_H

#include "support.h"

#include <signal.h>

/* Standard output and error of the last command. */
extern char output[1 << 17];

/*
 * Runs a shell command in a scratch directory that lasts for the test. gsf-calc and the examples
 * are on the PATH, and $SOURCE is the source tree. Fails unless the exit status is as expected,
 * where -N is death by signal N.
 */
void shell(int expected, const char *command);

/* Runs one program, signals it once a shell condition holds, and fails unless it dies of that. */
void interrupt(int signal_number, const char *condition, const char *command);

/* The path of a file in the scratch directory, until the next call. */
const char *scratch_file(const char *name);

void assert_output(const char *part);

/* The number that follows `before` in the output. */
double number_after(const char *before);

#endif
