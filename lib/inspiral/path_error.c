/*
 * Each function of the model is raised a little in turn, which shows what each stretch of the
 * inspiral makes of an error in it. The errors of the fluxes may have one sign all the way. That of
 * the interpolation changes sign at each node, so it builds up over one interval at most.
 */
#include "inspiral/path_error.h"

/* Two digits of an effect will do, and paths with the same stops share most of their error. */
enum { PROBE_NODES = MAX_NODES / 4 };
#define PROBE_ACCURACY 1e-5

/* A change of a function that the integration can see, and whose effect is still linear. */
#define PROBE 1e-2

/* About the largest error of an interpolation. One coefficient alone may be small by accident. */
static double interpolation_error(const curve *c)
{
    return fabs(c->c[c->nodes - 1]) + fabs(c->c[c->nodes - 2]) / 2;
}

/* The modulus of what a unit change of a function adds to a variable, up to each node. */
static void effect_by_stretch(const curve *range, node_values path, node_values moved, int variable,
                              double stretch[MAX_NODES])
{
    curve effect = {PROBE_NODES, range->first, range->last, {0}};
    double slope[PROBE_NODES], before = 0;
    for (int j = 0; j < PROBE_NODES; j++)
        slope[j] = (moved[j][variable] - path[j][variable]) /
                   (PROBE * (range->first - node_of(&effect, j)));
    gsf__curve_fit(&effect, slope);
    for (int j = 0; j < MAX_NODES; j++) {
        const double u = chebyshev_node(range->first, range->last, MAX_NODES, j);
        const double until = gsf__curve_at(&effect, u) * (range->first - u);
        stretch[j] = fabs(until - before);
        before = until;
    }
}

static void add_flux_errors(const double stretch[MAX_NODES], int nodes,
                            gsf_estimate (*at_node)[FLUX_FUNCTIONS], int function, int variable,
                            node_values bound)
{
    /* An error early on has its effect later too, so each stretch takes the largest so far. */
    double largest = 0, sum = 0;
    for (int j = 0, node = 0; j < MAX_NODES; j++) {
        for (; node < min_int(j * nodes / MAX_NODES + 2, nodes); node++)
            largest = fmax(largest, at_node[node][function].error);
        sum += largest * stretch[j];
        bound[j][variable] += sum;
    }
}

static void add_interpolation_error(const double stretch[MAX_NODES], const curve *function,
                                    int variable, node_values bound)
{
    const int interval = MAX_NODES / function->nodes + 1;
    double largest = 0;
    for (int j = 0; j < MAX_NODES; j++) {
        double sum = 0;
        for (int i = max_int(j - interval + 1, 0); i <= j; i++)
            sum += stretch[i];
        largest = fmax(largest, sum);
        bound[j][variable] += largest * interpolation_error(function);
    }
}

gsf_status gsf__add_model_errors(const path_kind *kind, const double start[UNKNOWNS],
                                 const flux_model *model, gsf_estimate (*at_node)[FLUX_FUNCTIONS],
                                 node_values of_fluxes, node_values of_interpolation,
                                 gsf_error *error)
{
    node_values path, moved;
    TRY(gsf__trace(kind, start, model, PROBE_ACCURACY, PROBE_NODES, path, error));
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        if (!uses_function(kind, i))
            continue;
        flux_model raised = *model;
        raised.offset[i] += PROBE;
        TRY(gsf__trace(kind, start, &raised, PROBE_ACCURACY, PROBE_NODES, moved, error));
        const curve *function = &model->function[i];
        for (int v = 0; v < PATH_VALUES; v++) {
            double stretch[MAX_NODES];
            effect_by_stretch(function, path, moved, v, stretch);
            add_flux_errors(stretch, function->nodes, at_node, i, v, of_fluxes);
            add_interpolation_error(stretch, function, v, of_interpolation);
        }
    }
    return GSF_OK;
}
