/* The fluxes of E, Lz and Q of a mode (Teukolsky and Press, Astrophys. J. 193, 443, 1974). */
#include "weyl/constants.h"

static vreal gravitational_factor(const radial_modes *modes, gsf_side side)
{
    const vreal omega = modes->omega, square = v_mul(omega, omega), k = modes->horizon_k;
    const vreal p = v_add(starobinsky_square(modes), v_times(square, 144));
    if (side == GSF_SIDE_UP) {
        /* s = +2:  4 omega^5/(pi p).      s = -2:  1/(4 pi omega^3). */
        const vmask is_static = omega.hi == 0;
        const vreal factor =
            modes->s > 0 ? v_times(v_mul(v_mul(v_mul(square, square), omega), v_inverse(p)), 4)
                         : v_inverse(v_times(v_select(is_static, p, v_mul(square, omega)), 4));
        return v_select(is_static, v_const(0), factor);
    }
    /*
     * With K = K(r+).   s = +2:  K/(4 pi (K^2 + kappa^2)), since the solver's In lacks 1/(4iK).
     *                   s = -2:  64 K (K^2 + kappa^2)(K^2 + 4 kappa^2)/(pi p).
     */
    const vreal kappa2 = v_mul(modes->kappa, modes->kappa);
    const vreal first = v_fma(k, k, kappa2), second = v_fma(k, k, v_times(kappa2, 4));
    const vreal factor = modes->s > 0 ? v_times(v_inverse(first), 0.25)
                                      : v_times(v_mul(v_mul(first, second), v_inverse(p)), 64);
    return v_mul(factor, k);
}

static vreal electromagnetic_factor(const radial_modes *modes, gsf_side side)
{
    const vreal omega = modes->omega, k = modes->horizon_k, c = v_mul(modes->a, omega);
    /* The Teukolsky-Starobinsky constant, with x the eigenvalue of s = -1: p = x^2 + 4 c (m - c).
     */
    const vreal x = v_add(modes->lambda, v_const(modes->s + 1));
    const vreal p = v_fma(x, x, v_mul(v_times(c, 4), v_sub(v_from(modes->m), c)));
    if (side == GSF_SIDE_IN)
        /* s = +1:  K/(2 pi), since the solver's In lacks 1/(2iK).   s = -1:  8 K (K^2 +
         * kappa^2)/(pi p). */
        return modes->s > 0
                   ? v_times(k, 0.5)
                   : v_mul(v_mul(v_times(k, 8), v_fma(k, k, v_mul(modes->kappa, modes->kappa))),
                           v_inverse(p));
    /* s = +1:  2 omega^3/(pi p).   s = -1:  1/(2 pi omega). */
    if (modes->s > 0)
        return v_mul(v_mul(v_mul(omega, omega), v_twice(omega)), v_inverse(p));
    const vmask is_static = omega.hi == 0;
    return v_select(is_static, v_const(0), v_inverse(v_twice(v_select(is_static, p, omega))));
}

/* omega/(4 pi) at infinity, and K/(4 pi) at the horizon. */
static vreal scalar_factor(const radial_modes *modes, gsf_side side)
{
    return v_times(side == GSF_SIDE_UP ? modes->omega : modes->horizon_k, 0.25);
}

void KERNEL(flux_factor)(const radial_modes *modes, gsf_side side, vreal *factor)
{
    /* Each of these leaves out its 1/pi. */
    static vreal (*const of_spin[3])(const radial_modes *, gsf_side) = {
        scalar_factor, electromagnetic_factor, gravitational_factor};
    const lane_scalar inverse_pi = LANE_SCALAR(1 / WIDE_PI);
    *factor = v_mul(of_spin[abs(modes->s)](modes, side), v_spread(inverse_pi));
}

void KERNEL(batch_fluxes)(const flux_weights *weights, const mode_batch *b, batch_fluxes *fluxes)
{
    vreal carried[3];
    vdouble carried_size[3], carried_error[3];
    for (int i = 0; i < 3; i++) {
        const flux_weight *w = &weights->of[i];
        const vreal part[4] = {v_scale(v_spread(w->of_m), b->modes.m),
                               v_scale(v_spread(w->of_k), b->k), v_scale(v_spread(w->of_n), b->n),
                               v_mul(v_spread(w->of_omega), b->modes.omega)};
        carried[i] = v_add(v_add(part[0], part[1]), v_add(part[2], part[3]));
        carried_size[i] =
            d_abs(part[0].hi) + d_abs(part[1].hi) + d_abs(part[2].hi) + d_abs(part[3].hi);
        carried_error[i] =
            w->error[0] * d_abs(b->modes.m) + w->error[1] * d_abs(b->k) + w->error[2] * d_abs(b->n);
    }
    for (int side = 0; side < 2; side++) {
        vreal factor;
        KERNEL(flux_factor)(&b->modes, side, &factor);
        /* A static mode carries nothing, though its amplitude may overflow. */
        const vdouble scale = d_select(factor.hi == 0, factor.hi, d_exp2(b->exponent[side]));
        const vreal norm = c_norm(c_scale_exactly(b->amplitude[side].value, scale));
        const vdouble size = d_sqrt(norm.hi);
        const vdouble noise =
            b->amplitude[side].noise * scale + normalization_error(b, side) * size;
        for (int i = 0; i < 3; i++) {
            const int entry = 2 * i + (side == GSF_SIDE_IN);
            fluxes->value[entry] = v_mul(v_mul(norm, factor), carried[i]);
            fluxes->noise[entry] =
                ((2 * size + noise) * noise * carried_size[i] + norm.hi * carried_error[i]) *
                d_abs(factor.hi);
        }
    }
}

static void add(const void *weights, void *workspace, const mode_batch *b, partial_sums *sums)
{
    (void)workspace;
    batch_fluxes fluxes;
    KERNEL(batch_fluxes)(weights, b, &fluxes);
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
