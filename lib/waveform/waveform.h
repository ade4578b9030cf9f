/* The waveform handle. */
#ifndef GSF_WAVEFORM_H
#define GSF_WAVEFORM_H

#include "inspiral/internal.h"
#include "waveform/panel.h"

enum { MAX_PANELS = 32 };

/* The latest time of a geodesic. */
#define MAX_TIME 1e18

/* The part of the tolerance that the approximations of the synthesis may take. */
#define BLOCK_SHARE 0.02

struct gsf_waveform {
    bool evolves;
    double tolerance;
    gsf_inspiral inspiral;
    double duration;             /* The largest |t| of the signal. */
    double accepted;             /* The same before the inspiral was refined, if that is more. */
    bool plunges;                /* The signal ends at the end gap. */
    wide phase[3], frequency[3]; /* Of a geodesic: radial, polar, and of the precession. */
    double frequency_error;
    int panels;
    panel panel[MAX_PANELS]; /* From t = 0 on. */
};

/* The panel that holds s. */
static inline const panel *panel_at(const gsf_waveform *w, double s)
{
    const panel *p = w->panel;
    while (s > p->last && p + 1 < w->panel + w->panels)
        p++;
    return p;
}

/* What errors of the three phases and of s do to the strain. */
static inline double dephasing(const panel *p, const double phase_error[3], gsf_estimate s)
{
    const double steepness = gsf__steepness(p, s.value - s.error, s.value + s.error);
    double sum = p->path_error + (steepness > 0 ? steepness * s.error : 0);
    for (int i = 0; i < 3; i++)
        sum += p->swing[i] > 0 ? p->swing[i] * phase_error[i] : 0;
    return fmin(sum, 2 * p->peak);
}

#endif
