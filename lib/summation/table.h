/* The table of the l-modes of a sum, which grows by one multipole at a time. */
#ifndef GSF_TABLE_H
#define GSF_TABLE_H

#include "summation/field.h"
#include "summation/progress.h"

/* The l-modes from 0 to lmax. Their errors are round-off and what the sums left out. */
typedef struct {
    int width, lmax;
    gsf_estimate *mode;
} lmode_table;

/* Round-off is a likely size, and not a bound. An l-mode that a caller gets has twice its error. */
static inline job_value published_lmode(gsf_estimate mode)
{
    return (job_value){mode.value, 2 * mode.error};
}

static inline gsf_estimate lmode(const lmode_table *table, int l, int column)
{
    return table->mode[(size_t)l * table->width + column];
}

/* factor_a a + factor_b b, for independent errors. */
static inline gsf_estimate combine(real factor_a, gsf_estimate a, real factor_b, gsf_estimate b)
{
    const double first = (double)(factor_a * a.error), second = (double)(factor_b * b.error);
    return (gsf_estimate){factor_a * a.value + factor_b * b.value,
                          sqrt(first * first + second * second)};
}

typedef struct {
    int l;
    int to_come;         /* About how many more multipoles the sum will take. */
    const double *scale; /* By column: the size to which the tolerance refers. */
    monitor *monitor;
} multipole_request;

/* A way to the l-modes that takes over from the scan over k and n, once that has become dearer. */
typedef struct {
    void *state; /* NULL if there is none. */
    /* Sees each multipole of the scan, which took `work`, and says whether it is `ready`. */
    gsf_status (*compare)(void *state, const multipole_request *request,
                          const gsf_estimate *scanned, double work, bool *ready, gsf_error *error);
    gsf_status (*compute)(void *state, const multipole_request *request, gsf_estimate *modes,
                          gsf_error *error);
} shortcut;

/* What the l-modes of a table are. */
typedef struct {
    field_modes field;
    int width;
    int smooth; /* The terms of so many first columns are smooth in n, and the rest only guide. */
    bool spherical; /* The summand writes to neighbouring l too. */
    bool at_body;   /* The l-modes diverge, and will be fitted, which magnifies their errors. */
    summand summand;
    const void *summand_context;
    shortcut shortcut;
    int layout[2]; /* Whatever tells apart tables whose columns differ. */
} lmode_recipe;

typedef struct table_builder table_builder;

/*
 * A scan may leave out `allowance` times the scale of a column. gsf__builder_free() is due whatever
 * the status. The recipe must outlive the builder.
 */
gsf_status gsf__builder_create(const lmode_recipe *recipe, int last_l, double allowance, monitor *m,
                               table_builder **created, gsf_error *error);
void gsf__builder_free(table_builder *b);

/* Its lmax is the last row that no higher multipole would change. */
const lmode_table *gsf__builder_table(const table_builder *b);

/* Whether the shortcut has taken over. */
bool gsf__builder_cuts_short(const table_builder *b);

gsf_status gsf__add_multipole(table_builder *b, int expected_lmax, const double *scale,
                              gsf_error *error);

/* Packs the l-modes for the repetition in quad, which keeps those that are good enough. */
gsf_status gsf__bequeath(const table_builder *b, const double *scale, job_result *result,
                         gsf_error *error);

/* The `layout` of the table from which this job was escalated, or NULL. */
GSF_PRIVATE const int *gsf__inherited_layout(const gsf_options *options);

#endif
