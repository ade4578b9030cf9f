/* Sets up probes. */
#include "summation/probe.h"

gsf_status gsf__probes_allocate(probe_set *set, gsf_error *error)
{
    const size_t points = set->where.count;
    const size_t weights = points * set->outputs * jet_terms(set->where.order);
    set->r =
        calloc(1, points * (sizeof *set->r + sizeof *set->phase) + weights * sizeof *set->weight);
    if (!set->r)
        return NO_MEMORY();
    set->where.r = set->r;
    set->where.local = true;
    set->phase = (probe_phase *)(set->r + points);
    set->weight = (probe_weight *)(set->phase + points);
    return GSF_OK;
}

void gsf__probes_free(probe_set *set)
{
    free(set->r);
}

void gsf__probe_place(probe_set *set, int point, wide r, wide t, wide phi, wide q_r)
{
    set->r[point] = r;
    set->phase[point] = (probe_phase){v_scalar((real)t), v_scalar((real)phi), v_scalar((real)q_r)};
}

void gsf__probe_weigh(probe_set *set, int point, int output, monomial term, cplx weight)
{
    int factorials = 1;
    for (int v = 0; v < 4; v++)
        for (int k = 2; k <= term.power[v]; k++)
            factorials *= k;
    weight /= factorials;
    const size_t row = (size_t)point * set->outputs + output;
    set->weight[row * jet_terms(set->where.order) + monomial_index(term)] =
        (probe_weight){v_scalar(real_part(weight)), v_scalar(imag_part(weight)), modulus(weight)};
}

void gsf__probes_attach(const probe_set *set, mode_sum *sum)
{
    sum->where = set->where;
    sum->width = probe_columns(set);
    sum->spherical = set->spherical;
    sum->visit = KERNEL(probe);
    sum->visitor_context = set;
}
