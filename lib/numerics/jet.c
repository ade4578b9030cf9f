/* The jet operations that loop over monomials. */
#include "numerics/jet.h"

typedef struct {
    int count;
    monomial powers[JET_MAX_TERMS];
    int degree[JET_MAX_TERMS], index[JET_MAX_TERMS];
} term_list;

/* Most jets depend on two variables or are single monomials, so skipping zeros pays. */
static void list_nonzero(const jet *a, int order, term_list *list)
{
    monomial m = {{0}};
    list->count = 0;
    for (int i = 0, terms = jet_terms(order); i < terms; i++, m = monomial_next(m))
        if (a->c[i] != 0) {
            list->powers[list->count] = m;
            list->degree[list->count] = monomial_degree(m);
            list->index[list->count++] = i;
        }
}

jet gsf__jet_multiply(const jet *a, const jet *b)
{
    jet out = {.order = min_int(a->order, b->order)};
    term_list left, right;
    list_nonzero(a, out.order, &left);
    list_nonzero(b, out.order, &right);
    for (int i = 0; i < left.count; i++)
        for (int j = 0; j < right.count && left.degree[i] + right.degree[j] <= out.order; j++) {
            monomial m = left.powers[i];
            for (int v = 0; v < 4; v++)
                m.power[v] += right.powers[j].power[v];
            out.c[monomial_index(m)] += a->c[left.index[i]] * b->c[right.index[j]];
        }
    return out;
}

jet gsf__jet_compose(const cplx *taylor, const jet *a)
{
    const jet offset = jet_shift(*a, -a->c[0]);
    jet out = jet_constant(a->order, taylor[a->order]);
    for (int k = a->order - 1; k >= 0; k--)
        out = jet_shift(gsf__jet_multiply(&out, &offset), taylor[k]);
    return out;
}

jet gsf__jet_differentiate(const jet *a, int variable)
{
    jet out = {.order = a->order - 1};
    monomial m = {{0}};
    for (int i = 0, terms = jet_terms(out.order); i < terms; i++, m = monomial_next(m)) {
        monomial raised = m;
        raised.power[variable]++;
        out.c[i] = raised.power[variable] * a->c[monomial_index(raised)];
    }
    return out;
}
