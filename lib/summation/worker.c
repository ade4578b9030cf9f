/* Computes batches of modes, choosing the sampling. Memory grows to the largest and is reused. */
#include "summation/grid.h"

#include <limits.h>

/* Where the rate of the radial phase is judged: both turning points and between them. */
enum { RATE_SAMPLES = 3 };

struct worker {
    const gsf_orbit *orbit;
    wide a;
    stations where;
    int moments;
    lane_scalar inverse_gamma;
    double phase_rate[RATE_SAMPLES][3]; /* Per unit anomaly, of n, omega and m. */
    double refinement;                  /* Of the radial grid, over the first guess. */

    radial_grid *radial[GRID_LEVELS];
    polar_node *polar[GRID_LEVELS];
    int polar_level, table_m[LANES];
    size_t table_capacity;
    int solution_capacity;

    batch b;
    spherical_basis basis[LANES];
    spheroidal harmonic[LANES];
    wide values[MAX_BAND_ROWS][MAX_DERIVATIVE + 1];
};

static gsf_status plan_source(worker *w, gsf_error *error)
{
    const gsf_orbit *orbit = w->orbit;
    const double x = (double)orbit->x;
    const double ratio = fabs((double)(w->a / orbit->c.r2)) * sqrt((1 - x) * (1 + x));
    const double moments = ratio > 0 ? ceil(log(LANE_EPSILON / 64) / log(ratio)) : 1;
    CHECK(moments <= MAX_MOMENTS, GSF_OUT_OF_REACH, "the orbit is too close to the horizon");
    w->moments = (int)moments;
    w->inverse_gamma = v_scalar((real)(1 / orbit->gamma));
    for (int i = 0; i < RATE_SAMPLES && orbit->e > 0; i++) {
        const orbit_node at = gsf__orbit_radial_node(orbit, WIDE_PI * i / (RATE_SAMPLES - 1));
        w->phase_rate[i][0] = (double)at.weight;
        w->phase_rate[i][1] =
            (double)(at.rate[RATE_MINO] * (at.rate[RATE_T] - orbit->radial.mean[RATE_T]));
        w->phase_rate[i][2] =
            (double)(at.rate[RATE_MINO] * (orbit->radial.mean[RATE_PHI] - at.rate[RATE_PHI]));
    }
    return GSF_OK;
}

gsf_status gsf__worker_create(const gsf_orbit *orbit, wide a, int s, const stations *where,
                              worker **created, gsf_error *error)
{
    worker *w = *created = calloc(1, sizeof *w);
    if (!w)
        return NO_MEMORY();
    w->orbit = orbit;
    w->a = a;
    w->where = *where;
    w->b.s = s;
    w->b.modes = gsf__radial_modes(s, a);
    w->b.modes.any_scale = orbit && where->local;
    w->b.station_order = where->count ? where->order : -1;
    for (int i = 0; i < LANES; i++)
        w->basis[i].m = INT_MAX;
    gsf__worker_reset(w);
    const gsf_status status = orbit ? plan_source(w, error) : GSF_OK;
    if (status != GSF_OK) {
        free(w);
        *created = NULL;
    }
    return status;
}

void gsf__worker_free(worker *w)
{
    if (!w)
        return;
    for (int level = 0; level < GRID_LEVELS; level++) {
        free(w->radial[level]);
        free(w->polar[level]);
    }
    free(w->b.table.y);
    free(w->b.solution[0]);
    free(w);
}

void gsf__worker_reset(worker *w)
{
    w->refinement = 1;
    w->polar_level = 0;
    w->table_m[0] = INT_MAX;
}

/* Lanes that share m share the basis of the first. */
static spherical_basis *lane_basis(worker *w, int lane)
{
    const int m = (int)w->b.modes.m[lane];
    spherical_basis *basis = &w->basis[m == w->b.modes.m[0] ? 0 : lane];
    if (basis->m != m)
        gsf__basis_start(basis, w->b.s, m);
    return basis;
}

/* Lanes from `count` on repeat the last mode. */
static gsf_status solve_harmonics(worker *w, int count, const int m[LANES], const wide omega[LANES],
                                  gsf_error *error)
{
    batch *b = &w->b;
    b->first = b->last = b->l;
    for (int i = 0; i < LANES; i++) {
        spheroidal *h = &w->harmonic[min_int(i, count - 1)];
        CHECK(fabs((double)omega[i]) <= MAX_FREQUENCY, GSF_OUT_OF_REACH,
              "the mode l = %d, m = %d has the frequency %g, above the limit of %d", b->l, m[i],
              (double)omega[i], MAX_FREQUENCY);
        b->modes.m[i] = m[i];
        if (i < count) {
            spherical_basis *basis = lane_basis(w, i);
            gsf__spheroidal_solve(basis, b->l, w->a * omega[i], false, h);
            gsf__spheroidal_orient(basis, b->l, h);
        }
        gsf__radial_modes_set(&b->modes, i, w->a, b->l, m[i], omega[i], h->lambda);
        b->first = min_int(b->first, h->first);
        b->last = max_int(b->last, h->last);
    }
    b->c = v_mul(b->modes.a, b->modes.omega);
    for (int i = 0; i < LANES; i++) {
        const spheroidal *h = &w->harmonic[min_int(i, count - 1)];
        for (int j = b->first; j <= b->last; j++)
            v_set(&b->mixing[j], i, j >= h->first && j <= h->last ? (real)h->b[j] : 0);
    }
    return GSF_OK;
}

/* Copies w->values into some columns of one lane, or of every lane for lane < 0. */
static void store_columns(worker *w, int lane, int lowest, int column, int order)
{
    const harmonic_table *table = &w->b.table;
    for (int j = table->first; j <= table->last; j++)
        for (int d = 0; d <= order; d++) {
            vreal *cell = &table->y[(size_t)(j - table->first) * table->columns + column + d];
            const real value = j >= lowest ? (real)w->values[j][d] : 0;
            if (lane < 0)
                *cell = v_all(value);
            else
                v_set(cell, lane, value);
        }
}

static void fill_table(worker *w, int lane)
{
    const harmonic_table *table = &w->b.table;
    const int order = w->b.station_order;
    spherical_basis *basis = lane_basis(w, max_int(lane, 0));
    gsf__basis_extend(basis, table->last);
    wide known_theta = -1;
    for (int i = 0, column = 0; column < table->columns; i++) {
        const int station = i - table->nodes, wanted = station < 0 ? 1 : order;
        const wide theta = station < 0 ? w->b.polar[i].theta
                                       : (station ? WIDE_PI - w->where.theta : w->where.theta);
        /* On the equator the node and both stations are one angle. */
        if (theta != known_theta)
            gsf__basis_evaluate(basis, table->last, theta, station < -1 ? 1 : max_int(order, 1),
                                w->values);
        known_theta = station < -1 ? -1 : theta;
        store_columns(w, lane, basis->first, column, wanted);
        column += wanted + 1;
    }
}

static gsf_status prepare_table(worker *w, int nodes, gsf_error *error)
{
    enum { SPARE_ROWS = 6 };
    batch *b = &w->b;
    harmonic_table *table = &b->table;
    bool current = nodes == table->nodes && b->first >= table->first && b->last <= table->last;
    bool one_m = true;
    for (int i = 0; i < LANES; i++) {
        current &= w->table_m[i] == b->modes.m[i];
        one_m &= b->modes.m[i] == b->modes.m[0];
    }
    if (current)
        return GSF_OK;
    const int spare = one_m ? SPARE_ROWS : 0;
    table->first = max_int(b->first - spare, 0);
    table->last = min_int(b->last + spare, MAX_BASIS_J);
    table->nodes = nodes;
    table->columns = 2 * (nodes + b->station_order + 1);
    const size_t size = (size_t)(table->last - table->first + 1) * table->columns;
    if (size > w->table_capacity) {
        free(table->y);
        table->y = malloc(2 * size * sizeof *table->y);
        w->table_capacity = table->y ? 2 * size : 0;
        if (!table->y)
            return NO_MEMORY();
    }
    for (int i = 0; i < LANES; i++) {
        w->table_m[i] = (int)b->modes.m[i];
        if (!one_m || i == 0)
            fill_table(w, one_m ? -1 : i);
    }
    return GSF_OK;
}

/*
 * The polar integrand is close to a trigonometric polynomial, whose degree follows from the
 * mixing window, the moments and the modulation of the phase.
 */
static gsf_status prepare_polar(worker *w, gsf_error *error)
{
    batch *b = &w->b;
    const gsf_orbit *orbit = w->orbit;
    int nodes = 1;
    if (is_inclined(&orbit->given)) {
        const vdouble along = d_abs(b->k + (orbit->x < 0 ? -b->modes.m : b->modes.m));
        const double swing =
            fabs((double)orbit->polar.series[1][RATE_MINO]) *
                d_largest(d_abs(b->k) + d_abs(b->modes.m)) +
            fabs((double)orbit->polar.series[1][RATE_T]) * d_largest(d_abs(b->modes.omega.hi));
        const double degree =
            d_largest(along) + b->last + 4 + w->moments + orbit->polar.terms + 8 * swing;
        w->polar_level = max_int(w->polar_level, grid_level(degree / 2));
        CHECK(w->polar_level < GRID_LEVELS, GSF_OUT_OF_REACH,
              "the polar integral needs too many samples");
        nodes = grid_size(w->polar_level);
    }
    polar_node **grid = &w->polar[w->polar_level];
    if (!*grid && !(*grid = gsf__polar_grid(orbit, nodes)))
        return NO_MEMORY();
    b->polar = *grid;
    return prepare_table(w, nodes, error);
}

/* Intervals enough to keep the whole spectrum of the integrand below the Nyquist frequency. */
static double radial_intervals(const worker *w)
{
    const batch *b = &w->b;
    const double e = (double)w->orbit->e;
    const vdouble omega = b->modes.omega.hi;
    vdouble rate = d_all(0);
    for (int i = 0; i < RATE_SAMPLES; i++) {
        const double *of = w->phase_rate[i];
        rate = d_max(rate, d_abs(of[0] * b->n + of[1] * omega + of[2] * b->modes.m));
    }
    const double edges = b->split ? 0.5 / (ZONE_EDGE_WIDTH * ZONE_EDGE_WIDTH) : 0;
    const double envelope = sqrt(-log(LANE_EPSILON) * (e * b->l + edges));
    return d_largest(rate) + fmax(envelope, w->orbit->radial.terms / 2.0 + 1);
}

static gsf_status solve_radial(worker *w, int level, gsf_error *error)
{
    batch *b = &w->b;
    CHECK(level < GRID_LEVELS, GSF_OUT_OF_REACH,
          "the source integral of l = %d, m = %.0f, n = %.0f needs more than %d samples", b->l,
          b->modes.m[0], b->n[0], grid_size(GRID_LEVELS - 1));
    if (!w->radial[level]) {
        const int intervals = w->orbit && w->orbit->e > 0 ? grid_size(level) : 0;
        if (!(w->radial[level] = gsf__radial_grid(w->orbit, w->a, intervals, &w->where)))
            return NO_MEMORY();
    }
    const radial_grid *grid = b->grid = w->radial[level];
    if (grid->radii > w->solution_capacity) {
        free(b->solution[0]);
        b->solution[0] = malloc(2 * sizeof *b->solution[0] * grid->radii);
        w->solution_capacity = b->solution[0] ? grid->radii : 0;
        if (!b->solution[0])
            return NO_MEMORY();
        b->solution[1] = b->solution[0] + grid->radii;
    }
    const int first = grid->up_first;
    const int farthest = max_int(grid->in_count - 1, 0);
    const double frequency = d_largest(d_abs(b->modes.omega.hi));
    CHECK(!grid->in_count || frequency * grid->radius[farthest].r.hi <= MAX_WAVE_PHASE,
          GSF_OUT_OF_REACH, "omega r = %g is above the limit of %g for the In solution",
          frequency * grid->radius[farthest].r.hi, MAX_WAVE_PHASE);
    if (grid->in_count)
        KERNEL(radial_solve)
    (&b->modes, GSF_SIDE_IN, grid->in_count, grid->radius, b->solution[GSF_SIDE_IN]);
    if (first < grid->radii)
        KERNEL(radial_solve)
    (&b->modes, GSF_SIDE_UP, grid->radii - first, grid->radius + first,
     b->solution[GSF_SIDE_UP] + first);
    return GSF_OK;
}

gsf_status gsf__worker_source(worker *w, int count, const gsf_mode_index *modes, batch **result,
                              gsf_error *error)
{
    batch *b = *result = &w->b;
    int m[LANES];
    wide omega[LANES];
    b->l = modes[0].l;
    b->split = w->where.split_from && b->l >= w->where.split_from;
    for (int i = 0; i < LANES; i++) {
        const gsf_mode_index *mode = &modes[min_int(i, count - 1)];
        m[i] = mode->m;
        b->k[i] = mode->k;
        b->n[i] = mode->n;
        b->weight[i] = i >= count ? 0 : (mode->m ? 2 : 1);
        omega[i] = orbit_frequency(w->orbit, mode->m, mode->k, mode->n);
        if (fabs((double)omega[i]) < MIN_FREQUENCY)
            omega[i] = 0;
    }
    TRY(solve_harmonics(w, count, m, omega, error));
    TRY(prepare_polar(w, error));
    const double intervals = w->orbit->e > 0 ? radial_intervals(w) : 0;
    for (;;) {
        TRY(solve_radial(w, grid_level(intervals * w->refinement), error));
        KERNEL(source)(b, w->inverse_gamma, w->moments);
        if (b->resolved)
            break;
        w->refinement *= 1.125;
    }
    KERNEL(station_harmonics)(b);
    return GSF_OK;
}

gsf_status gsf__worker_vacuum(worker *w, int l, int m, wide omega, batch **result, gsf_error *error)
{
    batch *b = *result = &w->b;
    b->l = l;
    TRY(solve_harmonics(w, 1, (int[]){m, m, m, m}, (wide[]){omega, omega, omega, omega}, error));
    TRY(prepare_table(w, 0, error));
    TRY(solve_radial(w, 0, error));
    KERNEL(station_harmonics)(b);
    return GSF_OK;
}
