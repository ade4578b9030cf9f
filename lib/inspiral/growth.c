/* Adds terms to a table, finds its error, and picks the orbits of the next round. */
#include "inspiral/growth.h"

#include "inspiral/spherical.h"

/* The tolerance of a sample, as a part of the table's. Its noise must not pass for a large term. */
#define SAMPLE_SHARE 0.02
#define LOOSEST_SAMPLE 1e-3

/* The error is this many times the largest miss of a check, which may not be in the worst place. */
#define CHECK_SAFETY 3

/* It is also at least this many times the largest term that lacks a successor. */
#define LAST_TERM_SAFETY 2

/* There are so many checks for each axis that varies, and one more for so many terms. */
enum { CHECKS_PER_AXIS = 12, TERMS_PER_CHECK = 8 };

enum { MAX_TERMS = 100000 };

/* What the terms before it missed at the orbit of a term, as the tolerance measures it. */
typedef struct {
    double size[ERROR_GROUPS];
    double significant; /* The largest that stands above the noise of its sample. */
} surplus;

/* Check i lies at the fractional parts of i sqrt(2), i sqrt(3), ..., crowded towards the ends. */
static void place_of_check(const table *t, size_t index, double z[AXES])
{
    static const double primes[AXES] = {2, 3, 5, 7};
    for (int i = 0; i < AXES; i++)
        z[i] = varies(&t->axis[i]) ? cos(PI * fmod((double)(index + 1) * sqrt(primes[i]), 1))
                                   : t->axis[i].node[0];
}

static void place_of_term(const table *t, const table_term *term, double z[AXES])
{
    for (int i = 0; i < AXES; i++)
        z[i] = t->axis[i].node[term->degree[i]];
}

static double weight_at(const table *t, const double z[AXES])
{
    return gsf__table_weight(t->kind, gsf__table_orbit(t, z).gap);
}

gsf_model_point gsf__wanted_point(const table *t, const growth *g, size_t index)
{
    double z[AXES];
    if (index < g->wanted_terms.count)
        place_of_term(t, (const table_term *)g->wanted_terms.items + index, z);
    else
        place_of_check(t, g->check_count + index - g->wanted_terms.count, z);
    const gapped_orbit o = gsf__table_orbit(t, z);
    const double tolerance = SAMPLE_SHARE * t->tolerance / weight_at(t, z);
    return (gsf_model_point){
        o.a, (double)(separatrix_p(o.a, o.e, o.x) + o.gap),          o.e,
        o.x, fmax(fmin(tolerance, LOOSEST_SAMPLE), 4 * DBL_EPSILON), t->kind == AMPLITUDE_TABLE};
}

/* Sets `missed` to a sample less the table: in the order of its keys, and then the new ones. */
static gsf_status subtract(const table *t, const double z[AXES], gsf_sample *sample, list *missed,
                           gsf_error *error)
{
    const table_key *key = t->keys.items;
    keyed_value *given = sample->values.items;
    missed->count = 0;
    keyed_value *out = list_extend(missed, t->keys.count + sample->values.count, sizeof *out);
    cplx *known = malloc((t->keys.count + 1) * sizeof *known);
    if (out && known) {
        gsf__table_evaluate(t, z, known);
        for (size_t i = 0; i < t->keys.count; i++) {
            out[i] = (keyed_value){key[i], -known[i]};
            keyed_value *same =
                bsearch(&out[i], given, sample->values.count, sizeof *given, gsf__by_key);
            if (same) {
                out[i].value += same->value;
                same->value = NAN;
            }
        }
        missed->count = t->keys.count;
        for (size_t i = 0; i < sample->values.count; i++)
            if (!isnan(real_part(given[i].value)))
                out[missed->count++] = given[i];
    }
    free(known);
    return out && known ? GSF_OK : NO_MEMORY();
}

/* A sample beside a table. */
typedef struct {
    list missed;
    double unit; /* Turns a value into what the tolerance measures. */
    surplus surplus;
} comparison;

/* Uses up the values of the sample. */
static gsf_status compare(const table *t, growth *g, const double z[AXES], gsf_sample *sample,
                          comparison *c, gsf_error *error)
{
    const bool rates = t->kind == RATES_TABLE;
    const double weight = weight_at(t, z), size = rates ? 1 : size_of_sample(sample);
    CHECK(size > 0, GSF_BAD_DATA, "a sample is damaged: it has no quadrupole");
    c->unit = weight / size;
    TRY(subtract(t, z, sample, &c->missed, error));
    c->surplus = (surplus){{0}, 0};
    const keyed_value *missed = c->missed.items;
    for (size_t i = 0; i < c->missed.count; i++)
        c->surplus.size[rates ? i : 0] +=
            c->unit *
            (rates ? modulus(missed[i].value) : strain_bound(missed[i].key, missed[i].value));
    for (int i = 0; i < ERROR_GROUPS; i++) {
        const double noise = weight * sample->error[i];
        g->noise[i] = fmax(g->noise[i], noise);
        if (c->surplus.size[i] > noise)
            c->surplus.significant = fmax(c->surplus.significant, c->surplus.size[i]);
    }
    return GSF_OK;
}

/* Amplitudes that add up to far less than the tolerance are left out. Later terms see that. */
static gsf_status add_term(table *t, growth *g, table_term term, const comparison *c,
                           gsf_error *error)
{
    const keyed_value *missed = c->missed.items;
    const size_t known = t->keys.count;
    const double least = SAMPLE_SHARE * t->tolerance / (c->unit * (double)c->missed.count);
    for (size_t i = 0; i < c->missed.count; i++) {
        if (t->kind == AMPLITUDE_TABLE && strain_bound(missed[i].key, missed[i].value) < least)
            continue;
        const table_entry entry = {(uint32_t)(i < known ? i : t->keys.count), missed[i].value};
        if (i >= known)
            TRY(list_append(&t->keys, &missed[i].key, 1, sizeof missed[i].key, error));
        TRY(list_append(&t->entries, &entry, 1, sizeof entry, error));
    }
    term.end = t->entries.count;
    TRY(list_append(&t->terms, &term, 1, sizeof term, error));
    return list_append(&g->surpluses, &c->surplus, 1, sizeof c->surplus, error);
}

/* Another machine may round a point differently. */
static bool is_same_point(const gsf_model_point *u, const gsf_model_point *v)
{
    const double slack = 1e-12;
    return u->amplitudes == v->amplitudes &&
           fabs(u->a - v->a) + fabs(u->p / v->p - 1) + fabs(u->e - v->e) + fabs(u->x - v->x) <
               slack;
}

/* What one round works with. */
typedef struct {
    gsf_sample sample;
    comparison comparison;
    unsigned char *present; /* One bit for each combination of degrees. */
} workspace;

static gsf_status take_samples(table *t, growth *g, workspace *w, const unsigned char **bytes,
                               size_t *size, gsf_error *error)
{
    for (size_t i = 0; i < wanted_count(g); i++) {
        const unsigned char *first = *bytes;
        const gsf_model_point wanted = gsf__wanted_point(t, g, i);
        w->sample.values.count = 0;
        TRY(gsf__read_sample(bytes, size, &w->sample, error));
        CHECK(is_same_point(&w->sample.point, &wanted), GSF_BAD_DATA,
              "a sample is not that of the wanted orbit (%g, %g, %g, %g)", wanted.a, wanted.p,
              wanted.e, wanted.x);
        if (i >= g->wanted_terms.count) {
            TRY(list_append(&g->checks, first, (size_t)(*bytes - first), 1, error));
            continue;
        }
        const table_term *term = (const table_term *)g->wanted_terms.items + i;
        double z[AXES];
        place_of_term(t, term, z);
        TRY(compare(t, g, z, &w->sample, &w->comparison, error));
        TRY(add_term(t, g, *term, &w->comparison, error));
    }
    g->check_count += g->wanted_checks;
    g->wanted_terms.count = g->wanted_checks = 0;
    return GSF_OK;
}

static size_t bit_of(const table_term *term)
{
    size_t bit = 0;
    for (int i = 0; i < AXES; i++)
        bit = bit * AXIS_NODES + term->degree[i];
    return bit;
}

static bool is_present(const workspace *w, const table_term *term)
{
    return w->present[bit_of(term) / 8] >> bit_of(term) % 8 & 1;
}

static void mark_present(workspace *w, const table_term *term)
{
    w->present[bit_of(term) / 8] |= 1 << bit_of(term) % 8;
}

static bool lacks_successor(const table *t, const workspace *w, const table_term *term)
{
    for (int i = 0; i < AXES; i++) {
        table_term next = *term;
        if (varies(&t->axis[i]) && (++next.degree[i] == AXIS_NODES || !is_present(w, &next)))
            return true;
    }
    return false;
}

static gsf_status set_error(table *t, growth *g, workspace *w, gsf_error *error)
{
    double largest[ERROR_GROUPS] = {0};
    const unsigned char *bytes = g->checks.items;
    size_t size = g->checks.count;
    for (size_t j = 0; j < g->check_count; j++) {
        double z[AXES];
        place_of_check(t, j, z);
        w->sample.values.count = 0;
        TRY(gsf__read_sample(&bytes, &size, &w->sample, error));
        TRY(compare(t, g, z, &w->sample, &w->comparison, error));
        for (int i = 0; i < ERROR_GROUPS; i++)
            largest[i] = fmax(largest[i], CHECK_SAFETY * w->comparison.surplus.size[i]);
    }
    const table_term *term = t->terms.items;
    const surplus *of_term = g->surpluses.items;
    for (size_t j = 0; j < t->terms.count; j++)
        for (int i = 0; i < ERROR_GROUPS && lacks_successor(t, w, &term[j]); i++)
            largest[i] = fmax(largest[i], LAST_TERM_SAFETY * of_term[j].size[i]);
    for (int i = 0; i < ERROR_GROUPS; i++)
        t->error[i] = largest[i] + 2 * g->noise[i];
    return GSF_OK;
}

/* Asks for a term, and before it for every term of lower degrees that is not there yet. */
static gsf_status want_term(growth *g, workspace *w, const table_term *highest, gsf_error *error)
{
    if (is_present(w, highest))
        return GSF_OK;
    table_term term = {{0}, 0};
    for (int carry = 0; carry < AXES;) {
        if (!is_present(w, &term))
            TRY(list_append(&g->wanted_terms, &term, 1, sizeof term, error));
        mark_present(w, &term);
        for (carry = 0; carry < AXES && term.degree[carry]++ == highest->degree[carry]; carry++)
            term.degree[carry] = 0;
    }
    return GSF_OK;
}

static gsf_status want_successors(const table *t, growth *g, workspace *w, gsf_error *error)
{
    const table_term *term = t->terms.items;
    const surplus *of_term = g->surpluses.items;
    for (size_t j = 0; j < t->terms.count; j++)
        for (int i = 0; i < AXES && (j == 0 || of_term[j].significant > g->threshold); i++) {
            table_term next = term[j];
            if (varies(&t->axis[i]) && ++next.degree[i] < AXIS_NODES)
                TRY(want_term(g, w, &next, error));
        }
    return GSF_OK;
}

static void want_checks(const table *t, growth *g)
{
    size_t needed = (t->terms.count + g->wanted_terms.count) / TERMS_PER_CHECK;
    for (int i = 0; i < AXES; i++)
        needed += varies(&t->axis[i]) ? CHECKS_PER_AXIS : 0;
    g->wanted_checks = needed - g->check_count;
}

static gsf_status run_round(table *t, growth *g, workspace *w, const unsigned char **bytes,
                            size_t *size, gsf_error *error)
{
    TRY(take_samples(t, g, w, bytes, size, error));
    for (size_t j = 0; j < t->terms.count; j++)
        mark_present(w, (const table_term *)t->terms.items + j);
    TRY(set_error(t, g, w, error));
    if (table_achieved(t) <= t->tolerance || t->terms.count >= MAX_TERMS)
        return GSF_OK;
    /* If no large term is left and a check still misses, smaller terms count too. */
    TRY(want_successors(t, g, w, error));
    while (g->wanted_terms.count == 0 && g->threshold > SAMPLE_SHARE * t->tolerance / 8) {
        g->threshold /= 2;
        TRY(want_successors(t, g, w, error));
    }
    want_checks(t, g);
    return GSF_OK;
}

gsf_status gsf__grow(table *t, growth *g, const unsigned char **bytes, size_t *size,
                     gsf_error *error)
{
    if (wanted_count(g) == 0)
        return GSF_OK;
    workspace w = {.present = calloc((size_t)pow(AXIS_NODES, AXES) / 8, 1)};
    const gsf_status status = w.present ? run_round(t, g, &w, bytes, size, error) : NO_MEMORY();
    list_free(&w.sample.values);
    list_free(&w.comparison.missed);
    free(w.present);
    return status;
}

gsf_status gsf__growth_start(table *t, growth *g, gsf_error *error)
{
    t->error[0] = INFINITY;
    g->threshold = t->tolerance / (LAST_TERM_SAFETY + 0.5);
    TRY(list_append(&g->wanted_terms, &(table_term){{0}, 0}, 1, sizeof(table_term), error));
    want_checks(t, g);
    return GSF_OK;
}

gsf_status gsf__growth_copy(const growth *g, growth *copy, gsf_error *error)
{
    *copy = *g;
    copy->surpluses = copy->checks = copy->wanted_terms = (list){0};
    TRY(list_append(&copy->surpluses, g->surpluses.items, g->surpluses.count, sizeof(surplus),
                    error));
    TRY(list_append(&copy->checks, g->checks.items, g->checks.count, 1, error));
    return list_append(&copy->wanted_terms, g->wanted_terms.items, g->wanted_terms.count,
                       sizeof(table_term), error);
}

void gsf__growth_free(growth *g)
{
    list_free(&g->surpluses);
    list_free(&g->checks);
    list_free(&g->wanted_terms);
}
