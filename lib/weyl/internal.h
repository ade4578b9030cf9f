/* The Weyl handle and the source of psi0 and psi4, as later stages see them. */
#ifndef GSF_WEYL_INTERNAL_H
#define GSF_WEYL_INTERNAL_H

#include "summation/sum.h"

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

/* A point charge as that of phi0 (s = +1) or zeta^2 phi2 (s = -1), and of a scalar field. */
DECLARE_KERNEL(field_source, electric_source);
DECLARE_KERNEL(field_source, scalar_source);

static inline gsf_status check_field_spin(int s, gsf_error *error)
{
    REQUIRE(s >= -2 && s <= 2, "s = %d must be from -2 to 2", s);
    return GSF_OK;
}

static inline field_source *source_of_spin(int s)
{
    if (s == 0)
        return BEST_KERNEL(scalar_source);
    return abs(s) == 1 ? BEST_KERNEL(electric_source) : BEST_KERNEL(weyl_source);
}

static inline field_modes weyl_modes_of(const gsf_orbit *orbit, int s)
{
    /* A scalar harmonic has a parity about the equator. */
    return (field_modes){.orbit = orbit,
                         .a = orbit->a,
                         .s = s,
                         .source = source_of_spin(s),
                         .has_parity = s == 0,
                         .lingers = s != 0};
}

/* The fluxes are listed as the members of gsf_fluxes. */
enum { FLUXES = 6 };

static inline gsf_fluxes load_fluxes(const job_value values[FLUXES])
{
    return (gsf_fluxes){to_estimate(values[0]), to_estimate(values[1]), to_estimate(values[2]),
                        to_estimate(values[3]), to_estimate(values[4]), to_estimate(values[5])};
}

/* A mode carries a quantity at (m of_m + k of_k + n of_n + omega of_omega) Edot/omega. */
typedef struct {
    lane_scalar of_m, of_k, of_n, of_omega;
    double error[3]; /* Of the first three, where that is more than their rounding. */
} flux_weight;

/* Of three quantities. The fluxes of each are listed to infinity and then into the hole. */
typedef struct {
    flux_weight of[FLUXES / 2];
} flux_weights;

/* Those of E, Lz and Q (Sago et al., arXiv:gr-qc/0511151). */
static inline flux_weights weights_of_constants(const gsf_orbit *orbit)
{
    return (flux_weights){{{.of_omega = lane_scalar_of(1)},
                           {.of_m = lane_scalar_of(1)},
                           {.of_m = lane_scalar_of(2 * orbit->carter_m),
                            .of_k = lane_scalar_of(2 * orbit->polar.upsilon),
                            .of_omega = lane_scalar_of(2 * orbit->carter_omega)}}};
}

/* Adds the fluxes, and after them their absolute values. Its context is the flux_weights. */
DECLARE_KERNEL(summand_kernel, flux_summand);

/* A sum of that summand for the field of spin s, which still needs its assessor. */
mode_sum gsf__flux_sum(const gsf_orbit *orbit, int s, const flux_weights *weights);

/* The sum over l of a column of absolute values. */
static inline double gross_flux(const lmode_table *table, int column)
{
    double gross = 0;
    for (int l = 0; l <= table->lmax; l++)
        gross += (double)lmode(table, l, column).value;
    return gross;
}

/* Adds the axisymmetric part of psi0 at the body. Its context is the gsf_side. */
DECLARE_KERNEL(summand_kernel, axisymmetric_summand);

#endif
