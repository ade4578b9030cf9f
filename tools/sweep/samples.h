/*
 * Builds a model as a chain of sweeps, one for each of its rounds. Their rows are its samples.
 * These go to a journal, from which the next run takes them without computing them again.
 */
#ifndef GSF_CALC_SAMPLES_H
#define GSF_CALC_SAMPLES_H

#include "sweep/cluster.h"

#include <gsf/model.h>

typedef struct {
    const arguments *args;
    gsf_options *options;
    const char *path;    /* Of the journal. */
    const char *heading; /* Its first line, with every setting that the samples depend on. */
    gsf_model *model;    /* That of the last round. Only rank 0 has one, and only if it has work. */
    gsf_status status;   /* With which that was made. */
    gsf_error error;
} model_build;

/*
 * Replaces the model until it is finished. Every rank calls this, and rank 0 gives the exit status
 * so far. Returns one: 0 if no work is left. The message has been printed.
 */
int build_model(model_build *build, const cluster *c, int status);

#endif
