/* A batch: modes of one l, one in each lane, with their harmonics, solutions and amplitudes. */
#ifndef GSF_BATCH_H
#define GSF_BATCH_H

#include "harmonics/spheroidal_lanes.h"
#include "radial/internal.h"
#include "summation/field.h"
#include "summation/harmonic_table.h"

#include <gsf/weyl.h>

/* A term of a source integral, and the sum of the moduli of its parts. */
typedef struct {
    vcplx value;
    vdouble bound;
} source_term;

struct mode_batch {
    int l;
    vdouble k, n;
    vdouble weight; /* 2 for a mode that stands for its mirror too, 1 if not, 0 in unused lanes. */
    radial_modes modes;
    vreal c; /* a omega */

    const spheroidal_lanes *harmonic;
    const harmonic_table *table[LANES]; /* Of each lane's m. */
    const polar_grid *polar;
    vreal *angular; /* S, in the columns of the tables. */

    const radial_grid *grid;
    bool lean;                 /* That grid has no nodes to spare for a check. */
    radial_point *solution[2]; /* The solver's f, by side and then radius. */
    vdouble drift[2];          /* Of their normalizations, in roundings. */

    /*
     * The source sets these. The field outside the orbit is R_up coupling/Wronskian times the sum
     * over the nodes of term[GSF_SIDE_IN], the term that R_in weighs; inside, the reverse. Terms
     * are in units of 2^term_exponent, which the engine sets, and last until they are summed.
     */
    source_term *term[2];
    vdouble term_exponent[2];
    vcplx coupling;

    /* On each side the field is amplitude 2^exponent times the solver's R. */
    noisy_value amplitude[2];
    vdouble exponent[2];
    vcplx factor; /* coupling/Wronskian, times 2^wronskian_exponent. */
    vdouble wronskian_exponent;

    /* The amplitudes of the source inside (GSF_SIDE_UP) and outside each edge, if there are any. */
    const window_table *windows;
    noisy_value (*windowed)[2];
};

/* exp(i (omega t + k q_theta + n q_r - m phi)) at an event. */
LANE_INLINE vcplx phase_of(vdouble m, vdouble k, vdouble n, const event_phase *at)
{
    vdouble coarse =
        d_fma(n, d_all(at->coarse[2]), d_fma(k, d_all(at->coarse[1]), m * at->coarse[0]));
    coarse -= (coarse + 0x1.8p52) - 0x1.8p52;
    const vreal fine =
        v_fma(v_from(n), v_spread(at->fine[2]),
              v_fma(v_from(k), v_spread(at->fine[1]), v_scale(v_spread(at->fine[0]), m)));
    const lane_scalar turn = LANE_SCALAR(2 * WIDE_PI);
    return c_phase(v_mul(v_add(v_from(coarse), fine), v_spread(turn)));
}

LANE_INLINE vcplx mode_phase(const mode_batch *b, const event_phase *at)
{
    return phase_of(b->modes.m, b->k, b->n, at);
}

/* Delta^(s+1) (R_in R_up' - R_up R_in') = Delta (f_in f_up' - f_up f_in' + growth f_in f_up) */
LANE_INLINE vcplx wronskian(const mode_batch *b, int index)
{
    const radial_point *in = &b->solution[GSF_SIDE_IN][index];
    const radial_point *up = &b->solution[GSF_SIDE_UP][index];
    const radius *at = &b->grid->radius[index];
    const vcplx growth = {v_times(v_spread(at->log_slope), b->modes.s),
                          v_twice(wavenumber(&b->modes, at))};
    return c_mul_real(
        c_sub(c_mul(in->value, c_fma(growth, up->value, up->slope)), c_mul(up->value, in->slope)),
        v_spread(at->delta));
}

/* Y_j in a column of each lane's table. */
LANE_INLINE vreal spherical_harmonic(const mode_batch *b, int j, int column)
{
    vreal y = v_const(0);
    UNROLLED
    for (int i = 0; i < LANES; i++) {
        const harmonic_table *table = b->table[i];
        v_put(&y, i, table->y[(size_t)(j - table->first) * table->columns + column]);
    }
    return y;
}

/* Where a summand leaves its terms: `width` columns in the rows l - reach to l + reach. */
struct partial_sums {
    int width, reach;
    int lowest, highest; /* The rows in use. */
    vreal *sum;
    vdouble *noise_square;

    /* For the scan over k and n. */
    bool measure_only;               /* This batch is a sample, and must not be added. */
    const double *inverse_threshold; /* By column. */
    vdouble size, above_roundoff;    /* Of this batch; see term_over_threshold. */
};

/* Adds a term, which must already carry the batch's weight, to the multipole l + offset. */
LANE_INLINE void add_term(partial_sums *sums, int offset, int column, vreal term, vdouble noise)
{
    const size_t cell = (size_t)(sums->reach + offset) * sums->width + column;
    sums->sum[cell] = v_add(sums->sum[cell], term);
    sums->noise_square[cell] += noise * noise;
}

/* Tells the scan the size of a term and of its round-off, both over the term's threshold. */
LANE_INLINE void measure_term(partial_sums *sums, vdouble size, vdouble noise)
{
    sums->size = d_max(sums->size, size);
    sums->above_roundoff = d_max(sums->above_roundoff, d_select(size > 4 * noise, size, d_all(0)));
}

/* One thread's memory and caches. */
typedef struct worker worker;

GSF_PRIVATE gsf_status KERNEL(worker_create)(const field_modes *field, worker **created,
                                             gsf_error *error);
GSF_PRIVATE void KERNEL(worker_free)(worker *w);

/* Forgets what it learnt about sampling, so that later results do not depend on earlier ones. */
void KERNEL(worker_reset)(worker *w);

/* The batches that so many modes of a bundle take up. */
static inline int batches_of(int count)
{
    return batches_in_use((count + LANES - 1) / LANES);
}

/* Computes a bundle of modes that share l, or fewer. Its batches are valid until the next call. */
gsf_status KERNEL(worker_compute)(worker *w, int count, const gsf_mode_index *modes,
                                  mode_batch **result, gsf_error *error);

/* Solves one vacuum mode in every lane. The amplitudes are left to the caller. */
GSF_PRIVATE gsf_status KERNEL(worker_vacuum)(worker *w, int l, int m, wide omega,
                                             mode_batch **result, gsf_error *error);

/* Solves a bundle of vacuum modes of one l and m, at the radii of the caller's grid. */
gsf_status KERNEL(worker_solve)(worker *w, int l, int m, const wide omega[BUNDLE_MODES],
                                const radial_grid *grid, mode_batch **result, gsf_error *error);

/*
 * Sums the terms of a batch into its amplitudes. Returns false if the grid was too coarse.
 * `running` is scratch memory for 2 (nodes + 1) values.
 */
bool KERNEL(integrate_source)(mode_batch *b, noisy_value *running);

#endif
