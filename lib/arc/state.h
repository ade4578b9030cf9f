/* What the arcs keep from one multipole to the next. */
#ifndef GSF_ARC_STATE_H
#define GSF_ARC_STATE_H

#include "arc/arcs.h"
#include "arc/band.h"

/* The steps and windows have this many digits more than the allowance needs, for their edges. */
#define SPARE_DIGITS 3

/* Round-off leaves no use for more. */
#define MOST_DIGITS (-log(LANE_EPSILON) - 1)

typedef struct {
    double length, digits; /* See arc_shape. */
    double stretch;        /* Of the reach of the bands. */
} arc_design;

typedef struct {
    station station;
    arc_design design;
    double missed;     /* What its arcs were found to miss, as a part of the size of the terms. */
    double field_size; /* That which explains its last l-modes. */
    bool agrees;       /* It has passed its calibration. */
} station_state;

struct arc_method {
    arc_setting setting;
    band_functions kernel;
    int threads, stations;
    crew *crew;
    band_runner *runner[MAX_TEAM];
    station_state *state;
    arc_centre *centres;
    int checked_l;
    double least_length; /* That a calibration has shown to be needed; or infinity. */

    /* Of the multipole in hand. The arrays are by column. */
    const multipole_request *request;
    const gsf_estimate *scanned;
    int first_station; /* Of the tasks in hand. */
    double work_limit; /* Of one station in a calibration. */
    gsf_estimate *modes, *trial, *longer;
    double *size;    /* Of the terms. */
    double *allowed; /* The error. */
};

/* Notes how large the field is at a station, by the largest of its l-modes. */
void gsf__measure_field(station_state *state, int l, const gsf_estimate *modes);

/*
 * Sets the size of the terms of each column, from the field that was measured at `measured_l`.
 * Returns the digits that the allowance then takes.
 */
double gsf__set_term_sizes(arc_method *a, const station_state *state, int measured_l);

/* The length that does at a high l, with a margin. */
double gsf__usual_length(const station *s, int l, double digits);

/* In the units of a contribution's work. */
double gsf__arc_work(const station *s, int l, const arc_design *design);

/* Computes the multipole in hand at a station. This may stretch the design. */
gsf_status gsf__run_arcs(arc_method *a, const station *s, int thread, arc_design *design,
                         gsf_estimate *modes, gsf_error *error);

/* Lengthens the arcs until they agree with the scan, or without one with longer arcs. */
gsf_status gsf__lengthen_arcs(arc_method *a, station_state *state, int thread, gsf_error *error);

/* Tries shorter arcs against the l-modes in hand, and keeps the shortest that agrees. */
gsf_status gsf__shorten_arcs(arc_method *a, station_state *state, int thread, double digits,
                             gsf_error *error);

#endif
