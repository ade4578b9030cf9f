/*
 * The elements of an orbit from its frequencies, or from their ratio.
 *
 * The search runs in ln(G), e^2 and |x|, where G = (1 - e^2)(r1 - r3)(r2 - r3) vanishes on the
 * separatrix and tends to p^2 far away. Every point of that box is an orbit.
 */
#include "numerics/root.h"
#include "orbit/conversion.h"

enum { OF_MARGIN = OF_P, AXES = SMOOTH_ELEMENTS };

/* The least G that is tried. Below it p no longer tells orbits apart. */
#define LEAST_MARGIN 1e-11

typedef struct {
    widest a;
    int sense;
    wide goal[AXES]; /* The logarithms of the three frequencies. */
} search;

typedef struct {
    elements orbit;
    wide root_margin;
} margin_goal;

static widest margin_miss(const void *context, widest p)
{
    margin_goal goal = *(const margin_goal *)context;
    goal.orbit.p = p;
    orbit_constants c;
    if (!gsf__orbit_solve(&goal.orbit, &c))
        return -INFINITY;
    const widest e = goal.orbit.e, margin = (1 - e * e) * c.gap * (c.gap + c.width);
    return WIDEST(sqrt)(margin) - goal.root_margin;
}

/* A point of the box, its p, and by how much its frequencies miss the goal. */
typedef struct {
    wide at[AXES], miss[AXES];
    widest p;
    double rounding; /* Of the frequencies. */
} trial;

static gsf_status try_point(const search *s, trial *t, gsf_error *error)
{
    margin_goal goal = {{s->a, 0, WIDE(sqrt)(t->at[OF_E_SQUARE]), s->sense * t->at[OF_X]},
                        WIDE(exp)(t->at[OF_MARGIN] / 2)};
    const widest far = 14 + 2 * goal.root_margin;
    t->p = goal.orbit.p = gsf__find_root(margin_miss, &goal, 1 + goal.orbit.e, far,
                                         WIDE_EPSILON * WIDE(exp)(t->at[OF_MARGIN]) / far);
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&goal.orbit, &orbit, error));
    const wide omega[AXES] = {orbit->omega_r, orbit->omega_theta, WIDE(fabs)(orbit->omega_phi)};
    for (int i = 0; i < AXES; i++)
        t->miss[i] = WIDE(log)(omega[i]) - s->goal[i];
    /* At a = 0 the last two are equal, and the orbit is taken to be equatorial. */
    if (s->a == 0)
        t->miss[OF_X] = t->at[OF_X] - 1;
    gsf_estimate polar;
    gsf_orbit_get(orbit, GSF_ORBIT_OMEGA_THETA, &polar, NULL);
    t->rounding =
        (double)(2 * polar.error / polar.value) + 4 * WIDE_EPSILON * fabs((double)s->goal[0]);
    gsf_orbit_free(orbit);
    return GSF_OK;
}

/* Gives the derivatives of each coordinate, and then of p, by each frequency. */
static gsf_status linearize(const search *s, const trial *t, wide inverse[AXES + 1][AXES],
                            gsf_error *error)
{
    const wide h = WIDE(cbrt)(WIDE_EPSILON), square = t->at[OF_E_SQUARE];
    const wide scale = WIDE(fmin)(square + WIDE(exp)(t->at[OF_MARGIN]) / 100, 1 - square);
    /* x shows in the frequencies only as (a/p)^2, which its step must lift above their rounding. */
    const wide effect = s->a == 0 ? 1 : (wide)(s->a * s->a / (t->p * t->p));
    const wide x_step = WIDE(fmin)(WIDE(fmax)(100 * h, 1e5 * WIDE_EPSILON / effect), 0.4);
    const wide step[AXES] = {h, (square > 0.5 ? -h : h) * scale,
                             t->at[OF_X] > 0.5 ? -x_step : x_step};
    wide by[AXES][AXES], p_by[AXES], determinant = 0;
    for (int i = 0; i < AXES; i++) {
        trial moved = *t;
        moved.at[i] += step[i];
        TRY(try_point(s, &moved, error));
        p_by[i] = (wide)(moved.p - t->p) / step[i];
        for (int j = 0; j < AXES; j++)
            by[i][j] = (moved.miss[j] - t->miss[j]) / step[i];
    }
    /* Where rounding hides x altogether, a trace of a slope gives it a huge error, and no NaN. */
    by[OF_X][OF_X] += WIDE_EPSILON / 3;
    /* Cramer's rule. */
    for (int i = 0; i < AXES; i++)
        for (int j = 0; j < AXES; j++) {
            const wide *u = by[(i + 1) % AXES], *v = by[(i + 2) % AXES];
            inverse[i][j] =
                u[(j + 1) % AXES] * v[(j + 2) % AXES] - u[(j + 2) % AXES] * v[(j + 1) % AXES];
            determinant += i == 0 ? inverse[i][j] * by[i][j] : 0;
        }
    CHECK(determinant != 0, GSF_OUT_OF_REACH, "the frequencies do not depend on the elements");
    for (int j = 0; j < AXES; j++) {
        inverse[AXES][j] = 0;
        for (int i = 0; i < AXES; i++) {
            inverse[i][j] /= determinant;
            inverse[AXES][j] += p_by[i] * inverse[i][j];
        }
    }
    return GSF_OK;
}

static wide clamp(wide value, wide low, wide high)
{
    return WIDE(fmin)(WIDE(fmax)(value, low), high);
}

typedef struct {
    const search *search;
    trial trial;
    gsf_status *failure;
} slice;

static widest ratio_miss_at_margin(const void *context, widest margin)
{
    slice s = *(const slice *)context;
    s.trial.at[OF_MARGIN] = (wide)margin;
    const gsf_status status = try_point(s.search, &s.trial, NULL);
    if (status == GSF_OUT_OF_MEMORY)
        *s.failure = status;
    return status == GSF_OK ? s.trial.miss[0] - s.trial.miss[1] : -INFINITY;
}

/*
 * Sets G so that Omega_r/Omega_theta is about right. That ratio rises with G, but far too unevenly
 * for Newton's method. Gives GSF_NO_ORBIT if G would be too small.
 */
static gsf_status match_ratio(const search *s, trial *t)
{
    gsf_status status = GSF_OK;
    const slice line = {s, *t, &status};
    /* Far away the ratio is 1 - 3/p. */
    const wide weak_p = WIDE(fmin)(-6 / WIDE(expm1)(s->goal[0] - s->goal[1]), MAX_P / 2);
    const wide least = WIDE(log)(LEAST_MARGIN), resolution = 0.01;
    t->at[OF_MARGIN] =
        (wide)gsf__find_root(ratio_miss_at_margin, &line, least, 2 * WIDE(log)(weak_p), resolution);
    return status == GSF_OK && t->at[OF_MARGIN] <= least + resolution ? GSF_NO_ORBIT : status;
}

/* Takes `excess` off one component of a step, by giving up Omega_phi. */
static void give_way(wide inverse[AXES + 1][AXES], int axis, wide excess, wide step[AXES])
{
    for (int i = 0; i < AXES && excess != 0; i++)
        step[i] -= excess / inverse[axis][2] * inverse[i][2];
}

/*
 * A step that would take x or e^2 out of its range stays on that edge. And where x hardly shows in
 * the frequencies, it waits until the others are close enough for its step to mean something.
 */
static void slide(const trial *t, wide inverse[AXES + 1][AXES], wide step[AXES])
{
    const wide slope_error = 1e-4;
    wide doubt = 0;
    for (int j = 0; j < AXES; j++)
        doubt += WIDE(fabs)(inverse[OF_X][j] * t->miss[j]) * slope_error;
    const wide x = t->at[OF_X] + step[OF_X];
    give_way(inverse, OF_X, WIDE(fabs)(step[OF_X]) < doubt ? step[OF_X] : x - clamp(x, 0, 1), step);
    give_way(inverse, OF_E_SQUARE, WIDE(fmin)(t->at[OF_E_SQUARE] + step[OF_E_SQUARE], 0), step);
}

/* Takes a step of Newton's, shortened so that it stays in the box. GSF_NO_ORBIT if it is stuck. */
static gsf_status advance(const search *s, trial *t, const wide step[AXES])
{
    const trial from = *t;
    const wide most_square = WIDE(fmin)((1 + from.at[OF_E_SQUARE]) / 2, 0.9999 * MAX_E * MAX_E);
    gsf_status status = GSF_NO_ORBIT;
    for (int part = 1; part <= 16 && status == GSF_NO_ORBIT; part *= 2) {
        const wide square = clamp(from.at[OF_E_SQUARE] + step[OF_E_SQUARE], 0, most_square);
        const wide x = clamp(from.at[OF_X] + step[OF_X], 1e-40, 1);
        t->at[OF_MARGIN] = from.at[OF_MARGIN] + step[OF_MARGIN];
        t->at[OF_E_SQUARE] = square + (from.at[OF_E_SQUARE] - square) * (part - 1) / part;
        t->at[OF_X] = x;
        if (WIDE(fabs)(step[OF_MARGIN]) < 0.05)
            return GSF_OK;
        status = match_ratio(s, t);
    }
    const bool stuck = t->at[OF_E_SQUARE] == from.at[OF_E_SQUARE] && t->at[OF_X] == from.at[OF_X] &&
                       WIDE(fabs)(t->at[OF_MARGIN] - from.at[OF_MARGIN]) < 0.02;
    return status == GSF_OK && stuck ? GSF_NO_ORBIT : status;
}

/* Newton's method from one point. `nearest` keeps the trial that missed least. */
static gsf_status descend(const search *s, trial t, job_value smooth[AXES], trial *nearest,
                          gsf_error *error)
{
    enum { MAX_STEPS = 32 };
    TRY(match_ratio(s, &t));
    for (int count = 0; count < MAX_STEPS; count++) {
        wide inverse[AXES + 1][AXES], step[AXES + 1] = {0}, bound[AXES + 1] = {0};
        TRY(try_point(s, &t, error));
        TRY(linearize(s, &t, inverse, error));
        wide closer = 0;
        bool converged = true;
        for (int i = 0; i <= AXES; i++) {
            for (int j = 0; j < AXES; j++) {
                step[i] -= inverse[i][j] * t.miss[j];
                bound[i] += WIDE(fabs)(inverse[i][j]) * t.rounding;
                closer += i == 0 ? WIDE(fabs)(nearest->miss[j]) - WIDE(fabs)(t.miss[j]) : 0;
            }
            converged &= WIDE(fabs)(step[i]) <= bound[i];
        }
        if (closer > 0)
            *nearest = t;
        if (converged) {
            smooth[OF_P] = (job_value){t.p, 2 * bound[AXES]};
            smooth[OF_E_SQUARE] = (job_value){t.at[OF_E_SQUARE], 2 * bound[OF_E_SQUARE]};
            smooth[OF_X] = (job_value){s->sense * t.at[OF_X], s->a == 0 ? 1 : 2 * bound[OF_X]};
            return GSF_OK;
        }
        if (s->a != 0)
            slide(&t, inverse, step);
        TRY(advance(s, &t, step));
    }
    return GSF_NO_ORBIT;
}

static bool coincide(const job_value u[AXES], const job_value v[AXES])
{
    for (int i = 0; i < AXES; i++)
        if (WIDEST(fabs)(u[i].value - v[i].value) > 2 * (u[i].error + v[i].error))
            return false;
    return true;
}

typedef struct {
    int count;
    job_value smooth[2][AXES];
    trial nearest;
} solutions;

/* Descends from so many eccentricities at one |x|, until there are two solutions. */
static gsf_status search_from(const search *s, bool in_pairs, wide x, solutions *found,
                              gsf_error *error)
{
    static const double first_e[] = {0, 0.6, 0.3, 0.85, 0.1, 0.02, 0.003};
    const int starts = in_pairs ? (int)(sizeof first_e / sizeof *first_e) : 2;
    for (int i = 0; i < starts && found->count < 2; i++) {
        const trial first = {.at = {0, first_e[i] * first_e[i], x}};
        const gsf_status status =
            descend(s, first, found->smooth[found->count], &found->nearest, NULL);
        if (status == GSF_OUT_OF_MEMORY)
            return NO_MEMORY();
        found->count += status == GSF_OK &&
                        (found->count == 0 || !coincide(found->smooth[0], found->smooth[1]));
    }
    return GSF_OK;
}

/* Next to the horizon of a nearly extremal hole, an orbit is found only from about its own x. */
static gsf_status search_all(const search *s, bool in_pairs, solutions *found, gsf_error *error)
{
    if (s->a == 0)
        return search_from(s, in_pairs, 1, found, error);
    static const double first_x[] = {0.5, 1, 0.9, 0.75, 0.1};
    for (size_t i = 0; i < sizeof first_x / sizeof *first_x && found->count == 0; i++)
        TRY(search_from(s, in_pairs, first_x[i], found, error));
    if (found->count != 1 || !in_pairs)
        return GSF_OK;
    return search_from(s, true, (wide)WIDEST(fabs)(found->smooth[0][OF_X].value), found, error);
}

gsf_status gsf_elements_from_frequencies(gsf_real a, gsf_real omega_r, gsf_real omega_theta,
                                         gsf_real omega_phi, gsf_elements found[2], int *count,
                                         gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(found);
    REQUIRE_POINTER(count);
    TRY(check_spin(a, error));
    REQUIRE(omega_r > 1e-18 && omega_r < omega_theta && omega_theta < 1 &&
                size_of(omega_phi) > 1e-18 && size_of(omega_phi) < 1,
            "the frequencies %g, %g and %g must have 0 < Omega_r < Omega_theta < 1 and 0 < "
            "|Omega_phi| < 1",
            (double)omega_r, (double)omega_theta, (double)omega_phi);
    CHECK(a != 0 || size_of(REAL(fabs)(omega_phi) / omega_theta - 1) <= 4 * REAL_EPSILON,
          GSF_NO_ORBIT, "at a = 0, |Omega_phi| must equal Omega_theta");
    const search s = {
        a,
        sense_of(omega_phi),
        {WIDE(log)(omega_r), WIDE(log)(omega_theta), WIDE(log)(WIDE(fabs)(omega_phi))}};
    solutions all = {.nearest = {.miss = {INFINITY}}};
    /* Only orbits with a large periastron advance come in pairs. */
    TRY(search_all(&s, omega_r < 0.5 * omega_theta, &all, error));
    CHECK(all.count > 0, GSF_NO_ORBIT,
          "no orbit has these frequencies; the nearest found is p = %.10g, e = %.6g, x = %.8g",
          (double)all.nearest.p, sqrt((double)all.nearest.at[OF_E_SQUARE]),
          s.sense * (double)all.nearest.at[OF_X]);
    const int first =
        all.count == 2 && all.smooth[1][OF_E_SQUARE].value < all.smooth[0][OF_E_SQUARE].value;
    for (int i = 0; i < all.count; i++)
        found[i] = gsf__round_elements(all.smooth[i ^ first]);
    *count = all.count;
    return GSF_OK;
}

gsf_status gsf__check_resonance(int radial, int polar, gsf_error *error)
{
    REQUIRE(radial > 0 && radial < polar && polar <= 1000,
            "the resonance Omega_r : Omega_theta = %d : %d must have 0 < radial < polar <= 1000",
            radial, polar);
    return GSF_OK;
}

typedef struct {
    elements shape;
    widest ratio;
    gsf_status *failure;
    double *rounding;
} resonance;

static widest ratio_miss(const void *context, widest p)
{
    const resonance *r = context;
    gsf_orbit *orbit;
    const gsf_status status =
        gsf__orbit_build(&(elements){r->shape.a, p, r->shape.e, r->shape.x}, &orbit, NULL);
    if (status != GSF_OK) {
        *r->failure = status == GSF_NO_ORBIT ? *r->failure : status;
        return -INFINITY;
    }
    const widest miss = orbit->omega_r / orbit->omega_theta - r->ratio;
    *r->rounding = 128 * WIDE_EPSILON * (double)horizon_nearness(orbit);
    gsf_orbit_free(orbit);
    return miss;
}

gsf_status gsf_elements_of_resonance(gsf_real a, gsf_real e, gsf_real x, int radial, int polar,
                                     gsf_elements *found, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(found);
    TRY(gsf__check_resonance(radial, polar, error));
    gsf_status failure = GSF_OK;
    double rounding = 0;
    const resonance r = {{a, 0, e, x}, (widest)radial / polar, &failure, &rounding};
    TRY(gsf__check_shape(&r.shape, error));
    /* The ratio rises from 0 at the separatrix, and is about 1 - 3/p far away. */
    const widest inner = gsf__separatrix(&r.shape, 32 * WIDEST_EPSILON), far = 24 / (1 - r.ratio);
    const widest p = gsf__find_root(ratio_miss, &r, inner, far, WIDE_EPSILON * inner);
    if (failure != GSF_OK)
        return failure == GSF_OUT_OF_MEMORY
                   ? NO_MEMORY()
                   : FAIL(failure, "the orbits near the separatrix cannot be resolved");
    CHECK(p - inner > 1e4 * REAL_EPSILON * inner, GSF_OUT_OF_REACH,
          "the resonance %d : %d is within rounding of the separatrix at p = %.16g", radial, polar,
          (double)inner);
    *found =
        (gsf_elements){to_estimate((job_value){p, rounding * p / (1 - r.ratio)}), {e, 0}, {x, 0}};
    return GSF_OK;
}
