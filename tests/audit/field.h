/* What the families of fields share: random points, and the amplitudes that reach them. */
#ifndef GSF_AUDIT_FIELD_H
#define GSF_AUDIT_FIELD_H

#include "box.h"

/* The point lies inside periastron or outside apastron, where boxes converge geometrically. */
typedef struct {
    elements orbit;
    settings settings;
    gsf_point point;
    gsf_side side;
} field_case;

/* From 1e-9 to 1e-2 outside the horizon. */
double draw_horizon_radius(audit_case *c, double a);

/* Inside periastron or outside apastron. */
double draw_radius(audit_case *c, elements orbit, gsf_side side);

/* `near_horizon` is the share of points within 1e-9 to 1e-2 of the horizon. */
field_case draw_field_case(audit_case *c, double modes, double near_horizon);

void add_point(job *j, const gsf_point *point);

/* The job of the library, with the point among its flags. */
job start_field_job(audit_case *c, const char *command, const field_case *f);

/* The job of the oracle. It may escalate if it has few modes. */
job start_field_oracle(audit_case *c, const field_case *f);

/* Lists the modes that do not vanish, and their mirrors. The caller frees the list. */
gsf_amplitude *list_amplitudes(const field_case *f, const mode_list *modes, size_t *count);

#endif
