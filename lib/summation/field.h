/* What the engine must be told about a field, and about the quantities to be made of its modes. */
#ifndef GSF_FIELD_H
#define GSF_FIELD_H

#include "summation/window.h"

/* Kernels alone see inside these two; see summation/batch.h. */
typedef struct mode_batch mode_batch;
typedef struct partial_sums partial_sums;

/* The physics of a field: it sets the `term` and `coupling` of a batch. */
typedef void field_source(mode_batch *b);

/* The modes of a field, and where they are wanted. */
typedef struct {
    const gsf_orbit *orbit; /* NULL for vacuum modes, which have no source either. */
    wide a;
    int s;
    field_source *source;
    field_points points;
    bool any_scale; /* Only the field is wanted, and no amplitude of a normalized solution. */
    bool signed_amplitudes; /* The sign of S matters: it does not in a field or a flux. */
    bool has_parity;        /* The modes with l + m + k odd vanish. */
    bool lingers;           /* Its modes act for a time of about a/l outside the light cone. */
    bool lean_grids;        /* High harmonics may take grids that resolve their integrals alone. */
    window_use windows;
    double cancellation; /* The logarithm of the factor by which windows let a sum cancel. */
} field_modes;

/*
 * What each mode adds to a sum. A thread calls `start`, then `add` for each batch of a piece of
 * a multipole, then `finish`. The three share a workspace. All but `add` may be NULL.
 */
typedef struct {
    size_t (*workspace_size)(const void *context);
    void (*start)(const void *context, void *workspace);
    void (*add)(const void *context, void *workspace, const mode_batch *b, partial_sums *sums);
    void (*finish)(const void *context, void *workspace, partial_sums *sums);
} summand;

typedef summand summand_kernel(void);

/* How far in l the re-expansion in spherical harmonics is followed. */
enum { MAX_REACH = 64 };

#endif
