/* Plots the true and estimated errors of the redshift against lmax.  Usage: quad_convergence >
 * plot.svg */
#include "plot.h"
#include "require.h"

#include <gsf/quad.h>

/* A fixed lmax may miss the tolerance, and that is the point here. */
static void accept(gsf_status status)
{
    require(status == GSF_TOLERANCE_NOT_MET ? GSF_OK : status);
}

static gsf_quad_estimate in_quad(const gsf_options *options)
{
    gsf_quad_orbit *orbit;
    gsf_quad_redshift *redshift;
    gsf_quad_estimate value;
    require(gsf_quad_orbit_create(0.9, 6, 0, 1, &orbit, &error));
    accept(gsf_quad_redshift_create(orbit, options, &redshift, &error));
    require(gsf_quad_redshift_get(redshift, GSF_REDSHIFT_DELTA_U, &value, &error));
    gsf_quad_redshift_free(redshift);
    gsf_quad_orbit_free(orbit);
    return value;
}

static gsf_quad_estimate in_double(const gsf_options *options)
{
    gsf_orbit *orbit;
    gsf_redshift *redshift;
    gsf_estimate value;
    require(gsf_orbit_create(0.9, 6, 0, 1, &orbit, &error));
    accept(gsf_redshift_create(orbit, options, &redshift, &error));
    require(gsf_redshift_get(redshift, GSF_REDSHIFT_DELTA_U, &value, &error));
    gsf_redshift_free(redshift);
    gsf_orbit_free(orbit);
    return (gsf_quad_estimate){value.value, value.error};
}

int main(void)
{
    enum { POINTS = 14 };
    static const char *const names[] = {"double, estimated", "double, true", "quad, estimated",
                                        "quad, true"};
    gsf_options *options;
    require(gsf_options_create(&options, &error));
    require(gsf_options_set_escalation(options, 0, &error));
    require(gsf_options_set_tolerance(options, 1e-25, &error));
    const gsf_quad_real truth = in_quad(options).value;

    double lmax[POINTS], curve[4][POINTS];
    for (int i = 0; i < POINTS; i++) {
        lmax[i] = 8 + 4 * i;
        require(gsf_options_set_lmax(options, (int)lmax[i], &error));
        for (int k = 0; k < 4; k += 2) {
            const gsf_quad_estimate value = k ? in_quad(options) : in_double(options);
            curve[k][i] = log10(fabs((double)(value.error / truth)));
            curve[k + 1][i] = log10(fabs((double)(value.value / truth - 1)));
        }
    }
    const axis x = {5, 62, 10, "lmax"}, y = {-24, 0, 4, "log10 of the relative error"};
    plot_begin("Delta U on the circular orbit a = 0.9, p = 6", x, y);
    for (int k = 0; k < 4; k++)
        plot_curve(x, y, k, names[k], POINTS, lmax, curve[k]);
    plot_end();
    gsf_options_free(options);
    return 0;
}
