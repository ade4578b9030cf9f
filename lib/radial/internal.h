/*
 * The radial solver, as the kernels of later stages see it.
 *
 * It takes the wave out of each solution. With d chi = K dr/Delta,
 *
 *     R_up = exp(i chi) f,      R_in = Delta^-s exp(-i chi) f.
 *
 * For Up the Teukolsky equation (gsf/radial.h) then has polynomial coefficients,
 *
 *     Delta f'' + ((s+1) Delta' + 2iK) f' + (2 i omega (2s+1) r - lambda) f = 0,
 *
 * and for In it is the same with (s, omega, m, lambda) -> (-s, -omega, -m, lambda + 2s).
 */
#ifndef GSF_RADIAL_INTERNAL_H
#define GSF_RADIAL_INTERNAL_H

#include "numerics/lanes.h"
#include "radial/radius.h"

/* Modes of one spin and one hole, one in each lane. */
typedef struct {
    int s;
    bool any_scale; /* The solutions need no particular normalization, which saves steps. */
    vreal a, kappa;
    vdouble l, m;
    vreal omega, lambda;
    vreal horizon_k; /* K(r+) */
} radial_modes;

/* A complex number, and about how much round-off it holds. */
typedef struct {
    vcplx value;
    vdouble noise;
} noisy_value;

/* A function and its derivative by r are these times 2^exponent. */
typedef struct {
    vcplx value, slope;
    vdouble exponent;
    vdouble roundings; /* How many roundings' worth of the other solution it holds. */
} radial_point;

/*
 * A batch of modes, and where the solver leaves their f. At a turning point the other solution
 * mixes into this one, so the most roundings of it on the way `drift` its normalization.
 */
typedef struct {
    const radial_modes *modes;
    radial_point *points;
    vdouble *drift;
} radial_batch;

/* Gives f of one side at `count` radii in ascending order, for the batches of a bundle of one l. */
GSF_PRIVATE void KERNEL(radial_solve)(const radial_batch *batch, int batches, gsf_side side,
                                      int count, const radius *radii);

/* Gives R from f, with a mantissa near 1. `wave` is exp(i chi). */
GSF_PRIVATE void KERNEL(radial_restore_wave)(const radial_modes *modes, gsf_side side,
                                             const radius *at, const vcplx *wave,
                                             const radial_point *f, radial_point *full);

/* The solver's Up is normalized as documented. Its In times this factor is. */
GSF_PRIVATE cplx KERNEL(radial_in_factor)(const radial_modes *modes, int lane);

/* Leaves the caller to set l, m, omega, lambda and horizon_k. */
static inline radial_modes radial_modes_of_hole(int s, wide a)
{
    const vreal spin = v_spread(lane_scalar_of(a));
    return (radial_modes){.s = s, .a = spin, .kappa = v_spread(lane_scalar_of(horizon_kappa(a)))};
}

/* K/Delta */
LANE_INLINE vreal wavenumber(const radial_modes *modes, const radius *at)
{
    return v_fma(modes->omega, v_spread(at->of_omega),
                 v_mul(modes->horizon_k, v_spread(at->inverse_delta)));
}

/* The size of the terms of chi, below, which is how many roundings it holds. */
LANE_INLINE vdouble wave_phase_size(const radial_modes *modes, const radius *at)
{
    return d_abs(modes->omega.hi * at->tortoise.hi) + d_abs(modes->m * at->twist.hi);
}

/* exp(i chi), with chi = omega r* - m Int a dr/Delta. */
LANE_INLINE vcplx wave_factor(const radial_modes *modes, const radius *at)
{
    return c_phase(
        v_fma(modes->omega, v_spread(at->tortoise), v_scale(v_spread(at->twist), -modes->m)));
}

#endif
