/* Sets up probes. */
#include "summation/probe.h"

gsf_status gsf__probes_allocate(probe_set *set, gsf_error *error)
{
    const size_t radii = set->points.radii, angles = set->points.angles, probes = set->probes;
    const size_t weights = probes * set->outputs * jet_terms(set->points.order);
    set->r = calloc(1, (radii + angles) * (sizeof(wide) + sizeof(event_phase)) +
                           set->events * sizeof *set->turn + weights * sizeof *set->weight +
                           probes * sizeof *set->place);
    if (!set->r)
        return NO_MEMORY();
    set->points.r = set->r;
    set->points.theta = set->theta = set->r + radii;
    set->radial_phase = (event_phase *)(set->theta + angles);
    set->polar_phase = set->radial_phase + radii;
    set->turn = set->polar_phase + angles;
    set->weight = (probe_weight *)(set->turn + set->events);
    set->place = (probe_place *)(set->weight + weights);
    return GSF_OK;
}

void gsf__probes_free(probe_set *set)
{
    free(set->r);
}

void gsf__probe_weigh(probe_set *set, int probe, int output, monomial term, cplx weight)
{
    int factorials = 1;
    for (int v = 0; v < 4; v++)
        for (int k = 2; k <= term.power[v]; k++)
            factorials *= k;
    weight /= factorials;
    const size_t row = (size_t)probe * set->outputs + output;
    set->weight[row * jet_terms(set->points.order) + monomial_index(term)] = (probe_weight){
        lane_scalar_of(real_part(weight)), lane_scalar_of(imag_part(weight)), modulus(weight)};
}

void gsf__probes_attach(const probe_set *set, mode_sum *sum)
{
    sum->modes.field.points = set->points;
    sum->modes.field.any_scale = true;
    sum->modes.width = probe_columns(set);
    sum->modes.spherical = set->spherical;
    sum->modes.summand = BEST_KERNEL(probe_summand)();
    sum->modes.summand_context = set;
}
