/*
 * The radial and polar oscillations as Fourier series.
 *
 * The polar anomaly has cos(theta) = sqrt(1 - x^2) cos(w). The radial one is uniform in
 * dr/sqrt((r1 - r)(r - r2)(r - r3)): the eccentric anomaly in the weak field, and like Mino
 * time near the separatrix, so that series and source integrals stay short in both limits.
 */
#include "orbit/internal.h"

enum { MAX_SAMPLES = 8192, MAX_LANDEN_STEPS = 24 };

typedef struct {
    wide sn, cn, dn, quarter_period;
} jacobi;

/* Jacobi's functions at `fraction` of the quarter period, by Landen's descent (DLMF 22.7.1). */
static jacobi jacobi_functions(wide fraction, wide complement)
{
    wide modulus[MAX_LANDEN_STEPS], rest[MAX_LANDEN_STEPS];
    jacobi f = {WIDE(sin)(fraction * WIDE_PI / 2), WIDE(cos)(fraction * WIDE_PI / 2), 1,
                WIDE_PI / 2};
    int steps = 0;
    for (; steps < MAX_LANDEN_STEPS && 1 - complement > WIDE_EPSILON; steps++) {
        modulus[steps] = (1 - complement) / (1 + complement);
        rest[steps] = 2 * complement / (1 + complement); /* 1 - modulus */
        f.quarter_period *= 1 + modulus[steps];
        complement = 2 * WIDE(sqrt)(complement) / (1 + complement);
    }
    while (steps-- > 0) {
        const wide k = modulus[steps], denominator = 1 + k * f.sn * f.sn;
        const wide dn = (rest[steps] + k * f.cn * f.cn) / denominator;
        f.cn *= f.dn / denominator;
        f.sn *= (1 + k) / denominator;
        f.dn = dn;
    }
    return f;
}

/* A node without its series, for |w| <= pi. rate[RATE_MINO] is d lambda/dw. */
static orbit_node radial_motion(const gsf_orbit *orbit, wide w)
{
    const orbit_constants *c = &orbit->c;
    orbit_node node = {.position = c->r2, .rate = {1}};
    if (orbit->e > 0) {
        const wide span = c->width + c->gap, complement = WIDE(sqrt)(c->gap / span);
        const jacobi f = jacobi_functions(w / WIDE_PI, complement);
        const wide rise = c->width * (c->gap / span) * f.sn / (f.dn * f.dn);
        node.position += rise * f.sn;
        const wide du_dlambda = WIDE(sqrt)(c->binding * span * (node.position - c->r4)) / 2;
        node.velocity = 2 * rise * f.cn / f.dn * du_dlambda;
        node.rate[RATE_MINO] = f.quarter_period / (WIDE_PI * du_dlambda);
    }
    const wide a = orbit->a, r = node.position;
    const wide sum = r * r + a * a;
    const wide p_over_delta = (c->energy * sum - a * c->lz) / horizon_delta(a, r);
    node.rate[RATE_T] = sum * p_over_delta + a * (c->lz - a * c->energy);
    node.rate[RATE_PHI] = a * (p_over_delta - c->energy);
    node.rate[RATE_TAU] = r * r;
    return node;
}

/*
 * The same in theta. The rate of phi leaves out that of a great circle, x w'/sin^2(theta),
 * which is integrated exactly: what remains is smooth through the poles.
 */
static orbit_node polar_motion(const gsf_orbit *orbit, wide w)
{
    const wide a2 = orbit->a * orbit->a, x = orbit->x, total_l = orbit->c.total_l;
    const wide beta = a2 * orbit->c.binding, z_max = WIDE(sqrt)((1 - x) * (1 + x));
    const wide z = z_max * WIDE(cos)(w), lateral = z_max * WIDE(sin)(w);
    const wide sine = WIDE(hypot)(x, lateral);
    const wide speed = WIDE(sqrt)(total_l * total_l + beta * sine * sine);
    return (orbit_node){.position = z,
                        .sine = sine,
                        .velocity = sine > 0 ? speed * lateral / sine : speed,
                        .rate = {[RATE_MINO] = 1 / speed,
                                 [RATE_T] = a2 * orbit->c.energy * z * z,
                                 [RATE_PHI] = -x * beta / (total_l + speed),
                                 [RATE_TAU] = a2 * z * z}};
}

typedef orbit_node motion(const gsf_orbit *orbit, wide w);

static wide rate_per_anomaly(const orbit_node *node, int rate)
{
    return node->rate[RATE_MINO] * (rate == RATE_MINO ? 1 : node->rate[rate]);
}

/*
 * The first `count` cosine coefficients of every rate per unit w, from `count` midpoints of
 * [0, pi]. `work` has 3 count rows: the coefficients, the samples, and a table of cosines.
 * Returns how many coefficients stand above round-off.
 */
static int cosine_transform(const gsf_orbit *orbit, motion *move, int count, wide (*work)[RATES])
{
    wide(*sample)[RATES] = work + count, *cosine = work[2 * (size_t)count];
    wide floor[RATES] = {0};
    for (int i = 0; i < 4 * count; i++)
        cosine[i] = i <= count       ? WIDE(sin)(WIDE_PI * (count - i) / (2 * count))
                    : i <= 2 * count ? -cosine[2 * count - i]
                                     : cosine[4 * count - i];
    for (int i = 0; i < count; i++) {
        const orbit_node node = move(orbit, WIDE_PI * (2 * i + 1) / (2 * count));
        /* Near the horizon, the rounding of r is magnified in Delta. */
        const wide nearness =
            move == radial_motion ? node.position / horizon_height(orbit->a, node.position) : 1;
        const double rounding =
            fmax(REAL_EPSILON / 4, fmax(256, 4 * (double)nearness) * WIDE_EPSILON);
        for (int k = 0; k < RATES; k++) {
            sample[i][k] = rate_per_anomaly(&node, k) / count;
            floor[k] += WIDE(fabs)(sample[i][k]) * rounding;
        }
    }
    /* phi is an angle: it needs no better than absolute precision. */
    floor[RATE_PHI] += WIDE_EPSILON;
    int needed = 1;
    for (int n = 0; n < count; n++)
        for (int k = 0; k < RATES; k++) {
            wide sum = 0;
            for (int i = 0; i < count; i++)
                sum += sample[i][k] * cosine[n * (2 * i + 1) % (4 * count)];
            work[n][k] = n == 0 ? sum : 2 * sum;
            if (WIDE(fabs)(sum) > floor[k])
                needed = n + 1;
        }
    return needed;
}

static gsf_status integrate(wide (*cosines)[RATES], int terms, oscillation *o, gsf_error *error)
{
    o->series = malloc(terms * sizeof *o->series);
    if (!o->series)
        return NO_MEMORY();
    o->terms = terms;
    o->upsilon = 1 / cosines[0][RATE_MINO];
    for (int k = 0; k < RATES; k++)
        o->mean[k] = cosines[0][k] * o->upsilon;
    for (int n = 1; n <= terms; n++) {
        const wide mino = cosines[n][RATE_MINO];
        o->series[n - 1][RATE_MINO] = mino * o->upsilon / n;
        for (int k = RATE_T; k < RATE_TAU; k++)
            o->series[n - 1][k] = (cosines[n][k] - o->mean[k] * mino) / n;
    }
    return GSF_OK;
}

static gsf_status expand(const gsf_orbit *orbit, motion *move, oscillation *o, gsf_error *error)
{
    for (int count = 16; count <= MAX_SAMPLES; count *= 2) {
        wide(*work)[RATES] = malloc(3 * sizeof *work * count);
        if (!work)
            return NO_MEMORY();
        const int needed = cosine_transform(orbit, move, count, work);
        const bool resolved = needed + 2 <= count * 7 / 8;
        const gsf_status status = resolved ? integrate(work, needed + 1, o, error) : GSF_OK;
        free(work);
        if (resolved)
            return status;
    }
    return FAIL(GSF_OUT_OF_REACH, "the orbit comes too close to the horizon to be resolved");
}

static void hold_still(orbit_node node, wide upsilon, oscillation *o)
{
    o->upsilon = upsilon;
    for (int k = 0; k < RATES; k++)
        o->mean[k] = node.rate[k];
}

/* <Lz cot^2(theta)> over Mino time, in a form that keeps its digits at small inclination. */
static wide mean_lz_cot2(const gsf_orbit *orbit)
{
    const int count = orbit->polar.terms + 2;
    wide sum = 0;
    for (int i = 0; i < count; i++) {
        const orbit_node node = polar_motion(orbit, WIDE_PI * (2 * i + 1) / (2 * count));
        sum += rate_per_anomaly(&node, RATE_PHI) * node.position * node.position;
    }
    return (sense_of(orbit->x) - orbit->x + sum / count) * orbit->polar.upsilon;
}

gsf_status gsf__orbit_oscillations(gsf_orbit *orbit, gsf_error *error)
{
    oscillation *radial = &orbit->radial, *polar = &orbit->polar;
    if (orbit->e > 0)
        TRY(expand(orbit, radial_motion, radial, error));
    else
        hold_still(radial_motion(orbit, 0), WIDE(sqrt)(WIDE(fmax)(orbit->c.upsilon_r2, 0)), radial);
    if (is_inclined(&orbit->given)) {
        TRY(expand(orbit, polar_motion, polar, error));
    } else {
        const orbit_node node = polar_motion(orbit, 0);
        hold_still(node, 1 / node.rate[RATE_MINO], polar);
    }
    const wide upsilon_phi =
        sense_of(orbit->x) * polar->upsilon + (radial->mean[RATE_PHI] + polar->mean[RATE_PHI]);
    orbit->gamma = radial->mean[RATE_T] + polar->mean[RATE_T];
    orbit->omega_r = radial->upsilon / orbit->gamma;
    orbit->omega_theta = polar->upsilon / orbit->gamma;
    orbit->omega_phi = upsilon_phi / orbit->gamma;
    orbit->z0 = (radial->mean[RATE_TAU] + polar->mean[RATE_TAU]) / orbit->gamma;
    orbit->carter_m = mean_lz_cot2(orbit);
    orbit->carter_omega = -polar->mean[RATE_T];
    return GSF_OK;
}

static orbit_node complete(const gsf_orbit *orbit, motion *move, const oscillation *o, wide w)
{
    const wide reduced = WIDE(remainder)(w, 2 * WIDE_PI);
    orbit_node node = move(orbit, reduced);
    const wide cosine = WIDE(cos)(reduced), sine = WIDE(sin)(reduced);
    wide sum[RATE_TAU] = {0}, re = 1, im = 0;
    for (int n = 0; n < o->terms; n++) {
        const wide next = re * cosine - im * sine;
        im = im * cosine + re * sine;
        re = next;
        for (int k = 0; k < RATE_TAU; k++)
            sum[k] += o->series[n][k] * im;
    }
    node.q = w + sum[RATE_MINO];
    node.t = sum[RATE_T];
    node.phi = sum[RATE_PHI];
    node.weight = o->terms ? node.rate[RATE_MINO] * o->upsilon : 1;
    return node;
}

orbit_node gsf__orbit_radial_node(const gsf_orbit *orbit, wide w)
{
    return complete(orbit, radial_motion, &orbit->radial, w);
}

orbit_node gsf__orbit_polar_node(const gsf_orbit *orbit, wide w)
{
    orbit_node node = complete(orbit, polar_motion, &orbit->polar, w);
    const wide x = WIDE(fabs)(orbit->x), c = WIDE(cos)(w), s = WIDE(sin)(w);
    const wide great_circle = WIDE(atan2)((1 - x) * s * c, x * c * c + s * s) - (node.q - w);
    node.phi += orbit->x < 0 ? -great_circle : great_circle;
    if (node.sine > 0)
        node.rate[RATE_PHI] = orbit->c.lz / (node.sine * node.sine);
    return node;
}
