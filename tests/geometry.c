/* Curvature from the textbook formulas. The perturbation rides on the imaginary part. */
#include "geometry.h"

typedef long double complex number;

#define STEP 1e-40L

void kerr_metric(long double a, long double r, long double theta, long double g[4][4])
{
    const long double sin2 = powl(sinl(theta), 2), sigma = r * r + a * a * (1 - sin2);
    for (int i = 0; i < 16; i++)
        g[i / 4][i % 4] = 0;
    g[0][0] = 1 - 2 * r / sigma;
    g[0][3] = g[3][0] = 2 * a * r * sin2 / sigma;
    g[1][1] = -sigma / (r * r - 2 * r + a * a);
    g[2][2] = -sigma;
    g[3][3] = -(r * r + a * a + 2 * a * a * r * sin2 / sigma) * sin2;
}

/* The sixth-order central difference by coordinate c of the metric, or of its slope by `inner`. */
static void difference(long double a, long double r, long double theta, int c, int inner,
                       long double out[4][4])
{
    static const long double weight[] = {-1, 9, -45, 0, 45, -9, 1};
    const long double h = c == 1 ? 2e-3L * (r - 1 - sqrtl(1 - a * a)) : 2e-3L;
    for (int i = 0; i < 16; i++)
        out[i / 4][i % 4] = 0;
    for (int k = -3; k <= 3 && (c == 1 || c == 2); k++) {
        long double g[4][4];
        if (inner < 0)
            kerr_metric(a, r + (c == 1) * k * h, theta + (c == 2) * k * h, g);
        else
            kerr_metric_slope(a, r + (c == 1) * k * h, theta + (c == 2) * k * h, inner, g);
        for (int i = 0; i < 16; i++)
            out[i / 4][i % 4] += weight[k + 3] * g[i / 4][i % 4] / (60 * h);
    }
}

void kerr_metric_slope(long double a, long double r, long double theta, int c,
                       long double slope[4][4])
{
    difference(a, r, theta, c, -1, slope);
}

void kerr_tetrad(double a, double r, double theta, double complex e[4][4])
{
    const double delta = r * r - 2 * r + a * a, sigma = r * r + pow(a * cos(theta), 2);
    const double l[] = {r * r + a * a, delta, 0, a};
    const double complex m[] = {I * a * sin(theta), 0, 1, I / sin(theta)};
    for (int b = 0; b < 4; b++) {
        e[0][b] = l[b] / delta;
        e[1][b] = (b == 1 ? -1 : 1) * l[b] / (2 * sigma);
        e[2][b] = m[b] / (sqrt(2) * (r + I * a * cos(theta)));
        e[3][b] = conj(e[2][b]);
    }
}

typedef struct {
    number inverse[4][4], gamma[4][4][4], dd[4][4][4][4]; /* gamma has all its indices down. */
} geometry;

static void perturb(double a, const gsf_point *p, const gsf_metric_value *h, geometry *out)
{
    long double g[4][4], part[4][4], inverse[4][4] = {{0}};
    number d[4][4][4];
    kerr_metric(a, p->r, p->theta, g);
    const long double determinant = g[0][0] * g[3][3] - g[0][3] * g[0][3];
    inverse[0][0] = g[3][3] / determinant;
    inverse[3][3] = g[0][0] / determinant;
    inverse[0][3] = inverse[3][0] = -g[0][3] / determinant;
    inverse[1][1] = 1 / g[1][1];
    inverse[2][2] = 1 / g[2][2];
    for (int i = 0; i < 16; i++) {
        out->inverse[i / 4][i % 4] = inverse[i / 4][i % 4];
        for (int k = 0; k < 16; k++)
            out->inverse[i / 4][i % 4] -=
                I * STEP * inverse[i / 4][k / 4] * h->h[k / 4][k % 4].value * inverse[k % 4][i % 4];
    }
    for (int c = 0; c < 4; c++) {
        kerr_metric_slope(a, p->r, p->theta, c, part);
        for (int i = 0; i < 16; i++)
            d[i / 4][i % 4][c] = part[i / 4][i % 4] + I * STEP * h->dh[i / 4][i % 4][c].value;
        for (int e = 0; e < 4; e++) {
            difference(a, p->r, p->theta, e, c, part);
            for (int i = 0; i < 16; i++)
                out->dd[i / 4][i % 4][c][e] =
                    part[i / 4][i % 4] + I * STEP * h->ddh[i / 4][i % 4][c][e].value;
        }
    }
    for (int i = 0; i < 64; i++) {
        const int b = i / 16, c = i / 4 % 4, e = i % 4;
        out->gamma[b][c][e] = (d[b][c][e] + d[b][e][c] - d[c][e][b]) / 2;
    }
}

static number riemann(const geometry *g, int a, int b, int c, int d)
{
    number sum =
        (g->dd[a][d][b][c] + g->dd[b][c][a][d] - g->dd[a][c][b][d] - g->dd[b][d][a][c]) / 2;
    for (int e = 0; e < 4; e++)
        for (int f = 0; f < 4; f++)
            sum += g->inverse[e][f] *
                   (g->gamma[e][b][c] * g->gamma[f][a][d] - g->gamma[e][b][d] * g->gamma[f][a][c]);
    return sum;
}

curvature perturbed_curvature(double a, const gsf_point *point, const gsf_metric_value *h)
{
    geometry g;
    double complex e[4][4];
    perturb(a, point, h, &g);
    kerr_tetrad(a, point->r, point->theta, e);
    double change[256], ricci[4][4] = {{0}};
    for (int i = 0; i < 256; i++) {
        const number value = riemann(&g, i / 64, i / 16 % 4, i / 4 % 4, i % 4);
        change[i] = (double)(cimagl(value) / STEP);
        ricci[i / 16 % 4][i % 4] += (double)(cimagl(g.inverse[i / 64][i / 4 % 4] * value) / STEP);
    }
    curvature out = {0};
    for (int k = 0; k < 256; k++) {
        const int p = k / 64, q = k / 16 % 4, r = k / 4 % 4, s = k % 4;
        double complex full = 0, trace = 0;
        for (int i = 0; i < 256; i++)
            full += change[i] * e[p][i / 64] * e[q][i / 16 % 4] * e[r][i / 4 % 4] * e[s][i % 4];
        for (int i = 0; i < 16; i++)
            trace += ricci[i / 4][i % 4] * e[r][i / 4] * e[s][i % 4];
        out.riemann = fmax(out.riemann, cabs(full));
        out.ricci = fmax(out.ricci, cabs(trace));
        if (p == r && q == s && q == p + 2)
            *(p == 0 ? &out.psi0 : &out.psi4) = -full;
    }
    return out;
}
