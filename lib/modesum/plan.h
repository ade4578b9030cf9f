/* The least-squares fits of one form of series, as linear maps of the modes. */
#ifndef GSF_PLAN_H
#define GSF_PLAN_H

#include "modesum/fit.h"

enum { MAX_UNKNOWNS = IS_QUAD ? 30 : 16, MAX_ROWS = 160, RANGES = 4 };

/* The fits with 0 to `terms` unknown coefficients to one range of l. */
typedef struct {
    int first, last;
    int rows, terms;
    wide effect[MAX_UNKNOWNS];    /* On the result, of each vector of the basis. */
    wide known_effect[MAX_KNOWN]; /* Of each known coefficient, apart from the fit. */
    wide *basis;                  /* [terms][rows], orthonormal. */
    wide *known_term;             /* [known][rows]: its power of L. */
    double *variance_weight;      /* [terms + 1][rows]: what the fit adds to the squared weight. */
    double *known_weight;         /* [terms + 1][known] */
} range_fit;

struct fit_plan {
    series_form form;
    int target;
    int needed; /* The terms without which there is no result at all. */
    /* Ranges that end at lmax and start ever higher, and all but the last ending sooner. */
    range_fit whole[RANGES], shorter[RANGES - 1];
    wide memory[];
};

/* The l of a row. */
static inline int row_multipole(const range_fit *range, int row)
{
    return range->first + (row ? row * (range->last - range->first) / (range->rows - 1) : 0);
}

static inline wide dot(const wide *u, const wide *v, int rows)
{
    wide sum = 0;
    for (int i = 0; i < rows; i++)
        sum += u[i] * v[i];
    return sum;
}

#endif
