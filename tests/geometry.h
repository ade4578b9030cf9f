/* The Kerr geometry and its linearized curvature, written apart from the library's. */
#ifndef GSF_TESTS_GEOMETRY_H
#define GSF_TESTS_GEOMETRY_H

#include "support.h"

void kerr_metric(long double a, long double r, long double theta, long double g[4][4]);

/* d_c g_ab, by finite differences. */
void kerr_metric_slope(long double a, long double r, long double theta, int c,
                       long double slope[4][4]);

/* Kinnersley's l, n, m and conj(m), contravariant. */
void kerr_tetrad(double a, double r, double theta, double complex e[4][4]);

typedef struct {
    double ricci;   /* The largest tetrad component of the perturbed Ricci tensor. */
    double riemann; /* The same for the Riemann tensor. */
    double complex psi0, psi4;
} curvature;

curvature perturbed_curvature(double a, const gsf_point *point, const gsf_metric_value *h);

#endif
