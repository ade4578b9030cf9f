/* Turns Ctrl-C and SIGTERM into a clean stop. */
#ifndef GSF_CALC_SIGNALS_H
#define GSF_CALC_SIGNALS_H

#include <stdbool.h>

/* Catches SIGINT and SIGTERM, except one that the caller has set to be ignored. */
void catch_signals(void);

bool interrupted(void);

/* Ends the process by the signal that was caught, if any. Only so does a shell loop stop too. */
void die_if_interrupted(void);

#endif
