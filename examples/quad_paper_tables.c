/*
 * Recomputes both tables of arXiv:1004.2276: regularization parameters in closed form, against
 * the same parameters matched to the retarded field. As in the paper, the fits allow every power
 * of L. It works in quadruple precision, and ends with failure if any row agrees less well than
 * the paper's. See docs/misprints.md for the normalization of the second table.
 */
#include "require.h"

#include <gsf/quad.h>
#if GSF_QUAD_IS_LONG_DOUBLE
#include <math.h>
#else
#include <quadmath.h>
#endif

typedef gsf_quad_real real;

enum { LMAX = 40, RADII = 14 };

/* The radius, then the paper's |dA/A| and |dB| for psi0, and its |dA/A| and |dB/B| for h_11. */
static const double paper[RADII][5] = {{8, 6.717e-10, 8.496e-10, 1.634e-10, 1.105e-7},
                                       {10, 1.666e-11, 1.245e-11, 8.830e-11, 5.213e-8},
                                       {15, 2.419e-12, 6.003e-13, 2.860e-11, 1.403e-8},
                                       {20, 1.365e-14, 3.853e-14, 1.332e-11, 5.892e-9},
                                       {25, 5.706e-13, 7.462e-15, 7.606e-12, 3.134e-9},
                                       {30, 7.843e-13, 1.067e-14, 3.127e-12, 1.361e-9},
                                       {35, 8.549e-13, 8.341e-15, 1.969e-12, 8.384e-10},
                                       {40, 7.960e-13, 5.325e-15, 1.350e-12, 5.631e-10},
                                       {45, 7.605e-13, 3.673e-15, 9.438e-13, 3.891e-10},
                                       {50, 7.722e-13, 2.807e-15, 7.033e-13, 2.854e-10},
                                       {55, 6.961e-13, 1.912e-15, 5.015e-13, 2.045e-10},
                                       {60, 6.739e-13, 1.433e-15, 3.730e-13, 1.530e-10},
                                       {70, 6.209e-13, 8.488e-16, 2.276e-13, 9.291e-11},
                                       {80, 6.316e-13, 5.893e-16, 1.770e-13, 6.928e-11}};

/* The two leading coefficients. */
typedef struct {
    real a, b;
} parameters;

static parameters match(const gsf_quad_estimate *modes, int power)
{
    gsf_quad_modesum *sum;
    gsf_quad_estimate a, b;
    require(gsf_quad_modesum_create(LMAX, modes, power, 1, 0, NULL, &sum, &error));
    require(gsf_quad_modesum_coefficient(sum, 0, &a, &error));
    require(gsf_quad_modesum_coefficient(sum, 1, &b, &error));
    gsf_quad_modesum_free(sum);
    return (parameters){a.value, b.value};
}

/* q_l -> A + B/L, where B vanishes. */
static void axisymmetric_psi0(const gsf_quad_orbit *orbit, parameters *analytic,
                              parameters *matched)
{
    gsf_quad_weyl *weyl;
    gsf_quad_estimate modes[LMAX + 1], limit;
    require(gsf_quad_weyl_create(orbit, NULL, &weyl, &error));
    require(gsf_quad_weyl_axisymmetric_lmodes(weyl, GSF_SIDE_UP, LMAX, modes, &error));
    require(gsf_quad_weyl_axisymmetric_limit(weyl, &limit, &error));
    gsf_quad_weyl_free(weyl);
    *analytic = (parameters){limit.value, 0};
    *matched = match(modes, 0);
}

/* The closed forms of Appendix D, from averages over Phi with chi = 1 - sin^2(Phi)/(r - 2). */
static parameters h11_analytic(real r)
{
    enum { NODES = 32 };
    real c[7] = {0};
    for (int i = 0; i < NODES; i++) {
        const real sin2 = GSF_QUAD(pow)(GSF_QUAD(sin)(GSF_QUAD(acos)(-1) * i / NODES), 2),
                   cos2 = 1 - sin2, chi = 1 - sin2 / (r - 2);
        c[1] += (cos2 - sin2) / GSF_QUAD(pow)(chi, 2) / NODES;
        c[2] += cos2 / GSF_QUAD(pow)(chi, 3) / NODES;
        c[3] += cos2 / GSF_QUAD(pow)(chi, 3.5) / NODES;
        c[4] += 1 / GSF_QUAD(pow)(chi, 2.5) / NODES;
        c[5] += 1 / GSF_QUAD(pow)(chi, 3) / NODES;
        c[6] += (sin2 + cos2 * (r - 1) / (r - 3)) / GSF_QUAD(pow)(chi, 3.5) / NODES;
    }
    return (parameters){(-5 * c[1] + 16 * c[2] + 4 * c[5] * (r - 3)) /
                            (8 * GSF_QUAD(pow)(r, 2.5) * GSF_QUAD(sqrt)(r - 2)),
                        GSF_QUAD(sqrt)((r - 3) / (r - 2)) *
                            (-20 * c[3] + 2 * c[4] * (7 - 2 * r) + 5 * c[6] * (r - 3)) /
                            (2 * r * r * r)};
}

/* The paper's Eq. (C1) on the l-modes of h_11 -> A (2l + 1) + B. */
static parameters h11_matched(const gsf_quad_orbit *orbit, real r)
{
    static gsf_quad_metric_value h[LMAX + 1];
    gsf_quad_hertz *hertz;
    gsf_quad_metric *metric;
    require(gsf_quad_hertz_create(orbit, NULL, &hertz, &error));
    require(gsf_quad_metric_create(hertz, &metric, &error));
    require(gsf_quad_metric_lmodes(metric, GSF_SIDE_UP,
                                   &(gsf_quad_point){0, r, GSF_QUAD(acos)(0), 0}, LMAX, h, &error));
    gsf_quad_metric_free(metric);
    gsf_quad_hertz_free(hertz);

    gsf_quad_estimate modes[LMAX + 1];
    const real f = 1 - 2 / r, factor = -f * f / (8 * (1 - 3 / r));
    for (int l = 0; l <= LMAX; l++) {
        const gsf_quad_complex_estimate *slope = h[l].dtetrad[0][0];
        modes[l].value =
            factor * (2 * slope[0].re - f * slope[1].re - 6 * h[l].tetrad[0][0].re / (r * r));
        modes[l].error = -factor * (2 * slope[0].error + slope[1].error);
    }
    const parameters in_l = match(modes, 1);
    return (parameters){in_l.a / 2, in_l.b};
}

int main(void)
{
    int worse = 0;
    for (int table = 0; table < 2; table++) {
        printf("%s\n%3s %23s %9s %9s %23s %9s %9s\n",
               table ? "\nThe self-force of h_11" : "The axisymmetric part of psi0", "r0", "A",
               "|dA/A|", "(paper)", "B", table ? "|dB/B|" : "|dB|", "(paper)");
        for (int i = 0; i < RADII; i++) {
            const double r = paper[i][0], *theirs = &paper[i][1 + 2 * table];
            gsf_quad_orbit *orbit;
            parameters analytic, matched;
            require(gsf_quad_orbit_create(0, r, 0, 1, &orbit, &error));
            if (table == 0) {
                axisymmetric_psi0(orbit, &analytic, &matched);
            } else {
                analytic = h11_analytic(r);
                matched = h11_matched(orbit, r);
            }
            gsf_quad_orbit_free(orbit);
            const double miss_a = (double)GSF_QUAD(fabs)(matched.a / analytic.a - 1);
            const double miss_b =
                (double)GSF_QUAD(fabs)((matched.b - analytic.b) / (table ? analytic.b : 1));
            printf("%3g %23.15e %9.1e %9.1e %23.15e %9.1e %9.1e\n", r, (double)analytic.a, miss_a,
                   theirs[0], (double)analytic.b, miss_b, theirs[1]);
            worse += !(miss_a <= theirs[0] && miss_b <= theirs[1]);
        }
    }
    printf("\n%d of %d rows agree less well than the paper's\n", worse, 2 * RADII);
    return worse != 0;
}
