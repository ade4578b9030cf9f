/*
 * Takes a bundle of modes from their indices to their amplitudes, choosing the sampling. Grids and
 * tables are kept, and memory grows to the largest need.
 */
#include "summation/batch.h"
#include "summation/kinematics.h"

#include <string.h>

/* The most radians of wave through which the In solution is stepped. */
#define MAX_WAVE_PHASE 2e5

/* A block of memory that only grows. */
typedef struct {
    void *data;
    size_t size;
} buffer;

enum { ANGULAR, RADIAL, WINDOWED, BUFFERS };

/* What must start as zero. */
typedef struct {
    radial_grid *radial[GRID_LEVELS];
    polar_grid *polar[GRID_LEVELS];
    window_table *windows[GRID_LEVELS];
    harmonic_table *table[2 * GSF_LMAX + 1]; /* By m; on an inclined orbit, the first alone. */
    buffer buffer[BUFFERS];
} caches;

struct worker {
    field_modes field;
    kinematics motion;
    int moments;
    split_number frequency[3]; /* Omega_phi, Omega_theta and Omega_r. */
    split_number spin, twice_horizon;
    window_shape windows;
    double envelope_factor; /* By how much the first guess of the radial grid fell short. */
    int polar_level;
    caches kept;

    int batches; /* In use. They share l, the grids and the windows. */
    mode_batch b[BATCHES];
    noisy_value *running;
    spheroidal_lanes harmonic[BATCHES];
    harmonic_scratch scratch;
};

gsf_status KERNEL(worker_create)(const field_modes *field, worker **created, gsf_error *error)
{
    *created = NULL;
    const gsf_orbit *orbit = field->orbit;
    const int moments = orbit ? gsf__moment_count(orbit, orbit->c.r2) : 0;
    CHECK(moments <= MAX_MOMENTS, GSF_OUT_OF_REACH, "the orbit is too close to the horizon");
    worker *w = *created = allocate_lanes(sizeof *w);
    if (!w)
        return NO_MEMORY();
    w->field = *field;
    w->moments = moments;
    w->spin = split_of(field->a);
    w->twice_horizon = split_of(2 + 2 * horizon_kappa(field->a));
    if (orbit) {
        w->motion = gsf__kinematics(orbit);
        w->frequency[0] = split_of(orbit->omega_phi);
        w->frequency[1] = split_of(orbit->omega_theta);
        w->frequency[2] = split_of(orbit->omega_r);
    }
    w->windows = (window_shape){0};
    memset(&w->kept, 0, sizeof w->kept);
    for (int i = 0; i < BATCHES; i++) {
        w->b[i] = (mode_batch){.modes = radial_modes_of_hole(field->s, field->a),
                               .harmonic = &w->harmonic[i]};
        w->b[i].modes.any_scale = field->any_scale;
        spheroidal_lanes_start(&w->harmonic[i], field->signed_amplitudes);
    }
    KERNEL(worker_reset)(w);
    return GSF_OK;
}

void KERNEL(worker_free)(worker *w)
{
    if (!w)
        return;
    for (int level = 0; level < GRID_LEVELS; level++) {
        free(w->kept.radial[level]);
        free(w->kept.polar[level]);
        free(w->kept.windows[level]);
    }
    for (int i = 0; i <= 2 * GSF_LMAX; i++)
        free(w->kept.table[i]);
    for (int i = 0; i < BUFFERS; i++)
        free_lanes(w->kept.buffer[i].data);
    free_lanes(w);
}

void KERNEL(worker_reset)(worker *w)
{
    w->envelope_factor = 1;
    w->polar_level = 0;
}

/* Gives at least `size` bytes, or NULL. What they held may be lost. */
static void *reserve(worker *w, int which, size_t size)
{
    buffer *b = &w->kept.buffer[which];
    if (!b->data || size > b->size) {
        free_lanes(b->data);
        *b = (buffer){allocate_lanes(2 * size), 2 * size};
    }
    return b->data;
}

/* The largest modulus of the frequency in the bundle. */
static double highest_frequency(const worker *w)
{
    double highest = 0;
    for (int i = 0; i < w->batches; i++)
        highest = fmax(highest, d_largest(d_abs(w->b[i].modes.omega.hi)));
    return highest;
}

static void set_frequency(const worker *w, vsplit omega, mode_batch *b)
{
    const vdouble moving = d_select(d_abs(omega.hi) < MIN_FREQUENCY, d_all(0), d_all(1));
    omega = (vsplit){omega.hi * moving, omega.lo * moving};
    b->modes.l = d_all(b->l);
    b->modes.omega = v_rounded(omega);
    /* K(r+) = 2 r+ omega - a m, which may be a small difference. */
    b->modes.horizon_k = v_rounded(
        dd_fma(dd_spread(w->twice_horizon), omega, dd_scale(dd_spread(w->spin), -b->modes.m)));
    b->c = v_mul(b->modes.a, b->modes.omega);
}

static gsf_status solve_harmonics(worker *w, gsf_error *error)
{
    const double highest = highest_frequency(w);
    CHECK(highest <= MAX_FREQUENCY, GSF_OUT_OF_REACH,
          "a mode of l = %d has the frequency %g, above the limit of %d", w->b->l, highest,
          MAX_FREQUENCY);
    for (int i = 0; i < w->batches; i++) {
        w->harmonic[i].m = w->b[i].modes.m;
        w->harmonic[i].c = w->b[i].c;
    }
    KERNEL(spheroidal_solve)(w->harmonic, w->batches, w->field.s, w->b->l);
    for (int i = 0; i < w->batches; i++)
        w->b[i].modes.lambda = w->harmonic[i].lambda;
    return GSF_OK;
}

/*
 * The polar integrand is close to a trigonometric polynomial, whose degree follows from the
 * mixing coefficients, the moments and the modulation of the phase.
 */
static double polar_degree(const worker *w)
{
    /* Most pieces come to an azimuthal number of l in the plane, and a new grid needs a new table.
     */
    double in_plane = w->b->l + 2, winding = 0;
    for (const mode_batch *b = w->b; b < w->b + w->batches; b++) {
        const vdouble m = w->motion.x < 0 ? -b->modes.m : b->modes.m;
        in_plane = fmax(in_plane, d_largest(d_abs(b->k + m)));
        winding = fmax(winding, d_largest(d_abs(b->k) + d_abs(m)));
    }
    const oscillation *polar = &w->field.orbit->polar;
    const wide *modulation = polar->series[1];
    const double swing = fabs((double)modulation[RATE_MINO]) * winding +
                         fabs((double)modulation[RATE_T]) * highest_frequency(w);
    return in_plane + w->harmonic->last + 4 + w->moments + polar->terms + 8 * swing;
}

static gsf_status choose_polar_grid(worker *w, gsf_error *error)
{
    if (w->motion.inclined) {
        w->polar_level = max_int(w->polar_level, grid_level(polar_degree(w) / 2));
        CHECK(w->polar_level < GRID_LEVELS, GSF_OUT_OF_REACH,
              "the polar integral needs too many samples");
    }
    polar_grid **grid = &w->kept.polar[w->polar_level];
    if (!*grid)
        *grid = gsf__polar_grid(w->field.orbit, w->motion.inclined ? grid_size(w->polar_level) : 1);
    for (int i = 0; i < w->batches; i++)
        w->b[i].polar = *grid;
    return *grid ? GSF_OK : NO_MEMORY();
}

/* The table of m, with the rows that the batch needs; or NULL. */
static const harmonic_table *find_table(worker *w, int m)
{
    const int nodes = w->b->polar ? w->b->polar->nodes : 0;
    const int first = w->harmonic->first, last = w->harmonic->last;
    harmonic_table **slot = &w->kept.table[nodes > 1 ? 0 : m + GSF_LMAX];
    const harmonic_table *old = *slot;
    if (old && old->m == m && old->nodes == nodes && old->first <= first && old->last >= last)
        return old;
    /* A table of the equator is small, and serves the next multipoles too. */
    const int below = 8, above = nodes > 1 ? 8 : 16 + last / 4;
    free(*slot);
    return *slot = gsf__harmonic_table(w->field.s, m, max_int(first - below, 0),
                                       min_int(last + above, MAX_BASIS_J), w->b->polar,
                                       &w->field.points, &w->scratch);
}

/* S = Sum_j b_j Y_j in `count` columns of one table. */
LANE_INLINE void mix_columns(const spheroidal_lanes *h, const harmonic_table *table, int column,
                             int count, vreal *angular)
{
    vreal sum[4] = {v_const(0), v_const(0), v_const(0), v_const(0)};
    const lane_scalar *y = table->y + (size_t)(h->first - table->first) * table->columns + column;
    for (int j = h->first; j <= h->last; j++, y += table->columns) {
        UNROLLED
        for (int i = 0; i < count; i++)
            sum[i] = v_fma(h->mixing[j], v_spread(y[i]), sum[i]);
    }
    UNROLLED
    for (int i = 0; i < count; i++)
        angular[column + i] = sum[i];
}

static void mix_harmonics(mode_batch *b)
{
    const spheroidal_lanes *h = b->harmonic;
    const int columns = b->table[0]->columns;
    int column = 0;
    if (!any_lane(b->modes.m != b->modes.m[0])) {
        for (; column + 4 <= columns; column += 4)
            mix_columns(h, b->table[0], column, 4, b->angular);
        for (; column < columns; column++)
            mix_columns(h, b->table[0], column, 1, b->angular);
    }
    for (; column < columns; column++) {
        vreal sum = v_const(0);
        for (int j = h->first; j <= h->last; j++)
            sum = v_fma(h->mixing[j], spherical_harmonic(b, j, column), sum);
        b->angular[column] = sum;
    }
}

static gsf_status evaluate_harmonics(worker *w, gsf_error *error)
{
    for (mode_batch *b = w->b; b < w->b + w->batches; b++) {
        const vdouble m = b->modes.m;
        for (int i = 0; i < LANES; i++)
            if (!(b->table[i] = i && m[i] == m[i - 1] ? b->table[i - 1] : find_table(w, (int)m[i])))
                return NO_MEMORY();
    }
    const size_t columns = w->b->table[0]->columns;
    vreal *angular = reserve(w, ANGULAR, w->batches * columns * sizeof *angular);
    if (!angular)
        return NO_MEMORY();
    for (int i = 0; i < w->batches; i++) {
        w->b[i].angular = angular + i * columns;
        mix_harmonics(&w->b[i]);
    }
    return GSF_OK;
}

/* How fast the phase of the radial integrand turns with the anomaly. */
LANE_INLINE vdouble phase_rate(const kinematics *motion, const mode_batch *b,
                               const motion_sample *at)
{
    const vdouble omega = b->modes.omega.hi, m = b->modes.m;
    const vdouble orbital =
        omega * at->t_rate - m * at->phi_rate - b->k * (motion->omega_theta * motion->gamma);
    /* Outside the barrier R has the wavenumber sqrt(K^2 - lambda Delta)/Delta. */
    const vdouble k = (at->r * at->r + motion->a * motion->a) * omega - motion->a * m;
    const vdouble wave = d_sqrt(d_max(k * k - b->modes.lambda.hi * at->delta, d_all(0)));
    return (d_abs(orbital) + wave * (at->r_rate / at->delta)) * at->mino_per_anomaly;
}

static double envelope_intervals(const worker *w)
{
    return w->envelope_factor * fmax(sqrt(-log(LANE_EPSILON) * w->motion.e * (w->b->l + 2)),
                                     w->field.orbit->radial.terms / 2.0 + 1);
}

/*
 * The intervals of the radial grid. The spectrum of the integrand in the anomaly reaches as far as
 * its phase turns, and then falls over the bandwidth of its envelope. It must be down to the root
 * of round-off at the Nyquist frequency, where that is checked. The spectrum of a window is a
 * known Gaussian, so it may reach on to twice that, the first frequency to alias the integral.
 */
static double radial_intervals(const worker *w)
{
    const kinematics *motion = &w->motion;
    const double digits = -log(LANE_EPSILON);
    const double window = w->windows.edges ? 2 * sqrt(digits + 2) / (double)w->windows.width : 0;
    vdouble plain = d_all(0), windowed = d_all(0);
    for (const motion_sample *at = motion->sample; at < motion->sample + MOTION_SAMPLES; at++) {
        const double of_window = window * at->r_rate * at->mino_per_anomaly / sqrt(at->delta);
        for (int i = 0; i < batches_in_use(w->batches); i++) {
            const vdouble rate = phase_rate(motion, &w->b[i], at);
            plain = d_max(plain, rate);
            windowed = d_max(windowed, rate + of_window);
        }
    }
    const double rate = d_largest(plain);
    return envelope_intervals(w) + fmax(rate, window > 0 ? d_largest(windowed) / 2 + 4 : 0);
}

/*
 * The phase of a high harmonic turns fastest in the outer part of the orbit, where all is smooth,
 * so its spectrum ends as Airy's function does. That too may reach to twice the Nyquist frequency.
 */
static double lean_intervals(const worker *w)
{
    const kinematics *motion = &w->motion;
    double inner = 0, outer = 0;
    for (int j = 0; j < MOTION_SAMPLES; j++)
        for (int i = 0; i < batches_in_use(w->batches); i++) {
            double *rate = 3 * j < MOTION_SAMPLES ? &inner : &outer;
            *rate = fmax(*rate, d_largest(phase_rate(motion, &w->b[i], &motion->sample[j])));
        }
    const double airy = cbrt(outer * log(LANE_EPSILON) * log(LANE_EPSILON));
    return envelope_intervals(w) + fmax(inner, (1.05 * outer + airy) / 2);
}

/* Gives the batches a grid, and room for their solutions on it. */
static gsf_status use_grid(worker *w, const radial_grid *grid, gsf_error *error)
{
    /* The batches take turns with the terms and their running sums. */
    const size_t radii = grid->radii, nodes = grid->nodes;
    radial_point *points =
        reserve(w, RADIAL,
                2 * (w->batches * radii * sizeof(radial_point) + nodes * sizeof(source_term) +
                     (nodes + 1) * sizeof(noisy_value)));
    if (!points)
        return NO_MEMORY();
    source_term *terms = (source_term *)(points + 2 * radii * w->batches);
    w->running = (noisy_value *)(terms + 2 * nodes);
    for (mode_batch *b = w->b; b < w->b + w->batches; b++) {
        b->grid = grid;
        for (int side = 0; side < 2; side++, points += radii) {
            b->solution[side] = points;
            b->term[side] = terms + side * nodes;
        }
    }
    return GSF_OK;
}

static gsf_status choose_radial_grid(worker *w, int level, gsf_error *error)
{
    const field_modes *field = &w->field;
    CHECK(level < GRID_LEVELS, GSF_OUT_OF_REACH,
          "the source integral of l = %d, m = %.0f, n = %.0f needs more than %d samples", w->b->l,
          w->b->modes.m[0], w->b->n[0], grid_size(GRID_LEVELS - 1));
    radial_grid **grid = &w->kept.radial[level];
    const int intervals = field->orbit && w->motion.eccentric ? grid_size(level) : 0;
    if (!*grid && !(*grid = gsf__radial_grid(field->orbit, field->a, intervals, &field->points)))
        return NO_MEMORY();
    return use_grid(w, *grid, error);
}

static gsf_status choose_windows(worker *w, int level, gsf_error *error)
{
    const size_t edges = w->windows.edges;
    for (int i = 0; i < w->batches; i++)
        w->b[i].windows = NULL;
    if (!edges)
        return GSF_OK;
    window_table **table = &w->kept.windows[level];
    if (!*table || (*table)->shape.l != w->b->l) {
        free(*table);
        *table = gsf__window_table(w->field.orbit, &w->field.points, &w->windows, w->b->grid);
    }
    noisy_value(*windowed)[2] = reserve(w, WINDOWED, w->batches * edges * sizeof *windowed);
    if (!*table || !windowed)
        return NO_MEMORY();
    for (int i = 0; i < w->batches; i++) {
        w->b[i].windows = *table;
        w->b[i].windowed = windowed + i * edges;
    }
    return GSF_OK;
}

/* Solves one side at `count` radii of the grid, from the radius `first` on. */
static void solve_side(worker *w, gsf_side side, int first, int count)
{
    radial_batch batch[BATCHES];
    for (int i = 0; i < w->batches; i++) {
        mode_batch *b = &w->b[i];
        batch[i] = (radial_batch){&b->modes, b->solution[side] + first, &b->drift[side]};
    }
    if (count > 0)
        KERNEL(radial_solve)(batch, w->batches, side, count, w->b->grid->radius + first);
}

static gsf_status solve_radial(worker *w, gsf_error *error)
{
    const radial_grid *grid = w->b->grid;
    const int in_count = grid->in_count, up_first = grid->up_first;
    double horizon_k = 0;
    for (int i = 0; i < w->batches; i++)
        horizon_k = fmax(horizon_k, d_largest(d_abs(w->b[i].modes.horizon_k.hi)));
    if (in_count > 1 || up_first == 0)
        TRY(gsf__check_horizon_waves(w->b->modes.kappa.hi[0], horizon_k, grid->radius[0].height.hi,
                                     error));
    const double phase = in_count ? highest_frequency(w) * grid->radius[in_count - 1].r.hi : 0;
    CHECK(phase <= MAX_WAVE_PHASE, GSF_OUT_OF_REACH,
          "omega r = %g is above the limit of %g for the In solution", phase, MAX_WAVE_PHASE);
    solve_side(w, GSF_SIDE_IN, 0, in_count);
    solve_side(w, GSF_SIDE_UP, up_first, grid->radii - up_first);
    return GSF_OK;
}

/* Returns false if the grid is too coarse. */
static bool integrate_batch(worker *w, mode_batch *b)
{
    /* Each solution is largest at the end towards which it grows. */
    const radial_node *node = b->grid->node;
    b->term_exponent[GSF_SIDE_IN] =
        b->solution[GSF_SIDE_IN][node[b->grid->nodes - 1].radius].exponent;
    b->term_exponent[GSF_SIDE_UP] = b->solution[GSF_SIDE_UP][node[0].radius].exponent;
    w->field.source(b);
    return KERNEL(integrate_source)(b, w->running);
}

static gsf_status integrate(worker *w, gsf_error *error)
{
    bool resolved = false;
    for (int level = -1; !resolved;) {
        w->envelope_factor *= level < 0 ? 1 : 1.2;
        level = max_int(level + 1, w->motion.eccentric ? grid_level(radial_intervals(w)) : 0);
        const int lean =
            w->motion.eccentric && w->field.lean_grids ? grid_level(lean_intervals(w)) : level;
        for (int i = 0; i < w->batches; i++)
            w->b[i].lean = lean < level;
        level = min_int(level, lean);
        TRY(choose_radial_grid(w, level, error));
        TRY(choose_windows(w, level, error));
        TRY(solve_radial(w, error));
        resolved = true;
        for (int i = 0; resolved && i < w->batches; i++)
            resolved = integrate_batch(w, &w->b[i]);
    }
    return GSF_OK;
}

/* Takes the first of `count` modes. Any lanes that are left over repeat the last. */
static void load_modes(const worker *w, int count, const gsf_mode_index *modes, mode_batch *b)
{
    b->l = modes[0].l;
    for (int i = 0; i < LANES; i++) {
        const gsf_mode_index *mode = &modes[min_int(i, count - 1)];
        b->modes.m[i] = mode->m;
        b->k[i] = mode->k;
        b->n[i] = mode->n;
        b->weight[i] = i >= count ? 0 : (mode->m ? 2 : 1);
    }
    /* omega = m Omega_phi + k Omega_theta + n Omega_r */
    set_frequency(w,
                  dd_add(dd_add(dd_scale(dd_spread(w->frequency[0]), b->modes.m),
                                dd_scale(dd_spread(w->frequency[1]), b->k)),
                         dd_scale(dd_spread(w->frequency[2]), b->n)),
                  b);
}

gsf_status KERNEL(worker_compute)(worker *w, int count, const gsf_mode_index *modes,
                                  mode_batch **result, gsf_error *error)
{
    *result = w->b;
    const field_modes *field = &w->field;
    w->batches = batches_of(count);
    for (int first = 0; first < count; first += LANES)
        load_modes(w, count - first, modes + first, &w->b[first / LANES]);
    if (w->windows.l != modes->l)
        w->windows = gsf__window_shape(field->orbit, &field->points, field->windows,
                                       field->cancellation, modes->l);
    TRY(solve_harmonics(w, error));
    TRY(choose_polar_grid(w, error));
    TRY(evaluate_harmonics(w, error));
    return integrate(w, error);
}

gsf_status KERNEL(worker_vacuum)(worker *w, int l, int m, wide omega, mode_batch **result,
                                 gsf_error *error)
{
    mode_batch *b = *result = w->b;
    w->batches = 1;
    b->l = l;
    b->modes.m = d_all(m);
    set_frequency(w, dd_spread(split_of(omega)), b);
    TRY(solve_harmonics(w, error));
    TRY(evaluate_harmonics(w, error));
    TRY(choose_radial_grid(w, 0, error));
    return solve_radial(w, error);
}

gsf_status KERNEL(worker_solve)(worker *w, int l, int m, const wide omega[BUNDLE_MODES],
                                const radial_grid *grid, mode_batch **result, gsf_error *error)
{
    *result = w->b;
    w->batches = BATCHES;
    for (mode_batch *b = w->b; b < w->b + BATCHES; b++, omega += LANES) {
        vsplit frequency = {d_all(0), d_all(0)};
        for (int i = 0; i < LANES; i++) {
            const split_number part = split_of(omega[i]);
            frequency.hi[i] = part.hi;
            frequency.lo[i] = part.lo;
        }
        b->l = l;
        b->modes.m = d_all(m);
        set_frequency(w, frequency, b);
    }
    TRY(solve_harmonics(w, error));
    TRY(evaluate_harmonics(w, error));
    TRY(use_grid(w, grid, error));
    return solve_radial(w, error);
}
