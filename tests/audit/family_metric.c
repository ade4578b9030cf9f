/*
 * The Hertz potential and the metric at a point, against boxes of either Weyl scalar's modes that
 * go through gsf_hertz_create_from_modes(). Each component is judged by its own error.
 */
#include "draw.h"
#include "families.h"
#include "field.h"

#include <stdio.h>
#include <stdlib.h>

/* Of h_ab, of its tetrad components, and of one first and one second derivative. */
enum { PAIRS = 10, COMPONENTS = 4 * PAIRS };

typedef struct {
    field_case field;
    bool of_metric;    /* Else of the potential. */
    int first, second; /* The directions of the derivatives, in ascending order. */
    int s;             /* Of the oracle's modes. */
    job *oracle;
} observation;

static const int pair[PAIRS][2] = {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {1, 1},
                                   {1, 2}, {1, 3}, {2, 2}, {2, 3}, {3, 3}};

static void add_components(const observation *o, const gsf_metric_value *h, measured *sums)
{
    for (int i = 0; i < PAIRS; i++) {
        const int a = pair[i][0], b = pair[i][1];
        const measured own[] = {from_real(h->h[a][b]), from_complex(h->tetrad[a][b]),
                                from_real(h->dh[a][b][o->first]),
                                from_real(h->ddh[a][b][o->first][o->second])};
        for (int kind = 0; kind < 4; kind++)
            sums[kind * PAIRS + i] = plus(sums[kind * PAIRS + i], own[kind]);
    }
}

static void name_component(const observation *o, int component, char *name, size_t size)
{
    static const char *const axes[] = {"t", "r", "theta", "phi"};
    static const char *const legs[] = {"l", "n", "m", "mbar"};
    static const char *const derivatives[] = {"dt_", "dr_", "dtheta_", "dphi_"};
    const int kind = component / PAIRS, *ab = pair[component % PAIRS];
    const char *const *indices = kind == 1 ? legs : axes;
    snprintf(name, size, "%s%sh_%s%s", kind >= 2 ? derivatives[o->first] : "",
             kind == 3 ? derivatives[o->second] : "", indices[ab[0]], indices[ab[1]]);
}

static bool add_potential(job *j, const observation *o, const gsf_hertz *hertz, measured *sum)
{
    gsf_complex_estimate psi;
    if (!succeeded(j, gsf_hertz_evaluate(hertz, &o->field.point, &psi, &j->error)))
        return false;
    *sum = plus(*sum, from_complex(psi));
    return true;
}

typedef enum { WHOLE, COMPLETION } metric_part;

static bool add_metric(job *j, const observation *o, const gsf_hertz *hertz, metric_part part,
                       measured *sums)
{
    const field_case *f = &o->field;
    gsf_metric *metric;
    gsf_metric_value h;
    const bool ok =
        succeeded(j, gsf_metric_create(hertz, &metric, &j->error)) &&
        succeeded(j, part == WHOLE
                         ? gsf_metric_evaluate(metric, &f->point, &h, &j->error)
                         : gsf_metric_completion(metric, f->side, &f->point, &h, &j->error));
    gsf_metric_free(metric);
    if (ok)
        add_components(o, &h, sums);
    return ok;
}

static bool add_field(job *j, const observation *o, const gsf_hertz *hertz, measured *sums)
{
    return o->of_metric ? add_metric(j, o, hertz, WHOLE, sums) : add_potential(j, o, hertz, sums);
}

static bool add_modes(void *context, const mode_list *modes, measured *sums)
{
    const observation *o = context;
    job *j = o->oracle;
    size_t count;
    gsf_amplitude *list = list_amplitudes(&o->field, modes, &count);
    gsf_hertz *hertz;
    const bool ok =
        succeeded(j, gsf_hertz_create_from_modes(j->elements.a, o->s, o->field.side, count, list,
                                                 j->options, &hertz, &j->error)) &&
        add_field(j, o, hertz, sums);
    gsf_hertz_free(hertz);
    free(list);
    return ok;
}

static bool add_completion(const observation *o, measured *sums)
{
    job *j = o->oracle;
    gsf_hertz *hertz;
    const bool ok = succeeded(j, gsf_hertz_create(j->orbit, j->options, &hertz, &j->error)) &&
                    add_metric(j, o, hertz, COMPLETION, sums);
    gsf_hertz_free(hertz);
    return ok;
}

static void judge_field(job *j, observation o, const measured *found)
{
    job oracle = start_field_oracle(j->owner, &o.field);
    o.oracle = &oracle;
    box b = {&oracle, o.s, o.of_metric ? COMPONENTS : 1, add_modes, .context = &o};
    for (int i = 0; i < b.count; i++)
        b.goal[i] = found[i].error;
    measured expected[COMPONENTS];
    const bool ok =
        sum_all_multipoles(&b, expected) && (!o.of_metric || add_completion(&o, expected));
    for (int i = 0; ok && i < b.count; i++) {
        char name[48] = "the Hertz potential";
        if (o.of_metric)
            name_component(&o, i, name, sizeof name);
        judge(j, name, found[i], expected[i]);
    }
    end_job(&oracle);
}

static void check_field(audit_case *c, field_case field, bool of_metric)
{
    observation o = {.field = field, .of_metric = of_metric};
    o.field.settings.gauge = draw_chance(c, 0.5) ? GSF_GAUGE_IRG : GSF_GAUGE_ORG;
    o.s = draw_chance(c, 0.5) ? 2 : -2;
    o.first = draw_below(c, 4);
    o.second = o.first + draw_below(c, 4 - o.first);
    job j = start_field_job(c, "metric", &o.field);
    add_flag(&j, "derivatives", 2);
    gsf_hertz *hertz;
    measured found[COMPONENTS] = {{0}};
    if (succeeded(&j, gsf_hertz_create(j.orbit, j.options, &hertz, &j.error)) &&
        add_field(&j, &o, hertz, found))
        judge_field(&j, o, found);
    gsf_hertz_free(hertz);
    end_job(&j);
}

void audit_hertz(audit_case *c)
{
    check_field(c, draw_field_case(c, 4e3, 0.25), false);
}

void audit_metric(audit_case *c)
{
    check_field(c, draw_field_case(c, 3e3, 0), true);
}

void audit_metric_horizon(audit_case *c)
{
    check_field(c, draw_field_case(c, 2e3, 1), true);
}
