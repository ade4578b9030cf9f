/* What the motion alone says about the arcs of a station: their windows and their frequencies. */
#ifndef GSF_OUTLINE_H
#define GSF_OUTLINE_H

#include "arc/station.h"
#include "arc/worldline.h"

/* A step from 1 at 0 to 0 at `length`, whose spectrum ends at 2 digits/length. */
typedef struct {
    double length, digits;
} smooth_step;

/* The frequency of the motion at one radius is per_m m + per_turn (m + k). */
typedef struct {
    double per_m, per_turn;
} turning_rate;

typedef struct {
    int l;
    arc_shape shape;
    radial_place origin;
    smooth_step taper;
    smooth_step window[2];   /* By side, in (l + 1/2) rho. Its length is 0 if none is needed. */
    turning_rate extreme[2]; /* The slowest and the fastest, where the source matters. */
    double period;           /* After which the frequencies make the source repeat. */
    double reach;            /* How far beyond those of the motion the frequencies should matter. */
    double least_mixing;     /* A spherical harmonic with a smaller part in S is left out. */
    double anomalies;        /* The range of the radial anomaly. */
    double harmonics;        /* Of the anomaly, which the motion itself has. */
} arc_outline;

arc_outline gsf__arc_outline(const station *s, int l, arc_shape shape);

/* For spectra that reach further than the outline foresaw. */
static inline arc_outline stretched(arc_outline outline, double stretch)
{
    outline.reach *= stretch;
    outline.harmonics *= stretch;
    return outline;
}

/* The shortest taper that radiates nothing above the error allowed, were the motion uniform. */
double gsf__shortest_taper(const station *s, int l, double digits);

typedef struct {
    double lowest, highest;
} frequency_range;

/* The frequencies with which the motion drives the modes of one m. */
frequency_range gsf__driven_frequencies(const gsf_orbit *orbit, const arc_outline *outline, int m);

/* The frequency in t that the nodes must alias to 0, for frequencies within the outline's reach. */
double gsf__sampling_frequency(const gsf_orbit *orbit, const arc_outline *outline);

/* The step, and 1 less it. Each keeps its relative precision where it is tiny. */
void gsf__smooth_step(smooth_step step, real at, real value[2]);

/* The taper at a time t from the centre. */
real gsf__taper(const arc_outline *outline, real t);

/* (l + 1/2) times the change of rho from the station to a radius. */
real gsf__barrier_distance(const gsf_orbit *orbit, const arc_outline *outline, wide r);

/* How far an arc reaches from its centre, in one direction or the other. */
static inline double arc_length(arc_shape shape)
{
    return shape.memory + shape.taper;
}

#endif
