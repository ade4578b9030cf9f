/* The steps from a law of the fluxes to a finished inspiral, which both of its solvers take. */
#ifndef GSF_SOLUTION_H
#define GSF_SOLUTION_H

#include "inspiral/internal.h"

/* The path that a law gives to a plan. */
typedef struct {
    path_equations path;
    double length;
    bool whole;       /* It reaches the end gap. */
    double time_by_p; /* If its p was found: the derivative of its time. */
    linear_path linear;
    curve slope[PATH_S];
    double of_fit[PATH_VALUES]; /* The errors of those curves. */
} solution;

/* Sets the path and its length. A search for p begins at the start that `from` has. */
gsf_status gsf__lay_out(const gsf_inspiral_plan *plan, const path_start *from, flux_law law,
                        solution *s, gsf_error *error);

/* Sets the rest. With `detailed`, the stations resolve a law that has many terms. */
gsf_status gsf__integrate(solution *s, bool detailed, gsf_error *error);

/* Completes the errors, and replaces the path of an inspiral that has its plan. */
gsf_status gsf__store(const solution *s, const path_errors *errors, gsf_inspiral *inspiral,
                      gsf_error *error);

#endif
