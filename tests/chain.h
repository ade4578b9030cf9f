/* One cheap call of every public function, with arguments that a test may replace. */
#ifndef GSF_TESTS_CHAIN_H
#define GSF_TESTS_CHAIN_H

#include "support.h"

typedef struct {
    /*
     * Each gets an ordinary argument, and returns the one to use. Compilers evaluate arguments in
     * any order, so what is random must follow from the number of the site. NULL changes nothing.
     */
    double (*real)(double ordinary, int site);
    int (*integer)(int ordinary, int site);
    bool (*keep_pointer)(int site);
    /* Gets every status, with the results if there are any. `error` holds the message. */
    void (*inspect)(gsf_status status, const double *results, int count);
} chain_hooks;

/* The functions that need an orbit fall into this many links. */
enum { CHAIN_LINKS = 5 };

/*
 * Calls the functions of a link on the orbit (a, p, e, x), or for NULL those that need none. Later
 * calls go on with a NULL handle if an earlier one failed. Frees all that it makes.
 */
void run_chain(const chain_hooks *hooks, const double elements[4], int link);

#endif
