/*
 * Takes a batch of modes from their indices to their amplitudes, choosing the sampling. Grids and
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

    mode_batch b;
    noisy_value *running;
    spheroidal_lanes harmonic;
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
    w->b =
        (mode_batch){.modes = radial_modes_of_hole(field->s, field->a), .harmonic = &w->harmonic};
    w->b.modes.any_scale = field->any_scale;
    spheroidal_lanes_start(&w->harmonic, field->signed_amplitudes);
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

static gsf_status solve_harmonics(worker *w, vsplit omega, gsf_error *error)
{
    mode_batch *b = &w->b;
    const double highest = d_largest(d_abs(omega.hi));
    CHECK(highest <= MAX_FREQUENCY, GSF_OUT_OF_REACH,
          "a mode of l = %d has the frequency %g, above the limit of %d", b->l, highest,
          MAX_FREQUENCY);
    const vdouble moving = d_select(d_abs(omega.hi) < MIN_FREQUENCY, d_all(0), d_all(1));
    omega = (vsplit){omega.hi * moving, omega.lo * moving};
    b->modes.l = d_all(b->l);
    b->modes.omega = v_rounded(omega);
    /* K(r+) = 2 r+ omega - a m, which may be a small difference. */
    b->modes.horizon_k = v_rounded(
        dd_fma(dd_spread(w->twice_horizon), omega, dd_scale(dd_spread(w->spin), -b->modes.m)));
    b->c = v_mul(b->modes.a, b->modes.omega);
    KERNEL(spheroidal_solve)(&w->harmonic, b->modes.s, b->l, &b->modes.m, &b->c);
    b->modes.lambda = w->harmonic.lambda;
    return GSF_OK;
}

/*
 * The polar integrand is close to a trigonometric polynomial, whose degree follows from the
 * mixing coefficients, the moments and the modulation of the phase.
 */
static gsf_status choose_polar_grid(worker *w, gsf_error *error)
{
    mode_batch *b = &w->b;
    const gsf_orbit *orbit = w->field.orbit;
    if (w->motion.inclined) {
        const vdouble in_plane = d_abs(b->k + (w->motion.x < 0 ? -b->modes.m : b->modes.m));
        const wide *modulation = orbit->polar.series[1];
        const double swing =
            fabs((double)modulation[RATE_MINO]) * d_largest(d_abs(b->k) + d_abs(b->modes.m)) +
            fabs((double)modulation[RATE_T]) * d_largest(d_abs(b->modes.omega.hi));
        /* Most pieces come to |in_plane| = l, and each new grid needs a new table. */
        const double degree = fmax(d_largest(in_plane), b->l + 2) + w->harmonic.last + 4 +
                              w->moments + orbit->polar.terms + 8 * swing;
        w->polar_level = max_int(w->polar_level, grid_level(degree / 2));
        CHECK(w->polar_level < GRID_LEVELS, GSF_OUT_OF_REACH,
              "the polar integral needs too many samples");
    }
    polar_grid **grid = &w->kept.polar[w->polar_level];
    if (!*grid)
        *grid = gsf__polar_grid(orbit, w->motion.inclined ? grid_size(w->polar_level) : 1);
    b->polar = *grid;
    return *grid ? GSF_OK : NO_MEMORY();
}

/* The table of m, with the rows that the batch needs; or NULL. */
static const harmonic_table *find_table(worker *w, int m)
{
    const int nodes = w->b.polar ? w->b.polar->nodes : 0;
    const int first = w->harmonic.first, last = w->harmonic.last;
    harmonic_table **slot = &w->kept.table[nodes > 1 ? 0 : m + GSF_LMAX];
    const harmonic_table *old = *slot;
    if (old && old->m == m && old->nodes == nodes && old->first <= first && old->last >= last)
        return old;
    /* A table of the equator is small, and serves the next multipoles too. */
    const int below = 8, above = nodes > 1 ? 8 : 16 + last / 4;
    free(*slot);
    return *slot = gsf__harmonic_table(w->field.s, m, max_int(first - below, 0),
                                       min_int(last + above, MAX_BASIS_J), w->b.polar,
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

static gsf_status evaluate_harmonics(worker *w, gsf_error *error)
{
    mode_batch *b = &w->b;
    const spheroidal_lanes *h = &w->harmonic;
    const vdouble m = b->modes.m;
    for (int i = 0; i < LANES; i++)
        if (!(b->table[i] = i && m[i] == m[i - 1] ? b->table[i - 1] : find_table(w, (int)m[i])))
            return NO_MEMORY();
    const int columns = b->table[0]->columns;
    if (!(b->angular = reserve(w, ANGULAR, columns * sizeof *b->angular)))
        return NO_MEMORY();
    int column = 0;
    if (!any_lane(m != m[0])) {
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
    return GSF_OK;
}

/*
 * The intervals of the radial grid. The spectrum of the integrand in the anomaly reaches as far as
 * its phase turns, and then falls over the bandwidth of its envelope. It must be down to the root
 * of round-off at the Nyquist frequency, where that is checked. The spectrum of a window is a
 * known Gaussian, so it may reach on to twice that, the first frequency to alias the integral.
 */
static double radial_intervals(const worker *w)
{
    const mode_batch *b = &w->b;
    const kinematics *motion = &w->motion;
    const vdouble omega = b->modes.omega.hi, m = b->modes.m;
    const double digits = -log(LANE_EPSILON);
    const double window = w->windows.edges ? 2 * sqrt(digits + 2) / (double)w->windows.width : 0;
    vdouble plain = d_all(0), windowed = d_all(0);
    for (int i = 0; i < MOTION_SAMPLES; i++) {
        const motion_sample *at = &motion->sample[i];
        const vdouble orbital =
            omega * at->t_rate - m * at->phi_rate - b->k * (motion->omega_theta * motion->gamma);
        /* Outside the barrier R has the wavenumber sqrt(K^2 - lambda Delta)/Delta. */
        const vdouble k = (at->r * at->r + motion->a * motion->a) * omega - motion->a * m;
        const vdouble wave = d_sqrt(d_max(k * k - b->modes.lambda.hi * at->delta, d_all(0)));
        const vdouble rate =
            (d_abs(orbital) + wave * (at->r_rate / at->delta)) * at->mino_per_anomaly;
        plain = d_max(plain, rate);
        windowed =
            d_max(windowed, rate + window * at->r_rate * at->mino_per_anomaly / sqrt(at->delta));
    }
    const double rate = d_largest(plain);
    const double envelope = w->envelope_factor * fmax(sqrt(digits * motion->e * (b->l + 2)),
                                                      w->field.orbit->radial.terms / 2.0 + 1);
    return envelope + fmax(rate, window > 0 ? d_largest(windowed) / 2 + 4 : 0);
}

static gsf_status choose_radial_grid(worker *w, int level, gsf_error *error)
{
    mode_batch *b = &w->b;
    const field_modes *field = &w->field;
    CHECK(level < GRID_LEVELS, GSF_OUT_OF_REACH,
          "the source integral of l = %d, m = %.0f, n = %.0f needs more than %d samples", b->l,
          b->modes.m[0], b->n[0], grid_size(GRID_LEVELS - 1));
    radial_grid **grid = &w->kept.radial[level];
    const int intervals = field->orbit && w->motion.eccentric ? grid_size(level) : 0;
    if (!*grid && !(*grid = gsf__radial_grid(field->orbit, field->a, intervals, &field->points)))
        return NO_MEMORY();
    b->grid = *grid;

    const size_t radii = b->grid->radii, nodes = b->grid->nodes;
    b->solution[0] = reserve(w, RADIAL,
                             2 * (radii * sizeof(radial_point) + nodes * sizeof(source_term) +
                                  (nodes + 1) * sizeof(noisy_value)));
    if (!b->solution[0])
        return NO_MEMORY();
    b->solution[1] = b->solution[0] + radii;
    b->term[0] = (source_term *)(b->solution[1] + radii);
    b->term[1] = b->term[0] + nodes;
    w->running = (noisy_value *)(b->term[1] + nodes);
    return GSF_OK;
}

static gsf_status choose_windows(worker *w, int level, gsf_error *error)
{
    mode_batch *b = &w->b;
    b->windows = NULL;
    if (!w->windows.edges)
        return GSF_OK;
    window_table **table = &w->kept.windows[level];
    if (!*table || (*table)->shape.l != b->l) {
        free(*table);
        *table = gsf__window_table(w->field.orbit, &w->field.points, &w->windows, b->grid);
    }
    b->windows = *table;
    b->windowed = reserve(w, WINDOWED, w->windows.edges * sizeof *b->windowed);
    return b->windows && b->windowed ? GSF_OK : NO_MEMORY();
}

static gsf_status solve_radial(mode_batch *b, gsf_error *error)
{
    const radial_grid *grid = b->grid;
    const int in_count = grid->in_count, up_first = grid->up_first;
    if (in_count > 1 || up_first == 0)
        TRY(gsf__check_horizon_waves(b->modes.kappa.hi[0], d_largest(d_abs(b->modes.horizon_k.hi)),
                                     grid->radius[0].height.hi, error));
    if (in_count) {
        const double phase = d_largest(d_abs(b->modes.omega.hi)) * grid->radius[in_count - 1].r.hi;
        CHECK(phase <= MAX_WAVE_PHASE, GSF_OUT_OF_REACH,
              "omega r = %g is above the limit of %g for the In solution", phase, MAX_WAVE_PHASE);
        KERNEL(radial_solve)
        (&b->modes, GSF_SIDE_IN, in_count, grid->radius, b->solution[0], &b->drift[0]);
    }
    const int up_count = grid->radii - up_first;
    const radius *outer = grid->radius + up_first;
    if (up_count > 0)
        KERNEL(radial_solve)
    (&b->modes, GSF_SIDE_UP, up_count, outer, b->solution[1] + up_first, &b->drift[1]);
    return GSF_OK;
}

static gsf_status integrate(worker *w, gsf_error *error)
{
    mode_batch *b = &w->b;
    for (int level = -1;;) {
        w->envelope_factor *= level < 0 ? 1 : 1.2;
        level = max_int(level + 1, w->motion.eccentric ? grid_level(radial_intervals(w)) : 0);
        TRY(choose_radial_grid(w, level, error));
        TRY(choose_windows(w, level, error));
        TRY(solve_radial(b, error));
        /* Each solution is largest at the end towards which it grows. */
        const radial_node *node = b->grid->node;
        b->term_exponent[GSF_SIDE_IN] =
            b->solution[GSF_SIDE_IN][node[b->grid->nodes - 1].radius].exponent;
        b->term_exponent[GSF_SIDE_UP] = b->solution[GSF_SIDE_UP][node[0].radius].exponent;
        w->field.source(b);
        if (KERNEL(integrate_source)(b, w->running))
            return GSF_OK;
    }
}

gsf_status KERNEL(worker_compute)(worker *w, int count, const gsf_mode_index *modes,
                                  mode_batch **result, gsf_error *error)
{
    mode_batch *b = *result = &w->b;
    const field_modes *field = &w->field;
    b->l = modes[0].l;
    /* Lanes from `count` on repeat the last mode. */
    for (int i = 0; i < LANES; i++) {
        const gsf_mode_index *mode = &modes[min_int(i, count - 1)];
        b->modes.m[i] = mode->m;
        b->k[i] = mode->k;
        b->n[i] = mode->n;
        b->weight[i] = i >= count ? 0 : (mode->m ? 2 : 1);
    }
    if (w->windows.l != b->l)
        w->windows = gsf__window_shape(field->orbit, &field->points, field->windows,
                                       field->cancellation, b->l);
    /* omega = m Omega_phi + k Omega_theta + n Omega_r */
    const vsplit omega = dd_add(dd_add(dd_scale(dd_spread(w->frequency[0]), b->modes.m),
                                       dd_scale(dd_spread(w->frequency[1]), b->k)),
                                dd_scale(dd_spread(w->frequency[2]), b->n));
    TRY(solve_harmonics(w, omega, error));
    TRY(choose_polar_grid(w, error));
    TRY(evaluate_harmonics(w, error));
    return integrate(w, error);
}

gsf_status KERNEL(worker_vacuum)(worker *w, int l, int m, wide omega, mode_batch **result,
                                 gsf_error *error)
{
    mode_batch *b = *result = &w->b;
    b->l = l;
    b->modes.m = d_all(m);
    TRY(solve_harmonics(w, dd_spread(split_of(omega)), error));
    TRY(evaluate_harmonics(w, error));
    TRY(choose_radial_grid(w, 0, error));
    return solve_radial(b, error);
}
