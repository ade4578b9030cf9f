/* Gathers the harmonics at the nodes of a panel, and judges their interpolation. */
#include "inspiral/panel.h"

#include "weyl/strain.h"

/* By how much interpolation between the nodes may multiply their errors. */
#define LEBESGUE 2.4

typedef struct {
    int m, k, n, node;
    cplx plus, cross;
} term;

static int by_harmonic(const void *left, const void *right)
{
    const term *u = left, *v = right;
    return u->m != v->m ? u->m - v->m : (u->k != v->k ? u->k - v->k : u->n - v->n);
}

/* Turns a harmonic of weyl/strain.h into a term that is smooth through x = 0; see polar_share(). */
static term term_of(const job_value *value, int sense, double phi, int node)
{
    const int m = (int)value[HARMONIC_M].value;
    const cplx turn = unit_phase(m * phi) * (sense < 0 ? parity(m) : 1);
    cplx z[2];
    for (int i = 0; i < 2; i++)
        z[i] = turn * make_cplx((double)value[HARMONIC_DIRECT + 2 * i].value,
                                (double)value[HARMONIC_DIRECT + 2 * i + 1].value);
    return (term){
        m,           (int)value[HARMONIC_K].value + sense * m, (int)value[HARMONIC_N].value, node,
        z[0] + z[1], make_cplx(0, 1) * (z[0] - z[1])};
}

typedef struct {
    size_t count;
    term *term;
} term_list;

static gsf_status add_node(panel *p, int node, const elements *orbit, direction towards,
                           const gsf_options *options, term_list *list, gsf_error *error)
{
    job_result result;
    const gsf_status status = gsf__strain_harmonics(orbit, towards.theta, options, &result, error);
    if (!has_result(status))
        return status;
    const size_t count = result.count / HARMONIC_VALUES;
    term *longer = enlarged(list->term, list->count * sizeof *longer,
                            (list->count + count + 1) * sizeof *longer);
    if (longer) {
        list->term = longer;
        for (size_t i = 0; i < count; i++)
            longer[list->count++] = term_of(result.values + 1 + i * HARMONIC_VALUES,
                                            sense_of((wide)orbit->x), towards.phi, node);
        p->size = fmin(p->size, (double)result.values->value);
        p->error = fmax(p->error, (double)result.values->error * (p->nodes > 1 ? LEBESGUE : 1));
    }
    free(result.values);
    return longer ? GSF_OK : NO_MEMORY();
}

/* Adds up the terms of each harmonic, over l. */
static gsf_status gather(panel *p, const term_list *list, gsf_error *error)
{
    CHECK(list->term, GSF_OUT_OF_REACH, "the orbit has no wave in the range of double");
    qsort(list->term, list->count, sizeof *list->term, by_harmonic);
    size_t count = 1;
    for (size_t i = 1; i < list->count; i++)
        count += by_harmonic(&list->term[i - 1], &list->term[i]) != 0;
    if (!(p->harmonic = calloc(count, sizeof *p->harmonic)))
        return NO_MEMORY();
    for (const term *t = list->term; t < list->term + list->count; t++) {
        p->count += t == list->term || by_harmonic(t - 1, t) != 0;
        harmonic *h = &p->harmonic[p->count - 1];
        h->m = t->m;
        h->k = t->k;
        h->n = t->n;
        h->plus[t->node] += t->plus;
        h->cross[t->node] += t->cross;
    }
    return GSF_OK;
}

static double size_at(const harmonic *h, int node)
{
    return fmax(modulus(h->plus[node]), modulus(h->cross[node]));
}

static double largest_size(const harmonic *h)
{
    double largest = 0;
    for (int node = 0; node < PANEL_NODES; node++)
        largest = fmax(largest, size_at(h, node));
    return largest;
}

/* Leaves out the weakest harmonics, as long as they add up to less than `allowed`. */
static void prune(panel *p, double allowed)
{
    enum { OCTAVES = 40 };
    double in_octave[OCTAVES] = {0}, dropped = 0, limit = 0;
    for (size_t i = 0; i < p->count; i++) {
        const double size = largest_size(&p->harmonic[i]);
        in_octave[(int)fmin(fmax(floor(log2(allowed / size)), 0), OCTAVES - 1)] += size;
    }
    for (int octave = OCTAVES - 1; octave > 0 && dropped + in_octave[octave] < allowed; octave--) {
        dropped += in_octave[octave];
        limit = ldexp(allowed, -octave);
    }
    size_t kept = 0;
    for (size_t i = 0; i < p->count; i++)
        if (largest_size(&p->harmonic[i]) > limit)
            p->harmonic[kept++] = p->harmonic[i];
    p->count = kept;
    p->error += dropped * (p->nodes > 1 ? LEBESGUE : 1);
}

/* The last two Chebyshev coefficients of a harmonic stand for all that would follow. */
static double interpolation_error(const harmonic *h)
{
    double bound = 0;
    for (int degree = PANEL_NODES - 2; degree < PANEL_NODES; degree++) {
        cplx plus = 0, cross = 0;
        for (int node = 0; node < PANEL_NODES; node++) {
            const double weight = 2 * cos(PI * degree * (node + 0.5) / PANEL_NODES) / PANEL_NODES;
            plus += weight * h->plus[node];
            cross += weight * h->cross[node];
        }
        bound += fmax(modulus(plus), modulus(cross));
    }
    return bound;
}

gsf_status gsf__panel_fill(panel *p, const elements *orbits, direction towards,
                           const gsf_options *options, gsf_error *error)
{
    *p = (panel){.nodes = p->nodes, .first = p->first, .last = p->last, .size = INFINITY};
    /* The nodes take a part of the tolerance, and the harmonics that are left out another. */
    gsf_options each = *options;
    each.tolerance /= p->nodes > 1 ? 5 * LEBESGUE : 1.5;
    term_list list = {0};
    gsf_status status = GSF_OK;
    for (int node = 0; node < p->nodes && status == GSF_OK; node++)
        status = add_node(p, node, &orbits[node], towards, &each, &list, error);
    if (status == GSF_OK)
        status = gather(p, &list, error);
    free(list.term);
    TRY(status);
    prune(p, each.tolerance * p->size / 4);
    for (const harmonic *h = p->harmonic; h < p->harmonic + p->count; h++) {
        const double size = largest_size(h);
        const int number[3] = {h->n, h->k, h->m};
        p->peak += size;
        for (int i = 0; i < 3; i++)
            p->swing[i] += size * abs(number[i]);
        p->error += p->nodes > 1 ? interpolation_error(h) : 0;
    }
    return GSF_OK;
}

void gsf__panel_weights(const panel *p, double u, double weight[PANEL_NODES])
{
    double node[PANEL_NODES];
    for (int i = 0; i < p->nodes; i++)
        node[i] = panel_node(p, i);
    /* Lagrange's polynomials. */
    for (int i = 0; i < p->nodes; i++) {
        weight[i] = 1;
        for (int j = 0; j < p->nodes; j++)
            weight[i] *= j == i ? 1 : (u - node[j]) / (node[i] - node[j]);
    }
}
