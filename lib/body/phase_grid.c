/* Chooses and places the points of a phase grid. */
#include "body/phase_grid.h"

#include "numerics/zeta.h"

/* The steepest parts of the force go as Delta^-3. Counts its harmonics above the tolerance. */
static int radial_harmonics(const gsf_orbit *orbit, double tolerance)
{
    enum { MAX_HALF = 256, SAMPLES = 2 * MAX_HALF };
    const int samples = min_int(2 * orbit->radial.terms + 8, SAMPLES);
    const wide inner = horizon_delta(orbit->a, orbit->c.r2);
    wide profile[SAMPLES];
    for (int i = 0; i < samples; i++) {
        const wide r = gsf__orbit_radial_node(orbit, WIDE_PI * (i + 0.5) / samples).position;
        profile[i] = integer_power(inner / horizon_delta(orbit->a, r), 3);
    }
    int half = 1;
    for (; half < MAX_HALF && half < samples; half++) {
        wide harmonic = 0;
        for (int i = 0; i < samples; i++)
            harmonic += profile[i] * WIDE(cos)(WIDE_PI * half * (i + 0.5) / samples);
        if (fabs((double)harmonic) < samples * fmax(tolerance, 16 * WIDE_EPSILON))
            break;
    }
    return half;
}

enum { MAX_POLAR_HALF = 32 };

/* The most that a cos(theta)/r comes to. */
static double polar_ratio(const gsf_orbit *orbit)
{
    const double x = (double)orbit->x;
    return fabs((double)(orbit->a / orbit->c.r2)) * sqrt((1 - x) * (1 + x));
}

/* The polar harmonics of a whole force were found to fall about as powers of the root of that. */
static int polar_count(const gsf_orbit *orbit, double tolerance)
{
    const double ratio = polar_ratio(orbit);
    const double harmonics = ratio > 0 ? log(tolerance / 20) / log(0.85 * sqrt(ratio)) : 0;
    return 2 * (int)fmin(fmax(ceil(harmonics / 2), 2), MAX_POLAR_HALF);
}

IN_TWO_STAGES grid_shape gsf__first_grid_shape(const gsf_orbit *orbit, const gsf_options *options,
                                               double accuracy)
{
    const int *inherited = gsf__inherited_layout(options);
    if (inherited)
        return (grid_shape){.radial = inherited[0], .polar = inherited[1]};
    const int half = orbit->e > 0 ? radial_harmonics(orbit, accuracy / 200) : 0;
    return (grid_shape){.radial = orbit->e > 0 ? 2 * (half + half / 4 + 3) : 1,
                        .polar = is_inclined(&orbit->given) ? polar_count(orbit, accuracy) : 1};
}

/* The polar harmonics of an l-mode, less its A and B, were found to fall as these powers. */
static int coarse_polar_count(const gsf_orbit *orbit, double last_harmonic)
{
    const double harmonics = log(last_harmonic) / (0.85 * log(fmax(polar_ratio(orbit), DBL_MIN)));
    return is_inclined(&orbit->given) ? 2 * (int)fmin(fmax(ceil(harmonics / 2), 2), MAX_POLAR_HALF)
                                      : 1;
}

IN_TWO_STAGES grid_shape gsf__coarse_grid_shape(const gsf_orbit *orbit, const gsf_options *options)
{
    const int *inherited = gsf__inherited_layout(options);
    if (inherited)
        return (grid_shape){inherited[0], inherited[1]};
    const double tolerance = options->tolerance;
    return (grid_shape){orbit->e > 0 ? 2 * (radial_harmonics(orbit, tolerance / 2) + 2) : 1,
                        coarse_polar_count(orbit, tolerance / 50)};
}

IN_TWO_STAGES grid_shape gsf__average_grid_shape(const gsf_orbit *orbit, double accuracy)
{
    /* The first harmonic to alias an average lies twice as far out as the last one present, and the
     * harmonics steepen on the way. */
    const double last = pow(accuracy, 0.37);
    /* Fewer polar points would not show how the harmonics fall. */
    const int least = is_inclined(&orbit->given) ? 8 : 1;
    return (grid_shape){2 * radial_harmonics(orbit, last) + 2,
                        max_int(coarse_polar_count(orbit, last / 10), least)};
}

IN_TWO_STAGES place_points gsf__points_at_place(grid_shape shape, int place)
{
    const int angles = (shape.polar + 1) / 2, i = place / angles, j = place % angles;
    const int back = i > 0 ? shape.radial - i : 0;
    place_points at = {0, {0}};
    for (int radial = 0; radial < (back == i ? 1 : 2); radial++)
        for (int polar = 0; polar < min_int(shape.polar, 2); polar++)
            at.point[at.count++] =
                (radial ? back : i) * shape.polar + (polar ? shape.polar - 1 - j : j);
    return at;
}

IN_TWO_STAGES heading gsf__heading(const gsf_orbit *orbit, wide polar_anomaly)
{
    const wide x = orbit->x, south = WIDE(sqrt)((1 - x) * (1 + x)) * WIDE(sin)(polar_anomaly);
    const wide sine = WIDE(hypot)(x, south);
    /* At the pole itself a polar orbit counts as having just passed it. */
    return sine > 0 ? (heading){(real)(south / sine), (real)(x / sine), (real)sine}
                    : (heading){1, 0, 0};
}

IN_TWO_STAGES gsf_status gsf__phase_grid(const gsf_orbit *orbit, grid_shape shape, phase_grid *grid,
                                         gsf_error *error)
{
    *grid = (phase_grid){shape, malloc(point_count(shape) * sizeof *grid->point)};
    if (!grid->point)
        return NO_MEMORY();
    const wide total = orbit->z0 * orbit->gamma;
    for (int j = 0; j < shape.polar; j++) {
        const wide anomaly = polar_anomaly_of(shape, j);
        orbit_node polar = gsf__orbit_polar_node(orbit, anomaly);
        /* Only at a = 0 does anything depend on phi, and there the phases fix it. */
        polar.phi += orbit->x < 0 ? -polar.q : polar.q;
        const heading direction = gsf__heading(orbit, anomaly);
        for (int i = 0; i < shape.radial; i++) {
            const orbit_node radial = gsf__orbit_radial_node(orbit, radial_anomaly_of(shape, i));
            const wide sigma = radial.rate[RATE_TAU] + polar.rate[RATE_TAU];
            grid->point[i * shape.polar + j] =
                (grid_point){gsf__orbit_state(&radial, &polar), direction,
                             (real)(radial.weight * polar.weight * sigma / total)};
        }
    }
    return GSF_OK;
}

IN_TWO_STAGES gsf_status gsf__grid_probes(const gsf_orbit *orbit, grid_shape shape, gsf_basis basis,
                                          int order, int outputs, probe_set *set, gsf_error *error)
{
    *set = (probe_set){0};
    /* There B of the force has a term that we have not derived: docs/regularization.md. */
    CHECK(basis == GSF_BASIS_SPHEROIDAL || shape.polar == 1 || orbit->a == 0, GSF_NOT_SUPPORTED,
          "an inclined orbit of a spinning hole needs the spheroidal basis");
    const int radii = shape.radial / 2 + 1, angles = (shape.polar + 1) / 2;
    *set = (probe_set){.points = {.radii = radii,
                                  .angles = angles,
                                  .sides = BOTH_SIDES,
                                  .order = order,
                                  .equator = shape.polar == 1},
                       .probes = point_count(shape),
                       .events = point_count(shape),
                       .outputs = outputs,
                       .spherical = basis == GSF_BASIS_SPHERICAL,
                       .mirrors = true,
                       .polar_phases = shape.polar > 1};
    TRY(gsf__probes_allocate(set, error));
    for (int i = 0; i < radii; i++) {
        const orbit_node at = gsf__orbit_radial_node(orbit, radial_anomaly_of(shape, i));
        set->r[i] = at.position;
        set->radial_phase[i] = gsf__event_phase(orbit, at.t, at.phi, at.q, 0);
    }
    for (int j = 0; j < angles; j++) {
        const orbit_node at = gsf__orbit_polar_node(orbit, -polar_anomaly_of(shape, j));
        set->theta[j] = WIDE(atan2)(at.sine, at.position);
        set->polar_phase[j] = gsf__event_phase(orbit, at.t, at.phi, 0, at.q);
    }
    for (int point = 0; point < set->probes; point++) {
        const int i = point / shape.polar, j = point % shape.polar;
        const int back = reversed_point(shape, point) / shape.polar;
        set->place[point] = (probe_place){min_int(i, back),
                                          min_int(j, shape.polar - 1 - j),
                                          i <= back ? 1 : -1,
                                          j < angles ? -1 : 1,
                                          point,
                                          1,
                                          false};
    }
    return GSF_OK;
}
