#include "inspiral/curve.h"

#include <gsl/gsl_chebyshev.h>

/* gsl_cheb_init() takes a function, and does not promise where or in what order it calls it. */
void gsf__curve_fit(curve *c, const double *values)
{
    const int nodes = c->nodes;
    double cosine[4 * MAX_NODES] = {0};
    for (int i = 0; i < 4 * nodes; i++)
        cosine[i] = cos(PI * i / (2 * nodes));
    for (int k = 0; k < nodes; k++) {
        double sum = 0;
        for (int i = 0; i < nodes; i++)
            sum += values[i] * cosine[k * (2 * i + 1) % (4 * nodes)];
        c->c[k] = 2 * sum / nodes;
    }
}

double gsf__curve_at(const curve *c, double u)
{
    const gsl_cheb_series series = {
        .c = (double *)c->c, .order = c->nodes - 1, .a = c->last, .b = c->first};
    return gsl_cheb_eval(&series, u);
}
