/* Between tensors, flat outputs and the public gsf_metric_value. */
#include "metric/components.h"

void gsf__metric_components(const void *context, const tensor *h, real *values)
{
    (void)context;
    for (int a = 0, j = 0; a < 4; a++)
        for (int b = a; b < 4; b++, j++) {
            values[j] = real_part(h->at[a][b]);
            for (int c = 0, second = 5; c < 4; c++) {
                values[COMPONENTS * (1 + c) + j] = real_part(h->d[a][b][c]);
                for (int d = c; d < 4; d++)
                    values[COMPONENTS * second++ + j] =
                        real_part(h->dd[a][b][c][d]) / (c == d ? 2 : 1);
            }
        }
}

void gsf__metric_units(wide a, wide r, gsf_gauge gauge, double unit[MAX_OUTPUTS])
{
    /* Towards the horizon each derivative by r brings a factor 1/Delta, and in the outgoing gauge
     * so does each index r. */
    const double length = (double)r, stretch = fmax(1, (double)(r / horizon_delta(a, r)));
    monomial term = {{0}};
    for (int i = 0; i < MAX_OUTPUTS; term = monomial_next(term))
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
    for (int pass = 0; pass < 2; pass++) {
        jet turned[4][4];
        for (int a = 0; a < 4; a++)
            for (int i = 0; i < 4; i++) {
                turned[i][a] = jet_constant(METRIC_ORDER, 0);
                for (int b = 0; b < 4; b++)
                    turned[i][a] = jet_add(turned[i][a], jet_mul(h[a][b], e[i][b]));
            }
        for (int a = 0; a < 4; a++)
            for (int b = 0; b < 4; b++)
                h[a][b] = turned[a][b];
    }
}

static gsf_estimate real_entry(cplx value, cplx error)
{
    return (gsf_estimate){real_part(value), real_part(error)};
}

/* An infinite error times a zero of the tetrad is still unknown. */
static gsf_complex_estimate complex_entry(cplx value, cplx error)
{
    return (gsf_complex_estimate){real_part(value), imag_part(value),
                                  is_finite(real_part(error)) ? real_part(error) : INFINITY};
}

void gsf__metric_value(real a, const gsf_point *point, const job_value outputs[MAX_OUTPUTS],
                       gsf_metric_value *value)
{
    jet h[4][4], bound[4][4], e[4][4];
    for (int b = 0, j = 0; b < 4; b++)
        for (int c = b; c < 4; c++, j++) {
            h[b][c] = bound[b][c] = jet_constant(METRIC_ORDER, 0);
            for (int i = 0; i < jet_terms(METRIC_ORDER); i++) {
                const gsf_estimate entry = to_estimate(outputs[COMPONENTS * i + j]);
                h[b][c].c[i] = entry.value;
                bound[b][c].c[i] = entry.error + 8 * REAL_EPSILON * REAL(fabs)(entry.value);
            }
            h[c][b] = h[b][c];
            bound[c][b] = bound[b][c];
        }
    for (int b = 0; b < 4; b++)
        for (int c = 0; c < 4; c++) {
            value->h[b][c] = real_entry(h[b][c].c[0], bound[b][c].c[0]);
            for (int d = 0; d < 4; d++) {
                value->dh[b][c][d] = real_entry(h[b][c].c[1 + d], bound[b][c].c[1 + d]);
                for (int f = 0; f < 4; f++)
                    value->ddh[b][c][d][f] =
                        real_entry(jet_second(&h[b][c], d, f), jet_second(&bound[b][c], d, f));
            }
        }

    const kerr k = gsf__kerr(METRIC_ORDER, 1, a, point->r, point->theta);
    gsf__kerr_tetrad(&k, e);
    project(e, h);
    for (int i = 0; i < 4; i++)
        for (int b = 0; b < 4; b++)
            e[i][b] = moduli(e[i][b]);
    project(e, bound);
    for (int b = 0; b < 4; b++)
        for (int c = 0; c < 4; c++) {
            value->tetrad[b][c] = complex_entry(h[b][c].c[0], bound[b][c].c[0]);
            for (int d = 0; d < 4; d++) {
                value->dtetrad[b][c][d] = complex_entry(h[b][c].c[1 + d], bound[b][c].c[1 + d]);
                for (int f = 0; f < 4; f++)
                    value->ddtetrad[b][c][d][f] =
                        complex_entry(jet_second(&h[b][c], d, f), jet_second(&bound[b][c], d, f));
            }
        }
}
