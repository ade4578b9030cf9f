/* A bundle of frequencies on the arcs of a station, as the kernels of lib/arc see it. */
#ifndef GSF_ARC_BUNDLE_H
#define GSF_ARC_BUNDLE_H

#include "arc/sample.h"
#include "summation/batch.h"

/* The harmonics are mixed at this many angles at a time. */
enum { BLOCK_ANGLES = BUNDLE_MODES };

/*
 * The spherical harmonics of one m along the arcs. A potential needs the mirror image of each arc
 * in the equator too, and then the angles of a node are theta and pi - theta.
 */
typedef struct {
    int m, first, last;        /* The j of its rows. It has none if last < first. */
    int first_used, last_used; /* By the bundle in hand. */
    int images;                /* 1 or 2. */
    int kinds;                 /* Y alone, or Y and LY. */
    int blocks;                /* Of each arc. */
    vreal *y;                  /* [arc][block][row][kind][BATCHES] */
    size_t room;
    spherical_basis basis;
} arc_harmonics;

/* Makes sure that the table holds the rows in which a bundle has more than `least_mixing`. */
gsf_status KERNEL(arc_tabulate)(const station *s, const sampled_arcs *arcs, const mode_batch *b,
                                double least_mixing, arc_harmonics *table, gsf_error *error);

/* X, dX and ddX of both solutions at a node, in units of those at the station. */
typedef struct {
    vcplx x[2][3];
} radial_operands;

/* The integrals over one arc. A solution weighs the source, and gives the amplitude of the other.
 */
typedef struct {
    vcplx of[DIRECTIONS][2][2][2]; /* [direction][image][side of the field][solution] */
    int images;
    vdouble harmonic_size; /* The largest |S| on it. */
} arc_integrals;

/* Sets the operands at every node, and the round-off of an integral for S = 1. */
void KERNEL(arc_operands)(const sampled_arcs *arcs, const mode_batch *b, radial_operands *operands,
                          vdouble noise[2][2]);

void KERNEL(arc_integrate)(const sampled_arcs *arcs, int arc, const arc_harmonics *table,
                           const mode_batch *b, const radial_operands *operands,
                           arc_integrals *out);

/* What the points of a station share of a batch's field. */
typedef struct {
    vcplx radial[2][JET_MAX_ORDER + 1]; /* The derivatives of R_in and R_up. */
    vcplx by_t_and_phi[JET_MAX_TERMS];  /* What those derivatives bring, by monomial. */
    monomial term[JET_MAX_TERMS];
    vcplx factor[2];     /* coupling/Wronskian, for an even and an odd source. */
    vdouble noise[2][2]; /* From arc_operands(). */
} station_field;

void KERNEL(arc_field_start)(const station *s, const sampled_arcs *arcs, mode_batch *b,
                             station_field *field);

/* A frequency's part of an output, with its round-off. */
typedef struct {
    vreal value;
    vdouble noise;
} arc_term;

/* Sets the outputs at the points that an arc serves, by direction and side. */
void KERNEL(arc_observe)(const station *s, int arc, const mode_batch *b, const station_field *field,
                         const arc_integrals *integrals, arc_term *terms);

#endif
