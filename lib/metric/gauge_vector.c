/*
 * The gauge vector from the Lorenz to the ingoing radiation gauge (Appendix A.1). With
 * D = l.grad and the spin coefficients of Kinnersley's tetrad it obeys
 *
 *     D xi_l = -h_ll/2,
 *     (D + conj(rho)) xi_m = -h_lm - (delta - 2 conj(pi)) xi_l,     and its conjugate for xi_mbar,
 *     D xi_n = -h_ln - (n.grad - 2 Re gamma) xi_l - (conj(tau) - pi) xi_m - (tau - conj(pi))
 * xi_mbar.
 *
 * Each is solved by Chebyshev collocation in x = r/r' on [0, 1], with xi = 0 at x = 0. For an
 * ingoing wave that picks the solution that does not oscillate, as the integrals to infinity do.
 */
#include "metric/internal.h"

enum { FIRST_NODES = 8, MAX_NODES = 135 };

typedef struct {
    real a, omega, r, theta;
    int m;
    gsf_wave wave;
    gsf_gauge_callback callback;
    void *user;
} gauge_request;

typedef struct {
    const gauge_request *mode;
    real r;
    gsf_gauge_source *source;
    int answer;
} sample_request;

static void ask_caller(void *context)
{
    sample_request *s = context;
    s->answer = s->mode->callback(s->r, s->mode->theta, s->source, s->mode->user);
}

/* Node 0 is infinity, and the last node is the caller's point. */
typedef struct {
    const gauge_request *mode;
    int nodes;
    real x[MAX_NODES + 1];
    gsf_gauge_source h[MAX_NODES + 1];
    cplx xi[4][MAX_NODES + 1], xi_l_dtheta[MAX_NODES + 1];
    cplx matrix[MAX_NODES + 1][MAX_NODES + 1];
} collocation;

typedef struct {
    real r, delta, sigma, k;
    cplx rho;
} local_values;

static local_values values_at(const collocation *c, int i)
{
    const gauge_request *mode = c->mode;
    const real r = mode->r / c->x[i], a = mode->a, z = a * REAL(cos)(mode->theta);
    return (local_values){r, r * (r - 2) + a * a, r * r + z * z,
                          (r * r + a * a) * mode->omega - a * mode->m, -1 / make_cplx(r, -z)};
}

static cplx from_api(gsf_complex z)
{
    return make_cplx(z.re, z.im);
}

/* Gaussian elimination with row exchanges, on the nodes from 1. */
static void eliminate(collocation *c, cplx *y)
{
    const int n = c->nodes;
    for (int p = 1; p <= n; p++) {
        int best = p;
        for (int i = p + 1; i <= n; i++)
            if (modulus(c->matrix[i][p]) > modulus(c->matrix[best][p]))
                best = i;
        for (int j = p - 1; j <= n; j++) {
            cplx *upper = j < p ? &y[p] : &c->matrix[p][j],
                 *lower = j < p ? &y[best] : &c->matrix[best][j];
            const cplx swapped = *upper;
            *upper = *lower;
            *lower = swapped;
        }
        for (int i = p + 1; i <= n; i++) {
            const cplx factor = c->matrix[i][p] / c->matrix[p][p];
            for (int j = p + 1; j <= n; j++)
                c->matrix[i][j] -= factor * c->matrix[p][j];
            y[i] -= factor * y[p];
        }
    }
    for (int i = n; i >= 1; i--) {
        for (int j = i + 1; j <= n; j++)
            y[i] -= c->matrix[i][j] * y[j];
        y[i] /= c->matrix[i][i];
    }
}

/* Replaces the source y by the solution of the equation of one tetrad component. */
static void integrate(collocation *c, int component, cplx *y)
{
    const int n = c->nodes;
    for (int i = 1; i <= n; i++) {
        const local_values v = values_at(c, i);
        const real dr_dx = -v.r / c->x[i];
        cplx diagonal = c->mode->wave == GSF_WAVE_INGOING ? make_cplx(0, -2 * v.k / v.delta) : 0;
        if (component >= TETRAD_M)
            diagonal += component == TETRAD_M ? conjugate(v.rho) : v.rho;
        diagonal *= dr_dx;
        for (int j = 0; j <= n; j++) {
            if (j == i)
                continue;
            const real weight =
                parity(i + j) * (j % n ? 1 : 0.5) / (i % n ? 1 : 0.5) / (c->x[i] - c->x[j]);
            c->matrix[i][j] = weight;
            diagonal -= weight;
        }
        c->matrix[i][i] = diagonal;
        y[i] *= dr_dx;
    }
    eliminate(c, y);
}

static gsf_status sample(collocation *c, gsf_error *error)
{
    const gauge_request *mode = c->mode;
    for (int i = 0; i <= c->nodes; i++) {
        const real root = REAL(sin)(PI * i / (2 * c->nodes));
        c->x[i] = root * root;
        if (i == 0)
            continue;
        gsf_gauge_source *h = &c->h[i];
        *h = (gsf_gauge_source){0};
        sample_request asked = {mode, mode->r / c->x[i], h, 0};
        gsf__on_caller(ask_caller, &asked);
        CHECK(!asked.answer, GSF_CANCELLED, "cancelled by the mode's callback");
        const cplx sum = from_api(h->ll) + from_api(h->ll_dtheta) + from_api(h->ln) +
                         from_api(h->lm) + from_api(h->lmbar);
        REQUIRE(isfinite(modulus(sum)),
                "the mode's callback gave a value that is not finite at r = %g",
                (double)(mode->r / c->x[i]));
    }
    return GSF_OK;
}

static void solve(collocation *c)
{
    const gauge_request *mode = c->mode;
    const real a = mode->a, sine = REAL(sin)(mode->theta), root2 = REAL(sqrt)(2);
    const real q = mode->m / sine - a * mode->omega * sine;
    cplx *l = c->xi[TETRAD_L], *n = c->xi[TETRAD_N], *m = c->xi[TETRAD_M],
         *mbar = c->xi[TETRAD_MBAR];
    for (int i = 1; i <= c->nodes; i++) {
        l[i] = -from_api(c->h[i].ll) / 2;
        c->xi_l_dtheta[i] = -from_api(c->h[i].ll_dtheta) / 2;
    }
    integrate(c, TETRAD_L, l);
    integrate(c, TETRAD_L, c->xi_l_dtheta);

    for (int i = 1; i <= c->nodes; i++) {
        const cplx rho = values_at(c, i).rho, pi = make_cplx(0, a * sine / root2) * rho * rho;
        m[i] = -from_api(c->h[i].lm) + conjugate(rho) * (c->xi_l_dtheta[i] - q * l[i]) / root2 +
               2 * conjugate(pi) * l[i];
        mbar[i] =
            -from_api(c->h[i].lmbar) + rho * (c->xi_l_dtheta[i] + q * l[i]) / root2 + 2 * pi * l[i];
    }
    integrate(c, TETRAD_M, m);
    integrate(c, TETRAD_MBAR, mbar);

    for (int i = 1; i <= c->nodes; i++) {
        const local_values v = values_at(c, i);
        const cplx twist =
            make_cplx(0, a * sine / root2) * (1 / v.sigma - v.rho * v.rho); /* conj(tau) - pi */
        const real gamma = (v.r - 1 - v.r * v.delta / v.sigma) / v.sigma;   /* 2 Re gamma */
        const cplx along_n =
            (v.delta * from_api(c->h[i].ll) / 4 - make_cplx(0, v.k) * l[i]) / v.sigma;
        n[i] = -from_api(c->h[i].ln) - along_n + gamma * l[i] - twist * m[i] -
               conjugate(twist) * mbar[i];
    }
    integrate(c, TETRAD_N, n);
}

/* Refines until two grids in a row have changed little, and keeps the best. */
static gsf_status refine(collocation *c, double tolerance, job_result *result, gsf_error *error)
{
    cplx before[4] = {0};
    double last_change = INFINITY;
    result->achieved = INFINITY;
    for (c->nodes = FIRST_NODES; c->nodes <= MAX_NODES && !(result->achieved <= tolerance);
         c->nodes += c->nodes / 2) {
        TRY(sample(c, error));
        solve(c);
        double size = 0, change = 0;
        for (int i = 0; i < 4; i++) {
            size = fmax(size, modulus(c->xi[i][c->nodes]));
            change = fmax(change, modulus(c->xi[i][c->nodes] - before[i]));
            before[i] = c->xi[i][c->nodes];
        }
        /* Without a clear fall from one change to the next, the mode is not as smooth as promised.
         */
        const double rounding = REAL_EPSILON * c->nodes * c->nodes * size;
        const double bound = change < last_change / 4 || change < 16 * rounding
                                 ? fmax(change, last_change / 1e3) + rounding
                                 : INFINITY;
        last_change = change;
        if (relative(bound, size) > result->achieved)
            continue;
        result->achieved = relative(bound, size);
        for (size_t i = 0; i < 4; i++) {
            result->values[2 * i] = (job_value){real_part(before[i]), bound};
            result->values[2 * i + 1] = (job_value){imag_part(before[i]), 0};
        }
    }
    return GSF_OK;
}

/* It has no twin, since the callback works in the caller's precision. */
static gsf_status gauge_job(const void *request, const gsf_options *options, job_result *result,
                            gsf_error *error)
{
    TRY(gsf__job_allocate(result, 8, error));
    collocation *c = malloc(sizeof *c);
    if (!c)
        return NO_MEMORY();
    c->mode = request;
    const gsf_status status = refine(c, options->tolerance, result, error);
    free(c);
    return status;
}

gsf_status gsf_gauge_vector(gsf_real a, int m, gsf_real omega, gsf_wave wave,
                            gsf_gauge_callback callback, void *user, gsf_real r, gsf_real theta,
                            const gsf_options *options, gsf_complex_estimate xi[4],
                            gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(callback);
    REQUIRE_POINTER(xi);
    REQUIRE_ENUM(wave, GSF_WAVE_INGOING);
    REQUIRE(m >= -GSF_LMAX && m <= GSF_LMAX, "m = %d must satisfy |m| <= %d", m, GSF_LMAX);
    TRY(check_spin(a, error));
    TRY(gsf__check_frequency(omega, error));
    TRY(gsf__check_point(a, &(gsf_point){0, r, theta, 0}, false, error));
    const gsf_options settings = gsf__options_or_default(options);
    const gauge_request request = {a, omega, r, theta, m, wave, callback, user};
    job_result result;
    const gsf_status status =
        gsf__job_run(gauge_job, NULL, REAL_EPSILON, &request, &settings, &result, error);
    for (size_t i = 0; i < result.count / 2; i++)
        xi[i] = to_complex_estimate(result.values + 2 * i);
    free(result.values);
    return status;
}
