/* The strain of one geodesic in one direction, as terms that panels interpolate. */
#ifndef GSF_TERMS_H
#define GSF_TERMS_H

#include "inspiral/pace.h"
#include "waveform/model_terms.h"

/* Where the terms come from: a model, or the chosen modes, or else all modes. */
typedef struct {
    gsf_view view;
    size_t mode_count;
    const gsf_mode_index *modes;
    int sense;              /* That of the orbit for which the modes are numbered. */
    const gsf_model *model; /* One that has amplitudes, or NULL. */
    model_reader *reader;
    pace *progress;
} term_source;

/* Checks the view and the modes of a source, and prepares the rest. Close it in any case. */
gsf_status gsf__open_terms(term_source *source, gsf_error *error);
void gsf__close_terms(term_source *source);

/* Appends the terms of an orbit to a list. `gap` is needed for a model. */
gsf_status gsf__add_terms(const term_source *source, const elements *orbit, double gap,
                          double tolerance, list *terms, term_quality *quality, gsf_error *error);

#endif
