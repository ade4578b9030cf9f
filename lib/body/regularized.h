/* What the sums for the redshift, the force and the invariants share. */
#ifndef GSF_REGULARIZED_H
#define GSF_REGULARIZED_H

#include "arc/arcs.h"
#include "body/phase_grid.h"
#include "modesum/fit.h"
#include "summation/sum.h"

/* A sum of a field at the body. It still needs its summand and its assessor. */
mode_sum gsf__regularized_sum(field_modes field);

/* The error that the arcs of a sum may leave in an l-mode, over the scale of its column. */
double gsf__arc_allowance(const mode_sum *sum, const gsf_options *options);

/*
 * Makes the arcs for a sum of probes on a grid, or NULL if they cannot serve it. They refer to the
 * sum and to the probes. gsf__arcs_free() is due whatever the status.
 */
gsf_status gsf__grid_arcs(const mode_sum *sum, arc_field field, grid_shape shape,
                          const probe_set *probes, const gsf_options *options, arc_method **arcs,
                          gsf_error *error);

/* Runs a sum, which has its assessor, of probes on a grid. Arcs take over where they pay. */
gsf_status gsf__sum_on_grid(mode_sum sum, arc_field field, grid_shape shape,
                            const probe_set *probes, const gsf_options *options, job_result *result,
                            gsf_error *error);

/* The form of l-modes at the body that go as L^power, L^(power - 2) and so on. */
series_form gsf__lmode_form(const gsf_orbit *orbit, int lmax, int power, int known);

/* (outside + sign inside)/2 of one output of a probe. */
static inline gsf_estimate lmode_of_sides(const lmode_table *table, int outputs, int l, int probe,
                                          int output, int sign)
{
    const int inside = 2 * probe * outputs + output;
    return combine(0.5 * sign, lmode(table, l, inside), 0.5, lmode(table, l, inside + outputs));
}

#endif
