/* One cheap call of every public function, with arguments that a test may replace. */
#ifndef GSF_TESTS_CHAIN_H
#define GSF_TESTS_CHAIN_H

#include "support.h"

typedef struct {
    /* Each gets an ordinary argument, and returns the one to use. */
    double (*real)(double ordinary);
    int (*integer)(int ordinary);
    bool (*keep_pointer)(void);
    /* Gets every status, with the results if there are any. `error` holds the message. */
    void (*inspect)(gsf_status status, const double *results, int count);
} chain_hooks;

/*
 * Calls the functions that need the orbit (a, p, e, x), or for NULL those that need none. Later
 * calls go on with a NULL handle if an earlier one failed. Frees all that it makes.
 */
void run_chain(const chain_hooks *hooks, const double elements[4]);

#endif
