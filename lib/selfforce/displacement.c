/*
 * The displaced orbit makes the average of the whole Lagrangian stationary among orbits with the
 * same frequencies. To second order that is a linear system for its Fourier coefficients.
 */
#include "selfforce/displacement.h"

enum { MAX_HARMONICS = 200 };

/* The variables of the Lagrangian: r, dr/dt and dphi/dt. */
enum { OF_R, OF_R_RATE, OF_PHI_RATE, VARIABLES };

typedef struct {
    wide time_per_anomaly;
    wide hessian[VARIABLES][VARIABLES]; /* Of the geodesic Lagrangian. */
    wide gradient[VARIABLES];           /* Of the term. */
} node_derivatives;

/* L = -sqrt(g_ab v^a v^b) */
static void set_hessian(real a, const real at[VARIABLES], node_derivatives *out)
{
    const jet r = jet_variable(2, OF_R, at[OF_R]), theta = jet_constant(2, PI / 2);
    const jet r_rate = jet_variable(2, OF_R_RATE, at[OF_R_RATE]);
    const jet phi_rate = jet_variable(2, OF_PHI_RATE, at[OF_PHI_RATE]);
    const kerr k = gsf__kerr_along(1, a, &r, &theta);
    jet g[4][4];
    gsf__kerr_metric_jets(&k, g);
    const jet around = jet_mul(jet_axpy(jet_mul(g[PHI][PHI], phi_rate), 2, g[T][PHI]), phi_rate);
    const jet length =
        jet_sqrt(jet_add(jet_add(g[T][T], around), jet_mul(g[R][R], jet_mul(r_rate, r_rate))));
    for (int i = 0; i < VARIABLES; i++)
        for (int j = 0; j < VARIABLES; j++)
            out->hessian[i][j] = -real_part(jet_second(&length, i, j));
}

static node_derivatives derivatives_at(const gsf_orbit *orbit, lagrangian_term *term, wide w)
{
    const orbit_node radial = gsf__orbit_radial_node(orbit, w);
    const orbit_node equator = gsf__orbit_polar_node(orbit, 0);
    const gsf_orbit_state s = gsf__orbit_state(&radial, &equator);
    const real at[VARIABLES] = {s.position.r, s.u[R] / s.u[T], s.u[PHI] / s.u[T]};
    node_derivatives out = {.time_per_anomaly = radial.rate[RATE_T] * radial.rate[RATE_MINO]};
    set_hessian((real)orbit->a, at, &out);
    for (int i = 0; i < VARIABLES; i++) {
        cplx x[VARIABLES] = {at[0], at[1], at[2]};
        x[i] += make_cplx(0, COMPLEX_STEP);
        const kerr k = gsf__kerr(1, 1, (real)orbit->a, x[OF_R], PI / 2);
        tensor g;
        gsf__kerr_metric(&k, &g);
        out.gradient[i] =
            imag_part(term(&g, (cplx[]){1, x[OF_R_RATE], 0, x[OF_PHI_RATE]})) / COMPLEX_STEP;
    }
    return out;
}

/* Adds a node of the midpoint rule to the lower half of the matrix, and to the right side after it.
 */
static void add_node(const node_derivatives *node, wide w, int harmonics, wide *system)
{
    const int size = 2 * harmonics + 1;
    /* What each coefficient does to the variables. */
    wide basis[2 * MAX_HARMONICS + 1][VARIABLES] = {{0}};
    for (int n = 0; n <= harmonics; n++) {
        const wide cosine = WIDE(cos)(n * w), sine = WIDE(sin)(n * w);
        basis[n][OF_R] = cosine;
        basis[n][OF_R_RATE] = -n * sine / node->time_per_anomaly;
        basis[harmonics + n][OF_PHI_RATE] = n * cosine / node->time_per_anomaly;
    }
    for (int row = 0; row < size; row++) {
        wide *entry = system + (size_t)row * (size + 1), response[VARIABLES] = {0};
        for (int i = 0; i < VARIABLES; i++) {
            const wide weight = node->time_per_anomaly * basis[row][i];
            entry[size] -= weight * node->gradient[i];
            for (int j = 0; j < VARIABLES; j++)
                response[j] += weight * node->hessian[i][j];
        }
        for (int column = 0; column <= row; column++)
            entry[column] += column > harmonics
                                 ? response[OF_PHI_RATE] * basis[column][OF_PHI_RATE]
                                 : response[OF_R] * basis[column][OF_R] +
                                       response[OF_R_RATE] * basis[column][OF_R_RATE];
    }
}

/* Gaussian elimination with row exchanges, since the matrix is not definite. */
static void eliminate(int size, wide *system, wide *solution)
{
    const size_t stride = size + 1;
    for (int row = 0; row < size; row++)
        for (int column = row + 1; column < size; column++)
            system[row * stride + column] = system[column * stride + row];
    for (int p = 0; p < size; p++) {
        wide *pivot = system + p * stride, *best = pivot;
        for (wide *row = pivot; row < system + size * stride; row += stride)
            best = WIDE(fabs)(row[p]) > WIDE(fabs)(best[p]) ? row : best;
        for (int column = p; column <= size; column++) {
            const wide held = pivot[column];
            pivot[column] = best[column];
            best[column] = held;
        }
        for (wide *row = pivot + stride; row < system + size * stride; row += stride) {
            const wide factor = row[p] / pivot[p];
            for (int column = p; column <= size; column++)
                row[column] -= factor * pivot[column];
        }
    }
    for (int p = size - 1; p >= 0; p--) {
        const wide *row = system + p * stride;
        wide rest = row[size];
        for (int column = p + 1; column < size; column++)
            rest -= row[column] * solution[column];
        solution[p] = rest / row[p];
    }
}

static gsf_status solve(const gsf_orbit *orbit, lagrangian_term *term, int harmonics,
                        displacement *result, gsf_error *error)
{
    const size_t size = 2 * harmonics + 1;
    *result = (displacement){harmonics, calloc(size * (size + 2), sizeof(wide)), INFINITY};
    if (!result->c)
        return NO_MEMORY();
    const int nodes = 2 * harmonics;
    for (int i = 0; i < nodes; i++) {
        const wide w = WIDE_PI * (i + 0.5) / nodes;
        const node_derivatives node = derivatives_at(orbit, term, w);
        add_node(&node, w, harmonics, result->c + size);
    }
    eliminate((int)size, result->c + size, result->c);
    return GSF_OK;
}

/* A bound on the difference of two displacements, of which the second has more harmonics. */
static double difference(const gsf_orbit *orbit, const displacement *coarse,
                         const displacement *fine)
{
    wide sum = 0;
    for (int n = 0; n <= fine->harmonics; n++) {
        const bool shared = n <= coarse->harmonics;
        sum += WIDE(fabs)(fine->c[n] - (shared ? coarse->c[n] : 0)) / orbit->c.r2;
        if (n > 0)
            sum += WIDE(fabs)(fine->c[fine->harmonics + n] -
                              (shared ? coarse->c[coarse->harmonics + n] : 0));
    }
    return (double)sum;
}

gsf_status gsf__displacement(const gsf_orbit *orbit, lagrangian_term *term, double accuracy,
                             displacement *result, gsf_error *error)
{
    TRY(solve(orbit, term, 6, result, error));
    /* Two solutions share no node, so their difference shows round-off as well as truncation. */
    for (double before = INFINITY; result->harmonics < MAX_HARMONICS;) {
        displacement coarse = *result;
        const int harmonics = min_int(coarse.harmonics * 3 / 2 + 1, MAX_HARMONICS);
        const gsf_status status = solve(orbit, term, harmonics, result, error);
        const double change = status == GSF_OK ? 4 * difference(orbit, &coarse, result) : 0;
        free(coarse.c);
        TRY(status);
        const bool stalled = change > before / 2 && harmonics > orbit->radial.terms;
        result->error = stalled ? change + before : change;
        if (change <= accuracy || stalled)
            break;
        before = change;
    }
    return GSF_OK;
}

void gsf__displacement_at(const displacement *d, wide w, wide *dr, wide *dphi)
{
    const wide turn_re = WIDE(cos)(w), turn_im = WIDE(sin)(w);
    wide cosine = 1, sine = 0;
    *dr = d->c[0];
    *dphi = 0;
    for (int n = 1; n <= d->harmonics; n++) {
        const wide next = cosine * turn_re - sine * turn_im;
        sine = sine * turn_re + cosine * turn_im;
        cosine = next;
        *dr += d->c[n] * cosine;
        *dphi += d->c[d->harmonics + n] * sine;
    }
}
