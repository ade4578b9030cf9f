/* The values of a force's job: functions on a phase grid, which are called curves. */
#ifndef GSF_FORCE_CURVES_H
#define GSF_FORCE_CURVES_H

#include "body/interpolate.h"

#include <gsf/selfforce.h>

/*
 * The covariant components that are kept. a_theta and a_phi/sin(theta) turn over sharply near a
 * pole, so they are rotated to lie along and across the heading. The one across is odd under
 * reflection in the equator. A field keeps the first so many of them.
 */
enum { FORCE_T, FORCE_R, FORCE_ALONG, FORCE_ACROSS, FORCE_FIELD, MAX_COMPONENTS };

/* What tells the force of one field from that of another, in a saved file too. */
typedef struct {
    int spin;
    int on_equator, off_equator; /* The number of components. */
} force_kind;

static inline int component_count(const force_kind *kind, grid_shape shape)
{
    return shape.polar > 1 ? kind->off_equator : kind->on_equator;
}

/* The sign of a component of the conservative force under the reversal of both phases. */
static inline int conservative_sign(int component)
{
    return component == FORCE_T || component == FORCE_ALONG ? -1 : 1;
}

/* x u + y v, for errors that may be correlated. An unknown error times 0 is none. */
static inline gsf_estimate add_estimates(real x, gsf_estimate u, real y, gsf_estimate v)
{
    const real first = x == 0 ? 0 : REAL(fabs)(x) * u.error;
    const real second = y == 0 ? 0 : REAL(fabs)(y) * v.error;
    const real rounding = x == 0 || y == 0 ? 0 : 4 * REAL_EPSILON * REAL(fabs)(x * u.value);
    return (gsf_estimate){x * u.value + y * v.value, first + second + rounding};
}

/* From Boyer-Lindquist components to those that are kept, off the axis. */
static inline void rotate_to_heading(const heading *h, gsf_estimate a[4])
{
    const gsf_estimate theta = a[THETA], phi = a[PHI];
    a[FORCE_ALONG] = add_estimates(h->south, theta, h->east / h->sine, phi);
    a[FORCE_ACROSS] = add_estimates(h->east, theta, -h->south / h->sine, phi);
}

/* Back again, but with a_phi/sin(theta) for a_phi. */
static inline void rotate_from_heading(const heading *h, gsf_estimate a[4])
{
    const gsf_estimate along = a[FORCE_ALONG], across = a[FORCE_ACROSS];
    a[THETA] = add_estimates(h->south, along, h->east, across);
    a[PHI] = add_estimates(h->east, along, -h->south, across);
}

/*
 * The job's values are the shape of the grid, the losses of E, Lz and Q, and then curves: first
 * the parts, then the inside and outside of each l-mode. A curve holds each component at every
 * point.
 */
enum {
    FORCE_RADIAL_POINTS,
    FORCE_POLAR_POINTS,
    FORCE_COMPONENTS,
    FORCE_LOSSES,
    FORCE_CURVES = FORCE_LOSSES + 3
};
enum { FORCE_PARTS = GSF_FORCE_B + 1 };

static inline int lmode_curve(int l, gsf_side side)
{
    return FORCE_PARTS + 2 * l + (int)side;
}

/* A view of those values. */
typedef struct {
    grid_shape shape;
    int components, lmax;
    job_value *values;
} force_curves;

static inline force_curves curves_of(const job_result *result)
{
    job_value *values = result->values;
    return (force_curves){
        {(int)values[FORCE_RADIAL_POINTS].value, (int)values[FORCE_POLAR_POINTS].value},
        (int)values[FORCE_COMPONENTS].value,
        result->lmax,
        values};
}

static inline size_t curve_start(const force_curves *f, int curve, int component)
{
    return FORCE_CURVES + ((size_t)curve * f->components + component) * point_count(f->shape);
}

static inline size_t value_count(const force_curves *f)
{
    return curve_start(f, lmode_curve(f->lmax + 1, 0), 0);
}

/* Allocates a result for curves that lack only their values. */
static inline gsf_status allocate_curves(force_curves *f, job_result *result, gsf_error *error)
{
    TRY(gsf__job_allocate(result, value_count(f), error));
    result->lmax = f->lmax;
    f->values = result->values;
    f->values[FORCE_RADIAL_POINTS].value = f->shape.radial;
    f->values[FORCE_POLAR_POINTS].value = f->shape.polar;
    f->values[FORCE_COMPONENTS].value = f->components;
    return GSF_OK;
}

/* A component of a curve, at each point. */
static inline job_value *curve_values(const force_curves *f, int curve, int component)
{
    return f->values + curve_start(f, curve, component);
}

static inline grid_function curve_of(const force_curves *f, int curve, int component)
{
    return (grid_function){f->shape, component == FORCE_ACROSS, curve_values(f, curve, component)};
}

/* (outside + sign inside)/2 of an l-mode, with the error that it had before published_lmode(). */
static inline gsf_estimate stored_lmode(const force_curves *f, int l, int point, int component,
                                        int sign)
{
    gsf_estimate of[2];
    for (int side = 0; side < 2; side++) {
        const job_value v = curve_values(f, lmode_curve(l, side), component)[point];
        of[side] = (gsf_estimate){(real)v.value, (real)v.error / 2};
    }
    return combine(0.5 * sign, of[GSF_SIDE_IN], 0.5, of[GSF_SIDE_UP]);
}

#endif
