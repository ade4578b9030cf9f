/* The self-force on a scalar charge, at the periastron of an eccentric orbit. */
#include "require.h"

#include <gsf/scalar.h>

int main(void)
{
    gsf_orbit *orbit;
    gsf_options *options;
    gsf_scalar_force *force;
    gsf_scalar_value at;
    require(gsf_orbit_create(0.9, 10, 0.2, 1, &orbit, &error));
    require(gsf_options_create(&options, &error));
    require(gsf_options_set_tolerance(options, 1e-4, &error));
    require(gsf_scalar_force_create(orbit, options, &force, &error));
    require(gsf_scalar_force_evaluate(force, GSF_FORCE_TOTAL, 0, 0, &at, &error));
    printf("F_t = %.6e +- %.1g\n", at.force[0].value, at.force[0].error);
    printf("F_r = %.6e +- %.1g\n", at.force[1].value, at.force[1].error);
    printf("Phi = %.6e +- %.1g\n", at.field.value, at.field.error);
    gsf_scalar_force_free(force);
    gsf_options_free(options);
    gsf_orbit_free(orbit);
    return 0;
}
