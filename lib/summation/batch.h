/* Four modes of one l, computed together: harmonics, radial solutions and source integrals. */
#ifndef GSF_BATCH_H
#define GSF_BATCH_H

#include "harmonics/internal.h"
#include "orbit/internal.h"
#include "radial/internal.h"

#include <gsf/weyl.h>

enum { BOTH_SIDES = 1 << GSF_SIDE_IN | 1 << GSF_SIDE_UP };

/* Where, besides the orbit, the modes are wanted: at some radii, and at theta and pi - theta. */
typedef struct {
    int count;
    const wide *r;
    unsigned sides; /* Bit `side` is set if that solution is wanted. */
    wide theta;
    int order;      /* Of theta derivatives. */
    bool local;     /* Only the field at the body or the stations is wanted, and no amplitudes. */
    int split_from; /* From this l on, if not 0, the amplitudes are also given by zone. */
} stations;

/*
 * The orbit in three smooth zones that add up to it, by the logarithmic growth of the radial
 * solutions from periastron (0) to apastron (1). The inner and outer ones overlap by 1e-13.
 */
enum { ZONE_INNER, ZONE_MIDDLE, ZONE_OUTER, ZONES };
#define ZONE_EDGE_WIDTH 0.04
#define ZONE_EDGE (0.5 - 3.85 * ZONE_EDGE_WIDTH)

/* Under the barrier the solutions grow as exp(l times this). */
static inline wide radial_growth(wide a, wide r)
{
    return WIDE(log)(r - 1 + WIDE(sqrt)(r * (r - 2) + a * a));
}

/* A node of the radial integral. It stands for the way out and the way back. */
typedef struct {
    int radius;
    lane_scalar q, t, phi, inverse_r;
    lane_scalar even[3], odd[3]; /* Sum and difference of weight (l.u)^j over the two. */
    lane_scalar zone[ZONES];
} radial_node;

/* The trapezoidal rule on half a radial period, and every radius at which R is needed. */
typedef struct {
    int nodes, radii;
    int in_count, up_first; /* In is solved below the first of these, and Up from the second. */
    radial_node *node;
    radius *radius;
    int *station; /* The index of each station's radius. */
} radial_grid;

/* A node of the polar integral, where sqrt(2) conj(zeta) m.u = i around -+ across. */
typedef struct {
    wide theta;
    lane_scalar q, t, phi, weight, cosine, sine, inverse_sine, around, across;
} polar_node;

/* The spherical harmonics of each lane's m, for j from `first` to `last`. */
typedef struct {
    int first, last, nodes;
    /* A row holds Y and Y' at each node, then `order` + 1 derivatives at each station angle. */
    int columns;
    vreal *y;
} harmonic_table;

typedef struct {
    int s, l;
    vdouble k, n, weight; /* The weight counts a mirror mode, and is 0 in unused lanes. */
    radial_modes modes;
    vreal c;

    int first, last; /* S = Sum mixing[j] Y_j */
    vreal mixing[MAX_BAND_ROWS];
    harmonic_table table;
    const polar_node *polar;
    int station_order;                     /* -1 without stations. */
    vreal harmonic[2][MAX_DERIVATIVE + 1]; /* S at the two station angles. */

    const radial_grid *grid;
    radial_point *solution[2]; /* By side, then radius. */

    /*
     * On each side the Weyl scalar is amplitude 2^exponent times the solver's solution, with a
     * round-off of about `noise` in the amplitude.
     */
    vcplx amplitude[2];
    vdouble exponent[2], noise[2];
    bool split; /* Whether the next two are set. */
    vcplx zone_amplitude[2][ZONES];
    vdouble zone_noise[2][ZONES];
    vmask audible;   /* Some amplitude stands above its round-off. */
    vcplx wronskian; /* Delta^(s+1) (R_in R_up' - R_up R_in'), with its exponent. */
    vdouble wronskian_exponent;
    vdouble significance; /* The larger source integral over that of its absolute value. */
    bool resolved;        /* Whether the radial grid was fine enough. */
} batch;

/* Sets `harmonic`. */
typedef void station_harmonics_kernel(batch *b);
DECLARE_KERNEL(station_harmonics);

/* Sets the amplitudes and what follows them. `moments` terms of a series in a cos(theta)/r serve.
 */
typedef void source_kernel(batch *b, lane_scalar inverse_gamma, int moments);
DECLARE_KERNEL(source);

enum { MAX_MOMENTS = 400 };

/* One thread's memory and caches. */
typedef struct worker worker;

/* Without an orbit (NULL) the worker only solves vacuum modes at the stations. */
GSF_PRIVATE gsf_status gsf__worker_create(const gsf_orbit *orbit, wide a, int s,
                                          const stations *where, worker **created,
                                          gsf_error *error);
GSF_PRIVATE void gsf__worker_free(worker *w);

/* Forgets what it learnt about sampling, so that later results do not depend on earlier ones. */
void gsf__worker_reset(worker *w);

/* Computes up to LANES modes of the orbit that share l. The batch is valid until the next call. */
gsf_status gsf__worker_source(worker *w, int count, const gsf_mode_index *modes, batch **result,
                              gsf_error *error);

/* Solves one vacuum mode in every lane. The amplitudes are left to the caller. */
GSF_PRIVATE gsf_status gsf__worker_vacuum(worker *w, int l, int m, wide omega, batch **result,
                                          gsf_error *error);

/* The squared angular Teukolsky-Starobinsky constant D^2. */
LANE_INLINE vreal starobinsky_square(const radial_modes *modes)
{
    const vreal x = v_add(modes->lambda, v_const(modes->s + 2)), c = v_mul(modes->a, modes->omega);
    const vreal rest = v_sub(v_from(modes->m), c), pair = v_mul(x, v_add(x, v_const(2)));
    const vreal linear = v_mul(v_mul(rest, x), v_add(v_times(x, 40), v_const(48)));
    const vreal quadratic = v_add(v_times(x, 96), v_times(v_mul(rest, rest), 144));
    return v_fma(pair, pair, v_mul(c, v_fma(c, quadratic, linear)));
}

/* (-1)^n for whole n. */
LANE_INLINE vdouble d_parity(vdouble n)
{
    return d_select(((vmask)(n + 0x1.8p52) & 1) != 0, d_all(-1), d_all(1));
}

#endif
