/* From the solver's f to the solutions R of gsf/radial.h. */
#include "radial/internal.h"

void KERNEL(radial_restore_wave)(const radial_modes *modes, gsf_side side, const radius *at,
                                 const vcplx *wave, const radial_point *f, radial_point *full)
{
    /* R = factor f, and growth = factor'/factor. */
    vcplx factor = *wave, growth = c_turn(c_real(wavenumber(modes, at)));
    if (side == GSF_SIDE_IN) {
        factor = c_conjugate(factor);
        for (int k = 0; k < abs(modes->s); k++)
            factor = c_mul_real(factor, v_spread(modes->s > 0 ? at->inverse_delta : at->delta));
        growth = (vcplx){v_times(v_spread(at->log_slope), -modes->s), v_neg(growth.im)};
    }
    const vcplx value = c_mul(f->value, factor);
    const vcplx slope = c_mul(c_fma(growth, f->value, f->slope), factor);
    const vdouble shift = d_log2(c_size(value) + c_size(slope) * at->height.hi);
    const vdouble scale = d_exp2(-shift);
    *full = (radial_point){c_scale_exactly(value, scale), c_scale_exactly(slope, scale),
                           f->exponent + shift, f->roundings};
}

cplx KERNEL(radial_in_factor)(const radial_modes *modes, int lane)
{
    const int s = modes->s;
    const real a = v_get(modes->a, lane), kappa = v_get(modes->kappa, lane);
    const real k = v_get(modes->horizon_k, lane);
    /* At the horizon, chi exceeds k r* by m times this. */
    const real lag = a / 2 + a * REAL(log)(kappa) / (1 + kappa);
    const cplx phase = unit_phase(modes->m[lane] * lag);
    if (s <= 0)
        return phase;
    if (k != 0)
        return phase / make_cplx(0, 2 * s * k); /* The divisor that horizon_series() withheld. */

    /* That series then starts at z^s, with this coefficient. */
    const real lambda = v_get(modes->lambda, lane) + 2 * s, omega = v_get(modes->omega, lane);
    const cplx q0 = make_cplx(-lambda, 2 * omega * (2 * s - 1) * (1 + kappa));
    if (s == 1)
        return phase * 2 * kappa / q0;
    const cplx p1 = make_cplx(-2, -4 * omega * (1 + kappa));
    return phase * 4 * kappa * kappa / ((p1 + q0) * q0 / (2 * kappa) + make_cplx(0, 6 * omega));
}
