#include "field.h"

#include "cost.h"
#include "draw.h"

#include <stdlib.h>

/* Half the distance between the horizons. */
static double horizon_width(double a)
{
    return sqrt((1 - a) * (1 + a));
}

/* Static multipoles grow with r as the lth power of this. */
static double growth_at(double a, double r)
{
    return r - 1 + sqrt(r * (r - 2) + a * a);
}

static double radius_with_growth(double a, double growth)
{
    return 1 + (growth + pow(horizon_width(a), 2) / growth) / 2;
}

double draw_horizon_radius(audit_case *c, double a)
{
    return rounded(1 + horizon_width(a) + draw_logarithmic(c, 1e-9, 1e-2), 12);
}

double draw_radius(audit_case *c, elements orbit, gsf_side side)
{
    const double least = is_circular_equatorial(orbit) ? 0.2 : 0.8;
    /* Each multipole is smaller than the last by about this. */
    const double ratio = exp(-draw_logarithmic(c, least, 7));
    const double growth = side == GSF_SIDE_UP ? growth_at(orbit.a, orbit.p / (1 - orbit.e)) / ratio
                                              : growth_at(orbit.a, orbit.p / (1 + orbit.e)) * ratio;
    if (growth < 1.1 * horizon_width(orbit.a))
        return draw_horizon_radius(c, orbit.a);
    return rounded(radius_with_growth(orbit.a, growth), 8);
}

field_case draw_field_case(audit_case *c, double modes, double near_horizon)
{
    const region where = {
        .inclined = 0.3, .eccentric = 0.4, .e_max = 0.7, .gap_min = 0.3, .spin_margin = 1e-6};
    field_case f = {.orbit = draw_orbit(c, where)};
    f.settings = draw_settings(c, 1e-10);
    make_affordable(c, LIKE_FIELD, modes, &f.orbit, &f.settings);
    const bool at_horizon = draw_chance(c, near_horizon);
    f.side = at_horizon || draw_chance(c, 0.4) ? GSF_SIDE_IN : GSF_SIDE_UP;
    f.point.r = at_horizon ? draw_horizon_radius(c, f.orbit.a) : draw_radius(c, f.orbit, f.side);
    f.point.t = rounded(draw_uniform(c, -6, 6) * pow(f.orbit.p, 1.5), 5);
    f.point.theta = draw_polar_angle(c);
    f.point.phi = draw_uniform(c, -PI, PI);
    f.settings.frame = draw_frame(c, f.orbit);
    return f;
}

void add_point(job *j, const gsf_point *point)
{
    add_flag(j, "t", point->t);
    add_flag(j, "r", point->r);
    add_flag(j, "theta", point->theta);
    add_flag(j, "phi", point->phi);
}

job start_field_job(audit_case *c, const char *command, const field_case *f)
{
    job j = start_job(c, command, f->orbit, f->settings);
    add_point(&j, &f->point);
    return j;
}

job start_field_oracle(audit_case *c, const field_case *f)
{
    const bool near_horizon = f->point.r < 1.02 + horizon_width(f->orbit.a);
    const settings sharpest = {.tolerance = 1e-15,
                               .gauge = f->settings.gauge,
                               .escalation = near_horizon,
                               .frame = f->settings.frame};
    return start_job(c, "mode", f->orbit, sharpest);
}

/* The error of the frequency turns the phase over the time t, and over the distance r. */
static gsf_amplitude amplitude_at(const field_case *f, const gsf_mode_index *index,
                                  const gsf_mode *mode)
{
    gsf_scaled z = f->side == GSF_SIDE_IN ? mode->z_in : mode->z_up;
    z.error += hypot(z.re, z.im) * mode->omega.error * (fabs(f->point.t) + f->point.r);
    return (gsf_amplitude){index->l, index->m, frequency_of(mode), z};
}

/* Z of the mirror is (-1)^(l+k) conj(Z). */
gsf_amplitude *list_amplitudes(const field_case *f, const mode_list *modes, size_t *count)
{
    gsf_amplitude *list = malloc(2 * modes->count * sizeof *list);
    if (!list)
        abort();
    *count = 0;
    for (size_t i = 0; i < modes->count; i++) {
        const gsf_mode_index *index = &modes->index[i];
        const gsf_amplitude own = amplitude_at(f, index, &modes->mode[i]);
        if (own.z.re == 0 && own.z.im == 0)
            continue;
        const int sign = (index->l + index->k) % 2 ? -1 : 1;
        const gsf_scaled mirror = {sign * own.z.re, -sign * own.z.im, own.z.error, own.z.exponent};
        list[(*count)++] = own;
        if (!is_own_mirror(index))
            list[(*count)++] = (gsf_amplitude){own.l, -own.m, -own.omega, mirror};
    }
    return list;
}
