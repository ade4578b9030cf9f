/* Between tensors, flat outputs and the public gsf_metric_value. */
#include "metric/components.h"

void gsf__metric_components(const void *context, const tensor *h, real *values)
{
    (void)context;
    for (int a = 0, j = 0; a < 4; a++)
        for (int b = a; b < 4; b++, j++) {
            values[j] = real_part(h->at[a][b]);
            for (int c = 0, second = 5; c < 4 && h->order > 0; c++) {
                values[COMPONENTS * (1 + c) + j] = real_part(h->d[a][b][c]);
                for (int d = c; d < 4 && h->order > 1; d++)
                    values[COMPONENTS * second++ + j] =
                        real_part(h->dd[a][b][c][d]) / (c == d ? 2 : 1);
            }
        }
}

void gsf__metric_units(wide a, wide r, gsf_gauge gauge, int order, double *unit)
{
    /* Towards the horizon each derivative by r brings a factor 1/Delta, and in the outgoing gauge
     * so does each index r. */
    const double length = (double)r, stretch = fmax(1, (double)(r / horizon_delta(a, r)));
    monomial term = {{0}};
    for (int i = 0; i < metric_outputs(order); term = monomial_next(term))
        for (int b = 0; b < 4; b++)
            for (int c = b; c < 4; c++)
                unit[i++] =
                    pow(length, (b >= THETA) + (c >= THETA) - term.power[T] - term.power[R]) *
                    pow(stretch, (gauge == GSF_GAUGE_ORG) * ((b == R) + (c == R)) + term.power[R]);
}

static jet moduli(jet a)
{
    for (int i = 0; i < jet_terms(a.order); i++)
        a.c[i] = modulus(a.c[i]);
    return a;
}

/* Replaces h_ab by its contraction with the tetrad vectors a and b. */
static void project(jet e[4][4], jet h[4][4])
{
    const int order = h[0][0].order;
    for (int pass = 0; pass < 2; pass++) {
        jet turned[4][4];
        for (int a = 0; a < 4; a++)
            for (int i = 0; i < 4; i++) {
                turned[i][a] = jet_constant(order, 0);
                for (int b = 0; b < 4; b++) {
                    const jet term = gsf__jet_multiply(&h[a][b], &e[i][b]);
                    for (int k = 0; k < jet_terms(order); k++)
                        turned[i][a].c[k] += term.c[k];
                }
            }
        for (int a = 0; a < 4; a++)
            for (int b = 0; b < 4; b++)
                h[a][b] = turned[a][b];
    }
}

/* The derivative by d and f, each of which may be -1 for none. */
static gsf_complex_estimate entry_of(const jet *value, const jet *bound, int d, int f)
{
    if ((d >= 0) + (f >= 0) > value->order)
        return (gsf_complex_estimate){0, 0, INFINITY};
    const cplx z = f < 0 ? value->c[1 + d] : jet_second(value, d, f);
    const real error = real_part(f < 0 ? bound->c[1 + d] : jet_second(bound, d, f));
    /* An infinite error times a zero of the tetrad is still unknown. */
    return (gsf_complex_estimate){real_part(z), imag_part(z), is_finite(error) ? error : INFINITY};
}

static gsf_estimate real_entry_of(const jet *value, const jet *bound, int d, int f)
{
    const gsf_complex_estimate z = entry_of(value, bound, d, f);
    return (gsf_estimate){z.re, z.error};
}

static void to_tetrad(real a, const gsf_point *point, jet h[4][4], jet bound[4][4])
{
    const kerr k = gsf__kerr(h[0][0].order, 1, a, point->r, point->theta);
    jet e[4][4];
    gsf__kerr_tetrad(&k, e);
    project(e, h);
    for (int i = 0; i < 4; i++)
        for (int b = 0; b < 4; b++)
            e[i][b] = moduli(e[i][b]);
    project(e, bound);
}

void gsf__metric_pack(int order, const job_value *outputs, gsf_estimate *packed)
{
    for (int i = 0; i < metric_outputs(order); i++) {
        packed[i] = outputs ? to_estimate(outputs[i]) : (gsf_estimate){0, INFINITY};
        packed[i].error += 8 * REAL_EPSILON * REAL(fabs)(packed[i].value);
    }
}

void gsf__metric_value(real a, const gsf_point *point, int order, const gsf_estimate *packed,
                       gsf_metric_value *value)
{
    jet h[4][4], bound[4][4];
    for (int b = 0, j = 0; b < 4; b++)
        for (int c = b; c < 4; c++, j++) {
            h[b][c] = bound[b][c] = (jet){.order = order};
            for (int i = 0; i < jet_terms(order); i++) {
                h[b][c].c[i] = packed[COMPONENTS * i + j].value;
                bound[b][c].c[i] = packed[COMPONENTS * i + j].error;
            }
            h[c][b] = h[b][c];
            bound[c][b] = bound[b][c];
        }
    for (int b = 0; b < 4; b++)
        for (int c = 0; c < 4; c++) {
            value->h[b][c] = real_entry_of(&h[b][c], &bound[b][c], -1, -1);
            for (int d = 0; d < 4; d++) {
                value->dh[b][c][d] = real_entry_of(&h[b][c], &bound[b][c], d, -1);
                for (int f = 0; f < 4; f++)
                    value->ddh[b][c][d][f] = real_entry_of(&h[b][c], &bound[b][c], d, f);
            }
        }
    if (order >= 0)
        to_tetrad(a, point, h, bound);
    for (int b = 0; b < 4; b++)
        for (int c = 0; c < 4; c++) {
            value->tetrad[b][c] = entry_of(&h[b][c], &bound[b][c], -1, -1);
            for (int d = 0; d < 4; d++) {
                value->dtetrad[b][c][d] = entry_of(&h[b][c], &bound[b][c], d, -1);
                for (int f = 0; f < 4; f++)
                    value->ddtetrad[b][c][d][f] = entry_of(&h[b][c], &bound[b][c], d, f);
            }
        }
}
