/*
 * Each invariant is computed exactly in the metric g + i step h, on the circular orbit of that
 * metric with the same frequency. Its imaginary part is then its first-order shift.
 */
#include "selfforce/tidal.h"

helix gsf__helix(const gsf_orbit *orbit)
{
    helix c = {(real)orbit->a, (real)orbit->c.r2, (real)orbit->omega_phi, 0};
    const real lag = 1 - c.a * c.omega;
    c.stiffness = -4 * lag * lag / (c.r * c.r * c.r) - 2 * c.omega * c.omega;
    return c;
}

/* A step that is negligible however large h is. */
static real step_for(const tensor *h)
{
    double size = 1;
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            size += size_of(real_part(h->at[a][b]));
            for (int d = 0; d < 4; d++)
                size += size_of(real_part(h->d[a][b][d])) + size_of(real_part(h->dd[a][b][d][d]));
        }
    return COMPLEX_STEP / size;
}

static void perturb(const helix *c, const tensor *h, cplx step, tensor *g)
{
    const cplx slope =
        h->d[T][T][R] + c->omega * (2 * h->d[T][PHI][R] + c->omega * h->d[PHI][PHI][R]);

    const kerr k = gsf__kerr(2, 1, c->a, c->r - step * slope / c->stiffness, PI / 2);
    gsf__kerr_metric(&k, g);
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            g->at[a][b] += step * h->at[a][b];
            for (int d = 0; d < 4; d++) {
                g->d[a][b][d] += step * h->d[a][b][d];
                for (int e = 0; e < 4; e++)
                    g->dd[a][b][d][e] += step * h->dd[a][b][d][e];
            }
        }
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

void gsf__invariant_shifts(const void *context, const tensor *h, real *values)
{
    const helix *c = context;
    tensor g;
    connection gamma;
    frame e;
    const real step = step_for(h);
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
