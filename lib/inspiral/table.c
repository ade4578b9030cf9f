/* The axes of a table, and its values. */
#include "inspiral/table.h"

#include "inspiral/path.h"

/*
 * Near the separatrix everything goes as 1/ln(gap), which no polynomial follows closely. But the
 * time that is left there goes as the square of the gap, and so does the weight of the rates below
 * the first of these gaps, down to the second. That of the amplitudes goes as its root.
 */
#define RATES_FULL_GAP 0.5
#define RATES_LEAST_GAP 5e-3
#define AMPLITUDE_FULL_GAP 1e-2

double gsf__table_weight(table_kind kind, double gap)
{
    if (kind == AMPLITUDE_TABLE)
        return sqrt(gap / (gap + AMPLITUDE_FULL_GAP));
    return (gap * gap + RATES_LEAST_GAP * RATES_LEAST_GAP) /
           (gap * gap + RATES_FULL_GAP * RATES_FULL_GAP);
}

/* Amplitudes go as powers of the sine of the inclination, and so need that angle. */
static void coordinates_of(table_kind kind, const gapped_orbit *orbit, double c[AXES])
{
    c[AXIS_A] = orbit->a;
    c[AXIS_GAP] = kind == RATES_TABLE ? u_of_gap(orbit->gap) : log(orbit->gap);
    c[AXIS_E] = orbit->e;
    c[AXIS_X] = kind == RATES_TABLE ? orbit->x : asin(orbit->x);
}

static double coordinate_at(const axis *a, double z)
{
    return a->low + (a->high - a->low) * (1 + z) / 2;
}

gapped_orbit gsf__table_orbit(const table *t, const double z[AXES])
{
    double c[AXES];
    for (int i = 0; i < AXES; i++)
        c[i] = coordinate_at(&t->axis[i], z[i]);
    const bool rates = t->kind == RATES_TABLE;
    return (gapped_orbit){c[AXIS_A], rates ? gap_at(c[AXIS_GAP]) : exp(c[AXIS_GAP]), c[AXIS_E],
                          rates ? c[AXIS_X] : sin(c[AXIS_X])};
}

void gsf__table_locate(const table *t, const gapped_orbit *orbit, double z[AXES])
{
    /* A step of the integrator may pass the end a little, and must find no kink there. */
    const double reach = 1 + 1e-4;
    coordinates_of(t->kind, orbit, z);
    for (int i = 0; i < AXES; i++) {
        const axis *a = &t->axis[i];
        z[i] = varies(a) ? fmin(fmax(2 * (z[i] - a->low) / (a->high - a->low) - 1, -reach), reach)
                         : a->node[0];
    }
}

/*
 * Leja's rule: the next node is where the last polynomial, times the weight, is largest. So no
 * weighted polynomial exceeds its value at its own node. The nodes are picked from Chebyshev's,
 * which never lie on an end, where e may be 0 or |x| 1.
 */
static void choose_nodes(table *t, int which)
{
    enum { CANDIDATES = 256 };
    axis *a = &t->axis[which];
    double z[CANDIDATES], size[CANDIDATES];
    for (int j = 0; j < CANDIDATES; j++) {
        double at[AXES] = {0};
        z[j] = at[which] = cos(PI * (j + 0.5) / CANDIDATES);
        size[j] = which == AXIS_GAP ? gsf__table_weight(t->kind, gsf__table_orbit(t, at).gap) : 1;
    }
    /*
     * Most orbits have the first node of most axes. The largest gap is the cheapest. Elsewhere it
     * is a little off the centre, so that no symmetry hides a dependence or makes two nodes tie.
     */
    int best = which == AXIS_GAP ? 0 : CANDIDATES * 9 / 16;
    for (int k = 0; k < AXIS_NODES; k++) {
        a->node[k] = z[best];
        for (int j = 0; j < CANDIDATES; j++)
            size[j] *= 2 * fabs(z[j] - a->node[k]);
        for (int j = 0; j < CANDIDATES; j++)
            best = size[j] > size[best] ? j : best;
    }
}

bool gsf__axis_prepare(axis *a)
{
    bool sound = isfinite(a->high - a->low) && a->low <= a->high;
    for (int k = 0; k < AXIS_NODES; k++) {
        double product = 1;
        for (int j = 0; j < k; j++)
            product *= a->node[k] - a->node[j];
        a->scale[k] = 1 / product;
        sound &= fabs(a->node[k]) <= 1 && isfinite(a->scale[k]);
    }
    return sound;
}

void gsf__table_span(table *t, const gapped_orbit *low, const gapped_orbit *high)
{
    double ends[2][AXES];
    coordinates_of(t->kind, low, ends[0]);
    coordinates_of(t->kind, high, ends[1]);
    for (int i = 0; i < AXES; i++)
        t->axis[i] = (axis){.low = ends[0][i], .high = ends[1][i]};
    for (int i = 0; i < AXES; i++) {
        choose_nodes(t, i);
        gsf__axis_prepare(&t->axis[i]);
    }
}

typedef struct {
    double of[AXES][AXIS_NODES];
} polynomials;

static void polynomials_at(const table *t, const double z[AXES], polynomials *p)
{
    for (int i = 0; i < AXES; i++) {
        double product = 1;
        for (int k = 0; k < AXIS_NODES; k++) {
            p->of[i][k] = product * t->axis[i].scale[k];
            product *= z[i] - t->axis[i].node[k];
        }
    }
}

static double product_of(const polynomials *p, const table_term *term)
{
    const unsigned char *k = term->degree;
    return p->of[0][k[0]] * p->of[1][k[1]] * (p->of[2][k[2]] * p->of[3][k[3]]);
}

void gsf__table_evaluate(const table *t, const double z[AXES], cplx *values)
{
    polynomials p;
    polynomials_at(t, z, &p);
    for (size_t i = 0; i < t->keys.count; i++)
        values[i] = 0;
    const table_term *term = t->terms.items;
    const table_entry *entry = t->entries.items;
    for (size_t j = 0; j < t->terms.count; j++) {
        const double product = product_of(&p, &term[j]);
        for (size_t i = j > 0 ? term[j - 1].end : 0; i < term[j].end && product != 0; i++)
            values[entry[i].place] += product * entry[i].value;
    }
}

void gsf__table_functions(const table *t, const double z[AXES], double q[FLUX_FUNCTIONS])
{
    polynomials p;
    polynomials_at(t, z, &p);
    const table_term *term = t->terms.items;
    const table_entry *entry = t->entries.items;
    double of_l = 0, of_plane = 0, of_j_r = 0;
    for (size_t j = 0; j < t->terms.count; j++, entry += FLUX_FUNCTIONS) {
        const double product = product_of(&p, &term[j]);
        of_l += product * real_part(entry[FLUX_OF_L].value);
        of_plane += product * real_part(entry[FLUX_OF_PLANE].value);
        of_j_r += product * real_part(entry[FLUX_OF_J_R].value);
    }
    q[FLUX_OF_L] = of_l;
    q[FLUX_OF_PLANE] = of_plane;
    q[FLUX_OF_J_R] = of_j_r;
}

gsf_status gsf__table_copy(const table *t, table *copy, gsf_error *error)
{
    *copy = *t;
    copy->keys = copy->terms = copy->entries = (list){0};
    TRY(list_append(&copy->keys, t->keys.items, t->keys.count, sizeof(table_key), error));
    TRY(list_append(&copy->terms, t->terms.items, t->terms.count, sizeof(table_term), error));
    return list_append(&copy->entries, t->entries.items, t->entries.count, sizeof(table_entry),
                       error);
}

void gsf__table_free(table *t)
{
    list_free(&t->keys);
    list_free(&t->terms);
    list_free(&t->entries);
}
