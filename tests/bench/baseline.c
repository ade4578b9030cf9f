/* The baseline of the benchmarks, which the tests also use as an independent check. */
#include "baseline.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdlib.h>

double baseline_eigenvalue(int s, int l, int m, double c, double *mixing)
{
    const int first = abs(m) > abs(s) ? abs(m) : abs(s);
    const int size = l - first + 14 + (int)(10 * sqrt(fabs(c)));
    gsl_matrix *cosine = gsl_matrix_calloc(size, size), *matrix = gsl_matrix_calloc(size, size);
    for (int i = 0; i < size; i++) {
        const double j = first + i;
        gsl_matrix_set(cosine, i, i, j > 0 ? -m * s / (j * (j + 1)) : 0);
        if (i > 0) {
            const double below = sqrt((j * j - m * m) * (j * j - s * s) / (4 * j * j - 1)) / j;
            gsl_matrix_set(cosine, i, i - 1, below);
            gsl_matrix_set(cosine, i - 1, i, below);
        }
    }
    gsl_matrix_memcpy(matrix, cosine);
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, -c * c, cosine, cosine, 2 * c * s, matrix);
    for (int i = 0; i < size; i++)
        *gsl_matrix_ptr(matrix, i, i) += (first + i - s) * (first + i + s + 1);

    gsl_vector *values = gsl_vector_alloc(size);
    gsl_matrix *vectors = cosine;
    gsl_eigen_symmv_workspace *work = gsl_eigen_symmv_alloc(size);
    gsl_eigen_symmv(matrix, values, vectors, work);
    gsl_eigen_symmv_sort(values, vectors, GSL_EIGEN_SORT_VAL_ASC);
    const double lambda = gsl_vector_get(values, l - first) + c * c - 2 * m * c;
    if (mixing)
        *mixing = fabs(gsl_matrix_get(vectors, l - first, l - first));
    gsl_eigen_symmv_free(work);
    gsl_vector_free(values);
    gsl_matrix_free(matrix);
    gsl_matrix_free(cosine);
    return lambda;
}

typedef struct {
    int m;
    double a, omega, lambda;
    double complex direction; /* The path is r = origin + direction t. */
    double origin;
} path;

/* The Riccati form of the Teukolsky equation, for y = R'/R. */
static int riccati(double t, const double y[], double rate[], void *context)
{
    const path *p = context;
    const double complex r = p->origin + p->direction * t, dlog = y[0] + I * y[1];
    const double complex delta = r * r - 2 * r + p->a * p->a,
                         k = (r * r + p->a * p->a) * p->omega - p->a * p->m;
    const double complex potential =
        (k * k + 4 * I * (r - 1) * k) / delta - 8 * I * p->omega * r - p->lambda;
    const double complex slope =
        p->direction * ((2 * (r - 1) * dlog - potential) / delta - dlog * dlog);
    rate[0] = creal(slope);
    rate[1] = cimag(slope);
    return GSL_SUCCESS;
}

static double complex integrate(path *p, double from, double complex start)
{
    gsl_odeiv2_system system = {riccati, NULL, 2, p};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, -1e-5 * from, 1e-14, 1e-13);
    double y[2] = {creal(start), cimag(start)};
    const int status = gsl_odeiv2_driver_apply(driver, &from, 0, y);
    gsl_odeiv2_driver_free(driver);
    return status == GSL_SUCCESS ? y[0] + I * y[1] : NAN;
}

/* Both start from their leading behaviour, whose error dies away along the path. */
void baseline_radial(int m, double a, double omega, double lambda, double r, double complex dlog[2])
{
    const double kappa = sqrt(1 - a * a), height = 1e-4 / (1 + fabs(lambda));
    path p = {m, a, omega, lambda, 1, r};
    const double k = 2 * (1 + kappa) * omega - a * m;
    dlog[0] = integrate(&p, 1 + kappa + height - r, (2 - I * k / (2 * kappa)) / height);
    p.direction = 0.5 + (omega > 0 ? I : -I);
    dlog[1] = integrate(&p, 25 / fabs(omega), I * omega);
}
