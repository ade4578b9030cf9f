/*
 * The constants and frequencies of a geodesic, against Newton's method and the midpoint rule in
 * quadruple precision. With r = p/(1 + e cos(psi)), cos(theta) = z cos(chi) and z^2 = 1 - x^2,
 *
 *     (dr/d lambda)^2 = (1 - E^2)(r1 - r)(r - r2)(r^2 - (r3 + r4) r + r3 r4),
 *     (d chi/d lambda)^2 = Lz^2/x^2 + a^2 (1 - E^2)(1 - z^2 cos^2(chi)).
 */
#include "draw.h"
#include "families.h"
#include "quad.h"

#ifdef GSF_HAVE_QUAD

enum { QUANTITIES = GSF_ORBIT_OMEGA_R_SQUARE + 1 };

/* Lz = x momentum, which keeps the polar orbit regular. */
typedef struct {
    quad a, p, e, x, energy, momentum;
} geodesic;

/* Averages over Mino time of one motion's part in the rates of t, phi and tau. */
typedef struct {
    quad frequency, t, phi, tau;
} averages;

static quad binding(const geodesic *g)
{
    return (1 - g->energy) * (1 + g->energy);
}

static quad carter(const geodesic *g)
{
    return (1 - g->x * g->x) * (g->a * g->a * binding(g) + g->momentum * g->momentum);
}

/* The radial potential is Sum c_i r^i. */
static void radial_potential(const geodesic *g, quad c[5])
{
    const quad lz = g->x * g->momentum, q = carter(g), a = g->a;
    c[0] = -a * a * q;
    c[1] = 2 * (q + (lz - a * g->energy) * (lz - a * g->energy));
    c[2] = -(a * a * binding(g) + lz * lz + q);
    c[3] = 2;
    c[4] = -binding(g);
}

/* Divides it by (r - r1)(r - r2): c[0] and c[1] become the remainder, the rest the quotient. */
static void divide_out_turning_points(const geodesic *g, quad c[5])
{
    const quad sum = 2 * g->p / (1 - g->e * g->e), product = g->p * sum / 2;
    radial_potential(g, c);
    for (int i = 4; i >= 2; i--) {
        c[i - 1] += sum * c[i];
        c[i - 2] -= product * c[i];
    }
}

static void newton_step(geodesic *g)
{
    geodesic by_energy = *g, by_momentum = *g;
    const quad step[2] = {1e-13 / g->p, 1e-13 * g->momentum};
    by_energy.energy += step[0];
    by_momentum.momentum += step[1];
    quad f[5], u[5], v[5];
    divide_out_turning_points(g, f);
    divide_out_turning_points(&by_energy, u);
    divide_out_turning_points(&by_momentum, v);
    for (int i = 0; i < 2; i++) {
        u[i] -= f[i];
        v[i] -= f[i];
    }
    const quad determinant = u[0] * v[1] - u[1] * v[0];
    g->energy -= step[0] * (f[0] * v[1] - f[1] * v[0]) / determinant;
    g->momentum -= step[1] * (u[0] * f[1] - u[1] * f[0]) / determinant;
}

/* The library's values are only the first guess. */
static geodesic solve_geodesic(job *j)
{
    const elements o = j->elements;
    geodesic g = {o.a, o.p, o.e, o.x, real_value(orbit_constant(j, GSF_ORBIT_ENERGY)), 0};
    if (o.x != 0)
        g.momentum = real_value(orbit_constant(j, GSF_ORBIT_LZ)) / o.x;
    else
        g.momentum = GSF_QUAD(sqrt)(real_value(orbit_constant(j, GSF_ORBIT_CARTER)) -
                                    o.a * o.a * binding(&g));
    for (int i = 0; i < 8; i++)
        newton_step(&g);
    return g;
}

/* (d psi/d lambda)^2. */
static quad radial_rate_square(const geodesic *g, const quad c[5], quad r)
{
    return -((c[4] * r + c[3]) * r + c[2]) * g->p * g->p / (r * r * (1 - g->e * g->e));
}

static void add_node(averages *sum, quad weight, quad t, quad phi, quad tau)
{
    *sum = (averages){sum->frequency + weight, sum->t + weight * t, sum->phi + weight * phi,
                      sum->tau + weight * tau};
}

static averages normalized(averages sum, int nodes)
{
    const quad total = sum.frequency;
    return (averages){nodes / total, sum.t / total, sum.phi / total, sum.tau / total};
}

static quad node_cosine(int i, int nodes)
{
    return GSF_QUAD(cos)(GSF_QUAD(acos)(-1) * (i + 0.5) / nodes);
}

/* On a circular orbit the weights are equal, and may be imaginary. */
static averages radial_averages(const geodesic *g, int nodes)
{
    const quad a = g->a;
    quad c[5];
    divide_out_turning_points(g, c);
    averages sum = {0};
    for (int i = 0; i < nodes; i++) {
        const quad r = g->p / (1 + g->e * node_cosine(i, nodes));
        const quad drag =
            (g->energy * (r * r + a * a) - a * g->x * g->momentum) / (r * (r - 2) + a * a);
        add_node(&sum, 1 / GSF_QUAD(sqrt)(GSF_QUAD(fabs)(radial_rate_square(g, c, r))),
                 (r * r + a * a) * drag, a * (drag - g->energy), r * r);
    }
    return normalized(sum, nodes);
}

/*
 * Lz/sin^2(theta) peaks sharply on a nearly polar orbit. Taking x (d chi/d lambda)/sin^2(theta)
 * out of it, whose average is the polar frequency with the sign of x, leaves a smooth rest.
 */
static averages polar_averages(const geodesic *g, int nodes)
{
    const quad a = g->a, softening = a * a * binding(g);
    averages sum = {0};
    for (int i = 0; i < nodes; i++) {
        const quad cosine = node_cosine(i, nodes), z2 = (1 - g->x * g->x) * cosine * cosine;
        const quad rate = GSF_QUAD(sqrt)(g->momentum * g->momentum + softening * (1 - z2));
        add_node(&sum, 1 / rate, a * (g->x * g->momentum - a * g->energy * (1 - z2)),
                 -g->x * softening / (g->momentum + rate), a * a * z2);
    }
    averages mean = normalized(sum, nodes);
    mean.phi += g->x < 0 ? -mean.frequency : mean.frequency;
    return mean;
}

static void integrate(const geodesic *g, int nodes, quad values[QUANTITIES])
{
    const averages radial = radial_averages(g, nodes), polar = polar_averages(g, 64);
    const quad gamma = radial.t + polar.t, omega_r = radial.frequency / gamma;
    quad c[5];
    divide_out_turning_points(g, c);
    const bool stable = radial_rate_square(g, c, g->p) > 0;
    values[GSF_ORBIT_ENERGY] = g->energy;
    values[GSF_ORBIT_LZ] = g->x * g->momentum;
    values[GSF_ORBIT_CARTER] = carter(g);
    values[GSF_ORBIT_OMEGA_R] = stable ? omega_r : 0;
    values[GSF_ORBIT_OMEGA_THETA] = polar.frequency / gamma;
    values[GSF_ORBIT_OMEGA_PHI] = (radial.phi + polar.phi) / gamma;
    values[GSF_ORBIT_Z0] = (radial.tau + polar.tau) / gamma;
    values[GSF_ORBIT_GAMMA] = gamma;
    values[GSF_ORBIT_OMEGA_R_SQUARE] = (stable ? 1 : -1) * omega_r * omega_r;
}

/* Doubles the nodes until nothing changes. One more Newton step shows the error of the root. */
static void find_oracle(geodesic g, measured oracle[QUANTITIES])
{
    enum { MAX_NODES = 1 << 17 };
    quad before[QUANTITIES], after[QUANTITIES];
    integrate(&g, 16, before);
    bool settled = false;
    for (int nodes = 32; !settled && nodes <= MAX_NODES; nodes *= 2) {
        newton_step(&g);
        integrate(&g, nodes, after);
        settled = true;
        for (int i = 0; i < QUANTITIES; i++) {
            const double change = (double)GSF_QUAD(fabs)(after[i] - before[i]);
            const double rounding = 2e-19 * (double)GSF_QUAD(fabs)(after[i]);
            oracle[i] = (measured){(long double)after[i], change + rounding};
            settled &= change <= rounding;
            before[i] = after[i];
        }
    }
}

void audit_orbit(audit_case *c)
{
    static const char *const names[QUANTITIES] = {"energy",  "lz",          "carter",
                                                  "omega_r", "omega_theta", "omega_phi",
                                                  "z0",      "gamma",       "omega_r_square"};
    const region where = {
        .inclined = 0.7, .eccentric = 0.8, .e_max = 0.999, .gap_min = 1e-6, .spin_margin = 1e-15};
    job j = start_job(c, "orbit", draw_orbit(c, where), (settings){.tolerance = 1e-8});
    if (j.orbit) {
        measured oracle[QUANTITIES];
        find_oracle(solve_geodesic(&j), oracle);
        const long double lz = creall(oracle[GSF_ORBIT_LZ].value);
        const long double y = lz / sqrtl(lz * lz + creall(oracle[GSF_ORBIT_CARTER].value));
        judge(&j, "y", orbit_constant(&j, GSF_ORBIT_Y), (measured){y, 1e-18 * fabs((double)y)});
        for (int i = 0; i < QUANTITIES; i++)
            judge(&j, names[i], orbit_constant(&j, i), oracle[i]);
    }
    end_job(&j);
}

/* On the separatrix the third root of the potential has reached periastron. */
static quad stability_at(geodesic *g, quad p)
{
    g->p = p;
    for (int i = 0; i < 8; i++)
        newton_step(g);
    quad c[5];
    divide_out_turning_points(g, c);
    return radial_rate_square(g, c, p / (1 + g->e));
}

void audit_separatrix(audit_case *c)
{
    const region where = {
        .inclined = 0.7, .eccentric = 0.8, .e_max = 0.999, .gap_min = 1, .spin_margin = 1e-12};
    elements o = draw_orbit(c, where);
    gsf_estimate found = {NAN, NAN};
    const gsf_status status = gsf_orbit_separatrix(o.a, o.e, o.x, &found, NULL);
    o.p = found.value * (1 + 1e-13);
    job j = start_job(c, "orbit", o, (settings){.tolerance = 1e-8});
    if (succeeded(&j, status) && j.orbit) {
        geodesic g = solve_geodesic(&j);
        quad p[2] = {o.p, found.value}, before = stability_at(&g, p[0]);
        for (int i = 0; i < 8 && GSF_QUAD(fabs)(p[1] - p[0]) > 1e-22; i++) {
            const quad now = stability_at(&g, p[1]), step = now * (p[0] - p[1]) / (now - before);
            before = now;
            p[0] = p[1];
            p[1] += step;
        }
        judge(&j, "separatrix", from_real(found),
              from_quad((gsf_quad_estimate){p[1], GSF_QUAD(fabs)(p[1] - p[0])}));
    }
    end_job(&j);
}
#endif
