/* The commands for fields, at a point or on a grid of them. */
#include "values.h"
#include "watch.h"

#include <string.h>

typedef struct {
    bool grid; /* Some coordinate is a range, so the points are columns. */
    size_t count;
    gsf_point *point;
    gsf_status *status;
} point_list;

/* The azimuth varies fastest. */
static point_list list_points(const task *t)
{
    point_list list = {.count = 1};
    for (flag f = FLAG_T; f <= FLAG_PHI; f++) {
        list.count *= range_points(t, f);
        list.grid |= t->args->integer[f] > 0;
    }
    list.point = resize(NULL, list.count, sizeof *list.point);
    list.status = resize(NULL, 2 * list.count, sizeof *list.status);
    for (size_t i = 0; i < list.count; i++) {
        gsf_real at[4];
        for (size_t c = 4, rest = i; c-- > 0; rest /= range_points(t, (flag)(FLAG_T + c)))
            at[c] = range_point(t, (flag)(FLAG_T + c),
                                (int)(rest % range_points(t, (flag)(FLAG_T + c))));
        list.point[i] = (gsf_point){at[0], at[1], at[2], at[3]};
    }
    return list;
}

/* A single point fails as a whole, with its own message. */
static gsf_status outcome(const task *t, const point_list *list, gsf_status status, gsf_status own)
{
    if (list->grid || status != GSF_TOLERANCE_NOT_MET)
        return status;
    char *message = t->error->message, *cause = strstr(message, ": ");
    if (cause)
        memmove(message, cause + 2, strlen(cause + 2) + 1);
    return own;
}

static void put_point(const task *t, const point_list *list, size_t i, gsf_status status)
{
    const gsf_point *p = &list->point[i];
    const gsf_real at[4] = {p->t, p->r, p->theta, p->phi};
    t->out->columns = list->grid;
    for (int c = 0; c < 4; c++)
        put_real(t, flag_name((flag)(FLAG_T + c)), "", at[c]);
    if (list->grid)
        record_add_word(t->out, "point_status", gsf_status_name(status));
}

static bool goes_on(const point_list *list, size_t i)
{
    enum { SURE_POINTS = 256 };
    return i < list->count && (i < SURE_POINTS || !interrupted());
}

gsf_status PRECISE(weyl)(const task *t)
{
    static const char *const keys[] = {"psi4", "phi2", "scalar", "phi0", "psi0"};
    const int spin = -spin_of(t->args), scalars = spin ? 2 : 1;
    const point_list list = list_points(t);
    gsf_complex_estimate *psi = resize(NULL, 2 * list.count, sizeof *psi);
    gsf_weyl *weyl;
    gsf_status status = gsf_weyl_create(t->orbit, t->options, &weyl, t->error);
    for (int k = 0; k < scalars && has_result(status); k++) {
        gsf_status *own = list.status + k * list.count;
        const gsf_status found = gsf_weyl_evaluate_many(
            weyl, k ? -spin : spin, list.count, list.point, psi + k * list.count, own, t->error);
        status = worse(status, outcome(t, &list, found, has_result(found) ? *own : found));
    }
    for (size_t i = 0; has_result(status) && goes_on(&list, i); i++) {
        put_point(t, &list, i, worse(list.status[i], list.status[(scalars - 1) * list.count + i]));
        if (spin == 0)
            put_estimate(t, keys[2], (gsf_estimate){psi[i].re, psi[i].error});
        for (int k = 0; spin && k < scalars; k++)
            put_complex(t, keys[2 + (k ? -spin : spin)], psi[k * list.count + i]);
    }
    gsf_weyl_free(weyl);
    free(psi);
    free(list.point);
    free(list.status);
    return status;
}

/* Every component under the derivatives c and d, where -1 stands for none. */
static void put_components(const task *t, const gsf_metric_value *v, int c, int d)
{
    static const char *const coordinates[] = {"t", "r", "theta", "phi"}, *const vectors[] = {
                                                                             "l", "n", "m", "mbar"};
    static const char *const derivatives[] = {"", "dt_", "dr_", "dtheta_", "dphi_"};
    for (int tetrad = 0; tetrad < 2; tetrad++)
        for (int a = 0; a < 4; a++)
            for (int b = a; b < 4; b++) {
                const char *const *names = tetrad ? vectors : coordinates;
                char key[48];
                snprintf(key, sizeof key, "%s%sh_%s%s", derivatives[c + 1], derivatives[d + 1],
                         names[a], names[b]);
                if (tetrad)
                    put_complex(t, key,
                                c < 0 ? v->tetrad[a][b]
                                      : (d < 0 ? v->dtetrad[a][b][c] : v->ddtetrad[a][b][c][d]));
                else
                    put_estimate(
                        t, key, c < 0 ? v->h[a][b] : (d < 0 ? v->dh[a][b][c] : v->ddh[a][b][c][d]));
            }
}

static void put_metric(const task *t, const gsf_metric_value *value, int order)
{
    put_components(t, value, -1, -1);
    for (int c = 0; c < 4 && order >= 1; c++)
        put_components(t, value, c, -1);
    for (int c = 0; c < 4 && order >= 2; c++)
        for (int d = c; d < 4; d++)
            put_components(t, value, c, d);
}

gsf_status PRECISE(metric)(const task *t)
{
    const point_list list = list_points(t);
    const int order =
        t->args->given[FLAG_DERIVATIVES] || list.grid ? t->args->integer[FLAG_DERIVATIVES] : 2;
    const size_t numbers = (const size_t[]){10, 50, 150}[order];
    gsf_estimate *packed = resize(NULL, list.count * numbers, sizeof *packed);
    gsf_hertz *hertz;
    gsf_metric *metric = NULL;
    gsf_status status = gsf_hertz_create(t->orbit, t->options, &hertz, t->error);
    if (status == GSF_OK)
        status = gsf_metric_create(hertz, &metric, t->error);
    if (status == GSF_OK)
        status = gsf_metric_evaluate_packed(metric, order, list.count, list.point, packed,
                                            list.status, t->error);
    status = outcome(t, &list, status, has_result(status) ? *list.status : status);
    for (size_t i = 0; has_result(status) && goes_on(&list, i); i++) {
        gsf_metric_value value;
        status = worse(status, gsf_metric_unpack(metric, order, 1, &list.point[i],
                                                 packed + i * numbers, &value, t->error));
        if (!has_result(status))
            break;
        put_point(t, &list, i, list.status[i]);
        t->out->columns = false;
        for (int k = 0; k < 2 && i == 0; k++)
            put_choice(t, k ? FLAG_FRAME : FLAG_GAUGE);
        t->out->columns = list.grid;
        put_metric(t, &value, order);
    }
    gsf_metric_free(metric);
    gsf_hertz_free(hertz);
    free(packed);
    free(list.point);
    free(list.status);
    return status;
}
