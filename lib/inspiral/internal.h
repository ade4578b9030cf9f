/* The inspiral handle, as its solvers and the waveform see it. */
#ifndef GSF_INSPIRAL_INTERNAL_H
#define GSF_INSPIRAL_INTERNAL_H

#include "inspiral/flux_curves.h"

#include <gsf/inspiral.h>

/* What the passes over the fluxes have found, so that more of them can follow later. */
typedef struct {
    int count;
    flux_curves now, before;
    double error[MAX_FLUX_NODES][FLUX_FUNCTIONS]; /* At the nodes of `now`. */
    double tolerance[MAX_FLUX_NODES];             /* That of the fluxes there. */
    bool cut_off;                                 /* One of them has missed it. */
    bool stalled;                                 /* The last pass gained little. */
} pass_history;

/* One allocation, which may be copied. */
struct gsf_inspiral {
    gsf_inspiral_plan plan; /* With its p and its end gap filled in. */
    path_start from;
    double start[PATH_VALUES]; /* With the phases at t = 0. */
    double p_error;
    /* Each variable changes by slope(s) s, so that its error starts from zero. */
    curve slope[PATH_S];
    track track;
    path_errors errors;
    double last_rate[PATH_VALUES]; /* By t, at the last station. */
    double end, end_time;          /* The s and the t at which it ends. */
    bool plunges;                  /* That is at the end gap. */
    bool from_model;
    int flux_count;
    pass_history passes;
};

/* The change of a variable from the start to s, at a mass ratio of 1. */
static inline double change_until(const gsf_inspiral *inspiral, int variable, double s)
{
    return variable == PATH_S ? s : gsf__curve_at(&inspiral->slope[variable], s) * s;
}

/* The variables at s, with the time and the phases of the mass ratio. */
void gsf__inspiral_at(const gsf_inspiral *inspiral, double s, error_kind kind,
                      gsf_estimate value[PATH_VALUES]);

/* The s at which |t| is `time`, or the last s of the track. */
double gsf__inspiral_s(const gsf_inspiral *inspiral, double time);

/* The variables at a time. Beyond the track the body stays on its last geodesic. */
void gsf__inspiral_at_time(const gsf_inspiral *inspiral, double t, gsf_estimate value[PATH_VALUES]);

gapped_orbit gsf__inspiral_orbit(const gsf_inspiral *inspiral, double s);

/* Fails if the path leaves the box of a model before s, and says where. */
gsf_status gsf__check_path_in_box(const gsf_model *model, const gsf_inspiral *inspiral, double s,
                                  gsf_error *error);

/*
 * The azimuthal phase less that of the precession. As x passes 0 the pole passes to the other side
 * of the orbit, and the azimuth of theta_min changes by pi.
 */
static inline double polar_share(double x, double polar_phase)
{
    return x < 0 ? PI - polar_phase : polar_phase;
}

#endif
