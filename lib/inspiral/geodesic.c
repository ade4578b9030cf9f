/* The separatrix by Newton's method, and the frequencies from complete elliptic integrals. */
#include "inspiral/geodesic.h"

typedef struct {
    wide r1, r2, x;
} turning_points;

/*
 * On the separatrix the radial potential has the roots r1, r2, r2 and r4. Their symmetric functions
 * give r4, the binding 1 - E^2, L = Lz/x and Q, and one condition is left; see docs/inspiral.md.
 * Returns by how much that fails, and sets its derivative along `d`.
 */
static wide marginal_condition(wide a, turning_points at, turning_points d, wide *slope)
{
    const wide r1 = at.r1, r2 = at.r2, x = at.x;
    const wide tilt = (1 - x) * (1 + x), d_tilt = -2 * x * d.x;
    const wide y = a * a * tilt, d_y = a * a * d_tilt;
    const wide s1 = r1 + 2 * r2, d_s1 = d.r1 + 2 * d.r2;
    const wide s2 = r2 * (2 * r1 + r2), d_s2 = 2 * (r2 * d.r1 + (r1 + r2) * d.r2);
    const wide s3 = r1 * r2 * r2, d_s3 = r2 * (r2 * d.r1 + 2 * r1 * d.r2);
    const wide w = (s2 - y) / (s3 - y * s1);
    const wide d_w = (d_s2 - d_y - w * (d_s3 - d_y * s1 - y * d_s1)) / (s3 - y * s1);
    const wide r4 = y * w, d_r4 = d_y * w + y * d_w;
    const wide binding = 2 / (s1 + r4), d_binding = -binding * binding * (d_s1 + d_r4) / 2;
    /* Q = (1 - x^2) h, and L^2 = h - a^2 (1 - E^2). */
    const wide h = binding * s3 * w, d_h = d_binding * s3 * w + binding * (d_s3 * w + s3 * d_w);
    const wide energy = WIDE(sqrt)(1 - binding), d_energy = -d_binding / (2 * energy);
    const wide l = WIDE(sqrt)(h - a * a * binding), d_l = (d_h - a * a * d_binding) / (2 * l);
    const wide lag = a * energy - x * l, d_lag = a * d_energy - d.x * l - x * d_l;
    const wide triples = s3 + s2 * r4, d_triples = d_s3 + d_s2 * r4 + s2 * d_r4;
    *slope =
        2 * lag * d_lag + d_tilt * h + tilt * d_h - (d_binding * triples + binding * d_triples) / 2;
    return lag * lag + tilt * h - binding * triples / 2;
}

/* Improves a periastron, where `ratio` is r1/r2. Returns whether it has converged. */
static bool newton_steps(wide a, wide ratio, wide x, wide *r2)
{
    enum { MOST_STEPS = 8 };
    /* A longer step, as a part of r2 - 1, might lead to a root inside the horizon. */
    const double longest = 0.25;
    for (int i = 0; i<MOST_STEPS && * r2> 1; i++) {
        wide slope;
        const wide miss = marginal_condition(a, (turning_points){ratio * *r2, *r2, x},
                                             (turning_points){ratio, 1, 0}, &slope);
        const double step = fabs((double)(miss / (slope * (*r2 - 1))));
        if (!(step < longest))
            return false;
        *r2 -= miss / slope;
        if (step * step < WIDE_EPSILON)
            return true;
    }
    return false;
}

void gsf__move_separatrix(double a, double e, double x, separatrix *found)
{
    const wide above = 1 + (wide)e, below = 1 - (wide)e, ratio = above / below;
    wide r2 = found->periastron;
    if (r2 > 0 && e == found->e && x == found->x)
        return;
    if (!newton_steps(a, ratio, x, &r2)) {
        /* Near a nearly extremal horizon the bracketed root is the better of the two. */
        const wide bracketed =
            (wide)(gsf__separatrix(&(elements){a, 0, e, x}, 16 * WIDE_EPSILON) / above);
        r2 = bracketed;
        r2 = newton_steps(a, ratio, x, &r2) ? r2 : bracketed;
    }
    const turning_points at = {ratio * r2, r2, x};
    wide by_r2, by_e, by_x;
    marginal_condition(a, at, (turning_points){ratio, 1, 0}, &by_r2);
    marginal_condition(a, at, (turning_points){2 * r2 / (below * below), 0, 0}, &by_e);
    marginal_condition(a, at, (turning_points){0, 0, 1}, &by_x);
    *found = (separatrix){
        e, x, above * r2, r2, (double)(r2 - above * by_e / by_r2), (double)(-above * by_x / by_r2)};
}

/*
 * The average of (a cn^2 + b sn^2)/(cn^2 + p sn^2) over a period of Jacobi's functions, whose
 * complementary modulus is kc. It is cel/K of Bulirsch, Numer. Math. 13, 305 (1969).
 */
static wide elliptic_mean(wide kc, wide p, wide a, wide b)
{
    wide high = 1, low = kc, root = WIDE(sqrt)(p), doubling = 1;
    b /= root;
    for (;;) {
        const wide product = high * low, part = product / root, apart = (high - low) / high;
        const wide next_a = a + b / root;
        b = 2 * (b + a * part);
        a = next_a;
        root += part;
        high += low;
        doubling *= 2;
        if (!(apart * apart > WIDE_EPSILON))
            return (b + a * high) / ((high + root) * doubling);
        low = 2 * WIDE(sqrt)(product);
    }
}

/* Gauss's mean pi/(2 K), and sigma in E/K = 1 - k^2/2 - sigma k^4 (DLMF 19.8.5 and 19.8.6). */
static wide gauss_mean(wide k_square, wide kc, wide *sigma)
{
    wide high = (1 + kc) / 2, low = WIDE(sqrt)(kc), term = 1 / (4 * high), weight = 1;
    *sigma = 0;
    while (term * term > WIDE_EPSILON * *sigma) {
        const wide mean = (high + low) / 2;
        *sigma += weight * term * term;
        weight *= 2;
        low = WIDE(sqrt)(high * low);
        high = mean;
        term *= term * k_square / (4 * mean);
    }
    return high;
}

/* The average of 1/(r - rho) over Mino time, where `height` is r2 - rho. */
static wide mean_inverse(const orbit_constants *c, wide kc, wide height)
{
    const wide rest = c->gap / (c->gap + c->width);
    return elliptic_mean(kc, rest * (height + c->width) / height, 1, rest) / height;
}

/* Fujita and Hikida, arXiv:0906.1420, Sec. 3: r = r3 + (r2 - r3)/(1 - h sn^2). */
static void radial_averages(geodesic *g)
{
    gsf_orbit *orbit = &g->orbit;
    const orbit_constants *c = &orbit->c;
    const wide a = orbit->a, r1 = c->r1, r2 = c->r2, r3 = r2 - c->gap, r4 = c->r4;
    const wide span = c->gap + c->width, product = span * (r2 - r4), rest = c->gap / span;
    const wide k2 = c->width * (r3 - r4) / product, kc = WIDE(sqrt)(c->gap * (r1 - r4) / product);
    wide sigma;
    orbit->radial.upsilon = WIDE(sqrt)(c->binding * product) * gauss_mean(k2, kc, &sigma);
    const wide mean_r = elliptic_mean(kc, rest, r2, r1 * rest);
    const wide mean_square = (r3 * (r1 + r2 + r3) - r1 * r2 + (mean_r - r3) * (r1 + r2 + r3 + r4) +
                              product * (1 - k2 / 2 - sigma * k2 * k2)) /
                             2;
    /* The averages of 1/Delta and r/Delta, by partial fractions. */
    const wide kappa = horizon_kappa(a), height = horizon_height(a, r2);
    const wide outer = mean_inverse(c, kc, height), inner = mean_inverse(c, kc, height + 2 * kappa);
    const wide over_delta = (outer - inner) / (2 * kappa);
    const wide r_over_delta = over_delta + (outer + inner) / 2;
    orbit->radial.mean[RATE_T] = c->energy * (mean_square + 2 * mean_r + 4) +
                                 (8 * c->energy - 2 * a * c->lz) * r_over_delta -
                                 4 * a * a * c->energy * over_delta;
    orbit->radial.mean[RATE_PHI] = a * (2 * c->energy * r_over_delta - a * c->lz * over_delta);
    g->inverse_cube = (double)(mean_inverse(c, kc, r2) / mean_square);
    /* Eight times <sn^4> - <sn^2>^2. */
    g->radial_variance = (double)((2 + 8 * sigma * (2 - k2)) / 3 - 8 * sigma * sigma * k2 * k2);
}

/* As in orbit/oscillation.c. The rates vary so little that four midpoints give every digit. */
static void polar_averages(gsf_orbit *orbit)
{
    enum { POINTS = 4 };
    /* At the odd multiples of pi/16, cos^2 is 1/2 plus or minus one of these. */
    const wide root = WIDE(sqrt)(2),
               swing[2] = {WIDE(sqrt)(2 + root) / 4, WIDE(sqrt)(2 - root) / 4};
    const wide a2 = orbit->a * orbit->a, x = orbit->x, total_l = orbit->c.total_l;
    const wide beta = a2 * orbit->c.binding;
    wide period = 0, z_square = 0, phi_rate = 0, phi_z_square = 0;
    for (int i = 0; i < POINTS; i++) {
        const wide z2 = (1 - x) * (1 + x) * (0.5 + parity(i) * swing[i / 2]);
        const wide speed = WIDE(sqrt)(total_l * total_l + beta * (1 - z2));
        const wide mino = 1 / (POINTS * speed), phi = -x * beta / (total_l + speed) * mino;
        period += mino;
        z_square += z2 * mino;
        phi_rate += phi;
        phi_z_square += phi * z2;
    }
    orbit->polar.upsilon = 1 / period;
    orbit->polar.mean[RATE_T] = a2 * orbit->c.energy * z_square / period;
    orbit->polar.mean[RATE_PHI] = phi_rate / period;
    orbit->carter_m = (sense_of(x) - x + phi_z_square) / period;
    orbit->carter_omega = -orbit->polar.mean[RATE_T];
}

bool gsf__geodesic(const elements *given, geodesic *g)
{
    gsf_orbit *orbit = &g->orbit;
    *orbit =
        (gsf_orbit){.given = *given, .a = (wide)given->a, .e = (wide)given->e, .x = (wide)given->x};
    if (!gsf__orbit_solve(given, &orbit->c))
        return false;
    radial_averages(g);
    polar_averages(orbit);
    const oscillation *radial = &orbit->radial, *polar = &orbit->polar;
    orbit->gamma = radial->mean[RATE_T] + polar->mean[RATE_T];
    orbit->omega_r = radial->upsilon / orbit->gamma;
    orbit->omega_theta = polar->upsilon / orbit->gamma;
    g->precession = (radial->mean[RATE_PHI] + polar->mean[RATE_PHI]) / orbit->gamma;
    orbit->omega_phi = sense_of(orbit->x) * orbit->omega_theta + g->precession;
    return true;
}
