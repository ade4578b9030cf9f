/*
 * A source integral is large where its phase is stationary somewhere on the orbit, and falls
 * steadily beyond. That fixes ranges of k and n; see docs/summation.md.
 */
#include "summation/kinematics.h"

#include "numerics/kernel.h"

/* The ranges of n are widened by this, to hold the lobe at their end. It costs nothing near the
 * body, where the tails are longer anyway. */
#define RANGE_MARGIN 1.25

kinematics gsf__kinematics(const gsf_orbit *orbit)
{
    kinematics motion = {.eccentric = orbit->e > 0,
                         .inclined = is_inclined(&orbit->given),
                         .a = (double)orbit->a,
                         .e = (double)orbit->e,
                         .x = (double)orbit->x,
                         .omega_r = (double)orbit->omega_r,
                         .omega_theta = (double)orbit->omega_theta,
                         .omega_phi = (double)orbit->omega_phi,
                         .gamma = (double)orbit->gamma};
    const wide *mean = orbit->radial.mean;
    for (int i = 0; i < MOTION_SAMPLES && orbit->e > 0; i++) {
        const orbit_node at = gsf__orbit_radial_node(orbit, WIDE_PI * i / (MOTION_SAMPLES - 1));
        motion.sample[i] =
            (motion_sample){.r = (double)at.position,
                            .delta = (double)horizon_delta(orbit->a, at.position),
                            .t_rate = (double)(orbit->gamma + at.rate[RATE_T] - mean[RATE_T]),
                            .phi_rate = (double)(orbit->omega_phi * orbit->gamma +
                                                 at.rate[RATE_PHI] - mean[RATE_PHI]),
                            .r_rate = fabs((double)at.velocity),
                            .mino_per_anomaly = (double)at.rate[RATE_MINO],
                            .t = (double)(at.t + at.q / orbit->omega_r)};
    }
    return motion;
}

harmonic_range gsf__polar_range(const kinematics *motion, int l, int m)
{
    /* Wigner's d^l_(m, m+k) of the inclination i is at most ((l + 1/2) i)^|k|/|k|!. */
    const double argument = (l + 0.5) * acos(fmin(fabs(motion->x), 1 - DBL_EPSILON));
    int most = 0;
    for (double bound = 1; most <= 2 * l + 2 && bound > LANE_EPSILON / 100; most++)
        bound *= argument / (most + 1);
    /* Azimuthal numbers above l come from the spin of the hole alone, and fall as powers of it. */
    return (harmonic_range){max_int(-most, -l - 2 - planar_number(motion, m, 0)),
                            min_int(most, l + 2 - planar_number(motion, m, 0))};
}

bool gsf__in_polar_band(const kinematics *motion, int l, int m, int k)
{
    const double x = motion->x;
    return fabs(planar_number(motion, m, k) - m * x) <= 1 + sqrt((l * l - m * m) * (1 - x * x));
}

harmonic_range gsf__radial_range(const kinematics *motion, int l, int m, int k, bool radiated)
{
    const double polar_rate = motion->omega_theta * motion->gamma;
    const double centre = m * motion->omega_phi + k * motion->omega_theta;
    double low = 0, high = 0;
    for (int i = 0; i < MOTION_SAMPLES; i++) {
        /* omega dt = m dphi + k dq_theta +- (l/sqrt(Delta)) dr */
        const motion_sample *at = &motion->sample[i];
        const double turning = m * at->phi_rate + k * polar_rate;
        const double radial = l * at->r_rate / sqrt(at->delta);
        low = fmin(low, (turning - radial) / at->t_rate - centre);
        high = fmax(high, (turning + radial) / at->t_rate - centre);
    }
    if (radiated) {
        /*
         * Far away the factor omega^l lifts a lobe on either side of omega = 0, out of the tails.
         * For a parabolic orbit they peak within (m' +- l)/2 times the angular velocity at
         * periastron, where m' is the azimuthal number in the plane. A rounder orbit has too
         * steep tails for that: nothing is lifted beyond a few times its range.
         */
        const motion_sample *at = &motion->sample[0];
        const double turning = (m * at->phi_rate + k * polar_rate) / at->t_rate;
        const double speed = polar_rate / at->t_rate, in_plane = planar_number(motion, m, k);
        const double reach = 3 * fmax(-low, high) + (4 + l / 2.0) * motion->omega_r;
        low = fmin(low, fmax(turning - speed * (l + in_plane) / 2 - centre, -reach));
        high = fmax(high, fmin(turning + speed * (l - in_plane) / 2 - centre, reach));
    }
    /* The scan refuses what lies beyond this long before. */
    const double most = 1e8, scale = RANGE_MARGIN / motion->omega_r;
    return (harmonic_range){(int)floor(fmax(low * scale, -most)),
                            (int)ceil(fmin(high * scale, most))};
}

double gsf__burst_overlap(const kinematics *motion, int l, int stride)
{
    /* It was found to go as this power of r, halfway between the bursts. */
    const double power = -1.4 * l, t = (double)PI / (motion->omega_r * stride);
    const motion_sample *after = motion->sample + 1;
    while (after < motion->sample + MOTION_SAMPLES - 1 && after->t < t)
        after++;
    const motion_sample *before = after - 1;
    const double part =
        (t * t - before->t * before->t) / (after->t * after->t - before->t * before->t);
    return pow((before->r + part * (after->r - before->r)) / motion->sample->r, power);
}

int gsf__widest_stride(const kinematics *motion)
{
    /* The longest ringing dies at about half of the surface gravity. */
    const double kappa = (double)horizon_kappa(motion->a), damping = kappa / (4 * (1 + kappa));
    return (int)fmin(damping * (double)PI / motion->omega_r, 1e6);
}
