/* The inspiral handle. */
#include "inspiral/inspiral.h"

#define DEFAULT_END_GAP 1e-4
#define LEAST_END_GAP 1e-6

gsf_status gsf_inspiral_create(const gsf_orbit *orbit, const gsf_phases *start, gsf_real mass_ratio,
                               gsf_real end_gap, const gsf_options *options,
                               gsf_inspiral **inspiral, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(inspiral);
    *inspiral = NULL;
    REQUIRE_POINTER(orbit);
    REQUIRE(mass_ratio >= 1e-15 && mass_ratio <= 1, "the mass ratio %g must be from 1e-15 to 1",
            mass_ratio);
    REQUIRE(end_gap == 0 || end_gap >= LEAST_END_GAP,
            "the end gap %g must be at least %g, or 0 for %g", end_gap, LEAST_END_GAP,
            DEFAULT_END_GAP);
    const double gap = (double)(orbit->given.p - gsf__separatrix(&orbit->given, 16 * WIDE_EPSILON));
    CHECK(gap > 0, GSF_NO_ORBIT, "an unstable circular orbit has no adiabatic inspiral");
    if (end_gap == 0)
        end_gap = gap > (1 + 1e-6) * DEFAULT_END_GAP ? DEFAULT_END_GAP : gap / 2;
    REQUIRE(gap > (1 + 1e-6) * end_gap,
            "p is only %g above the separatrix, and the inspiral ends %g above it", gap, end_gap);
    wide angle[3];
    TRY(gsf__orbit_angles(orbit, start, angle, error));
    gsf_inspiral *made = malloc(sizeof *made);
    if (!made)
        return NO_MEMORY();
    const double x = (double)orbit->x;
    *made = (gsf_inspiral){
        .kind = {(double)orbit->a, orbit->e > 0, is_inclined(&orbit->given)},
        .mass_ratio = mass_ratio,
        .start = {[PATH_E] = (double)orbit->e,
                  [PATH_X] = x,
                  [PATH_RADIAL] = (double)angle[0],
                  [PATH_POLAR] = (double)angle[1],
                  [PATH_PRECESSION] = (double)angle[2] - polar_share(x, (double)angle[1]),
                  [PATH_P] = (double)orbit->given.p}};
    const gsf_options settings = gsf__options_or_default(options);
    const gsf_status status =
        gsf__inspiral_solve(made, asinh(cbrt(gap)), asinh(cbrt(end_gap)), &settings, error);
    if (has_result(status))
        *inspiral = made;
    else
        free(made);
    return status;
}

void gsf_inspiral_free(gsf_inspiral *inspiral)
{
    free(inspiral);
}

int gsf_inspiral_flux_count(const gsf_inspiral *inspiral)
{
    return inspiral ? inspiral->flux_count : -1;
}

void gsf__inspiral_at(const gsf_inspiral *inspiral, double u, gsf_estimate value[PATH_VALUES])
{
    const curve *c = inspiral->slope;
    const double cosine = fmax(fmin((2 * u - c->first - c->last) / (c->first - c->last), 1), -1);
    /* The node after u, and one more for an error that grows between them. */
    const int node = min_int((int)(acos(cosine) * MAX_NODES / PI + 1.5), MAX_NODES - 1);
    /* Before the first node the errors grow as the distance from the start. */
    const double part = fmin((c->first - u) / (c->first - node_of(c, 0)), 1);
    for (int v = 0; v < PATH_VALUES; v++) {
        const bool constant = (v == PATH_E && !inspiral->kind.eccentric) ||
                              (v == PATH_X && !plane_drifts(&inspiral->kind));
        const double scale = accumulates(v) ? 1 / inspiral->mass_ratio : 1;
        value[v] = (gsf_estimate){inspiral->start[v], 0};
        if (u >= c->first || constant)
            continue;
        value[v].value += scale * change_until(inspiral, v, u);
        value[v].error = scale * part * inspiral->error[node][v] +
                         8 * DBL_EPSILON * (fabs(inspiral->start[v]) + fabs(value[v].value));
    }
    value[PATH_E].value = fmax(value[PATH_E].value, 0);
    value[PATH_X].value = fmax(fmin(value[PATH_X].value, 1), -1);
}

double gsf__inspiral_u(const gsf_inspiral *inspiral, double t)
{
    const curve *c = inspiral->slope;
    const double goal = t * inspiral->mass_ratio;
    double u[2] = {c->first, c->last};
    double miss[2] = {-goal, change_until(inspiral, PATH_T, c->last) - goal};
    /* False position with the Illinois rule, as in numerics/root.c, but in plain doubles for speed.
     */
    for (int last = -1; miss[0] < 0 && miss[1] > 0;) {
        const double next = u[0] + (u[1] - u[0]) * miss[0] / (miss[0] - miss[1]);
        if (!(next < u[0] && next > u[1]))
            return next;
        const double found = change_until(inspiral, PATH_T, next) - goal;
        const int side = found > 0;
        miss[1 - side] /= side == last ? 2 : 1;
        u[side] = next;
        miss[side] = found;
        last = side;
    }
    return miss[0] < 0 ? u[1] : u[0];
}

double gsf__inspiral_at_time(const gsf_inspiral *inspiral, double t,
                             gsf_estimate value[PATH_VALUES])
{
    const double u = gsf__inspiral_u(inspiral, t);
    gsf__inspiral_at(inspiral, u, value);
    /* The true path is at this u a little earlier or later. Later, it changes faster. */
    const double shift = value[PATH_T].error;
    const bool near_end = !(t + shift < inspiral_duration(inspiral));
    double other_u = gsf__inspiral_u(inspiral, near_end ? t - 2 * shift : t + shift);
    /* u itself is rounded, which is all the error there is at the very start. */
    if (t > 0 && !near_end)
        other_u = fmax(other_u * (1 - 8 * DBL_EPSILON), inspiral->slope->last);
    gsf_estimate other[PATH_VALUES];
    gsf__inspiral_at(inspiral, other_u, other);
    for (int v = 0; v < PATH_VALUES; v++)
        value[v].error = fmax(value[v].error, near_end ? 0 : other[v].error) +
                         (near_end ? 2 : 1) * fabs(other[v].value - value[v].value);
    value[PATH_T] = (gsf_estimate){t, 0};
    return u;
}

static gsf_inspiral_state state_of(const gsf_estimate value[PATH_VALUES])
{
    const gsf_estimate x = value[PATH_X], polar = value[PATH_POLAR];
    const gsf_estimate precession = value[PATH_PRECESSION];
    /* If the sign of x is in doubt, so is the side of the jump that the azimuthal phase is on. */
    const bool in_doubt = x.error > 0 && fabs(x.value) <= x.error;
    const double jump = fabs(polar_share(1, polar.value) - polar_share(-1, polar.value));
    const gsf_estimate azimuthal = {precession.value + polar_share(x.value, polar.value),
                                    precession.error + polar.error + (in_doubt ? jump : 0) +
                                        4 * DBL_EPSILON};
    return (gsf_inspiral_state){value[PATH_T],      value[PATH_P], value[PATH_E], x,
                                value[PATH_RADIAL], polar,         azimuthal};
}

gsf_status gsf_inspiral_sample(const gsf_inspiral *inspiral, gsf_real fraction,
                               gsf_inspiral_state *state, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(inspiral);
    REQUIRE_POINTER(state);
    REQUIRE(fraction >= 0 && fraction <= 1, "the fraction %g must be from 0 to 1", fraction);
    gsf_estimate value[PATH_VALUES];
    gsf__inspiral_at(inspiral,
                     (1 - fraction) * inspiral->slope->first + fraction * inspiral->slope->last,
                     value);
    *state = state_of(value);
    return GSF_OK;
}

gsf_status gsf_inspiral_evaluate(const gsf_inspiral *inspiral, gsf_real t,
                                 gsf_inspiral_state *state, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(inspiral);
    REQUIRE_POINTER(state);
    const double end = inspiral_duration(inspiral);
    REQUIRE(t >= 0 && t <= end * (1 + 4 * DBL_EPSILON),
            "the time t = %.17g must be from 0 to the end of the inspiral at %.17g", t, end);
    gsf_estimate value[PATH_VALUES];
    gsf__inspiral_at_time(inspiral, t, value);
    *state = state_of(value);
    return GSF_OK;
}
