#include "families.h"

/* Multiples of ten, so that every tenth case takes about a tenth of the time. */
const family families[] = {
#ifdef GSF_HAVE_QUAD
    {"orbit", audit_orbit, 200},
    {"circular-redshift", audit_redshift_circular, 20},
    {"circular-force", audit_force_circular, 20},
    {"circular-invariants", audit_invariants, 10},
#endif
    {"flux-circular", audit_flux_circular, 100},
    {"flux-bound", audit_flux_bound, 40},
    {"flux-eccentric", audit_flux_eccentric, 10},
    {"flux-rotated", audit_flux_rotated, 40},
    {"redshift-box", audit_redshift_box, 30},
    {"redshift-bases", audit_redshift_bases, 20},
    {"redshift-rotated", audit_redshift_rotated, 30},
    {"force-eccentric", audit_force_eccentric, 10},
    {"force-point", audit_force_point, 20},
    {"inclined-force", audit_force_inclined, 10},
    {"inclined-force-rotated", audit_force_rotated, 10},
    {"inclined-force-point", audit_force_point_inclined, 10},
    {"invariants-precession", audit_precession, 10},
    {"invariants-periastron", audit_periastron, 10},
    {"field-weyl", audit_weyl, 30},
    {"field-hertz", audit_hertz, 20},
    {"field-metric", audit_metric, 10},
    {"field-horizon", audit_metric_horizon, 20},
    {"mirror", audit_mirror, 20},
    {NULL, NULL, 0},
};
