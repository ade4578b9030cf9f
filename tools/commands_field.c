/* The commands for fields at a point. */
#include "values.h"

static gsf_point take_point(const task *t)
{
    for (flag f = FLAG_T; f <= FLAG_PHI; f++)
        put_real(t, flag_name(f), "", real_flag(t, f));
    return (gsf_point){real_flag(t, FLAG_T), real_flag(t, FLAG_R), real_flag(t, FLAG_THETA),
                       real_flag(t, FLAG_PHI)};
}

gsf_status PRECISE(weyl)(const task *t)
{
    const gsf_point point = take_point(t);
    gsf_weyl *weyl;
    gsf_status status = gsf_weyl_create(t->orbit, t->options, &weyl, t->error);
    for (int s = 2; s >= -2 && has_result(status); s -= 4) {
        gsf_complex_estimate psi;
        status = worse(status, gsf_weyl_evaluate(weyl, s, &point, &psi, t->error));
        if (has_result(status))
            put_complex(t, s > 0 ? "psi0" : "psi4", psi);
    }
    gsf_weyl_free(weyl);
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

gsf_status PRECISE(metric)(const task *t)
{
    const gsf_point point = take_point(t);
    gsf_hertz *hertz;
    gsf_metric *metric;
    gsf_status status = gsf_hertz_create(t->orbit, t->options, &hertz, t->error);
    if (status != GSF_OK)
        return status;
    status = gsf_metric_create(hertz, &metric, t->error);
    gsf_hertz_free(hertz);
    if (status != GSF_OK)
        return status;
    gsf_metric_value value;
    status = gsf_metric_evaluate(metric, &point, &value, t->error);
    gsf_metric_free(metric);
    if (!has_result(status))
        return status;

    const int order = t->args->integer[FLAG_DERIVATIVES];
    put_choice(t, FLAG_GAUGE);
    put_choice(t, FLAG_FRAME);
    put_components(t, &value, -1, -1);
    for (int c = 0; c < 4 && order >= 1; c++)
        put_components(t, &value, c, -1);
    for (int c = 0; c < 4 && order >= 2; c++)
        for (int d = c; d < 4; d++)
            put_components(t, &value, c, d);
    return status;
}
