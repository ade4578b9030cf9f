/* The textbook methods, from GSL: a dense eigensolver and an adaptive Runge-Kutta integrator. */
#ifndef GSF_BENCH_BASELINE_H
#define GSF_BENCH_BASELINE_H

#include <complex.h>

/* The separation constant. If `mixing` is not NULL it receives |b_l|. */
double baseline_eigenvalue(int s, int l, int m, double c, double *mixing);

/* R'/R of the In and Up solutions for s = -2 and omega != 0. */
void baseline_radial(int m, double a, double omega, double lambda, double r,
                     double complex dlog[2]);

#endif
