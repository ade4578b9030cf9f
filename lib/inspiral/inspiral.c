/* Evaluates an inspiral. */
#include "inspiral/internal.h"

#include "inspiral/model_internal.h"

void gsf_inspiral_free(gsf_inspiral *inspiral)
{
    free(inspiral);
}

int gsf_inspiral_flux_count(const gsf_inspiral *inspiral)
{
    return inspiral ? inspiral->flux_count : -1;
}

gsf_status gsf_inspiral_initial_p(const gsf_inspiral *inspiral, gsf_estimate *p, gsf_error *error)
{
    REQUIRE_POINTER(inspiral);
    REQUIRE_POINTER(p);
    *p = (gsf_estimate){inspiral->plan.p, inspiral->p_error};
    return GSF_OK;
}

/* The first station but 0 at which the modulus of a variable reaches a value, or the last. */
static int station_after(const track *t, int variable, double value)
{
    int low = 0, high = t->count - 1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(fabs(t->station[middle].value[variable]) < value ? &low : &high) = middle;
    }
    return high;
}

void gsf__inspiral_at(const gsf_inspiral *inspiral, double s, error_kind kind,
                      gsf_estimate value[PATH_VALUES])
{
    const int next = station_after(&inspiral->track, PATH_S, s);
    /* Before the first station the errors grow as the distance from the start. */
    const double part = fmin(s / inspiral->track.station[1].value[PATH_S], 1);
    const gapped_orbit first = {inspiral->from.a, 0, inspiral->from.e, inspiral->from.x};
    for (int v = 0; v < PATH_VALUES; v++) {
        const bool constant = (v == PATH_E && !uses_function(&first, FLUX_OF_J_R)) ||
                              (v == PATH_X && !uses_function(&first, FLUX_OF_PLANE));
        const double scale = accumulates(v) ? 1 / inspiral->plan.mass_ratio : 1;
        value[v] = (gsf_estimate){inspiral->start[v], 0};
        if (s <= 0 || constant)
            continue;
        value[v].value += scale * change_until(inspiral, v, s);
        value[v].error = scale * part * inspiral->errors.of[kind][next][v] +
                         8 * DBL_EPSILON * (fabs(inspiral->start[v]) + fabs(value[v].value));
    }
    value[PATH_E].value = fmax(value[PATH_E].value, 0);
    value[PATH_X].value = fmax(fmin(value[PATH_X].value, 1), -1);
}

gapped_orbit gsf__inspiral_orbit(const gsf_inspiral *inspiral, double s)
{
    const path_start *from = &inspiral->from;
    gsf_estimate value[PATH_VALUES];
    gsf__inspiral_at(inspiral, s, AT_GAP, value);
    return gsf__path_orbit(from, s, value[PATH_E].value, value[PATH_X].value);
}

/* False position with the Illinois rule, as in numerics/root.c, but in plain doubles for speed. */
double gsf__inspiral_s(const gsf_inspiral *inspiral, double time)
{
    const double goal = time * inspiral->plan.mass_ratio;
    const station *after = &inspiral->track.station[station_after(&inspiral->track, PATH_T, goal)];
    double s[2], miss[2];
    for (int side = 0; side < 2; side++) {
        s[side] = after[side - 1].value[PATH_S];
        miss[side] = fabs(after[side - 1].value[PATH_T]) - goal;
    }
    for (int last = -1; miss[0] < 0 && miss[1] > 0;) {
        const double next = s[0] + (s[1] - s[0]) * (miss[0] / (miss[0] - miss[1]));
        const double found = fabs(change_until(inspiral, PATH_T, next)) - goal;
        if (!(next > s[0] && next < s[1]) || fabs(found) <= 2 * DBL_EPSILON * goal)
            return next;
        const int side = found > 0;
        miss[1 - side] /= side == last ? 2 : 1;
        s[side] = next;
        miss[side] = found;
        last = side;
    }
    return miss[0] < 0 ? s[1] : s[0];
}

void gsf__inspiral_at_time(const gsf_inspiral *inspiral, double t, gsf_estimate value[PATH_VALUES])
{
    const double s = gsf__inspiral_s(inspiral, fabs(t));
    gsf__inspiral_at(inspiral, s, AT_TIME, value);
    for (int v = PATH_RADIAL; v < UNKNOWNS && s == end_of(&inspiral->track)[PATH_S]; v++)
        value[v].value += inspiral->last_rate[v] * (t - value[PATH_T].value);
    value[PATH_T] = (gsf_estimate){t, 0};
}

static gsf_status find_in_box(const gsf_model *model, const gsf_inspiral *inspiral, double s,
                              gsf_error *error)
{
    const gapped_orbit orbit = gsf__inspiral_orbit(inspiral, s);
    return gsf__find_in_box(model, &orbit,
                            inspiral->start[PATH_P] + change_until(inspiral, PATH_P, s), error);
}

gsf_status gsf__check_path_in_box(const gsf_model *model, const gsf_inspiral *inspiral, double s,
                                  gsf_error *error)
{
    enum { BISECTIONS = 30 };
    const gapped_orbit first = gsf__inspiral_orbit(inspiral, 0);
    TRY(gsf__check_in_box(model, &first, inspiral->start[PATH_P], error));
    double inside = 0, outside = 0;
    for (int j = 1; j < inspiral->track.count && inside == outside && inside < s; j++) {
        outside = fmin(inspiral->track.station[j].value[PATH_S], s);
        inside = find_in_box(model, inspiral, outside, NULL) == GSF_OK ? outside : inside;
    }
    if (inside == outside)
        return GSF_OK;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (inside + outside) / 2;
        *(find_in_box(model, inspiral, middle, NULL) == GSF_OK ? &inside : &outside) = middle;
    }
    gsf_error side;
    gsf_estimate at[PATH_VALUES];
    find_in_box(model, inspiral, outside, &side);
    gsf__inspiral_at(inspiral, outside, AT_GAP, at);
    return FAIL(GSF_INVALID_ARGUMENT,
                "the inspiral leaves the box at t = %.6g M, where (p, e, x) = (%.6g, %.6g, %.6g): "
                "%.100s",
                at[PATH_T].value, at[PATH_P].value, at[PATH_E].value, at[PATH_X].value,
                side.message);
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
    gsf__inspiral_at(inspiral, fraction * inspiral->end, inspiral->plunges ? AT_GAP : AT_TIME,
                     value);
    if (fraction == 1)
        value[PATH_T].value = inspiral->end_time;
    if (!inspiral->plunges)
        value[PATH_T].error = 0;
    *state = state_of(value);
    return GSF_OK;
}

gsf_status gsf_inspiral_evaluate(const gsf_inspiral *inspiral, gsf_real t,
                                 gsf_inspiral_state *state, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(inspiral);
    REQUIRE_POINTER(state);
    const double end = inspiral->end_time;
    REQUIRE(t / end >= 0 && t / end <= 1 + 4 * DBL_EPSILON,
            "the time t = %.17g must be from 0 to the end of the inspiral at %.17g", t, end);
    gsf_estimate value[PATH_VALUES];
    gsf__inspiral_at_time(inspiral, t, value);
    *state = state_of(value);
    return GSF_OK;
}
