/* The self-force of any field on a phase grid: what its job leaves for the handle. */
#ifndef GSF_FORCE_H
#define GSF_FORCE_H

#include "body/interpolate.h"

#include <gsf/selfforce.h>
#include <string.h>

/* The first and only member of the handle of a force. */
typedef struct {
    gsf_orbit *orbit;
    gsf_settings settings;
    job_result result;
} body_force;

/*
 * The covariant components that are kept. a_theta and a_phi/sin(theta) turn over sharply near a
 * pole, so they are rotated to lie along and across the heading. The one across is odd under
 * reflection in the equator, and so gravity leaves it out there. A scalar field adds its value.
 */
enum { FORCE_T, FORCE_R, FORCE_ALONG, FORCE_ACROSS, FORCE_FIELD, MAX_COMPONENTS };

static inline int component_count(grid_shape shape)
{
    return shape.scalar ? MAX_COMPONENTS : (shape.polar > 1 ? FORCE_FIELD : FORCE_ACROSS);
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
    FORCE_IS_SCALAR,
    FORCE_LOSSES,
    FORCE_CURVES = FORCE_LOSSES + 3
};
enum { FORCE_PARTS = GSF_FORCE_B + 1 };

static inline int lmode_curve(int l, gsf_side side)
{
    return FORCE_PARTS + 2 * l + (int)side;
}

static inline size_t curve_start(grid_shape shape, int curve, int component)
{
    return FORCE_CURVES + ((size_t)curve * component_count(shape) + component) * point_count(shape);
}

static inline grid_shape shape_of_result(const job_result *result)
{
    return (grid_shape){(int)result->values[FORCE_RADIAL_POINTS].value,
                        (int)result->values[FORCE_POLAR_POINTS].value, false,
                        result->values[FORCE_IS_SCALAR].value != 0};
}

static inline void store_shape(grid_shape shape, job_result *result)
{
    result->values[FORCE_RADIAL_POINTS].value = shape.radial;
    result->values[FORCE_POLAR_POINTS].value = shape.polar;
    result->values[FORCE_IS_SCALAR].value = shape.scalar;
}

static inline grid_function curve_of(const job_result *result, grid_shape shape, int curve,
                                     int component)
{
    return (grid_function){shape, component == FORCE_ACROSS,
                           result->values + curve_start(shape, curve, component)};
}

/* Sets the caller's pointer to a handle of either kind. All pointers to structures are alike. */
static inline void hand_over(body_force *made, void *force)
{
    memcpy(force, &made, sizeof(body_force *));
}

/* Runs the job of a force on an orbit. */
typedef gsf_status force_runner(const gsf_orbit *orbit, const gsf_options *options,
                                job_result *result, gsf_error *error);

/* These serve the functions of the same names in the API. */
gsf_status gsf__force_create(force_runner *run, const gsf_orbit *orbit, const gsf_options *options,
                             void *force, gsf_error *error);
void gsf__force_free(body_force *force);
gsf_status gsf__force_fourier(const body_force *force, int part, int nmax, int kmax,
                              gsf_complex_estimate (*coefficients)[4], gsf_error *error);

/* A curve at one point of the torus. */
typedef struct {
    gsf_estimate lower[MAX_COMPONENTS]; /* In Boyer-Lindquist coordinates, and then the field. */
    gsf_estimate east;                  /* a_phi/sin(theta), which stays finite at a pole. */
    orbit_node radial, polar;
} force_point;

gsf_status gsf__force_at(const body_force *force, int curve, real q_r, real q_theta,
                         force_point *value, gsf_error *error);

/* The curve of an l-mode, if the force has it. */
gsf_status gsf__force_lmode_curve(const body_force *force, gsf_side side, int l, int *curve,
                                  gsf_error *error);

#endif
