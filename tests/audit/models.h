/* Small models round a random orbit, for the families that judge what a model serves. */
#ifndef GSF_AUDIT_MODELS_H
#define GSF_AUDIT_MODELS_H

#include "audit.h"

typedef struct {
    elements orbit;
    settings settings;
    double amplitude_tolerance;
    gsf_box box;
} model_case;

/* The box holds the inspiral of its orbit while the gap changes by this part, either way. */
#define SAFE_PART 0.02

model_case draw_model_case(audit_case *c, bool amplitudes);

/* With the options of the job. NULL after a failure. */
gsf_model *build_model(job *j, const model_case *drawn);

#endif
