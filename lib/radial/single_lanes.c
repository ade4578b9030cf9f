/*
 * One mode fills all the lanes, each with its parameters nudged by a rounding or two. How far the
 * lanes drift apart measures the error.
 */
#include "radial/single.h"

#include "radial/internal.h"

static radial_modes nudged_modes(const radial_request *mode, int sign)
{
    /* Of omega, lambda and K(r+). */
    const double nudges[4][3] = {{0, 0, 0}, {1, -1, 1}, {-1, -1, -1}, {1, 1, -2}};
    const widest horizon = 1 + WIDEST(sqrt)((1 - mode->a) * (1 + mode->a));
    const widest k = sign * (2 * horizon * mode->omega - mode->a * mode->m);
    const wide lambda = (wide)mode->lambda + (sign < 0 ? 2 * mode->s : 0);
    radial_modes modes = radial_modes_of_hole(sign * mode->s, (wide)mode->a);
    modes.l = d_all(mode->l);
    modes.m = d_all(sign * mode->m);
    for (int i = 0; i < LANES; i++) {
        const double *nudge = nudges[i % 4];
        v_set(&modes.omega, i, sign * (wide)mode->omega * (1 + (wide)nudge[0] * LANE_EPSILON));
        v_set(&modes.lambda, i, lambda * (1 + (wide)nudge[1] * LANE_EPSILON));
        v_set(&modes.horizon_k, i, (wide)(k * (1 + (widest)nudge[2] * LANE_EPSILON)));
    }
    return modes;
}

static radial_point solve_at(const radial_modes *modes, gsf_side side, const radius *at)
{
    radial_point f, full;
    vdouble drift;
    const vcplx wave = wave_factor(modes, at);
    KERNEL(radial_solve)(modes, side, 1, at, &f, &drift);
    KERNEL(radial_restore_wave)(modes, side, at, &wave, &f, &full);
    full.roundings = drift;
    return full;
}

/* The solution that is ingoing at infinity: Delta^-s times Up of the reversed equation. */
static radial_point solve_down(const radial_modes *reversed, const radius *at)
{
    radial_point p = solve_at(reversed, GSF_SIDE_UP, at);
    p.slope = c_fma_real(p.value, v_times(v_spread(at->log_slope), reversed->s), p.slope);
    for (int k = 0; k < abs(reversed->s); k++) {
        const vreal factor = v_spread(reversed->s > 0 ? at->delta : at->inverse_delta);
        p.value = c_mul_real(p.value, factor);
        p.slope = c_mul_real(p.slope, factor);
    }
    return p;
}

static vcplx wronskian(const radial_point *u, const radial_point *v)
{
    return c_sub(c_mul(u->value, v->slope), c_mul(u->slope, v->value));
}

/* Far out in the wave zone In is not stepped, but matched to the two waves at `near`. */
static radial_point match_waves(const radial_modes *modes, const radial_modes *reversed,
                                const radius *near, const radius *far)
{
    const radial_point in = solve_at(modes, GSF_SIDE_IN, near);
    radial_point up[2], down[2];
    for (int i = 0; i < 2; i++) {
        up[i] = solve_at(modes, GSF_SIDE_UP, i ? far : near);
        down[i] = solve_down(reversed, i ? far : near);
    }
    const vcplx inverse = c_inverse(wronskian(&down[0], &up[0]));
    const vcplx of_up =
        c_scale(c_mul(wronskian(&down[0], &in), inverse), d_exp2(up[1].exponent - up[0].exponent));
    const vcplx of_down = c_scale(c_mul(wronskian(&in, &up[0]), inverse),
                                  d_exp2(down[1].exponent - down[0].exponent));
    return (radial_point){c_fma(of_up, up[1].value, c_mul(of_down, down[1].value)),
                          c_fma(of_up, up[1].slope, c_mul(of_down, down[1].slope)), in.exponent,
                          in.roundings};
}

static radial_point solve(const radial_request *mode, const radial_modes *modes)
{
    const radius at = gsf__radius((wide)mode->a, (wide)mode->r);
    const double wave_zone = 10 + (2 * mode->l + 100) / fabs((double)mode->omega);
    if (mode->side == GSF_SIDE_IN && mode->r > 2 * wave_zone) {
        const radial_modes reversed = nudged_modes(mode, -1);
        const radius near = gsf__radius((wide)mode->a, wave_zone);
        return match_waves(modes, &reversed, &near, &at);
    }
    return solve_at(modes, mode->side, &at);
}

/* An error bound from the lanes, with `roundings` more that they have in common. */
static double spread(const cplx z[LANES], double roundings)
{
    double largest = 0;
    for (int i = 1; i < LANES; i++)
        largest = fmax(largest, modulus(z[i] - z[0]));
    return 4 * largest + roundings * LANE_EPSILON * modulus(z[0]);
}

double KERNEL(radial_single)(const radial_request *mode, job_value values[RADIAL_VALUES])
{
    const radial_modes modes = nudged_modes(mode, 1);
    const radial_point point = solve(mode, &modes);

    cplx value[LANES], slope[LANES], dlog[LANES];
    for (int i = 0; i < LANES; i++) {
        const cplx factor = (mode->side == GSF_SIDE_IN ? KERNEL(radial_in_factor)(&modes, i) : 1) *
                            d_exp2(point.exponent - point.exponent[0])[i];
        value[i] = factor * c_get(point.value, i);
        slope[i] = factor * c_get(point.slope, i);
        dlog[i] = c_get(point.slope, i) / c_get(point.value, i);
    }
    /* The lanes share the rounding of r, of the horizon and of the phase. */
    const double r = (double)mode->r, kappa = modes.kappa.hi[0],
                 height = (double)horizon_height((wide)mode->a, (wide)mode->r);
    const double position = 1 + WIDE_EPSILON / LANE_EPSILON * r / height;
    const double winding =
        (fabs(modes.horizon_k.hi[0]) + abs(mode->m)) * (1 + log1p(kappa / height)) / kappa;
    const double common = 16 + 4 * point.roundings[0] +
                          2 * (mode->l + winding + fabs((double)mode->omega) * r) +
                          2 * position * (modulus(dlog[0]) * height);
    const double size = fmax(modulus(dlog[0]), 1 / r);
    /* The power of Delta in R_in may cancel against f. */
    const double cancelled = mode->side == GSF_SIDE_IN ? 2 * abs(mode->s) / height : 0;
    const double dlog_error = spread(dlog, 8 * position) + 8 * LANE_EPSILON * (size + cancelled);
    const double value_error = spread(value, common);

    const int exponent = (int)point.exponent[0];
    store_scaled(values + RADIAL_VALUE, value[0], value_error, exponent);
    store_scaled(values + RADIAL_SLOPE, slope[0],
                 spread(slope, common) + dlog_error * modulus(value[0]), exponent);
    values[RADIAL_DLOG] = (job_value){real_part(dlog[0]), dlog_error};
    values[RADIAL_DLOG + 1] = (job_value){imag_part(dlog[0]), 0};
    return dlog_error / size;
}
