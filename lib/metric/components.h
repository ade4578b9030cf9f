/* The independent components of h and its derivatives, as a flat list of outputs. */
#ifndef GSF_COMPONENTS_H
#define GSF_COMPONENTS_H

#include "metric/internal.h"

/* Output 10 i + j is Taylor coefficient i of the component j in the order tt, tr, ..., phi phi. */
enum { COMPONENTS = 10, METRIC_ORDER = 2 };

static inline int metric_outputs(int order)
{
    return COMPONENTS * jet_terms(order);
}

observable gsf__metric_components;

/* The natural size of each output at radius r. */
void gsf__metric_units(wide a, wide r, gsf_gauge gauge, int order, double *unit);

/* Rounds the outputs of a point, with errors that allow for it. NULL outputs are unknown. */
void gsf__metric_pack(int order, const job_value *outputs, gsf_estimate *packed);

/* Derivatives above `order` are unknown, and so is everything if that is -1. */
void gsf__metric_value(real a, const gsf_point *point, int order, const gsf_estimate *packed,
                       gsf_metric_value *value);

#endif
