/* The command for the metric perturbation. */
#include "commands/points.h"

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
