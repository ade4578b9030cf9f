/*
 * A polynomial in a, the gap, e and x whose values are sparse vectors: the flux functions, or the
 * amplitudes of many modes. It is a sum of products of Newton's polynomials on Leja's nodes. Each
 * term comes from one orbit, and changes nothing at the orbits before it. See docs/models.md.
 */
#ifndef GSF_TABLE_H
#define GSF_TABLE_H

#include "inspiral/flux_functions.h"
#include "inspiral/list.h"

#include <stdint.h>

typedef enum { RATES_TABLE, AMPLITUDE_TABLE, TABLES } table_kind;

enum { AXIS_A, AXIS_GAP, AXIS_E, AXIS_X, AXES };
enum { AXIS_NODES = 64 };

/* A coordinate, which is mapped to z from -1 to 1. If its ends are equal, z is the first node. */
typedef struct {
    double low, high;
    double node[AXIS_NODES];
    double scale[AXIS_NODES]; /* Makes each polynomial 1 at its own node. */
} axis;

static inline bool varies(const axis *a)
{
    return a->high > a->low;
}

/* The flux functions have an error each. The amplitudes have one, in the first place. */
enum { ERROR_GROUPS = FLUX_FUNCTIONS };

/* What a place in a vector holds: the index of a flux function, or a packed mode. */
typedef uint64_t table_key;

typedef struct {
    uint32_t place;
    cplx value;
} table_entry;

typedef struct {
    unsigned char degree[AXES];
    size_t end; /* Its entries follow those of the term before, up to here. */
} table_term;

typedef struct {
    table_kind kind;
    double tolerance;           /* 0 if the model has no such table. */
    double error[ERROR_GROUPS]; /* Times the weight. For amplitudes, relative to the size. */
    axis axis[AXES];
    list keys, terms, entries;
} table;

/* Errors count with this weight, from 0 to 1. It is small where an inspiral spends little time. */
double gsf__table_weight(table_kind kind, double gap);

static inline double gsf__table_error(const table *t, int group, double gap)
{
    return t->error[group] / gsf__table_weight(t->kind, gap);
}

static inline double table_achieved(const table *t)
{
    return fmax(t->error[0], fmax(t->error[1], t->error[2]));
}

/* Sets the axes of a table that has its kind, to reach from one corner to the other. */
void gsf__table_span(table *t, const gapped_orbit *low, const gapped_orbit *high);

/* Sets the scales of an axis from its nodes. Returns whether those are sound. */
bool gsf__axis_prepare(axis *a);

/* Between orbits and z. An orbit outside the axes is brought to their ends. */
void gsf__table_locate(const table *t, const gapped_orbit *orbit, double z[AXES]);
gapped_orbit gsf__table_orbit(const table *t, const double z[AXES]);

/* Gives a value for each key. */
void gsf__table_evaluate(const table *t, const double z[AXES], cplx *values);

/* The same for the rates, each of whose terms has every function. */
void gsf__table_functions(const table *t, const double z[AXES], double q[FLUX_FUNCTIONS]);

gsf_status gsf__table_copy(const table *t, table *copy, gsf_error *error);
void gsf__table_free(table *t);

#endif
