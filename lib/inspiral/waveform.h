/* The waveform handle. */
#ifndef GSF_WAVEFORM_H
#define GSF_WAVEFORM_H

#include "inspiral/panel.h"

enum { MAX_PANELS = 32 };

struct gsf_waveform {
    bool evolves;
    double tolerance, duration;
    gsf_inspiral inspiral;
    wide phase[3], frequency[3]; /* Of a geodesic: radial, polar, and of the precession. */
    double frequency_error;
    int panels;
    panel panel[MAX_PANELS]; /* From the start on. */
};

#endif
