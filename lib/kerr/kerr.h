/* The Kerr geometry about a point, in Boyer-Lindquist coordinates and signature (+,-,-,-). */
#ifndef GSF_KERR_H
#define GSF_KERR_H

#include "numerics/jet.h"

#include <gsf/orbit.h>

/*
 * A first-order change of a real function is taken as Im f(x + i COMPLEX_STEP dx)/COMPLEX_STEP,
 * which is exact to round-off. That is why the mass, spin and radius here may be complex.
 */
#define COMPLEX_STEP 0x1p-200

/* The jets of which the metric and tetrad are made. */
typedef struct {
    cplx mass, a;
    jet r, sine, cosine, delta, sigma;
} kerr;

/* A symmetric tensor and, up to `order`, its partial derivatives by the last indices. */
typedef struct {
    int order;
    cplx at[4][4], d[4][4][4], dd[4][4][4][4];
} tensor;

/* The inverse metric, the Christoffel symbols and, for order 2, their derivatives. */
typedef struct {
    cplx inverse[4][4], gamma[4][4][4], dgamma[4][4][4][4];
} connection;

/* Kinnersley's tetrad. */
enum { TETRAD_L, TETRAD_N, TETRAD_M, TETRAD_MBAR };

/* The real part of the mass must be 1. */
GSF_PRIVATE kerr gsf__kerr(int order, cplx mass, cplx a, cplx r, real theta);

/* The same where r and theta are functions of any four variables. */
GSF_PRIVATE kerr gsf__kerr_along(cplx mass, cplx a, const jet *r, const jet *theta);

GSF_PRIVATE void gsf__kerr_metric_jets(const kerr *k, jet g[4][4]);
GSF_PRIVATE void gsf__kerr_metric(const kerr *k, tensor *g);

/* The contravariant components e[vector][coordinate], for real arguments. */
GSF_PRIVATE void gsf__kerr_tetrad(const kerr *k, jet e[4][4]);

/* Sets the components ab and ba from a jet. */
GSF_PRIVATE void gsf__tensor_set(tensor *t, int a, int b, const jet *value);

/* For any metric of order 1 or 2. */
GSF_PRIVATE void gsf__connection(const tensor *g, connection *c);

/* The background at the body. */
typedef struct {
    real u[4], u_lower[4];
    real u_dot[4]; /* du/d tau = -Gamma u u */
    tensor g;
    connection c;
} comoving;

GSF_PRIVATE void gsf__comoving(real a, const gsf_orbit_state *state, int order, comoving *body);

/* Refuses a point that is not outside the horizon, and one on the axis unless `axis`. */
GSF_PRIVATE gsf_status gsf__check_point(real a, const gsf_point *point, bool axis,
                                        gsf_error *error);

static inline bool is_off_axis(real theta)
{
    return REAL(sin)(theta) > 4 * DBL_EPSILON;
}

/* For what needs the geometry at the body, which a polar orbit takes across the axis. */
static inline gsf_status check_body(const gsf_point *body, gsf_error *error)
{
    CHECK(is_off_axis(body->theta), GSF_OUT_OF_REACH,
          "at t = %g the body is on the axis, where the coordinates are singular", (double)body->t);
    return GSF_OK;
}

/* A step along a real h that is negligible however large h is. */
static inline real complex_step_for(const tensor *h)
{
    double size = 1;
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            size += size_of(real_part(h->at[a][b]));
            for (int d = 0; d < 4; d++)
                size += size_of(real_part(h->d[a][b][d])) + size_of(real_part(h->dd[a][b][d][d]));
        }
    return COMPLEX_STEP / size;
}

/* g += step h, to the order of g. */
static inline void add_to_metric(tensor *g, cplx step, const tensor *h)
{
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            g->at[a][b] += step * h->at[a][b];
            for (int d = 0; d < 4; d++) {
                g->d[a][b][d] += step * h->d[a][b][d];
                for (int e = 0; e < 4 && g->order >= 2; e++)
                    g->dd[a][b][d][e] += step * h->dd[a][b][d][e];
            }
        }
}

static inline cplx contract(const cplx t[4][4], const real u[4], const real v[4])
{
    cplx sum = 0;
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++)
            sum += t[a][b] * (u[a] * v[b]);
    return sum;
}

#endif
