/* Judges the errors of a force. */
#include "body/force_budget.h"

/* The largest of each covariant component of one part, round the orbit. */
static void largest_components(const gsf_orbit *orbit, const force_curves *f, int part,
                               double largest[MAX_COMPONENTS])
{
    for (int j = 0; j < f->shape.polar; j++) {
        const heading h = gsf__heading(orbit, polar_anomaly_of(f->shape, j));
        for (int point = j; point < point_count(f->shape); point += f->shape.polar) {
            gsf_estimate a[MAX_COMPONENTS] = {{0}};
            for (int c = 0; c < f->components; c++)
                a[c].value = (real)curve_values(f, part, c)[point].value;
            rotate_from_heading(&h, a);
            a[PHI].value *= h.sine;
            for (int c = 0; c < MAX_COMPONENTS; c++)
                largest[c] = fmax(largest[c], size_of(a[c].value));
        }
    }
}

IN_TWO_STAGES reference_sizes gsf__reference_sizes(const force_model *model, const force_curves *f)
{
    const gsf_orbit *orbit = orbit_of_model(model);
    double total[MAX_COMPONENTS] = {0}, natural[MAX_COMPONENTS] = {0};
    largest_components(orbit, f, GSF_FORCE_TOTAL, total);
    largest_components(orbit, f, GSF_FORCE_COMPLETION, natural);
    if (model->natural_sizes)
        model->natural_sizes(orbit, total, natural);
    const double x = fabs((double)orbit->x), tilt = sqrt((1 - x) * (1 + x));
    /* a_theta vanishes on the equator, and at a = 0 so does a_phi over the poles. */
    reference_sizes s = {.theta = reference_size(total[THETA], total[PHI]),
                         .phi = reference_size(total[PHI], total[THETA]),
                         .south = tilt,
                         .east = x};
    s.component[FORCE_FIELD] = reference_size(total[FORCE_FIELD], natural[FORCE_FIELD]);
    s.component[FORCE_T] = reference_size(total[T], natural[T]);
    s.component[FORCE_R] = reference_size(total[R], natural[R]);
    s.component[FORCE_ALONG] = fmin(s.theta / tilt, s.phi / x);
    s.component[FORCE_ACROSS] = fmin(s.theta, s.phi / tilt);
    return s;
}

IN_TWO_STAGES double gsf__relative_error(const reference_sizes *s,
                                         const double error[MAX_COMPONENTS])
{
    const gsf_estimate along = {0, error[FORCE_ALONG]}, across = {0, error[FORCE_ACROSS]};
    const double each[MAX_COMPONENTS] = {
        [T] = relative(error[FORCE_T], s->component[FORCE_T]),
        [R] = relative(error[FORCE_R], s->component[FORCE_R]),
        [THETA] = relative((double)add_estimates(s->south, along, 1, across).error, s->theta),
        [PHI] = relative((double)add_estimates(s->east, along, s->south, across).error, s->phi),
        [FORCE_FIELD] = relative(error[FORCE_FIELD], s->component[FORCE_FIELD])};
    double worst = 0;
    for (int c = 0; c < MAX_COMPONENTS; c++)
        worst = isnan(each[c]) ? INFINITY : fmax(worst, each[c]);
    return worst;
}

IN_TWO_STAGES error_budget gsf__error_budget(const reference_sizes *sizes, const force_curves *f)
{
    double at_points[MAX_COMPONENTS] = {0}, radial[MAX_COMPONENTS] = {0},
           polar[MAX_COMPONENTS] = {0}, whole[MAX_COMPONENTS] = {0};
    for (int c = 0; c < f->components; c++) {
        const grid_function total = curve_of(f, GSF_FORCE_TOTAL, c);
        for (int point = 0; point < point_count(f->shape); point++)
            at_points[c] = fmax(at_points[c], (double)total.value[point].error);
        const interpolation_error missed = gsf__interpolation_error(&total, ANY_SPECTRUM);
        radial[c] = missed.radial;
        polar[c] = missed.polar;
        whole[c] = at_points[c] + radial[c] + polar[c];
    }
    return (error_budget){gsf__relative_error(sizes, at_points), gsf__relative_error(sizes, radial),
                          gsf__relative_error(sizes, polar), gsf__relative_error(sizes, whole)};
}
