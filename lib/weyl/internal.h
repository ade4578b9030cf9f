/* The Weyl handle and the source of psi0 and psi4, as later stages see them. */
#ifndef GSF_WEYL_INTERNAL_H
#define GSF_WEYL_INTERNAL_H

#include "summation/field.h"

#include <gsf/weyl.h>

struct gsf_weyl {
    gsf_orbit *orbit;
    gsf_options options;
};

static inline gsf_status check_weyl_spin(int s, gsf_error *error)
{
    REQUIRE(s == 2 || s == -2, "s = %d must be 2 (psi0) or -2 (psi4)", s);
    return GSF_OK;
}

/* The point mass as the source of psi0 (s = +2) or zeta^4 psi4 (s = -2). */
DECLARE_KERNEL(field_source, weyl_source);

static inline field_modes weyl_modes_of(const gsf_orbit *orbit, int s)
{
    return (field_modes){.orbit = orbit, .a = orbit->a, .s = s, .source = BEST_KERNEL(weyl_source)};
}

/* The fluxes are listed as the members of gsf_fluxes. */
enum { FLUXES = 6 };

static inline gsf_fluxes load_fluxes(const job_value values[FLUXES])
{
    return (gsf_fluxes){to_estimate(values[0]), to_estimate(values[1]), to_estimate(values[2]),
                        to_estimate(values[3]), to_estimate(values[4]), to_estimate(values[5])};
}

/* A mode takes Q away at 2 (m of_m + k of_k + omega of_omega) Edot/omega. */
typedef struct {
    lane_scalar of_m, of_k, of_omega;
} carter_weights;

static inline carter_weights carter_weights_of(const gsf_orbit *orbit)
{
    return (carter_weights){lane_scalar_of(orbit->carter_m), lane_scalar_of(orbit->polar.upsilon),
                            lane_scalar_of(orbit->carter_omega)};
}

/* Adds the fluxes, and after them their absolute values. Its context is the carter_weights. */
DECLARE_KERNEL(summand_kernel, flux_summand);

/* Adds the axisymmetric part of psi0 at the body. Its context is the gsf_side. */
DECLARE_KERNEL(summand_kernel, axisymmetric_summand);

#endif
