/* The model handle, as inspirals and waveforms see it. */
#ifndef GSF_MODEL_INTERNAL_H
#define GSF_MODEL_INTERNAL_H

#include "inspiral/growth.h"
#include "inspiral/path.h"

#define DEFAULT_END_GAP 1e-4
#define LEAST_END_GAP 1e-6

static inline gsf_status check_end_gap(double end_gap, gsf_error *error)
{
    REQUIRE(end_gap == 0 || (end_gap >= LEAST_END_GAP && isfinite(end_gap)),
            "the end gap %g must be at least %g, or 0 for %g", end_gap, LEAST_END_GAP,
            DEFAULT_END_GAP);
    return GSF_OK;
}

struct gsf_model {
    gsf_box box;
    table table[TABLES];
    growth growth[TABLES]; /* All zero in a model that was loaded. */
};

static inline bool has_amplitudes(const gsf_model *model)
{
    return model && model->table[AMPLITUDE_TABLE].tolerance > 0;
}

gsf_status gsf__check_box(const gsf_box *box, gsf_error *error);

/* Fails for a model that has only been begun. */
gsf_status gsf__check_model(const gsf_model *model, gsf_error *error);

/* GSF_TOLERANCE_NOT_MET if it has not met a tolerance. `cause` may be empty. */
gsf_status gsf__judge_model(const gsf_model *model, const char *cause, gsf_error *error);

/* If an orbit is outside the box, the message is a clause that names the side. */
gsf_status gsf__find_in_box(const gsf_model *model, const gapped_orbit *orbit, double p,
                            gsf_error *error);

/* The same with a whole sentence. */
gsf_status gsf__check_in_box(const gsf_model *model, const gapped_orbit *orbit, double p,
                             gsf_error *error);

flux_law gsf__law_of_model(const gsf_model *model);

#endif
