/*
 * The radial motion modulates the phases of a wave, which spreads each (m, k) over many n. Take
 * that known modulation out, and use the radial anomaly w in place of the radial phase:
 *
 *     Sum_n A_n exp(-i n phase) = exp(-i (m of_m + k of_k)) Sum_j B_j exp(-i j w).
 *
 * The B_j are fewer than the A_n, and change far more slowly with the orbit. A model keeps them.
 */
#ifndef GSF_ANOMALY_H
#define GSF_ANOMALY_H

#include "orbit/internal.h"

#include <gsl/gsl_fft_complex.h>

/* All four are odd in w. The k is the azimuthal number in the plane of the orbit. */
typedef struct {
    double w, phase;
    double of_m, of_k;
    double phase_by_w;
} modulation;

static inline modulation modulation_at(const gsf_orbit *orbit, double w)
{
    const orbit_node node = gsf__orbit_radial_node(orbit, w);
    const wide precession = orbit->omega_phi - sense_of(orbit->x) * orbit->omega_theta;
    const wide t_rate = node.rate[RATE_T] + orbit->polar.mean[RATE_T];
    return (modulation){
        w, (double)(node.q + orbit->omega_r * node.t), (double)(node.phi - precession * node.t),
        (double)(-orbit->omega_theta * node.t), (double)(node.weight * t_rate / orbit->gamma)};
}

/* Point i of `count` round the circle, from a grid of the points from 0 to pi at a `stride`. */
static inline modulation modulation_on(const modulation *half, int stride, int count, int i)
{
    if (2 * i <= count)
        return half[(size_t)i * stride];
    const modulation m = half[(size_t)(count - i) * stride];
    return (modulation){-m.w, -m.phase, -m.of_m, -m.of_k, m.phase_by_w};
}

/*
 * Turns the values of Sum_j c_j exp(-i j angle) at `count` even steps, a power of 2, into the c_j.
 * Those of negative j come last.
 */
static inline void to_coefficients(cplx *values, int count)
{
    gsl_fft_complex_radix2_inverse((double *)values, 1, (size_t)count);
}

static inline int harmonic_at(int place, int count)
{
    return 2 * place < count ? place : place - count;
}

/* The sum of the moduli of the upper quarter of the harmonics, which shows if there are enough. */
static inline double highest_harmonics(const cplx *coefficients, int count)
{
    double sum = 0;
    for (int i = 3 * count / 8; i <= 5 * count / 8; i++)
        sum += fabs(real_part(coefficients[i])) + fabs(imag_part(coefficients[i]));
    return sum;
}

#endif
