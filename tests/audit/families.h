/* The families of cases. To add one, declare it here and give it a row in families.c. */
#ifndef GSF_AUDIT_FAMILIES_H
#define GSF_AUDIT_FAMILIES_H

#include "audit.h"

/* Draws the inputs of one case, runs it and judges its results. */
typedef void case_runner(audit_case *c);

typedef struct {
    const char *name; /* Part of the seed of its cases. */
    case_runner *run;
    int cases;
    const char *judges; /* The functions whose estimates it judges; see functions.sh. */
} family;

/* The last has no name. */
extern const family families[];

case_runner audit_orbit, audit_separatrix, audit_conversions, audit_harmonics, audit_radial;
case_runner audit_modes, audit_hertz_modes, audit_strain_amplitudes, audit_axisymmetric;
case_runner audit_completion, audit_gauge_vector, audit_modesum, audit_quad, audit_flux_resonant;
case_runner audit_force_parts, audit_scalar_parts, audit_points_weyl, audit_points_metric;
case_runner audit_inspiral_whole, audit_inspiral_start, audit_inspiral_planned,
    audit_inspiral_plunge;
case_runner audit_model_rates, audit_model_inspiral, audit_model_waveform;
case_runner audit_waveform_observed, audit_waveform_modes;
case_runner audit_flux_circular, audit_flux_bound, audit_flux_eccentric, audit_flux_rotated;
case_runner audit_redshift_circular, audit_force_circular, audit_invariants;
case_runner audit_redshift_box, audit_redshift_bases, audit_redshift_rotated;
case_runner audit_force_eccentric, audit_force_inclined, audit_force_rotated;
case_runner audit_arcs, audit_force_high, audit_redshift_high;
case_runner audit_force_point, audit_force_point_inclined;
case_runner audit_weyl, audit_hertz, audit_metric, audit_metric_horizon;
case_runner audit_precession, audit_periastron;
case_runner audit_mirror;
case_runner audit_flux_charge, audit_field_charge, audit_scattering;
case_runner audit_scalar_circular, audit_scalar_eccentric, audit_scalar_inclined;
case_runner audit_rates, audit_inspiral, audit_waveform, audit_waveform_inspiral;

#endif
