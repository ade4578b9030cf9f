/* The fluxes of E, Lz and Q of a mode (Teukolsky and Press, Astrophys. J. 193, 443, 1974). */
#include "weyl/constants.h"

/* Edot/omega over the squared amplitude of the solver's solution, on one side. */
static vreal flux_factor(const radial_modes *modes, gsf_side side)
{
    const vreal omega = modes->omega, square = v_mul(omega, omega), k = modes->horizon_k;
    const vreal p = v_add(starobinsky_square(modes), v_times(square, 144));
    const lane_scalar inverse_pi = LANE_SCALAR(1 / WIDE_PI);
    if (side == GSF_SIDE_UP) {
        /* s = +2:  4 omega^5/(pi p).      s = -2:  1/(4 pi omega^3). */
        const vmask is_static = omega.hi == 0;
        const vreal factor =
            modes->s > 0 ? v_times(v_mul(v_mul(v_mul(square, square), omega), v_inverse(p)), 4)
                         : v_inverse(v_times(v_select(is_static, p, v_mul(square, omega)), 4));
        return v_select(is_static, v_const(0), v_mul(factor, v_spread(inverse_pi)));
    }
    /*
     * With K = K(r+).   s = +2:  K/(4 pi (K^2 + kappa^2)), since the solver's In lacks 1/(4iK).
     *                   s = -2:  64 K (K^2 + kappa^2)(K^2 + 4 kappa^2)/(pi p).
     */
    const vreal kappa2 = v_mul(modes->kappa, modes->kappa);
    const vreal first = v_fma(k, k, kappa2), second = v_fma(k, k, v_times(kappa2, 4));
    const vreal factor = modes->s > 0 ? v_times(v_inverse(first), 0.25)
                                      : v_times(v_mul(v_mul(first, second), v_inverse(p)), 64);
    return v_mul(v_mul(factor, k), v_spread(inverse_pi));
}

void KERNEL(batch_fluxes)(const carter_weights *weights, const mode_batch *b, batch_fluxes *fluxes)
{
    /* E, Lz and Q go as omega, m and this (Sago et al., arXiv:gr-qc/0511151). */
    const vreal of_m = v_scale(v_spread(weights->of_m), b->modes.m);
    const vreal of_k = v_scale(v_spread(weights->of_k), b->k);
    const vreal carter = v_fma(v_spread(weights->of_omega), b->modes.omega, v_add(of_m, of_k));
    const vreal carried[3] = {b->modes.omega, v_from(b->modes.m), v_twice(carter)};
    const vdouble carried_size[3] = {d_abs(b->modes.omega.hi), d_abs(b->modes.m),
                                     2 * (d_abs(of_m.hi) + d_abs(of_k.hi) + d_abs(carter.hi))};
    for (int side = 0; side < 2; side++) {
        const vreal factor = flux_factor(&b->modes, side);
        /* A static mode carries nothing, though its amplitude may overflow. */
        const vdouble scale = d_select(factor.hi == 0, factor.hi, d_exp2(b->exponent[side]));
        const vreal norm = c_norm(c_scale_exactly(b->amplitude[side].value, scale));
        const vdouble size = d_sqrt(norm.hi);
        const vdouble noise =
            b->amplitude[side].noise * scale + normalization_error(b, side) * size;
        for (int i = 0; i < 3; i++) {
            const int entry = 2 * i + (side == GSF_SIDE_IN);
            fluxes->value[entry] = v_mul(v_mul(norm, factor), carried[i]);
            fluxes->noise[entry] = (2 * size + noise) * noise * d_abs(factor.hi) * carried_size[i];
        }
    }
}

static void add(const void *carter, void *workspace, const mode_batch *b, partial_sums *sums)
{
    (void)workspace;
    batch_fluxes fluxes;
    KERNEL(batch_fluxes)(carter, b, &fluxes);
    for (int i = 0; i < FLUXES; i++) {
        const vreal term = v_scale_exactly(fluxes.value[i], b->weight);
        const vdouble size = d_abs(term.hi), noise = fluxes.noise[i] * b->weight;
        measure_term(sums, size * sums->inverse_threshold[i], noise * sums->inverse_threshold[i]);
        if (sums->measure_only)
            continue;
        add_term(sums, 0, i, term, noise);
        add_term(sums, 0, FLUXES + i, v_from(size), d_all(0));
    }
}

summand KERNEL(flux_summand)(void)
{
    return (summand){.add = add};
}
