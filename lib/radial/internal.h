/*
 * The radial solver, as later stages see it.
 *
 * With d theta = K dr/Delta, R_up = exp(i theta) f and R_in = Delta^-s exp(-i theta) f, where
 *
 *     Delta f'' + ((s+1) Delta' + 2iK) f' + (2 i omega (2s+1) r - lambda) f = 0,
 *
 * and for In (s, omega, m, lambda) stands for (-s, -omega, -m, lambda + 2s).
 */
#ifndef GSF_RADIAL_INTERNAL_H
#define GSF_RADIAL_INTERNAL_H

#include "numerics/lanes.h"

#include <gsf/radial.h>

#define MIN_FREQUENCY 1e-30
#define MAX_FREQUENCY 100

/* The most radians of wave through which the solver steps the In solution. */
#define MAX_WAVE_PHASE 2e5

/* Four modes of one spin and one hole. */
typedef struct {
    int s;
    bool any_scale; /* The solutions need no particular normalization, which saves steps. */
    vreal a, kappa;
    vdouble l, m;
    vreal omega, lambda;
    vreal horizon_k; /* K(r+) */
} radial_modes;

/* A radius. theta is omega tortoise - m twist. */
typedef struct {
    lane_scalar height; /* r - r+ */
    lane_scalar r, delta, inverse_delta, tortoise, twist;
} radius;

/* R and dR/dr are these times 2^exponent. */
typedef struct {
    vcplx value, slope;
    vdouble exponent;
    vdouble roundings; /* About how many of them the other solution has grown to. */
} radial_point;

GSF_PRIVATE gsf_status gsf__check_frequency(real omega, gsf_error *error);
GSF_PRIVATE radius gsf__radius(wide a, wide r);

GSF_PRIVATE radial_modes gsf__radial_modes(int s, wide a);
GSF_PRIVATE void gsf__radial_modes_set(radial_modes *modes, int lane, wide a, int l, int m,
                                       wide omega, wide lambda);

/* The solver's Up is normalized as documented. Its In times this factor is. */
GSF_PRIVATE cplx gsf__radial_in_factor(const radial_modes *modes, int lane);

/* One solution at `count` radii in ascending order. */
typedef void radial_solve_kernel(const radial_modes *modes, gsf_side side, int count,
                                 const radius *radii, radial_point *points);
DECLARE_KERNEL(radial_solve);

/* K/Delta */
LANE_INLINE vreal wavenumber(const radial_modes *modes, const radius *at)
{
    const vreal z = v_spread(at->height), horizon = v_add(modes->kappa, v_const(1));
    const vreal k = v_fma(v_mul(modes->omega, z), v_add(z, v_times(horizon, 2)), modes->horizon_k);
    return v_mul(k, v_spread(at->inverse_delta));
}

#endif
