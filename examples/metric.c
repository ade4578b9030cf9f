/* The completed metric perturbation outside a circular orbit. */
#include <gsf/metric.h>
#include <stdio.h>

int main(void)
{
    gsf_error error;
    gsf_orbit *orbit;
    gsf_hertz *hertz = NULL;
    gsf_metric *metric = NULL;
    gsf_metric_value v;
    gsf_status status = gsf_orbit_create(0.9, 6, 0, 1, &orbit, &error);
    if (status == GSF_OK)
        status = gsf_hertz_create(orbit, NULL, &hertz, &error);
    if (status == GSF_OK)
        status = gsf_metric_create(hertz, &metric, &error);
    if (status == GSF_OK)
        status = gsf_metric_evaluate(metric, &(gsf_point){.t = 0, .r = 15, .theta = 1, .phi = 0.5},
                                     &v, &error);
    if (status == GSF_OK)
        printf("h_tt = %.9e +- %.1g\nd_r h_tt = %.9e\n", v.h[0][0].value, v.h[0][0].error,
               v.dh[0][0][1].value);
    else
        fprintf(stderr, "%s\n", error.message);
    gsf_metric_free(metric);
    gsf_hertz_free(hertz);
    gsf_orbit_free(orbit);
    return status != GSF_OK;
}
