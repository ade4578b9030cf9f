/* Follows the worldline from a point of the orbit. */
#include "arc/worldline.h"

radial_place gsf__radial_place(const gsf_orbit *orbit, const radial_place *origin, wide anomaly)
{
    const orbit_node at = gsf__orbit_radial_node(orbit, anomaly);
    const orbit_node *from = origin ? &origin->at : &at;
    const wide mino = (at.q - from->q) / orbit->radial.upsilon;
    /* The polar part of phi holds the turning of a great circle. */
    const wide dragging = orbit->radial.mean[RATE_PHI] + orbit->polar.mean[RATE_PHI];
    return (radial_place){.anomaly = anomaly,
                          .at = at,
                          .mino = mino,
                          .t = at.t - from->t + orbit->gamma * mino,
                          .phi = at.phi - from->phi + dragging * mino,
                          .t_rate = at.rate[RATE_T] + orbit->polar.mean[RATE_T]};
}

radial_place gsf__find_place(const gsf_orbit *orbit, const radial_place *origin,
                             const radial_place *near, double per_time, double per_anomaly,
                             wide target)
{
    /* Newton's method, in steps of at most a radian and inside what bracket there is. */
    enum { MOST_STEPS = 2000 };
    radial_place p = *near;
    wide low = -INFINITY, high = INFINITY;
    for (int i = 0; i < MOST_STEPS; i++) {
        const wide miss = per_time * p.t + per_anomaly * (p.anomaly - origin->anomaly) - target;
        const wide step = miss / (per_time * p.t_rate * p.at.rate[RATE_MINO] + per_anomaly);
        *(miss > 0 ? &high : &low) = p.anomaly;
        const wide next = p.anomaly - WIDE(fmax)(WIDE(fmin)(step, 1), -1);
        const bool last = step * step < WIDE_EPSILON / 64;
        p = gsf__radial_place(orbit, origin,
                              last || (next > low && next < high) ? next : (low + high) / 2);
        if (last)
            break;
    }
    return p;
}

/* The sine series of q - w, t and phi at the polar anomaly w. They hold even harmonics alone. */
static void sum_polar_series(const oscillation *polar, cplx w, real sum[RATE_TAU])
{
    const cplx step = w * w;
    cplx harmonic = step;
    for (int k = 0; k < RATE_TAU; k++)
        sum[k] = 0;
    for (int n = 2; n <= polar->terms; n += 2, harmonic *= step)
        for (int k = 0; k < RATE_TAU; k++)
            sum[k] += (real)polar->series[n - 1][k] * imag_part(harmonic);
}

polar_place gsf__polar_place(const gsf_orbit *orbit, real q)
{
    /* Nearer to the axis than this, the body counts as passing at this distance. */
    const real least_sine = (real)0x1p-130;
    const real x = (real)orbit->x, z_max = REAL(sqrt)((1 - x) * (1 + x));
    const real total_l = (real)orbit->c.total_l, upsilon = (real)orbit->polar.upsilon;
    const real beta = (real)(orbit->a * orbit->a * orbit->c.binding);
    /* Newton's method for the anomaly, which differs from q by little. */
    real shift = 0, sum[RATE_TAU], lateral, speed;
    cplx w;
    for (int i = 0, close = 0; close < 2 && i < 20; i++) {
        w = unit_phase(q - shift);
        sum_polar_series(&orbit->polar, w, sum);
        lateral = z_max * imag_part(w);
        speed = REAL(sqrt)(total_l * total_l + beta * (x * x + lateral * lateral));
        const real step = (sum[RATE_MINO] - shift) * speed / upsilon;
        shift += step;
        close += step == 0 ? 2 : step * step < REAL_EPSILON;
    }
    if (REAL(fabs)(x) + REAL(fabs)(lateral) < least_sine) {
        lateral = least_sine;
        w = make_cplx(real_part(w), least_sine);
    }
    const real sine = REAL(sqrt)(x * x + lateral * lateral);
    const real great_circle = REAL(atan2)(imag_part(w), REAL(fabs)(x) * real_part(w));
    return (polar_place){.cosine = z_max * real_part(w),
                         .sine = sine,
                         .velocity = speed * lateral / sine,
                         .t = sum[RATE_T],
                         .phi = sum[RATE_PHI] + sense_of(orbit->x) * great_circle};
}
