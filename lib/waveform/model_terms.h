/* Reads the terms of the strain from the amplitudes of a model. */
#ifndef GSF_MODEL_TERMS_H
#define GSF_MODEL_TERMS_H

#include "inspiral/model_internal.h"
#include "waveform/term.h"

/* What that takes for one view. It refers to the model. */
typedef struct model_reader model_reader;

/* Close the reader whatever the status. */
gsf_status gsf__open_reader(const gsf_model *model, const gsf_view *view, model_reader **reader,
                            gsf_error *error);
void gsf__close_reader(model_reader *reader);

/* Appends the terms of an orbit in the box. The tolerance only says which are negligible. */
gsf_status gsf__add_model_terms(model_reader *reader, const elements *orbit, double gap,
                                double tolerance, list *terms, term_quality *quality,
                                gsf_error *error);

#endif
