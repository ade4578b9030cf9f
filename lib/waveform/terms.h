/* The strain of one geodesic in one direction, as terms that panels interpolate. */
#ifndef GSF_TERMS_H
#define GSF_TERMS_H

#include "inspiral/model.h"
#include "inspiral/pace.h"

#include <gsf/inspiral.h>

/*
 * With E = exp(-i (m precession + k polar + n radial phase)), it adds Re(plus E) to h+, and
 * Re(cross E) to hx. This k is the azimuthal number in the plane of the orbit.
 */
typedef struct {
    int m, k, n;
    int node; /* Of the panel. */
    cplx plus, cross;
} term;

/* Where the terms come from: a model, or the chosen modes, or else all modes. */
typedef struct {
    gsf_view view;
    size_t mode_count;
    const gsf_mode_index *modes;
    int sense;              /* That of the orbit for which the modes are numbered. */
    const gsf_model *model; /* One that has amplitudes, or NULL. */
    /* For a model: Y(theta) and Y(pi - theta) by l and m, and room for its amplitudes. */
    double (*harmonic)[2];
    cplx *amplitude;
    pace *progress;
} term_source;

/* Checks the view and the modes of a source, and prepares the rest. Close it in any case. */
gsf_status gsf__open_terms(term_source *source, gsf_error *error);
void gsf__close_terms(term_source *source);

/* The size to which a tolerance refers, and the error of all the terms together. */
typedef struct {
    double size, error;
} term_quality;

/* Appends the terms of an orbit to a list. `gap` is needed for a model. */
gsf_status gsf__add_terms(const term_source *source, const elements *orbit, double gap,
                          double tolerance, list *terms, term_quality *quality, gsf_error *error);

#endif
