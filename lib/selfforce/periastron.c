/*
 * The shift of W = (Omega_r/Omega_phi)^2 in the circular limit, at fixed Omega_phi, from the
 * conservative force on slightly eccentric orbits (Barack, Damour and Sago, arXiv:1008.0935). The
 * equation numbers are those of docs/invariants.md.
 */
#include "selfforce/acceleration.h"
#include "selfforce/invariants.h"

/* Near a circle the force has a^r = push + stiffness dr, a_t = energy u^r and -a_phi = lz u^r. */
enum { PUSH, STIFFNESS, ENERGY, LZ, RESPONSES };

/* W of the circular orbit under that force, with the frequency of the geodesic at radius p. */
static cplx epicyclic_ratio(real a, real p, const cplx force[RESPONSES])
{
    const real omega = 1 / (p * REAL(sqrt)(p) + a), lag = 1 - a * omega;
    /* The push moves it, Eq. (3). */
    const real slowness = 1 - 2 * lag * lag / p - omega * omega * (p * p + a * a);
    const cplx r =
        p - force[PUSH] * p * p * slowness / (3 * omega * omega * (real)horizon_delta(a, p));
    const cplx ut = 1 / REAL(csqrt)(1 - 2 * lag * lag / r - omega * omega * (r * r + a * a));
    const cplx energy = ut * (1 - 2 * lag / r),
               lz = ut * (omega * (r * r + a * a) - 2 * a * lag / r);
    /* Half the second derivatives of V = (u^r)^2 = E^2 - 1 + 2/r + square/r^2 + 2 x^2/r^3. */
    const cplx square = a * a * (energy * energy - 1) - lz * lz, x = lz - a * energy, u = 1 / r;
    const cplx by_r = 2 + u * (3 * square + 12 * x * x * u);
    const cplx by_energy = 6 * a * x * u - 2 * a * a * energy, by_lz = 2 * lz - 6 * x * u;
    /* Eq. (4) */
    const cplx restoring =
        force[STIFFNESS] + u * u * u * (by_r + by_energy * force[ENERGY] + by_lz * force[LZ]);
    return -restoring / (ut * ut * omega * omega);
}

typedef struct {
    real effect[RESPONSES]; /* Of each on W. */
    real swing, speed;      /* The means over w of r cos(w) and of u^r sin(w). */
    const gsf_orbit *orbit;
} periastron_data;

static periastron_data prepare(const gsf_orbit *orbit)
{
    enum { SAMPLES = 24 };
    periastron_data data = {.orbit = orbit};
    for (int i = 0; i < RESPONSES; i++) {
        cplx force[RESPONSES] = {0};
        force[i] = make_cplx(0, COMPLEX_STEP);
        data.effect[i] =
            imag_part(epicyclic_ratio((real)orbit->a, (real)orbit->given.p, force)) / COMPLEX_STEP;
    }
    wide swing = 0, speed = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const wide w = WIDE_PI * (i + 0.5) / SAMPLES;
        const orbit_node at = gsf__orbit_radial_node(orbit, w);
        swing += (at.position - orbit->c.r2) * WIDE(cos)(w) / SAMPLES;
        speed += at.velocity / at.rate[RATE_TAU] * WIDE(sin)(w) / SAMPLES;
    }
    data.swing = (real)swing;
    data.speed = (real)speed;
    return data;
}

/* The first harmonics of the force give its responses. Their parity leaves out its dissipative
 * part. */
static void observe(const void *context, const tensor *h, real *values)
{
    const point_of_average *at = context;
    const periastron_data *data = at->data;
    real a[4];
    covariant_acceleration(&at->body, h, a);
    const real radial = real_part(at->body.c.inverse[R][R]) * a[R], *effect = data->effect;
    const cplx phase = unit_phase((real)at->radial_anomaly);
    const real mean =
        radial * (effect[PUSH] + effect[STIFFNESS] * real_part(phase) / data->swing) +
        (effect[ENERGY] * a[T] - effect[LZ] * a[PHI]) * imag_part(phase) / data->speed;
    /* That is for a mean over w, and not over proper time. */
    values[0] = mean / at->point->proper_density;
}

DEFINE_JOB(periastron)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(request, &orbit, error));
    const periastron_data data = prepare(orbit);
    const double size = 1 / (double)orbit->given.p, e = (double)orbit->e;
    const average_request average = {.count = 1,
                                     .quantity = {{.natural_size = size,
                                                   .terms = size,
                                                   .uncertainty = 64 * WIDE_EPSILON * size / e}},
                                     .order = 1,
                                     .observe = observe,
                                     .data = &data,
                                     .magnification = 1 / e};
    const gsf_status status = gsf__average_on_grid(orbit, &average, options, result, error);
    gsf_orbit_free(orbit);
    return status;
}

/* Three orbits j = 1, 2, 3, and the weights that take a quadratic and a line through them to j = 0.
 */
enum { ORBITS = 3 };
typedef struct {
    double e_step, p_step;
    double quadratic[ORBITS], linear[ORBITS];
} approach;

/*
 * The shift on an eccentric orbit differs from its limit by powers of e^2. But the innermost stable
 * circle has no eccentric neighbour, so near it the orbits approach from outside, and differ by
 * powers of their distance. A smaller step leaves less to extrapolate, and more round-off.
 */
static approach choose_approach(double p, double margin, double tolerance)
{
    const double room = margin / p, step = sqrt(fmin(tolerance, 1e-4)) / 40;
    if (room > 0.02)
        return (approach){
            sqrt(step) * fmin(room, 0.5) / 4, 0, {1.5, -0.6, 0.1}, {4.0 / 3, -1.0 / 3}};
    return (approach){step / 1000, step * p, {3, -3, 1}, {2, -1}};
}

gsf_status gsf_periastron_shift(const gsf_orbit *orbit, const gsf_options *options,
                                gsf_estimate *delta_w, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(orbit);
    REQUIRE_POINTER(delta_w);
    CHECK(is_circular_equatorial(&orbit->given), GSF_NOT_SUPPORTED,
          "the periastron advance is of the circular limit: it needs e = 0 and x = 1 or -1");
    const elements circle = prograde_image(&orbit->given);
    gsf_estimate isco;
    TRY(gsf_orbit_separatrix((real)circle.a, 0, 1, &isco, error));
    gsf_options each = gsf__options_or_default(options);
    const double p = (double)circle.p, margin = (double)(circle.p - isco.value);
    const double tolerance = each.tolerance;
    const approach path = choose_approach(p, margin, fmax(tolerance, 1e3 * REAL_EPSILON));
    CHECK(margin > -path.p_step / 2, GSF_NO_ORBIT,
          "p = %.16g is inside the innermost stable orbit at p = %.16g, and has no periastron", p,
          (double)isco.value);

    each.max_time /= ORBITS;
    each.tolerance /= 2 * (path.quadratic[0] - path.quadratic[1] + path.quadratic[2]);
    widest limit = 0, rougher = 0;
    double bound = 0;
    for (int j = 1; j <= ORBITS; j++) {
        const elements near = {circle.a, circle.p + (widest)path.p_step * j,
                               (widest)path.e_step * j, 1};
        job_result result;
        const gsf_status status = RUN_JOB(periastron, &near, &each, &result);
        if (!has_result(status))
            return status;
        /* Differences from the first keep the rounding of the weights out. */
        const job_value shift = result.values[AVERAGE_TOTAL];
        free(result.values);
        *delta_w = j == 1 ? to_estimate(shift) : *delta_w;
        limit += path.quadratic[j - 1] * (shift.value - delta_w->value);
        rougher += path.linear[j - 1] * (shift.value - delta_w->value);
        bound += fabs(path.quadratic[j - 1]) * (double)shift.error;
    }
    *delta_w = to_estimate(
        (job_value){delta_w->value + limit, bound + 2 * fabs((double)(limit - rougher))});
    const double achieved = (double)delta_w->error / reference_size((double)delta_w->value, 1 / p);
    CHECK(achieved <= tolerance, GSF_TOLERANCE_NOT_MET,
          "the relative error %.2g of the periastron shift is above the tolerance %.2g", achieved,
          tolerance);
    return GSF_OK;
}
