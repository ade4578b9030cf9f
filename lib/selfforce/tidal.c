/*
 * Each invariant is computed exactly in the metric g + i step h, on the circular orbit of that
 * metric with the same frequency. Its imaginary part is then its first-order shift.
 */
#include "selfforce/invariants.h"

enum { INVARIANTS = GSF_INVARIANTS_DELTA_CHI + 1 };

typedef struct {
    real a, r, omega;
    real stiffness; /* The second radial derivative of g_ab k^a k^b, k = d_t + omega d_phi. */
} helix;

static helix helix_of(const gsf_orbit *orbit)
{
    helix c = {(real)orbit->a, (real)orbit->c.r2, (real)orbit->omega_phi, 0};
    const real lag = 1 - c.a * c.omega;
    c.stiffness = -4 * lag * lag / (c.r * c.r * c.r) - 2 * c.omega * c.omega;
    return c;
}

static void perturb(const helix *c, const tensor *h, cplx step, tensor *g)
{
    const cplx slope =
        h->d[T][T][R] + c->omega * (2 * h->d[T][PHI][R] + c->omega * h->d[PHI][PHI][R]);

    const kerr k = gsf__kerr(2, 1, c->a, c->r - step * slope / c->stiffness, PI / 2);
    gsf__kerr_metric(&k, g);
    add_to_metric(g, step, h);
}

/* psi = 1 - |grad k|/omega (Dolan et al., arXiv:1312.0775). */
static cplx precession(const helix *c, const tensor *g, const connection *gamma)
{
    cplx mixed[4][4] = {{0}}, norm = 0;
    for (int b = 0; b < 4; b++)
        for (int d = 0; d < 4; d++) {
            const cplx curl =
                g->d[d][T][b] - g->d[b][T][d] + c->omega * (g->d[d][PHI][b] - g->d[b][PHI][d]);
            for (int a = 0; a < 4; a++)
                mixed[a][d] += gamma->inverse[a][b] * curl / 2;
        }
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++)
            norm -= mixed[a][b] * mixed[b][a] / 2;
    return 1 - REAL(csqrt)(norm) / c->omega;
}

/* The body's frame: u, then the directions of r, theta and phi, made orthonormal in turn. */
typedef struct {
    cplx upper[4][4], lower[4][4];
} frame;

static void make_frame(const helix *c, const tensor *g, frame *e)
{
    *e = (frame){.upper = {{1, 0, 0, c->omega}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
    for (int i = 0; i < 4; i++) {
        cplx *v = e->upper[i], norm = 0;
        for (int j = 0; j < i; j++) {
            const cplx overlap = e->lower[j][i] * (j ? -1 : 1);
            for (int a = 0; a < 4; a++)
                v[a] -= overlap * e->upper[j][a];
        }
        for (int a = 0; a < 4; a++) {
            for (int b = 0; b < 4; b++)
                e->lower[i][a] += g->at[a][b] * v[b];
            norm += e->lower[i][a] * v[a];
        }
        const cplx scale = 1 / REAL(csqrt)(i ? -norm : norm);
        for (int a = 0; a < 4; a++) {
            v[a] *= scale;
            e->lower[i][a] *= scale;
        }
    }
}

/* out[i][j] = R_ijk0 in the body's frame. */
static void curvature(const connection *c, const frame *e, int k, cplx out[4][4])
{
    const cplx *v = e->upper[k], *u = e->upper[0];
    cplx along_v[4][4] = {{0}}, along_u[4][4] = {{0}}, mixed[4][4] = {{0}};
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++)
            for (int d = 0; d < 4; d++) {
                along_v[a][b] += c->gamma[a][b][d] * v[d];
                along_u[a][b] += c->gamma[a][b][d] * u[d];
                for (int f = 0; f < d; f++)
                    mixed[a][b] += (c->dgamma[a][b][d][f] - c->dgamma[a][b][f][d]) *
                                   (u[d] * v[f] - v[d] * u[f]);
            }
    cplx half[4][4] = {{0}};
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            for (int d = 0; d < 4; d++)
                mixed[a][b] += along_v[a][d] * along_u[d][b] - along_u[a][d] * along_v[d][b];
            for (int j = 0; j < 4; j++)
                half[a][j] += mixed[a][b] * e->upper[j][b];
        }
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++) {
            out[i][j] = 0;
            for (int a = 0; a < 4; a++)
                out[i][j] += e->lower[i][a] * half[a][j];
        }
}

static void observe(const void *context, const tensor *h, real *values)
{
    const helix *c = ((const point_of_average *)context)->data;
    tensor g;
    connection gamma;
    frame e;
    const real step = complex_step_for(h);
    perturb(c, h, make_cplx(0, step), &g);
    gsf__connection(&g, &gamma);
    make_frame(c, &g, &e);
    cplx radial[4][4], polar[4][4], around[4][4];
    curvature(&gamma, &e, R, radial);
    curvature(&gamma, &e, THETA, polar);
    curvature(&gamma, &e, PHI, around);

    /* E_ij = -R_i0j0, and B_2j is R_31j0 up to a sign. Off-diagonal terms turn the eigenvectors. */
    const cplx e1 = -radial[R][0], e3 = -around[PHI][0], b = radial[PHI][R];
    const cplx exact[INVARIANTS] = {[GSF_INVARIANTS_DELTA_U] = e.upper[0][T],
                                    [GSF_INVARIANTS_DELTA_PSI] = precession(c, &g, &gamma),
                                    [GSF_INVARIANTS_DELTA_LAMBDA_E1] = e1,
                                    [GSF_INVARIANTS_DELTA_LAMBDA_E2] = -polar[THETA][0],
                                    [GSF_INVARIANTS_DELTA_LAMBDA_E3] = e3,
                                    [GSF_INVARIANTS_DELTA_LAMBDA_B] = real_part(b) < 0 ? b : -b,
                                    [GSF_INVARIANTS_DELTA_CHI] =
                                        around[PHI][R] / b + around[R][0] / (e1 - e3)};
    for (int i = 0; i < INVARIANTS; i++)
        values[i] = imag_part(exact[i]) / step;
}

gsf_status gsf__circular_invariants(const gsf_orbit *orbit, const gsf_options *options,
                                    job_result *result, gsf_error *error)
{
    /* At a = 0 in the weak field, each goes as the first of these inverse powers of r, and the
     * terms that cancel in it as the second. */
    static const double falloff[INVARIANTS][2] = {
        [GSF_INVARIANTS_DELTA_PSI] = {2, 1},        [GSF_INVARIANTS_DELTA_LAMBDA_E1] = {3, 3},
        [GSF_INVARIANTS_DELTA_LAMBDA_E2] = {3, 3},  [GSF_INVARIANTS_DELTA_LAMBDA_E3] = {3, 3},
        [GSF_INVARIANTS_DELTA_LAMBDA_B] = {3.5, 3}, [GSF_INVARIANTS_DELTA_CHI] = {2.5, 1}};
    const helix circle = helix_of(orbit);
    average_request request = {.count = INVARIANTS,
                               .quantity = {gsf__delta_u_quantity(orbit, options)},
                               .order = 2,
                               .observe = observe,
                               .data = &circle};
    /* Each derivative of h brings a power of L; odd powers cancel between the sides. */
    for (int i = GSF_INVARIANTS_DELTA_PSI; i < INVARIANTS; i++)
        request.quantity[i] =
            (averaged_quantity){.power = i == GSF_INVARIANTS_DELTA_PSI ? 0 : 2,
                                .natural_size = pow((double)circle.r, -falloff[i][0]),
                                .terms = pow((double)circle.r, -falloff[i][1])};
    return gsf__average_on_grid(orbit, &request, options, result, error);
}
