/* Prepares modes and radii for the solver, and normalizes its result. */
#include "radial/internal.h"

gsf_status gsf__check_frequency(real omega, gsf_error *error)
{
    REQUIRE(omega == 0 || (size_of(omega) >= MIN_FREQUENCY && size_of(omega) <= MAX_FREQUENCY),
            "omega = %g must be 0, or from %g to %d in size", (double)omega, MIN_FREQUENCY,
            MAX_FREQUENCY);
    return GSF_OK;
}

radius gsf__radius(wide a, wide r)
{
    const wide kappa = horizon_kappa(a), height = r - 1 - kappa, depth = r - 1 + kappa;
    /* ln((r - r+)/(r - r-))/kappa, without cancellation far away or close to the horizon. */
    const wide logarithm = -WIDE(log1p)(2 * kappa / height) / kappa;
    const wide tortoise = r + logarithm + WIDE(log)(height * depth / 4);
    return (radius){.height = v_scalar((real)height),
                    .r = v_scalar((real)r),
                    .delta = v_scalar((real)(height * depth)),
                    .inverse_delta = v_scalar((real)(1 / (height * depth))),
                    .tortoise = v_scalar((real)tortoise),
                    .twist = v_scalar((real)(a * logarithm / 2))};
}

radial_modes gsf__radial_modes(int s, wide a)
{
    return (radial_modes){.s = s, .a = v_all((real)a), .kappa = v_all((real)horizon_kappa(a))};
}

void gsf__radial_modes_set(radial_modes *modes, int lane, wide a, int l, int m, wide omega,
                           wide lambda)
{
    const wide kappa = IS_QUAD ? v_get(modes->kappa, lane) : horizon_kappa(a);
    modes->l[lane] = l;
    modes->m[lane] = m;
    v_set(&modes->omega, lane, (real)omega);
    v_set(&modes->lambda, lane, (real)lambda);
    v_set(&modes->horizon_k, lane, (real)(2 * (1 + kappa) * omega - a * m));
}

cplx gsf__radial_in_factor(const radial_modes *modes, int lane)
{
    const int s = modes->s;
    const real a = v_get(modes->a, lane), kappa = v_get(modes->kappa, lane);
    const real k = v_get(modes->horizon_k, lane);
    /* At the horizon, theta exceeds k r* by m times this. */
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
