/* What the motion alone says about the spectrum of a mode, before any mode is computed. */
#ifndef GSF_KINEMATICS_H
#define GSF_KINEMATICS_H

#include "orbit/internal.h"

/* Evenly spaced in the radial anomaly w, from periastron to apastron. */
enum { MOTION_SAMPLES = 13 };

/* The motion at one radius. Rates are by Mino time, and those of t and phi include the polar mean.
 */
typedef struct {
    double r, delta;
    double t_rate, phi_rate, r_rate;
    double mino_per_anomaly;
    double t; /* Since periastron. */
} motion_sample;

typedef struct {
    bool eccentric, inclined;
    double a, e, x;
    double omega_r, omega_theta, omega_phi;
    double gamma;                         /* The mean of dt/d lambda. */
    motion_sample sample[MOTION_SAMPLES]; /* Not set if e = 0. */
} kinematics;

typedef struct {
    int first, last;
} harmonic_range;

kinematics gsf__kinematics(const gsf_orbit *orbit);

/* The azimuthal number of the modes (m, k) in the plane of the orbit. */
static inline int planar_number(const kinematics *motion, int m, int k)
{
    return k + (motion->x < 0 ? -m : m);
}

/* The k outside which the modes (l, m) only fall, or are below round-off. */
harmonic_range gsf__polar_range(const kinematics *motion, int l, int m);

/* Whether k lies in the band where the field of (l, m) at the body is strong. */
bool gsf__in_polar_band(const kinematics *motion, int l, int m, int k);

/* The n outside which the modes (l, m, k) only fall: near the body, or far away if `radiated`. */
harmonic_range gsf__radial_range(const kinematics *motion, int l, int m, int k, bool radiated);

/*
 * A multipole radiates in a burst at periastron. This is about the overlap of two bursts that are a
 * period over `stride` apart, and so the relative error of summing only every such n.
 */
double gsf__burst_overlap(const kinematics *motion, int l, int stride);

/* The hole rings after each burst, in lines that a wider stride would step over. */
int gsf__widest_stride(const kinematics *motion);

#endif
