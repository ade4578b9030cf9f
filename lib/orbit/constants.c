/*
 * The constants of motion and the separatrix. Both lose digits near the separatrix and in the
 * weak field, so they are computed in the widest type and then rounded.
 */
#include "numerics/root.h"
#include "orbit/internal.h"

/* A polynomial at periastron, and its divided difference between the two turning points. */
typedef struct {
    widest at, slope;
} sampled;

static sampled sample(const widest coefficients[5], widest r1, widest r2)
{
    sampled out = {0, 0};
    for (int k = 4; k >= 0; k--) {
        out.slope = out.slope * r1 + out.at;
        out.at = out.at * r2 + coefficients[k];
    }
    return out;
}

static widest cross(sampled u, sampled v)
{
    return u.at * v.slope - u.slope * v.at;
}

/*
 * With b = Lz/(x E) the radial potential is E^2 (d + f - 2 g b - h b^2) - d, where d, f, g and
 * h are polynomials in r (Schmidt, arXiv:gr-qc/0202090). It vanishes at both turning points,
 * which is a quadratic in b. Returns whether the orbit exists and is stable.
 */
bool gsf__orbit_solve(const elements *orbit, orbit_constants *c)
{
    const widest a = orbit->a, x = orbit->x, a2 = a * a, z2 = (1 - x) * (1 + x);
    const widest r1 = orbit->p / (1 - orbit->e), r2 = orbit->p / (1 + orbit->e);
    const sampled d = sample((widest[]){a2 * a2 * z2, -2 * a2 * z2, a2 * (1 + z2), -2, 1}, r1, r2);
    const sampled f = sample((widest[]){0, 2 * a2, 0, 2, 0}, r1, r2);
    const sampled g = sample((widest[]){0, 2 * a * x, 0, 0, 0}, r1, r2);
    const sampled h = sample((widest[]){a2 * z2, -2, 1, 0, 0}, r1, r2);

    const widest fd = cross(f, d), gd = cross(g, d), hd = cross(h, d);
    const widest root = WIDEST(sqrt)(gd * gd + fd * hd);
    const widest b = gd >= 0 ? fd / (gd + root) : (root - gd) / hd;
    /* 1/E^2 - 1, from apastron, where it cancels least. */
    const widest width = 2 * orbit->e * orbit->p / ((1 - orbit->e) * (1 + orbit->e));
    const widest excess = (f.at - 2 * g.at * b - h.at * b * b +
                           width * (f.slope - 2 * g.slope * b - h.slope * b * b)) /
                          (d.at + width * d.slope);
    const widest binding = excess / (1 + excess), energy = 1 / WIDEST(sqrt)(1 + excess);
    const widest total_l = b * energy, carter = z2 * (a2 * binding + total_l * total_l);

    const widest sum = 2 - binding * (r1 + r2), product = a2 * carter / (r1 * r2);
    const widest twice_r3 = sum + WIDEST(sqrt)(sum * sum - 4 * binding * product);
    const widest gap = r2 - twice_r3 / (2 * binding);
    *c = (orbit_constants){.energy = (wide)energy,
                           .lz = (wide)(x * total_l),
                           .carter = (wide)carter,
                           .total_l = (wide)total_l,
                           .binding = (wide)binding,
                           .r1 = (wide)r1,
                           .r2 = (wide)r2,
                           .r4 = (wide)(2 * product / twice_r3),
                           .width = (wide)width,
                           .gap = (wide)gap,
                           .upsilon_r2 = (wide)((binding * r2 - sum) * r2 + product)};
    return r2 > 1 && d.at > 0 && b > 0 && excess > 0 && gap > 0 && r2 * r2 + a2 > a * x * b;
}

/* r2 - r3 passes smoothly through zero at the separatrix. */
static widest stability(const void *shape, widest p)
{
    elements orbit = *(const elements *)shape;
    orbit.p = p;
    orbit_constants c;
    return gsf__orbit_solve(&orbit, &c) || c.gap <= 0 ? c.gap : -INFINITY;
}

widest gsf__separatrix(const elements *shape, double resolution)
{
    return gsf__find_root(stability, shape, 1 + shape->e, 12, resolution);
}

gsf_status gsf__check_shape(const elements *orbit, gsf_error *error)
{
    TRY(check_spin((real)orbit->a, error));
    REQUIRE(orbit->e >= 0 && (double)orbit->e <= MAX_E,
            "the eccentricity e = %.17g must be from 0 to %g", (double)orbit->e, MAX_E);
    REQUIRE(orbit->x >= -1 && orbit->x <= 1, "x = cos(inclination) = %.17g must be from -1 to 1",
            (double)orbit->x);
    return GSF_OK;
}

gsf_status gsf__orbit_constants(const elements *orbit, orbit_constants *c, gsf_error *error)
{
    TRY(gsf__check_shape(orbit, error));
    const double p = (double)orbit->p;
    REQUIRE(p > 0 && p <= MAX_P, "the semi-latus rectum p = %.17g must be above 0 and at most %g",
            p, MAX_P);
    const bool stable = gsf__orbit_solve(orbit, c);
    if (!is_circular_equatorial(orbit)) {
        CHECK(stable, GSF_NO_ORBIT, "p = %.16g is not outside the separatrix at p = %.*g", p,
              WIDEST_EPSILON < DBL_EPSILON ? 16 : 14,
              (double)gsf__separatrix(orbit, 16 * fmax(WIDEST_EPSILON, 1e-18)));
        return GSF_OK;
    }
    const widest spin = orbit->a * orbit->x, root_p = WIDEST(sqrt)(orbit->p);
    CHECK(p > 1 && root_p * (orbit->p - 3) + 2 * spin > 0 && is_finite((real)c->energy),
          GSF_NO_ORBIT, "p = %.16g is not outside the light ring at p = %.16g", p,
          2 + 2 * cos(2 * acos(-(double)spin) / 3));
    return GSF_OK;
}

gsf_status gsf_orbit_separatrix(gsf_real a, gsf_real e, gsf_real x, gsf_estimate *p,
                                gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(p);
    const elements orbit = {a, 0, e, x};
    TRY(gsf__check_shape(&orbit, error));
    const double resolution = fmax(REAL_EPSILON / 8, 32 * WIDEST_EPSILON);
    const double rounding = 256 * WIDEST_EPSILON / (double)((1 - a * a) * (1 - e));
    *p = to_estimate((job_value){gsf__separatrix(&orbit, resolution), resolution + rounding});
    return GSF_OK;
}
