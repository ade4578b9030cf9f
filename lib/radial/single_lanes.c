/*
 * One mode is solved in four lanes, each with its parameters nudged by a rounding or two. How far
 * they drift apart measures the error.
 */
#include "radial/single.h"

#include "radial/internal.h"

enum { NUDGES = 4, NUDGED_BATCHES = (NUDGES + LANES - 1) / LANES };

static radial_modes nudged_modes(const radial_request *mode, int batch, int sign)
{
    /* Of omega, lambda and K(r+). */
    const double nudges[NUDGES][3] = {{0, 0, 0}, {1, -1, 1}, {-1, -1, -1}, {1, 1, -2}};
    const widest horizon = 1 + WIDEST(sqrt)((1 - mode->a) * (1 + mode->a));
    const widest k = sign * (2 * horizon * mode->omega - mode->a * mode->m);
    const wide lambda = (wide)mode->lambda + (sign < 0 ? 2 * mode->s : 0);
    radial_modes modes = radial_modes_of_hole(sign * mode->s, (wide)mode->a);
    modes.l = d_all(mode->l);
    modes.m = d_all(sign * mode->m);
    for (int i = 0; i < LANES; i++) {
        const double *nudge = nudges[(batch * LANES + i) % NUDGES];
        v_set(&modes.omega, i, sign * (wide)mode->omega * (1 + (wide)nudge[0] * LANE_EPSILON));
        v_set(&modes.lambda, i, lambda * (1 + (wide)nudge[1] * LANE_EPSILON));
        v_set(&modes.horizon_k, i, (wide)(k * (1 + (widest)nudge[2] * LANE_EPSILON)));
    }
    return modes;
}

static void solve_at(const radial_modes *modes, gsf_side side, int count, const radius *at,
                     radial_point *points)
{
    vdouble drift;
    KERNEL(radial_solve)(&(radial_batch){modes, points, &drift}, 1, side, count, at);
    for (int i = 0; i < count; i++) {
        const radial_point f = points[i];
        const vcplx wave = wave_factor(modes, &at[i]);
        KERNEL(radial_restore_wave)(modes, side, &at[i], &wave, &f, &points[i]);
        points[i].roundings = drift;
    }
}

/* The solution that is ingoing at infinity: Delta^-s times Up of the reversed equation. */
static void solve_down(const radial_modes *reversed, int count, const radius *at,
                       radial_point *points)
{
    solve_at(reversed, GSF_SIDE_UP, count, at, points);
    for (radial_point *p = points; p < points + count; p++, at++) {
        p->slope = c_fma_real(p->value, v_times(v_spread(at->log_slope), reversed->s), p->slope);
        for (int k = 0; k < abs(reversed->s); k++) {
            const vreal factor = v_spread(reversed->s > 0 ? at->delta : at->inverse_delta);
            p->value = c_mul_real(p->value, factor);
            p->slope = c_mul_real(p->slope, factor);
        }
    }
}

static vcplx wronskian(const radial_point *u, const radial_point *v)
{
    return c_sub(c_mul(u->value, v->slope), c_mul(u->slope, v->value));
}

/*
 * Far out in the wave zone In is not stepped, but matched to the two waves at the first radius.
 * That is where points[0] has it. `down` is scratch memory.
 */
static void match_waves(const radial_request *mode, int batch, const radial_modes *modes, int count,
                        const radius *at, radial_point *points, radial_point *down)
{
    const radial_modes reversed = nudged_modes(mode, batch, -1);
    const radial_point in = points[0], *up = points;
    solve_at(modes, GSF_SIDE_UP, count, at, points);
    solve_down(&reversed, count, at, down);
    const vcplx inverse = c_inverse(wronskian(down, up));
    const vcplx of_up = c_mul(wronskian(down, &in), inverse),
                of_down = c_mul(wronskian(&in, up), inverse);
    for (int i = 1; i < count; i++) {
        const vcplx u = c_scale(of_up, d_exp2(up[i].exponent - up[0].exponent));
        const vcplx d = c_scale(of_down, d_exp2(down[i].exponent - down[0].exponent));
        points[i] = (radial_point){c_fma(u, up[i].value, c_mul(d, down[i].value)),
                                   c_fma(u, up[i].slope, c_mul(d, down[i].slope)), in.exponent,
                                   in.roundings};
    }
    points[0] = in;
}

/*
 * Returns how many radii were stepped to. Any that follow them come one place later, after the
 * radius at which they were matched. `points` has room for twice as many, as scratch memory.
 */
static int solve(const radial_request *mode, int batch, const radial_modes *modes, radius *at,
                 radial_point *points)
{
    const double wave_zone = 10 + (2 * mode->l + 100) / fabs((double)mode->omega);
    int near = mode->count;
    if (mode->side == GSF_SIDE_IN && mode->r[near - 1] > 2 * wave_zone)
        while (near > 0 && mode->r[near - 1] > wave_zone)
            near--;
    const int far = mode->count - near;
    for (int i = 0; i < mode->count; i++)
        at[i + (i >= near)] = gsf__radius((wide)mode->a, (wide)mode->r[i]);
    if (far > 0)
        at[near] = gsf__radius((wide)mode->a, wave_zone);
    solve_at(modes, mode->side, near + (far > 0), at, points);
    if (far > 0)
        match_waves(mode, batch, modes, far + 1, at + near, points + near,
                    points + mode->count + 1);
    return near;
}

/* An error bound from the lanes, with `roundings` more that they have in common. */
static double spread(const cplx z[NUDGES], double roundings)
{
    double largest = 0;
    for (int i = 1; i < NUDGES; i++)
        largest = fmax(largest, modulus(z[i] - z[0]));
    return 4 * largest + roundings * LANE_EPSILON * modulus(z[0]);
}

/* Returns the relative error of R'/R. The points of the batches lie `stride` apart. */
static double store(const radial_request *mode, const radial_modes *modes,
                    const cplx normal[NUDGES], widest where, const radial_point *point,
                    size_t stride, job_value values[RADIAL_VALUES])
{
    cplx value[NUDGES], slope[NUDGES], dlog[NUDGES];
    for (int i = 0; i < NUDGES; i++) {
        const radial_point *own = point + i / LANES * stride;
        const int lane = i % LANES;
        const cplx factor = normal[i] * d_exp2(own->exponent - point->exponent[0])[lane];
        value[i] = factor * c_get(own->value, lane);
        slope[i] = factor * c_get(own->slope, lane);
        dlog[i] = c_get(own->slope, lane) / c_get(own->value, lane);
    }
    /* The lanes share the rounding of r, of the horizon and of the phase. */
    const double r = (double)where, kappa = modes->kappa.hi[0],
                 height = (double)horizon_height((wide)mode->a, (wide)where);
    const double position = 1 + WIDE_EPSILON / LANE_EPSILON * r / height;
    const double winding =
        (fabs(modes->horizon_k.hi[0]) + abs(mode->m)) * (1 + log1p(kappa / height)) / kappa;
    const double common = 16 + 4 * point->roundings[0] +
                          2 * (mode->l + winding + fabs((double)mode->omega) * r) +
                          2 * position * (modulus(dlog[0]) * height);
    const double size = fmax(modulus(dlog[0]), 1 / r);
    /* The power of Delta in R_in may cancel against f. */
    const double cancelled = mode->side == GSF_SIDE_IN ? 2 * abs(mode->s) / height : 0;
    const double dlog_error = spread(dlog, 8 * position) + 8 * LANE_EPSILON * (size + cancelled);
    const double value_error = spread(value, common);

    const int exponent = (int)point->exponent[0];
    store_scaled(values + RADIAL_VALUE, value[0], value_error, exponent);
    store_scaled(values + RADIAL_SLOPE, slope[0],
                 spread(slope, common) + dlog_error * modulus(value[0]), exponent);
    values[RADIAL_DLOG] = (job_value){real_part(dlog[0]), dlog_error};
    values[RADIAL_DLOG + 1] = (job_value){imag_part(dlog[0]), 0};
    return dlog_error / size;
}

gsf_status KERNEL(radial_single)(const radial_request *mode, job_value *values, double *achieved,
                                 gsf_error *error)
{
    const size_t places = (size_t)mode->count + 1, stride = 2 * places;
    radial_point *points =
        allocate_lanes(NUDGED_BATCHES * stride * sizeof *points + places * sizeof(radius));
    if (!points)
        return NO_MEMORY();
    radial_modes modes[NUDGED_BATCHES];
    int near = 0;
    for (int i = 0; i < NUDGED_BATCHES; i++) {
        modes[i] = nudged_modes(mode, i, 1);
        near = solve(mode, i, &modes[i], (radius *)(points + NUDGED_BATCHES * stride),
                     points + i * stride);
    }
    cplx normal[NUDGES];
    for (int i = 0; i < NUDGES; i++)
        normal[i] =
            mode->side == GSF_SIDE_IN ? KERNEL(radial_in_factor)(&modes[i / LANES], i % LANES) : 1;
    for (int i = 0; i < mode->count; i++)
        *achieved = fmax(*achieved, store(mode, modes, normal, mode->r[i], &points[i + (i >= near)],
                                          stride, values + (size_t)i * RADIAL_VALUES));
    free_lanes(points);
    return GSF_OK;
}
