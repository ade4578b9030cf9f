/* Solves an inspiral from the fluxes themselves. */
#ifndef GSF_PASSES_H
#define GSF_PASSES_H

#include "inspiral/internal.h"
#include "inspiral/pace.h"

/* What the errors of an inspiral are to meet. */
typedef struct {
    double tolerance;
    /* Sets the measure for the inspiral as it now is. */
    error_measure (*measure)(const void *context, const gsf_inspiral *inspiral);
    const void *context;
} inspiral_goal;

/* The measure of gsf_inspiral_create(), which needs no context. */
error_measure gsf__plain_measure(const void *context, const gsf_inspiral *inspiral);

double gsf__achieved(const inspiral_goal *goal, const gsf_inspiral *inspiral);

/*
 * Adds passes to an inspiral that has its plan and its start, until it meets the goal. If that is
 * GSF_OUT_OF_REACH, the message names the obstacle, and the last pass that ended stands.
 */
gsf_status gsf__refine(gsf_inspiral *inspiral, const inspiral_goal *goal, pace *progress,
                       gsf_error *error);

/* About the work of the passes that take the relative error of the fluxes between two levels. */
double gsf__passes_work(const gapped_orbit *orbit, double length, double from, double to);

#endif
