/** @file
 * The evolution of an orbit, and its waveform. This stage is in double precision alone.
 *
 * The inspiral is adiabatic: the orbit drifts through geodesics at the average rates that its
 * fluxes give. That is the leading order in the mass ratio. docs/inspiral.md says what it leaves
 * out, and the errors here do not include that.
 */
#ifndef GSF_INSPIRAL_H
#define GSF_INSPIRAL_H

#include <gsf/selfforce.h>
#include <gsf/weyl.h>

#ifdef __cplusplus
extern "C" {
#endif

/** G/c^3 times the mass of the Sun, in seconds (IAU 2015 Resolution B3). */
#define GSF_SOLAR_MASS_SECONDS 4.925490947641267e-6

/** G/c^2 times the mass of the Sun, in gigaparsecs. */
#define GSF_SOLAR_MASS_GIGAPARSECS 4.785415841587842e-23

/** The rates of change of the elements, per unit t and per unit mass ratio. */
typedef struct {
    gsf_estimate pdot;   /**< dp/dt. */
    gsf_estimate eccdot; /**< de/dt. */
    gsf_estimate xdot;   /**< dx/dt. */
} gsf_rates;

/**
 * Computes the average rates from the fluxes. They keep their relative accuracy towards e = 0 and
 * |x| = 1, where the last two vanish. The tolerance refers to each, as for gsf_weyl_flux().
 */
GSF_API gsf_status gsf_rates_average(const gsf_orbit *orbit, const gsf_options *options,
                                     gsf_rates *rates, gsf_error *error);

/**
 * Gives the rates of the osculating geodesic under a part of a force, at some Mino phases. They
 * depend on the gauge. At e = 0 they are the limit e -> 0 at that q_r.
 */
GSF_API gsf_status gsf_rates_osculating(const gsf_force *force, gsf_force_part part, gsf_real q_r,
                                        gsf_real q_theta, gsf_rates *rates, gsf_error *error);

/** An adiabatic inspiral. */
typedef struct gsf_inspiral gsf_inspiral;

/**
 * A moment of an inspiral. The phases are the integrals of Omega_r, Omega_theta and Omega_phi over
 * t; a mode of the waveform goes as exp(-i (m phase_phi + k phase_theta + n phase_r)). If the orbit
 * passes through x = 0, phase_phi jumps there so that this stays true. Its error includes that jump
 * as long as x is within its own error of 0.
 */
typedef struct {
    gsf_estimate t;           /**< The time, in units of the hole's mass. */
    gsf_estimate p;           /**< The semi-latus rectum. */
    gsf_estimate e;           /**< The eccentricity. */
    gsf_estimate x;           /**< The cosine of the inclination. */
    gsf_estimate phase_r;     /**< The radial phase. */
    gsf_estimate phase_theta; /**< The polar phase. */
    gsf_estimate phase_phi;   /**< The azimuthal phase. */
} gsf_inspiral_state;

/**
 * Evolves a stable orbit, from the phases `start` at t = 0, until p is `end_gap` above the
 * separatrix. That is at least 1e-6; 0 means 1e-4, or half of a gap that starts below that. The
 * mass ratio is from 1e-15 to 1. The tolerance refers to the total time and phases, and is absolute
 * for e and x.
 */
GSF_API gsf_status gsf_inspiral_create(const gsf_orbit *orbit, const gsf_phases *start,
                                       gsf_real mass_ratio, gsf_real end_gap,
                                       const gsf_options *options, gsf_inspiral **inspiral,
                                       gsf_error *error);

/** Frees an inspiral. */
GSF_API void gsf_inspiral_free(gsf_inspiral *inspiral);

/** The number of orbits whose fluxes were computed, or -1 for NULL. */
GSF_API int gsf_inspiral_flux_count(const gsf_inspiral *inspiral);

/**
 * Gives the state at a `fraction` of the way, from 0 to 1, in a measure that suits a plot or an
 * interpolation. The errors are those at that distance from the separatrix.
 */
GSF_API gsf_status gsf_inspiral_sample(const gsf_inspiral *inspiral, gsf_real fraction,
                                       gsf_inspiral_state *state, gsf_error *error);

/** Gives the state at a time from 0 to that of the end. The errors are those at that time. */
GSF_API gsf_status gsf_inspiral_evaluate(const gsf_inspiral *inspiral, gsf_real t,
                                         gsf_inspiral_state *state, gsf_error *error);

/**
 * Gives amplitudes of the strain of a geodesic. At a distance D and the retarded time t - r*,
 *
 *     h+ - i hx = -(mu/D) Sum H S(theta) exp(i m phi - i omega t),
 *
 * over all l, m, k and n. H = -2 Z_up/omega^2, as in FastEMRIWaveforms.
 * S has spin -2, and is spheroidal or spherical as the options say. In the spherical basis the
 * tolerance refers to the largest of the spheroidal modes that make up H.
 */
GSF_API gsf_status gsf_strain_amplitudes(const gsf_orbit *orbit, const gsf_options *options,
                                         size_t count, const gsf_mode_index *indices,
                                         gsf_complex_estimate *amplitudes, gsf_error *error);

/** The gravitational wave in one direction. */
typedef struct gsf_waveform gsf_waveform;

/** The strain times D/mu. The plus polarization stretches along theta, and squeezes along phi. */
typedef struct {
    gsf_real plus;  /**< h+. */
    gsf_real cross; /**< hx. */
    gsf_real error; /**< An estimate from above of the error of each, with that of the phases. */
} gsf_strain;

/**
 * Creates the waveform of a geodesic in the direction (theta, phi). The tolerance refers to the sum
 * of the amplitudes of the quadrupole there, which is about the peak of the strain.
 */
GSF_API gsf_status gsf_waveform_create(const gsf_orbit *orbit, const gsf_phases *start,
                                       gsf_real theta, gsf_real phi, const gsf_options *options,
                                       gsf_waveform **waveform, gsf_error *error);

/**
 * The same along an inspiral, from t = 0 for a `duration`, or to its end if that is sooner. The
 * tolerance refers to the amplitudes alone: the phases are as good as the inspiral's.
 */
GSF_API gsf_status gsf_waveform_create_inspiral(const gsf_inspiral *inspiral, gsf_real duration,
                                                gsf_real theta, gsf_real phi,
                                                const gsf_options *options, gsf_waveform **waveform,
                                                gsf_error *error);

/** Frees a waveform. */
GSF_API void gsf_waveform_free(gsf_waveform *waveform);

/**
 * Gives the strain at `count` retarded times. Neighbours in the list that are close in time share
 * most of their work. It allocates nothing, so a long signal can be made in pieces.
 */
GSF_API gsf_status gsf_waveform_evaluate(const gsf_waveform *waveform, size_t count,
                                         const gsf_real *times, gsf_strain *strains,
                                         gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
