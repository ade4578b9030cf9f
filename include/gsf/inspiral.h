/** @file
 * The evolution of an orbit, and its waveform. This stage is in double precision alone.
 *
 * The inspiral is adiabatic: the orbit drifts through geodesics at the average rates that its
 * fluxes give. That is the leading order in the mass ratio. docs/inspiral.md says what it leaves
 * out, and the errors here do not include that.
 */
#ifndef GSF_INSPIRAL_H
#define GSF_INSPIRAL_H

#include <gsf/model.h>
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

/** Gives the average rates from a model, with its errors. The orbit must be in its box. */
GSF_API gsf_status gsf_rates_from_model(const gsf_orbit *orbit, const gsf_model *model,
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

/** What the three numbers of a gsf_phases mean in a plan. */
typedef enum {
    GSF_PHASES_MINO = 0, /**< The Mino phases and the azimuth of the body, as everywhere else. */
    GSF_PHASES_TIME = 1  /**< The phase_r, phase_theta and phase_phi of gsf_inspiral_state. */
} gsf_phase_kind;

/** The inspiral that is wanted. Times are in units of the hole's mass. */
typedef struct {
    gsf_real a;                /**< The spin. */
    gsf_real p;                /**< The semi-latus rectum at t = 0, or 0 to have it found. */
    gsf_real e;                /**< The eccentricity at t = 0. */
    gsf_real x;                /**< The cosine of the inclination at t = 0. */
    gsf_real mass_ratio;       /**< From 1e-15 to 1. */
    gsf_real time_to_plunge;   /**< If above 0, p is found so that the end gap is reached then. */
    gsf_real duration;         /**< 0 for all the way to the end gap. Below 0 it runs backwards. */
    gsf_real end_gap;          /**< As above. With a model, 0 means that of its box. */
    gsf_phases start;          /**< The phases at t = 0. */
    gsf_phase_kind phase_kind; /**< Their meaning. */
} gsf_inspiral_plan;

/**
 * Evolves an orbit from t = 0 for the duration of a plan, or until the end gap if that comes first.
 * Only that stretch is solved, and the tolerance refers to its time and phases. Backwards, the
 * orbit and the phases are the final ones, and t is negative; a p of 0 then means that of the end
 * gap.
 *
 * The `model` may be NULL. If not, it gives the rates, and the options play no part: the errors are
 * those of the model, and the result is smooth in every member of the plan. A path that leaves the
 * box is GSF_INVALID_ARGUMENT, and the message says where.
 */
GSF_API gsf_status gsf_inspiral_solve(const gsf_inspiral_plan *plan, const gsf_model *model,
                                      const gsf_options *options, gsf_inspiral **inspiral,
                                      gsf_error *error);

/** Gives p at t = 0. If that was found, its error is the distance from the p that was asked for. */
GSF_API gsf_status gsf_inspiral_initial_p(const gsf_inspiral *inspiral, gsf_estimate *p,
                                          gsf_error *error);

/** Frees an inspiral. */
GSF_API void gsf_inspiral_free(gsf_inspiral *inspiral);

/** The number of orbits whose fluxes were computed, or -1 for NULL. */
GSF_API int gsf_inspiral_flux_count(const gsf_inspiral *inspiral);

/**
 * Gives the state at a `fraction` of the way, from 0 at t = 0 to 1, in a measure that suits a plot
 * or an interpolation. If the inspiral ends at its end gap, the errors are those at that distance
 * from the separatrix. If it ends with its duration, they are those at that time.
 */
GSF_API gsf_status gsf_inspiral_sample(const gsf_inspiral *inspiral, gsf_real fraction,
                                       gsf_inspiral_state *state, gsf_error *error);

/** Gives the state at a time between 0 and that of the end. The errors are those at that time. */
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
 * tolerance refers to the amplitudes alone: the phases are as good as the inspiral's. For a
 * tolerance on the whole error, see gsf_waveform_observe().
 */
GSF_API gsf_status gsf_waveform_create_inspiral(const gsf_inspiral *inspiral, gsf_real duration,
                                                gsf_real theta, gsf_real phi,
                                                const gsf_options *options, gsf_waveform **waveform,
                                                gsf_error *error);

/** How a wave is seen. */
typedef struct {
    gsf_real theta;        /**< The polar angle of the observer, from the hole's spin. */
    gsf_real phi;          /**< The azimuth of the observer. */
    gsf_real polarization; /**< An angle psi: h+ + i hx is multiplied by exp(2 i psi). */
} gsf_view;

/**
 * Gives the view from the solar system, in the conventions of FastEMRIWaveforms. The source is in
 * the direction (sky_theta, sky_phi), and the hole's axis points along (spin_theta, spin_phi), both
 * in ecliptic colatitude and longitude. docs/waveforms.md defines the axes.
 */
GSF_API gsf_status gsf_view_from_sky(gsf_real sky_theta, gsf_real sky_phi, gsf_real spin_theta,
                                     gsf_real spin_phi, gsf_view *view, gsf_error *error);

/** What the library's time and strain are to be multiplied by, for an observer far away. */
typedef struct {
    gsf_real time;   /**< Gives seconds. */
    gsf_real strain; /**< Gives the strain itself. */
} gsf_units;

/**
 * Gives the units for a hole of `mass` solar masses in its own frame, at a luminosity distance in
 * gigaparsecs and a cosmological redshift.
 */
GSF_API gsf_status gsf_units_of_observer(gsf_real mass, gsf_real mass_ratio, gsf_real distance,
                                         gsf_real redshift, gsf_units *units, gsf_error *error);

/** Whether a waveform may solve its inspiral further. */
typedef enum {
    GSF_INSPIRAL_REFINED = 0, /**< A copy is made as accurate as the tolerance needs. */
    GSF_INSPIRAL_FIXED = 1    /**< It is taken as it is. So is any that came from a model. */
} gsf_inspiral_use;

/**
 * Creates the waveform of an inspiral within `duration` of t = 0, which may be infinite. The
 * tolerance refers to the whole error of the strain, up to one orbit before the end gap. If the
 * phases spoil it, the message says so.
 *
 * The `model` may be NULL; if it has amplitudes, it gives them. If `count` is not 0, the wave is
 * that of those `modes` alone, each with its mirror (l, -m, -k, -n), in the basis of the options.
 * The tolerance then refers to the sum of their amplitudes.
 */
GSF_API gsf_status gsf_waveform_observe(const gsf_inspiral *inspiral, gsf_inspiral_use use,
                                        gsf_real duration, const gsf_model *model,
                                        const gsf_view *view, size_t count,
                                        const gsf_mode_index *modes, const gsf_options *options,
                                        gsf_waveform **waveform, gsf_error *error);

/** The same for a geodesic. */
GSF_API gsf_status gsf_waveform_observe_geodesic(const gsf_orbit *orbit, const gsf_phases *start,
                                                 const gsf_view *view, size_t count,
                                                 const gsf_mode_index *modes,
                                                 const gsf_options *options,
                                                 gsf_waveform **waveform, gsf_error *error);

/** Gives the first and the last time of the signal. */
GSF_API gsf_status gsf_waveform_span(const gsf_waveform *waveform, gsf_real *first, gsf_real *last,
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

/** The same, but if the inspiral reached its end gap, any later time has a strain of 0. */
GSF_API gsf_status gsf_waveform_evaluate_padded(const gsf_waveform *waveform, size_t count,
                                                const gsf_real *times, gsf_strain *strains,
                                                gsf_error *error);

#ifdef __cplusplus
}
#endif

#endif
