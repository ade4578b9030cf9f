/* The constants of a mode of psi0 or psi4, for kernels. */
#ifndef GSF_WEYL_CONSTANTS_H
#define GSF_WEYL_CONSTANTS_H

#include "summation/batch.h"
#include "weyl/internal.h"

/*
 * The square of the angular Teukolsky-Starobinsky constant (arXiv:1004.2276, Sec. II D), with x
 * the eigenvalue of s = -2:
 *
 *     D^2 = x^2 (x + 2)^2 + 8 c (m - c) x (5x + 6) + 48 c^2 (2x + 3 (m - c)^2).
 */
LANE_INLINE vreal starobinsky_square(const radial_modes *modes)
{
    const vreal x = v_add(modes->lambda, v_const(modes->s + 2)), c = v_mul(modes->a, modes->omega);
    const vreal rest = v_sub(v_from(modes->m), c), pair = v_mul(x, v_add(x, v_const(2)));
    const vreal linear = v_mul(v_mul(rest, x), v_add(v_times(x, 40), v_const(48)));
    const vreal quadratic = v_add(v_times(x, 96), v_times(v_mul(rest, rest), 144));
    return v_fma(pair, pair, v_mul(c, v_fma(c, quadratic, linear)));
}

/* The relative error of the normalization of R, which only amplitudes and fluxes feel. */
static inline vdouble normalization_error(const mode_batch *b, gsf_side side)
{
    /* The rounding of K(r+) turns the wave between the horizon and the first radius. */
    const vdouble turned = wave_phase_size(&b->modes, b->grid->radius);
    return LANE_EPSILON * (256 + 8 * b->l + 8 * turned + 16 * b->drift[side]);
}

/* The fluxes of a batch, without its weight. */
typedef struct {
    vreal value[FLUXES];
    vdouble noise[FLUXES];
} batch_fluxes;

/* Edot/omega over the squared amplitude of the solver's solution, on one side. */
void KERNEL(flux_factor)(const radial_modes *modes, gsf_side side, vreal *factor);

void KERNEL(batch_fluxes)(const flux_weights *weights, const mode_batch *b, batch_fluxes *fluxes);

#endif
