/* Gathers the harmonics at the nodes of a panel, and judges their interpolation. */
#include "waveform/panel.h"

/* The parts of the tolerance for the errors at the nodes, and for the harmonics that fade out. */
#define NODE_SHARE 0.4
#define FADED_SHARE 0.15

/* By how much interpolation between the nodes may multiply their errors: Lebesgue's constant. */
static double magnification(int nodes)
{
    return nodes <= 2 ? 1 : (nodes <= 4 ? 1.5 : 1.9);
}

double gsf__node_tolerance(int nodes, double tolerance)
{
    return (nodes > 1 ? NODE_SHARE : 2.0 / 3) * tolerance / magnification(nodes);
}

/* Chebyshev's nodes, stretched. */
panel gsf__empty_panel(int nodes, double first, double last)
{
    panel p = {.nodes = nodes, .first = first, .last = last, .node = {first}, .size = INFINITY};
    for (int i = 1; i < nodes; i++) {
        const double part = (1 - cos(PI * (i + 0.5) / nodes) / cos(PI * 0.5 / nodes)) / 2;
        p.node[i] = i == nodes - 1 ? last : first + (last - first) * part;
    }
    return p;
}

/* Adds up the terms of each harmonic, over l. */
static gsf_status gather(panel *p, const list *terms, gsf_error *error)
{
    term *first = terms->items;
    CHECK(terms->count > 0, GSF_OUT_OF_REACH, "the orbit has no wave in the range of double");
    qsort(first, terms->count, sizeof *first, compare_terms);
    size_t count = 1;
    for (size_t i = 1; i < terms->count; i++)
        count += compare_terms(&first[i - 1], &first[i]) != 0;
    if (!(p->harmonic = calloc(count, sizeof *p->harmonic)))
        return NO_MEMORY();
    for (const term *t = first; t < first + terms->count; t++) {
        p->count += t == first || compare_terms(t - 1, t) != 0;
        harmonic *h = &p->harmonic[p->count - 1];
        h->m = t->m;
        h->k = t->k;
        h->n = t->n;
        h->plus[t->node] += t->plus;
        h->cross[t->node] += t->cross;
    }
    return GSF_OK;
}

/* A bound on both polarizations that is smooth in them. */
static double size_of_pair(cplx plus, cplx cross)
{
    const double a = real_part(plus * conjugate(plus)), b = real_part(cross * conjugate(cross));
    return sqrt(hypot(a, b));
}

static double size_at(const harmonic *h, int node)
{
    return size_of_pair(h->plus[node], h->cross[node]);
}

/* The part of a harmonic that is kept: none below half the limit, and all above the limit. */
static double kept_part(double size, double limit)
{
    const double x = 2 * size / limit - 1;
    return x <= 0 ? 0 : (x >= 1 ? 1 : x * x * x * (10 + x * (6 * x - 15)));
}

/*
 * Fades out the weakest harmonics at a node, until they lose `allowed` together. To cut them off
 * would make the wave jump as its parameters change. `size` has room for a number for each.
 */
static double fade(panel *p, int node, double allowed, double *size)
{
    enum { BISECTIONS = 44 };
    for (size_t i = 0; i < p->count; i++)
        size[i] = size_at(&p->harmonic[i], node);
    double low = allowed / (double)p->count, high = 2 * allowed, lost = 0;
    for (int step = 0; step < BISECTIONS && allowed > 0; step++) {
        const double limit = sqrt(low) * sqrt(high);
        double sum = 0;
        for (size_t i = 0; i < p->count; i++)
            sum += size[i] * (1 - kept_part(size[i], limit));
        *(sum <= allowed ? &low : &high) = limit;
    }
    for (size_t i = 0; i < p->count && allowed > 0; i++) {
        const double part = kept_part(size[i], low);
        p->harmonic[i].plus[node] *= part;
        p->harmonic[i].cross[node] *= part;
        lost += size[i] * (1 - part);
    }
    return lost;
}

/* The last Chebyshev coefficients of the harmonics stand for all that would follow. */
static double interpolation_error(const panel *p)
{
    double bound = 0;
    for (int degree = p->nodes - (p->nodes > 4 ? 2 : 1); degree > 0 && degree < p->nodes;
         degree++) {
        double weight[PANEL_NODES];
        for (int node = 0; node < p->nodes; node++)
            weight[node] = 2 * cos(PI * degree * (node + 0.5) / p->nodes) / p->nodes;
        for (const harmonic *h = p->harmonic; h < p->harmonic + p->count; h++) {
            cplx plus = 0, cross = 0;
            for (int node = 0; node < p->nodes; node++) {
                plus += weight[node] * h->plus[node];
                cross += weight[node] * h->cross[node];
            }
            bound += size_of_pair(plus, cross);
        }
    }
    return bound;
}

/* Drops the harmonics that have faded at every node, and sums up the others. */
static void summarize(panel *p)
{
    double change[PANEL_NODES] = {0};
    size_t kept = 0;
    for (const harmonic *h = p->harmonic; h < p->harmonic + p->count; h++) {
        const int number[3] = {h->n, h->k, h->m};
        double size = 0;
        for (int node = 0; node < p->nodes; node++) {
            size = fmax(size, size_at(h, node));
            if (node > 0)
                change[node] += size_of_pair(h->plus[node] - h->plus[node - 1],
                                             h->cross[node] - h->cross[node - 1]);
        }
        p->peak += size;
        for (int i = 0; i < 3; i++)
            p->swing[i] += size * abs(number[i]);
        if (size > 0)
            p->harmonic[kept++] = *h;
    }
    p->count = kept;
    /* A derivative may be twice the difference quotient beside it. */
    for (int node = 1; node < p->nodes; node++)
        p->steepness[node] = 2 * change[node] / (p->node[node] - p->node[node - 1]);
}

static gsf_status collect(panel *p, const node_orbit *orbits, const term_source *source,
                          double tolerance, term_quality quality[PANEL_NODES], gsf_error *error)
{
    list terms = {0};
    gsf_status status = GSF_OK;
    for (int node = 0; node < p->nodes && status == GSF_OK; node++) {
        const size_t before = terms.count;
        status =
            gsf__add_terms(source, &orbits[node].elements, orbits[node].gap,
                           gsf__node_tolerance(p->nodes, tolerance), &terms, &quality[node], error);
        for (size_t i = before; i < terms.count; i++)
            ((term *)terms.items)[i].node = node;
    }
    if (status == GSF_OK)
        status = gather(p, &terms, error);
    list_free(&terms);
    return status;
}

gsf_status gsf__panel_fill(panel *p, const node_orbit *orbits, const term_source *source,
                           double tolerance, gsf_error *error)
{
    term_quality quality[PANEL_NODES] = {{0}};
    TRY(collect(p, orbits, source, tolerance, quality, error));
    double *size = malloc((p->count + 1) * sizeof *size), of_terms = 0, faded = 0;
    if (!size)
        return NO_MEMORY();
    const double between = interpolation_error(p), factor = magnification(p->nodes);
    /* Modes that the caller has chosen are all kept. */
    const double allowed = source->mode_count > 0 ? 0 : FADED_SHARE * tolerance / factor;
    for (int node = 0; node < p->nodes; node++) {
        p->size = fmin(p->size, quality[node].size);
        of_terms = fmax(of_terms, quality[node].error);
        faded = fmax(faded, fade(p, node, allowed * quality[node].size, size));
    }
    free(size);
    /* The error of a model holds between the nodes as it does on them. */
    if (source->model)
        memcpy(p->of_model, quality, sizeof quality);
    p->error = factor * ((source->model ? 0 : of_terms) + faded) + between;
    summarize(p);
    return GSF_OK;
}

term_quality gsf__model_quality(const panel *p, double s)
{
    int next = 1;
    while (next < p->nodes - 1 && p->node[next] < s)
        next++;
    const term_quality *q = p->of_model + next - 1;
    return q[q[1].error * q[0].size > q[0].error * q[1].size];
}

double gsf__steepness(const panel *p, double low, double high)
{
    double largest = 0;
    for (int node = 1; node < p->nodes; node++)
        if ((node == 1 || p->node[node - 1] <= high) &&
            (node == p->nodes - 1 || p->node[node] >= low))
            largest = fmax(largest, p->steepness[node]);
    return largest;
}

void gsf__panel_weights(const panel *p, double s, double weight[PANEL_NODES])
{
    /* Lagrange's polynomials. */
    for (int i = 0; i < p->nodes; i++) {
        weight[i] = 1;
        for (int j = 0; j < p->nodes; j++)
            weight[i] *= j == i ? 1 : (s - p->node[j]) / (p->node[i] - p->node[j]);
    }
}
