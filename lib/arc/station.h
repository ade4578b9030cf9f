/*
 * A station: the points of the orbit at one radius, and the arcs of the worldline through them.
 * These share their radii and their frequencies. docs/arcs.md derives the method.
 */
#ifndef GSF_STATION_H
#define GSF_STATION_H

#include "summation/probe.h"
#include "weyl/event.h"

/* An arc serves a point, and run backwards the reverse of that point. */
enum { FORWARDS, BACKWARDS, DIRECTIONS };

/* The point in the middle of an arc. */
typedef struct {
    wide polar_anomaly;
    int probe[DIRECTIONS];
} arc_centre;

/* What the arcs must know of a field, beside its modes. */
typedef struct {
    event_source *source;
    field_source
        *invert; /* Multiplies the coupling of a batch by what the source lacks; or NULL. */
} arc_field;

typedef struct {
    const field_modes *modes;
    arc_field field;
    const probe_set *probes;
    double least_cancellation; /* Under its windows. */
    wide radial_anomaly;
    int arcs;
    int directions; /* 1 if each point is its own reverse. */
    const arc_centre *centre;
} station;

/* A station's columns go by arc, direction, side and output. */
static inline int column_count(const station *s)
{
    return s->arcs * s->directions * 2 * s->probes->outputs;
}

/* Which column of the probes that is. */
static inline int column_of(const station *s, int i)
{
    const int per_probe = 2 * s->probes->outputs, point = i / per_probe;
    return s->centre[point / s->directions].probe[point % s->directions] * per_probe +
           i % per_probe;
}

/* The lengths of the arcs of a station in coordinate time, and how exact they are to be. */
typedef struct {
    double memory; /* How far into the past the source is whole. */
    double taper;  /* How long it then takes to fade, and takes in the future. */
    double digits; /* Minus the logarithm of the error allowed, relative to the terms. */
} arc_shape;

#endif
