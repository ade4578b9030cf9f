/* Chebyshev series along an inspiral. */
#ifndef GSF_CURVE_H
#define GSF_CURVE_H

#include "core/real.h"

enum { MAX_NODES = 112 };

/* It holds its own memory, so that it may be copied. The constant term is c[0]/2, as in GSL. */
typedef struct {
    int nodes;
    double first, last; /* The variable at the start and at the end. */
    double c[MAX_NODES];
} curve;

/* Node 0 is nearest to the start. */
static inline double chebyshev_node(double first, double last, int nodes, int i)
{
    return (first + last + (first - last) * cos(PI * (i + 0.5) / nodes)) / 2;
}

static inline double node_of(const curve *c, int i)
{
    return chebyshev_node(c->first, c->last, c->nodes, i);
}

/* Sets the coefficients from a value at each node. */
void gsf__curve_fit(curve *c, const double *values);
double gsf__curve_at(const curve *c, double u);

#endif
