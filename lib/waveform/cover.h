/* Covers the inspiral of a waveform with panels. */
#ifndef GSF_COVER_H
#define GSF_COVER_H

#include "waveform/waveform.h"

/* An amplitude changes with e, x and ln p at most about this fast, relative to the peak. */
#define SENSITIVITY 30

/*
 * Adds panels from the end of the last one, if there is any, up to s. If they miss the tolerance,
 * `obstacle` may say why.
 */
gsf_status gsf__cover(gsf_waveform *w, const term_source *source, double s, double tolerance,
                      gsf_error *obstacle, gsf_error *error);

/* About the work of that, from the start. */
double gsf__cover_work(const gsf_waveform *w, const term_source *source, double s,
                       double tolerance);

/* The largest relative error of the amplitudes over a range of s. */
double gsf__amplitude_error(const gsf_waveform *w, gsf_interval s);

#endif
