/* The l-modes of probes at the body, from short arcs of the worldline. See docs/arcs.md. */
#ifndef GSF_ARCS_H
#define GSF_ARCS_H

#include "arc/station.h"

/* Where a probe stands on the torus. */
typedef struct {
    wide radial_anomaly, polar_anomaly;
    int reverse; /* The probe at the opposite anomalies. It may be this one. */
} arc_point;

typedef struct {
    const field_modes *modes; /* Of an eccentric orbit. */
    arc_field field;
    const probe_set *probes; /* Of both sides. Periastron is their first radius. */
    double allowance;        /* The error of an l-mode, as a part of the scale of its column. */
    double decay_length;     /* What the orbit radiates falls as exp(-l/decay_length). */
} arc_setting;

typedef struct arc_method arc_method;

/* `points` has one for each probe. gsf__arcs_free() is due whatever the status. */
GSF_PRIVATE gsf_status gsf__arcs_create(const arc_setting *setting, const arc_point *points,
                                        const gsf_options *options, arc_method **created,
                                        gsf_error *error);
GSF_PRIVATE void gsf__arcs_free(arc_method *arcs);

/* Below l = 4 the field has too long a memory. And no station takes less work than this. */
static inline bool arcs_might_pay(int l, int stations, double work)
{
    return l >= 4 && work > 300.0 * (l + 1) * stations;
}

/* Whether they should take over from a scan that took `work`, and gave l-modes of these sizes. */
GSF_PRIVATE bool gsf__arcs_pay(arc_method *arcs, const multipole_request *request,
                               const gsf_estimate *sizes, double work);

/*
 * Lengthens the arcs until they agree with the `scanned` l-modes, or if that is NULL with longer
 * arcs. Gives up, and is not `ready`, where they would then not pay. Sets `modes`, unless NULL.
 */
GSF_PRIVATE gsf_status gsf__arcs_calibrate(arc_method *arcs, const multipole_request *request,
                                           const gsf_estimate *scanned, double work,
                                           gsf_estimate *modes, bool *ready, gsf_error *error);

/* For the multipoles after that, in order. */
GSF_PRIVATE gsf_status gsf__arcs_compute(arc_method *arcs, const multipole_request *request,
                                         gsf_estimate *modes, gsf_error *error);

/* These three as the shortcut of a sum of the probes. */
GSF_PRIVATE shortcut gsf__arcs_shortcut(arc_method *arcs);

#endif
