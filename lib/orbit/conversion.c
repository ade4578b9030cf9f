/* The elements of an orbit from its constants, from Y, or from a position and velocity. */
#include "orbit/conversion.h"

#include "kerr/kerr.h"
#include "numerics/root.h"

gsf_elements gsf__round_elements(const job_value smooth[SMOOTH_ELEMENTS])
{
    const job_value square = smooth[OF_E_SQUARE];
    job_value e = {0, WIDEST(sqrt)(WIDEST(fabs)(square.value) + square.error)}, x = smooth[OF_X];
    if (square.value > square.error) {
        e.value = WIDEST(sqrt)(square.value);
        e.error = square.error / e.value;
    }
    const widest tilt = 1 - WIDEST(fabs)(x.value);
    if (tilt <= x.error)
        x = (job_value){sense_of((wide)x.value), WIDEST(fmin)(x.error + WIDEST(fabs)(tilt), 1)};
    return (gsf_elements){to_estimate(smooth[OF_P]), to_estimate(e), to_estimate(x)};
}

/* The radial potential R(r), or one of its derivatives, by rising powers. */
typedef struct {
    widest c[5];
} quartic;

static widest quartic_at(const void *context, widest r)
{
    const widest *c = ((const quartic *)context)->c;
    return c[0] + r * (c[1] + r * (c[2] + r * (c[3] + r * c[4])));
}

static quartic derivative_of(const quartic *q)
{
    return (quartic){{q->c[1], 2 * q->c[2], 3 * q->c[3], 4 * q->c[4], 0}};
}

static widest root_between(const quartic *q, widest below, widest above)
{
    return gsf__find_root(quartic_at, q, below, above,
                          4 * WIDEST_EPSILON * WIDEST(fmin)(below, above));
}

/* What a conversion starts from. */
typedef struct {
    widest a, energy, lz, carter;
    widest r; /* A radius that the body is known to pass, or infinity. */
} constants;

static gsf_status smooth_elements(const constants *k, widest out[SMOOTH_ELEMENTS], gsf_error *error)
{
    const widest a = k->a, binding = (1 - k->energy) * (1 + k->energy), lz2 = k->lz * k->lz;
    CHECK(binding > 0, GSF_NO_ORBIT, "the energy E = %.17g is not below 1, so the orbit is unbound",
          (double)k->energy);
    /* R = (E (r^2 + a^2) - a Lz)^2 - Delta (r^2 + (Lz - a E)^2 + Q) */
    const widest beta = a * a * binding, lag = k->lz - a * k->energy;
    const quartic potential = {
        {-a * a * k->carter, 2 * (lag * lag + k->carter), -(beta + lz2 + k->carter), 2, -binding}};
    const quartic slope = derivative_of(&potential), bend = derivative_of(&slope);
    /* Its dip lies between its two points of inflection, and its peak beyond them. */
    const widest outer = (1 + WIDEST(sqrt)(1 + binding * bend.c[0] / 3)) / (2 * binding);
    const widest inner = -bend.c[0] / (12 * binding * outer), far = 2 / binding;
    const bool has_dip = quartic_at(&slope, inner) < 0 && quartic_at(&slope, outer) > 0;
    const widest dip = has_dip ? root_between(&slope, inner, outer) : 0;
    CHECK(has_dip && quartic_at(&potential, dip) < 0 && k->r > dip, GSF_NO_ORBIT,
          "with E = %.10g, Lz = %.10g and Q = %.10g the body has no stable orbit, and plunges",
          (double)k->energy, (double)k->lz, (double)k->carter);
    const widest peak = root_between(&slope, far, outer), height = quartic_at(&potential, peak);
    out[OF_P] = peak;
    out[OF_E_SQUARE] = -2 * height / (quartic_at(&bend, peak) * peak * peak);
    /* Roots that are closer than this would gain nothing on the parabola. */
    if (out[OF_E_SQUARE] > 64 * WIDEST_EPSILON * peak) {
        const widest r1 = root_between(&potential, far, peak),
                     r2 = root_between(&potential, dip, peak);
        out[OF_P] = 2 * r1 * r2 / (r1 + r2);
        out[OF_E_SQUARE] = (r1 - r2) * (r1 - r2) / ((r1 + r2) * (r1 + r2));
    }
    /* The polar potential vanishes where beta x^4 + (Q + Lz^2 - beta) x^2 = Lz^2. */
    const widest b = k->carter + lz2 - beta;
    out[OF_X] = k->lz * WIDEST(sqrt)(2 / (b + WIDEST(sqrt)(b * b + 4 * beta * lz2)));
    return GSF_OK;
}

enum { MAX_INPUTS = 7 };

/* From the inputs of a conversion, of which the first is a. */
typedef constants constants_of(const widest input[MAX_INPUTS]);

/* Each input is moved by a few roundings in turn, and the changes add up to the errors. */
static gsf_status convert(constants_of *from, widest input[MAX_INPUTS], gsf_elements *found,
                          gsf_error *error)
{
    widest value[SMOOTH_ELEMENTS], moved[SMOOTH_ELEMENTS];
    constants k = from(input);
    TRY(smooth_elements(&k, value, error));
    const widest rounding = 64 * WIDEST_EPSILON;
    job_value smooth[SMOOTH_ELEMENTS] = {{value[OF_P], 4 * rounding * value[OF_P] * value[OF_P]},
                                         {value[OF_E_SQUARE], 4 * rounding * value[OF_P]},
                                         {value[OF_X], rounding}};
    for (int i = 0; i < MAX_INPUTS; i++) {
        const widest given = input[i];
        input[i] *= 1 - 2 * (widest)REAL_EPSILON;
        k = from(input);
        input[i] = given;
        CHECK(smooth_elements(&k, moved, NULL) == GSF_OK, GSF_NO_ORBIT,
              "the orbit is within rounding of the separatrix, or of being unbound");
        for (int j = 0; j < SMOOTH_ELEMENTS; j++)
            smooth[j].error += WIDEST(fabs)(moved[j] - value[j]);
    }
    CHECK(value[OF_E_SQUARE] >= -smooth[OF_E_SQUARE].error, GSF_NO_ORBIT,
          "the energy is too low for these Lz and Q: it would need e^2 = %.2g. If the orbit is "
          "circular, give p = %.10g and x = %.10g",
          (double)value[OF_E_SQUARE], (double)value[OF_P], (double)value[OF_X]);
    const gsf_elements e = gsf__round_elements(smooth);
    orbit_constants unused;
    TRY(gsf__orbit_constants(&(elements){input[0], e.p.value, e.e.value, e.x.value}, &unused,
                             error));
    *found = e;
    return GSF_OK;
}

static constants given_constants(const widest input[MAX_INPUTS])
{
    return (constants){input[0], input[1], input[2], input[3], INFINITY};
}

gsf_status gsf_elements_from_constants(gsf_real a, gsf_real energy, gsf_real lz, gsf_real carter,
                                       gsf_elements *found, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(found);
    TRY(check_spin(a, error));
    REQUIRE(energy > 0 && is_finite(energy), "the energy E = %g must be above 0", (double)energy);
    REQUIRE(size_of(lz) <= 1e6, "Lz = %g must be within 1e6 of 0", (double)lz);
    REQUIRE(carter >= 0 && carter <= 1e12, "the Carter constant Q = %g must be from 0 to 1e12",
            (double)carter);
    return convert(given_constants, (widest[MAX_INPUTS]){a, energy, lz, carter}, found, error);
}

/* Sets the constants from a, r, theta and a velocity, and returns the square of its length. */
static widest constants_of_motion(const widest input[MAX_INPUTS], constants *k)
{
    const widest a = input[0], r = input[1], *v = input + 3;
    const widest sine = WIDEST(sin)(input[2]), cosine = WIDEST(cos)(input[2]), square = sine * sine;
    const widest sigma = r * r + a * a * cosine * cosine, delta = r * (r - 2) + a * a;
    /* The covariant v_t, and -v_phi/sin^2(theta). */
    const widest drag = 2 * r * (v[T] - a * square * v[PHI]) / sigma;
    const widest lower_t = v[T] - drag, around = (r * r + a * a) * v[PHI] - a * drag;
    const widest norm = lower_t * v[T] - around * square * v[PHI] -
                        sigma * (v[R] * v[R] / delta + v[THETA] * v[THETA]);
    const widest scale = 1 / WIDEST(sqrt)(norm), across = sigma * v[THETA] * scale;
    const widest energy = lower_t * scale, sideways = around * sine * scale;
    /* Q = u_theta^2 + cos^2(theta) (a^2 (1 - E^2) + Lz^2/sin^2(theta)) */
    *k = (constants){a, energy, sideways * sine,
                     across * across +
                         cosine * cosine * (a * a * (1 - energy * energy) + sideways * sideways),
                     r};
    return norm;
}

static constants constants_of_state(const widest input[MAX_INPUTS])
{
    constants k;
    constants_of_motion(input, &k);
    return k;
}

/* A point of the plane of r and dr/d lambda. */
typedef struct {
    const gsf_orbit *orbit;
    wide r, rate;
} radial_target;

/* Seen from the middle of the orbit's loop in that plane. It is well defined at a turning point. */
static wide bearing(const gsf_orbit *orbit, wide r, wide rate)
{
    return WIDE(atan2)(WIDE(fabs)(rate) / orbit->radial.upsilon,
                       orbit->c.r2 + orbit->c.width / 2 - r);
}

static widest bearing_miss(const void *context, widest w)
{
    const radial_target *target = context;
    const orbit_node at = gsf__orbit_radial_node(target->orbit, (wide)w);
    return bearing(target->orbit, at.position, at.velocity) -
           bearing(target->orbit, target->r, target->rate);
}

/* `u` is the four-velocity. */
static gsf_phases phases_at(const gsf_orbit *orbit, const gsf_point *at, wide u_r, wide u_theta)
{
    const wide sine = WIDE(sin)(at->theta), cosine = WIDE(cos)(at->theta), a2 = orbit->a * orbit->a;
    const wide sigma = (wide)at->r * at->r + a2 * cosine * cosine;
    gsf_phases phases = {.phi = at->phi};
    if (orbit->e > 0) {
        const radial_target target = {orbit, at->r, sigma * u_r};
        const wide w = (wide)gsf__find_root(bearing_miss, &target, 0, WIDE_PI, 8 * WIDE_EPSILON);
        phases.q_r = (real)gsf__orbit_radial_node(orbit, u_r < 0 ? -w : w).q;
    }
    if (is_inclined(&orbit->given)) {
        const wide total_l = orbit->c.total_l;
        const wide speed = WIDE(sqrt)(total_l * total_l + a2 * orbit->c.binding * sine * sine);
        const wide w = WIDE(atan2)(sigma * u_theta * sine / speed, cosine);
        phases.q_theta = (real)gsf__orbit_polar_node(orbit, w).q;
    }
    return phases;
}

gsf_status gsf_elements_from_state(gsf_real a, const gsf_point *position,
                                   const gsf_real velocity[4], gsf_elements *found,
                                   gsf_phases *phases, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(velocity);
    REQUIRE_POINTER(found);
    REQUIRE_POINTER(phases);
    TRY(check_spin(a, error));
    TRY(gsf__check_point(a, position, false, error));
    widest input[MAX_INPUTS] = {a, position->r, position->theta};
    for (int i = 0; i < 4; i++) {
        REQUIRE(size_of(velocity[i]) <= 1e100, "velocity[%d] = %g must be within 1e100 of 0", i,
                (double)velocity[i]);
        input[3 + i] = velocity[i];
    }
    constants k;
    const widest norm = constants_of_motion(input, &k);
    REQUIRE(norm > 0 && velocity[T] > 0,
            "the velocity must be slower than light, and forward in t");
    CHECK(k.energy > 0, GSF_NO_ORBIT, "the energy E = %g is negative, so the body plunges",
          (double)k.energy);
    gsf_elements e;
    TRY(convert(constants_of_state, input, &e, error));
    gsf_orbit *orbit;
    TRY(gsf_orbit_create(a, e.p.value, e.e.value, e.x.value, &orbit, error));
    const wide scale = 1 / WIDE(sqrt)((wide)norm);
    *phases = phases_at(orbit, position, velocity[R] * scale, velocity[THETA] * scale);
    *found = e;
    gsf_orbit_free(orbit);
    return GSF_OK;
}

gsf_status gsf_elements_from_y(gsf_real a, gsf_real p, gsf_real e, gsf_real y, gsf_elements *found,
                               gsf_error *error)
{
    HOLD_ENVIRONMENT();
    enum { MAX_STEPS = 200 };
    REQUIRE_POINTER(found);
    REQUIRE(y >= -1 && y <= 1, "Y = %.17g must be from -1 to 1", (double)y);
    elements orbit = {a, p, e, y};
    TRY(gsf__check_shape(&orbit, error));
    /* Lz = x L and Lz^2 + Q = L^2 + a^2 (1 - E^2)(1 - x^2), whose last term is small. */
    orbit_constants c;
    wide change = 1;
    for (int i = 0; i < MAX_STEPS && change > WIDE_EPSILON; i++) {
        gsf__orbit_solve(&orbit, &c);
        const wide x = (wide)orbit.x, ratio = a / c.total_l;
        const wide next = y * WIDE(sqrt)(1 + ratio * ratio * c.binding * (1 - x) * (1 + x));
        if (!(WIDE(fabs)(next) <= 1))
            break;
        change = WIDE(fabs)(next - x);
        orbit.x = next;
    }
    TRY(gsf__orbit_constants(&orbit, &c, error));
    const widest bound = 4 * change + 2 * REAL_EPSILON * WIDEST(fabs)(orbit.x);
    *found = (gsf_elements){{p, 0}, {e, 0}, to_estimate((job_value){orbit.x, bound})};
    return GSF_OK;
}
